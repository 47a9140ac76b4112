"""The bound that each requirement puts on a symbol, and the one that governs."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Approximate, X
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.positivity import constant_sign
from rdm_symbolic.algebra.rational import cancel, factors
from rdm_symbolic.algebra.written import product, rewritten
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.mechanics.results.chapter import Context
from rdm_symbolic.mechanics.sections.sheet import NeedsValues
from rdm_symbolic.mechanics.sections.thresholds import Edge, Root, Scan
from rdm_symbolic.model.read_requirements import Requirement
from rdm_symbolic.model.vocabulary.sections import Bound

_SAMPLES, _ENOUGH = 40, 4


@dataclass(frozen=True)
class Criterion:
    """A requirement in labels, then in the problem's symbols."""

    requirement: Requirement
    labels: tuple[sp.Expr, sp.Expr]
    sides: tuple[sp.Expr, sp.Expr]
    uses: tuple[Line, ...]

    @property
    def margin(self) -> sp.Expr:
        return self.requirement.sense * (self.sides[1] - self.sides[0])


class Bounding:
    """Which root is the bound, and on which side, is read from a scan: at the values, or at several points."""

    def __init__(self, bound: Bound, criteria: Sequence[Criterion], context: Context) -> None:
        self.bound, self.criteria, self.work = bound, criteria, context.work
        self.symbol, self.sense = bound.symbol, 1 if bound.sense == "least" else -1
        self.values = {s: value for s, value in self.work.problem.values.items() if s != self.symbol}
        self.margins = [criterion.margin for criterion in criteria]
        conditions = (c for one in criteria for line in one.uses for c in line.given if not c.has(X))
        self.given = tuple(dict.fromkeys((*self.work.given, *conditions)))
        self.others = sp.Tuple(*self.margins).free_symbols - {self.symbol}
        self.is_numeric = self.others <= set(self.values)
        self._applied: list[Line] = []
        if not self.is_numeric and any(margin.has(sp.Piecewise) for margin in self.margins):
            raise NeedsValues(f"the bound on {self.symbol}, on which the worst point itself depends,")
        if not any(margin.has(self.symbol) for margin in self.margins):
            raise InputError(
                f"no requirement depends on {self.symbol}",
                f"bound a quantity that does; if {self.symbol} has a value under [values], remove it",
            )

    def line(self) -> Line:
        work, scans = self.work, self._scans()
        found = [self._edge(scans, rank) for rank in range(len(self.criteria))]
        with work.only(tuple(condition for condition in self.given if not condition.has(self.symbol))):
            lines = {}
            for rank, edge in enumerate(found):
                if edge:
                    lines[rank] = self._write(rank, edge)
                else:
                    self._say_idle(rank, scans)
            return self._governing(lines, {rank: edge for rank, edge in enumerate(found) if edge})

    def _scans(self) -> list[Scan]:
        """Those at which all the requirements can be met, and some of them is at its limit."""
        symbol, chance, scans = self.symbol, random.Random(0), []
        facts = self.work.facts.assuming(
            *(condition for condition in self.given if not condition.has(symbol))
        )
        domain = [known for known in facts.positive if known.has(symbol)]
        fixed = {s: evaluate(value) for s, value in self.values.items()}
        others, unbounded = self.others | sp.Tuple(*domain).free_symbols, False
        for trial in range(1 if others - {symbol} <= set(fixed) else _SAMPLES):
            point: dict[sp.Expr, Real] = facts.sample(others, chance) or {}
            loose = [s for s in sp.ordered(others) if not any(known.has(s) for known in facts.positive)]
            point |= {s: point[s] * chance.lognormvariate(0, trial / 3) for s in loose if s in point}
            scan = Scan(symbol, self.margins, domain, point | fixed)
            edge = scan.edge(range(len(self.margins)), self.sense)
            unbounded |= bool(edge and edge.rank is None)
            if edge and edge.rank is not None:
                self._check_case(edge, point | fixed)
                scans.append(scan)
            if len(scans) == _ENOUGH or (not scans and unbounded and trial > 6):
                break
        if scans:
            return scans
        if unbounded:
            other = "greatest" if self.sense > 0 else "least"
            raise InputError(
                f"the requirements put no {'lower' if self.sense > 0 else 'upper'} bound on {symbol}",
                f"ask for {other}({symbol}), or bound a size, as in maxabs(v) or Abs(v(B)), since results have signs",
            )
        texts = " and ".join(dict.fromkeys(f"'{one.requirement.text}'" for one in self.criteria))
        raise InputError(
            f"no value of {symbol} meets {texts}", "relax a requirement, or change the other data"
        )

    def _check_case(self, edge: Edge, point: dict[sp.Expr, Real]) -> None:
        """A case that the symbol's own value decided must still hold at the bound."""
        for condition in (condition for condition in self.given if condition.has(self.symbol)):
            if Evaluator(point | {self.symbol: edge.at})(condition).sign() < 0:
                raise LimitError(
                    f"the working holds for {condition} > 0, and the bound on {self.symbol} falls outside that case",
                    f"give {self.symbol} a value nearer to the bound under [values], or none",
                )

    def _edge(self, scans: Sequence[Scan], rank: int) -> Edge | None:
        """That of one requirement alone, unless together they are met only further on."""
        edges = []
        for scan in scans:
            joint = scan.edge(range(len(self.margins)), self.sense)
            own = joint if joint and joint.rank == rank else scan.edge([rank], self.sense)
            edges += [own] if own and own.rank is not None else []
        roots = {edge.root for edge in edges}
        if not self.is_numeric and (len(roots) > 1 or None in roots):
            raise NeedsValues(f"the bound on {self.symbol} from '{self.criteria[rank].requirement.text}'")
        return edges[0] if edges else None

    def _say(self, rank: int, *lines: Line, **arguments: Any) -> None:
        criterion = self.criteria[rank]
        wanted = (sp.Le if criterion.requirement.sense > 0 else sp.Ge)(*criterion.labels, evaluate=False)
        self.work.say(
            "section-requirement", *lines, rank=rank + 1, count=len(self.criteria), wanted=wanted, **arguments
        )

    def _say_idle(self, rank: int, scans: Sequence[Scan]) -> None:
        outcome = "always" if self.is_numeric and scans[0].is_always_met(rank) else "other"
        self._say(rank, outcome=outcome, unknown=self.symbol, sense=self.bound.sense, proved=self.is_numeric)

    def _name(self, index: str) -> sp.Expr:
        stem = self.symbol.name
        return self.work.unknown(f"{stem},{index}" if "_" in stem else f"{stem}_{index}")

    def _write(self, rank: int, edge: Edge) -> Line:
        work, criterion, unit = self.work, self.criteria[rank], self.bound.dimension.si
        name = self._name(str(rank + 1) if len(self.criteria) > 1 else "lim")
        sides = [rewritten(work.tidy(side), {self.symbol: name}) for side in criterion.sides]
        equation = Line(
            None, (sides[0], Measured(sides[1], criterion.requirement.unit)), Kind.EQUATION, criterion.uses
        )
        margin = criterion.margin.xreplace({self.symbol: name})
        is_formula = edge.root is not None and not (
            margin.has(sp.Piecewise) and self.others and self.is_numeric
        )
        if edge.root and is_formula:
            base = work.tidy(edge.root.base)
            formula = product(
                edge.root.sign,
                sp.Pow(base, ONE / edge.root.order, evaluate=False) if edge.root.order > 1 else base,
            )
            with work.assuming(*self._existence(edge.root)):
                lines = [work.line(name, formula, Measured(formula, unit), kind=Kind.ROOT, law=(margin,))]
        else:
            law = (margin.xreplace(self.values),)
            lines = [work.line(name, Measured(Approximate(edge.at), unit), kind=Kind.ROOT, law=law)]
        bound = (sp.Ge if self.sense > 0 else sp.Le)(self.symbol, name, evaluate=False)
        self._say(rank, equation, *lines, outcome="bound", bound=bound, numeric=not is_formula)
        if self.is_numeric and self.others and (len(self.criteria) > 1 or not is_formula):
            value = Measured(Approximate(edge.at), unit)
            self._applied.append(replace(work.line(name, value, kind=Kind.APPLICATION, uses=lines), given=()))
            work.say("section-bound-values", self._applied[-1])
        return lines[0]

    def _existence(self, root: Root) -> list[sp.Expr]:
        """What must be positive for the formula to give an allowed value."""
        radicands = [power.base for power in root.base.atoms(sp.Pow) if not power.exp.is_Integer]
        needed = [*radicands, *[root.base] * (root.order > 1 or bool(self.symbol.is_positive))]
        return [self.work.facts.doubt(one) for one in needed if self.work.facts.sign(one) is None]

    def _governing(self, lines: dict[int, Line], edges: dict[int, Edge]) -> Line:
        work, name = self.work, self._name("min" if self.sense > 0 else "max")
        if self.is_numeric:
            front = [max(edges, key=lambda rank: self.sense * edges[rank].at)]
        else:
            front = []
            for rank, edge in edges.items():
                if not any(self._is_stricter(edges[leader], edge) for leader in front):
                    front = [leader for leader in front if not self._is_stricter(edge, edges[leader])] + [
                        rank
                    ]
        if len(front) == 1:
            members = [lines[front[0]].name, lines[front[0]].members[-1]]
        else:
            pieces = [
                (
                    lines[rank].members[-1],
                    sp.And(
                        *(sp.Ge(*self._sides(edges[rank], edges[o]), evaluate=False) for o in front[n + 1 :])
                    ),
                )
                for n, rank in enumerate(front)
            ]
            members = [sp.Piecewise(*((_bare(value), when) for value, when in pieces), evaluate=False)]
        # For the given values only, the formula that governs need not exceed the others everywhere.
        compared = [lines[front[0]]] if self._applied else list(lines.values())
        law = tuple(self.sense * (name - line.name) for line in compared)
        with work.only(tuple(dict.fromkeys(condition for line in compared for condition in line.given))):
            line = work.line(name, *members, kind=Kind.BOUND, uses=[*self._applied, *compared], law=law)
        work.say(
            "section-governing",
            line,
            rank=len(front) == 1 and len(self.criteria) > 1 and front[0] + 1,
            subject=self.criteria[front[0]].labels[0],
            from_values=bool(self._applied),
            count=len(self.criteria),
            sense=self.bound.sense,
            conditions=line.given,
        )
        return line

    def _sides(self, first: Edge, second: Edge) -> tuple[sp.Expr, sp.Expr]:
        """The first is the stricter where the first of these is the larger. Roots are raised away."""
        assert first.root and second.root
        roots, facts = (first.root, second.root)[:: self.sense], self.work.facts
        if any(root.sign < 0 or facts.sign(root.base) != 1 for root in roots):
            return roots[0].value, roots[1].value
        order = math.lcm(*(root.order for root in roots))
        number, parts = factors(
            roots[0].base ** (order // roots[0].order) / roots[1].base ** (order // roots[1].order)
        )
        above, below = (
            [
                (facts.sign(part) or 1) * part
                for part, power in parts
                if power * s > 0
                for _ in range(abs(power))
            ]
            for s in (1, -1)
        )
        if not all(facts.sign(part) for part, _ in parts):
            return roots[0].value, roots[1].value
        return sp.Mul(abs(number.p), *above), sp.Mul(number.q, *below)

    def _is_stricter(self, first: Edge, second: Edge) -> bool:
        """Whether that is proved. With decimals or long numbers in play, the proof is not looked for."""
        larger, smaller = self._sides(first, second)
        if (ratio := cancel(larger / smaller)).is_number and self.work.facts.sign(smaller) == 1:
            return constant_sign(ratio - 1) >= 0
        gap = larger - smaller
        is_plain = not gap.has(Approximate) and all(abs(n.p) * n.q < 10**4 for n in gap.atoms(sp.Rational))
        return is_plain and self.work.facts.sign(gap) in (0, 1)


def _bare(value: sp.Expr) -> sp.Expr:
    return value.args[0] if isinstance(value, Measured) else value
