"""Which components of which members deform, under the effects that a problem counts."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.errors import InputError
from rdm_symbolic.mechanics.theory.loadings import EFFECT
from rdm_symbolic.model.structure import Freedom, Member, Structure
from rdm_symbolic.phrases import Phrase

VANISHING = Named("varepsilon", positive=True)  # scales a neglected flexibility, before the limit is taken


def share_of(structure: Structure, member: Member, freedom: Freedom, limit: bool) -> sp.Expr:
    """The factor on its flexibility: 1, or where that is neglected 0, or with `limit` a vanishing one."""
    effect = EFFECT[freedom]
    if member.kind != "rigid" and (
        effect in structure.effects or (member.kind == "bar" and effect == "axial")
    ):
        return ONE
    if not limit or effect == "shear":
        return ZERO
    others_neglected = not {"bending", "axial", "torsion"} <= structure.effects
    return VANISHING**2 if member.kind == "rigid" and others_neglected else VANISHING


def infinite_reactions(effect: str, structure: Structure) -> InputError:
    """The refusal of an imposed strain that only this effect could take up."""
    cause = Phrase("infinite-reactions.cause", effect=effect)
    if effect not in structure.effects:
        return InputError(cause, Phrase("infinite-reactions.count-it", effect=effect), "effects")
    return InputError(cause, Phrase("infinite-reactions.not-rigid"), "members")
