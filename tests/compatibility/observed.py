"""What a user of a release can see of it. Run as a script, this records the installed release in `release_1/`."""

import argparse
import dataclasses
import inspect
import json
import tempfile
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

import rdm_symbolic as rdm
from rdm_symbolic import cli
from rdm_symbolic.cli.arguments import command_line
from rdm_symbolic.resources import bundled_outlines, bundled_problems

RELEASE = Path(__file__).with_name("release_1")
COURSE = RELEASE / "course"
_PUBLIC_OF_A_PROBLEM = ("title", "statement", "lang", "source")


def _parameters(function):
    found = inspect.signature(function).parameters.values()
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)] for one in found
    ]


def python_names():
    """Each public name with its parameters, or None if it is not called."""
    names = {f"Problem.{name}": None for name in _PUBLIC_OF_A_PROBLEM if name in rdm.Problem.__annotations__}
    for name in rdm.__all__:
        value = getattr(rdm, name)
        names[name] = _parameters(value) if inspect.isfunction(value) or name.endswith("Error") else None
        if inspect.isclass(value) and name != "Problem":
            fields = (
                [one.name for one in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
            )
            for member in (one for one in (*vars(value), *fields) if not one.startswith("_")):
                method = getattr(value, member, None)
                names[f"{name}.{member}"] = _parameters(method) if inspect.isfunction(method) else None
    return names


def flags():
    """By command and flag: how many words it takes, its default, whether it is required, and its choices."""
    (commands,) = (one for one in command_line()._actions if isinstance(one, argparse._SubParsersAction))
    return {
        f"{name} {flag}": [action.nargs, action.default, action.required, list(action.choices or ())]
        for name, command in commands.choices.items()
        for rank, action in enumerate(command._actions)
        for flag in action.option_strings
        or [f"word {sum(not one.option_strings for one in command._actions[: rank + 1])}"]
    }


def run(*words):
    with redirect_stdout(StringIO()) as printed:
        status = cli.main([str(word) for word in words])
    return status, printed.getvalue()


def draws(folder):
    run(
        "variants",
        COURSE / "overhang.toml",
        COURSE / "class.csv",
        "-o",
        folder / "papers.md",
        "--seed",
        "2027",
    )
    return (folder / "papers-values.csv").read_bytes().decode()


def marks(folder):
    options = ("--values", COURSE / "values.csv", "--credit", "sign=0.5", "--credit", "follow-through=0.75")
    run("grade", COURSE / "overhang.toml", COURSE / "answers.csv", "-o", folder / "marks.csv", *options)
    return (folder / "marks.csv").read_bytes().decode()


def verdicts():
    answers = ("3wL/8", "wL/2", "-3wL/8", "3w/8", "((")
    found = [run("check", "beam-formulary-propped-uniform", "Ry(B)", one, "--json") for one in answers]
    return [[status, json.loads(printed)] for status, printed in found]


def headings(folder, *options):
    run("handout", COURSE / "outline.toml", "-o", folder / "handout.md", "--jobs", 1, *options)
    return [line for line in (folder / "handout.md").read_text("utf-8").splitlines() if line.startswith("#")]


def _record():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seen = {
            "python": python_names(),
            "flags": flags(),
            "outlines": list(bundled_outlines()),
            "draws": draws(folder),
            "marks": marks(folder),
            "verdicts": verdicts(),
            "headings": headings(folder),
        }
    results = {name: rdm.solve(rdm.load(name)).to_dict() for name in bundled_problems()}
    for file, content in (("interface.json", seen), ("results.json", results)):
        rows = (
            f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in content.items()
        )
        (RELEASE / file).write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    _record()
