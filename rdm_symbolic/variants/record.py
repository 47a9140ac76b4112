"""The table of who had which values, with their results. `rdm grade` reads the values back."""

import csv
import io
import re
from collections.abc import Sequence

from rdm_symbolic.render.numbers import unit_for
from rdm_symbolic.solution import Result, Solution
from rdm_symbolic.variants.choices import unit_text
from rdm_symbolic.variants.draws import Variant


def record(header: Sequence[str], rows: Sequence[tuple[Sequence[str], Variant, Solution]]) -> bytes:
    """As CSV. An apostrophe in front keeps as text what a spreadsheet would work out."""
    _, variant, first = rows[0]
    keys = [key for key in first if first[key].value is not None]
    table = [[*header, *(symbol.name for symbol in variant.texts), *keys]]
    table += [
        [*identity, *variant.texts.values(), *(_shown(solution[key]) for key in keys)]
        for identity, variant, solution in rows
    ]
    text = io.StringIO()
    csv.writer(text).writerows(
        [re.sub(r"^(?=[-=+@])(?!-[\d.]+(?:e[-+]\d+)?$)", "'", " ".join(cell.split())) for cell in row]
        for row in table
    )
    return text.getvalue().encode("utf-8-sig", "replace")


def _shown(result: Result) -> str:
    if result.value is None:
        return ""
    if isinstance(result.value, list):
        rows = ", ".join(f"[{', '.join(f'{entry:.6g}' for entry in row)}]" for row in result.value)
        return f"[{rows}] {result.unit or ''}".rstrip()
    unit = unit_for(result.unit or "", result.value)
    return f"{result.value / float(unit.factor):.6g} {unit_text(unit)}".rstrip()
