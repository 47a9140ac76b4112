"""The bound that each requirement puts on a symbol, and the one that governs."""

import random
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import Approximate, X
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.watching import Values, apart_from
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured, unmeasured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.results.application import plugged_in
from rdm_symbolic.mechanics.results.homogeneity import Homogeneity, inequalities, printed
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import NeedsValues
from rdm_symbolic.mechanics.strength.sizing.governing import strictest
from rdm_symbolic.mechanics.strength.sizing.requirement import Criterion, Solving, existence
from rdm_symbolic.mechanics.strength.sizing.thresholds import Edge, Scan
from rdm_symbolic.model.vocabulary.sections import Bound
from rdm_symbolic.phrases import Phrase

_SAMPLES, _ENOUGH = 40, 4
_HALVINGS, _FEW_HALVINGS = 170, 34  # towards a bound that has no formula: for a derivation, for a key
_LONGEST_CONDITION = 30


class Bounding:
    """Which root is the bound, and on which side, is read from a scan: at the values, or at several points."""

    def __init__(self, bound: Bound, criteria: Sequence[Criterion], context: Context) -> None:
        self.bound, self.criteria, self.context, self.work = bound, criteria, context, context.work
        self.symbol, self.sense = bound.symbol, 1 if bound.sense == "least" else -1
        self.values = apart_from(self.work.problem.values, self.symbol)
        self.margins = [criterion.margin for criterion in criteria]
        conditions = (c for one in criteria for line in one.uses for c in line.given if not c.has(X))
        self.given = tuple(dict.fromkeys((*self.work.given, *conditions)))
        self.others = sp.Tuple(*self.margins).free_symbols - {self.symbol}
        self.is_numeric = self.others <= set(self.values)
        self._applied: list[Line] = []
        self._in_letters: dict[sp.Expr, sp.Expr] = {}
        if not self.is_numeric and any(margin.has(sp.Piecewise) for margin in self.margins):
            raise NeedsValues(Phrase("sought.moving-bound", symbol=self.symbol))
        if not any(margin.has(self.symbol) for margin in self.margins):
            raise bad_input("no-requirement-depends", symbol=self.symbol)

    def line(self) -> Line:
        work, scans = self.work, self._scans(self.values, _HALVINGS)
        found = [self._edge(scans, rank) for rank in range(len(self.criteria))]
        with work.only(tuple(condition for condition in self.given if not condition.has(self.symbol))):
            lines = {}
            for rank, edge in enumerate(found):
                if edge:
                    lines[rank] = self._write(rank, edge)
                else:
                    self._say_idle(rank, scans)
            return self._governing(lines, {rank: edge for rank, edge in enumerate(found) if edge})

    def number(self, values: Values) -> Real:
        """The bound for other values."""
        edge = self._scans(apart_from(values, self.symbol), _FEW_HALVINGS)[0].edge(
            range(len(self.margins)), self.sense
        )
        assert edge
        return edge.at

    def _scans(self, values: Values, halvings: int) -> list[Scan]:
        """Those at which all the requirements can be met, and some of them is at its limit."""
        symbol, chance, scans = self.symbol, random.Random(0), []
        facts = self.work.derivation.facts.assuming(
            *(condition for condition in self.given if not condition.has(symbol))
        )
        valid = () if symbol in self.work.problem.values else self.given  # no value of its own chose these
        domain = [known for known in (*facts.positive, *valid) if known.has(symbol)]
        fixed = {s: evaluate(value) for s, value in values.items()}
        others, unbounded = self.others | sp.Tuple(*domain).free_symbols, False
        for trial in range(1 if others - {symbol} <= set(fixed) else _SAMPLES):
            point: dict[sp.Expr, Real] = facts.sample(others, chance) or {}
            loose = [s for s in sp.ordered(others) if not any(known.has(s) for known in facts.positive)]
            point |= {s: point[s] * chance.lognormvariate(0, trial / 3) for s in loose if s in point}
            scan = Scan(symbol, self.margins, domain, point | fixed, halvings)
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
            raise bad_input("no-lower-bound" if self.sense > 0 else "no-upper-bound", symbol=symbol)
        texts = list(dict.fromkeys(f"'{one.requirement.text}'" for one in self.criteria))
        raise bad_input("no-value-meets", symbol=symbol, requirements=texts)

    def _check_case(self, edge: Edge, point: dict[sp.Expr, Real]) -> None:
        """A case that the symbol's own value decided must still hold at the bound."""
        for condition in (condition for condition in self.given if condition.has(self.symbol)):
            if Evaluator(point | {self.symbol: edge.at})(condition).sign() < 0:
                raise beyond_limit("working-holds-bound-falls", condition=condition, symbol=self.symbol)

    def _edge(self, scans: Sequence[Scan], rank: int) -> Edge | None:
        """That of one requirement alone, unless together they are met only further on."""
        edges = []
        for scan in scans:
            joint = scan.edge(range(len(self.margins)), self.sense)
            own = joint if joint and joint.rank == rank else scan.edge([rank], self.sense)
            edges += [own] if own and own.rank is not None else []
        roots = {edge.root for edge in edges}
        if not self.is_numeric and (len(roots) > 1 or None in roots):
            raise NeedsValues(
                Phrase("sought.bound", symbol=self.symbol, text=self.criteria[rank].requirement.text)
            )
        return edges[0] if edges else None

    def _say(self, rank: int, *lines: Line, **arguments: Any) -> None:
        numbering = {"rank": rank + 1, "count": len(self.criteria), "unknown": self.symbol}
        self.work.say(
            "section-requirement", *lines, wanted=self.criteria[rank].wanted, **numbering, **arguments
        )

    def _say_idle(self, rank: int, scans: Sequence[Scan]) -> None:
        outcome = "always" if self.is_numeric and scans[0].is_always_met(rank) else "other"
        self._say(rank, outcome=outcome, sense=self.bound.sense, proved=self.is_numeric)

    def _name(self, index: str) -> sp.Expr:
        stem = self.symbol.name
        return self.work.unknown(f"{stem},{index}" if "_" in stem else f"{stem}_{index}")

    @property
    def _extreme(self) -> sp.Expr:
        return self._name("min" if self.sense > 0 else "max")

    def _write(self, rank: int, edge: Edge) -> Line:
        work, criterion, is_alone = self.work, self.criteria[rank], len(self.criteria) == 1
        root = None if criterion.margin.has(sp.Piecewise) and self.others and self.is_numeric else edge.root
        is_final = is_alone and root and not existence(root, self.symbol, work.facts)
        name = self._extreme if is_final else self._name("0" if is_alone else str(rank + 1))
        repeated = sum(one.requirement.unit == criterion.requirement.unit for one in self.criteria) > 1
        solving = Solving(criterion, self.bound, name, f",{rank + 1}" if repeated else "", self.context)
        line = solving.by_formula(edge) if root else solving.numerically(edge)
        self._in_letters |= solving.conditions
        self._say(rank, *solving.limit, outcome="limit" if solving.limit else "")
        work.say(
            "section-bound",
            solving.equation(),
            line,
            bound=(sp.Ge if self.sense > 0 else sp.Le)(self.symbol, name, evaluate=False),
            unknown=self.symbol,
            subject=None if criterion.sides[1].has(self.symbol) else criterion.labels[0],
            falling=self.sense * criterion.requirement.sense > 0,
            how="proved"
            if criterion.is_proved(self.bound, work.facts)
            else "scan"
            if self.is_numeric
            else "assumed",
            numeric=not root,
        )
        if self.is_numeric and self.others and not (is_alone and root):
            value = Measured(Approximate(edge.at), self.bound.dimension.si)
            members = [*plugged_in(line, self.bound.dimension.si, work)[1], value]
            self._applied.append(
                replace(work.line(name, *members, kind=Kind.APPLICATION, uses=[line]), given=())
            )
            if root:
                work.say("section-bound-values", self._applied[-1])
            else:
                work.say("section-unseen", self._applied[-1], unseen=True)
        return line

    def _governing(self, lines: dict[int, Line], edges: dict[int, Edge]) -> Line:
        work, name, first = self.work, self._extreme, next(iter(lines.values()))
        if first.name == name:
            return first
        if self.is_numeric:
            front = {max(edges, key=lambda rank: self.sense * edges[rank].at): sp.true}
        else:
            front = strictest(
                {rank: edge.root for rank, edge in edges.items() if edge.root}, self.sense, work.facts
            )
        rank = next(iter(front))
        if len(front) == 1:
            members = [lines[rank].name, lines[rank].members[-1]]
        else:
            ends = [(lines[n].members[-1], front[n]) for n in front]
            value = sp.Piecewise(*((unmeasured(end), when) for end, when in ends), evaluate=False)
            shown = sp.Piecewise(*((printed(end), when) for end, when in ends), evaluate=False)
            shown = (
                Homogeneity(work.problem).fitted(shown, self.bound.dimension.si)
                if work.problem.has_units
                else value
            )
            members = [value if shown == value else Abridged(value, shown)]
        # For the given values only, the formula that governs need not exceed the others everywhere.
        compared = [lines[rank]] if self._applied else list(lines.values())
        law = tuple(self.sense * (name - line.name) for line in compared)
        with work.only(tuple(dict.fromkeys(condition for line in compared for condition in line.given))):
            line = work.line(name, *members, kind=Kind.BOUND, uses=[*self._applied, *compared], law=law)
        work.say(
            "section-governing",
            line,
            rank=len(front) == 1 and len(self.criteria) > 1 and rank + 1,
            subject=self.criteria[rank].labels[0],
            from_values=bool(self._applied),
            count=len(self.criteria),
            sense=self.bound.sense,
            conditions=self._stated(line.given),
        )
        return line

    def _stated(self, conditions: Sequence[sp.Expr]) -> list[sp.Expr]:
        """In letters. A long one is left out if the values are known to meet it."""
        balanced = inequalities(conditions, self.work.problem)
        shown = [self._in_letters.get(*pair) for pair in zip(conditions, balanced, strict=True)]
        return [
            one for one in shown if not self.is_numeric or (one.is_Add and size(one) <= _LONGEST_CONDITION)
        ]
