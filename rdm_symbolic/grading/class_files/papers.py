"""The rows of a sheet as students' papers."""

import html
import re
from collections import defaultdict
from dataclasses import field

from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.class_files.columns import Column, Layout
from rdm_symbolic.grading.class_files.decoding import garbled
from rdm_symbolic.grading.class_files.sheets import Row, folded, is_filler
from rdm_symbolic.grading.judging.causes import Finding

_MONTHS = "jan|fev|feb|mar|avr|apr|mai|may|jui|jun|jul|aou|aug|sep|oct|nov|dec"
_DATE = re.compile(
    r"(?:\d{4}-\d\d-\d\d|\d{4}/\d\d/\d\d|\d\d?([/.-])\d\d?\1(?:19|20)\d\d|\d\d/\d\d/\d\d)(?:[ t]\d\d?:.*)?"
    r"|\d+:\d\d(?::\d\d)?(?: [ap]m)?"
    rf"|\d\d?[- ](?:{_MONTHS})[a-z]*\.?(?:[- ]\d+)?|(?:{_MONTHS})[a-z]*\.?[- ]\d+"
)
_CELL_ERROR = re.compile(r"#[A-Z/0]+ ?[?!]?(?: =.*)?|Err ?:\d+")
_PART = re.compile(r"(?:^|;)\s*(?:part|partie)\s(\d+)\s?:")
_STACK_INPUT = re.compile(r"(?:^|; )(?:ans|\w+?)(\d*): ((?:(?!; \w+: ).)*?) \[(?:score|valid|invalid)\]")
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,\s]+(?:[eE][-+]?\d+)?")
_FINISHED = ("finished", "submitted", "termine", "terminee", "")
_UNIQUE = re.compile(r"\b(e?-?mail|courriel|id|matricule|identification)\b")
_TAGS = "(?:p|div|span|b|i|em|strong|sup|sub)"
_MARKUP = (
    (r"<sup>([^<>]*)</sup>", r"^(\1)"),
    (r"<sub>([^<>]*)</sub>", r"_{\1}"),
    (r"<br ?/?>|</(?:p|div)>", "\n"),
    (rf"</?{_TAGS}(?: \w+=[^<>]*)?>", ""),
)
_LONGEST_CELL = 10_000


@frozen
class Paper:
    """One student's identity and answers. `flags` tell why an answer cannot be taken as it stands."""

    row: int
    identity: tuple[str, ...]
    answers: dict[str, str] = field(default_factory=dict)
    flags: dict[str, Finding] = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)  # answers with tags that no form's editor put there

    @property
    def name(self) -> str:
        return (
            " ".join(part for part in self.identity if part and "@" not in part)
            or " ".join(self.identity).strip()
        )


def papers_of(layout: Layout) -> tuple[list[Paper], list[Finding]]:
    """Every row but a repeated header or a total is a paper. With them come the things a teacher should look at."""
    papers, warnings = [], list(layout.warnings)
    for row in layout.rows:
        if row.cells == layout.header.cells:
            warnings.append(Finding.of("repeated-header", row=str(row.number)))
            continue
        paper = _paper(row, layout)
        if is_filler(paper.identity) or not re.search(r"[^\W_]", "".join(row.cells)):
            warnings.append(Finding.of("set-aside", row=str(row.number), text=paper.name[:40]))
            continue
        papers.append(paper)
        if _overflows(row, layout):
            warnings.append(Finding.of("extra-cells", row=str(row.number)))
        if layout.identity and not any(paper.identity):
            warnings.append(Finding.of("nameless", row=str(row.number)))
        if layout.state is not None and folded(state := _cell(row, layout.state)) not in _FINISHED:
            warnings.append(Finding.of("unfinished", student=paper.name, row=str(row.number), state=state))
    warnings += garbled([paper.name for paper in papers])
    return papers, warnings + _duplicates(papers, layout)


def _cell(row: Row, rank: int) -> str:
    return row.cells[rank][:_LONGEST_CELL] if rank < len(row.cells) else ""


def _overflows(row: Row, layout: Layout) -> bool:
    """An unquoted decimal comma pushes cells past the end of the header."""
    return any(row.cells[len(layout.header.cells) :])


def _paper(row: Row, layout: Layout) -> Paper:
    paper = Paper(row.number, tuple(_cell(row, rank) for rank in layout.identity))
    for column in layout.answers:
        cell = re.sub(r"^'(?=[-+=@])", "", _without_html(_cell(row, column.rank)))
        parts = _parts(cell, len(column.quantities))
        flag = Finding.of("unreadable", "shifted") if _overflows(row, layout) else damage(cell)
        for rank, quantity in enumerate(column.quantities):
            answer = "" if (text := cell if parts is None else parts[rank]) == "-" else text
            paper.answers[quantity] = (
                f"{answer} {column.unit}" if column.unit and _BARE_NUMBER.fullmatch(answer) else answer
            )
            if len(column.quantities) == 1 and _has_own_tags(typed := _cell(row, column.rank)):
                paper.typed[quantity] = typed
            if answer and (found := flag or (_miscount(column) if parts is None else None)):
                paper.flags[quantity] = found
    return paper


def _has_own_tags(cell: str) -> bool:
    return bool(re.search(r"</(?:b|i|em|strong)>", cell)) and not re.search(r"</(?:p|div|span)>", cell)


def _without_html(cell: str) -> str:
    """What a form's text editor leaves. Without a closing tag, <b> may be a bracket of Macaulay's."""
    if not re.search(rf"</{_TAGS}>", cell):
        return cell
    for tag, new in _MARKUP:
        cell = re.sub(tag, new, cell)
    return html.unescape(cell).strip()


def damage(cell: str) -> Finding | None:
    if len(cell) < 30 and _DATE.fullmatch(folded(cell)):
        return Finding.of("unreadable", "date", text=cell)
    return Finding.of("unreadable", "cell-error", text=cell[:60]) if _CELL_ERROR.fullmatch(cell) else None


def _miscount(column: Column) -> Finding:
    quantities = column.quantities
    return Finding.of(
        "unreadable",
        "parts",
        number=column.number,
        count=str(len(quantities)),
        quantities=", ".join(quantities),
    )


def _parts(cell: str, count: int) -> list[str] | None:
    """The answers in one cell: Moodle's cloze parts, STACK's inputs, or a list. None if there are not `count`."""
    if cell in ("", "-"):
        return [""] * count
    if _PART.match(cell):
        _, *cut = _PART.split(cell)
        numbered = list(zip(cut[::2], cut[1::2], strict=True))
    elif cell.startswith("Seed:") or re.match(r"ans\d*: ", cell):
        numbered = [(number or "1", text.replace("%pi", "pi")) for number, text in _STACK_INPUT.findall(cell)]
    else:
        listed = [cell] if count == 1 else re.split(r"[;\n](?![^\[({]*[\])}])", cell.rstrip(";"))
        return [text.strip() for text in listed] if len(listed) == count else None
    found = {number: text.strip() for number, text in numbered}
    numbers = [str(number) for number in range(1, count + 1)]
    return [found.get(number, "") for number in numbers] if set(found) <= set(numbers) else None


def _duplicates(papers: list[Paper], layout: Layout) -> list[Finding]:
    """The same identity, or the same address or number under two spellings of a name."""
    unique = [
        n for n, rank in enumerate(layout.identity) if _UNIQUE.search(folded(layout.header.cells[rank]))
    ]
    groups: dict[object, list[Paper]] = defaultdict(list)
    for paper in papers:
        names = tuple(map(folded, paper.identity))
        for key in [*([names] if any(names) else []), *((n, names[n]) for n in unique if names[n])]:
            groups[key].append(paper)
    repeated = {
        tuple(paper.row for paper in group): group[0].name for group in groups.values() if len(group) > 1
    }
    return [
        Finding.of("duplicate", student=name, rows=", ".join(map(str, rows)))
        for rows, name in repeated.items()
    ]
