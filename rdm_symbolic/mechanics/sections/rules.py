"""Which function writes each property of a section."""

from collections.abc import Callable

from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties import moduli, moments, principal
from rdm_symbolic.mechanics.sections.torsion import constants as torsion

RULES: dict[str, Callable[[CalculationSheet], None]] = {
    **{key: moments.moment_rule(key) for key in moments.DENSITY},
    **dict.fromkeys(("I1", "I2"), principal.principal_moments),
    "principal_angle": principal.principal_angle,
    "gyration_radius": principal.gyration_radius,
    **{f"{axis}_{side}": moduli.fibres_rule(axis) for axis in "yz" for side in ("sup", "inf")},
    "Wel": moduli.elastic_modulus,
    "y_p": moduli.plastic_axis,
    "Wpl": moduli.plastic_modulus,
    "shape_factor": moduli.shape_factor,
    "M_e": moduli.moment_rule("M_e", "Wel"),
    "M_L": moduli.moment_rule("M_L", "Wpl"),
    "J": torsion.torsion_constant,
    "Wt": torsion.torsion_modulus,
    "Mt_e": torsion.elastic_torque,
    "Mt_L": torsion.plastic_torque,
}
