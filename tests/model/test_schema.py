"""The JSON Schema for editors keeps in step with the reader."""

import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from rdm_symbolic.mechanics.course.choice import every_method
from rdm_symbolic.model import read_problem
from rdm_symbolic.model.tables import loads as read_loads
from rdm_symbolic.model.tables import members as read_members
from rdm_symbolic.model.tables import section as read_section
from rdm_symbolic.model.tables import supports as read_supports
from rdm_symbolic.resources import bundled_problems

SCHEMA = json.loads((Path(__file__).parents[2] / "docs" / "problem.schema.json").read_text("utf-8"))
TABLES = SCHEMA["properties"]


def test_the_bundled_problems_are_valid():
    Draft7Validator.check_schema(SCHEMA)
    validator = Draft7Validator(SCHEMA)
    files = {name: tomllib.loads(path.read_text("utf-8")) for name, path in bundled_problems().items()}
    assert [(name, error.message) for name in files for error in validator.iter_errors(files[name])] == []


@pytest.mark.parametrize("tables", [{"suports": {}}, {"supports": {"A": "fixd"}}, {"loads": [{"fy": 1}]}])
def test_slips_are_flagged(tables):
    assert not Draft7Validator(SCHEMA).is_valid(tables)


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (SCHEMA, read_problem._KEYS),
        (TABLES["loads"]["items"], read_loads.KEYS),
        (TABLES["section"], read_section.SECTION_KEYS),
        (TABLES["questions"]["items"], read_problem._QUESTION_KEYS),
        (TABLES["members"]["additionalProperties"]["anyOf"][1], read_members._MEMBER_KEYS),
        (TABLES["supports"]["additionalProperties"]["anyOf"][1], read_supports._KEYS),
    ],
)
def test_the_keys_are_the_readers(table, keys):
    assert set(table["properties"]) == set(keys)


def test_every_method_is_offered():
    """If not, run `python docs/update_schema.py`."""
    offered = TABLES["questions"]["items"]["properties"]["method"]["enum"]
    assert set(offered) == {word for method in every_method() for word in (method.name, *method.aliases)}
