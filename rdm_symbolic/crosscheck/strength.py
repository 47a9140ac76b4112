"""The quantities of sections: on a lone one, or the worst over a structure."""

from collections.abc import Callable
from functools import cache

import numpy as np

from rdm_symbolic.crosscheck.member import SampledMember, value_at
from rdm_symbolic.crosscheck.numbers import Array, Estimate, Numbers, Unchecked, greatest
from rdm_symbolic.crosscheck.section import NumericSection
from rdm_symbolic.crosscheck.stiffness import Response
from rdm_symbolic.crosscheck.stresses import CLOUD_ERROR, SHEAR_WEIGHT, Stresses
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.lone_section import LoneSection
from rdm_symbolic.model.vocabulary.sections import PointStress, SectionProperty, Strength

_SEARCHED = ("tau_max", *SHEAR_WEIGHT)
_BENT = np.array([1, 0, 0, 1, 1, 1])  # the internal forces, less the shear forces


def of_property(section: NumericSection, wanted: SectionProperty) -> Estimate:
    size = section.outline.size if wanted.name in ("yG", "zG", "Iyz") else 0
    error = {"Iyz": size**4, "principal_angle": 100}.get(wanted.name, size)
    return Estimate(section[wanted.name], 1e-8 * error)


def limit_of(section: NumericSection, stress: Strength | PointStress) -> float:
    return section["tau_e" if stress.name.startswith("tau") else "sigma_e"]


def of_lone_section(
    subject: LoneSection, numbers: Numbers, wanted: Strength | PointStress, method: str | None
) -> Estimate:
    section = NumericSection(subject.section, subject.material, numbers)
    forces = np.array([numbers(subject.forces[one]) if one in subject.forces else 0.0 for one in Freedom])
    name, is_curved = wanted.name, subject.radius is not None and method != "navier"
    is_simplified = method == "flanges" and name.startswith("sigma_m")
    flattens = (
        subject.radius is not None and section.shape == "thin-tube" and method not in ("navier", "winkler")
    )
    if is_simplified or flattens or name in ("flange_force", "karman"):
        raise Unchecked  # these are models of their own
    radius = (
        numbers(subject.radius)
        if is_curved or name.startswith(("neutral", "curv", "sigma_in", "sigma_ou"))
        else 0.0
    )
    stresses = Stresses(section, radius)
    if name.startswith(("neutral", "curvature")):
        offset = stresses.neutral_offset
        if name == "curvature":
            return Estimate(forces[5] / (section["E"] * section["S"] * offset * (radius - offset)))
        return Estimate(offset if name == "neutral_offset" else radius - offset)
    if name in ("sigma_inner", "sigma_outer"):
        levels = section.outline.corners[:, 1]
        return Estimate(stresses.normal(forces, 0.0, levels.max() if name == "sigma_inner" else levels.min()))
    size = (
        max(abs(stresses.extreme(one, forces)) for one in ("sigma_max", "sigma_min"))
        if name.startswith("sigma")
        else 0
    )
    if isinstance(wanted, PointStress):
        z, y = (0.0 if one is None else numbers(one) for one in (wanted.z, wanted.y))
        if name == "sigma":
            return Estimate(stresses.normal(forces, z, y), 1e-6 * size)
        axis = int(wanted.y is None)
        return Estimate(
            forces[1 + axis] * stresses.mean_shear(axis, y + z), 1e-4 * abs(forces[1 + axis]) / section["S"]
        )
    value = stresses.extreme(name, forces)
    return Estimate(value, CLOUD_ERROR * value if name in _SEARCHED else 1e-6 * size)


def worst(response: Response, wanted: Strength, over_limit: bool = False) -> Estimate:
    """Over the members that are not rigid. With `over_limit`, the size of each stress over that of its material."""
    name, assembly = wanted.name, response.assembly
    noise = 10 * response.force_error * np.array([1, 1, 1, *[assembly.size] * 3])
    members = [member for member in assembly.members.values() if member.member.kind != "rigid"]
    sign = -1 if name == "sigma_min" else 1
    stresses: Callable[[NumericSection], Stresses] = cache(Stresses)

    def on(member: SampledMember, kept: Array) -> float:
        samples = response.forces[member.member.name]
        if np.isnan(samples[:, 5]).any():
            raise Unchecked
        samples = samples * kept * (np.abs(samples).max(axis=0) > noise)

        def height(share: float) -> float:
            section = member.section(share)
            stress = sign * stresses(section).extreme(name, value_at(samples, share))
            return stress / limit_of(section, wanted) if over_limit else stress

        is_convex = not (response.is_of_second_order or member.loads or member.varies or member.member.center)
        return max(height(0), height(1)) if is_convex else greatest(height)

    def over_all(kept: Array) -> float:
        return max(on(member, kept) for member in members)

    def doubt(member: SampledMember) -> float:
        """The stress of the forces that were taken for zero."""
        section = member.section()
        stress = stresses(section).extreme(
            "von_mises", noise * ((1, 0, 0, 0, 1, 1) if section.shape else (1, 0, 0, 0, 0, 0))
        )
        return stress / limit_of(section, wanted) if over_limit else stress

    floor = 0.0 if name == "twist_rate" else max(map(doubt, members))
    if name not in SHEAR_WEIGHT or "shear" in assembly.structure.effects:
        value = over_all(np.ones(6))
        return Estimate(sign * value, floor + (CLOUD_ERROR * value if name in _SEARCHED else 0))
    bent = over_all(_BENT)  # the shear force is counted only where it matters, so either value may be meant
    sheared = max(bent, over_all(np.ones(6)))
    return Estimate((bent + sheared) / 2, (sheared - bent) / 2 + CLOUD_ERROR * sheared + floor)
