"""The names of reactions, and names with one more index."""

import sympy as sp

from rdm_symbolic.derivation.work import Work
from rdm_symbolic.model.structure import Freedom

_REACTION_LETTERS = ("X_", "Y_", "Z_", "M_x", "M_y", "M_")


def reaction_symbol(work: Work, point: str, freedom: Freedom) -> sp.Expr:
    other = f"{freedom.reaction[0]}_{freedom.reaction[1]}{point}"
    return work.unknown(_REACTION_LETTERS[freedom] + point, other)


def indexed(name: str, index: object, separator: str = ",") -> str:
    """`separator` comes between two indices. A superscript stays last."""
    stem, mark, above = name.partition("^")
    return f"{stem}{separator if '_' in stem else '_'}{index}{mark}{above}"
