"""The homogeneous problem of one load in one plane: its system in symbols, and its critical states in numbers."""

from contextlib import AbstractContextManager

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X, mp
from rdm_symbolic.algebra.cases import by_values
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.watching import bind, sign_for
from rdm_symbolic.errors import InputError, bad_input, beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.equations.conditions import Conditions
from rdm_symbolic.mechanics.buckling.equations.shapes import Shapes
from rdm_symbolic.mechanics.buckling.members.counting import Counter, Point
from rdm_symbolic.mechanics.buckling.members.numerics import System, null_space
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.members.trials import given_values, with_letters

DIGITS = 26


@frozen
class State:
    """A mode in numbers. `point` gives a value to every symbol, the load and the constants included."""

    point: Point
    free: sp.Expr
    frees: tuple[sp.Expr, ...]
    rows: list[int]


def sign_of(skeleton: Skeleton, compression: sp.Expr) -> tuple[int, tuple[sp.Expr, ...]]:
    """Proved, or else read from the values, with the conditions that this adds."""
    work = skeleton.work
    case = by_values(lambda facts: facts.decide(compression), work.facts, work.problem.values)
    if case.from_values and sign_for(work.problem.values, compression, work.facts) == 0:
        raise bad_input("values-normal-force-exactly", "values")
    return case.outcome, case.conditions


def critical_name(skeleton: Skeleton, stem: str, rank: int) -> sp.Expr:
    return Named(f"{stem}_cr{f'_{rank}' * (rank > 1)}{skeleton.plane.tag}", real=True)


def nothing_compressed(load: sp.Expr) -> InputError:
    return bad_input("puts-nothing-compression-structure", load=load)


class Stability:
    """The eigenvalue problem of a structure.

    `conditions` on the data are positive wherever its results hold; `regime`, on the load, where its system does.
    """

    def __init__(self, skeleton: Skeleton, load: sp.Expr) -> None:
        self.skeleton, self.load, self.work = skeleton, load, skeleton.work
        self.conditions: list[sp.Expr] = []
        self.growth = {s: cancel(s.compression.diff(load)) for s in skeleton.segments}
        self._refuse_idle_load()
        self.point = given_values(skeleton, load)
        self._counter = Counter(skeleton, self.point, load)
        self._roots: dict[int, Real] = {}
        self.regime = [load]
        self.signs = {segment: self._sign(segment) for segment in skeleton.stressed}
        with self.in_regime():
            self.shapes = Shapes(skeleton, self.signs)
            self.equations = Conditions(self.shapes)
        residuals = [line.residual for line in self.equations.lines]
        self.system = System(residuals, self.shapes.unknowns, self.at(self.root(1) * mp.exp(-0.001)))

    def in_regime(self) -> AbstractContextManager[None]:
        return self.work.assuming(*self.conditions, *self.regime)

    def name(self, rank: int = 1) -> sp.Expr:
        return critical_name(self.skeleton, self.load.name, rank)

    def _refuse_idle_load(self) -> None:
        if any(growth.has(self.load) for growth in self.growth.values()):
            raise beyond_limit("normal-forces-not-linear", load=self.load)
        signs = [self._decided(growth) for growth in self.growth.values()]
        if 1 not in signs:
            raise nothing_compressed(self.load)

    def _decided(self, expr: sp.Expr) -> int:
        with self.work.assuming(*self.conditions):
            sign, conditions = sign_of(self.skeleton, expr)
        self.conditions += conditions
        return sign

    def _sign(self, segment: Segment) -> int:
        compression, growth = segment.compression, self.growth[segment]
        if growth == 0:
            return self._decided(compression)
        if sign := self.work.facts.assuming(self.load, *self.conditions).sign(compression):
            return sign
        bind(self.work.problem.values)
        sign = 1 if evaluate(compression, {**self.point, self.load: self.root(1)}) > 0 else -1
        self.regime.append(sign * compression)
        return sign

    def root(self, rank: int, point: Point | None = None) -> Real:
        """A critical load, at the values of the file unless others are given."""
        if point is None and rank in self._roots:
            return self._roots[rank]
        counter = self._counter if point is None else Counter(self.skeleton, point, self.load)
        found = counter.bracket(rank, DIGITS)
        if found is None:
            there = counter.below(mp.mpf(10) ** 25 * self.root(1, point)) if rank > 1 else 0
            if not there:
                raise bad_input("nothing-buckles", load=self.load)
            raise bad_input("few-critical-loads", count=there, s="s" if there > 1 else "")
        return found[1] if point is not None else self._roots.setdefault(rank, found[1])

    def ranks(self, rank: int) -> range:
        """Those of the critical loads that equal this one."""
        lower, upper = (self._counter.below(self.root(rank) * (1 + k * mp.mpf(10) ** -22)) for k in (-1, 1))
        return range(lower + 1, upper + 1)

    def at(self, load: Real, point: Point | None = None) -> dict[sp.Expr, Real]:
        """With a value for the load, and so for the wave numbers."""
        found = with_letters(self.skeleton, {**(point or self.point), self.load: load})
        squares = {name: evaluate(square, found) for name, square in self.shapes.squares.items()}
        if any(square <= 0 for square in squares.values()):
            raise beyond_limit("member-passes-tension-compression")
        return found | {name: mp.sqrt(square) for name, square in squares.items()}

    def state(self, rank: int, point: Point | None = None) -> State:
        found = self.at(self.root(rank, point), point)
        rows, solutions = null_space(self.system.rows, self.system.unknowns, found)
        if not solutions:
            raise beyond_limit("mode-lost-rounding")
        frees = tuple(solutions)
        free = frees[(rank - self.ranks(rank).start) % len(frees)]
        return State(
            {**found, **dict.fromkeys(self.system.idle, mp.zero), **solutions[free]}, free, frees, rows
        )

    def deflection(self, state: State, segment: Segment, share: Real, slope: bool = False) -> Real:
        """At a share of the length of a segment."""
        shape, point = self.shapes.of[segment], state.point
        place = evaluate(segment.piece.lower, point) + share * evaluate(segment.length, point)
        return evaluate((shape.slope if slope else shape.deflection).value, {**point, X: place})

    def steady(self, segment: Segment) -> sp.Expr:
        return cancel(segment.compression.xreplace({self.load: ZERO}))
