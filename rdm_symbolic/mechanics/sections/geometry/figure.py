"""A section drawn to scale, with its dimensions, its centroid and its axes."""

import math
from collections.abc import Sequence
from itertools import islice, pairwise

import sympy as sp

from rdm_symbolic.algebra.atoms import Named
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as sc
from rdm_symbolic.derivation.scene import XY, Area, Disc, Pen, Scene
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.part_dimensions import diameters, levels
from rdm_symbolic.model.shapes.outlines import bounds, extent, is_material, loops_of
from rdm_symbolic.model.shapes.tiles import moments
from rdm_symbolic.model.tables.section_checks import Point, is_proved_to_fit, possible_points

_WIDTH, _HEIGHT = 5.5, 4.2
_ZOOM_ON_PARTS = 1.35  # room for their dimensions
_LETTER, _LINE = 0.17, 0.4
_AROUND = (sc.ABOVE_RIGHT, sc.BELOW_LEFT, sc.ABOVE_LEFT, sc.BELOW_RIGHT)
_LIKELY = {"b": 0.65, "h": 1, "D": 1, "d": 0.65, "R": 0.5, "r": 0.5, "e": 0.09, "tw": 0.07, "tf": 0.1}
_LIKELY |= {"b_bottom": 0.8, "b_top": 0.45}


class SectionDrawing:
    """The centroid is at the origin of the scene."""

    def __init__(self, sheet: CalculationSheet) -> None:
        self.sheet, self.scene = sheet, Scene()
        self.point = _lifelike(sheet)
        self.rescale()

    def rescale(self, zoom: float = 1) -> None:
        self.loops = loops_of(self.sheet.centred, self.point)
        left, bottom, right, top = bounds(self.loops)
        self.scale = zoom * min(_WIDTH / (right - left), _HEIGHT / (top - bottom))
        self.left, self.bottom, self.right, self.top = (self.scale * c for c in (left, bottom, right, top))

    def number(self, expr: sp.Expr) -> float:
        return float(Evaluator(self.point)(expr).number)

    def cm(self, length: sp.Expr) -> float:
        return self.scale * self.number(length)

    def outline(self) -> Scene:
        def scaled(points: Sequence[XY]) -> tuple[XY, ...]:
            return tuple((self.scale * z, self.scale * y) for z, y in points)

        for loop in sorted(self.loops, key=lambda loop: -extent([loop])):
            self.scene.shapes.append(Area(scaled(loop.points), blank=loop.sign < 0))
        for loop in self.loops:
            if loop.oval or (
                loop.sign > 0 and len([one for one in self.loops if one.part == loop.part]) == 1
            ):
                self.scene.stroke(*scaled(loop.points), closed=True)
            else:
                for edge in (edge for whole in loop.edges for edge in self._outer_parts(*whole)):
                    self.scene.stroke(*scaled(edge))
        self.scene.shapes.append(Disc((0, 0), 0.045, filled=True))
        return self.scene

    def _outer_parts(self, start: XY, end: XY) -> list[tuple[XY, XY]]:
        """Of an edge, what does not lie against another tile."""
        (a, p), (b, q), step = start, end, 1e-5 * extent(self.loops)
        length = math.hypot(b - a, q - p)
        if length < step:
            return []
        shares = {0.0, 1.0} | {
            ((z - a) * (b - a) + (y - p) * (q - p)) / length**2
            for loop in self.loops
            for z, y in loop.points
            if abs((z - a) * (q - p) - (y - p) * (b - a)) < step * length
        }
        stops = [(a + t * (b - a), p + t * (q - p)) for t in sorted(shares) if 0 <= t <= 1]
        across, up = step * (q - p) / length, step * (a - b) / length
        return [
            (u, v)
            for u, v in pairwise(stops)
            if not all(
                is_material(self.loops, (u[0] + v[0]) / 2 + s * across, (u[1] + v[1]) / 2 + s * up)
                for s in (1, -1)
            )
        ]

    def dimensioned(self) -> Scene:
        self.rescale(_ZOOM_ON_PARTS if self.sheet.section.parts else 1)
        scene, section = self.outline(), self.sheet.section
        self.axes()
        self._principal_axes()
        if section.vertices:
            for rank, (z, y) in enumerate(self.sheet.centred[0].corners, 1):
                outwards = (1 if self.cm(z) >= 0 else -1, 1 if self.cm(y) >= 0 else -1)
                scene.label((self.cm(z), self.cm(y)), sp.S(rank), outwards, *_AROUND, optional=True)
        elif section.parts:
            self._number_the_parts()
        else:
            self._sizes(dict(section.sizes))
        if not section.sizes:
            self._overall()
        return scene

    def _number_the_parts(self) -> None:
        for rank, tile in enumerate(self.sheet.centred, 1):
            if tile.kind != "fillet":
                left, _, right, _ = bounds(loops_of([tile], self.point))
                across = self.scale * (right - left)
                at = self.cm(moments(tile).z) - 0.27 * across * (across > 1), self.cm(moments(tile).y)
                self.scene.label(
                    at,
                    sp.S(rank),
                    *([sc.CENTRED] if across > 1 else []),
                    sc.ABOVE_LEFT,
                    sc.LEFT,
                    *_AROUND,
                    pen=Pen.REACTION,
                )

    def axes(self) -> None:
        for end, name, side in (((self.right + 0.7, 0), "z", sc.RIGHT), ((0, self.top + 0.7), "y", sc.ABOVE)):
            self.scene.stroke((0, 0), end, pen=Pen.THIN, arrows=1)
            self.scene.label(end, Named(name), side)
        self.scene.label((0, 0), Named("G"), sc.BELOW_LEFT, *_AROUND)

    def _principal_axes(self) -> None:
        """Each is named after its moment. They are not drawn when they are y and z."""
        about_z = about_y = mixed = 0.0
        for tile in self.sheet.centred:
            area, z, y, *own = (self.number(value) for value in moments(tile))
            about_z += tile.sign * (own[0] + area * y * y)
            about_y += tile.sign * (own[1] + area * z * z)
            mixed += tile.sign * (own[2] + area * y * z)
        if abs(mixed) > 1e-9 * (about_z + about_y):
            first = math.atan2(-2 * mixed, about_z - about_y) / 2
            for angle, name in ((first, "I_1"), (first + math.pi / 2, "I_2")):
                end = 1.7 * math.cos(angle), 1.7 * math.sin(angle)
                self.scene.stroke((-end[0] / 3, -end[1] / 3), end, pen=Pen.LOAD)
                self.scene.label(end, Named(name), (1 if end[0] > 0 else -1, 1), *_AROUND, pen=Pen.LOAD)

    def _overall(self) -> None:
        """The whole width and height, outside the chains that place the parts."""
        tiles, is_composite = self.sheet.centred, bool(self.sheet.section.parts)
        for axis, draw, edge in ((0, self._across, self.bottom), (1, self._upright, self.left)):
            stops, offset = levels(tiles, axis, self.number), -0.75
            gaps = [cancel(end - start) for start, end in pairwise(stops)]
            label = _LETTER * min(16, max(7 if gap.is_number else size(gap) + 2 for gap in gaps))
            has_room = all(self.cm(a + b) / 2 > (_LINE if axis else label) for a, b in pairwise(gaps))
            if is_composite and len(gaps) > 1 and has_room:
                for (start, end), gap in zip(pairwise(stops), gaps, strict=True):
                    draw(self.cm(start), self.cm(end), edge, -0.5, gap)
                offset = -1.05 - label if axis else -1.4
            draw(self.cm(stops[0]), self.cm(stops[-1]), edge, offset, cancel(stops[-1] - stops[0]))
        for tile, name, diameter, (across, up) in diameters(tiles) if is_composite else ():
            (z, y), radius = map(self.cm, tile.origin), self.cm(diameter) / 2
            near, far = ((z + side * radius * across, y + side * radius * up) for side in (1, -1))
            bend = near[0] + 0.4 * across, near[1] + 0.4 * up
            bend = bend if abs(bend[1]) > 0.4 else (bend[0], math.copysign(0.45, up))  # clear of the z axis
            end = max(self.right + 0.25, bend[0] + 0.2), bend[1]
            self.scene.stroke(far, near, pen=Pen.THIN, arrows=2)
            self.scene.stroke(near, bend, end, pen=Pen.THIN)
            told = sp.Eq(name, self.sheet.length(diameter), evaluate=False)
            self.scene.label(end, told, sc.RIGHT, sc.ABOVE_RIGHT, sc.BELOW_RIGHT, flat=True)

    def _sizes(self, sizes: dict[str, sp.Expr]) -> None:
        shape, (left, bottom, right, top) = (
            self.sheet.section.shape,
            (self.left, self.bottom, self.right, self.top),
        )
        cm = {key: self.cm(size) for key, size in sizes.items()}
        if "h" in sizes:
            self._upright(bottom, top, left, -0.5, sizes["h"])
        if "b" in sizes:
            self._across(left, right, bottom, -0.5, sizes["b"])
        for key, level, offset in (("b_bottom", bottom, -0.5), ("b_top", top, 0.3), ("D", 0, bottom - 0.5)):
            if key in sizes:
                self._across(-cm[key] / 2, cm[key] / 2, level, offset, sizes[key])
        if "d" in sizes:
            self._upright(-cm["d"] / 2, cm["d"] / 2, 0, left - 0.5, sizes["d"])
        for key in {"R", "r"} & set(sizes):
            tip = (-cm[key] * math.cos(0.7), cm[key] * math.sin(0.7))
            self.scene.stroke((0, 0), tip, pen=Pen.THIN, arrows=1)
            self.scene.label((tip[0] / 2, tip[1] / 2), self.sheet.length(sizes[key]), *_AROUND, flat=True)
        if "tf" in sizes:
            self._thickness((right - 0.2, top - cm["tf"] / 2), (0, 1), sizes["tf"])
            level = (bottom + min(0, top - cm["tf"])) / 2
            self._thickness((left + cm["tw"] / 2 if shape == "U" else 0, level), (1, 0), sizes["tw"])
        elif shape == "L":
            self._thickness((left + cm["e"] / 2, top - 0.4), (1, 0), sizes["e"])
        elif shape == "box":
            self._thickness((right - cm["e"] / 2, bottom / 2), (1, 0), sizes["e"])
        elif shape == "thin-tube":
            self._thickness((0.8 * cm["r"], -0.6 * cm["r"]), (0.8, -0.6), sizes["e"])

    def _across(self, start: float, end: float, level: float, offset: float, size: sp.Expr) -> None:
        for z in (start, end):
            self.scene.stroke((z, level), (z, level + offset), pen=Pen.GUIDE)
        self.scene.stroke((start, level + offset), (end, level + offset), pen=Pen.THIN, arrows=2)
        at, sides = ((start + end) / 2, (sc.BELOW, sc.ABOVE)) if offset < 0 else (start, (sc.ABOVE,))
        self.scene.label((at, level + offset), self.sheet.length(size), *sides, flat=True)

    def _upright(self, start: float, end: float, place: float, offset: float, size: sp.Expr) -> None:
        for y in (start, end):
            self.scene.stroke((place, y), (place + offset, y), pen=Pen.GUIDE)
        self.scene.stroke((place + offset, start), (place + offset, end), pen=Pen.THIN, arrows=2)
        self.scene.label((place + offset, (start + end) / 2), self.sheet.length(size), sc.LEFT, flat=True)

    def _thickness(self, middle: XY, direction: XY, size: sp.Expr) -> None:
        """Two arrows that pinch a wall."""
        half = self.cm(size) / 2

        def at(distance: float) -> XY:
            return middle[0] + distance * direction[0], middle[1] + distance * direction[1]

        for side in (1, -1):
            self.scene.stroke(at(side * (half + 0.35)), at(side * half), pen=Pen.THIN, arrows=1)
        self.scene.label(at(half + 0.35), self.sheet.length(size), sc.RIGHT, *_AROUND, flat=True)


def _lifelike(sheet: CalculationSheet) -> Point:
    """The values given; for other symbols, usual proportions if they are allowed, else the best of some."""
    section, facts, values = sheet.section, sheet.work.facts, sheet.work.problem.values
    point = {symbol: evaluate(value) for symbol, value in values.items()}
    sizes = {key: size.xreplace(values) for key, size in section.sizes.items()}
    unit = max(
        (evaluate(size) / _LIKELY.get(key, 1) for key, size in sizes.items() if size.is_number), default=1
    )
    usual = point | {size: unit * _LIKELY[key] for key, size in list(sizes.items())[::-1] if size.is_Symbol}
    if section.parts and not section.symbols & set(values) and is_proved_to_fit(section, facts):
        usual |= _by_their_letters(section.symbols)
    known = [fact for fact in facts.positive if fact.free_symbols <= section.symbols] + list(sizes.values())
    try:
        if usual.keys() >= section.symbols and all(Evaluator(usual)(fact).sign() > 0 for fact in known):
            return usual
    except NotEvaluable:
        pass

    def oddness(candidate: Point) -> float:
        loops = loops_of(sheet.tiles, candidate)
        (left, bottom, right, top), size = bounds(loops), extent(loops)
        edges = [math.dist(*edge) for loop in loops if not loop.oval for edge in loop.edges]
        thinnest = min([*edges, *(extent([loop]) / 3 for loop in loops)]) or size
        return abs(math.log((right - left) / (top - bottom) / 0.75)) + abs(math.log(thinnest / size / 0.11))

    candidates = islice(possible_points(section, facts, values), 60)
    return point | min(candidates, key=oddness, default=dict.fromkeys(section.symbols, 1))


def _by_their_letters(symbols: set[sp.Expr]) -> Point:
    """For the parts of a girder: b₁ and b₂ are wide, e and t thin. Nothing if a letter tells nothing."""
    likely, found = {"h": 1.0, "b": 0.65, "e": 0.09, "t": 0.07}, {}
    for symbol in sp.ordered(symbols):
        if (letter := symbol.name[0]) not in likely:
            return {}
        found[symbol] = evaluate(sp.Float(likely[letter]))
        likely[letter] *= 0.7
    return found
