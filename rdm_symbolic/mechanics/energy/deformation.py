"""What deforms in a frame, and the work that one state of forces does on the strains of another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.beam_theory.loadings import EFFECT
from rdm_symbolic.mechanics.beam_theory.theory import PROPERTY, WARMING, WARMING_GRADIENT, theory
from rdm_symbolic.mechanics.frames.frame import Frame, Hold, Joint
from rdm_symbolic.mechanics.frames.paths import Path, carries, law_on
from rdm_symbolic.mechanics.frames.release import Released
from rdm_symbolic.mechanics.frames.state import Forces
from rdm_symbolic.mechanics.sections.properties import Properties
from rdm_symbolic.mechanics.statics.split import share_of
from rdm_symbolic.model.structure import Freedom


@dataclass(frozen=True)
class Spot:
    """Somewhere that deforms by `flexibility` × its force + `free`: along a member, or in a bar, spring or joint.

    A support that is moved by d deforms by −d.
    """

    effect: str
    flexibility: sp.Expr
    free: sp.Expr = ZERO
    along: tuple[Path, Freedom] | None = None
    unknown: sp.Expr | None = None
    joint: Joint | None = None

    def line(self, forces: Forces) -> Line | None:
        if self.along:
            return forces.force(*self.along)
        return forces.joint(self.joint) if self.joint else forces.unknown(self.unknown)

    def force(self, forces: Forces) -> tuple[sp.Expr, list[Line]]:
        """Its label, zero if it vanishes, and the line that defines it."""
        line = self.line(forces)
        if line is None:
            return ZERO if forces.number else self.unknown, []
        if line.value == 0:
            return ZERO, []
        return line.name.moved(self.variable) if self.along else line.name, [line]

    @property
    def variable(self) -> sp.Expr:
        return self.along[0].piece.coordinate if self.along else X

    def summed(self, *factors: sp.Expr) -> sp.Expr:
        """The product of these, integrated along the member if it is one."""
        density = product(*(sp.S(factor).xreplace({X: self.variable}) for factor in factors))
        if not self.along or density == 0:
            return density
        path = self.along[0]
        return sp.Integral(product(density, path.speed), (self.variable, path.piece.lower, path.piece.upper))


class Deformation:
    """With `limit`, neglected flexibilities are kept as vanishing ones. With `cold`, temperature and settlements are not."""

    def __init__(
        self, released: Released, properties: Properties, limit: bool = False, cold: bool = False
    ) -> None:
        self.frame: Frame = released.frame
        self._properties, self._limit, self._cold = properties, limit, cold
        self._names: dict[str, list[str]] = {}
        spots = [*self._members(), *map(self._support, released.holds)]
        spots += [
            Spot("springs", 1 / joint.stiffness, joint=joint)
            for joint in self.frame.joints
            if joint.stiffness != 0
        ]
        self.spots = [spot for spot in spots if spot.flexibility != 0 or spot.free != 0]

    @property
    def effects(self) -> list[str]:
        return list(dict.fromkeys(spot.effect for spot in self.spots if spot.flexibility != 0))

    @property
    def is_imposed(self) -> bool:
        return any(spot.free != 0 for spot in self.spots)

    def introduce(self) -> None:
        for name, used in self._names.items():
            self._properties.introduce(used, [self.frame.paths[name].member])

    def write(self, forces: Forces) -> None:
        forces.write(spot.along for spot in self.spots if spot.along)

    def _support(self, hold: Hold) -> Spot:
        flexibility = ZERO if hold.stiffness is None else 1 / hold.stiffness
        return Spot("springs", flexibility, ZERO if self._cold else -hold.imposed, unknown=hold.push.value)

    def _members(self) -> Iterator[Spot]:
        frame, structure = self.frame, self.frame.structure
        for name, path in frame.paths.items():
            own = [
                load
                for load in structure.line_loads
                if carries(structure, load, path.member) and not self._cold
            ]
            heat = {
                symbol: sp.Add(
                    *(law_on(structure, load, path) for load in own if load.component == symbol.name)
                )
                for symbol in (WARMING, WARMING_GRADIENT)
            }
            for freedom in [Freedom.U] if name in frame.bars else frame.freedoms:
                share, strain = (
                    share_of(structure, path.member, freedom, self._limit),
                    theory().thermal_strain[freedom].xreplace(heat),
                )
                flexibility = share and share / self._filled(theory().stiffness[freedom], path)
                free = strain and self._filled(theory().thermal_strain[freedom], path, heat)
                if name not in frame.bars:
                    yield Spot(EFFECT[freedom], flexibility, free, along=(path, freedom))
                else:
                    yield Spot(
                        "axial",
                        self._over(path, flexibility),
                        self._over(path, free),
                        unknown=frame.bars[name],
                    )

    def _over(self, path: Path, density: sp.Expr) -> sp.Expr:
        if not density.has(X):
            return density * path.length
        return self.frame.work.follow(ZERO, sp.Integral(density, (X, ZERO, path.piece.upper))).value

    def _filled(self, formula: sp.Expr, path: Path, heat: dict[sp.Expr, sp.Expr] | None = None) -> sp.Expr:
        names = [name for name, symbol in PROPERTY.items() if formula.has(symbol)]
        self._names.setdefault(path.name, []).extend(names)
        own = {PROPERTY[name]: path.running(self._properties.of(path.member, name)) for name in names}
        return formula.xreplace(own | (heat or {}))


def work_of(
    spots: Iterable[Spot], virtual: Forces, real: Forces | None, imposed: bool = True
) -> tuple[sp.Expr, list[Line]]:
    """Σ ∫ m (M/EI + κ₀) ds, with the bars, the springs and the moved supports: a law in labels, and its lines."""
    terms, uses = [], []
    for spot in spots:
        weight, own = spot.force(virtual)
        if weight == 0:
            continue
        force, lines = spot.force(real) if real and spot.flexibility != 0 else (ZERO, [])
        strain = total(product(force, spot.flexibility), spot.free if imposed else ZERO)
        if strain != 0:
            terms.append(spot.summed(strain, weight))
            uses += [*own, *lines]
    return total(*terms), uses


def energy_of(spots: Iterable[Spot], forces: Forces) -> tuple[sp.Expr, list[Line]]:
    """The theory's energy density is F²/2k for each component."""
    found = [(spot, *spot.force(forces)) for spot in spots if spot.flexibility != 0]
    law = total(*(spot.summed(force**2, spot.flexibility, ONE / 2) for spot, force, _ in found))
    return law, [line for *_, lines in found for line in lines]
