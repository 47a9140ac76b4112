"""The lines of a step laid out as displayed equations."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import product
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line, Table
from rdm_symbolic.render.formulas.boxes import Box, Framed, Grid, Sign, row, width
from rdm_symbolic.render.formulas.breaking import broken
from rdm_symbolic.render.formulas.measures import Told, told
from rdm_symbolic.render.formulas.members import Link, links_of
from rdm_symbolic.render.formulas.printer import Printer

ROOM = 37.5  # em: the width of the text, less an equation number and a safety margin
_NUMBER = 3  # em
_MOST_ROWS = 9
_MOST_TABLE_ROWS = 14
_MOST_SIDE_BY_SIDE = 4
_WIDEST_NAME = 12


@dataclass
class Equation:
    """Rows aligned between their two halves. `framed` puts the whole in a box, and `note` follows that box."""

    rows: list[tuple[Box, Box]]
    lines: list[Line] = field(default_factory=list)
    framed: bool = False
    number: int | None = None
    note: Box | None = None

    @property
    def is_table(self) -> bool:
        return self.is_single and isinstance(self.rows[0][1], Grid) and self.rows[0][1].ruled

    @property
    def is_single(self) -> bool:
        return len(self.rows) == 1

    @property
    def whole(self) -> Box:
        return row(*self.rows[0])


class Layout:
    """The arranger of one page's equations."""

    def __init__(
        self,
        printer: Printer,
        results: Mapping[Line, str],
        brief: bool,
        abridge: Callable[[sp.Expr], sp.Expr],
    ) -> None:
        self.printer, self.results, self.brief, self.abridge = printer, results, brief, abridge
        self._told: dict[Line, Told] = {}

    def equations(
        self,
        lines: Sequence[Line],
        ranges: Mapping[Line, str],
        implied: bool = False,
        units: Mapping[Line, str] | None = None,
    ) -> list[Equation]:
        """Short results go side by side. `ranges` names the stretch on which some of them hold.

        When `implied`, they follow the equations above after an arrow. `units` are those of lines other than results.
        """
        whole = ROOM + _NUMBER * (not self.results)  # a page without results numbers no equation
        room = whole - 2 * implied
        if self.printer.problem.has_units:
            for line in lines:
                unit = self.results.get(line) or (units or {}).get(line)
                piece = line.name.piece if isinstance(line.name, Of) and line.name.at == X else None
                self._told[line] = told(line.members[-1], unit, [piece] if piece else [], self.printer)
        found = [
            equation
            for note, group in groupby(lines, lambda line: self._note(line, ranges.get(line)))
            for equation in _noted(self._packed(list(group), room, width(note) if note else 0), note, whole)
        ]
        if implied and found and found[0].is_single and width(found[0].whole) <= room:
            found[0].rows = [(row(), row(Sign.IMPLIES, found[0].whole))]
        return found

    def _packed(self, lines: Sequence[Line], room: float, margin: float) -> list[Equation]:
        """On as few rows as possible, and evenly: six values make two rows of three."""
        single = [equation for line in lines for equation in self._equations(line, margin)]
        found: list[Equation] = []
        for is_short, group in groupby(single, _is_short):
            run = list(group)
            counts = range(1, _MOST_SIDE_BY_SIDE + 1 if is_short else 2)
            ways = [_side_by_side(run, most, room - margin) for most in counts]
            fewest = min(ways, key=len)
            found += fewest
        return found

    def _note(self, line: Line, stretch: str | None) -> Box | None:
        """Where it holds, and in what units."""
        notes = [self.printer.on_stretch(stretch) if stretch else None, self._told.get(line, Told()).note]
        return row(*(box for note in notes if note for box in (Sign.QUAD, note))) if any(notes) else None

    def briefly(self) -> "Layout":
        return Layout(self.printer, self.results, True, self.abridge)

    def chain(self, name: sp.Expr, *members: sp.Expr) -> list[Equation]:
        return self._equations(Line(name, members))

    def _equations(self, line: Line, margin: float = 0) -> list[Equation]:
        labels = [line.name] if line.name is not None else list(line.members[0].atoms(Of))
        piece = next((label.piece for label in labels if isinstance(label, Of)), None)
        self.printer.running = piece.coordinate if piece else X
        try:
            return self._laid_out(line, margin)
        finally:
            self.printer.running = X

    def table(self, table: Table) -> list[Equation]:
        """In parts short enough for a page, each under the head."""
        head, *rows = (
            tuple(self.printer(self.abridge(cell)) for cell in cells) for cells in (table.head, *table.rows)
        )
        grids = (
            Grid((head, *rows[start : start + _MOST_TABLE_ROWS]), ruled=True)
            for start in range(0, len(rows), _MOST_TABLE_ROWS)
        )
        return [
            part
            for grid in grids
            for part in (self._row_by_row(grid) if width(grid) > ROOM + 3 else [Equation([(row(), grid)])])
        ]

    def _row_by_row(self, grid: Grid) -> list[Equation]:
        """A table too wide for the page."""
        head, *rows = grid.rows
        return [
            part
            for cells in rows
            for part in _in_parts(
                [
                    r
                    for name, cell in zip(head, cells, strict=True)
                    for r in _rows(name, [(Sign.EQUAL, cell)], ROOM)
                ],
                [],
            )
        ]

    def _laid_out(self, line: Line, margin: float) -> list[Equation]:
        printer = self.printer
        links = links_of(line, printer, self.results.get(line), self.brief, self.abridge)
        links[-1] = self._told.get(line, Told()).link or links[-1]
        if line.name is None:
            (_, head), *links = links
            if line.law and (law := row(printer(line.law[0]), Sign.EQUAL, printer(line.law[1]))) != row(
                head, *links[-1]
            ):
                return self._condition(law, row(head, *(part for link in links for part in link)), line)
        else:
            head = printer(product(line.scale, line.name))
            links = [link for link in links if link[1] != head] or links
        if line in self.results:
            whole = row(head, *(part for link in links for part in link))
            if len(links) == 1 + (len(links) > len(line.members)) and width(whole) < ROOM - 1:
                return [Equation([(row(), Framed(whole))], [line])]
            if width(links[-1][1]) < ROOM - min(width(head), _WIDEST_NAME) - 3:
                links[-1] = links[-1][0], Framed(links[-1][1])
            else:
                working = _in_parts(_rows(head, links[:-1], ROOM), []) if links[:-1] else []
                result = _in_parts(_rows(head, links[-1:], ROOM - 1.5 - margin), [line])
                result[0].framed = len(result) == 1
                return [*working, *result]
        return _in_parts(_rows(head, links, ROOM), [line])

    def _condition(self, law: Box, equation: Box, line: Line) -> list[Equation]:
        if width(whole := row(law, Sign.IMPLIES, equation)) <= ROOM:
            return [Equation([(row(), whole)], [line])]
        first, *others = broken(equation, ROOM - 4)
        rows = [*broken(law, ROOM - 1), row(Sign.IMPLIES, first), *(row(Sign.GAP, other) for other in others)]
        return _in_parts([(row(), one) for one in rows], [line])


def _noted(equations: list[Equation], note: Box | None, room: float) -> list[Equation]:
    for last in (equation for equation in equations if equation.lines):
        if last.framed or note is None:
            last.note = note
            continue
        left, right = last.rows[-1]
        fits = width(row(last.rows[0][0], right, note)) <= room + 1
        last.rows[-1:] = [(left, row(right, note))] if fits else [(left, right), (row(), note)]
    return equations


def _side_by_side(equations: list[Equation], most: int, room: float) -> list[Equation]:
    found = equations[:1]
    for equation in equations[1:]:
        last = found[-1]
        if (
            most > max(len(last.lines), 1)
            and width(joined := row(last.whole, Sign.GAP, equation.whole)) <= room
        ):
            found[-1] = Equation([(row(), joined)], [*last.lines, *equation.lines])
        else:
            found.append(equation)
    return found


def _is_short(equation: Equation) -> bool:
    is_working = any(
        line.kind is Kind.INTEGRAL or line.name is None or line.scale != 1 for line in equation.lines
    )
    return equation.is_single and not equation.framed and not is_working


def _rows(head: Box, links: list[Link], room: float) -> list[tuple[Box, Box]]:
    """As many members on a row as fit; one that is too wide is broken."""
    whole = row(head, *(part for link in links for part in link))
    if width(whole) <= room:
        return [(row(), whole)]
    if width(head) > _WIDEST_NAME:
        left, rights = row(), broken(head, room - 1)
    else:
        left, rights, room = head, [row()], room - width(head)
    for sign, box in links:
        if width(row(rights[-1], sign, box)) <= room:
            rights[-1] = row(rights[-1], sign, box)
            continue
        first, *others = broken(box, room - 2.5)
        rights = [right for right in rights if right != row()]
        rights += [row(sign, first), *(row(Sign.QUAD, other) for other in others)]
    return [(left if rank == 0 else row(), right) for rank, right in enumerate(rights)]


def _in_parts(rows: list[tuple[Box, Box]], lines: list[Line]) -> list[Equation]:
    """In blocks short enough for a page to break between them."""
    blocks = [Equation(rows[start : start + _MOST_ROWS]) for start in range(0, len(rows), _MOST_ROWS)]
    blocks[-1].lines = lines
    return blocks
