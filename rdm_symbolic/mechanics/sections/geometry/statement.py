"""The opening of a solution about a lone section: its description, its figure and its hypotheses."""

from typing import Any

import sympy as sp

from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.figure import SectionDrawing
from rdm_symbolic.mechanics.sections.geometry.notation import UNITS
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.tables.section_checks import is_proved_to_fit


def state_the_section(sheet: CalculationSheet, subject: LoneSection) -> None:
    work, section, problem = sheet.work, subject.section, sheet.work.problem
    if problem.statement:
        work.say("own-statement", text=problem.statement)
    else:
        given = {**subject.material, **section.properties}
        parts = [
            _described(sheet, part.section) | {"hole": part.hole, "at": [sheet.length(c) for c in part.at]}
            for part in section.parts
        ]
        work.say(
            "section-statement",
            section=_described(sheet, section),
            parts=parts,
            data=[(name, sheet.measured(given[name], UNITS.get(name, "m^4"))) for name in subject.given],
        )
    keys = [freedom.internal_force for freedom in subject.forces] + (
        ["radius"] if subject.radius is not None else []
    )
    if keys:
        lines = [sheet.datum(key, UNITS[key]) for key in keys if sheet.name(key) != sheet.data[key]]
        named = [sheet.name(key) for key in keys if key != "radius"]
        work.say(
            "section-forces",
            *lines,
            forces=named,
            radius=subject.radius and sheet("radius"),
            values=bool(lines),
        )
    if section.shape:
        work.say("section-figure", figure=SectionDrawing(sheet).dimensioned())
    used = sp.Tuple(*subject.data).free_symbols
    implied = [
        cancel(known)
        for known in problem.facts.positive
        if not known.is_positive
        and not any(cancel(known / stated).is_number for stated in problem.assumptions)
    ]
    work.say(
        "section-hypotheses",
        loaded=bool(subject.forces),
        positive=[symbol for symbol in problem.roles if symbol in used and symbol.is_positive],
        signed=[symbol for symbol in problem.roles if symbol in used and not symbol.is_positive],
        assumptions=[
            *problem.assumptions,
            *(known.as_numer_denom()[0] if known.is_polynomial() else known for known in implied),
        ],
        fit=assumed_fit(sheet),
        numbers=problem.has_units and any(datum.is_number and datum != 0 for datum in subject.data),
    )


def assumed_fit(sheet: CalculationSheet) -> str:
    """What is taken for granted of a shape in symbols, beyond the inequalities listed: "outline", "parts" or nothing."""
    section = sheet.section
    return "" if is_proved_to_fit(section, sheet.work.facts) else "outline" if section.vertices else "parts"


def _described(sheet: CalculationSheet, section: Section) -> dict[str, Any]:
    return {
        "shape": section.shape,
        "hole": False,
        "profile": section.profile,
        "sizes": [(key, sheet.length(value)) for key, value in section.sizes.items()],
        "vertices": [[sheet.length(c) for c in vertex] for vertex in section.vertices],
    }
