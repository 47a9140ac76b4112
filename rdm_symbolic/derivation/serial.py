"""A derivation as plain data, ready for JSON. It holds no prose: a step's `key` names its sentence."""

from collections import Counter
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import with_decimals
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.derivation.labels import Labelled, Of
from rdm_symbolic.derivation.notation import Nature
from rdm_symbolic.derivation.steps import Derivation, Line


def step_names(derivation: Derivation) -> list[str]:
    """`question/goal/key`, numbered from the second of that name on.

    A name owes nothing to the other questions' steps, to the language or to the values, so it can be stored.
    """
    names, met, question = [], Counter[str](), 0
    for step in derivation.steps:
        question += step.level == 1
        met[name := f"{question}/{step.goal}/{step.key}"] += 1
        names.append(name if met[name] == 1 else f"{name}#{met[name]}")
    return names


def as_data(derivation: Derivation) -> list[dict[str, Any]]:
    """Each step, with its lines. A line is named `step:rank`, and its formulas are in SymPy's syntax."""
    steps = list(zip(step_names(derivation), derivation.steps, strict=True))
    ids = {line: f"{name}:{rank}" for name, step in steps for rank, line in enumerate(step.lines, 1)}

    def of_line(line: Line) -> dict[str, Any]:
        return {
            "id": ids[line],
            "name": None if line.name is None else _text(line.name),
            "label": _label(line.name),
            "kind": line.kind.value,
            "scale": _text(line.scale),
            "members": [_text(member) for member in line.members],
            "uses": [ids[used] for used in dict.fromkeys(line.uses) if used in ids],
            "is_result": line in derivation.results,
        }

    return [
        {
            "name": name,
            "goal": step.goal,
            "key": step.key,
            "level": step.level,
            "is_detail": step.detail,
            "has_figure": step.figure is not None,
            "lines": [of_line(line) for line in step.lines],
        }
        for name, step in steps
    ]


def _text(expr: sp.Expr) -> str:
    return str(sp.sstr(with_decimals(plain(expr))))


def _label(name: sp.Expr | None) -> dict[str, Any] | None:
    if not isinstance(name, Labelled | Of) or name.label.nature is Nature.OTHER:
        return None
    label = name.label
    return {
        "nature": label.nature.value,
        "component": None if label.component is None else label.component.displacement,
        "place": label.place or getattr(name, "point", ""),
        "part": label.part,
        "states": list(label.states),
        "unit": label.dimension and label.dimension.si,
    }
