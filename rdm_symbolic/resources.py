"""The data that ships with the package: templates and bundled problems."""

from pathlib import Path

OUTLINE = "outline.toml"


def folder(name: str) -> Path:
    """`templates` or `chapters`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


def bundled_problems() -> dict[str, Path]:
    """The problem files of the course, by name."""
    return {path.stem: path for path in sorted(folder("chapters").glob("*/*.toml")) if path.name != OUTLINE}


def bundled_outlines() -> dict[str, Path]:
    """The outline of the whole course, and those of its chapters by the name of their folder."""
    chapters = folder("chapters")
    return {"course": chapters / OUTLINE} | {
        path.parent.name: path for path in sorted(chapters.glob(f"*/{OUTLINE}"))
    }
