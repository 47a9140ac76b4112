"""The letter and the SI unit of what a sheet may hold."""

from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.vocabulary.sections import CURVED, OF_SECTION

FORCES = {freedom.internal_force: freedom for freedom in Freedom}
LETTERS = {name: FORCE_NAME[freedom] for name, freedom in FORCES.items()} | {
    "yG": "y_G",
    "zG": "z_G",
    "Iz": "I_z",
    "Iy": "I_y",
    "Iyz": "I_yz",
    "I1": "I_1",
    "I2": "I_2",
    "Sy": "S_y",
    "principal_angle": "varphi_1",
    "gyration_radius": "i_z",
    "Wel": "W_el",
    "Wpl": "W_pl",
    "Wt": "W_t",
    "shape_factor": "K",
    "Mt_e": "M_te",
    "Mt_L": "M_tL",
    "radius": "R_G",
    "neutral_radius": "R_O",
    "neutral_offset": "y_O",
    "sigma_inner": "sigma_int",
    "sigma_outer": "sigma_ext",
    "curvature": "chi_O",
    "karman": "kappa",
    "flange_force": "F_s",
    "von_mises": "sigma_VM",
    "tresca": "sigma_T",
    "twist_rate": "chi",
}
UNITS = {
    **{name: dimension.si for name, dimension in (MATERIAL | OF_SECTION | CURVED).items()},
    **{name: freedom.force_dimension.si for name, freedom in FORCES.items()},
    **dict.fromkeys(("y_sup", "y_inf", "z_sup", "z_inf", "v", "y_p", "radius"), "m"),
    **dict.fromkeys(("sigma_max", "sigma_min", "tau_max", "von_mises", "tresca"), "Pa"),
    **dict.fromkeys(("twist_rate", "curvature"), "rad/m"),
    "Sy": "m^2",
    "Wt": "m^3",
    "principal_angle": "rad",
    "flange_force": "N",
}
