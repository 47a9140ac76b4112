"""What deforms in a frame, and the work that one state of forces does on the strains of another."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.elasticity.energy.stiffnesses import Stiffnesses
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.deformability import share_of
from rdm_symbolic.mechanics.statics.frame import Frame, Joint
from rdm_symbolic.mechanics.statics.paths import Path, carries, law_on
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.state import Forces
from rdm_symbolic.mechanics.theory.equations import PROPERTY, WARMING, WARMING_GRADIENT, theory
from rdm_symbolic.mechanics.theory.loadings import EFFECT
from rdm_symbolic.model.structure import Freedom, Member


@frozen
class FlexibilityTerm:
    """Somewhere that deforms by `flexibility` × its force + `free`: along a member, or in a bar, spring or joint.

    A support that is moved by d deforms by −d.
    """

    effect: str
    flexibility: sp.Expr
    free: sp.Expr = ZERO
    along: tuple[Path, Freedom] | None = None
    unknown: sp.Expr | None = None
    joint: Joint | None = None
    written: sp.Expr | None = None  # the flexibility in letters
    letters: tuple[Line, ...] = ()

    @property
    def lettered(self) -> sp.Expr:
        return self.written if self.letters else self.flexibility

    def is_of(self, unknown: sp.Expr | None) -> bool:
        return unknown is not None and unknown == self.unknown

    def line(self, forces: Forces) -> Line | None:
        if self.along:
            return forces.force(*self.along)
        return forces.joint(self.joint) if self.joint else forces.unknown(self.unknown)

    def force(self, forces: Forces) -> tuple[sp.Expr, list[Line]]:
        """Its label, zero if it vanishes, and the line that defines it."""
        if self.is_of(forces.variable):
            return ONE, []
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
    """The flexibilities of a frame, and its imposed strains.

    With `limit`, neglected flexibilities are kept as vanishing ones.
    """

    def __init__(self, released: Released, stiffnesses: Stiffnesses, limit: bool = False) -> None:
        self.frame: Frame = released.frame
        self._stiffnesses, self._properties, self._limit = stiffnesses, stiffnesses.properties, limit
        self.follow = stiffnesses.follow
        self._names: dict[str, list[str]] = {}
        flexibilities = [*self._members(), *map(self._support, released.restraints)]
        flexibilities += [
            FlexibilityTerm("springs", 1 / joint.stiffness, joint=joint)
            for joint in self.frame.joints
            if joint.stiffness != 0
        ]
        self.terms = [term for term in flexibilities if term.flexibility != 0 or term.free != 0]

    @property
    def effects(self) -> list[str]:
        return list(dict.fromkeys(term.effect for term in self.terms if term.flexibility != 0))

    @property
    def neglected_effect(self) -> str:
        """Of those that are kept for a limit, the one to name."""
        counted = (*self.frame.structure.effects, "springs")
        return next((effect for effect in self.effects if effect not in counted), self.effects[0])

    @property
    def impositions(self) -> list[str]:
        """Of "heat" and "motion": what deforms without a force."""
        free = (term for term in self.terms if term.free != 0)
        return list(dict.fromkeys("motion" if term.effect == "springs" else "heat" for term in free))

    def introduce(self, key: str = "energy-stiffnesses") -> None:
        """Write the properties that it uses. `key` is the sentence for those that are numbers."""
        for name, used in sorted(self._names.items(), key=lambda pair: "alpha" not in pair[1]):  # with E
            self._properties.introduce(used, [self.frame.paths[name].member])
        self._stiffnesses.introduce(key)

    def write(self, forces: Forces) -> None:
        forces.write(term.along for term in self.terms if term.along)

    def _support(self, restraint: Restraint) -> FlexibilityTerm:
        flexibility = ZERO if restraint.stiffness is None else 1 / restraint.stiffness
        return FlexibilityTerm("springs", flexibility, -restraint.imposed, unknown=restraint.value)

    def _members(self) -> Iterator[FlexibilityTerm]:
        frame, structure = self.frame, self.frame.structure
        for path in frame.paths.values():
            own = [load for load in structure.line_loads if carries(structure, load, path.member)]
            heat = {
                symbol: sp.Add(
                    *(law_on(structure, load, path) for load in own if load.component == symbol.name)
                )
                for symbol in (WARMING, WARMING_GRADIENT)
            }
            for freedom in self._freedoms(path):
                yield self._spot(path, freedom, heat)

    def _freedoms(self, path: Path) -> Sequence[Freedom]:
        return [Freedom.U] if path.name in self.frame.bars else self.frame.freedoms

    def _share(self, path: Path, freedom: Freedom) -> sp.Expr:
        return share_of(self.frame.structure, path.member, freedom, self._limit)

    def _spot(self, path: Path, freedom: Freedom, heat: dict[sp.Expr, sp.Expr]) -> FlexibilityTerm:
        share, stiffness, strain = (
            self._share(path, freedom),
            theory().stiffness[freedom],
            theory().thermal_strain[freedom],
        )
        flexibility = share and share / self._filled(stiffness, path)
        free = strain.xreplace(heat) and self._filled(strain, path, heat)
        written = share and share / self._lettered(stiffness, path)
        letters = tuple(line for line in self._stiffnesses.lines.values() if written.has(line.name))
        if path.name not in self.frame.bars:
            return FlexibilityTerm(
                EFFECT[freedom], flexibility, free, (path, freedom), written=written, letters=letters
            )
        flexibility, free, written = (self._over(path, one) for one in (flexibility, free, written))
        return FlexibilityTerm(
            "axial", flexibility, free, unknown=self.frame.bars[path.name], written=written, letters=letters
        )

    def _lettered(self, stiffness: sp.Expr, path: Path) -> sp.Expr:
        own = {}
        for name, symbol in PROPERTY.items():
            if stiffness.has(symbol):
                own[symbol] = path.running(self._stiffnesses.letter(path.member, name, self._counting))
        return stiffness.xreplace(own)

    @cached_property
    def _counting(self) -> dict[str, list[Member]]:
        """The members in which each property counts."""
        found: dict[str, list[Member]] = {name: [] for name in PROPERTY}
        for path in self.frame.paths.values():
            laws = sp.Tuple(
                *(theory().stiffness[f] for f in self._freedoms(path) if self._share(path, f) != 0)
            )
            for name in (name for name, symbol in PROPERTY.items() if laws.has(symbol)):
                found[name].append(path.member)
        return found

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
    flexibilities: Iterable[FlexibilityTerm], virtual: Forces, real: Forces | None, imposed: bool = True
) -> tuple[sp.Expr, list[Line]]:
    """Σ ∫ m (M/EI + κ₀) ds, with the bars, the springs and the moved supports: a law in labels, and its lines."""
    terms, uses = [], []
    for term in flexibilities:
        weight, own = term.force(virtual)
        if weight == 0:
            continue
        force, lines = term.force(real) if real and term.flexibility != 0 else (ZERO, [])
        strain = total(product(force, term.lettered), term.free if imposed else ZERO)
        if strain != 0:
            terms.append(term.summed(strain, weight))
            uses += [*own, *lines, *term.letters]
    return total(*terms), uses


def energy_of(flexibilities: Iterable[FlexibilityTerm], forces: Forces) -> tuple[sp.Expr, list[Line]]:
    """The theory's energy density is F²/2k for each component."""
    found = [(term, *term.force(forces)) for term in flexibilities if term.flexibility != 0]
    law = total(*(term.summed(force**2, term.lettered, ONE / 2) for term, force, _ in found))
    return law, [line for term, _, lines in found for line in (*lines, *term.letters)]
