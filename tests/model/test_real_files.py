"""Files as people type and save them, and as chance mangles them."""

import random
import threading
from contextlib import suppress

import pytest
from helpers import AT_B, SIMPLE, same, solved

import rdm_symbolic as rdm
from rdm_symbolic.resources import bundled_problems

TEXT = """title = "L’étude « A » − 1"
[points]
A = 0
B = "1.5 m"
[supports]
A = "fixed"
B = "roller"
[[loads]]
on = "AB"
qy = "-2 kN/m"
[[questions]]
find = ["Ry(B)", "Cz(A)"]
method = "menabrea"
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" = ", "\u00a0=\u202f"),
        ('"fixed"', "“fixed”"),
        ('"fixed"', "«\u00a0Encastrement\u00a0»  # l’appui"),
        ('"fixed"', "‘ENCASTRÉ’"),
        ('"fixed"', '"fixed”'),
        ('"Ry(B)", "Cz(A)"', "“Ry(B)”, “Cz(A)”"),
        ("roller", "Appui simple"),
        ("menabrea", "Ménabréa"),
        ("menabrea", "double intégration"),
        ("-2 kN", "−2\u00a0kN"),
        ("1.5", "1,5"),
        ("A = 0", "A = −0"),
    ],
)
def test_the_same_problem(old, new):
    problem = rdm.loads(TEXT.replace(old, new))
    assert (problem.title, rdm.solve(problem)["Ry(B)"].expr) == ("L’étude « A » − 1", 1125)


def test_a_french_word_means_what_its_place_calls_for():
    tables = {"points": SIMPLE["points"], "supports": {"A": "encastrement", "C": "rotule"}}
    solution = solved("Cz(A)", **tables, joints={"B": "rotule"}, loads=AT_B, effects=["flexion"])
    assert same(solution, "Cz(A)", "P*a")


@pytest.mark.parametrize(
    ("old", "new", "place", "mend"),
    [
        ('"1.5 m"', "1,5", "line 4", 'B = "1,5"'),
        ('"1.5 m"', "[L/2, 0]", "line 4", 'B = ["L/2", 0]'),
        ('"roller"', "{ ky = 1,5, v = -d }", "line 7", 'B = { ky = "1,5", v = "-d" }'),
        ('"Ry(B)", "Cz(A)"', "Ry(B), Cz(A)", "line 12", 'find = ["Ry(B)", "Cz(A)"]'),
        ("− 1", r"$\sigma$", "line 1", "single quotes"),
        ("− 1", r"$\theta$", "line 1", "single quotes"),
        ("− 1", r"$1 + \nu$", "line 1", "single quotes"),
        ("[supports]", 'assume = ["a < L"]\n[supports]', "line 5", "above the first table"),
        ('method = "menabrea"', 'lang = "en"', "line 13", "above the first table"),
    ],
)
def test_what_toml_forbids_or_would_misread(old, new, place, mend):
    with pytest.raises(rdm.InputError) as caught:
        rdm.loads(TEXT.replace(old, new))
    assert caught.value.place == place
    assert mend in caught.value.mend


def test_a_line_break_is_no_swallowed_command():
    assert rdm.loads(TEXT.replace("− 1", r"$\\nu$\nsuite")).title.endswith("$\\nu$\nsuite")


def test_all_the_errors_come_at_once_without_their_consequences():
    loads = [{"at": "B", "Fyy": "-P"}, {"on": "AZ", "qy": "-q"}]
    with pytest.raises(rdm.InputError) as caught:
        rdm.problem(
            points=SIMPLE["points"],
            supports={"A": "pinn", "C": "roller"},
            loads=loads,
            values={"P": 1, "L": "-4"},
            questions=[{"find": "Ry(A)"}, {"find": "Mzz(B)"}],
        )
    places = [error.place for error in (caught.value, *caught.value.others)]
    assert places == ["supports.A", "loads[1].Fyy", "loads[2].on", "values.L", "questions[2].find"]
    assert all(place in str(caught.value) for place in places)


def test_the_time_limit_holds_in_any_thread(monkeypatch):
    def endless(*_):
        while True:
            pass

    problem = rdm.load("beam-traction-bar")
    monkeypatch.setattr("rdm_symbolic.derivation.work.Work.follow", endless)
    caught = []

    def attempt():
        with pytest.raises(rdm.LimitError) as refused:
            rdm.solve(problem, time_limit=0.2)
        caught.append(refused.value.cause)

    thread = threading.Thread(target=attempt)
    thread.start()
    thread.join()
    attempt()
    assert ["0.2 s" in cause for cause in caught] == [True, True]


PIECES = [
    *"\"'[]{}(),=^*/-+.0 \n#\\",
    "L",
    "x",
    "pi",
    "1e400",
    "sqrt(",
    "0",
    "-1",
    "[]",
    "{}",
    "true",
    "kN",
    "²",
]
PIECES += ["nan", "inf", "A", "AB", "2026-01-01", "[[loads]]", "[values]", "1/0", "sqrt(-1)", "log(0)"]


def mangled(text, rng):
    """One or two cuts and insertions, most of them at the start of a value."""
    for _ in range(rng.randint(1, 2)):
        starts = [n + 2 + (text[n + 2 : n + 3] == '"') for n in range(len(text)) if text[n : n + 2] == "= "]
        at = rng.choice(starts) if rng.random() < 0.8 else rng.randrange(len(text))
        text = text[:at] + rng.choice(PIECES) + text[at + rng.choice((0, 0, 1, 2)) :]
    return text


@pytest.mark.parametrize("seed", range(4))
def test_a_mangled_file_gives_a_problem_or_a_refusal(seed):
    rng, read = random.Random(seed), 0
    for path in rng.sample(sorted(bundled_problems().values()), 60):
        with suppress(rdm.RdmError):
            read += isinstance(rdm.loads(mangled(path.read_text("utf-8"), rng)), rdm.Problem)
    assert 0 < read < 60


def test_a_lone_section_has_no_running_coordinate():
    with pytest.raises(rdm.InputError, match="cannot be a symbol"):
        rdm.problem(section={"shape": "rectangle", "b": "x"})
