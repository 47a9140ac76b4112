"""A buckling mode: the constants at a critical load, scaled so that the largest deflection is +1."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named, X, mp
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.algebra.written import Product, product, total
from rdm_symbolic.derivation.notation import lettered
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.critical.closed_forms import recognised, simple_fraction
from rdm_symbolic.mechanics.buckling.critical.roots import Roots, value_lines
from rdm_symbolic.mechanics.buckling.equations.stability import Stability, State
from rdm_symbolic.mechanics.buckling.members.numerics import residual_of
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.trials import any_values
from rdm_symbolic.mechanics.results.extrema import Curve

_SEEDS = range(1, 4)


@frozen
class Crest:
    """The first place of the largest deflection, as a share of the length of its segment."""

    segment: Segment
    share: Real
    height: Real


def _zero(function: Callable[[Real], Real], lower: Real, upper: Real) -> Real:
    size = abs(function(lower)) + abs(function(upper))
    return mp.findroot(lambda t: function(t) / size, (lower, upper), solver="anderson", verify=False)


def crest_of(stability: Stability, state: State, rank: int) -> Crest:
    found, steps = [], 6 + 4 * rank
    for segment in stability.skeleton.segments:
        slope = partial(stability.deflection, state, segment, slope=True)
        grid = [(t, slope(t)) for t in (0, *((k + mp.sqrt(0.3)) / steps for k in range(steps)), 1)]
        floor = max(abs(value) for _, value in grid) * 1e-18
        turns = [
            _zero(slope, a, b)
            for (a, first), (b, last) in pairwise(grid)
            if first * last < 0 and min(abs(first), abs(last)) > floor
        ]
        found += [
            Crest(segment, t, stability.deflection(state, segment, t)) for t in (mp.zero, *turns, mp.one)
        ]
    largest = max(abs(crest.height) for crest in found)
    return next(crest for crest in found if largest - abs(crest.height) <= largest * 1e-18)


class Mode:
    """The buckled shape at one critical load. `curves` follow the segments of a column, or the members of a frame."""

    def __init__(self, roots: Roots, rank: int) -> None:
        self.roots, self.stability, self.work, self.rank = roots, roots.stability, roots.work, rank
        self.load, self.state = roots.load(rank), self.stability.state(rank)
        self.crest = crest_of(self.stability, self.state, rank)
        self._uses = [self.load]
        with self.work.only(self.load.given):
            constants = self._exact() or self._in_decimals()
            self._write(constants)

    def _waves(self) -> dict[sp.Expr, sp.Expr]:
        """The load and the wave numbers, once the first is critical."""
        work, load = self.work, {self.stability.load: self.work.facts.unaliased(self.load.value)}
        squares = {
            n: work.facts.unaliased(s.xreplace(load)) for n, s in self.stability.shapes.squares.items()
        }
        return load | {n: canonical(sp.sqrt(square), work.facts) for n, square in squares.items()}

    def _others(self) -> list[tuple[State, Crest]]:
        """The same mode at other values of the symbols."""
        stability, facts = self.stability, self.work.facts
        points = (any_values(stability.skeleton, facts, stability.load, seed) for seed in _SEEDS)
        states = [stability.state(self.rank, point) for point in points if point]
        return [(state, crest_of(stability, state, self.rank)) for state in states]

    def _exact(self) -> Values | None:
        if self.roots.root(self.rank).from_values or self.load.value.has(Approximate, sp.Piecewise):
            return None
        stability, state, facts, waves = self.stability, self.state, self.work.facts, self._waves()
        rows = [residual_of(stability.system.rows[rank]) for rank in state.rows]
        rows = [canonical(facts.unaliased(row).xreplace(waves), facts) for row in rows]
        share = simple_fraction(self.crest.share, 1e-15, 60)
        if share is None or any(wave.is_number for wave in sp.Tuple(*rows).atoms(sp.Function)):
            return None
        segment = self.crest.segment
        if any(
            c.segment is not segment or abs(c.share - self.crest.share) > 1e-15 for _, c in self._others()
        ):
            return None
        free = {name: sp.Integer(name == state.free) for name in state.frees} | stability.system.still
        unknowns = [name for name in stability.system.unknowns if name not in free]
        found = eliminate([row.xreplace(free) for row in rows], unknowns).solved | free
        place = {X: segment.piece.lower + share * segment.length}
        height = canonical(
            stability.shapes.of[segment].deflection.value.xreplace(found | waves | place), facts
        )
        return {name: cancel(value / height) for name, value in found.items()} | waves

    def _numbers(self, state: State, crest: Crest) -> dict[sp.Expr, Real]:
        """The constants of the deflections and the wave numbers, each times the power of a length that it needs."""
        found = {}
        for name, (length, power) in self._scales.items():
            height = 1 if name in self.stability.shapes.squares else crest.height
            number = state.point[name] * evaluate(length, state.point) ** power / height
            found[name] = number if abs(number) > 1e-19 else mp.zero
        return found

    @property
    def _scales(self) -> dict[sp.Expr, tuple[sp.Expr, int]]:
        found: dict[sp.Expr, tuple[sp.Expr, int]] = {}
        for shape in self.stability.shapes:
            powers = (0, 1, 0, 0) if shape.wave != 0 else (0, 1, 2, 3)[: len(shape.terms)]
            found |= {c: (shape.segment.length, k) for c, k in zip(shape.constants, powers, strict=False)}
            for name in shape.wave.free_symbols:
                found.setdefault(name, (shape.segment.length, 1))
        return found

    def _in_decimals(self) -> Values:
        numbers = self._numbers(self.state, self.crest)
        from_values = self.roots.root(self.rank).from_values
        others = [] if from_values else [self._numbers(*other) for other in self._others()]
        if from_values or any(_differ(numbers, other) for other in others):
            self._use_values(numbers)
        return {
            name: recognised(numbers[name]) / length**power for name, (length, power) in self._scales.items()
        }

    def _use_values(self, numbers: Mapping[sp.Expr, Real]) -> None:
        """The shape depends on ratios of the data. It must no longer change with the symbols that have no value."""
        stability, given = self.stability, self.roots.values
        point = {
            symbol: value if symbol in given else value * (1 + mp.sin(k * k) / 200)
            for k, (symbol, value) in enumerate(stability.point.items(), 1)
        }
        state = stability.state(self.rank, point)
        if _differ(numbers, self._numbers(state, crest_of(stability, state, self.rank))):
            raise bad_input("shape-mode-place-largest")
        if not self.roots.root(self.rank).from_values:
            lines = value_lines(self.work, given)
            self.work.say("buckling-values", *lines)
            self._uses += lines

    def _write(self, constants: Values) -> None:
        work, stability, straight = self.work, self.stability, self.stability.skeleton.structure.straight
        shown = [name for name in self._scales if name not in stability.shapes.squares]
        names = [*stability.shapes.squares, *shown]
        lines = [work.line(name, work.tidy(constants[name]), uses=self._uses) for name in names]
        work.say(
            "buckling-mode-constants", *lines, rank=self.rank, several=len(self.state.frees) > 1, detail=True
        )
        self.curves: list[Curve] = []
        letter = stability.skeleton.plane.deflection.displacement if self.rank == 1 else f"phi_{self.rank}"
        for segment in stability.skeleton.segments:
            spans = [(p.piece, offset, p.member.start, p.member.end) for p, offset in segment.parts]
            for piece, offset, start, end in (
                [(segment.piece, ZERO, segment.start, segment.end)] if straight else spans
            ):
                name = stability.work.function(lettered(letter, "" if straight else start + end), X, piece)
                formula, shape = self._formula(segment, offset, constants), stability.shapes.of[segment]
                law = name - shape.deflection.value.xreplace({X: X + offset})
                line = work.line(name, formula, kind=Kind.ROOT, uses=lines, law=(law,))
                self.curves.append(Curve(line, piece, start, end))
        ranges = {c.line: c.start + c.end for c in self.curves if straight and len(self.curves) > 1}
        work.say("buckling-mode", *(curve.line for curve in self.curves), ranges=ranges, rank=self.rank)

    def _formula(self, segment: Segment, offset: sp.Expr, constants: Values) -> sp.Expr:
        work, shape = self.work, self.stability.shapes.of[segment]
        local = cancel(X + offset - segment.piece.lower)
        terms = []
        for constant, term in zip(shape.constants, shape.terms, strict=False):
            if term.is_Function:
                angle = product(work.tidy(shape.wave.xreplace(constants)), local)
                term = term.func(angle if local == X else Product(angle))
            else:
                term = term.xreplace({X - segment.piece.lower: local}) if offset != 0 else term
            terms.append(product(work.tidy(constants[constant]), term))
        return total(*terms)

    def column(self) -> Line:
        """The deflections of the members of a frame, one under the other."""
        work, s = self.work, self.work.problem.names.symbol("s")
        order = [member.name for member in work.problem.structure.members]
        curves = sorted(self.curves, key=lambda curve: order.index(curve.start + curve.end))
        matrix = sp.ImmutableMatrix([Product(curve.line.members[-1].xreplace({X: s})) for curve in curves])
        with work.only(self.load.given):
            name = Named("vec:v" if self.rank == 1 else f"vec:phi_{self.rank}")
            line = work.line(name, matrix, uses=[curve.line for curve in curves])
        work.say("buckling-mode-column", line, members=order)
        return line


def _differ(first: Mapping[sp.Expr, Real], second: Mapping[sp.Expr, Real]) -> bool:
    return any(abs(value - second[name]) > 1e-15 for name, value in first.items())
