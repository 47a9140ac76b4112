"""Short ways to write a problem and to compare a result."""

import random
import re
import shutil
import subprocess

import pytest
import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.parsing.reading import FormulaReader
from rdm_symbolic.verification.report import verify

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext"), reason="poppler's pdftotext is not on the PATH"
)

SIMPLE = {"points": {"A": 0, "B": "a", "C": "L"}, "supports": {"A": "pin", "C": "roller"}}
CANTILEVER = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed"}}
PROPPED = {"points": {"A": 0, "B": "L"}, "supports": {"A": "fixed", "B": "roller"}}
UNIFORM = [{"on": "AB", "qy": "-q"}]
AT_B = [{"at": "B", "Fy": "-P"}]


def gives(expected, method=None, **tables):
    """The problem gives these results, every line of it holds, and all the methods that apply agree."""
    question = {"find": list(expected)} | ({"method": method} if method else {})
    report = verify(rdm.problem(**tables, questions=[question], expected=expected))
    assert report.faults == [], report.faults
    assert report.expected == len(expected)
    return report


def solved(*find, method=None, **tables):
    question = {"find": list(find)} | ({"method": method} if method else {})
    return rdm.solve(rdm.problem(**tables, questions=[question]))


def refusal(*find, **tables):
    with pytest.raises(rdm.RdmError) as caught:
        solved(*(find or ["degree"]), **tables)
    assert caught.value.mend
    return caught.value


def same(solution, quantity, text):
    expr, other = solution[quantity].expr, FormulaReader(solution.problem.names).read(text)
    point = solution.problem.facts.sample(sp.Tuple(expr, other).free_symbols, random.Random(1))
    return Evaluator(point)(expr).agrees(Evaluator(point)(other))


def compile_latex(source, folder, program="pdflatex"):
    """Compile once; nothing may stand in the margin."""
    (folder / "page.tex").write_text(source, "utf-8")
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, timeout=200)
    log = (folder / "page.log").read_text("latin-1")
    assert run.returncode == 0, log[-1500:]
    assert re.findall(r"Overfull \\[hv]box.*|Missing character.*", log) == []
    assert set(re.findall(r"\\eqref\{(.*?)\}", source)) <= set(re.findall(r"\\label\{(.*?)\}", source))


def pdf_text(content):
    return subprocess.run(
        ["pdftotext", "-", "-"], input=content, capture_output=True, check=True
    ).stdout.decode()
