"""The stresses in a lone section of a straight beam."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import Values, consult
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.properties.moments import is_principal
from rdm_symbolic.mechanics.sections.stresses.jourawski import introduce, jourawski
from rdm_symbolic.mechanics.sections.stresses.navier import (
    NORMAL,
    Forces,
    coefficients_of,
    extreme_stresses,
    navier,
)
from rdm_symbolic.model.shapes.outlines import loops_of, touches
from rdm_symbolic.model.shapes.tiles import Y, Z
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.sections import PointStress


def forces_on(sheet: CalculationSheet, *freedoms: Freedom) -> Forces:
    return {f: sheet(f.internal_force) for f in freedoms if f.internal_force in sheet.data}


def acting(forces: Forces) -> list[str]:
    return [freedom.internal_force for freedom in forces]


def placed(sheet: CalculationSheet, point: PointStress) -> tuple[sp.Expr, sp.Expr]:
    """Its y and z, which must be in the section, or at least not provably out of it."""
    values = sheet.work.problem.values
    y, z = ((c or ZERO).xreplace(values if sheet.origin else {}) for c in (point.y, point.z))
    if sheet.section.shape is not None:
        consult(values, lambda own: _refuse_if_outside(sheet.at(own), point, own))
    return y, z


def _refuse_if_outside(valued: CalculationSheet, point: PointStress, values: Values) -> None:
    y, z = point.y or ZERO, point.z or ZERO
    outside = bad_input("point-lies-outside-section")
    sign = valued.work.facts.sign
    for n, level in enumerate(c.xreplace(values) for c in (z, y)):
        edges = [corner[n] for tile in valued.centred for corner in tile.corners]
        edges += [t.origin[n] + s * half[n] for t in valued.centred if (half := t.half_axes) for s in (1, -1)]
        if {sign(level - edge) for edge in edges} in ({1}, {-1}):
            raise outside
    # One scale is as good as none.
    unit = dict.fromkeys(valued.section.symbols, sp.S.One)
    candidate = [c.xreplace(values).xreplace(unit) for c in (z, y)]
    lengths = [*valued.section.lengths, y.xreplace(values), z.xreplace(values)]
    is_known = len(unit) < 2 and all(c == 0 or (c / sp.Mul(*unit)).is_number for c in lengths)
    is_point = point.y is not None and point.z is not None and valued.section.shape != "thin-tube"
    if is_point and is_known and not _is_near(valued, unit, *(float(evaluate(c)) for c in candidate)):
        raise outside


def _is_near(sheet: CalculationSheet, unit: dict[sp.Expr, sp.Expr], z: float, y: float) -> bool:
    """A point of the edge may have been rounded."""
    return touches(loops_of(sheet.centred, dict.fromkeys(unit, 1)), z, y, reach=2e-3)


def label_of(sheet: CalculationSheet, name: str, y: sp.Expr, z: sp.Expr | None = None) -> Of:
    """σ(h/2), or σ(P) for a point given by its z as well."""
    if z is None:
        return Of(name, sheet.length(y))
    points = [key for key in sheet.keys if key.startswith("point ")]
    if (key := f"point {y} {z}") not in points:
        sheet.keys.append(key)
        points.append(key)
    return Of(name, sheet.length(y), point=f"A{points.index(key) + 1}")


def stress_by_height(
    sheet: CalculationSheet,
    point: PointStress,
    law: Callable[[CalculationSheet, sp.Expr], sp.Expr],
    kept: Sequence[sp.Expr] = (),
) -> Line:
    """The normal stress at a point, where its law depends on y alone."""
    y, z = placed(sheet, point)
    name = label_of(sheet, "sigma", y, None if point.z is None else z)
    line = sheet.derive(name, law(sheet, sheet.length(y)), "Pa", kept=kept)
    sheet.say("section-at-point", line, y=sheet.length(y), z=point.z and sheet.length(z), name=name.point)
    return line


def _navier_law(sheet: CalculationSheet) -> Forces:
    """The formula with this problem's terms, and the neutral axis, once."""
    forces = forces_on(sheet, *NORMAL)
    if "section-navier" in sheet.keys or not forces:
        return forces
    mean, along_y, along_z = coefficients_of(sheet, forces)
    with sheet.in_any_case():
        law = navier(sheet, forces, Y, Z)
        line = sheet.derive(sheet.name("sigma"), law, "Pa")
        weights = [sheet.resolved(weight) for weight in (mean, along_y, along_z)]
        if sheet.work.problem.has_units and law.has(Y, Z) and all(weight.is_number for weight in weights):
            terms = zip(weights, ("Pa", "MPa/mm", "MPa/mm"), (ONE, Y, Z), strict=True)
            line = sheet.ending(total(*(_signed_term(sheet, *term) for term in terms)))
        sheet.say(
            "section-navier", line, acting=acting(forces), oblique=not is_principal(sheet) and law.has(Y)
        )
        slopes = [(Y, along_y, product(along_z, Z)), (Z, along_z, product(along_y, Y))]
        for variable, slope, rest in slopes:
            if sheet.work.facts.sign(sheet.resolved(slope)) != 0:
                name = sheet.name(f"{variable}_n")
                level = product(-1, total(mean, rest), 1 / plain(slope))
                root = sheet.derive(name, level, "m", kind=Kind.ROOT, law=(law.xreplace({variable: name}),))
                sheet.say("section-neutral-axis", root, central=mean == 0)
                break
    return forces


def _signed_term(sheet: CalculationSheet, weight: sp.Expr, unit: str, variable: sp.Expr) -> sp.Expr:
    """With its sign in front, and not inside the measure."""
    sign = -1 if evaluate(weight) < 0 else 1
    return product(sign, sheet.measured(sign * weight, unit), variable)


def normal_stress_at(sheet: CalculationSheet, point: PointStress) -> Line:
    (y, z), forces = placed(sheet, point), _navier_law(sheet)
    name = label_of(sheet, "sigma", y, None if point.z is None else z)
    line = sheet.derive(name, navier(sheet, forces, sheet.length(y), sheet.length(z)), "Pa")
    with_z = point.z is not None or (bool(forces) and coefficients_of(sheet, forces)[2] != 0)
    sheet.say(
        "section-at-point", line, y=sheet.length(y), z=sheet.length(z) if with_z else None, name=name.point
    )
    return line


def extreme_normal_stress(sheet: CalculationSheet, key: str) -> Line:
    if found := sheet.find(sheet.name(key)):
        return found
    forces = _navier_law(sheet)
    laws = extreme_stresses(sheet, forces)
    if list(laws) == [""]:
        line = sheet.derive(key, laws[""])
        sheet.say("section-uniform" if forces else "section-none", line)
        return line
    names = {sheet.name(f"sigma_{point}"): law for point, law in laws.items()}
    if fresh := [sheet.derive(name, law, "Pa") for name, law in names.items() if not sheet.find(name)]:
        sheet.say("section-extreme-points", *fresh, points=list(laws))
    line = sheet.largest(key, list(names), "Pa", 1 if key == "sigma_max" else -1)
    sheet.say("section-extreme", line, what=key)
    return line


@contextmanager
def between_fibres(sheet: CalculationSheet, level: sp.Expr, axis: str) -> Iterator[None]:
    """A level that is a symbol of its own is taken to be in the section."""
    is_free = bool(level.free_symbols - set(sheet.work.problem.roles)) and sheet.section.shape is not None
    gaps = (sheet.value(f"{axis}_sup") - level, level - sheet.value(f"{axis}_inf")) if is_free else ()
    with sheet.work.assuming(*(gap for gap in gaps if sheet.work.facts.sign(gap) is None)):
        yield


def shear_stress_at(sheet: CalculationSheet, point: PointStress) -> Line:
    freedom, axis = (Freedom.V, "y") if point.z is None else (Freedom.W, "z")
    level, forces = placed(sheet, point)[point.z is not None], forces_on(sheet, freedom)
    name = label_of(sheet, "tau" if axis == "y" else "tau_z", level)
    if not forces:
        line = sheet.derive(name, ZERO)
        sheet.say("section-no-shear", line, axis=axis)
        return line
    introduce(sheet, forces)
    with between_fibres(sheet, level, axis):
        law = jourawski(sheet, freedom, forces[freedom], level)
        line = sheet.derive(name, law, "Pa")
    sheet.say("section-shear-at", line, edge=law == 0, axis=axis, level=sheet.length(level))
    return line


def twist_rate(sheet: CalculationSheet) -> Line:
    torque = forces_on(sheet, Freedom.THETA_X).get(Freedom.THETA_X, ZERO)
    law = ZERO if is_zero(torque) else product(sheet.magnitude(torque), 1 / sheet("J"), 1 / sheet("G"))
    line = sheet.derive("twist_rate", law)
    sheet.say("section-twist" if law != 0 else "section-none", line)
    return line
