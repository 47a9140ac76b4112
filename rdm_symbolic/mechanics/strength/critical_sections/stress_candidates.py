"""An extreme stress over members of constant section, from their internal forces where these are extreme."""

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import SIGNS
from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.cases import by_cases, piecewise
from rdm_symbolic.algebra.written import product, terms_of, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.results.homogeneity import say_the_case, with_units
from rdm_symbolic.mechanics.results.zones import Zone
from rdm_symbolic.mechanics.sections.stresses.navier import Laws
from rdm_symbolic.mechanics.strength.criteria.comparing import say_their_values


@frozen
class StressCandidate:
    """A stress that may be the extreme one. `write` puts it on the page, under the name given if there is one.

    Where sizes are compared, `value` is the stress times `sign`. That of a lone candidate is not read.
    """

    value: sp.Expr
    write: Callable[[sp.Expr | None], Line]
    span: str = ""
    conditions: tuple[sp.Expr, ...] = ()
    sign: int = 1


def nothing(work: Work, function: str, zone: Zone) -> StressCandidate:
    """Where no internal force acts."""

    def write(name: sp.Expr | None) -> Line:
        line = work.line(name or Named(f"{function}^{zone.start}{zone.end}", real=True), ZERO)
        work.say("section-unloaded", line, name=zone.start + zone.end)
        return line

    return StressCandidate(ZERO, write)


class Contest:
    """Nothing is written until the candidates prove comparable: the constructor raises Undecided if not."""

    def __init__(self, work: Work, sense: str, contenders: Sequence[StressCandidate]) -> None:
        self.work, self.sense, self.contenders = work, sense, contenders
        self.conditions = tuple(dict.fromkeys(c for contender in contenders for c in contender.conditions))
        values = [SIGNS[sense][0] * contender.value for contender in contenders]
        facts = work.facts.assuming(*self.conditions)
        self.cases = by_cases(partial(greatest_of, values), facts, work.problem.values)

    def line(self, name: sp.Expr, laws: Sequence[tuple[Zone, Laws]], uses: list[Line], unit: str) -> Line:
        """`laws` give the stress all along, of which the result is checked to be the extremum."""
        work, cases = self.work, self.cases
        if len(self.contenders) == 1 and self.contenders[0].sign > 0:
            return self.contenders[0].write(name)
        lines = [contender.write(None) for contender in self.contenders]
        heading = max(rank for rank, step in enumerate(work.derivation.steps) if step.level or not rank)
        are_earlier = any((work.step_of(line) or 0) < heading for line in lines)
        if cases[0].from_values:
            say_their_values(work, lines, unit)
            say_the_case(work, cases[0].conditions, True)
        sizes = [
            work.tidy(contender.sign * line.value)
            for contender, line in zip(self.contenders, lines, strict=True)
        ]
        best, winner = lines[cases[0].outcome], self.contenders[cases[0].outcome]
        members = [best.name, best.members[-1]]
        if len(cases) > 1:
            either = piecewise([(case.conditions, sizes[case.outcome]) for case in cases])
            members = [with_units(either, unit, work.problem)]
        elif winner.sign < 0:
            members = [
                sp.Abs(best.name, evaluate=False),
                _opposite(best.members[-1], sizes[cases[0].outcome]),
            ]
        branches = [
            sp.Tuple(product(sign if self.sense == "maxabs" else 1, law), zone.piece.lower, zone.piece.upper)
            for zone, formulas in laws
            for law in formulas.values()
            for sign in SIGNS[self.sense]
        ]
        given = [c for line in lines for c in line.given if not c.has(X)]
        with work.only(tuple(dict.fromkeys((*given, *(cases[0].conditions if len(cases) == 1 else ()))))):
            law = (sp.Integer(SIGNS[self.sense][0]), *branches)
            line = work.line(name, *members, kind=Kind.EXTREMUM, uses=[*uses, *lines], law=law)
        span = winner.span * (len(cases) == 1)
        work.say(
            "section-compared",
            line,
            sense=self.sense,
            span=span,
            alone=len(lines) == 1,
            compared=lines * are_earlier,
        )
        return line


def _opposite(member: sp.Expr, value: sp.Expr) -> sp.Expr:
    """`value`, the opposite of a member, written as that member is."""
    if isinstance(member, Abridged):
        shown = total(*(product(-1, term) for term in terms_of(member.args[1])))
        return member.func(value, shown, *member.args[2:])
    return Measured(value, member.unit) if isinstance(member, Measured) else value
