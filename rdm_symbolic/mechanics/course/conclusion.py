"""The results of a question: boxed where they stand, or written again if they must be."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.assembly import by_stretches
from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.dimensions import Mismatch, marked
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.units import LENGTH, NUMBER
from rdm_symbolic.algebra.written import plain, rewritten
from rdm_symbolic.derivation.labels import Of, Piece, unmeasured
from rdm_symbolic.derivation.steps import Kind, Line, rest_on_values
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.results.application import in_the_data
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.quantities import Query


@frozen
class Answer:
    """The result for one quantity.

    `written` is `expr` as the page shows it; `unit` is in SI, and empty for a pure number.

    `conditions` are positive where it holds, and `from_values` tells that it holds for the given values only. A
    function is one of `X` on its `pieces`, whatever the page calls the running coordinate.
    """

    written: sp.Expr
    unit: str
    lines: tuple[Line, ...]
    conditions: tuple[sp.Expr, ...] = ()
    from_values: bool = False
    pieces: tuple[Piece, ...] = ()
    up_to_a_factor: bool = False

    @cached_property
    def expr(self) -> sp.Expr:
        return plain(self.written)

    @property
    def shown(self) -> sp.Expr:
        return rewritten(self.written, self.running)

    @property
    def running(self) -> dict[sp.Expr, sp.Expr]:
        """From `X` to the user's name for it."""
        return {X: self.pieces[0].coordinate} if self.pieces else {}


class Conclusion:
    """The last step of a question."""

    def __init__(self, work: Work, properties: Properties) -> None:
        self.work, self.properties = work, properties
        self.stretches: dict[Line, str] = {}

    def conclude(self, found: Sequence[tuple[Query, Found]], start: int) -> dict[str, Answer]:
        """`start` is the rank of the question's first step."""
        work, answers = self.work, {}
        final: dict[Line, Line] = {}
        restated: dict[str, list[Line]] = {"recall": [], "properties-in": []}
        for query, one in found:
            curves = one.result if isinstance(one.result, list) else []
            sources = [curve.line for curve in curves] or [one.line]
            for line in (line for line in sources if line not in final):
                final[line], key = self._final(line, start, self._unit(query))
                restated.get(key, []).append(final[line])
            answers[query.text] = self._answer(query, curves, [final[line] for line in sources])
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
                    ranges=self.stretches,
                )
        return answers

    def _answer(self, query: Query, curves: list[Curve], lines: list[Line]) -> Answer:
        unit, structure = self._unit(query), self.work.problem.structure
        self.work.derivation.results.update(dict.fromkeys(lines, unit))
        if structure.straight and len(structure.members) > 1:
            names = {point.x: point.name for point in structure.points}
            for curve, line in zip(curves, lines, strict=False):
                piece = curve.label.piece or curve.piece
                self.stretches[line] = names.get(piece.lower, curve.start) + names.get(piece.upper, curve.end)
        written = _joined(curves, lines, self.work) if curves else lines[0].members[-1]
        return Answer(
            unmeasured(written),
            unit,
            tuple(lines),
            conditions=tuple(c for c in lines[0].given if not c.has(X)),
            from_values=bool(self.work.problem.given) and rest_on_values(lines[:1]),
            pieces=tuple(curve.piece for curve in curves),
            up_to_a_factor=bool(query.single and query.single.up_to_a_factor),
        )

    def _final(self, line: Line, start: int, unit: str) -> tuple[Line, str]:
        """A result is restated if it still holds a property's letter, or stands in an earlier question."""
        work = self.work
        letters = [
            p for p in self.properties.lines if p.name in work.facts.aliases and line.value.has(p.name)
        ]
        if letters:
            piece = line.name.piece if isinstance(line.name, Of) and line.name.at == X else None
            value = work.tidy(work.facts.unaliased(line.value), piece)
            value, is_replaced = in_the_data(line, letters, value, unit, work)
            line = replace(line, members=(value,), kind=Kind.SUBSTITUTION, uses=(line, *letters), law=())
            return line, "properties-in" if is_replaced else "recall"
        written = work.step_of(line)
        if written is not None and written >= start and not work.derivation.steps[written].detail:
            return line, ""
        return work.recall(line), "recall"

    def _unit(self, query: Query) -> str:
        if not self.work.problem.has_units:
            return ""
        marks = {symbol: symbol * marked(sp.S.One, one.dimension) for symbol, one in query.quantities.items()}
        dimensions = self.work.problem.dimensions.copy()
        try:
            for symbol in query.quantities:
                dimensions.require(symbol, NUMBER)
            dimension = dimensions.of(query.expr.xreplace(marks))
        except Mismatch:
            raise bad_input("adds-quantities-different-dimensions", query=query.text) from None
        angles = [symbol for symbol, quantity in query.quantities.items() if quantity.is_angle]
        if dimension and angles and is_zero(query.expr.xreplace({s: 2 * s for s in angles}) - 2 * query.expr):
            return {NUMBER: "rad", LENGTH**-1: "rad/m"}.get(dimension, dimension.si)
        return dimension.si if dimension else ""


def _joined(curves: Sequence[Curve], lines: Sequence[Line], work: Work) -> sp.Expr:
    """One expression for a function, in which neighbouring pieces with the same formula are one."""
    pieces: list[tuple[Piece, Line]] = []
    for curve, line in zip(curves, lines, strict=True):
        if pieces and work.are_equal(pieces[-1][1], line):
            pieces.pop()
        pieces.append((curve.piece, line))
    if len(pieces) == 1:
        return pieces[0][1].members[-1]
    return by_stretches(
        [line.members[-1] for _, line in pieces], X, [piece.upper for piece, _ in pieces[:-1]]
    )
