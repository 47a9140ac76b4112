"""Which members of a line are shown, and how short equations share their rows."""

import sympy as sp
from helpers import AT_B, CANTILEVER

import rdm_symbolic as rdm
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.render import templating
from rdm_symbolic.render.formulas import dialects
from rdm_symbolic.render.formulas.equations import Layout
from rdm_symbolic.render.formulas.printer import Printer

PROBLEM = rdm.problem(**CANTILEVER, loads=AT_B)
P, L, A = (PROBLEM.names.symbol(name) for name in "PLA")


def rows(*lines, results=()):
    layout = Layout(Printer(PROBLEM, "en"), dict.fromkeys(results, ""), False, lambda expr: expr)
    return [dialects.plain_text(equation.whole) for equation in layout.equations(lines, {})]


def test_a_member_that_only_reorders_the_next_is_dropped():
    assert rows(Line(A, (product(P, total(-P, L)), product(P, total(L, -P))))) == ["A = P(L − P)"]
    assert rows(Line(A, (total(P, P), 2 * P))) == ["A = P + P = 2P"]


def test_a_coefficient_with_a_surd_is_followed_by_its_decimal_in_a_result_only():
    line = Line(A, (product(P, 1 + sp.sqrt(2)),))
    assert rows(line, results=[line]) == ["[ A = P(1 + √2) ≈ 2.414P ]"]
    assert rows(line) == ["A = P(1 + √2)"]


def test_the_stretch_of_a_broken_result_stays_outside_its_box():
    line = Line(A, (total(*(product(1234 + n, P, L**n) for n in range(12))),))
    layout = Layout(Printer(PROBLEM, "en"), {line: ""}, False, lambda expr: expr)
    (equation,) = layout.equations([line], {line: "CD"})
    assert equation.framed and not equation.is_single
    assert dialects.plain_text(equation.note).split() == ["on", "CD"]
    assert "CD" not in "".join(dialects.plain_text(right) for _, right in equation.rows)


def test_pi_joins_a_coefficient_that_is_a_long_decimal_anyway():
    printer = Printer(rdm.problem(**CANTILEVER, loads=AT_B, values={"L": "2 m"}), "en")
    long, short = 26085 * sp.pi * P, sp.pi * P / 64
    assert [dialects.plain_text(printer(one)).replace(" ", "") for one in (long, short)] == [
        "81950P",
        "πP/64",
    ]
    assert printer.is_rounded(long) and not printer.is_rounded(short)


def test_rounded_numbers_are_not_left_in_pieces():
    printer = Printer(rdm.problem(**CANTILEVER, loads=[{"at": "B", "Fy": "2 kN"}]), "en")
    split = total(sp.Rational(10000, 7) * sp.sqrt(2) * P, L, -1000 * P)
    factored = product(sp.Rational(1, 3000007), total(6000014 * P, 9000021 * L))
    assert [dialects.plain_text(printer(one)) for one in (split, factored)] == ["1020P + L", "2P + 3L"]
    assert dialects.plain_text(printer(total(split.args[0], split.args[0]))) == "4041P"


def test_five_values_leave_none_alone_on_its_row():
    found = rows(*(Line(A, (sp.Integer(n),)) for n in range(5)))
    assert [row.count("=") for row in found] == [3, 2]


def test_compiled_sentences_are_kept_and_never_served_stale(tmp_path, monkeypatch):
    monkeypatch.setattr(templating, "cache_from_source", lambda path: tmp_path / "module.pyc")
    monkeypatch.setattr("sys.dont_write_bytecode", False)
    compiled = templating.sentence.__wrapped__
    assert compiled("key", "{{ 1 + 1 }}", True).render() == "2"
    (kept,) = tmp_path.iterdir()
    assert compiled("key", "{{ 2 + 2 }}", True).render() == "4"
    kept.write_bytes(kept.read_bytes()[:20])
    assert compiled("key", "{{ 2 + 2 }}", True).render() == "4"
