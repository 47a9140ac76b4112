"""Long builds on several processes give what one would."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest
from banks import BEAM, VARIANTS, rdm_in

import rdm_symbolic as rdm
from rdm_symbolic.cli import cores


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(cores, "_WORTH_SECONDS", -1)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)


def where(rank):
    if rank == 4:
        raise rdm.InputError("no such paper", "mend it")
    return rank, os.getpid()


def test_jobs_come_back_in_order_and_an_error_as_it_is(at_once):
    found = []
    with pytest.raises(rdm.InputError, match="no such paper"):
        found += cores.in_order(where, 6)
    assert [rank for rank, _ in found] == [0, 1, 2, 3]
    assert os.getpid() not in {process for _, process in found}


@pytest.mark.parametrize(
    ("command", "output", "start"),
    [
        (["variants", "-o", "p.tex"], "p-values.csv", "spawn"),
        (["export", "-o", "p.xml"], "p.xml", "spawn"),
        (["export", "-o", "p.tex"], "p.tex", None),
    ],
)
def test_the_output_is_the_same(tmp_path, request, monkeypatch, command, output, start):
    (tmp_path / "p.toml").write_text(BEAM + VARIANTS, "utf-8")
    assert rdm_in(tmp_path, *command, "p.toml", "--count", "3") == 0
    alone = (tmp_path / output).read_bytes()
    request.getfixturevalue("at_once")
    pool = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context(start))
    monkeypatch.setattr(cores, "ProcessPoolExecutor", pool)
    assert rdm_in(tmp_path, *command, "p.toml", "--count", "3") == 0
    assert (tmp_path / output).read_bytes() == alone


def test_a_failing_problem_is_named_and_the_earlier_bank_stays(tmp_path, at_once, capsys):
    (tmp_path / "p.toml").write_text(BEAM, "utf-8")
    (tmp_path / "loose.toml").write_text(
        'points = { A = 0, B = 1 }\nsupports = { A = "pin" }\nloads = [{ at = "B", Fy = -1 }]'
    )
    (tmp_path / "bank.xml").write_text("earlier")
    assert rdm_in(tmp_path, "export", "p.toml", "loose.toml", "p.toml", "-o", "bank.xml") == 2
    assert "loose.toml" in capsys.readouterr().err
    assert (tmp_path / "bank.xml").read_text() == "earlier"
