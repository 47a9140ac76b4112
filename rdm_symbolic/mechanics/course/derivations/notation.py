"""The names of the theory of beams, and its equations as `beam_theory` derived them."""

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.mechanics.course.derivations.generic import Y, Z, positive, signed
from rdm_symbolic.mechanics.theory import equations as derived
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.structure import Freedom

E, G, S, I_Y, I_Z, J, L = positive("E G S I_y I_z J L")
MOTIONS = "u v w theta_x theta_y theta_z"
FORCES = " ".join(FORCE_NAME.values())
MOTION = dict(zip(Freedom, signed(MOTIONS), strict=True))
FORCE = dict(zip(Freedom, signed(FORCES), strict=True))
STRAIN = dict(zip(Freedom, signed("varepsilon_0 gamma_y gamma_z chi_x chi_y chi_z"), strict=True))
LOAD = dict(zip(Freedom, signed("q_x q_y q_z m_x m_y m_z"), strict=True))
N, T_Y, T_Z, M_T, M_Y, M_Z = FORCE.values()

_NAMES = {
    **{derived.DISPLACEMENT[f]: MOTION[f] for f in Freedom},
    **{derived.GRADIENT[f]: signed(MOTION[f].name + "'")[0] for f in Freedom},
    **{derived.FORCE[f]: FORCE[f] for f in Freedom},
    **{derived.LOAD[f]: ZERO if f in (Freedom.THETA_Y, Freedom.THETA) else LOAD[f] for f in Freedom},
    **{
        derived.PROPERTY[key]: name
        for key, name in zip(
            ("E", "G", "S", "Sy", "I", "Iy", "J"), positive("E G S S_y I_z I_y J"), strict=True
        )
    },
    **{derived.Y: Y, derived.Z: Z, derived.WARMING: ZERO, derived.WARMING_GRADIENT: ZERO},
}


def recalled(expr: sp.Expr) -> sp.Expr:
    """A formula of `beam_theory` in these names, without warming or distributed bending couples."""
    return expr.xreplace(_NAMES)


def stiffness(freedom: Freedom) -> sp.Expr:
    return recalled(derived.theory().stiffness[freedom])


def bending_stress() -> sp.Expr:
    """Under M_z alone."""
    return recalled(derived.theory().normal_stress).xreplace({N: ZERO, M_Y: ZERO})
