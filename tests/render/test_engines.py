"""pdflatex is run until the references settle, and no more."""

import subprocess

import pytest
from helpers import needs_tex

from rdm_symbolic.render import engines


@needs_tex
@pytest.mark.parametrize(
    ("body", "runs"),
    [
        ("Text.", 1),
        (r"\section{One}\label{one}See \ref{one}.", 2),
        (r"\tableofcontents" + r"\section{One}" * 40, 3),
    ],
)
def test_the_number_of_runs(body, runs, monkeypatch):
    calls, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *given, **named: calls.append(1) or run(*given, **named))
    assert (
        engines.run_latex(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")[:4]
        == b"%PDF"
    )
    assert len(calls) == runs
