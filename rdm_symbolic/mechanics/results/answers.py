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
from rdm_symbolic.derivation.labels import Of, Piece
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
        self._influences: dict[tuple[q.Influence, str | None], list[Curve]] = {}

    def answer(self, question: Question, optional: bool = False) -> dict[str, Answer]:
        """By the text of each query. When `optional`, those that need more assumptions are left out."""
        work, start = self.work, len(self.work.derivation.steps)
        with located(f"{question.place}.redundants"):
            for study in self.solver.studies.values():
                study.release(question.redundants)
        quantities = [quantity for query in question.queries for quantity in query.quantities.values()]
        with located(f"{question.place}.find" if question.place else ""):
            fields = [f for f in quantities if isinstance(f, q.Field) and not isinstance(f.where, q.Place)]
            found, left_out = {}, []
            for query in question.queries:
                if query.single in fields:
                    self.solver.write_together(
                        [
                            (f, self.choice.of(f, question.method))
                            for f in fields
                            if f.is_force == query.single.is_force
                        ]
                    )  # type: ignore[union-attr]
                try:
                    found[query.text] = self._query(query, question.method)
                except (Undecided, NoClosedForm, _Undetermined) as refusal:
                    if not optional:
                        refusal.cause = f"{query.text}: {refusal.cause}"
                        raise
                    left_out.append(query.text)
            answers = self._conclude(question, found, start)
            if left_out:
                work.say("left-out", queries=left_out)
            if self._illustrator:
                self._illustrator.illustrate(quantities, question.method, self.choice)
            numerical_application(
                list({line: a.unit for a in answers.values() for line in a.lines}.items()), work
            )
        return answers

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
                return self._peaks.find(extremum_name(function, quantity.sense), quantity.sense, curves)[
                    quantity.place
                ], ZERO
            case q.Strength():
                methods = {f: self.choice.of(q.Field(f, True), asked) for f in components(quantity)}
                return strength(quantity, solver, self._peaks, methods), ZERO
        return (value.line, value.drift) if value else (solver.degree(), ZERO)

    def _conclude(
        self, question: Question, found: dict[str, list[Curve] | Line], start: int
    ) -> dict[str, Answer]:
        """Box each result where it stands; restate those found earlier, or that still hold a property's letter."""
        work, answers = self.work, {}
        final: dict[Line, Line] = {}
        restated: dict[str, list[Line]] = {"recall": [], "properties-in": []}
        for query in (query for query in question.queries if query.text in found):
            result, unit = found[query.text], self._unit(query)
            sources = [curve.line for curve in result] if isinstance(result, list) else [result]
            for line in (line for line in sources if line not in final):
                final[line], key = self._final(line, start)
                restated.get(key, []).append(final[line])
            lines = [final[line] for line in sources]
            work.derivation.results.update(dict.fromkeys(lines, unit))
            written = _joined(result, lines) if isinstance(result, list) else lines[0].members[-1]
            conditions = tuple(c for c in lines[0].given if not c.has(X))
            pieces = tuple(curve.piece for curve in result) if isinstance(result, list) else ()
            answers[query.text] = Answer(
                written, unit, tuple(lines), conditions, _rests_on_values(lines[0]), pieces
            )
        for key, lines in restated.items():
            if lines:
                properties = list(dict.fromkeys(used for line in lines for used in line.uses[1:]))
                sources, letters = [line.uses[0] for line in lines], [line.name for line in properties]
                work.say(key, *lines, sources=sources, properties=properties, letters=letters)
        return answers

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
