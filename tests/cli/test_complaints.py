"""Refusals in the user's language."""

import pickle
import re
from string import Formatter

import messages
import pytest
import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic import phrases
from rdm_symbolic.cli import main
from rdm_symbolic.phrases import Phrase

ENGLISH, FRENCH = phrases.messages("en"), phrases.messages("fr")
TEXT = '[points]\nA = 0\nB = "L"\n[supports]\nA = "fixd"\n[[loads]]\nat = "B"\nFy = "3 m"\n'


def _blanks(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_every_key_of_the_source_is_worded_and_given_its_arguments():
    for pattern, given in messages.in_the_source():
        texts = [text for key, text in ENGLISH.items() if re.fullmatch(pattern, key)]
        assert texts, pattern
        fitting = [given is None or _blanks(text) <= given for text in texts]
        assert any(fitting) if "[" in pattern else all(fitting), pattern


def test_no_refusal_is_worded_in_the_source():
    assert messages.worded_in_the_source() == []


def test_the_french_has_every_key_and_keeps_what_is_filled_in():
    assert {key: _blanks(text) for key, text in FRENCH.items()} == {
        key: _blanks(text) for key, text in ENGLISH.items()
    }


def test_a_refusal_keeps_its_languages_in_another_process():
    with pytest.raises(rdm.InputError) as caught:
        rdm.loads(TEXT)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert [copy.worded(lang) for lang in ("en", "fr")] == [str(caught.value), caught.value.worded("fr")]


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
    monkeypatch.setattr("rdm_symbolic.cli.problems.solve", lambda *_, **__: 1 / 0)
    assert main(["solve", "beam-traction-bar"]) == 3
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_a_refusal_rounds_long_coefficients():
    x = sp.Symbol("x")
    equation = sp.Rational(12345678901234567891, 7) * x**5 - sp.Rational(3, 8) * x
    assert str(Phrase("pair", first=equation, second=x)) == "1.764e+18*x**5 - 3*x/8, x"
