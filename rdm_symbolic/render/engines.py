"""PDF from LaTeX where it is installed, or from Typst, which comes with the package."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from rdm_symbolic.errors import InputError, refusal

_SECONDS = 600
_MOST_RUNS = 3  # the third is for a table of contents whose pages moved in the second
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


def run_typst(source: str) -> bytes:
    import typst

    with TemporaryDirectory() as folder:  # an empty root: the document can read no file
        path = Path(folder, "solution.typ")
        path.write_text(source, "utf-8")
        try:
            return bytes(typst.compile(str(path), root=folder, ignore_system_fonts=True))
        except (typst.TypstError, RuntimeError) as error:
            raise EngineError(*refusal("typst-failed", error=error)) from None
