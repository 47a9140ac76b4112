"""The worst stress, or rate of twist, over a structure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable
from rdm_symbolic.algebra.rational import cancel, is_zero
from rdm_symbolic.algebra.written import plain, product, size, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line, measured
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.beam_theory.loadings import FORCE_NAME
from rdm_symbolic.mechanics.results.application import applied_function
from rdm_symbolic.mechanics.results.chapter import Context
from rdm_symbolic.mechanics.results.peaks import Curve, extremum_name
from rdm_symbolic.mechanics.results.zones import Zone, zones
from rdm_symbolic.mechanics.sections import criteria
from rdm_symbolic.mechanics.sections.cases import decided
from rdm_symbolic.mechanics.sections.jourawski import TANGENTIAL, critical_levels, greatest_shears
from rdm_symbolic.mechanics.sections.moments import is_principal
from rdm_symbolic.mechanics.sections.navier import NORMAL, Forces, Laws, extreme_stresses, navier, only
from rdm_symbolic.mechanics.sections.notation import LETTERS
from rdm_symbolic.mechanics.sections.sheet import Sheet
from rdm_symbolic.model.quantities import Field
from rdm_symbolic.model.structure import Freedom, Member

# Per quantity: the components that count, the name of the function and the extremum taken.
_KINDS = {
    "sigma_max": (tuple(NORMAL), "sigma", "max"),
    "sigma_min": (tuple(NORMAL), "sigma", "min"),
    "tau_max": (TANGENTIAL, "tau", "maxabs"),
    "twist_rate": ((Freedom.THETA_X,), "chi", "maxabs"),
    **dict.fromkeys(criteria.WEIGHT, ((*NORMAL, *TANGENTIAL), "sigma", "maxabs")),
}
_SLIDING = (Freedom.V, Freedom.W)
_SAMPLES = 16
_LONGEST_COMPARED = 220
Rule = Callable[[Sheet, Forces], Laws]


def components(name: str, context: Context) -> list[Freedom]:
    structure = context.work.problem.structure
    is_truss = all(member.kind == "bar" for member in structure.members) and not structure.line_loads
    return [f for f in _KINDS[name][0] if f in structure.stressed and (f is Freedom.U or not is_truss)]


class Worst:
    """Over some of the members, or all."""

    def __init__(self, name: str, method: str | None, context: Context, members: Sequence[Member]) -> None:
        self.name, self.context, self.work = name, context, context.work
        self.unit = "rad/m" if name == "twist_rate" else "Pa"
        self.curves = {f: context.find(Field(f, True), method).curves for f in components(name, context)}
        found = list(zones(self.work.problem.structure, self.curves)) if self.curves else []
        self.zones = [zone for zone in found if zone.member in members and zone.member.kind != "rigid"]
        self.is_whole = len(self.zones) == len(found)
        self.acting = {freedom for zone in self.zones for freedom in zone.forces}

    def line(self) -> Line:
        name, (_, function, sense) = self.name, _KINDS[self.name]
        label = Named(
            self.work.unused(f"{function}_{sense[:3]}") if name not in criteria.WEIGHT else LETTERS[name]
        )
        if rigid := [member.name for member in self.work.problem.structure.members if member.kind == "rigid"]:
            self.work.say("section-rigid", names=rigid)
        if not self.acting:
            self.work.say("section-none", line := self.work.line(label, ZERO))
            return line
        if name not in criteria.WEIGHT:
            rule = {"tau_max": _shear_stresses, "twist_rate": self._twist}.get(name, extreme_stresses)
            return self._extreme(label, function, sense, rule)
        shears = bool(self.acting & set(_SLIDING))
        counted = shears and ("shear" in self.work.problem.structure.effects or self._shear_governs())
        self.work.say("section-criterion", what=name)
        if shears:
            self.work.say("section-shear-force", counted=counted)
        if not counted:
            self.zones = [
                replace(zone, forces=dict(only(zone.forces, *NORMAL, Freedom.THETA_X))) for zone in self.zones
            ]
            self.acting -= set(_SLIDING)
        if self.acting <= set(NORMAL):
            peak = self._extreme(Named(extremum_name("sigma", "maxabs")), "sigma", "maxabs", extreme_stresses)
            with self.work.only(peak.given):
                line = self.work.line(label, peak.name, peak.members[-1], uses=[peak])
            self.work.say("section-equivalent", line, normal=True, tangential=False)
            return line
        square = self._extreme(
            Named("f_max"), "f", "max", lambda sheet, forces: _squares(name, sheet, forces)
        )
        with self.work.only(square.given):
            root = self.work.tidy(_root(square.value))
            line = measured(self.work.line(label, sp.sqrt(square.name), root, uses=[square]), "Pa")
        self.work.say("section-root", line)
        return line

    def _twist(self, sheet: Sheet, forces: Forces) -> Laws:
        return {"": product(forces[Freedom.THETA_X], 1 / sheet("J"), 1 / sheet("G"))}

    def _laws(self, zone: Zone, rule: Rule) -> Laws:
        structure = self.work.problem.structure
        is_stiff = zone.member.kind != "beam" or "torsion" not in structure.effects
        if not zone.forces or (self.name == "twist_rate" and is_stiff):
            return {"": ZERO}
        forces = {freedom: line.name for freedom, line in zone.forces.items()}

        def derive(sheet: Sheet) -> Laws:
            with sheet.inside():
                return rule(sheet, forces)

        return self.context.properties.settle(zone.member, derive)

    def _extreme(self, label: sp.Expr, function: str, sense: str, rule: Rule) -> Line:
        work, peaks, sheet_of = self.work, self.context.peaks, self.context.properties.sheet
        laws = [(zone, self._laws(zone, rule)) for zone in self.zones]
        unit = "Pa^2" if function == "f" else self.unit
        arguments: dict[str, Any] = {
            "function": function,
            "acting": [freedom.internal_force for freedom in sorted(self.acting)],
            "oblique": function == "sigma"
            and not all(is_principal(sheet_of(zone.member)) for zone in self.zones),
        }
        if function != "f" and (uniform := self._uniform_factor(laws)) is not None:
            (freedom,), sheet = self.acting, sheet_of(self.zones[0].member)
            own = sense if freedom is Freedom.U else "maxabs"
            name = extremum_name(FORCE_NAME[freedom], own)
            peak, _ = peaks.find(name, own, self.curves[freedom], freedom.force_dimension.si)
            law = product(-1 if sense == "min" and own == "maxabs" else 1, peak.name, uniform)
            with work.only(peak.given):
                line = sheet.derive(label, law, unit, also=[peak])
            work.say("section-along", line, uniform=True, peak=peak, **arguments)
            return line
        curves, is_announced = [], False
        for zone, formulas in laws:
            sheet, piece = sheet_of(zone.member), zone.piece
            key = (function, zone.start, zone.end, *zone.forces.values(), *formulas.values())
            if key not in sheet.along:
                if not is_announced:
                    work.say("section-along", uniform=False, **arguments)
                uses, is_announced = [*zone.forces.values(), *sheet.uses(*formulas.values())], True
                tag = "" if work.problem.structure.straight else f"^{zone.member.name}"
                sheet.along[key] = [
                    work.follow(Of(f"{function}_{point}".rstrip("_") + tag, X, piece), law, uses, brief=True)
                    for point, law in formulas.items()
                ]
                bounds = (piece.lower, piece.upper, piece.coordinate)
                work.say("section-on-span", *sheet.along[key], name=zone.start + zone.end, bounds=bounds)
            curves += [Curve(line, piece, zone.start, zone.end) for line in sheet.along[key]]
        values = work.problem.values
        if any(size(c.line.value) > _LONGEST_COMPARED and c.line.value.has(*values) for c in curves):
            curves = [
                replace(c, line=applied_function(c.line, work), piece=c.piece.valued(values)) for c in curves
            ]
            work.say("section-along-numerically", *(curve.line for curve in curves))
        return peaks.find(label.name, sense, curves, unit)[0]

    def _uniform_factor(self, laws: Sequence[tuple[Zone, Laws]]) -> sp.Expr | None:
        """Stress over internal force, if that is one constant all along, and the same on both sides of the axis."""
        first = self.zones[0].member
        alike = all(
            (z.member.kind, z.member.section, z.member.material)
            == (first.kind, first.section, first.material)
            for z in self.zones
        )
        if len(self.acting) > 1 or not alike or not self.is_whole:
            return None
        (zone, formulas), sheet = (
            next(entry for entry in laws if entry[0].forces),
            self.context.properties.sheet(first),
        )
        (force,) = zone.forces.values()
        factors = [plain(law).xreplace({force.name: ONE}) for law in formulas.values()]
        values = [sheet.resolved(factor) for factor in factors]
        sign = self.work.facts.sign(values[0])
        if len(values) > 2 or values[0].has(X) or not sign or not is_zero(values[0] ** 2 - values[-1] ** 2):
            return None
        return sign * factors[0]

    def _shear_governs(self) -> bool:
        """Whether, for the values given, some point inside the section fares worse than the extreme fibres."""
        values, worst = self.work.problem.values, {True: 0.0, False: 0.0}
        try:
            for zone in (zone for zone in self.zones if zone.forces):
                known = {
                    f: self.work.facts.unaliased(line.value).xreplace(values)
                    for f, line in zone.forces.items()
                }

                def squares(sheet: Sheet, forces: Forces = known) -> dict[str, sp.Expr]:
                    with sheet.inside():
                        return {
                            key: sheet.resolved(law)
                            for key, law in _squares(self.name, sheet, forces).items()
                        }

                ends = (zone.piece.lower.xreplace(values), zone.piece.upper.xreplace(values))
                start, end = (Evaluator({})(bound).number for bound in ends)
                for key, square in decided(
                    self.context.properties.sheet(zone.member), squares
                ).outcome.items():
                    places = (start + (end - start) * n / _SAMPLES for n in range(_SAMPLES + 1))
                    greatest = max(Evaluator({X: x})(square.xreplace(values)).number for x in places)
                    worst[key.startswith("T")] = max(worst[key.startswith("T")], greatest)
        except (NotEvaluable, RdmError):
            return False
        return worst[True] > worst[False]


def _root(square: sp.Expr) -> sp.Expr:
    if isinstance(square, sp.Piecewise):
        return sp.Piecewise(*((_root(piece.expr), piece.cond) for piece in square.args), evaluate=False)
    return sp.sqrt(cancel(square))


def _shear_stresses(sheet: Sheet, forces: Forces) -> Laws:
    shear, twist = greatest_shears(sheet, forces)
    if shear == 0 or twist == 0:
        return {"": total(shear, twist)}
    return {"1": total(twist, shear), "2": total(twist, product(-1, shear))}


def _squares(name: str, sheet: Sheet, forces: Forces) -> Laws:
    """σ² + k τ² on the extreme fibres; then, under keys that start with T, where a shear force does most."""
    tau, laws, seen = criteria.on_extreme_fibres(sheet, forces), {}, list[sp.Expr]()
    for key, sigma in extreme_stresses(sheet, forces).items():
        if not any(is_zero(sheet.resolved(sigma + other)) for other in seen):
            seen.append(sigma)
            laws[key] = criteria.squared(name, sigma, tau)
    if len(laws) == 1:
        laws = {"": laws.popitem()[1]}
    if not only(forces, *_SLIDING):
        return laws
    if (shear := criteria.plane_of(sheet, forces)) is None:
        mean = navier(sheet, only(forces, Freedom.U), ZERO)
        pairs = [(mean, tau) for tau in _shear_stresses(sheet, forces).values()]
    else:
        levels = dict.fromkeys(level for level, _ in critical_levels(sheet, shear))
        pairs = [criteria.at_a_level(sheet, forces, shear, level) for level in levels]
    return laws | {f"T{rank}": criteria.squared(name, *pair) for rank, pair in enumerate(pairs, 1)}
