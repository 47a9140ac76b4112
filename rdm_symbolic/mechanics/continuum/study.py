"""Everything that can be asked of a continuum. Each thing is derived once, when it is first needed."""

from functools import cached_property

import sympy as sp

from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.continuum import criteria, forces, kinematics
from rdm_symbolic.mechanics.continuum.basis import Basis
from rdm_symbolic.mechanics.continuum.board import Board, Index, Tensor
from rdm_symbolic.mechanics.continuum.compatibility import compatibility
from rdm_symbolic.mechanics.continuum.directions import direction
from rdm_symbolic.mechanics.continuum.eigenvalues import Eigenvalues
from rdm_symbolic.mechanics.continuum.hooke import Hooke
from rdm_symbolic.mechanics.continuum.integration import integrated
from rdm_symbolic.mechanics.continuum.principal import Principal
from rdm_symbolic.mechanics.continuum.statement import state
from rdm_symbolic.model.vocabulary.continuum import Local


class Study:
    """Making one writes the statement."""

    def __init__(self, work: Work) -> None:
        self.work, self.board = work, Board(work)
        self.stated, self.basis = state(self.board), Basis(self.board)
        self.hooke = Hooke(self.board, self.stated)
        self.facets: dict[tuple[sp.Expr, ...], forces.Facet] = {}
        self._found: dict[Local, Line] = {}
        self._tensors: dict[str, Tensor] = {}

    def find(self, quantity: Local) -> Line:
        if quantity not in self._found:
            self._found[quantity] = self._derive(quantity)
        return self._found[quantity]

    def _derive(self, quantity: Local) -> Line:
        board, name, index, limit = (
            self.board,
            quantity.name,
            quantity.index,
            self.stated.constants["sigma_e"],
        )
        match name:
            case "piola1" | "piola2":
                return self._piola.line("Pi" if name == "piola1" else "S", index)
            case "divergence":
                self._refuse_incompatible()
                return kinematics.divergence(
                    board, self.tensor("gradient" if self.stated.displacement else "strain")
                )
            case "compatible":
                return compatibility(board, self.basis, self.tensor("strain"), bool(self.stated.displacement))
            case "energy_density":
                return self.hooke.energy(self.tensor("stress"), self.tensor("strain"))
            case "lame_lambda":
                return self.hooke.lame_lambda
            case "lame_mu":
                return self.hooke.lame_mu
            case "invariant":
                return self._eigenvalues.invariants[index[0]]
            case "sigma_1" | "sigma_2" | "sigma_3":
                return self.principal.lines[int(name[-1]) - 1]
            case "direction":
                return direction(board, self.tensor("stress"), self.principal, index[0])
            case "stress_vector":
                return self._facet(quantity.normal).vector
            case "sigma_n":
                return self._facet(quantity.normal).normal_stress
            case "tau_n":
                return self._facet(quantity.normal).shear_stress
            case "tau_max":
                return criteria.largest_shear(board, self.principal)
            case "tresca":
                return criteria.tresca(board, self.principal, limit)
            case "von_mises":
                return criteria.von_mises(board, self.tensor("stress"), limit)
            case "safety_factor":
                return criteria.safety_factor(
                    board, quantity.criterion, self.find(Local(quantity.criterion)), limit
                )
        return self._component(self.tensor(name), index)

    def _component(self, tensor: Tensor, index: Index) -> Line:
        if not index:
            return self.board.whole(tensor)
        if line := next((line for line in tensor.lines.values() if line.name == tensor(*index)), None):
            if self.work.derivation.steps[self.work.step_of(line) or 0].key == "continuum-unseen":
                self.work.say("continuum-read-off", line := self.work.recall(line))
            return line
        line = self.board.derive(self.board.component(tensor.stem, index), tensor(*index), tensor.unit)
        self.work.say("continuum-skew", line)
        return line

    def tensor(self, name: str) -> Tensor:
        if name not in self._tensors:
            self._tensors[name] = self._tensor(name)
        return self._tensors[name]

    def _tensor(self, name: str) -> Tensor:
        board, stated = self.board, self.stated
        match name:
            case "stress":
                return stated.stress or self.hooke.stress(self.tensor("strain"))
            case "strain" if stated.displacement:
                return kinematics.small_strain(board, self.tensor("gradient"))
            case "strain":
                return stated.strain or self.hooke.strain(self.tensor("stress"))
            case "displacement":
                return stated.displacement or self._integrated[1]
            case "rotation" if stated.displacement:
                return kinematics.rotation(board, self.tensor("gradient"))
            case "rotation":
                return self._integrated[0]
            case "gradient":
                return kinematics.gradient(board, self.basis, self.tensor("displacement"))
            case "deformation_gradient":
                return kinematics.deformation_gradient(board, self.tensor("gradient"))
            case "green_strain":
                return kinematics.green_strain(board, self.tensor("gradient"))
            case "laplacian":
                return kinematics.laplacian(board, self.basis, self.tensor("gradient"))
        return forces.body_force(board, self.basis, self.tensor("stress"))

    def _refuse_incompatible(self) -> None:
        if not self.stated.displacement and self.find(Local("compatible")).value == 0:
            raise bad_input("strains-not-compatible-no")

    @cached_property
    def _integrated(self) -> tuple[Tensor, Tensor]:
        self._refuse_incompatible()
        return integrated(self.board, self.basis, self.tensor("strain"))

    @cached_property
    def _piola(self) -> forces.Piola:
        if not (self.stated.stress and self.stated.displacement):
            raise bad_input("piola-kirchhoff-tensors-need")
        return forces.Piola(self.board, self.stated.stress, self.tensor("deformation_gradient"))

    @cached_property
    def _eigenvalues(self) -> Eigenvalues:
        return Eigenvalues(self.board, self.tensor("stress"))

    @cached_property
    def principal(self) -> Principal:
        return Principal(self.board, self._eigenvalues.roots)

    def _facet(self, normal: tuple[sp.Expr, ...]) -> forces.Facet:
        if normal not in self.facets:
            self.facets[normal] = forces.facet(self.board, self.tensor("stress"), normal, len(self.facets))
        return self.facets[normal]
