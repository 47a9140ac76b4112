"""Refusals in the user's language."""

import re

import messages
import pytest

from rdm_symbolic.cli import main
from rdm_symbolic.cli.complaints import catalogue, in_french

CATALOGUE = catalogue()
TEXT = '[points]\nA = 0\nB = "L"\n[supports]\nA = "fixd"\n[[loads]]\nat = "B"\nFy = "3 m"\n'


def test_every_refusal_has_its_french():
    assert [text for text in messages.in_the_source() if text not in CATALOGUE] == []


def test_the_french_keeps_what_is_filled_in():
    for english in CATALOGUE:
        fillings = iter(f"Z{n}" for n in range(9))
        filled = re.sub("{}", lambda _, fillings=fillings: next(fillings), english)
        lost = set(re.findall(r"Z\d", filled)) - set(re.findall(r"Z\d", in_french(filled)))
        assert lost == ({"Z1"} if "not connected" in english else set()), english  # there, "is" or "are"


@pytest.mark.parametrize(
    ("head", "options", "words"),
    [
        (
            "",
            [],
            "'fixd' est inconnu comme type d'appui\n  Pour corriger : vouliez-vous dire 'fixed' ? Sinon, choisissez",
        ),
        ('lang = "en"\n', [], "unknown support type 'fixd'"),
        ("", ["--lang", "en"], "unknown support type 'fixd'"),
        (
            'lang = "en"\n',
            ["--lang", "fr"],
            "loads[1].Fy : '3 m' est en m, ce qui n'est pas la bonne dimension",
        ),
    ],
)
def test_the_option_or_else_the_file_chooses(head, options, words, tmp_path, capsys):
    (tmp_path / "p.toml").write_text(head + TEXT, "utf-16")
    assert main(["solve", str(tmp_path / "p.toml"), *options]) == 2
    assert words in capsys.readouterr().err


def test_a_fault_of_our_own_is_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr("rdm_symbolic.cli.solve_command.solve", lambda *_, **__: 1 / 0)
    assert main(["solve", "beam-traction-bar"]) == 3
    assert "ZeroDivisionError" in capsys.readouterr().err
