"""Where an output goes, checked before the work starts."""

import os
from argparse import Namespace
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import Path

from rdm_symbolic.errors import bad_input, unknown

_INPUTS = ("problem", "problems", "sources", "sheet", "values", "students")


def inputs_of(arguments: Namespace) -> list[str]:
    named = (vars(arguments).get(name) or [] for name in _INPUTS)
    return [name for names in named for name in ([names] if isinstance(names, str) else names)]


def destination(name: str, endings: Collection[str], arguments: Namespace) -> Path:
    path = Path(name)
    if path.suffix.lower() not in endings:
        raise unknown("file-ending", path.suffix, endings, name)
    if not path.absolute().parent.is_dir():
        raise bad_input("folder-does-not-exist", name)
    return writable(path, inputs_of(arguments))


def writable(path: Path, inputs: Iterable[str]) -> Path:
    """It is no folder, and no input under any name or link."""
    if path.is_dir():
        raise bad_input("folder-name", str(path))
    if os.path.exists(path) and any(os.path.exists(one) and os.path.samefile(one, path) for one in inputs):
        raise bad_input("output-on-input", str(path))
    return path


def name_to_keep(path: Path) -> Path:
    """The first free one of NAME-1, NAME-2…"""
    names = (path.with_stem(f"{path.stem}-{rank}") for rank in count(1))
    return next(name for name in names if not os.path.lexists(name))
