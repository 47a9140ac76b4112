"""Matrices, tables, derivatives and tensor names, in every format."""

import pytest
import sympy as sp
from helpers import compile_latex, needs_poppler, needs_tex, pdf_text

import rdm_symbolic as rdm
from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.written import Partial, product, times, total
from rdm_symbolic.derivation.steps import Table
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.render import formats
from rdm_symbolic.render.formulas import dialects
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.options import Options

L, E, I, P, n = sp.symbols("L E I P n", positive=True)  # noqa: E741
U, FLEXIBILITY = Named("u_x"), sp.ImmutableMatrix([[L**3 / 3, L**2 / 2], [L**2 / 2, L]]) / (E * I)
PROBLEM = rdm.problem(points={"A": 0, "B": "L"}, supports={"A": "fixed"}, values={"L": "2 m"})
OPTIONS = Options("fr")


@pytest.fixture(scope="module")
def page():
    work, long = Work(PROBLEM), sp.expand((L + P + E) ** 3)
    lines = [
        work.line(Named("tensor:S"), times(1 / (E * I), FLEXIBILITY * E * I), FLEXIBILITY),
        work.line(
            Named("vec:T"), times(FLEXIBILITY, sp.ImmutableMatrix([P, -1])), sp.ImmutableMatrix([P, 0])
        ),
        work.line(Named("det tensor:F^-T"), sp.Determinant(FLEXIBILITY)),
        work.line(
            Named("(div tensor:sigma)_theta"), product(1 / L, total(Partial(U, X), -Partial(P * X**2, X, L)))
        ),
        work.line(Named("||vec:T||"), sp.Sum(1 / n**5, (n, 1, sp.oo)), sp.Max(L, P)),
        work.line(Named("K"), sp.ImmutableMatrix([[long, 0, long + 1], [0, L, 0], [long + 1, 0, 2 * long]])),
    ]
    work.derivation.results[lines[0]] = ""
    head = (Named("S_i"), Named("y_i"), product(Named("S_i"), Named("y_i") ** 2))
    work.say("combination", *lines, table=Table(head, ((L, L / 2, L**3 / 4), (P, -L, P * L**2), (P, L, P))))
    return work.derivation


@needs_tex
def test_latex_compiles_within_the_margins(page, tmp_path):
    compile_latex(formats.latex(page, OPTIONS, False), tmp_path)


@needs_poppler
def test_typst_compiles(page):
    assert "max" in pdf_text(formats.pdf(page, OPTIONS, "typst"))


def test_html_and_text(page):
    assert formats.html(page, OPTIONS, False).count("<mtable") >= 7
    text = formats.text(page, OPTIONS)
    assert "[L³/(3EI)  L²/(2EI); L²/(2EI)  L/(EI)]" in text
    assert "∂u_x/∂x" in text and "Σ_(n = 1)^(∞)" in text
    assert "m_13 = " in text and "m_31" not in text


def test_a_matrix_of_numbers_takes_one_unit():
    matrix = sp.ImmutableMatrix([[120_000_000, -2_500_000], [sp.sqrt(2) * 10**6, 0]])
    assert dialects.plain_text(Printer(PROBLEM, "fr").measured(matrix, "Pa")) == "[120  −2,5; 1,414  0] MPa"
