"""Long builds on several processes give what one would."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest
from banks import BEAM, VARIANTS, rdm_in

import rdm_symbolic as rdm
from rdm_symbolic.handouts import cores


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


def test_individual_papers_are_marked_alike_on_every_core(tmp_path, request, monkeypatch):
    (tmp_path / "p.toml").write_text(BEAM + VARIANTS, "utf-8")
    rows = [f"S{n},{3 + n} m,1 m,12 kN,9 kN,9 kN.m" for n in range(3)]
    (tmp_path / "c.csv").write_text("\n".join(["Nom,L,a,P,Ry(A),Mz(B)", *rows]), "utf-8")
    solution = rdm.solve(rdm.load(tmp_path / "p.toml"))
    alone = rdm.grade(solution, tmp_path / "c.csv")
    assert [student.total for student in alone.students] == [0, 3, 0]
    request.getfixturevalue("at_once")
    started = []

    def pool(*arguments, **options):
        started.append(True)
        return ProcessPoolExecutor(*arguments, mp_context=multiprocessing.get_context("spawn"), **options)

    monkeypatch.setattr(cores, "ProcessPoolExecutor", pool)
    assert rdm.grade(solution, tmp_path / "c.csv") == alone and started


def test_a_handout_is_the_same_on_every_core(tmp_path, request):
    command = ["handout", "beam-traction-bar", "beam-torsion-shaft", "-o", "p.tex"]
    assert rdm_in(tmp_path, *command, "--jobs", "1") == 0
    alone = (tmp_path / "p.tex").read_bytes()
    request.getfixturevalue("at_once")
    assert rdm_in(tmp_path, *command) == 0 and (tmp_path / "p.tex").read_bytes() == alone
