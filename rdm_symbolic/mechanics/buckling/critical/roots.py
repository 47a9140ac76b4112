"""The critical loads. The count says which root has which rank; the equation says what it is."""

from functools import cached_property
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Approximate, Named
from rdm_symbolic.algebra.cases import Case, by_cases, piecewise
from rdm_symbolic.algebra.facts import Facts, Undecided
from rdm_symbolic.algebra.numeric import evaluate, exactly
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.watching import Values, apart_from
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.critical.closed_forms import (
    by_radicals,
    closed_form,
    own_rate,
    recognised,
    vanishes,
)
from rdm_symbolic.mechanics.buckling.critical.parameter import Sweep
from rdm_symbolic.mechanics.buckling.equations.characteristic import Characteristic, symbols_of
from rdm_symbolic.mechanics.buckling.equations.determinant import Factors
from rdm_symbolic.mechanics.buckling.members.trials import any_values
from rdm_symbolic.mechanics.results.application import plugged_in

_MOST_ENUMERATED = 40


@frozen
class Root:
    """One root of the characteristic equation.

    `line` gives the variable of the equation, or else (`is_load`) the load itself. `part` vanishes there.
    """

    line: Line
    is_load: bool
    part: sp.Expr | None = None
    from_values: bool = False


def value_lines(work: Work, values: Values) -> list[Line]:
    """A result that uses them holds for these values only."""
    dimensions = {symbol: work.problem.dimensions.of(symbol) for symbol in values}
    return [
        work.line(symbol, Measured(values[symbol], dimension.si if dimension else ""), kind=Kind.APPLICATION)
        for symbol, dimension in dimensions.items()
    ]


class Roots:
    """The roots of one characteristic equation, by rank."""

    def __init__(self, equation: Characteristic) -> None:
        self.equation, self.stability, self.work = equation, equation.stability, equation.work
        self.values = apart_from(self.work.problem.values, self.stability.load)
        self.sweep = Sweep(equation, equation.parameter) if equation.parameter else None
        self._roots: dict[int, Root] = {}
        self._loads: dict[int, Line] = {}

    def root(self, rank: int) -> Root:
        if rank not in self._roots:
            self.stability.root(rank)
            with self.work.assuming(*self.stability.conditions):
                self._roots[rank] = self._root(rank)
        return self._roots[rank]

    def load(self, rank: int) -> Line:
        root, work = self.root(rank), self.work
        if rank not in self._loads and not root.is_load:
            law = work.tidy(self.equation.load.xreplace({self.equation.variable: root.line.name}))
            with work.only(root.line.given):
                self._loads[rank] = work.follow(self.stability.name(rank), law, [root.line], brief=True)
            work.say("buckling-load", self._loads[rank], rank=rank)
        return self._loads.get(rank, root.line)

    def _root(self, rank: int) -> Root:
        equation = self.equation
        if not self._unknown({}):
            return self._counted(rank, equation.factors, [])
        if self._is_solvable:
            try:
                if found := self._by_cases(rank):
                    return found
            except Undecided:
                if self._unknown(self._tied):
                    raise
        if rank == 1 and self.sweep and (line := self.sweep.plateau(self._name(rank))):
            return Root(line, False)
        if missing := self._unknown(self._tied):
            load, names = self.stability.load, ", ".join(sorted(symbol.name for symbol in missing))
            raise bad_input("critical-load-root-no", names=names, load=load)
        return self._counted(rank, *self._application)

    @cached_property
    def _tied(self) -> Values:
        """With I as EI/E, where only their product has a value."""
        ties = {factor: tie.xreplace(self.values) for factor, tie in self.work.problem.ties.items()}
        return {**self.values, **ties} if ties else self.values

    def _unknown(self, values: Values) -> set[sp.Expr]:
        """The symbols on which the roots still depend, once these values are put in."""
        equation, skeleton = self.equation, self.stability.skeleton
        if equation.factors is not None:
            return symbols_of(equation.valued(values) if values else equation.factors) - {equation.variable}
        unit = equation.unit
        if unit is None:
            raise beyond_limit("too-many-rigid-members")
        forces = [s.compression.xreplace({self.stability.load: equation.load}) for s in skeleton.segments]
        ratios = [*skeleton.ratios(unit), *(force * unit.length**2 / unit.rigidity for force in forces)]
        bare = (cancel(equation.facts.unaliased(ratio).xreplace(values)) for ratio in ratios)
        return {symbol for ratio in bare for symbol in ratio.free_symbols} - {equation.variable}

    @cached_property
    def _application(self) -> tuple[Factors | None, list[Line]]:
        work, equation, parameter = self.work, self.equation, self.equation.parameter
        symbols = sp.Tuple(*(equation.facts.unaliased(symbol) for symbol in self._unknown({}))).free_symbols
        symbols |= {name for name, pair in work.problem.stiffnesses.items() if symbols >= set(pair)}
        given = {symbol: self.values[symbol] for symbol in self.values if symbol in symbols}
        if (
            parameter
            and (value := equation.facts.unaliased(parameter.line.value).xreplace(self._tied)).is_number
        ):
            uses = equation.lines[1:]
            earlier, plugged = plugged_in(uses[0], "", work) if uses else ([], [])
            members = [*plugged, Measured(value, "")]
            lines = [*earlier, work.line(parameter.name, *members, kind=Kind.APPLICATION, uses=uses)]
        else:
            lines = value_lines(work, given)
        work.say("buckling-values", *lines)
        if equation.factors is None:
            return None, lines
        parts = equation.valued(self._tied)
        work.say("buckling-valued", work.equation(equation.shown(parts), ZERO))
        return parts, lines

    def _name(self, rank: int) -> sp.Expr:
        variable = self.equation.variable
        if variable == self.stability.load:
            return self.stability.name(rank)
        return Named(f"{variable.name}_{rank}", positive=True)

    def _counted(self, rank: int, parts: Factors | None, uses: list[Line]) -> Root:
        equation, stability, work = self.equation, self.stability, self.work
        variable, name = equation.variable, self._name(rank)
        number = equation.number(stability.root(rank))
        part = next((part for part, _ in parts or () if vanishes(part, variable, number, {})), None)
        if part is not None:
            value = work.tidy(closed_form(part, variable, number, {}, equation.facts))
            line = work.line(name, value, kind=Kind.ROOT, uses=uses, law=(part.xreplace({variable: name}),))
        elif parts is None:
            stability.state(rank)  # refused unless the conditions have a solution there
            line = work.line(name, recognised(number), uses=uses)
        else:
            raise beyond_limit("determinant-count-roots-disagree")
        work.say(
            "buckling-root",
            line,
            rank=rank,
            times=len(stability.ranks(rank)),
            factor=equation.shown([(part, 1)]) if parts and len(parts) > 1 and len(str(part)) < 90 else None,
            numeric=line.value.has(Approximate),
        )
        return Root(line, variable == stability.load, part, bool(uses))

    @cached_property
    def _polynomials(self) -> dict[sp.Expr, list[sp.Expr]]:
        """The critical loads that radicals give, for each factor that is a polynomial in the load."""
        equation, load = self.equation, self.stability.load
        found = {}
        for part, _ in equation.factors or ():
            square = {equation.variable: sp.sqrt(cancel(plain(equation.meaning) ** 2))}
            in_load = part if equation.variable == load else part.xreplace(square)
            if roots := by_radicals(in_load, load, equation.facts):
                found[part] = roots
        return found

    @cached_property
    def _is_solvable(self) -> bool:
        equation = self.equation
        return equation.factors is not None and all(
            part in self._polynomials or own_rate(part, equation.variable, equation.facts) is not None
            for part, _ in equation.factors
        )

    def _candidates(self, rank: int) -> list[sp.Expr] | None:
        """The first `rank` loads of each factor, each as often as it counts."""
        equation, stability = self.equation, self.stability
        point = any_values(stability.skeleton, self.work.facts, stability.load)
        powers, variable = dict(equation.factors or ()), equation.variable
        found: dict[sp.Expr, list[sp.Expr]] = {part: [] for part in powers if part not in self._polynomials}
        last = 0
        for tried in count(1):
            if all(len(loads) >= rank for loads in found.values()):
                break
            if point is None or tried > _MOST_ENUMERATED:
                return None
            number = equation.number(stability.root(tried, point), point)
            for part, loads in found.items() if number > last * (1 + 1e-15) else ():
                if len(loads) < rank and vanishes(part, variable, number, point):
                    root = closed_form(part, variable, number, point, equation.facts)
                    loads += [equation.load.xreplace({variable: root})] * powers[part]
            last = number
        polynomial = [root for part, roots in self._polynomials.items() for root in roots * powers[part]]
        return [*polynomial, *(load for loads in found.values() for load in loads)]

    def _by_cases(self, rank: int) -> Root | None:
        work, stability, candidates = self.work, self.stability, self._candidates(rank)
        if candidates is None:
            return None
        standing = [stability.steady(s) for s in stability.signs]

        def choose(facts: Facts) -> sp.Expr:
            left = [c for c in candidates if any(standing) or facts.decide(c) > 0]
            for _ in range(rank):
                least = next((c for c in left if all(facts.sign(o - c) in (0, 1) for o in left)), left[0])
                for other in left:
                    least = other if facts.decide(other - least) < 0 else least
                left.remove(least)
            return least

        cases = by_cases(choose, work.facts, self.values)
        if not self._agrees_with_the_count(cases, rank):
            return None
        name, load, formula = stability.name(rank), stability.load, self.equation.in_load()
        with work.assuming(*(cases[0].conditions if len(cases) == 1 else ())):
            value = work.tidy(piecewise([(case.conditions, case.outcome) for case in cases]))
            line = work.line(name, value, kind=Kind.ROOT, law=(formula.xreplace({load: name}),))
        work.say(
            "buckling-candidates",
            line,
            rank=rank,
            load=load,
            candidates=[work.tidy(c) for c in dict.fromkeys(candidates)],
            conditions=cases[0].conditions if len(cases) == 1 else (),
        )
        return Root(line, True)

    def _agrees_with_the_count(self, cases: list[Case[sp.Expr]], rank: int) -> bool:
        stability = self.stability
        for case in cases:
            point = any_values(stability.skeleton, self.work.facts.assuming(*case.conditions), stability.load)
            if point is None or not all(evaluate(condition, point) > 0 for condition in case.conditions):
                return False
            if not exactly(evaluate(case.outcome, point)).agrees(exactly(stability.root(rank, point))):
                return False
        return True
