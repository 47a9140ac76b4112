"""Flexibility and stiffness matrices: second derivatives of the strain energy, and their inverse."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import collect
from rdm_symbolic.algebra.written import Partial, Sum, product
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.elasticity.frames.strain_energy import strain_energy
from rdm_symbolic.mechanics.elasticity.frames.values import MARKS
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.model.quantities import Field, Place
from rdm_symbolic.model.structure import PointLoad, Structure


class Matrices:
    """The flexibility and stiffness matrices between some displacements and the forces that work on them."""

    def __init__(
        self, structure: Structure, of: tuple[Field, ...], properties: Properties, method: str | None
    ) -> None:
        self.work, self.properties, self.structure = properties.work, properties, structure
        work = self.work
        series = [[f"{letter}_{n}" for n in range(1, len(of) + 1)] for letter in "FQG"]
        names = next((one for one in series if all(work.unused(name) == name for name in one)), series[0])
        self.forces = [work.unknown(name) for name in names]
        places = [field.where for field in of if isinstance(field.where, Place)]
        loads = [
            PointLoad(p.point or "", f.freedom, force, p.side)
            for f, p, force in zip(of, places, self.forces, strict=True)
        ]
        moves = [Of(load.freedom.displacement, ZERO, point=load.point + MARKS[load.side]) for load in loads]
        work.say("flexibility", displacements=moves, forces=self.forces)
        solver = FrameSolver(replace(structure.unloaded(), point_loads=tuple(loads)), properties)
        energy = strain_energy(solver, None, method)
        second = sp.ImmutableMatrix([[Partial(energy.name, a, b) for b in self.forces] for a in self.forces])
        weights = collect(
            energy.value, self.forces
        )  # W is a quadratic form, so its second derivatives can be read
        self._values = sp.ImmutableMatrix(
            [[weights.get(a * b, ZERO) * (1 + (a == b)) for b in self.forces] for a in self.forces]
        )
        self._shear = self._shear_ratio()
        self.flexibility = self._line(
            Named("A" if len(of) > 1 else "delta"), self._values, second, uses=[energy]
        )
        work.say("flexibility-matrix", self.flexibility, single=len(of) == 1)

    def _shear_ratio(self) -> tuple[Line, dict[sp.Expr, sp.Expr]] | None:
        """Φ = 12EI/(G Sy L²) on a uniform straight beam, and how to write G with it."""
        structure, member = self.structure, self.structure.members[0]
        uniform = all(
            (m.section, m.material, m.kind) == (member.section, member.material, "beam")
            for m in structure.members
        )
        if not (structure.straight and uniform and {"bending", "shear"} <= structure.effects):
            return None
        young, inertia, shear, area = (self.properties.of(member, name) for name in ("E", "I", "G", "Sy"))
        ratio = 12 * young * inertia / (shear * area * (structure.points[-1].x - structure.points[0].x) ** 2)
        if not shear.is_Symbol or ratio.has(X) or not self._values.has(shear):
            return None
        line = self.work.line(Named(self.work.unused("Phi", "Psi"), positive=True), self.work.tidy(ratio))
        self.work.say("shear-ratio", line)
        return line, {shear: shear * ratio / line.name}

    def _line(self, name: sp.Expr, values: sp.Expr, *laws: sp.Expr, uses: list[Line]) -> Line:
        work, forms = self.work, [*laws]
        if self._shear:
            forms.append(work.tidy(values.xreplace(self._shear[1])))
            uses = [*uses, self._shear[0]]
        forms.append(work.tidy(values))
        return work.line(
            name, *(form[0] if len(form) == 1 else form for form in forms), kind=Kind.DERIVATIVE, uses=uses
        )

    def stiffness(self) -> Line:
        count, work = len(self.forces), self.work
        moves = [Named(f"move {n}", real=True) for n in range(count)]
        found = eliminate(list(self._values * sp.Matrix(self.forces) - sp.Matrix(moves)), self.forces)
        if found.free:
            raise bad_input("flexibility-matrix-singular-displacements")
        rows = [collect(found.solved[force], moves) for force in self.forces]
        inverse = sp.ImmutableMatrix([[row.get(move, ZERO) for move in moves] for row in rows])
        line = self._line(Named("K" if count > 1 else "k"), inverse, uses=[self.flexibility])
        residuals = [
            Sum(*(product(inverse[i, n], self._values[n, j]) for n in range(count)), -sp.Integer(i == j))
            for i in range(count)
            for j in range(count)
        ]
        line = replace(line, kind=Kind.ROOT, law=tuple(residuals))
        work.say("stiffness-matrix", line, single=count == 1)
        return line
