"""Tresca's and von Mises's equivalent stresses, √(σ² + k τ²), and τ alone, at the worst point of a section."""

from collections.abc import Callable

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.results.forms import greatest_of
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet, NeedsValues
from rdm_symbolic.mechanics.sections.stresses.jourawski import (
    SLIDING,
    TANGENTIAL,
    greatest_shears,
    introduce,
    lines_up,
)
from rdm_symbolic.mechanics.sections.stresses.navier import BENDING, NORMAL, Forces, only
from rdm_symbolic.mechanics.sections.stresses.straight import acting, forces_on
from rdm_symbolic.mechanics.sections.stresses.stress_points import Point, StressPoint, faces_of, stresses_at
from rdm_symbolic.mechanics.sections.torsion.walls import is_round, theory_of
from rdm_symbolic.mechanics.strength.criteria.candidates import candidates, peak_together
from rdm_symbolic.mechanics.strength.criteria.comparing import greatest
from rdm_symbolic.mechanics.strength.criteria.search import Loaded, worst_site
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.phrases import Phrase

# With σ and τ alone, the principal stresses are σ/2 ± √(σ²/4 + τ²) and 0.
WEIGHT = {"tresca": 4, "von_mises": 3}


def squared(key: str, sigma: sp.Expr, *shears: sp.Expr) -> sp.Expr:
    return total(sigma**2, product(WEIGHT.get(key, 1), total(*(tau**2 for tau in shears))))


def greatest_shear_stress(sheet: CalculationSheet) -> Line:
    if found := sheet.find(sheet.name("tau_max")):
        return found
    forces = forces_on(sheet, *TANGENTIAL)
    if not lines_up(sheet, forces):
        return _at_the_worst_point(sheet, "tau_max", forces)
    introduce(sheet, forces)
    parts = greatest_shears(sheet, forces) if forces else ()
    line = sheet.derive("tau_max", total(*(sheet.magnitude(part) for part in parts)))
    sheet.say("section-greatest-shear" if forces else "section-none", line, acting=acting(forces))
    return line


def equivalent_stress(
    sheet: CalculationSheet, key: str, extreme: Callable[[CalculationSheet, str], Line]
) -> Line:
    """`extreme` writes sigma_max or sigma_min."""
    forces = forces_on(sheet, *NORMAL, *TANGENTIAL)
    if only(forces, *BENDING) and (only(forces, *SLIDING) or not peak_together(sheet, forces)):
        return _at_the_worst_point(sheet, key, forces)
    sigma = tau = ZERO
    if only(forces, *NORMAL):
        sizes = [extreme(sheet, "sigma_max").name, -extreme(sheet, "sigma_min").name]
        sigma = sizes[greatest_of([sheet.resolved(one) for one in sizes], sheet.work.facts)]
    if only(forces, *TANGENTIAL):
        tau = greatest_shear_stress(sheet).name
    line = sheet.derive(key, _size(sheet, key, sigma, *([tau] if tau != 0 else [])))
    sheet.say("section-criterion", what=key)
    sheet.say("section-equivalent", line, normal=sigma != 0, tangential=tau != 0)
    return line


def _at_the_worst_point(sheet: CalculationSheet, key: str, forces: Forces) -> Line:
    symbols = sp.Tuple(*sheet.section.lengths, *map(sheet.resolved, forces.values())).free_symbols
    is_long = Freedom.THETA_X in forces and len(symbols) > 2
    if is_long and symbols <= set(sheet.work.problem.values):
        raise NeedsValues(Phrase("sought.worst-point"))
    prepare(sheet, forces)
    if key in WEIGHT:
        sheet.say("section-criterion", what=key)
    if (lines := at_candidates(sheet, key, forces)) is None:
        values = {f: sheet.resolved(force) for f, force in forces.items()}
        lines = [at_site(sheet, key, forces, worst_site([Loaded(sheet, values)], WEIGHT.get(key, 1)).site)]
    return greatest(sheet, sheet.name(key), key, lines)


def prepare(sheet: CalculationSheet, forces: Forces) -> None:
    """The properties first, so that the argument about the points is not cut by them."""
    needs = {**NORMAL, Freedom.V: "Iz", Freedom.W: "Iy", Freedom.THETA_X: "Wt"}
    for freedom in forces:
        sheet(needs[freedom])
    introduce(sheet, forces)


def at_candidates(sheet: CalculationSheet, key: str, forces: Forces) -> list[Line] | None:
    if (found := candidates(sheet, forces, WEIGHT.get(key, 1))) is None:
        return None
    reason, points = found
    if reason != "edge" and f"candidates {reason} {key in WEIGHT}" not in sheet.keys:
        is_new = f"candidates {reason} {key not in WEIGHT}" not in sheet.keys
        sheet.keys.append(f"candidates {reason} {key in WEIGHT}")
        sheet.say("section-candidates", reason=reason, new=is_new, acting=acting(forces), what=key)
    return [_at_point(sheet, key, point) for point in points()]


def at_site(sheet: CalculationSheet, key: str, forces: Forces, site: StressPoint) -> Line:
    """At the point that a search has found."""
    has_theory = Freedom.THETA_X in forces or faces_of(sheet, forces) is not None
    theory = "round" if is_round(sheet) else theory_of(sheet) if has_theory else ""
    factors = []
    if site.angle is not None:
        factors = [sheet.derive("varphi", site.angle, "rad")]
        site = StressPoint(site.y, site.z, angle=factors[0].name)
    elif theory in ("rectangle", "ellipse"):
        shares = {f: sheet.derive(f"k_{'yz'[n]}", site.twist[f]) for n, f in enumerate(SLIDING)}
        factors = list(shares.values())
        site = StressPoint(
            site.y, site.z, site.cuts, {f: line.name for f, line in shares.items() if line.value != 0}
        )
    sheet.say("section-search", *factors, theory=theory, acting=acting(forces), what=key)
    return _at_point(sheet, key, stresses_at(sheet, forces, site))


def _size(sheet: CalculationSheet, key: str, sigma: sp.Expr, *shears: sp.Expr) -> sp.Expr:
    if not shears:
        sign = sheet.work.facts.sign(sheet.resolved(sigma))
        return sheet.magnitude(sigma) if sign is None else sign * sigma
    if sigma == 0 and len(shears) == 1:
        return product(sp.sqrt(WEIGHT.get(key, 1)), sheet.magnitude(shears[0]))
    return sp.sqrt(squared(key, sigma, *shears))


def _at_point(sheet: CalculationSheet, key: str, point: Point) -> Line:
    """A point keeps its number, and its stresses, from one criterion to the next."""
    known = [mark for mark in sheet.keys if mark.startswith("site ")]
    if (mark := f"site {point} {sheet.resolved(total(point.sigma, *point.shears))}") not in known:
        sheet.keys.append(mark)
        known.append(mark)
    name = f"P{len(sheet.corners) + known.index(mark) + 1}"
    stems = ("tau_",) if len(point.shears) == 1 else ("tau_y,", "tau_z,")
    laws = {f"sigma_{name}": point.sigma} if key in WEIGHT else {}
    laws |= {stem + name: law for stem, law in zip(stems, point.shears, strict=False)}
    fresh = [sheet.derive(stem, law, "Pa") for stem, law in laws.items() if not sheet.find(sheet.name(stem))]
    labels = [sheet.name(stem) if sheet.resolved(sheet.name(stem)) != 0 else ZERO for stem in laws]
    sigma = labels.pop(0) if key in WEIGHT else ZERO
    law = _size(sheet, key, sigma, *(label for label in labels if label != 0))
    if key not in WEIGHT and (same := sheet.find(law)):
        line = same
    else:
        fresh.append(
            line := sheet.derive(f"sigma_eq,{name}" if key in WEIGHT else f"|tau|_{name}", law, "Pa")
        )
    y, z = (None if c is None else sheet.level(c, axis) for c, axis in ((point.y, "y"), (point.z, "z")))
    if fresh:
        sheet.say("section-point", *fresh, name=name, y=y, z=z, fibre=point.fibre)
    if point.y is not None and point.z is not None:
        sheet.marks[name] = (point.z, point.y)
    return line
