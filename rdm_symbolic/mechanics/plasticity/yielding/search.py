"""The yield conditions in numbers, at a trial: which mechanism governs, and which forces are safe."""

from collections.abc import Callable, Mapping, Sequence
from math import hypot

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.plasticity.yielding.layout import CriticalSection, Span
from rdm_symbolic.mechanics.plasticity.yielding.simplex import Optimum, maximise_last
from rdm_symbolic.mechanics.plasticity.yielding.trial import TOLERANCE, Trial, troughs

_MOST_ROUNDS = 60


@frozen
class Guess:
    """A likely hinge: at a site, or at some fraction of a span."""

    where: CriticalSection | Span
    sign: int
    fraction: float = 0.0


class Conditions:
    """The yield conditions of a layout, in floating point. `forces` are linear in the `unknowns`."""

    def __init__(
        self, forces: Mapping[CriticalSection | Span, sp.Expr], unknowns: Sequence[sp.Expr], trial: Trial
    ) -> None:
        self._size = len(unknowns)
        self.sites: dict[CriticalSection, list[float]] = {}
        self.spans: dict[Span, list[Callable[[float], float]]] = {}
        for where, force in forces.items():
            parts = [*(force.diff(u) for u in unknowns), force.xreplace(dict.fromkeys(unknowns, ZERO))]
            if isinstance(where, CriticalSection):
                self.sites[where] = [trial(part / where.limit) for part in parts]
            else:
                self.spans[where] = [trial.profile(part / where.limit, where.path) for part in parts]

    def row(self, guess: Guess) -> list[float]:
        """The coefficients of the force over its limit, then the constant."""
        if isinstance(guess.where, CriticalSection):
            return [guess.sign * entry for entry in self.sites[guess.where]]
        return [guess.sign * profile(guess.fraction) for profile in self.spans[guess.where]]

    def ratio(self, guess: Guess, point: Sequence[float]) -> float:
        return sum(entry * value for entry, value in zip(self.row(guess), (*point, 1.0), strict=True))

    def peaks(self, point: Sequence[float]) -> list[Guess]:
        return [
            Guess(span, sign, fraction)
            for span in self.spans
            for sign in (1, -1)
            for fraction in troughs(lambda t, span=span, sign=sign: -self.ratio(Guess(span, sign, t), point))  # type: ignore[misc]
        ]

    def allows(self, point: Sequence[float]) -> bool:
        ends = (Guess(site, sign) for site in self.sites for sign in (1, -1))
        return all(self.ratio(guess, point) <= 1 + TOLERANCE for guess in ends) and all(
            self.ratio(guess, point) <= 1 + TOLERANCE for guess in self.peaks(point)
        )

    def greatest(self) -> list[Guess] | None:
        """The hinges that bound the last unknown, in the order of the structure; None if nothing does."""
        optimum, guesses = self._solved(lambda row: row[:-1])
        if optimum is None:
            return None
        found: list[Guess] = []
        for guess in (guesses[rank] for rank in sorted(optimum.weights, reverse=True)):
            if not any((guess.where, guess.sign) == (other.where, other.sign) for other in found):
                found.append(guess)
        return found[::-1]

    def centre(self) -> list[float] | None:
        """The values of the unknowns that lie furthest inside the conditions."""
        scales = [
            max((abs(row[i]) for row in self.sites.values()), default=0) or 1 for i in range(self._size)
        ]

        def with_margin(row: list[float]) -> list[float]:
            margin = hypot(*(entry / scale for entry, scale in zip(row, scales, strict=False)))
            return [*row[:-1], margin] if margin > TOLERANCE else []

        optimum, _ = self._solved(with_margin)
        return optimum.point[:-1] if optimum else None

    def _solved(self, shaped: Callable[[list[float]], list[float]]) -> tuple[Optimum | None, list[Guess]]:
        """Each round adds the sections, inside the spans, at which the last one overshot."""
        guesses = [Guess(site, sign) for site in self.sites for sign in (1, -1)]
        guesses += [
            Guess(span, sign, t) for span in self.spans for sign in (1, -1) for t in (0.23, 0.5, 0.77)
        ]
        optimum = None
        for _ in range(_MOST_ROUNDS):
            guesses = [guess for guess in guesses if shaped(self.row(guess))]
            rows = [self.row(guess) for guess in guesses]
            optimum = maximise_last([shaped(row) for row in rows], [1 - row[-1] for row in rows])
            if optimum is None:
                break
            point = optimum.point[: self._size]
            beyond = [guess for guess in self.peaks(point) if self.ratio(guess, point) > 1 + TOLERANCE / 10]
            if not any(shaped(self.row(guess)) for guess in beyond):
                break
            guesses += beyond
        return optimum, guesses
