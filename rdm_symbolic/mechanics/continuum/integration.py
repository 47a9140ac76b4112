"""From a compatible strain back to the rotation and the displacement, along a path from the origin."""

from collections.abc import Mapping

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical, primitive
from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, factors, fraction
from rdm_symbolic.algebra.watching import apart_from
from rdm_symbolic.algebra.written import Partial, plain, product, size, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import LimitError, beyond_limit
from rdm_symbolic.mechanics.continuum.basis import Basis
from rdm_symbolic.mechanics.continuum.board import HALF, SKEW, VECTOR, Board, Index, Tensor, minus
from rdm_symbolic.mechanics.continuum.simplifying import neat, simplified
from rdm_symbolic.model.continuum import SYMMETRIC

_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo)
_LONGEST_INTEGRALS = 150


def integrated(board: Board, basis: Basis, strain: Tensor) -> tuple[Tensor, Tensor]:
    """The rotation and the displacement, around the origin as far as a denominator first vanishes."""
    origin, facts = dict.fromkeys(basis.coordinates, ZERO), board.work.facts
    poles = {part for entry in strain.matrix for part, power in factors(entry)[1] if power < 0}
    regular = [
        sign * pole
        for pole in sp.ordered(poles)
        if facts.sign(pole) is None and pole.is_polynomial() and (sign := facts.sign(pole.xreplace(origin)))
    ]
    with board.work.assuming(*regular):
        if regular:
            board.work.say("continuum-domain", conditions=regular)
        return _integrated(board, basis, strain)


def _integrated(board: Board, basis: Basis, strain: Tensor) -> tuple[Tensor, Tensor]:
    work, path = board.work, _Path(board, basis)
    slopes: dict[Index, dict[int, Line]] = {
        (i, j): {
            k: board.derive(
                Partial(board.component("omega", (i, j)), basis.coordinates[k]),
                basis.slopes(strain, [(1, (i, k), j), (-1, (j, k), i)]),
                "m^-1",
            )
            for k in path.legs
        }
        for i, j in SKEW
    }
    rotation = path.followed("omega", slopes, "rad", "continuum-rotation")
    slopes = {
        (i,): {
            k: board.derive(
                Partial(board.component("u", (i,)), basis.coordinates[k]), total(strain(i, k), rotation(i, k))
            )
            for k in path.legs
        }
        for (i,) in VECTOR
    }
    u = path.followed("u", slopes, "m", "continuum-displacement")
    values = apart_from(work.problem.values, *basis.coordinates)
    for i, j in SYMMETRIC:
        back = product(HALF, basis.slopes(u, [(1, (i,), j), (1, (j,), i)]))
        gap = plain(board.filled(minus(back, strain(i, j))))
        if simplified(gap, work) != 0 and simplified(gap.xreplace(values), work) != 0:
            raise _singular()
    return rotation, u


class _Path:
    """The path along which a gradient is integrated.

    Its legs follow the coordinates that are lengths, one after the other: along them the basis does not turn.
    """

    def __init__(self, board: Board, basis: Basis) -> None:
        self.board, self.coordinates = board, basis.coordinates
        self.legs = [k for k, length in enumerate(basis.lengths) if length == 1]
        self.variable = Named(board.work.unused("xi", "s", "t"), real=True)
        self.avoids_origin = False

    def followed(self, stem: str, slopes: Mapping[Index, Mapping[int, Line]], unit: str, key: str) -> Tensor:
        work = self.board.work
        known = [line for along in slopes.values() for line in along.values()]
        work.say(f"{key}-slopes", *sorted(known, key=lambda line: len(line.members) == 1))
        lines = {
            index: self._line(self.board.component(stem, index), along, unit)
            for index, along in slopes.items()
        }
        return self.board.show(
            f"{key}-path",
            self.board.assembled(stem, lines, unit),
            legs=[self.coordinates[k] for k in self.legs],
            singular=self.avoids_origin,
        )

    def _line(self, name: sp.Expr, slopes: Mapping[int, Line], unit: str) -> Line:
        work, integrals, value = self.board.work, [], ZERO
        for rank, k in enumerate(self.legs):
            q, later = self.coordinates[k], {self.coordinates[n]: ZERO for n in self.legs[rank + 1 :]}
            slope = slopes[k].value.xreplace(later)
            if slope.has(*_NOT_FINITE):
                raise _singular()
            if slope != 0:
                integrals.append(
                    sp.Integral(neat(slope, work).xreplace({q: self.variable}), (self.variable, 0, q))
                )
                value += self._from_zero(slope, q)
        written = total(*integrals)
        shown = not self.avoids_origin and size(written) < _LONGEST_INTEGRALS
        members = [*([written] if shown else []), self.board.measured(simplified(value, work), unit)]
        first = self.legs[0]  # the other slopes hold by compatibility, which may rest on the values
        at_start = {self.coordinates[k]: ZERO for k in self.legs[1:]}
        law = minus(
            Partial(value.xreplace(at_start), self.coordinates[first]), slopes[first].value.xreplace(at_start)
        )
        return self.board.keep(work.line(name, *members, kind=Kind.ROOT, uses=slopes.values(), law=(law,)))

    def _from_zero(self, slope: sp.Expr, q: sp.Expr) -> sp.Expr:
        """Around a hole, where a field holds negative powers of r, each power is integrated without a constant."""
        facts = self.board.work.facts
        if q.is_positive and (powers := _powers(slope, q)) and min(powers) < 0:
            if -1 in powers:
                raise _singular()
            self.avoids_origin = True
            return sp.Add(*(weight * q ** (n + 1) / (n + 1) for n, weight in powers.items()))
        try:
            found = primitive(slope, q, facts)
        except LimitError:
            raise beyond_limit("no-closed-form-found-integral", slope=slope, q=q) from None
        start = canonical(found.xreplace({q: ZERO}), facts)
        if start.has(*_NOT_FINITE):
            raise _singular()
        return found - start


def _powers(expr: sp.Expr, q: sp.Expr) -> dict[int, sp.Expr]:
    """The weights of a sum of whole powers of q, of either sign; nothing for another expression."""
    top, bottom = fraction(expr)
    above, below = coefficients(top, q), coefficients(bottom, q)
    if above is None or below is None or len(collect(bottom, [q])) > 1:
        return {}
    return {n: cancel(weight / below[-1]) for n, weight in enumerate(above, 1 - len(below)) if weight != 0}


def _singular() -> LimitError:
    return beyond_limit("strain-singular-origin-axis")
