"""The stresses at the worst points of a rectangle, a disc or a tube, in terms of the internal forces."""

from collections.abc import Mapping
from itertools import product as combinations

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import InputError, LimitError
from rdm_symbolic.mechanics.beam_theory import theory as beam_theory
from rdm_symbolic.mechanics.sections import shapes
from rdm_symbolic.mechanics.sections.properties import Properties
from rdm_symbolic.model.structure import Freedom, Member

Forces = Mapping[Freedom, sp.Expr]  # the labels of the components that do not vanish
Laws = dict[str, sp.Expr]  # by the subscript of the point of the section
NORMAL = {Freedom.U: "S", Freedom.THETA_Y: "Iy", Freedom.THETA: "I"}
TANGENTIAL = {Freedom.V: "I", Freedom.W: "Iy", Freedom.THETA_X: "J"}


def normal_stresses(member: Member, forces: Forces, properties: Properties) -> Laws:
    """Navier's formula on the extreme fibres."""
    terms = {}
    for freedom, force in forces.items():
        name = NORMAL[freedom]
        weight = beam_theory.theory().normal_stress.coeff(beam_theory.FORCE[freedom])
        terms[freedom] = force * weight.xreplace({beam_theory.PROPERTY[name]: properties.of(member, name)})
    axial = terms.pop(Freedom.U, ZERO)
    if not terms:
        return {"": axial}
    reach = dict(zip((beam_theory.Y, beam_theory.Z), _half_sizes(member), strict=True))
    if len(terms) == 2 and member.section.shape != "rectangle":
        bending = sp.sqrt(sp.Add(*(term.xreplace(reach) ** 2 for term in terms.values())))
        return {"+": total(axial, bending), "-": total(axial, -bending)}
    names = ("sup", "inf") if list(terms) == [Freedom.THETA] else ("1", "2", "3", "4")
    corners = combinations((1, -1), repeat=len(terms))
    return {
        name: total(
            axial, *(sign * term.xreplace(reach) for sign, term in zip(signs, terms.values(), strict=True))
        )
        for name, signs in zip(names, corners, strict=False)
    }


def _half_sizes(member: Member) -> tuple[sp.Expr, sp.Expr]:
    section = member.section
    if section.shape is None:
        raise InputError(
            "this stress depends on the shape of the section, which is not given",
            'write shape = "rectangle" with b and h, "circle" with D, or "tube" with D and d',
            "section",
        )
    if section.shape == "rectangle":
        return section.sizes["h"] / 2, section.sizes["b"] / 2
    return (shapes.radii(section)[1],) * 2


def shear_stresses(member: Member, forces: Forces, properties: Properties) -> tuple[Laws, list[Line]]:
    """Jourawski's stress on the neutral axis and the torsion stress at the surface, where they line up."""
    sliding, lines = [], []
    for freedom in (f for f in (Freedom.V, Freedom.W) if f in forces):
        first_moment, width = _half_section(member, freedom, properties)
        lines.append(first_moment)
        sliding.append(
            product(
                forces[freedom], first_moment.name, 1 / properties.of(member, TANGENTIAL[freedom]), 1 / width
            )
        )
    shear = sp.sqrt(total(*(part**2 for part in sliding))) if len(sliding) == 2 else total(*sliding)
    if Freedom.THETA_X not in forces:
        return {"": shear}, lines
    twisting = product(forces[Freedom.THETA_X], _per_torque(member, forces, properties))
    laws = (
        {"1": total(twisting, shear), "2": total(twisting, product(-1, shear))} if sliding else {"": twisting}
    )
    return laws, lines


def _half_section(member: Member, freedom: Freedom, properties: Properties) -> tuple[Line, sp.Expr]:
    """The first moment of the half beyond the neutral axis, and the width there."""
    along, across = _half_sizes(member)[:: 1 if freedom is Freedom.V else -1]
    if member.section.shape == "rectangle":
        y, z = (shapes.Y, shapes.Z)[:: 1 if freedom is Freedom.V else -1]
        integral, width = sp.Integral(y, (z, -across, across), (y, 0, along)), 2 * across
    else:
        inner, outer = shapes.radii(member.section)
        density = shapes.RADIUS**2 * sp.sin(shapes.ANGLE)
        integral, width = (
            sp.Integral(density, (shapes.RADIUS, inner, outer), (shapes.ANGLE, 0, sp.pi)),
            2 * (outer - inner),
        )
    name = Named(properties.work.unused("Q_z" if freedom is Freedom.V else "Q_y", "m_s"), real=True)
    return properties.work.line(name, integral, properties.work.tidy(shapes.integrated(integral))), width


def _per_torque(member: Member, forces: Forces, properties: Properties) -> sp.Expr:
    radius, _ = _half_sizes(member)
    if member.section.shape != "rectangle":
        return radius / properties.of(member, "J")
    found = properties.rectangle_in_torsion(member.section)
    if found is None:
        raise LimitError(
            "the torsion stress of a rectangle needs the ratio of its sides", "give them [values]"
        )
    long, short, coefficients = found
    across = Freedom.W if long == member.section.sizes["h"] else Freedom.V
    if across in forces and (long != short or {Freedom.V, Freedom.W} <= set(forces)):
        raise LimitError(
            "on a rectangle, torsion is combined only with a shear force along the long side",
            "ask for the two stresses in two problems",
        )
    return 1 / (coefficients["stress"] * long * short**2)
