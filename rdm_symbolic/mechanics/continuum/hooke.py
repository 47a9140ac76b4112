"""Linear thermoelasticity: Hooke's law both ways, Lamé's constants and the strain energy."""

from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.watching import sign_for
from rdm_symbolic.algebra.written import plain, product, rewritten, total
from rdm_symbolic.derivation.steps import Kind, Line, measured
from rdm_symbolic.errors import InputError, bad_input
from rdm_symbolic.mechanics.continuum.basis import Labels
from rdm_symbolic.mechanics.continuum.board import HALF, SKEW, Board, Index, Tensor, minus
from rdm_symbolic.mechanics.continuum.simplifying import simplified
from rdm_symbolic.mechanics.continuum.statement import Stated
from rdm_symbolic.model.continuum import SYMMETRIC


class Hooke:
    """The constitutive law of the problem's material."""

    def __init__(self, board: Board, stated: Stated) -> None:
        self.board, self.work, self.law = board, board.work, board.subject.law
        self._constants, self._is_warmed = stated.constants, stated.warming != 0
        self._expansion = product(stated.constants["alpha"], stated.warming) if self._is_warmed else ZERO

    def _constant(self, name: str) -> sp.Expr:
        return self._constants[self.board.subject.key(name)]

    def _compliance(self, stress: Labels, i: int, j: int) -> sp.Expr:
        """The elastic strain, in labels."""
        constant, others = self._constant, [k for k in range(3) if k != i]
        if self.law == "isotropic":
            young, poisson = constant("E"), constant("nu")
            if i != j:
                return product(total(ONE, poisson), stress(i, j), 1 / young)
            across = product(poisson, total(*(stress(k, k) for k in others)))
            return product(minus(stress(i, i), across), 1 / young)
        if i == j:
            pairs = [(k, min(i, k) + 1, max(i, k) + 1) for k in others]
            return total(
                stress(i, i) / constant(f"E{i + 1}"),
                *(-constant(f"nu{a}{b}") * stress(k, k) / constant(f"E{a}") for k, a, b in pairs),
            )
        if self.law == "transverse" and (i, j) == (0, 1):
            return product(total(ONE, constant("nu12")), stress(i, j), 1 / constant("E1"))
        return stress(i, j) / (2 * constant(f"G{i + 1}{j + 1}"))

    def _strain(self, stress: Labels, i: int, j: int) -> sp.Expr:
        return total(self._compliance(stress, i, j), self._expansion if i == j else ZERO)

    def strain(self, stress: Tensor) -> Tensor:
        found = self.board.tensor("varepsilon", SYMMETRIC, lambda i, j: self._strain(stress, i, j))
        return self.board.show("continuum-hooke", found, law=self.law, warmed=self._is_warmed)

    def stress(self, strain: Tensor) -> Tensor:
        if self.law != "isotropic":
            return self._inverted(strain)
        self._refuse_incompressible()
        first, shear = self.lame_lambda.name, self.lame_mu.name
        trace = Named("tr tensor:varepsilon", real=True)
        self.work.say("continuum-trace", self.board.derive(trace, total(*(strain(k, k) for k in range(3)))))
        thermal = product(-1, total(3 * first, 2 * shear), self._expansion)

        def law(i: int, j: int) -> sp.Expr:
            own = 2 * shear * strain(i, j)
            return total(product(first, trace), own, thermal) if i == j else own

        found = self.board.tensor("sigma", SYMMETRIC, law, "Pa")
        return self.board.show("continuum-lame-form", found, warmed=self._is_warmed)

    @cached_property
    def lame_mu(self) -> Line:
        """A pure shear must give the same strain by both forms of the law."""
        self._refuse_anisotropic()
        young, nu = (self.board.subject.material[key] for key in ("E", "nu"))
        name, poisson = self.board.label("mu", value=cancel(young / (2 + 2 * nu))), self._constant("nu")
        return self._identified("continuum-lame-mu", name, 2 * name, total(ONE, poisson))

    @cached_property
    def lame_lambda(self) -> Line:
        """And so must a pressure."""
        shear, poisson = self.lame_mu.name, self._constant("nu")
        self._refuse_incompressible()
        nu = self.board.subject.material["nu"]
        name = self.board.label("lambda", value=cancel(2 * nu * self.lame_mu.value / (1 - 2 * nu)))
        return self._identified(
            "continuum-lame-lambda", name, total(3 * name, 2 * shear), total(ONE, -2 * poisson)
        )

    def _identified(self, key: str, name: sp.Expr, stiffness: sp.Expr, compliance: sp.Expr) -> Line:
        """`stiffness · compliance = E`, solved in letters before the material's values go in."""
        young, poisson = self._constant("E"), self._constant("nu")
        modulus = product(young, 1 / compliance)
        earlier = {line.name: plain(line.members[0]) for line in self.board.uses(stiffness)}
        solved = eliminate([plain(minus(stiffness, modulus)).xreplace(earlier)], [name]).solved[name]
        letter = sp.Dummy("nu", positive=True)
        formula = factored(solved.xreplace({poisson: letter}), Facts().assuming(1 - 2 * letter))
        line = self.board.derive(name, rewritten(formula, {letter: poisson}), "Pa")
        if line.value.is_Symbol:  # the material was given by this very constant
            line = replace(line, members=(line.members[0], line.value))
        line = self.board.claiming(line, Kind.ROOT, minus(stiffness, modulus))
        self.work.say(key, line, stiffness=stiffness, modulus=modulus)
        return line

    def _inverted(self, strain: Tensor) -> Tensor:
        """The six relations of an anisotropic law, solved for the stresses."""
        board, work = self.board, self.work
        labels = {index: board.component("sigma", index) for index in SYMMETRIC}
        laws = {index: self._strain(lambda i, j: labels[i, j], *index) for index in SYMMETRIC}
        work.say(
            "continuum-hooke",
            *(work.equation(strain(*index), law) for index, law in laws.items()),
            law=self.law,
            warmed=self._is_warmed,
        )
        equations = [work.equation(board.filled(law), board.filled(strain(*i))) for i, law in laws.items()]
        if eliminate(
            [line.residual.xreplace(work.problem.values) for line in equations], [*labels.values()]
        ).free:
            raise _incompressible()
        work.say("continuum-relations", *equations, detail=True)
        solved = [
            replace(line, members=(simplified(line.value, work),))
            for line in work.solve(equations, [*labels.values()])
        ]
        lines: dict[Index, Line] = {
            index: board.keep(measured(line, "Pa") if line.value != 0 else line)
            for index, line in zip(SYMMETRIC, solved, strict=True)
        }
        return board.show("continuum-solved", board.assembled("sigma", lines, "Pa"))

    def energy(self, stress: Tensor, strain: Tensor) -> Line:
        normal = (product(stress(k, k), minus(strain(k, k), self._expansion)) for k in range(3))
        law = total(product(HALF, total(*normal)), *(stress(*index) * strain(*index) for index in SKEW))
        line = self.board.derive(self.board.label("w", "w_e"), law, "Pa")
        self.work.say("continuum-energy", line, warmed=self._is_warmed, units=self.work.problem.has_units)
        return line

    def _refuse_anisotropic(self) -> None:
        if self.law != "isotropic":
            raise bad_input("only-isotropic-material-lam")

    def _refuse_incompressible(self) -> None:
        if (
            sign_for(self.work.problem.values, 1 - 2 * self.board.subject.material["nu"], self.work.facts)
            == 0
        ):
            raise _incompressible()


def _incompressible() -> InputError:
    return bad_input("material-incompressible-lambda-infinite")
