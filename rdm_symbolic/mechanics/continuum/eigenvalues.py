"""The invariants of the stress, and the three roots of its characteristic polynomial, in real form."""

from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.rational import coefficients, factors, is_radical
from rdm_symbolic.algebra.written import plain, product, size, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.continuum.board import HALF, SKEW, Board, Tensor, minus
from rdm_symbolic.mechanics.continuum.simplifying import neat, root_of, simplified

_LONGEST_FACTORED = 120


@frozen
class Roots:
    """The three principal stresses, not yet in order.

    `axes` gives the axis of the basis that a root belongs to, if any.

    Those of an irreducible cubic are σ1, σ2 and σ3 already; `spread` is then σ1 − σ3, in labels and worked out.
    """

    lines: tuple[Line, ...]
    axes: tuple[int | None, ...] = (None, None, None)
    spread: tuple[sp.Expr, sp.Expr] | None = None

    @property
    def ordered(self) -> bool:
        return self.spread is not None


def principal_label(board: Board, rank: int, value: sp.Expr = ZERO) -> sp.Expr:
    is_taken = any(board.work.unused(f"sigma_{n}") != f"sigma_{n}" for n in (1, 2, 3))
    return board.label(f"sigma_{'I' * (rank + 1) if is_taken else rank + 1}", value=value)


class Eigenvalues:
    """The characteristic polynomial of the stress."""

    def __init__(self, board: Board, stress: Tensor) -> None:
        self.board, self.work, self.stress = board, board.work, stress

    def _laws(self) -> list[sp.Expr]:
        s = self.stress
        cycle = ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        return [
            total(s(0, 0), s(1, 1), s(2, 2)),
            total(*(s(i, i) * s(j, j) for i, j in SKEW), *(-(s(i, j) ** 2) for i, j in SKEW)),
            total(
                s(0, 0) * s(1, 1) * s(2, 2),
                2 * s(0, 1) * s(1, 2) * s(0, 2),
                *(-s(i, i) * s(j, k) ** 2 for i, j, k in cycle),
            ),
        ]

    @cached_property
    def invariants(self) -> list[Line]:
        lines = [
            self.board.derive(self.board.label("Sigma_" + "I" * n), law, unit)
            for n, law, unit in zip((1, 2, 3), self._laws(), ("Pa", "N^2/m^4", "N^3/m^6"), strict=True)
        ]
        self.work.say("continuum-invariants", *lines)
        return lines

    def _characteristic(self, unknown: sp.Expr, invariants: list[sp.Expr]) -> sp.Expr:
        return total(
            unknown**3, *(product((-1) ** n, c, unknown ** (3 - n)) for n, c in enumerate(invariants, 1))
        )

    def _root(self, name: sp.Expr, law: sp.Expr, value: sp.Expr | None = None) -> Line:
        line = self.board.derive(name, law, "Pa", value)
        return self.board.claiming(line, Kind.ROOT, self._characteristic(name, self._laws()))

    @cached_property
    def roots(self) -> Roots:
        s, names = self.stress, [self.board.label(f"sigma_{letter}", f"s_{letter}") for letter in "abc"]
        lone = [k for k in range(3) if all(s.matrix[k, j] == 0 for j in range(3) if j != k)]
        if len(lone) == 3:
            self.work.say("continuum-diagonal")
            return Roots(tuple(s.lines[k, k] for k in range(3)), (0, 1, 2))
        if lone:
            return self._in_a_plane(lone[0], names)
        unknown = self.board.label("sigma", "s", "lambda")
        law = self._characteristic(unknown, [line.name for line in self.invariants])
        polynomial = self.board.filled(law)
        self.work.say(
            "continuum-characteristic", self.work.equation(polynomial, ZERO), unknown=unknown, law=law
        )
        parts = [
            (coefficients(part, unknown) or [], power)
            for part, power in factors(plain(polynomial))[1]
            if part.has(unknown)
        ]
        if len(parts[0][0]) == 4:
            return self._trigonometric(unknown)
        return self._factored(sorted(parts, key=lambda part: len(part[0])), unknown, names)

    def _in_a_plane(self, axis: int, names: list[sp.Expr]) -> Roots:
        """Mohr's circle of the two other axes."""
        board, s = self.board, self.stress
        i, j = (k for k in range(3) if k != axis)
        centre = board.derive(board.label("sigma_m", "C"), product(HALF, total(s(i, i), s(j, j))), "Pa")
        square = total(product(HALF, minus(s(i, i), s(j, j))) ** 2, s(i, j) ** 2)
        radius = board.derive(
            board.label("R", "rho"), sp.sqrt(square), "Pa", root_of(board.filled(square), self.work)
        )
        axes = board.subject.axes
        self.work.say("continuum-plane", centre, radius, axis=f"vec:e_{axes[axis]}", stress=s(axis, axis))
        pair = self._either_side(centre, radius, names)
        return Roots((*pair, s.lines[axis, axis]), (None, None, axis))

    def _either_side(self, centre: Line, radius: Line, names: list[sp.Expr]) -> list[Line]:
        lines = []
        for name, sign in zip(names, (1, -1), strict=False):
            law = total(centre.name, product(sign, radius.name))
            value = simplified(self.board.filled(law), self.work)
            if any(map(is_radical, radius.value.atoms(sp.Pow))) and not plain(value).is_number:
                value = self.board.filled(law)  # the centre and the radius stay in sight
            lines.append(self._root(name, law, value))
        self.work.say("continuum-either-side", *lines)
        return lines

    def _factored(
        self, parts: list[tuple[list[sp.Expr], int]], unknown: sp.Expr, names: list[sp.Expr]
    ) -> Roots:
        """A root that shows, and what is left: more of them, or a quadratic."""
        board, work = self.board, self.work
        values = [
            simplified(-part[0] / part[1], work)
            for part, power in parts
            if len(part) == 2
            for _ in range(power)
        ]
        brackets = [minus(unknown, board.measured(value, "Pa")) for value in values]
        quadratic = parts[-1][0] if len(values) == 1 else None
        if quadratic:
            last, middle = (simplified(c / quadratic[2], work) for c in quadratic[:2])
            brackets.append(
                total(
                    unknown**2,
                    product(board.measured(middle, "Pa"), unknown),
                    board.measured(last, "N^2/m^4"),
                )
            )
        lines = []
        for name, value in zip(names[-len(values) :], values, strict=True):
            line = work.line(name, board.measured(value, "Pa"))
            lines.append(board.claiming(line, Kind.ROOT, self._characteristic(name, self._laws())))
        if size(product(*brackets)) < _LONGEST_FACTORED:
            work.say("continuum-factors", work.equation(product(*brackets), ZERO))
        work.say("continuum-plain-roots", *lines, count=len(lines))
        if not quadratic:
            return Roots(tuple(lines))
        first, second = (line.name for line in self.invariants[:2])
        centre = board.derive(board.label("sigma_m", "C"), product(HALF, minus(first, lines[0].name)), "Pa")
        square = total(centre.name**2, -second, 2 * centre.name * lines[0].name)
        radius = board.derive(
            board.label("R", "rho"), sp.sqrt(square), "Pa", root_of(board.filled(square), work)
        )
        work.say("continuum-quadratic", centre, radius)
        return Roots((*self._either_side(centre, radius, names), *lines))

    def _trigonometric(self, unknown: sp.Expr) -> Roots:
        """Viète's substitution σ = σ_m + 2ρ cos φ, which leaves cos 3φ alone in the equation."""
        board, work = self.board, self.work
        first, second, third = (line.name for line in self.invariants)
        mean = board.derive(board.label("sigma_m", "C"), first / 3, "Pa")
        square = minus(mean.name**2, second / 3)
        radius = board.derive(
            board.label("rho", "R"), sp.sqrt(square), "Pa", root_of(board.filled(square), work)
        )
        if radius.value.xreplace(work.problem.values) == 0:
            raise beyond_limit("values-make-three-principal")
        top = total(2 * mean.name**3, -mean.name * second, third)
        cosine = board.derive(board.label("c", "kappa", "c_0"), product(top, 1 / (2 * radius.name**3)))
        law = sp.acos(cosine.name) / 3
        angle = board.derive(board.label("psi", "varphi", "beta"), law, "rad", sp.acos(cosine.value) / 3)
        work.say(
            "continuum-viete",
            mean,
            radius,
            cosine,
            angle,
            unknown=unknown,
            substitution=total(mean.name, product(2, radius.name, sp.cos(angle.name))),
            triple=sp.cos(3 * angle.name),
            cosine=cosine.name,
            expansion=total(4 * sp.cos(angle.name) ** 3, -3 * sp.cos(angle.name)),
        )
        lines = []
        for rank, shift in enumerate((ZERO, -2 * sp.pi / 3, 2 * sp.pi / 3)):
            law = total(mean.name, product(2, radius.name, sp.cos(total(angle.name, shift))))
            wave = sp.cos(angle.value + shift, evaluate=not angle.value.has(sp.acos))
            value = total(neat(mean.value, work), product(neat(2 * radius.value, work), wave))
            lines.append(self._root(principal_label(board, rank), law, value))
        work.say("continuum-viete-roots", *lines, angle=angle.name)
        wave = sp.sin(angle.value + sp.pi / 3, evaluate=not angle.value.has(sp.acos))
        law = product(2 * sp.sqrt(3), radius.name, sp.sin(total(angle.name, sp.pi / 3)))
        return Roots(tuple(lines), spread=(law, product(neat(2 * sp.sqrt(3) * radius.value, work), wave)))
