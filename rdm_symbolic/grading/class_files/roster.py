"""A class list: who its students are, and which of them a row of another sheet stands for."""

import os
import re
from collections.abc import Sequence

from rdm_symbolic.errors import bad_input, beyond_limit, located
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.class_files.decoding import garbled
from rdm_symbolic.grading.class_files.sheets import Grid, Row, folded, grids, is_filler
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.variants.draws import MOST_PAPERS, canonical

_HIGHEST_HEADER = 30
_LONGEST_CELL = 200
_WHO = r"(?:(?:de )?[dl] )?(?:etudiante?s?|etudiant e|eleves?|students?|candidate?s?|etu)"
_NAME = (
    r"(?:pre)?noms?(?: de famille| complet| usuel| d usage| patronymique)?"
    r"|(?:sur|first ?|last ?|full |family |given )?names?"
)
_NOTHING = re.compile(r"[\W_]*|NaN|N/A|NULL|#[A-Z/0]+ ?[?!]?")
# A bare "No" is left out: it is often the rank in the list, which changes when a student is added.
_KINDS = {
    "id": re.compile(
        rf"(?:{_WHO} )?(?:id|identifiant|identifier|matricule|ine|nip|login|user ?name|id number|sujet|paper)(?: {_WHO})?"
        rf"|(?:n|no|num|numero|code)(?: (?:de )?(?:{_WHO}|d identification|matricule|sujet|d anonymat))"
        rf"|student (?:number|no)|nom d utilisateur"
    ),
    "mail": re.compile(r"(?:adresse )?(?:de )?(?:e ?)?(?:mail|mel|courriel|electronique)(?: address)?"),
    "name": re.compile(rf"(?:{_WHO} )?(?:{_NAME})(?: (?:et |and )?(?:{_NAME}))?(?: {_WHO})?|{_WHO}"),
}


@frozen
class Person:
    """A student of the class list.

    `number`, `mail` and `words` (those of the name, sorted) are in the spelling by which they are compared.
    """

    row: Row
    number: str
    mail: str
    words: str
    label: str

    @property
    def identifier(self) -> str:
        return self.number or self.mail or self.words


@frozen
class Roster:
    """The students of a class list, and what was odd in it."""

    header: list[str]
    people: list[Person]
    warnings: tuple[Finding, ...] = ()

    @property
    def identity(self) -> list[int]:
        return [rank for rank, cell in enumerate(self.header) if kind_of(cell)]

    def find(self, other: Person) -> Person | None:
        """By address, number or name. Where two of these point at different students, none is chosen."""
        found = []
        for field in ("mail", "number", "words"):
            alike = [one for one in self.people if getattr(one, field) == getattr(other, field) != ""]
            found += [alike] if alike else []
        agreed = [one for one in (found or [[]])[0] if all(one in alike for alike in found)]
        if len(agreed) != 1:
            return None
        (one,) = agreed
        is_stranger = one.words and other.words and not set(one.words.split()) & set(other.words.split())
        is_namesake = one.number and other.number and one.number != other.number
        return None if (is_stranger or is_namesake) and not one.mail == other.mail != "" else one


def kind_of(header: str) -> str | None:
    text = " ".join(re.findall(r"[a-z0-9]+", folded(header[:_LONGEST_CELL]).replace("(s)", "")))
    return next((kind for kind, pattern in _KINDS.items() if pattern.fullmatch(text)), None)


def person(header: Sequence[str], row: Row) -> Person:
    cells: dict[str | None, list[str]] = {kind: [] for kind in (*_KINDS, None)}
    for name, cell in zip(header, row.cells, strict=False):
        text = " ".join(cell[:_LONGEST_CELL].removeprefix("'").split())
        if not _NOTHING.fullmatch(text):
            cells[kind_of(name)].append(text)
    number, mail = (next(iter(cells[kind]), "") for kind in ("id", "mail"))
    if re.fullmatch(
        r"\d{1,3}(?:[ ,.'’]\d{3})+|\d+[.,]00?", number
    ):  # as a spreadsheet formats a whole number
        number = re.sub(r"\D", "", re.sub(r"[.,]00?$", "", number))
    if (long := re.fullmatch(r"(\d)[.,](\d+)[eE]\+(\d\d?)", number)) and len(long[2]) == int(long[3]):
        number = long[1] + long[2]
    name, tag = " ".join(cells["name"]), number or mail
    words = " ".join(sorted(re.findall(r"[^\W_]+", canonical(name))))
    return Person(
        row, canonical(number), canonical(mail), words, f"{name} ({tag})" if name and tag else name or tag
    )


def read_roster(path: str | os.PathLike[str]) -> Roster:
    with located(file=os.fspath(path)):
        header, rows = _table(found := grids(path))
        people, warnings = list[Person](), list(found[0].doubts)
        for row in (row for row in rows if row.cells != header):
            who = [cell for name, cell in zip(header, row.cells, strict=False) if kind_of(name)]
            if is_filler(row.cells) or is_filler(who) or not re.search(r"[^\W_]", "".join(row.cells)):
                warnings.append(
                    Finding.of("set-aside", row=str(row.number), text=" ".join(row.cells).strip()[:40])
                )
                continue
            with located(Phrase("row", number=row.number)):
                people.append(_checked(header, row))
        if not people:
            raise bad_input("list-holds-no-student")
        if len(people) > MOST_PAPERS:
            raise beyond_limit("list-holds-more-students", most_papers=MOST_PAPERS)
        seen: dict[str, Person] = {}
        for one in people:
            if (first := seen.setdefault(one.identifier, one)) is not one:
                raise bad_input(
                    "rows-both",
                    number=first.row.number,
                    other_number=one.row.number,
                    identifier=one.identifier,
                )
        return Roster(header, people, (*warnings, *garbled([one.label for one in people])))


def _checked(header: list[str], row: Row) -> Person:
    one = person(header, row)
    if any(row.cells[len(header) :]):
        raise bad_input("row-more-cells-header")
    if not one.identifier:
        raise bad_input("row-no-number-address")
    if re.fullmatch(r"\d(?:[.,]\d+)?e\+\d+", one.number):
        raise bad_input("spreadsheet-rounded-number", number=one.number)
    if "\ufffd" in one.identifier:
        raise bad_input("letter-name-cannot-decoded")
    return one


def _table(found: list[Grid]) -> tuple[list[str], list[Row]]:
    """The header is the first row with the most columns of identity. A single column needs none."""
    headers = [
        (sum(kind_of(cell) is not None for cell in row.cells), len(row.cells), grid, rank)
        for grid in found
        for rank, row in enumerate(grid.rows[:_HIGHEST_HEADER])
    ]
    count, _, grid, rank = max(headers, key=lambda entry: entry[:2], default=(0, 0, found[0], 0))
    if count:
        return grid.rows[rank].cells, grid.rows[rank + 1 :]
    if all(not any(row.cells[1:]) for other in found for row in other.rows):
        cells = [row.cells[0] for row in grid.rows]
        is_mail, is_number = all("@" in c for c in cells), all(re.fullmatch(r"\S*\d\S*", c) for c in cells)
        return ["Email" if is_mail else "ID" if is_number else "Name"], grid.rows
    raise bad_input("no-row-header-tells")
