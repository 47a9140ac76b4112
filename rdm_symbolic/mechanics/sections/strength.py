"""The worst stress, or rate of twist, along a straight beam."""

from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.written import plain, product
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.beam_theory.loadings import FORCE_NAME
from rdm_symbolic.mechanics.results.chapter import Chapter, Context, Found
from rdm_symbolic.mechanics.results.peaks import Curve, extremum_name
from rdm_symbolic.mechanics.results.zones import Zone, zones
from rdm_symbolic.mechanics.sections import stresses
from rdm_symbolic.mechanics.statics.split import counts
from rdm_symbolic.model.quantities import Field, Quantity
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.vocabulary.sections import Strength

# Per quantity: the components that count, the name of the function and the extremum taken.
_KINDS = {
    "sigma_max": (tuple(stresses.NORMAL), "sigma", "max"),
    "sigma_min": (tuple(stresses.NORMAL), "sigma", "min"),
    "tau_max": (tuple(stresses.TANGENTIAL), "tau", "maxabs"),
    "twist_rate": ((Freedom.THETA_X,), "chi", "maxabs"),
}


class StrengthOfMembers(Chapter):
    """It has no method of its own: the one asked for finds the internal forces."""

    def knows(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Strength)

    def serves(self, method: str, quantity: Quantity) -> bool:
        if not isinstance(quantity, Strength):
            return False
        return any(self.context.serves(method, Field(f, True)) for f in self._acting(quantity) or [Freedom.V])

    def find(self, quantity: Quantity, method: str | None) -> Found:
        assert isinstance(quantity, Strength)
        curves = {f: self.context.find(Field(f, True), method).curves for f in self._acting(quantity)}
        return Found(_worst(quantity, curves, self.context))

    def usual_questions(self) -> list[list[str]]:
        shaped = all(member.section.shape for member in self.work.problem.structure.members)
        return [["sigma_max", "tau_max"]] * shaped

    def _acting(self, quantity: Strength) -> list[Freedom]:
        stressed = self.work.problem.structure.stressed
        return [freedom for freedom in _KINDS[quantity.name][0] if freedom in stressed]


def _worst(quantity: Strength, curves: dict[Freedom, list[Curve]], context: Context) -> Line:
    work, peaks, (_, function, sense) = context.work, context.peaks, _KINDS[quantity.name]
    name = f"{function}_{sense[:3]}"
    laws = [(zone, *_laws(quantity, zone, context)) for zone in zones(work.problem.structure, curves)]
    acting = {freedom for zone, *_ in laws for freedom in zone.forces}
    if not acting:
        line = work.line(Named(name), ZERO)
        work.say("stress-none", line, quantity=quantity.name)
        return line
    shape = next(zone.member.section.shape for zone, *_ in laws if zone.forces)
    arguments: dict[str, Any] = {
        "quantity": quantity.name,
        "acting": [f.internal_force for f in sorted(acting)],
        "form": shape,
    }
    if len(acting) == 1 and (uniform := _uniform_factor(laws)) is not None:
        (freedom,), (factor, helpers) = acting, uniform
        field = Field(freedom, True)
        own_sense = sense if freedom is Freedom.U else "maxabs"
        peak, _ = peaks.find(
            extremum_name(FORCE_NAME[freedom], own_sense), own_sense, curves[freedom], field.dimension.si
        )
        sign = -1 if sense == "min" and own_sense == "maxabs" else 1
        with work.only(peak.given):
            line = work.follow(Named(name), product(sign, peak.name, factor), [peak, *helpers])
        work.say("stress-law", *helpers, line, uniform=True, peak=peak, **arguments)
        return line
    work.say("stress-law", uniform=False, **arguments)
    found = []
    for zone, formulas, helpers in laws:
        uses = [*zone.forces.values(), *helpers]
        lines = [
            work.follow(Of(f"{function}_{key}".rstrip("_"), X, zone.piece), law, uses, brief=True)
            for key, law in formulas.items()
        ]
        work.say(
            "on-span",
            *helpers,
            *lines,
            span={"name": zone.start + zone.end, "lower": zone.piece.lower, "upper": zone.piece.upper},
        )
        found += [Curve(line, zone.piece, zone.start, zone.end) for line in lines]
    return peaks.find(name, sense, found, "rad/m" if quantity.is_angle else "Pa")[0]


def _laws(quantity: Strength, zone: Zone, context: Context) -> tuple[stresses.Laws, list[Line]]:
    member, properties = zone.member, context.properties
    forces = {freedom: line.name for freedom, line in zone.forces.items()}
    if not forces or (
        quantity.name == "twist_rate" and not counts(context.work.problem.structure, member, Freedom.THETA_X)
    ):
        return {"": ZERO}, []
    if quantity.name == "twist_rate":
        properties.introduce(["G", "J"], [member])
        return {
            "": product(
                forces[Freedom.THETA_X], 1 / (properties.of(member, "G") * properties.of(member, "J"))
            )
        }, []
    if quantity.name == "tau_max":
        found = stresses.shear_stresses(member, forces, properties)
        is_round = member.section.shape != "rectangle"
        properties.introduce(
            [stresses.TANGENTIAL[f] for f in forces if is_round or not f.is_rotation], [member]
        )
        return found
    laws = stresses.normal_stresses(member, forces, properties)
    properties.introduce([stresses.NORMAL[freedom] for freedom in forces], [member])
    return laws, []


def _uniform_factor(laws: list[tuple[Zone, stresses.Laws, list[Line]]]) -> tuple[sp.Expr, list[Line]] | None:
    """Stress over internal force, if that is one constant all along."""
    first = laws[0][0].member
    if any(
        (zone.member.kind, zone.member.section, zone.member.material)
        != (first.kind, first.section, first.material)
        for zone, *_ in laws
    ):
        return None
    zone, formulas, helpers = next(entry for entry in laws if entry[0].forces)
    (force,) = zone.forces.values()
    factor = plain(next(iter(formulas.values()))).xreplace({force.name: sp.S.One})
    if factor.has(X) or any(line.value.has(X) for line in helpers):
        return None
    return -factor if factor.could_extract_minus_sign() else factor, helpers
