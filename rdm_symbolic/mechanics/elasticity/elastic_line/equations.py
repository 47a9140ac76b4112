"""The differential equations of the displacements, as the theory gives them, and what to call their solutions."""

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import product, total, weight_of
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.theory.equations import DISPLACEMENT, theory
from rdm_symbolic.model.structure import Freedom


def strain(beam: Beam, freedom: Freedom, span: Span, at: sp.Expr = X) -> sp.Expr:
    """The constitutive law: the internal force over the stiffness, plus the thermal strain."""
    local = {X: at}
    elastic = product(beam.force(freedom, span, at), span.flexibility[freedom].xreplace(local))
    return total(elastic, span.thermal[freedom].xreplace(local))


def slope_per_rotation(beam: Beam) -> sp.Expr:
    """s in v' = s θ + γ, read off the theory's shear strain."""
    first, main = beam.loading.first, beam.loading.main
    return -weight_of(DISPLACEMENT[main], theory().strain[first])


@frozen
class Unknowns:
    """The functions that are integrated. Without shear, the rotation is the slope and has no name of its own."""

    beam: Beam
    numbered: bool = False

    @property
    def through_slope(self) -> bool:
        return self.beam.loading.rotation is not None and not self.beam.shears

    def function(self, freedom: Freedom, span: Span | None, order: int = 0, at: sp.Expr = X) -> Of:
        label = notation.displacement(
            freedom, str(span.index + 1) if self.numbered and span else "", self.beam.tag
        )
        return self.beam.frame.work.function(label, at, span.piece if span else None, order)

    def highest(self, span: Span | None) -> Of:
        """The derivative that the constitutive law gives."""
        loading = self.beam.loading
        return (
            self.function(loading.first, span, 2)
            if self.through_slope
            else self.function(loading.main, span, 1)
        )

    @property
    def sign(self) -> sp.Expr:
        """The highest derivative over the strain."""
        return slope_per_rotation(self.beam) if self.through_slope else sp.S.One

    def displacement(self, freedom: Freedom, span: Span, at: sp.Expr = X) -> sp.Expr:
        if self.through_slope and freedom is self.beam.loading.rotation:
            return product(self.sign, self.function(self.beam.loading.first, span, 1, at))
        return self.function(freedom, span, 0, at)

    def final(self, freedom: Freedom, span: Span, uses: list[Line], work: Work) -> Line:
        """The displacement on a span once the constants are known."""
        name, law = self.beam.displacement(freedom, span), self.displacement(freedom, span)
        return (
            work.substitute(name, uses, show=False)
            if law == name
            else work.follow(name, law, uses, brief=True)
        )


def constant_names(beam: Beam, count: int, work: Work) -> list[sp.Expr]:
    letter = {"axial": "U", "torsion": "K", "xy": "C", "xz": "D"}[beam.loading.key]
    return [work.unknown(beam.tagged(f"{letter}_{n}"), beam.tagged(f"c_{n}")) for n in range(1, count + 1)]
