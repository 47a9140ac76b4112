"""The opening of a solution: the data as lines, and the hypotheses."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.continuum.board import VECTOR, Board, Tensor
from rdm_symbolic.mechanics.continuum.simplifying import neat
from rdm_symbolic.model.continuum import ELASTIC_CONSTANTS, SYMMETRIC
from rdm_symbolic.model.tables.members import MATERIAL


@frozen
class Stated:
    """The fields given, and what laws write for the constants of the material and for the warming."""

    stress: Tensor | None
    strain: Tensor | None
    displacement: Tensor | None
    constants: dict[str, sp.Expr]
    warming: sp.Expr


def state(board: Board) -> Stated:
    work, subject = board.work, board.subject
    if work.problem.statement:
        work.say("own-statement", text=work.problem.statement)
    fields: list[Tensor | None] = []
    for what, stem, matrix, unit in (
        ("stress", "sigma", subject.stress, "Pa"),
        ("strain", "varepsilon", subject.strain, ""),
        ("displacement", "u", subject.displacement, "m"),
    ):
        if matrix is None:
            fields.append(None)
            continue
        tensor = board.stated(stem, VECTOR if what == "displacement" else SYMMETRIC, matrix, unit)
        is_wide = isinstance(tensor.whole.members[-1], Abridged)  # its matrix would only name the components
        if not is_wide:
            work.say("continuum-unseen", *tensor.lines.values(), unseen=True)
        work.say(
            "continuum-given",
            *(tensor.lines.values() if is_wide else [tensor.whole]),
            what=what,
            system=subject.system,
            coordinates=subject.coordinates,
            varies=matrix.has(*subject.coordinates),
        )
        fields.append(tensor)
    constants = _material(board)
    warming = ZERO
    if subject.warming != 0:
        warming = board.label("DeltaT", value=subject.warming)
        value = board.measured(neat(subject.warming, work), "K")
        work.say("continuum-warming", board.keep(work.line(warming, value)), expansion=constants["alpha"])
    data = [*subject.fields, subject.warming, *(subject.material[key] for key in sorted(subject.stated))]
    used = [s for s in work.problem.roles if sp.Tuple(*data).has(s) and s not in subject.coordinates]
    work.say(
        "continuum-hypotheses",
        positive=[symbol for symbol in used if symbol.is_positive],
        signed=[symbol for symbol in used if not symbol.is_positive],
        assumptions=work.problem.assumptions,
        numbers=work.problem.has_units and subject.in_decimals and bool(sp.Tuple(*data).free_symbols),
    )
    return Stated(fields[0], fields[1], fields[2], constants, warming)


def _material(board: Board) -> dict[str, sp.Expr]:
    """A constant that is the symbol of its own name needs no line."""
    work, subject = board.work, board.subject
    constants, lines = {}, []
    for key in dict.fromkeys([*ELASTIC_CONSTANTS[subject.law], *subject.material]):
        value = subject.material[key]
        if value.is_Symbol and spelling_key(value.name) == spelling_key(key):
            constants[key] = value
        else:
            constants[key] = board.label(key)
            shown = board.measured(neat(value, work), MATERIAL[key.rstrip("123")].si)
            lines.append(board.keep(work.line(constants[key], shown)))
    if lines or subject.law != "isotropic":
        work.say(
            "continuum-material",
            *lines,
            law=subject.law,
            axes=subject.coordinates,
            valued_constants=bool(lines),
            shear="G" in subject.stated,
        )
    return constants
