"""A class sheet as rows of text, from CSV, XLSX, XLS or ODS as people save them."""

import datetime
import io
import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.grading.class_files.decoding import decoded
from rdm_symbolic.grading.judging.causes import Finding

LARGEST_SHEET = 100_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FOOTER = re.compile(
    r"(?:(?:overall|group|class|grand|sous)[ -])?"
    r"(?:total|totaux|somme|sum|moyennes?|moy|average|mean|mediane?|ecart[ -]type|minimum|maximum|effectif|bareme)"
    r"(?: (?:generale?|globale|(?:de la |du |par )?(?:classe|groupe|promo|promotion|question)))?[\d\W]*"
)


class Row(NamedTuple):
    """The cells of one row. `number` is the one a spreadsheet shows."""

    number: int
    cells: list[str]


class Grid(NamedTuple):
    """One way to see the file: a sheet of a workbook, or text cut at one separator. Blank rows are left out."""

    name: str
    rows: list[Row]
    doubts: tuple[Finding, ...] = ()


def folded(text: str) -> str:
    """Without case, accents or repeated spaces."""
    plain = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in plain if not unicodedata.combining(c)).split())


def grids(path: str | os.PathLike[str]) -> list[Grid]:
    try:
        with Path(path).open("rb") as file:
            content = file.read(LARGEST_SHEET + 1)
    except OSError as error:
        raise bad_input("cannot-read-give-csv", strerror=error.strerror) from None
    if len(content) > LARGEST_SHEET:
        raise beyond_limit("sheet-larger-bytes", largest_sheet=LARGEST_SHEET)
    if content.startswith(_WORKBOOKS):
        return _workbook(content)
    text, doubts = decoded(content)
    text = re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff"))
    separators = [separator for separator in ";\t,|" if separator in text or separator == ","]
    return [_grid("", _records(text, separator))._replace(doubts=tuple(doubts)) for separator in separators]


def is_filler(cells: Sequence[str]) -> bool:
    """Whether these, which should tell who a student is, head a total or a mean."""
    first, *others = [cell for cell in cells if re.search(r"[^\W_]", cell)] or [""]
    return bool(_FOOTER.fullmatch(folded(first[:100]))) and not any(re.search(r"[^\W\d_]", c) for c in others)


def _grid(name: str, records: Iterator[list[str]]) -> Grid:
    rows = (
        Row(number, [unicodedata.normalize("NFC", cell.replace("\0", "")).strip() for cell in cells])
        for number, cells in enumerate(records, 1)
    )
    return Grid(name, [row for row in rows if any(row.cells)])


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """Unlike the csv module, this lets no stray quote swallow the rows below it, and no long cell stop it."""
    mark = re.escape(separator)
    field = re.compile(rf'(?: *"((?:[^"]++|"")*+)" *|([^{mark}\n]*))({mark}|\n|\Z)')
    bare = re.compile(rf"()([^{mark}\n]*)({mark}|\n|\Z)")
    at, cells, width = 0, list[str](), 0
    while at < len(text) or cells:
        match = field.match(text, at)
        if match and match[1] and _holds_a_row(match[1], separator, width):
            match = bare.match(text, at)
        assert match
        cells.append(match[2] if match[2] is not None else match[1].replace('""', '"'))
        at = match.end()
        if match[3] != separator:
            yield cells
            cells, width = [], max(width, len(cells))


def _holds_a_row(quoted: str, separator: str, width: int) -> bool:
    """Two stray quotes on different rows look like one cell; what lies between them then has a row's separators."""
    return (
        "\n" in quoted
        and width > 2
        and quoted.count(separator) >= width - 1
        and "=" not in quoted
        and "[" not in quoted
    )


def _workbook(content: bytes) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(_with_errors_as_text(content))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names
        }
    except (CalamineError, OSError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise bad_input("workbook-cannot-opened", error=error) from None
    return [_grid(name, ([_text(cell) for cell in row] for row in rows)) for name, rows in sheets.items()]


def _with_errors_as_text(content: bytes) -> io.BytesIO:
    """Typing -PL/4 in a spreadsheet leaves #NAME?, which would otherwise be read as an empty cell."""
    if not content.startswith(b"PK"):
        return io.BytesIO(content)
    rewritten = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(rewritten, "w") as copy:
        if sum(member.file_size for member in book.infolist()) > 5 * LARGEST_SHEET:
            raise beyond_limit("workbook-too-large-once")
        for name in dict.fromkeys(book.namelist()):
            part = book.read(name)
            if name.startswith("xl/worksheets/"):
                part = re.sub(
                    rb' t="e"([^<>]*)><f[^<>]*>([^<]*)</f><v>([^<]*)', rb' t="str"\1><v>\3 =\2', part
                )
                part = part.replace(b' t="e"', b' t="str"')
            copy.writestr(name, part.replace(b' office:string-value=""', b""))
    rewritten.seek(0)
    return rewritten


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.timedelta):
        return str(datetime.timedelta(seconds=round(cell.total_seconds())))
    return "" if cell is None else str(cell)
