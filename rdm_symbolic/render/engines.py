"""PDF from LaTeX where it is installed, or from Typst, which comes with the package."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from rdm_symbolic.errors import InputError, bad_input, refusal, warn_of

_SECONDS = 600
_MOST_RUNS = 3  # the third is for a table of contents whose pages moved in the second
_MOST_TRIED = 200
# Letters beyond the Latin, Greek and Cyrillic of Typst's own fonts, and pictograms.
_UNUSUAL = re.compile(
    "[\u0530-\u1cff\u2600-\u27bf\u2c00-\ud7ff\uf900-\ufdff\ufe70-\ufefc\U0001f000-\U0003ffff]"
)
_SPELLED_OUT = re.compile(r"\{\[\}U\+([0-9A-F]{4,5})\{\]\}")
_RERUN = re.compile(rb"[Rr]erun|undefined references")


class EngineError(InputError):
    """The typesetter is missing, or refused the document."""


def has_latex() -> bool:
    return shutil.which("pdflatex") is not None


def run_latex(source: str) -> bytes:
    if not has_latex():
        raise EngineError(*refusal("pdflatex-not-path"))
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "solution.tex"]
    with TemporaryDirectory() as folder:
        Path(folder, "solution.tex").write_text(source, "utf-8")
        # A teacher's template may load a package or a logo from the working folder.
        environment = os.environ | {
            "TEXINPUTS": os.pathsep.join([".", os.getcwd(), os.environ.get("TEXINPUTS", "")])
        }
        lists: list[bytes] = []
        for _ in range(_MOST_RUNS):
            try:
                run = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment,
                    capture_output=True,
                    stdin=subprocess.DEVNULL,
                    timeout=_SECONDS,
                )
            except (subprocess.TimeoutExpired, OSError) as error:
                raise EngineError(*refusal("pdflatex-did-not-finish", error=error)) from None
            if run.returncode:
                lines = run.stdout.decode("utf-8", "replace").splitlines()
                complaint = next((line for line in lines if line.startswith("!")), "no message")
                raise EngineError(*refusal("pdflatex-failed", complaint=complaint))
            before, lists = (
                lists,
                [path.read_bytes() for path in sorted(Path(folder).glob("solution.[tl]o[cft]"))],
            )
            if lists == before and not _RERUN.search(run.stdout):
                break
        return Path(folder, "solution.pdf").read_bytes()


def spelled_out(latex: str) -> str:
    """The characters that a LaTeX source gives by their numbers, for want of a font."""
    return "".join(chr(int(code, 16)) for code in sorted(set(_SPELLED_OUT.findall(latex))))


def warn_of_lost(characters: str) -> None:
    if characters:
        warn_of(bad_input("characters-lost", characters=" ".join(characters[:20])))


def _unprintable(characters: str, with_system_fonts: bool) -> str:
    """Typst tells of a missing glyph only when it is asked for an archival PDF."""
    import typst

    if not characters:
        return ""
    fonts = typst.Fonts(include_system_fonts=with_system_fonts)

    def prints(text: str) -> bool:
        source = f"#set document(date: datetime(year: 2000, month: 1, day: 1))\n{' '.join(text)}"
        try:
            typst.compile(source.encode(), font_paths=fonts, pdf_standards="a-2b")
        except typst.TypstError:
            return False
        return True

    return "" if prints(characters) else "".join(one for one in characters[:_MOST_TRIED] if not prints(one))


def run_typst(source: str) -> bytes:
    import typst

    with TemporaryDirectory() as folder:  # an empty root: the document can read no file
        path = Path(folder, "solution.typ")
        path.write_text(source, "utf-8")
        lacking = _unprintable("".join(sorted(set(_UNUSUAL.findall(source)))), False)
        warn_of_lost(_unprintable(lacking, True))
        try:
            return bytes(typst.compile(str(path), root=folder, ignore_system_fonts=not lacking))
        except (typst.TypstError, RuntimeError) as error:
            raise EngineError(*refusal("typst-failed", error=error)) from None
