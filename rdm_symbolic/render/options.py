"""What a caller chooses about a document, and the templates that follow from it."""

import os
import tomllib
from functools import cached_property
from pathlib import Path
from typing import Any

from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import LANGUAGES
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.resources import folder

DETAILS = ("full", "brief")


@frozen
class Options:
    """The language, the level of detail and the templates of a document."""

    lang: str
    brief: bool = False
    own_folder: Path | None = None

    @staticmethod
    def checked(lang: str, detail: str, templates: str | os.PathLike[str] | None) -> "Options":
        if templates is not None and not Path(templates).is_dir():
            raise bad_input("templates-folder-does-not", templates=templates)
        brief = choice(detail, "detail", DETAILS, "detail") == "brief"
        return Options(
            choice(lang, "language", LANGUAGES, "lang"), brief, None if templates is None else Path(templates)
        )

    @property
    def folders(self) -> list[Path]:
        """A teacher's own first."""
        return [*([self.own_folder] if self.own_folder else []), folder("templates")]

    @cached_property
    def wording(self) -> dict[str, dict[str, Any]]:
        """The tables of the language; a teacher's file need only hold the entries that it changes."""
        tables: dict[str, dict[str, Any]] = {}
        for root in reversed(self.folders):
            for path in sorted((root / "wording").glob(f"{self.lang}*.toml")):
                try:
                    for name, entries in tomllib.loads(path.read_text("utf-8-sig")).items():
                        tables.setdefault(name, {}).update(entries)
                except (ValueError, TypeError, OSError) as error:
                    raise bad_input("cannot-read-write-utf", str(path), error=error) from None
        return tables
