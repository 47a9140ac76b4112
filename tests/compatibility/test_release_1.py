"""Programs written against commit 5cd4d4a keep working, and the files stored with it open whole.

`release_1/` was recorded from that commit, and is never recorded again. Only a wrong result may be corrected in it.
"""

import json

import pytest
from compatibility import observed
from compatibility.observed import COURSE, RELEASE

import rdm_symbolic as rdm
from rdm_symbolic.resources import bundled_outlines

RELEASED = json.loads((RELEASE / "interface.json").read_text("utf-8"))
RESULTS = json.loads((RELEASE / "results.json").read_text("utf-8"))
TEMPLATES = RELEASE / "templates"


def test_every_name_takes_the_same_arguments():
    names = observed.python_names()
    assert set(RELEASED["python"]) <= set(names)
    for name, parameters in RELEASED["python"].items():
        if parameters is not None:
            positional = [one for one in parameters if one[1] == "POSITIONAL_OR_KEYWORD"]
            added = [one for one in names[name] if one not in parameters]
            assert names[name][: len(positional)] == positional, name
            assert all(one in names[name] for one in parameters), name
            assert all(default is not None for _, _, default in added), name


def test_every_command_takes_the_same_flags():
    flags = json.loads(json.dumps(observed.flags()))
    for flag, (*meaning, choices) in RELEASED["flags"].items():
        assert flags[flag][:-1] == meaning, flag
        assert set(choices) <= set(flags[flag][-1]) or not flags[flag][-1], flag
    assert not [
        flag for flag in flags if flag not in RELEASED["flags"] and flags[flag][2] and _is_released(flag)
    ]


def _is_released(flag):
    return f"{flag.split()[0]} --help" in RELEASED["flags"]


def test_a_refusal_is_made_and_read_as_text():
    error = rdm.InputError("the cause", "the mend", "the place")
    assert (error.cause, error.mend, error.place, error.file, error.others) == (
        "the cause",
        "the mend",
        "the place",
        "",
        [],
    )
    with pytest.raises(rdm.InputError) as caught:
        rdm.loads('points = { A = 0, B = "L" }\nsupports = { A = "fixd" }')
    assert caught.value.cause == "unknown support type 'fixd'" == caught.value.args[0]
    assert caught.value.mend.startswith("did you mean 'fixed'?")


@pytest.mark.parametrize("name", RESULTS)
def test_a_bundled_problem_has_the_same_json_and_fills_the_old_templates(name):
    solution = rdm.solve(rdm.load(name))
    found = json.loads(json.dumps(solution.to_dict()))
    assert found["format"] == 1 and list(found["results"]) == list(RESULTS[name]["results"])
    for quantity, result in RESULTS[name]["results"].items():
        assert {key: found["results"][quantity][key] for key in result} == result
    assert "\\end{document}" in solution.to_latex(templates=TEMPLATES)


def test_the_old_templates_write_every_format():
    solution = rdm.solve(rdm.load(COURSE / "overhang.toml"))
    for write in (solution.to_html, solution.to_markdown, solution.to_text):
        assert "Poutre à porte-à-faux" in write(templates=TEMPLATES, lang="en")
    assert solution.to_pdf(templates=TEMPLATES, engine="typst").startswith(b"%PDF")


def test_a_seed_draws_the_same_papers(tmp_path):
    assert observed.draws(tmp_path) == RELEASED["draws"]


def test_a_stored_sheet_and_its_values_get_the_same_marks(tmp_path):
    assert observed.marks(tmp_path) == RELEASED["marks"]


def test_a_verdict_keeps_its_fields():
    for (status, verdict), (old_status, old) in zip(observed.verdicts(), RELEASED["verdicts"], strict=True):
        assert status == old_status and set(old) <= set(verdict)
        assert all(verdict[key] == old[key] for key in old if key != "message")


@pytest.mark.parametrize("options", [(), ("--templates", TEMPLATES)])
def test_a_stored_outline_opens_whole(options, tmp_path):
    assert observed.headings(tmp_path, *options) == RELEASED["headings"]
    assert set(RELEASED["outlines"]) <= set(bundled_outlines())
