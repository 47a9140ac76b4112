"""How many critical loads lie below a given one (Wittrick and Williams), and so each of them by bisection.

It works on the exact stiffness of each segment, and shares nothing with the determinant that it checks.
"""

from collections.abc import Hashable, Mapping
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, mp
from rdm_symbolic.algebra.numeric import Evaluator, Real
from rdm_symbolic.mechanics.buckling.members.segments import Pair, Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import End, Skeleton

Point = Mapping[sp.Expr, Real]
Form = dict[Hashable, Real]  # a linear form in the displacements of the nodes
_NOTHING = mp.mpf(10) ** -42
_WIDEST_SEARCH = 80


def _combined(*terms: tuple[Real, Form]) -> Form:
    found: Form = {}
    for weight, form in terms:
        for key, value in form.items():
            before = found.get(key, 0)
            found[key] = before + weight * value
            if abs(found[key]) <= _NOTHING * abs(before):
                del found[key]
    return found


def add_product(rows: dict[Hashable, Form], weight: Real, first: Form, second: Form) -> None:
    for key, value in first.items():
        row, factor = rows[key], weight * value
        for other, entry in second.items():
            row[other] = row.get(other, 0) + factor * entry


def _bending(square: Real) -> tuple[Real, Real, int]:
    """For (nL/2)², negative in tension: the stiffnesses in single and in double curvature, in EI/L.

    Then the number of critical loads that the segment would have passed, were both its ends clamped.
    """
    if abs(square) < 1e-20:
        return 1 - square / 3, 3 - square / 5, 0
    half = mp.sqrt(abs(square))
    single = half / (mp.tan(half) if square > 0 else mp.tanh(half))
    passed = 2 * int(half / mp.pi) - (single > 1) if square > 0 else 0
    return single, square / (1 - single), passed


class Counter:
    """The count of critical loads below a trial load.

    For one set of values. Without a `load`, `below(0)` counts the critical states that the loads have passed.
    """

    def __init__(self, skeleton: Skeleton, point: Point, load: sp.Expr = ZERO) -> None:
        self._facts, self._evaluate = skeleton.work.facts, Evaluator({**point, load: mp.zero})
        self._is_column, self._solved = skeleton.is_column, dict[Hashable, Form]()
        self._turns = {end: node.name for node in skeleton.nodes for end in node.joined}
        constraints, springs = self._links(skeleton)
        for constraint in constraints:
            if form := self._free(constraint):
                key = max(form, key=lambda key: abs(form[key]))
                lead = form.pop(key)
                self._solved[key] = _combined((-1 / lead, form))
                self._solved = {other: self._free(value) for other, value in self._solved.items()}
        self._springs = [(stiffness, self._free(form)) for stiffness, form in springs]
        self._segments = [self._strains(segment, load) for segment in skeleton.segments]
        self._keys = [key for key in self._freedoms(skeleton) if key not in self._solved]

    def _number(self, expr: sp.Expr) -> Real:
        value = self._evaluate(self._facts.unaliased(expr))
        return value.number if value.sign() else mp.zero

    def _freedoms(self, skeleton: Skeleton) -> list[Hashable]:
        turns = [self._turns.get(end, end) for node in skeleton.nodes for end in node.ends]
        shifts = [(node.name, axis) for node in skeleton.nodes for axis in (0, 1)[self._is_column :]]
        return [*dict.fromkeys(turns), *shifts]

    def _shift(self, node: str, direction: Pair) -> Form:
        return {(node, axis): c for axis in (0, 1)[self._is_column :] if (c := self._number(direction[axis]))}

    def _turn(self, end: End) -> Form:
        return {self._turns.get(end, end): mp.one}

    def _across(self, segment: Segment, direction: Pair) -> Form:
        weight = 1 / self._number(segment.length)
        ends = self._shift(segment.end, direction), self._shift(segment.start, direction)
        return _combined((weight, ends[0]), (-weight, ends[1]))

    def _links(self, skeleton: Skeleton) -> tuple[list[Form], list[tuple[Real, Form]]]:
        """What must vanish, and what a spring resists."""
        links: list[tuple[sp.Expr | None, Form]] = []
        for node in skeleton.nodes:
            links += [
                (restraint.stiffness, self._shift(node.name, restraint.direction))
                for restraint in node.restraints
            ]
            if node.turn:
                links.append((node.turn.stiffness, self._turn(node.joined[0])))
            if node.joint:
                links.append((node.joint, _combined(*zip((1, -1), map(self._turn, node.loose), strict=True))))
        for s in skeleton.segments:
            links.append((s.extension and s.extension * s.length, self._across(s, s.tangent)))
            for side in (-1, 1) if s.rigidity is None else ():
                links.append(
                    (None, _combined((1, self._turn(End(s, side))), (-1, self._across(s, s.normal))))
                )
        return [f for k, f in links if k is None], [(self._number(k), f) for k, f in links if k is not None]

    def _free(self, form: Form) -> Form:
        return _combined(*((value, self._solved.get(key, {key: mp.one})) for key, value in form.items()))

    def _strains(self, segment: Segment, load: sp.Expr) -> tuple[Real, ...]:
        chord = self._across(segment, segment.normal)
        first, last = (self._turn(End(segment, side)) for side in (-1, 1))
        forms = chord, _combined((1, first), (-1, last)), _combined((1, first), (1, last), (-2, chord))
        growth = segment.compression.diff(load) if load.is_Symbol else ZERO
        data = segment.length, segment.rigidity or ZERO, segment.compression, growth
        return *map(self._number, data), *map(self._free, forms)

    def _stiffness(self, load: Real | None) -> tuple[dict[Hashable, Form], int]:
        """By rows; and how many critical loads the segments have passed on their own."""
        terms, negative = list(self._springs), 0
        for length, rigidity, steady, growth, chord, single, double in self._segments:
            compression = 0 if load is None else steady + growth * load
            terms.append((-compression * length, chord))
            if rigidity:
                first, second, passed = _bending(compression * length**2 / (4 * rigidity))
                terms += [(first * rigidity / length, single), (second * rigidity / length, double)]
                negative += passed
        rows: dict[Hashable, Form] = {key: {} for key in self._keys}
        for stiffness, form in terms:
            add_product(rows, stiffness, form, form)
        return rows, negative

    def _inertia(self, load: Real | None) -> tuple[int, int]:
        """The negative and the zero eigenvalues of the stiffness; with None, under no load at all."""
        (rows, negative), zero = self._stiffness(load), 0
        sizes = {key: abs(row.get(key, 0)) for key, row in rows.items()}
        for key in list(rows):
            row = rows.pop(key)
            pivot = row.pop(key, 0)
            if not pivot or (load is None and pivot <= _NOTHING * sizes[key]):
                zero, pivot = zero + 1, sizes[key] * _NOTHING or _NOTHING
            negative += pivot < 0
            for other, entry in row.items():
                target, weight = rows[other], entry / pivot
                del target[key]
                for column, value in row.items():
                    target[column] = target.get(column, 0) - weight * value
        return negative, zero

    @property
    def is_mechanism(self) -> bool:
        return any(self._inertia(None))

    def below(self, load: Real) -> int:
        return self._inertia(load)[0]

    def bracket(self, rank: int, digits: int, guess: Real | None = None) -> tuple[Real, Real] | None:
        """Two loads around the critical one of that rank, equal to so many digits; None if there are not so many."""
        typical = (r / (length**2 * abs(g)) for length, r, _, g, *_ in self._segments if r and g)
        start = (guess or min(typical, default=mp.one)) * mp.exp(0.01)
        is_beyond = self.below(start) >= rank
        for step in count(1):
            if step > _WIDEST_SEARCH:
                return None
            other = start / 4 if is_beyond else start * 4
            if (self.below(other) >= rank) != is_beyond:
                break
            start = other
        lower, upper = sorted((start, other))
        while upper - lower > upper * 10.0**-digits:
            middle = (lower + upper) / 2
            lower, upper = (lower, middle) if self.below(middle) >= rank else (middle, upper)
        return lower, upper
