"""A problem with its values in place of its symbols."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import sympy as sp

from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.model.problem import Problem

Record = TypeVar("Record")


def substituted(record: Record, values: Mapping[sp.Expr, sp.Expr]) -> Record:
    """Through records, tuples and mappings, down to the expressions."""
    item: Any = record
    if isinstance(item, sp.Basic):
        item = item.xreplace(values)
    elif is_dataclass(item) and not isinstance(item, type):
        item = replace(
            item, **{field.name: substituted(getattr(item, field.name), values) for field in fields(item)}
        )
    elif isinstance(item, tuple):
        item = tuple(substituted(one, values) for one in item)
    elif isinstance(item, Mapping):
        item = {key: substituted(one, values) for key, one in item.items()}
    return item


def with_values_in(problem: Problem) -> Problem:
    values = problem.values
    known = (expr.xreplace(values) for expr in problem.facts.positive)
    return replace(
        problem,
        structure=substituted(problem.structure, values),
        questions=substituted(problem.questions, values),
        facts=Facts().assuming(*(expr for expr in known if not expr.is_number)),
    )
