"""The working for an extremum: where the derivative vanishes, the values there and at the ends, the winner."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.analysis.extrema import SIGNS, Branch, Candidate, Peak, greatest
from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.cases import Case, by_cases, piecewise
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.results.application import applied_function
from rdm_symbolic.mechanics.results.homogeneity import say_the_case, with_units
from rdm_symbolic.mechanics.results.numeric_extrema import extreme_number
from rdm_symbolic.model.quantities import Extremum


@frozen
class Curve:
    """The line of a function, the piece of it that counts, and the points at the ends of that piece."""

    line: Line
    piece: Piece
    start: str
    end: str

    @property
    def label(self) -> Of:
        assert isinstance(self.line.name, Of)
        return self.line.name


class Extrema:
    """The extrema of one problem's functions, each worked out once."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self._roots, self._unit = count(1), ""
        self._is_introduced = False
        self._found: dict[tuple[str, tuple[Curve, ...]], tuple[Line, Line]] = {}
        self._studied: dict[tuple[object, ...], list[Case[Peak]]] = {}
        self._lines: dict[tuple[object, ...], Line] = {}

    def find(
        self, name: str, sense: str, curves: Sequence[Curve], unit: str, span: str = ""
    ) -> tuple[Line, Line]:
        """The extreme value and its first abscissa. `span` names the stretches, unless they are the whole."""
        key, self._unit = (sense, tuple(curves)), unit
        if key not in self._found:
            try:
                cases = self.cases(sense, curves)
            except (NoClosedForm, Undecided):
                if not self.work.problem.given:
                    raise
                curves = [self._with_values(curve) for curve in curves]
                cases = self.cases(sense, curves)
                self.work.say("peak-numerically", *(curve.line for curve in curves))
            self._found[key] = self._write(name, sense, curves, cases, span)
        return self._found[key]

    def number(self, asked: Extremum, curves: Sequence[Curve], values: Values) -> Real:
        """For other values. A place takes the exact search, for its digits and its ties."""
        if asked.place:
            peaks = Extrema(self.work.at(values))
            (case,) = peaks.cases(asked.sense, [peaks._with_values(curve) for curve in curves])
            return evaluate(case.outcome.best.place)
        formulas = [(self.work.facts.unaliased(curve.line.value), curve.piece) for curve in curves]
        return extreme_number(asked.sense, formulas, {s: evaluate(value) for s, value in values.items()})

    def _with_values(self, curve: Curve) -> Curve:
        values = self.work.problem.values
        piece = curve.piece.valued(values)
        return replace(curve, line=applied_function(curve.line, self.work), piece=piece)

    def abscissa(self, piece: Piece) -> sp.Expr:
        """A name for one more stationary point."""
        rank = next(self._roots)
        return self.work.unknown(f"{piece.coordinate}_{rank}", f"xi_{rank}")

    def _shown(self, value: sp.Expr, unit: str) -> sp.Expr:
        return with_units(value, unit, self.work.problem)

    def cases(self, sense: str, curves: Sequence[Curve]) -> list[Case[Peak]]:
        """Nothing is written. For a minimum, the values are those of the opposite function."""
        if (key := (sense, self.work.facts.positive, *curves)) not in self._studied:
            self._studied[key] = self._cases(sense, curves)
        return self._studied[key]

    def _cases(self, sense: str, curves: Sequence[Curve]) -> list[Case[Peak]]:
        branches = [
            Branch(
                sign * curve.line.value,
                curve.piece.lower,
                curve.piece.upper,
                rank * (curve.piece.coordinate != X),
            )
            for rank, curve in enumerate(curves)
            for sign in SIGNS[sense]
        ]
        return by_cases(lambda facts: greatest(branches, facts), self.work.facts, self.work.problem.values)

    def _write(
        self, name: str, sense: str, curves: Sequence[Curve], cases: list[Case[Peak]], span: str
    ) -> tuple[Line, Line]:
        work, signs = self.work, SIGNS[sense]
        functions = {self.work.bare(curve.label) for curve in curves}
        constant = len({curve.line.value for curve in curves}) == 1 and not curves[0].line.value.has(X)
        function = functions.pop() if len(functions) == 1 else name.strip("|").partition("_")[0].strip("|")
        work.say(
            "peak",
            sense=sense,
            function=Named(function + (f"^{span}" if span else "")),
            first=not self._is_introduced,
            constant=constant,
        )
        self._is_introduced |= not constant
        if len(cases) == 2:
            first, second = (case.outcome.best.place for case in cases)
            cases = (
                cases[::-1] if work.facts.sign(first - second) == 1 else cases
            )  # a tie goes to the first place
        uses, values, places = [curve.line for curve in curves], [], []
        ends = [c for c in cases[0].outcome.candidates if not c.stationary]
        compared = [] if constant else self._end_values(ends, curves, len(signs))
        are_earlier = any(work.step_of(line) is not None for line in compared)
        if new := [line for line in compared if work.step_of(line) is None]:
            work.say("peak-ends", *new, sources=uses)
        for case in cases:
            summits = [c for c in case.outcome.candidates if c.stationary]
            with work.assuming(*case.conditions):
                if case.from_values or (case.conditions and summits):
                    say_the_case(work, case.conditions, case.from_values)
                for summit in summits:
                    rank, side = divmod(summit.branch, len(signs))
                    compared.append(self._write_summit(summit, curves[rank], signs[side]))
                best = case.outcome.best
                values.append((case.conditions, work.tidy(best.value * (-1 if sense == "min" else 1))))
                places.append((case.conditions, work.tidy(best.place)))
        branches = [
            sp.Tuple(curve.label * (sign if sense == "maxabs" else 1), curve.piece.lower, curve.piece.upper)
            for curve in curves
            for sign in signs
        ]
        winner = curves[cases[0].outcome.best.branch // len(signs)]
        owners = [curves[case.outcome.best.branch // len(signs)] for case in cases]
        coordinates = {curve.piece.coordinate for curve in owners}
        member = (winner.start + winner.end) * (winner.piece.coordinate != X and len(set(owners)) == 1)
        with work.assuming(*(cases[0].conditions if len(cases) == 1 else ())):
            law = (sp.Integer(signs[0]), *branches)
            value = work.line(
                Named(name), self._shown(_merged(values), self._unit), kind=Kind.EXTREMUM, uses=uses, law=law
            )
            where = Named(
                work.unused(f"{winner.piece.coordinate}_{sense[:3]}") + (f"^{member}" if member else "")
            )
            place = work.line(
                where,
                self._shown(_merged(places), winner.piece.unit) if len(coordinates) == 1 else _merged(places),
                kind=Kind.PLACE,
                uses=[*uses, value],
                law=(value.name, *branches),
            )
        plateau = len(cases) == 1 and not winner.line.value.has(X)
        work.say(
            "peak-result",
            value,
            place,
            plateau=plateau,
            constant=constant,
            sources=uses if constant else [],
            compared=compared if are_earlier else [],
            cases=len(cases) > 1,
            member=member,
        )
        if winner.piece.coordinate != X and not member:
            work.say("peak-members", places=[(one.piece.coordinate, one.start + one.end) for one in owners])
        return value, place

    def _end_values(self, ends: list[Candidate], curves: Sequence[Curve], stride: int) -> list[Line]:
        """A value that does not jump is given once, without a side."""
        kept = [end for end in ends if end.branch % stride == 0]
        lines = []
        for end in kept:
            curve = curves[end.branch // stride]
            is_start = end.place == curve.piece.lower
            same = [
                o
                for o in kept
                if o.place == end.place and curves[o.branch // stride].label.function == curve.label.function
            ]
            jumps = any(not is_zero(other.value - end.value) for other in same)
            if jumps or same[0] is end:
                point = curve.start if is_start else curve.end
                label = curve.label.moved(end.place, point and point + ("+" if is_start else "-") * jumps)
                if (key := (curve.line, label)) not in self._lines:
                    line = self.work.substitute(label, [curve.line], show=False)
                    self._lines[key] = replace(line, members=(self._shown(line.members[-1], self._unit),))
                lines.append(self._lines[key])
        return lines

    def _write_summit(self, summit: Candidate, curve: Curve, sign: int) -> Line:
        work, key = self.work, (curve.line, summit.place, self.work.given)
        if key in self._lines:
            return self._lines[key]
        slope = work.substitute(curve.label.derivative(), [curve.line], show=False)
        name = self.abscissa(curve.piece)
        root = work.line(
            name,
            self._shown(work.tidy(summit.place), curve.piece.unit),
            kind=Kind.ROOT,
            uses=[slope],
            law=(curve.label.derivative().moved(name),),
        )
        self._lines[key] = work.line(
            curve.label.moved(name),
            self._shown(work.tidy(summit.value * sign), self._unit),
            kind=Kind.SUBSTITUTION,
            uses=[curve.line, root],
        )
        work.say(
            "peak-summit",
            slope,
            root,
            self._lines[key],
            lower=curve.piece.lower,
            upper=curve.piece.upper,
            variable=curve.piece.coordinate,
        )
        return self._lines[key]


def _merged(cases: list[tuple[tuple[sp.Expr, ...], sp.Expr]]) -> sp.Expr:
    return cases[0][1] if len({value for _, value in cases}) == 1 else piecewise(cases)


def extremum_name(function: str, sense: str) -> str:
    if sense == "maxabs":
        return f"|{function}|_max"
    return f"{function},{sense}" if "_" in function else f"{function}_{sense}"
