"""Which row of a sheet is its header, and what each column holds."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, field, replace

from rdm_symbolic.errors import RdmError, bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.class_files.sheets import Grid, Row, folded
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.parsing.measures import without_unit
from rdm_symbolic.model.read_queries import read_query
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.solution import Solution

_HIGHEST_HEADER = 30
_NUMBERED = re.compile(
    r"(q|question|reponse|response|answer|r|ex|exercice|exercise)? *(?:n[°o] *|#)?(\d{1,3})(?:[.\- ]?([a-z])|\.(\d))?[.)]?"
)
_MOODLE_ANSWER = ("reponse", "response", "answer")
_MOODLE_OTHER = re.compile(
    r"state|status|etat|statut|started( on)?|commence( le)?|completed|termine|time taken|duration|temps utilise|duree"
    r"|(grade|note)/.*|feedback|(right answer|reponse correcte|question) .*"
)
_IDENTITY = re.compile(
    r"\b(nom|prenom|name|surname|student|etudiant|eleve|e?-?mail|courriel|id|matricule|groupe?)\b"
)


@frozen
class Column:
    """A column of answers.

    With several `quantities`, a cell holds their answers in order. `unit` is one that the header gives.
    """

    rank: int
    quantities: tuple[str, ...]
    unit: str = ""
    number: str = ""


@dataclass
class Layout:
    """A sheet as it was understood: its header, its rows, and the role of each column."""

    header: Row
    rows: list[Row]
    answers: list[Column]
    identity: list[int] = field(default_factory=list)
    state: int | None = None
    warnings: list[Finding] = field(default_factory=list)


def asked_as(solution: Solution, text: str) -> str:
    """The file's own spelling of a quantity, if it asks for it."""
    if text in solution._results:
        return text
    query = read_query(text, solution.problem)
    for key, result in solution._results.items():
        other = result._question.queries[0]
        if (other.expr, other.quantities) == (query.expr, query.quantities):
            return key
    return text


def questions_of(solution: Solution) -> list[tuple[str, ...]]:
    """The keys of each question's results. In a complete study, each quantity is a question."""
    return [
        tuple(
            f"{q.text}#{number}" if f"{q.text}#{number}" in solution._results else q.text
            for q in question.queries
        )
        for number, question in enumerate(solution.problem.questions, 1)
    ] or [(key,) for key in solution]


def layout_of(grids: list[Grid], solution: Solution) -> Layout:
    """The header is the first row with the most answer columns. A title, or a row of numbers, comes last."""
    headers = _Headers(solution)
    best: tuple[tuple[bool, int, bool], Grid, int, list[Column]] | None = None
    for grid in grids:
        for rank, row in enumerate(grid.rows[:_HIGHEST_HEADER]):
            columns, filled = headers.columns(row.cells), sum(map(bool, row.cells))
            is_clear = filled > 1 and any(not row.cells[column.rank].isdigit() for column in columns)
            score = (is_clear, len(columns), filled > len(columns))
            if columns and (best is None or score > best[0]):
                best = (score, grid, rank, columns)
            if is_clear and len(columns) > 1:
                break
    if best is None:
        raise bad_input("no-row-header-names", solution=", ".join(list(solution)[:4]))
    _, grid, rank, columns = best
    layout = Layout(grid.rows[rank], grid.rows[rank + 1 :], columns)
    layout.warnings += grid.doubts
    if grid.name and sum(bool(other.rows) for other in grids) > 1:
        layout.warnings.append(Finding.of("other-sheets", sheet=grid.name))
    _take_units(layout)
    _sort_the_rest(layout, solution)
    return layout


def _take_units(layout: Layout) -> None:
    """A row of units under the header, which names no student, counts as part of it."""
    cells = dict(enumerate(layout.rows[0].cells)) if layout.rows else {}
    filled = {rank: cell.strip("[]()") for rank, cell in cells.items() if cell.strip("-–/ ")}
    units = {column.rank: without_unit(f"x [{filled.get(column.rank)}]")[1] for column in layout.answers}
    if filled and all(units.get(rank) for rank in filled):
        layout.answers = [
            replace(column, unit=units[column.rank] or column.unit) for column in layout.answers
        ]
        layout.warnings.append(Finding.of("units-row", row=str(layout.rows[0].number)))
        layout.rows = layout.rows[1:]


def _sort_the_rest(layout: Layout, solution: Solution) -> None:
    """What stands before the answers tells who the student is, apart from Moodle's own columns."""
    taken = [column.rank for column in layout.answers]
    answered = [quantity for column in layout.answers for quantity in column.quantities]
    for quantity in (quantity for quantity in answered if answered.count(quantity) > 1):
        raise bad_input("two-columns-answer", Phrase("row", number=layout.header.number), quantity=quantity)
    is_moodle = any(folded(layout.header.cells[rank]).startswith(_MOODLE_ANSWER) for rank in taken)
    for rank, cell in enumerate(layout.header.cells):
        name = folded(cell)
        if rank in taken or not (cell or any(any(row.cells[rank : rank + 1]) for row in layout.rows)):
            continue
        if is_moodle and _MOODLE_OTHER.fullmatch(name):
            layout.state = rank if name in ("state", "status", "etat", "statut") else layout.state
        elif (rank < min(taken) and not re.fullmatch(r"\w{1,7}\([A-Z].*\)", cell)) or _IDENTITY.search(name):
            layout.identity.append(rank)
        elif cell or rank < max(taken):
            layout.warnings.append(Finding.of("ignored-column", column=cell[:60]))
    layout.warnings += [Finding.of("missing-column", quantity=key) for key in solution if key not in answered]


class _Headers:
    """The reader of column titles, which matches them to the questions."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.questions = solution, questions_of(solution)
        self._spelled = {self._loose(key): key for key in solution}
        self._found: dict[str, str | None] = {}

    def columns(self, cells: list[str]) -> list[Column]:
        named, numbered = [], []
        for rank, cell in enumerate(cells):
            text, unit = without_unit(unicodedata.normalize("NFKC", cell[:200]))
            if quantity := self._quantity(text):
                named.append(Column(rank, (quantity,), unit))
            elif match := _NUMBERED.fullmatch(re.sub(" *:.*", "", folded(text))):
                numbered.append((rank, match, unit))
        if any(match[1] in _MOODLE_ANSWER for _, match, _ in numbered):
            numbered = [entry for entry in numbered if entry[1][1] in _MOODLE_ANSWER]
        elif named or any(match[1] for _, match, _ in numbered):
            numbered = [entry for entry in numbered if entry[1][1] or entry[1][3]]
        elif (numbers := [(int(m[2]), m[0]) for _, m, _ in numbered]) != sorted(set(numbers)):
            return []
        return sorted(named + self._by_number(numbered), key=lambda column: column.rank)

    def _by_number(self, numbered: list[tuple[int, re.Match[str], str]]) -> list[Column]:
        """Numbers that run past the questions, up to the number of quantities, count the quantities."""
        questions, columns = self.questions, []
        singly: list[tuple[str, ...]] = [(key,) for question in questions for key in question]
        if len(questions) < max((int(match[2]) for _, match, _ in numbered), default=0) == len(singly):
            questions = singly
        for rank, match, unit in numbered:
            quantities = questions[int(match[2]) - 1] if 0 < int(match[2]) <= len(questions) else ()
            if part := (ord(match[3]) - ord("a") + 1 if match[3] else int(match[4] or 0)):
                quantities = quantities[part - 1 : part]
            columns += [Column(rank, quantities, unit, match[2])] if quantities else []
        return columns

    @staticmethod
    def _loose(text: str) -> str:
        return re.sub(r"[\s_]", "", text)

    def _quantity(self, text: str) -> str | None:
        text = re.sub(r"(?i)^(?:q|question) *\d+[a-z]? *[:.\-–)] *(?=\D)", "", text)
        if text not in self._found:
            self._found[text] = (
                self._spelled.get(self._loose(text)) or self._recased(text) or self._other(text)
            )
        return self._found[text]

    def _recased(self, text: str) -> str | None:
        alike = [key for loose, key in self._spelled.items() if loose.lower() == self._loose(text).lower()]
        return alike[0] if len(alike) == 1 and len(text) > 1 else None

    def _other(self, text: str) -> str | None:
        """A quantity that the file does not ask for. A lone letter, or a formula, is more likely something else."""
        with suppress(RdmError):
            if len(text) > 1 and (
                read_query(text, self.solution.problem).single or re.search(r"\([A-Z]", text)
            ):
                return asked_as(self.solution, text)
        return None
