"""Where an output goes, checked before the work starts."""

from collections.abc import Collection
from pathlib import Path

from rdm_symbolic.errors import bad_input, unknown


def destination(name: str, endings: Collection[str]) -> Path:
    path = Path(name)
    if path.suffix.lower() not in endings:
        raise unknown("file-ending", path.suffix, endings, name)
    if not path.absolute().parent.is_dir():
        raise bad_input("folder-does-not-exist", name)
    return not_a_folder(path)


def not_a_folder(path: Path) -> Path:
    if path.is_dir():
        raise bad_input("folder-name", str(path))
    return path
