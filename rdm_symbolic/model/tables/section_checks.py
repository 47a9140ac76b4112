"""Impossible sections refused, and what a possible one implies of its symbols."""

import math
import random
from collections.abc import Iterator, Mapping
from itertools import combinations, islice

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named, mp
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real, evaluate
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.shapes.outlines import crosses_itself, loops_of, misfit
from rdm_symbolic.model.shapes.tiles import Tile, integrated
from rdm_symbolic.model.shapes.tiling import proportions, tiles_of
from rdm_symbolic.model.tables.data import RESERVED
from rdm_symbolic.model.tables.values import blame
from rdm_symbolic.phrases import Phrase

Point = dict[sp.Expr, Real]
_TRIALS = 400
_ENOUGH = 60


def varies(expr: sp.Expr) -> bool:
    """Whether it holds a running coordinate."""
    return any(symbol.name in RESERVED and not isinstance(symbol, Named) for symbol in expr.free_symbols)


def refuse_flat(polygon: Section) -> None:
    if is_zero(integrated(tiles_of(polygon)[0].integral(ONE))):
        raise bad_input("outline-crossed", f"{polygon.place}.vertices")


def sound(section: Section, facts: Facts) -> Facts:
    """Refuse an impossible section; return the facts, with what a possible one implies."""
    for part in section.parts:
        facts = sound(part.section, facts)
    for margin, key, refused in _margins(section):
        if facts.sign(margin) in (0, -1):
            raise bad_input(refused, f"{section.place}.{key}", key=key)
        facts = facts if varies(margin) else facts.assuming(margin)
    if not (section.vertices or section.parts) or any(map(varies, section.lengths)):
        return facts
    if section.vertices:
        refuse_flat(section)
    open_signs = [gap for gap in _gaps(tiles_of(section)) if facts.sign(gap) is None]
    points = list(islice(possible_points(section, facts), _ENOUGH if open_signs else 1))
    for trial in () if points else _trials(section, facts, {}):
        if fault := _fault(section, trial):
            raise fault
    for gap in open_signs:
        signs = {Evaluator(point)(gap).sign() for point in points}
        if len(signs) == 1 and facts.sign(gap) is None:
            facts = facts.assuming(cancel(signs.pop() * gap))
    return facts


def is_proved_to_fit(section: Section, facts: Facts) -> bool:
    """Whether its parts fit, or its outline is simple, for every value allowed; a sample is not enough.

    With one scale, one sample is all. Otherwise the boxes round the parts must be apart, and each hole in a rectangle.
    """
    lengths = [length for length in section.lengths if length != 0]
    if not (section.vertices or section.parts) or all(cancel(one / lengths[0]).is_number for one in lengths):
        return True
    if section.vertices or any(part.section.vertices for part in section.parts):
        return len(section.vertices) == 3

    def before(first: list[sp.Expr], second: list[sp.Expr]) -> bool:
        return all(facts.sign(b - a) in (0, 1) for a in first for b in second)

    def is_within(hole: Tile, solid: Tile) -> bool:
        spans = [(_levels(hole, axis), _levels(solid, axis)) for axis in (0, 1)]
        inside = all(before(outer[:1], inner) and before(inner, outer[2:3]) for inner, outer in spans)
        return inside and solid.kind == "rectangle" and solid.sign > 0 and not section.parts[solid.part].hole

    tiles = [tile for tile in tiles_of(section) if tile.kind != "fillet"]
    is_hole = [section.parts[tile.part].hole for tile in tiles]
    if any(part.section.shape in ("box", "profile") for part in section.parts):
        return False
    for (first, hole), (second, other) in combinations(zip(tiles, is_hole, strict=True), 2):
        levels = [(_levels(first, axis), _levels(second, axis)) for axis in (0, 1)]
        if (
            hole == other
            and first.part != second.part
            and not any(before(a, b) or before(b, a) for a, b in levels)
        ):
            return False
    return all(
        any(is_within(tile, solid) for solid in tiles)
        for tile, hole in zip(tiles, is_hole, strict=True)
        if hole
    )


def _levels(tile: Tile, axis: int) -> list[sp.Expr]:
    """Of its corners, or of the ends of its axes."""
    half = tile.half_axes
    return (
        [tile.origin[axis] + sign * half[axis] for sign in (1, -1)]
        if half
        else [c[axis] for c in tile.corners]
    )


def check_values(section: Section, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> None:
    for part in section.parts:
        check_values(part.section, facts, values)
    for margin, key, refused in _margins(section):
        if facts.sign(margin.xreplace(values)) in (0, -1):
            raise bad_input(refused, blame(margin, values), key=key)
    if not (section.vertices or section.parts) or not section.symbols & set(values):
        return
    if section.symbols <= set(values) and (fault := _fault(section, next(_trials(section, facts, values)))):
        culprits = blame(sp.Tuple(*section.lengths), values)
        raise InputError(Phrase("with-these-values", cause=fault.why), fault.how, culprits)
    for known in facts.positive:
        if known.free_symbols <= section.symbols and Facts().sign(known.xreplace(values)) == -1:
            raise bad_input("section-taken-values-contradict", blame(known, values), known=known)


def _margins(section: Section) -> list[tuple[sp.Expr, str, str]]:
    sizes = [(size, key, "size-not-positive") for key, size in section.sizes.items()]
    return sizes + proportions(section)


def _gaps(tiles: list[Tile]) -> list[sp.Expr]:
    """Between the edges of the tiles, along each axis; and the areas of the polygons."""
    gaps = [integrated(tile.integral(ONE)) for tile in tiles if tile.vertices]
    for axis in (1, 0):
        levels = [level for tile in tiles for level in _levels(tile, axis)]
        gaps += [first - second for first, second in combinations(dict.fromkeys(levels), 2)]
    return [gap for gap in dict.fromkeys(gaps) if not gap.is_number]


def possible_points(
    section: Section, facts: Facts, values: Mapping[sp.Expr, sp.Expr] | None = None
) -> Iterator[Point]:
    """Values of its symbols, over a wide range of proportions, for which the section can be built."""
    return (point for point in _trials(section, facts, values or {}) if not _fault(section, point))


def _trials(section: Section, facts: Facts, values: Mapping[sp.Expr, sp.Expr]) -> Iterator[Point]:
    fixed = {symbol: evaluate(values[symbol]) for symbol in section.symbols if symbol in values}
    free = sorted(section.symbols - set(fixed), key=sp.default_sort_key)
    if not free:
        yield fixed
        return
    numbers = [
        abs(float(evaluate(n))) for c in section.lengths if (n := c.xreplace(values)).is_number and n != 0
    ]
    scale, chance = math.log(max(numbers, default=1.0)), random.Random(0)
    relevant = [
        known for known in facts.positive if known.free_symbols <= section.symbols and known.has(*free)
    ]
    relevant += [
        margin for one in (section, *(p.section for p in section.parts)) for margin, *_ in _margins(one)
    ]
    for trial in range(_TRIALS):
        point = {
            symbol: mp.mpf(
                chance.lognormvariate(scale, 1.6) * (1 if symbol.is_positive else chance.choice((1, -1)))
            )
            for symbol in free
        }
        if trial % 4 == 3 and (narrow := facts.sample(free, chance)):  # it meets even tight assumptions
            point = {symbol: narrow[symbol] for symbol in free}
        try:
            if all(Evaluator(point | fixed)(known).sign() > 0 for known in relevant):
                yield point | fixed
        except NotEvaluable:
            continue


def _fault(section: Section, point: Point) -> InputError | None:
    if section.vertices:
        crossed = crosses_itself(loops_of(tiles_of(section), point)[0])
        return bad_input("outline-crossed", f"{section.place}.vertices") if crossed else None
    if not section.parts:
        return None
    for part in section.parts:
        if fault := _fault(part.section, point):
            return fault
    holes = {rank for rank, part in enumerate(section.parts) if part.hole}
    found = misfit(loops_of(tiles_of(section), point), holes)
    if found is None:
        return None
    return bad_input(f"parts-{found[0]}", f"{section.place}.parts", parts=[rank + 1 for rank in found[1]])
