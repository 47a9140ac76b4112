"""Equilibrium in the deformed position: the differential equation of each segment and its general solution."""

from collections.abc import Iterator, Mapping
from itertools import count

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import square_root
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.rational import cancel, coefficients, collect, indeterminates
from rdm_symbolic.algebra.written import Product, holds, plain, product, rewritten, total
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity


@frozen_unique
class Shape:
    """The general solution on one segment.

    `sign` is that of the compression. The deflection is `terms` times the first `constants`, plus the loads' share.

    In a frame, `axial` holds the displacement of the start along the segment, and the normal force.
    """

    segment: Segment
    sign: int
    wave: sp.Expr
    constants: tuple[sp.Expr, ...]
    terms: tuple[sp.Expr, ...]
    deflection: Line
    slope: Line
    moment: Line
    shear: Line
    axial: tuple[sp.Expr, ...]

    @property
    def lines(self) -> list[Line]:
        return [self.deflection, self.slope, self.moment, self.shear]


def root_of(square: sp.Expr) -> sp.Expr:
    """A square root that keeps everything under one sign."""
    is_shown = plain(square).free_symbols or holds(square, Measured)
    return sp.Pow(Product(square), sp.S.Half) if is_shown else sp.sqrt(plain(square))


class Shapes:
    """The general solutions on all the segments.

    `waves` defines each wave number n. With `trial` loads, compression is left out: the shapes are static ones.
    """

    def __init__(
        self, skeleton: Skeleton, signs: Mapping[Segment, int], trial: Mapping[Segment, sp.Expr] | None = None
    ) -> None:
        self.skeleton, self.work, self._trial = skeleton, skeleton.work, trial
        self.waves: list[Line] = []
        self.squares: dict[sp.Expr, sp.Expr] = {}
        self._numbers = count(1)
        waves = self._wave_numbers({s: sign for s, sign in signs.items() if sign and s.rigidity is not None})
        self.of = {
            segment: self._shape(rank, segment, signs.get(segment, 0), waves.get(segment, ZERO))
            for rank, segment in enumerate(skeleton.segments, 1)
        }

    def __iter__(self) -> Iterator[Shape]:
        return iter(self.of.values())

    @property
    def unknowns(self) -> list[sp.Expr]:
        return [unknown for shape in self for unknown in (*shape.constants, *shape.axial)]

    def without_waves(self, expr: sp.Expr) -> sp.Expr:
        """In the symbols of the problem alone."""
        work = self.work
        squares = {name: work.tidy(work.facts.unaliased(square)) for name, square in self.squares.items()}
        roots = {name: root_of(square) for name, square in squares.items()}
        powers = {}
        for power in (power for power in expr.atoms(sp.Pow) if power.base in roots):
            square, times = plain(squares[power.base]) ** sp.sign(power.exp), abs(power.exp)
            powers[power] = product(square ** (times // 2), root_of(square) ** (times % 2))
        return rewritten(rewritten(expr, powers | roots), work.facts.aliases)

    def _wave_numbers(self, signs: Mapping[Segment, int]) -> dict[Segment, sp.Expr]:
        """Segments whose wave numbers are in a simple ratio share a letter."""
        work, squares, found = self.work, list[sp.Expr](), {}
        for segment, sign in signs.items():
            square = cancel(sign * segment.compression / segment.rigidity)
            ratios = [cancel(work.facts.unaliased(square / other)) for other in squares]
            roots = [square_root(ratio, work.facts) if ratio.is_Rational else ZERO for ratio in ratios]
            rank = next(
                (k for k, r in enumerate(roots) if r.is_Rational and 0 < r.p * r.q < 50), len(squares)
            )
            found[segment] = rank, [*roots, ONE][rank]
            squares += [square] if rank == len(squares) else []
        tags = [""] if len(squares) == 1 else [f"_{rank + 1}" for rank in range(len(squares))]
        names = [Named(work.unused("n" + tag, "omega" + tag), positive=True) for tag in tags]
        self.squares = dict(zip(names, squares, strict=True))
        for rank, (name, square) in enumerate(self.squares.items()):
            segment = next(one for one, (own, _) in found.items() if own == rank)
            force, rigidity = work.tidy(signs[segment] * segment.compression), segment.rigidity or ONE
            stiffness, shown = work.facts.unaliased(rigidity), []
            if stiffness.is_number and len(rigidity.free_symbols) < 2:  # E and I are not both letters
                shown = [root_of(product(Measured(force, "N"), 1 / Measured(stiffness, "N*m^2")))]
            root = root_of(work.tidy(square))
            letters = [line for line in self.skeleton.properties.lines if square.has(line.name)]
            last = (
                Dimensioned(root, shown[0] if shown else root, "m^-1")
                if self._holds_measures(square)
                else root
            )
            self.waves.append(work.line(name, *shown * (last is root), last, uses=letters))
        return {segment: ratio * names[rank] for segment, (rank, ratio) in found.items()}

    def _holds_measures(self, square: sp.Expr) -> bool:
        """Among its symbols: multiplied out, they would leave a bare number under the root."""
        problem, square = self.work.problem, self.work.facts.unaliased(square)
        return (
            problem.has_units and not square.is_number and Homogeneity(problem).holds(square, "m^-2") is False
        )

    def _label(self, function: str, rank: int, segment: Segment) -> Of:
        if not self.skeleton.structure.straight:
            function += f"^{segment.name}" if "_" in function else f"_{segment.name}"
        elif len(self.skeleton.segments) > 1:
            function += f"{rank}" if "_" in function else f"_{rank}"
        return Of(function, X, segment.piece)

    def _shape(self, rank: int, segment: Segment, sign: int, wave: sp.Expr) -> Shape:
        work, plane, rigidity = self.work, self.skeleton.plane, segment.rigidity
        constants = tuple(work.unknown(f"c_{k}", f"C_{k}") for k in (next(self._numbers) for _ in range(4)))
        local, compression = X - segment.piece.lower, segment.compression if sign else ZERO
        load, curvature = (
            (segment.load, segment.curvature)
            if self._trial is None
            else (self._trial.get(segment, ZERO), ZERO)
        )
        pair = (sp.sin, sp.cos) if sign > 0 else (sp.sinh, sp.cosh)
        bent = [f(wave * local) for f in pair] if wave != 0 else [local**2, local**3] if rigidity else []
        terms = (ONE, local, *bent)
        v, moment, shear = (
            self._label(name, rank, segment)
            for name in (plane.deflection.displacement, plane.moment, plane.shear)
        )
        if rigidity is None:
            extra = curvature * local**2 / 2
            moments = [constants[2], product(constants[3], local), _particular(load, segment, ZERO, 2)]
            moments.append(-compression * extra)
        else:
            stiffness = compression / (sign * wave**2) if wave != 0 else rigidity
            extra = _particular(load / stiffness, segment, sign * wave**2, 4)
            moments = [
                product(c, stiffness, _slope(_slope(t))) for c, t in zip(constants, terms, strict=True)
            ]
            moments.append(stiffness * (extra.diff(X, 2) - curvature))
        formula = total(*map(product, constants, terms), self._tidy(extra))
        moments[-1] = self._tidy(moments[-1])
        residual = (
            (rigidity or ZERO) * plain(formula).diff(X, 4) + compression * plain(formula).diff(X, 2) - load
        )
        deflection = work.line(
            v, formula, kind=Kind.ROOT, uses=self.waves, law=(residual,) if rigidity is not None else ()
        )
        slopes = [product(c, _slope(term)) for c, term in zip(constants, terms, strict=False)]
        slope = self._derived(v.derivative(), [total(*slopes, self._tidy(extra.diff(X)))], deflection)
        law = (
            product(plane.sense, rigidity, total(v.derivative().derivative(), -curvature))
            if rigidity
            else None
        )
        bending = work.line(
            moment,
            *([law] if law is not None else []),
            total(*(product(plane.sense, term) for term in moments)),
            kind=Kind.DERIVATIVE,
            uses=[deflection, *self.waves],
        )
        law = total(-plane.sense * moment.derivative(), product(-1, work.tidy(compression), v.derivative()))
        value = work.tidy(-plane.sense * bending.value.diff(X) - compression * slope.value)
        force = work.line(shear, law, value, kind=Kind.DERIVATIVE, uses=[deflection, bending, *self.waves])
        letters = ("u", "N" if self.skeleton.is_loaded else "DeltaN")
        axial = () if self.skeleton.is_column else tuple(work.unknown(f"{a}_{segment.name}") for a in letters)
        return Shape(segment, sign, wave, constants, terms, deflection, slope, bending, force, axial)

    def _derived(self, name: Of, members: list[sp.Expr], source: Line) -> Line:
        return self.work.line(name, *members, kind=Kind.SUBSTITUTION, uses=[source, *self.waves])

    def _tidy(self, expr: sp.Expr) -> sp.Expr:
        return self.work.tidy(expr) if expr != 0 else ZERO

    def write(self) -> None:
        work, skeleton = self.work, self.skeleton
        if self.waves:
            work.say("buckling-waves", *self.waves)
        for shape in self:
            segment = shape.segment
            work.say(
                "buckling-segment",
                shape.deflection,
                name=segment.name if len(skeleton.segments) > 1 else "",
                start="" if skeleton.structure.straight else segment.start,
                rigid=segment.rigidity is None,
                sign=shape.sign,
                loaded=segment.load != 0,
            )
            work.say("buckling-derived", *shape.lines[1:], rigid=segment.rigidity is None, detail=True)


def _slope(term: sp.Expr) -> sp.Expr:
    """The derivative, with the local abscissa kept whole."""
    return sp.factor_terms(term.diff(X)) if term.is_polynomial(X) else term.diff(X)


def _particular(load: sp.Expr, segment: Segment, square: sp.Expr, order: int) -> sp.Expr:
    """A solution of f⁗ + square·f″ = load, or with `order` 2, of f″ = load."""
    waves = [atom for atom in indeterminates(load) if atom.has(X) and atom != X]
    found = ZERO
    for function, weight in collect(load, waves).items():
        rate = cancel(function.diff(X, 2) / function)
        powers = coefficients(weight.xreplace({X: X + segment.piece.lower}), X)
        if function != 1 and not (weight.has(X) or rate.has(X)):
            found += weight * function / (rate * (rate + square if order == 4 else 1))
        elif function == 1 and powers is not None:
            local = X - segment.piece.lower
            if square != 0:
                for k in reversed(range(len(powers))):
                    higher = (k + 2) * (k + 1) * powers[k + 2] if k + 2 < len(powers) else 0
                    powers[k] = (powers[k] - higher) / square
            times = order if square == 0 else 2
            found += sum(c * local ** (k + times) / sp.rf(k + 1, times) for k, c in enumerate(powers))
        else:
            raise beyond_limit("second-order-load-must", segment=segment.name)
    return found
