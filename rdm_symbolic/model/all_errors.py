"""A file's further errors: each entry at fault is set aside, and the rest is read again."""

import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

from rdm_symbolic.errors import InputError, RdmError

_MOST = 20
_STAND_INS = {"supports": "fixed", "joints": "hinge", "members": "beam"}
_OPTIONAL = ("material", "values", "expected")
_PLACE = re.compile(r"([^.\[]+)(?:\[(\d+)\]|\.([^.\[]+))?")


def further_errors(
    first: RdmError, raw: Mapping[str, Any], read: Callable[[Mapping[str, Any]], object]
) -> list[RdmError]:
    """An error that names something set aside may be a mere consequence, and is not reported."""
    tables, error, lost = deepcopy(dict(raw)), first, set()
    found: list[RdmError] = []
    for _ in range(_MOST):
        removed = _set_aside(tables, error.place)
        if removed is None:
            break
        lost |= _words(removed)
        try:
            read(tables)
            break
        except RdmError as other:
            error = other
        if not isinstance(error, InputError) or not error.place:
            break
        if not _is_consequence(error, lost):
            found.append(error)
    return found


def _words(raw: Any) -> set[str]:
    return set(re.findall(r"[^\W\d]\w*", str(raw)))


def _is_consequence(error: RdmError, lost: set[str]) -> bool:
    named = _words(re.findall(r"'([^']*)'", error.cause)) | _words(
        error.place.partition(".")[2].partition(".")[0]
    )
    return error.place.startswith(("values", "assume", "signed", "questions")) and bool(
        named & lost - {"find"}
    )


def _set_aside(tables: dict[str, Any], place: str) -> Any:
    """What was there, or None if the rest cannot be read without it."""
    found = _PLACE.match(place)
    if not found or found[1] not in tables:
        return None
    name, rank, key = found.groups()
    table = tables[name]
    if rank and isinstance(table, list) and int(rank) <= len(table):
        removed, table[int(rank) - 1] = table[int(rank) - 1], None
        return removed
    if key and isinstance(table, dict) and key in table and (name in _STAND_INS or name in _OPTIONAL):
        removed = table.pop(key)
        if name in _STAND_INS and removed != _STAND_INS[name]:
            table[key] = _STAND_INS[name]
        return removed
    is_head = (
        not key and not rank and not isinstance(table, dict) and name not in ("format", "assume", "loads")
    )
    return tables.pop(name) if is_head else None
