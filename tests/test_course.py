"""Every bundled problem: its expected values, its steps, its methods and its page."""

import re
import shutil

import pytest
from helpers import compile_latex
from typed_back import check_typed_back

import rdm_symbolic as rdm
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.handouts.views import view
from rdm_symbolic.resources import bundled_problems
from rdm_symbolic.verification.report import verify

NAMES = list(bundled_problems())
GROUPS = [NAMES[start : start + 12] for start in range(0, len(NAMES), 12)]
NO_OTHER_SOLVER = re.compile(r"at_collapse|residual|hinges|characteristic|mode|compatible|displacement")
UNWANTED = re.compile(r"Piecewise|Heaviside|\b1\.0\b(?!\d)|\+ -|- -|\\mathrm\{(nan|zoo|None)\}")


@pytest.mark.parametrize("name", NAMES)
def test_verifies(name):
    report = verify(rdm.load(name))
    assert report.faults == []
    assert report.expected > 0 and report.lines > 0
    assert (
        [one for one in report.unchecked if not NO_OTHER_SOLVER.match(one)] == []
        or "karman" in report.methods
        or "flanges" in report.methods
    )


def check_key(solution):
    """The number that ends a line of the answer key is the value of the formula that opens it."""
    for line in (line for step in view(solution, "answers").steps for line in step.lines):
        formula, number = plain(line.members[0]).xreplace(solution.problem.values), plain(line.members[-1])
        if formula.is_number and number.is_number:
            assert float(evaluate(number)) == pytest.approx(float(evaluate(formula)), rel=1e-3, abs=1e-25)


@pytest.mark.parametrize("names", GROUPS, ids=lambda names: names[0])
def test_results_are_typed_back_and_pages_compile(names, tmp_path):
    """One solve serves both. A dozen go to a run of TeX: the first as a document, the others as fragments in it."""
    first, *others = (rdm.solve(rdm.load(name)) for name in names)
    body = "".join("\\clearpage\n" + solution.to_latex(fragment=True) for solution in others)
    source = first.to_latex().replace("\\end{document}", body + "\\end{document}")
    assert UNWANTED.findall(re.sub(r"(?s)\\begin\{tikzpicture\}.*?\\end\{tikzpicture\}", "", source)) == []
    for solution in (first, *others):
        check_typed_back(solution)
        check_key(solution)
        assert "<math" in solution.to_html(lang="en")
        assert len(solution.to_text(lang="en", detail="brief")) <= len(solution.to_text(lang="en"))
    if not shutil.which("pdflatex"):
        pytest.skip("all but the compilation passed: pdflatex is not on the PATH")
    compile_latex(source, tmp_path)
