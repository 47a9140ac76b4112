"""The table of who had which values, with their results. `rdm grade` reads the values back."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from rdm_symbolic.render.formulas.numbers import unit_for
from rdm_symbolic.variants.draws import Variant
from rdm_symbolic.variants.reuse import Cohort


def results(cohort: Cohort, rank: int) -> dict[str, str]:
    """Those of one student that have a value, in the units of the first student's."""
    solution, first = cohort.solution(rank), cohort.solution(0)
    return {
        key: _shown(*found, first[key].value if key in first._results else None)
        for key in solution
        if (found := solution.number(key))
    }


def record(header: Sequence[str], rows: Sequence[tuple[Sequence[str], Variant, Mapping[str, str]]]) -> bytes:
    """As CSV. An apostrophe in front keeps as text what a spreadsheet would work out."""
    keys = list(dict.fromkeys(key for *_, found in rows for key in found))
    table = [[*header, *(symbol.name for symbol in rows[0][1].texts), *keys]]
    table += [
        [*identity, *variant.texts.values(), *(found.get(key, "") for key in keys)]
        for identity, variant, found in rows
    ]
    text = io.StringIO()
    csv.writer(text).writerows(
        [re.sub(r"^(?=[-=+@])(?!-[\d.]+(?:e[-+]\d+)?$)", "'", " ".join(cell.split())) for cell in row]
        for row in table
    )
    return text.getvalue().encode("utf-8-sig", "replace")


def _shown(value: float | list[list[float]], si: str, first: object) -> str:
    if isinstance(value, list):
        rows = ", ".join(f"[{', '.join(f'{entry:.6g}' for entry in row)}]" for row in value)
        return f"[{rows}] {si}".rstrip()
    unit = unit_for(si, first if first and isinstance(first, float) else value)
    return f"{value / float(unit.factor):.6g} {unit}".rstrip()
