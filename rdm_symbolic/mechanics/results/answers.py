"""One question answered: its method chosen, its quantities found, its results boxed and applied."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.dimensions import Mismatch, in_si, marked
from rdm_symbolic.algebra.facts import Undecided
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.roots import NoClosedForm
from rdm_symbolic.algebra.units import LENGTH, NUMBER
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError, LimitError, located
from rdm_symbolic.mechanics.results.application import numerical_application
from rdm_symbolic.mechanics.results.choice import MethodChoice
from rdm_symbolic.mechanics.results.illustration import Illustrator
from rdm_symbolic.mechanics.results.influence import influence
from rdm_symbolic.mechanics.results.peaks import Curve, Peaks, extremum_name
from rdm_symbolic.mechanics.results.solver import BeamSolver, Value, function_name
from rdm_symbolic.mechanics.results.strength import components, strength
from rdm_symbolic.mechanics.sections.properties import Properties
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Question


@dataclass(frozen=True)
class Answer:
    """`written` is `expr` as the page shows it; `unit` is in SI, and empty for a pure number.

    `conditions` are positive where it holds, and `from_values` tells that it holds for the given values only.
    """

    written: sp.Expr
    unit: str
    lines: tuple[Line, ...]
    conditions: tuple[sp.Expr, ...] = ()
    from_values: bool = False
    pieces: tuple[Piece, ...] = ()

    @property
    def expr(self) -> sp.Expr:
        return plain(self.written)


class Answering:
    def __init__(self, work: Work, illustrated: bool) -> None:
        structure = work.problem.structure
        if not structure.straight:
            raise LimitError(
                "only straight beams are solved", "give each point an abscissa, not [x, y]", "points"
            )
        self.work = work
        self.solver = BeamSolver(structure, Properties(work))
        self.choice = MethodChoice(self.solver)
        self._peaks = Peaks(work)
        self._illustrator = Illustrator(self.solver) if illustrated else None
        self._stretches: dict[Line, str] = {}
        self._influences: dict[tuple[q.Influence, str | None], list[Curve]] = {}

    def answer(self, question: Question, optional: bool = False) -> dict[str, Answer]:
        """By the text of each query. When `optional`, those that need more assumptions are left out."""
        with located(f"{question.place}.redundants"):
            for study in self.solver.studies.values():
                study.release(question.redundants)
        extrema = [query for query in question.queries if isinstance(query.single, q.Extremum)]
        others = [query for query in question.queries if query not in extrema]
        start, answers = len(self.work.derivation.steps), {}
        with located(f"{question.place}.find" if question.place else ""):
            for queries in (others, extrema):  # the diagrams come between the functions and their extrema
                answers |= self._conclude(queries, self._find(queries, question.method, optional), start)
                if self._illustrator:
                    quantities = [quantity for query in queries for quantity in query.quantities.values()]
                    self._illustrator.illustrate(quantities, question.method, self.choice)
            results = {line: answer.unit for answer in answers.values() for line in answer.lines}
            numerical_application(list(results.items()), self._stretches, self.work)
        return {query.text: answers[query.text] for query in question.queries if query.text in answers}

    def _find(
        self, queries: Sequence[q.Query], method: str | None, optional: bool
    ) -> dict[str, list[Curve] | Line]:
        functions = [
            f
            for query in queries
            if isinstance(f := query.single, q.Field) and not isinstance(f.where, q.Place)
        ]
        found, left_out = {}, []
        for query in queries:
            if isinstance(field := query.single, q.Field) and field in functions and not field.is_force:
                self.solver.write_together(
                    [(f, self.choice.of(f, method)) for f in functions if not f.is_force]
                )
            try:
                found[query.text] = self._query(query, method)
            except (Undecided, NoClosedForm, _Undetermined) as refusal:
                if not optional:
                    refusal.cause = f"{query.text}: {refusal.cause}"
                    raise
                left_out.append(query.text)
        if left_out:
            self.work.say("left-out", queries=left_out)
        return found

    def _query(self, query: q.Query, method: str | None) -> list[Curve] | Line:
        found = {symbol: self._quantity(quantity, method) for symbol, quantity in query.quantities.items()}
        drifts = {symbol: symbol + drift for symbol, (_, drift) in found.items()}
        if not is_zero(query.expr.xreplace(drifts) - query.expr):
            raise _Undetermined()
        if query.single:
            return found[query.expr][0]
        lines: dict[sp.Expr, Line] = {}
        for symbol, (result, _) in found.items():
            if isinstance(result, list) and len(result) > 1:
                raise InputError(
                    f"'{query.text}' combines a function that has several pieces",
                    "name one member, as in Mz(AB)",
                )
            lines[symbol] = result[0].line if isinstance(result, list) else result
        return self._combined(query, lines)

    def _combined(self, query: q.Query, lines: dict[sp.Expr, Line]) -> Line:
        work = self.work
        if in_si(query.expr).xreplace({s: line.value for s, line in lines.items()}).has(sp.zoo, sp.nan):
            raise InputError(f"'{query.text}' divides by zero", "ask for its parts")
        aliases = [line for line in self.solver.properties.lines if line.name in work.facts.aliases]
        # Two extrema may share a name, so the values are put in by position, not by label.
        law = in_si(query.expr).xreplace({symbol: line.name for symbol, line in lines.items()})
        distinct = len({line.name for line in lines.values()}) == len(lines)
        value = work.facts.unaliased(
            in_si(query.expr).xreplace({symbol: line.value for symbol, line in lines.items()})
        )
        given = tuple(dict.fromkeys(c for line in lines.values() for c in line.given if not c.has(X)))
        with work.only(given):
            if distinct and not law.is_number:
                line = work.line(
                    law, work.tidy(value), kind=Kind.SUBSTITUTION, uses=[*lines.values(), *aliases]
                )
            else:
                line = work.line(work.unknown("r", "rho_0"), work.tidy(value))
        work.say("combination", line)
        return line

    def _quantity(self, quantity: q.Quantity, asked: str | None) -> tuple[list[Curve] | Line, sp.Expr]:
        """The result, and what a free motion would add to it."""
        solver, method = self.solver, self.choice.of(quantity, asked)
        value: Value | None = None
        match quantity:
            case q.Reaction():
                return solver.reaction(quantity, method), ZERO
            case q.Field(where=q.Place()):
                value = solver.value(quantity, method)
            case q.Deviation():
                value = solver.deviation(quantity, method)
            case q.Field():
                return solver.curves(quantity, method), solver.drift(quantity)
            case q.Influence():
                if (quantity, method) not in self._influences:
                    self._influences[quantity, method] = influence(quantity, solver, method)
                return self._influences[quantity, method], ZERO
            case q.Extremum():
                curves, drift = self._quantity(quantity.of, asked)
                if drift != 0:
                    raise _Undetermined()
                assert isinstance(curves, list)
                function = function_name(quantity.of) if isinstance(quantity.of, q.Field) else "eta"
                unit = "rad" if quantity.of.is_angle else quantity.of.dimension.si
                found = self._peaks.find(
                    extremum_name(function, quantity.sense), quantity.sense, curves, unit
                )
                return found[quantity.place], ZERO
            case q.Strength():
                methods = {f: self.choice.of(q.Field(f, True), asked) for f in components(quantity)}
                return strength(quantity, solver, self._peaks, methods), ZERO
        return (value.line, value.drift) if value else (solver.degree(), ZERO)

    def _conclude(
        self, queries: Sequence[q.Query], found: dict[str, list[Curve] | Line], start: int
    ) -> dict[str, Answer]:
        """Box each result where it stands; restate those found earlier, or that still hold a property's letter."""
        work, answers = self.work, {}
        final: dict[Line, Line] = {}
        restated: dict[str, list[Line]] = {"recall": [], "properties-in": []}
        for query in (query for query in queries if query.text in found):
            result, unit = found[query.text], self._unit(query)
            sources = [curve.line for curve in result] if isinstance(result, list) else [result]
            for line in (line for line in sources if line not in final):
                final[line], key = self._final(line, start)
                restated.get(key, []).append(final[line])
            lines = [final[line] for line in sources]
            if isinstance(result, list) and len(self.solver.structure.members) > 1:
                for curve, line in zip(result, lines, strict=True):
                    self._stretches[line] = self._stretch_of(curve)
            work.derivation.results.update(dict.fromkeys(lines, unit))
            written = _joined(result, lines) if isinstance(result, list) else lines[0].members[-1]
            written = written.args[0] if isinstance(written, Measured) else written
            conditions = tuple(c for c in lines[0].given if not c.has(X))
            pieces = tuple(curve.piece for curve in result) if isinstance(result, list) else ()
            answers[query.text] = Answer(
                written, unit, tuple(lines), conditions, _rests_on_values(lines[0]), pieces
            )
        for key, lines in restated.items():
            if lines:
                properties = list(dict.fromkeys(used for line in lines for used in line.uses[1:]))
                sources, letters = [line.uses[0] for line in lines], [line.name for line in properties]
                work.say(
                    key,
                    *lines,
                    sources=sources,
                    properties=properties,
                    letters=letters,
                    ranges=self._stretches,
                )
        return answers

    def _stretch_of(self, curve: Curve) -> str:
        """The whole of the piece on which its formula holds."""
        piece, names = curve.label.piece, {point.x: point.name for point in self.solver.structure.points}
        return names.get(piece.lower, curve.start) + names.get(piece.upper, curve.end) if piece else ""

    def _final(self, line: Line, start: int) -> tuple[Line, str]:
        work = self.work
        letters = [
            p for p in self.solver.properties.lines if p.name in work.facts.aliases and line.value.has(p.name)
        ]
        if letters:
            piece = line.name.piece if isinstance(line.name, Of) and line.name.at == X else None
            value = work.tidy(work.facts.unaliased(line.value), piece)
            return replace(
                line, members=(value,), kind=Kind.SUBSTITUTION, uses=(line, *letters), law=()
            ), "properties-in"
        written = work.step_of(line)
        if written is not None and written >= start and not work.derivation.steps[written].detail:
            return line, ""
        return work.recall(line), "recall"

    def _unit(self, query: q.Query) -> str:
        if not self.work.problem.has_units:
            return ""
        marks = {
            symbol: symbol * marked(sp.S.One, quantity.dimension)
            for symbol, quantity in query.quantities.items()
        }
        dimensions = self.work.problem.dimensions.copy()
        try:
            for symbol in query.quantities:
                dimensions.require(symbol, NUMBER)
            dimension = dimensions.of(query.expr.xreplace(marks))
        except Mismatch:
            raise InputError(
                f"'{query.text}' adds quantities of different dimensions", "correct it"
            ) from None
        angles = [symbol for symbol, quantity in query.quantities.items() if quantity.is_angle]
        if angles and is_zero(query.expr.xreplace({s: 2 * s for s in angles}) - 2 * query.expr):
            return {NUMBER: "rad", LENGTH**-1: "rad/m"}.get(
                dimension or NUMBER, dimension.si if dimension else ""
            )
        return dimension.si if dimension else ""


class _Undetermined(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the supports leave the beam free to move without deforming, so this displacement is not determined",
            "block that motion at one support, or ask for a difference such as theta_x(B) - theta_x(A)",
        )


def _joined(curves: Sequence[Curve], lines: Sequence[Line]) -> sp.Expr:
    """One expression for a function, in which neighbouring pieces with the same formula are one."""
    pieces: list[tuple[Piece, Line]] = []
    for curve, line in zip(curves, lines, strict=True):
        if pieces and is_zero(pieces[-1][1].value - line.value):
            pieces.pop()
        pieces.append((curve.piece, line))
    if len(pieces) == 1:
        return pieces[0][1].members[-1]
    bounded = [(line.members[-1], sp.Le(X, piece.upper, evaluate=False)) for piece, line in pieces[:-1]]
    return sp.Piecewise(*bounded, (pieces[-1][1].members[-1], True), evaluate=False)


def _rests_on_values(line: Line) -> bool:
    seen, pending = {line}, [line]
    while pending:
        pending = [used for current in pending for used in current.uses if used not in seen]
        seen.update(pending)
    return any(other.kind is Kind.APPLICATION for other in seen)
