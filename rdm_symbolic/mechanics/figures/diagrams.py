"""Curves along the beam: internal forces, the deflected shape, moment areas, influence lines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import value_at
from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.facts import Along
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain, size
from rdm_symbolic.derivation import scene as at
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.scene import Area, Disc, Pen, Scene
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.figures import sketch
from rdm_symbolic.mechanics.figures.drawing import WIDTH, Drawing
from rdm_symbolic.mechanics.figures.key_values import LONGEST_LABEL, roots_on, short_value
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.structure import Freedom, Point, Structure

Pieces = Sequence[tuple[Piece, sp.Expr]]
_HEIGHT = 2.2


@dataclass
class _Plot:
    """A function drawn about the horizontal line y = `base`."""

    scene: Scene
    drawing: Drawing
    pieces: Pieces
    unit: str
    top: float = 0.0
    height: float = _HEIGHT

    def __post_init__(self) -> None:
        self.traces = [
            self.drawing.trace(formula, piece.lower, piece.upper) for piece, formula in self.pieces
        ]
        ordinates = [0.0, *(y for trace in self.traces for _, y in trace)]
        extent = max(ordinates) - min(ordinates)
        constant = len({round(y / extent, 6) for y in ordinates[1:]}) == 1 if extent else True
        self.scale = self.height / (1 + constant) / extent if extent else 0.0
        self.base = self.top - self.scale * max(ordinates)
        self.bottom = self.base + self.scale * min(ordinates)
        self.traces = [[(x, self.base + self.scale * y) for x, y in trace] for trace in self.traces]

    def filled(self, name: sp.Expr) -> None:
        outline = ((0.0, self.base), *(point for trace in self.traces for point in trace), (WIDTH, self.base))
        self.scene.shapes.append(Area(outline))
        self.scene.stroke(*outline, pen=Pen.CURVE)
        self.scene.stroke((0, self.base), (WIDTH + 0.9, self.base), arrows=1)
        self.scene.stroke((0, self.bottom - 0.15), (0, self.top + 0.5), arrows=1)
        self.scene.label((WIDTH + 0.9, self.base), Named("x"), at.RIGHT)
        self.scene.label((0, self.top + 0.5), name, at.ABOVE)

    def shown(self, value: sp.Expr, unit: str | None = None) -> sp.Expr | None:
        return short_value(value, self.unit if unit is None else unit, self.drawing.work)

    def end_values(self) -> list[tuple[int, sp.Expr, bool]]:
        """Label the ends of the pieces. Returns those too long to write: piece, abscissa, and whether it jumps."""
        facts, long = self.drawing.work.facts, []
        ends = [
            [value_at(f, X, x, Along(facts, p.lower, p.upper)) for x in (p.lower, p.upper)]
            for p, f in self.pieces
        ]
        for rank, (piece, formula) in enumerate(self.pieces):
            flat = not formula.has(X)
            for end, place in enumerate((piece.lower, piece.upper)):
                value, other = ends[rank][end], rank + (1 if end else -1)
                inner = 0 <= other < len(ends)
                jumps = inner and not is_zero(ends[other][1 - end] - value)
                repeated = inner and not jumps and (not end or not self.pieces[other][1].has(X))
                if is_zero(value) or (end if flat else repeated):
                    continue
                x, y = self.traces[rank][-end]
                up = 1 if y >= self.base else -1
                inwards = -1 if end else 1
                sides = (
                    [(inwards, up), (0, up), (-inwards, up)]
                    if jumps
                    else [(0, up), (inwards, up), (-inwards, up)]
                )
                if flat:
                    x, sides = (x + self.traces[rank][-1][0]) / 2, [(0, up), (1, up), (-1, up)]
                elif rank == 0 and not end:
                    sides = [at.LEFT, (1, up)]
                label = self.shown(value)
                if label is None:
                    long.append((rank, place, jumps))
                    label = Of("", place)
                if label != 0:
                    self.scene.label((x, y), label, *sides, optional=len(ends) > 8)
        return long

    def roots(self, derivative: int) -> list[tuple[sp.Expr, sp.Expr]]:
        """Where the function, or its slope, vanishes inside a piece of this drawing, with the function's value."""
        found = []
        for (piece, formula), trace in zip(self.pieces, self.traces, strict=True):
            heights = [y - self.base for _, y in trace]
            signs = [b - a for a, b in pairwise(heights)] if derivative else heights
            if min(signs) < -1e-9 and max(signs) > 1e-9:
                found += roots_on(self.drawing, piece, formula, derivative)
        return found

    def summits(self, with_place: bool = False) -> bool:
        """Whether the highest of all the ordinates is at the end of a piece, or has been labelled."""
        reached = max(abs(trace[end][1] - self.base) for trace in self.traces for end in (0, -1))
        for place, value in self.roots(derivative=1):
            x, y = self.drawing.x(place), self.base + self.scale * float(self.drawing.number(value))
            up = 1 if y >= self.base else -1
            self.scene.stroke((x, self.base), (x, y), pen=Pen.GUIDE)
            if (label := self.shown(value)) is not None and not is_zero(value):
                self.scene.label((x, y), label, (0, up), (1, up), (-1, up), optional=len(self.pieces) > 8)
                reached = max(reached, abs(y - self.base))
            if with_place and (label := self.shown(place, "m")) is not None:
                self.scene.label((x, self.base), sp.Eq(X, label, evaluate=False), (0, -up), optional=True)
        return all(abs(y - self.base) <= reached + 1e-9 for trace in self.traces for _, y in trace)

    def crossings(self) -> None:
        for place, _ in self.roots(derivative=0):
            label = self.shown(place, "m")
            if label is not None and size(label) <= LONGEST_LABEL / 2:
                sides = (at.ABOVE_LEFT, at.BELOW_RIGHT, at.ABOVE_RIGHT, at.BELOW_LEFT)
                abscissa = sp.Eq(X, label, evaluate=False)
                self.scene.label(
                    (self.drawing.x(place), self.base), abscissa, *sides, optional=True, flat=True
                )


def force_diagrams(
    nodes: Sequence[Point], curves: Mapping[Freedom, list[Line]], work: Work
) -> tuple[Scene, list[Line]]:
    """The diagrams one under the other, and the lines for the key values that are only named on them."""
    scene, drawing, top, lines = Scene(), Drawing(work), 0.0, []
    for freedom, found in curves.items():
        pieces = [(line.name.piece, line.value) for line in found]
        plot = _Plot(scene, drawing, pieces, freedom.force_dimension.si, top)
        plot.filled(Named(FORCE_NAME[freedom]))
        for rank, place, jumps in plot.end_values():
            start, end = nodes[rank : rank + 2]
            point = (
                start.name + ("+" if jumps else "") if place == start.x else end.name + ("-" if jumps else "")
            )
            lines.append(work.substitute(found[rank].name.moved(place, point), [found[rank]], show=False))
            unnamed = next(n for n, label in enumerate(scene.labels) if label.content == Of("", place))
            old = scene.labels[unnamed]
            scene.labels[unnamed] = at.Label(old.at, lines[-1].name, old.sides, old.pen, old.optional)
        plot.summits()
        plot.crossings()
        top = plot.bottom - 2.3
    _stations(scene, nodes, drawing, 0.0, top + 1.3)
    return scene, lines


def _stations(scene: Scene, points: Sequence[Point], drawing: Drawing, top: float, bottom: float) -> None:
    for point in points:
        x = drawing.x(point.x)
        scene.stroke((x, top if x > 0 else bottom + 0.7), (x, bottom), pen=Pen.GUIDE)
        scene.label((x, bottom), Named(point.name), at.BELOW, optional=len(points) > 14)


def _without_unnamed(scene: Scene) -> Scene:
    scene.labels = [
        label for label in scene.labels if not (isinstance(label.content, Of) and not label.content.function)
    ]
    return scene


def _name_the_values(scene: Scene, count: int, beam: Beam, drawing: Drawing) -> None:
    """Where the largest deflection may be unlabelled, that of a point must not pass for it."""
    function = beam.loading.first.displacement
    for rank, label in enumerate(scene.labels[:count]):
        node = min(beam.nodes, key=lambda node: abs(drawing.x(node.x) - label.at[0]))
        if not isinstance(label.content, Of) and abs(drawing.x(node.x) - label.at[0]) < 1e-6:
            name = Named(f"{function}_{node.name}")
            scene.labels[rank] = replace(label, content=sp.Eq(name, label.content, evaluate=False))


def deflected_shape(structure: Structure, beam: Beam, lines: Sequence[Line], work: Work) -> Scene:
    scene, drawing = Scene(), Drawing(work)
    pieces = [(span.piece, line.value) for span, line in zip(beam.spans, lines, strict=True)]
    top = _Plot(Scene(), drawing, pieces, "m", height=1.0)
    plot = _Plot(scene, drawing, pieces, "m", top=-top.base, height=1.0)
    scene.stroke((0, 0), (WIDTH, 0), pen=Pen.GUIDE)
    sketch.supports(scene, structure.supports, structure, drawing, beam.loading, labelled=False)
    scene.stroke(*(point for trace in plot.traces for point in trace), pen=Pen.DEFLECTED)
    for joint in beam.joints:
        scene.shapes.append(Disc(plot.traces[beam.rank(joint.point)][0], 0.07))
    is_partial = bool(plot.end_values())
    at_nodes = len(scene.labels)
    if not plot.summits(with_place=True) or is_partial:
        _name_the_values(scene, at_nodes, beam, drawing)
    for trace in plot.traces:
        scene.stroke((trace[-1][0], 0), trace[-1], pen=Pen.GUIDE)
    for node in beam.nodes:
        scene.label(
            (drawing.x(node.x), 0),
            Named(node.name),
            at.ABOVE,
            at.ABOVE_RIGHT,
            at.ABOVE_LEFT,
            at.BELOW_RIGHT,
            optional=True,
        )
    return _without_unnamed(scene)


def moment_areas(
    beam: Beam, patches: Sequence[tuple[Span, sp.Expr, sp.Expr, Line | None]], work: Work
) -> Scene:
    """Each patch is a span, its curvature, the name of its area and the line of its centroid if it has one."""
    scene, drawing = Scene(), Drawing(work)
    plot = _Plot(scene, drawing, [(span.piece, plain(curve)) for span, curve, *_ in patches], "m^-1")
    plot.filled(Named(FORCE_NAME[beam.loading.main]) / (Named("E") * Named("I")))
    for (span, curve, name, centroid), trace in zip(patches, plot.traces, strict=True):
        place = centroid.value if centroid else (span.start.x + span.end.x) / 2
        x, y = (
            drawing.x(place),
            plot.base + plot.scale * float(drawing.number(plain(curve), drawing.number(place))) / 2,
        )
        if any(abs(height - plot.base) > 1e-9 for _, height in trace):
            if centroid:
                scene.shapes.append(Disc((x, y), 0.04, filled=True))
                scene.stroke((x, y), (x, plot.base), pen=Pen.GUIDE)
                scene.label(
                    (x, plot.base), centroid.name, at.BELOW if y > plot.base else at.ABOVE, optional=True
                )
            scene.label((x, y), name, at.RIGHT, at.LEFT, at.ABOVE, at.BELOW)
    plot.end_values()
    _stations(scene, beam.nodes, drawing, 0.0, plot.bottom - 0.9)
    return _without_unnamed(scene)


def influence_line(structure: Structure, pieces: Pieces, work: Work) -> Scene:
    scene, drawing = Scene(), Drawing(work)
    plot = _Plot(scene, drawing, pieces, "")
    plot.filled(Named("eta"))
    plot.end_values()
    plot.summits(with_place=True)
    _stations(scene, structure.points, drawing, 0.0, plot.bottom - 0.9)
    return _without_unnamed(scene)
