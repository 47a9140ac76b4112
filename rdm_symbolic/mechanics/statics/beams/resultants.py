"""The resultant of what acts on one side of a cut, term by term as a student writes it."""

from collections.abc import Iterable

import sympy as sp

from rdm_symbolic.algebra.assembly import added, minus, multiplied, negated, raised
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.written import product, times, total
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.beams.beam import DUMMY, Action, Beam, Hold, Joint, Span
from rdm_symbolic.model.structure import Freedom

Stretch = tuple[sp.Expr, sp.Expr, sp.Expr]  # lower, upper, law


class Part:
    """The actions and distributed loads on one side of an abscissa: `side` is +1 beyond it, −1 before it."""

    def __init__(
        self, beam: Beam, at: sp.Expr, side: int, actions: Iterable[Action], stretches: list[Stretch]
    ) -> None:
        self.beam, self.at, self.side = beam, at, side
        self.actions = sorted(
            actions, key=lambda action: not action.value.is_Symbol or action.value.is_positive is True
        )
        self.stretches = stretches

    @staticmethod
    def whole(beam: Beam, origin: sp.Expr) -> "Part":
        stretches = [(spread.start.x, spread.end.x, spread.law) for spread in beam.spreads]
        return Part(beam, origin, 1, (*beam.holds, *beam.actions), stretches)

    @staticmethod
    def of_cut(beam: Beam, span: Span, side: int) -> "Part":
        actions = [a for a in (*beam.holds, *beam.actions) if (beam.rank(a.point) > span.index) == (side > 0)]
        return Part(beam, X, side, actions, _stretches(beam, span.index, span.index + 1, X, side))

    @staticmethod
    def of_joint(beam: Beam, joint: Joint, side: int) -> "Part":
        rank = beam.rank(joint.point)
        actions = [
            a
            for a in (*beam.holds, *beam.actions)
            if ((beam.rank(a.point), a.side) > (rank, 0)) == (side > 0)
        ]
        return Part(beam, joint.point.x, side, actions, _stretches(beam, rank, rank, joint.point.x, side))

    @property
    def unknowns(self) -> set[sp.Expr]:
        return {action.value for action in self.actions if isinstance(action, Hold)}

    def resultant(self, freedom: Freedom, work: Work) -> sp.Expr:
        """The internal force that balances this part; for the whole beam, the sum of the forces or moments."""
        loading, side = self.beam.loading, self.side
        terms = []
        for action in self.actions:
            if action.freedom is freedom:
                terms.append(product(side, action.value))
            elif freedom is loading.rotation:
                terms.append(self._moment(action.value, action.point.x, work))
        for lower, upper, law in self.stretches:
            width = minus(upper, lower)
            length = width if X in (lower, upper) else factored(width, work.facts)
            if law.has(X):
                arm = loading.sign * side * (DUMMY - self.at) if freedom is loading.rotation else side
                integrand = product(
                    work.tidy(law).xreplace({X: DUMMY}), arm if freedom is loading.rotation else 1
                )
                integral = sp.Integral(integrand, (DUMMY, lower, upper))
                terms.append(integral if freedom is loading.rotation else product(side, integral))
            elif freedom is not loading.rotation:
                terms.append(_lever(law if side > 0 else negated(law), length))
            elif self.at in (lower, upper):
                direction = side if self.at == lower else -side
                terms.append(
                    product(loading.sign * direction, law, multiplied([sp.S.Half, raised(width, 2)]))
                )
            else:
                terms.append(
                    self._moment(
                        product(law, length), cancel(multiplied([sp.S.Half, added([lower, upper])])), work
                    )
                )
        return total(*terms)

    def _moment(self, force: sp.Expr, place: sp.Expr, work: Work) -> sp.Expr:
        arm = minus(place, self.at) if self.side > 0 else minus(self.at, place)
        sign = self.beam.loading.sign
        if not arm.has(X) and work.facts.sign(arm) == -1:
            arm, sign = negated(arm), -sign
        return _lever(product(sign, force), arm)


def _lever(force: sp.Expr, arm: sp.Expr) -> sp.Expr:
    return times(force, arm) if force.is_number and arm.is_number else product(force, arm)


def _stretches(beam: Beam, before: int, after: int, at: sp.Expr, side: int) -> list[Stretch]:
    """The distributed loads on one side of `at`, which lies between the nodes of these two ranks."""
    found = []
    for spread in beam.spreads:
        first, last = beam.rank(spread.start), beam.rank(spread.end)
        if side > 0 and last > before:
            found.append((spread.start.x if first >= after else at, spread.end.x, spread.law))
        elif side < 0 and first < after:
            found.append((spread.start.x, spread.end.x if last <= before else at, spread.law))
    return found


def simpler(parts: Iterable[Part], avoided: set[sp.Expr]) -> Part:
    """The side with fewer reactions to look up, then with less to write: an integral counts as three terms."""

    def effort(part: Part) -> tuple[bool, int]:
        spread = sum(3 if law.has(X) else 1 for *_, law in part.stretches)
        return bool(part.unknowns & avoided), len(part.actions) + spread + len(part.unknowns)

    return min(parts, key=effort)
