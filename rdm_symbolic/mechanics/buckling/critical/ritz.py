"""A column whose normal force or section varies: Rayleigh's quotient, made least over richer and richer polynomials."""

from collections.abc import Hashable
from contextlib import suppress
from functools import cache

import sympy as sp
from mpmath.calculus.quadrature import GaussLegendre

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, Named, X, mp
from rdm_symbolic.algebra.numeric import Real, evaluate
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError, bad_input, beyond_limit
from rdm_symbolic.mechanics.buckling.critical.rayleigh import Rayleigh
from rdm_symbolic.mechanics.buckling.critical.roots import value_lines
from rdm_symbolic.mechanics.buckling.equations.stability import critical_name, nothing_compressed
from rdm_symbolic.mechanics.buckling.members.counting import Counter, Form, Point, add_product
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.members.trials import given_values
from rdm_symbolic.model.vocabulary.buckling import Critical

_DEGREES = (16, 22, 30, 38)
_DIGITS = 16


@cache
def _stations() -> list[tuple[Real, Real, list[Real], list[Real]]]:
    """Gauss points on (−1, 1) with their weights, and there the slope of each shape and its derivative.

    The shapes are the chord, single and double curvature, then those that leave both ends alone.
    """
    found = []
    for t, weight in GaussLegendre(mp).calc_nodes(5, mp.prec):
        p = [mp.one, t]
        for k in range(1, _DEGREES[-1]):
            p.append(((2 * k + 1) * t * p[k] - k * p[k - 1]) / (k + 1))
        slopes = [mp.one, -t / 2, p[2] / 2, *(p[k] - p[k - 2] for k in range(3, len(p)))]
        bends = [mp.zero, -mp.one / 2, 3 * t / 2, *((2 * k - 1) * p[k - 1] for k in range(3, len(p)))]
        found.append((t, weight, slopes, bends))
    return found


class Polynomials(Counter):
    """The count for deflections that are polynomials of a given degree on each segment."""

    def __init__(self, skeleton: Skeleton, point: Point, load: sp.Expr, degree: int) -> None:
        super().__init__(skeleton, point, load)
        inner = {
            s: [(s, k) for k in range(3, degree)] if s.rigidity is not None else [] for s in skeleton.segments
        }
        keys = [*(key for own in inner.values() for key in own), *self._keys]
        self._steady: dict[Hashable, Form] = {key: {} for key in keys}
        self._growing: dict[Hashable, Form] = {key: {} for key in keys}
        for stiffness, form in self._springs:
            add_product(self._steady, stiffness, form, form)
        for segment, (length, *_, chord, single, double) in zip(
            skeleton.segments, self._segments, strict=True
        ):
            forms: list[Form] = [chord, single, double]
            forms.extend({key: mp.one} for key in inner[segment])
            rigidity, compression = segment.laws
            self._add(self._steady, segment, forms, rigidity, 2 / length, 3)
            self._add(self._steady, segment, forms, compression.xreplace({load: ZERO}), -length / 2, 2)
            self._add(self._growing, segment, forms, compression.diff(load), -length / 2, 2)

    def _add(
        self,
        rows: dict[Hashable, Form],
        segment: Segment,
        forms: list[Form],
        law: sp.Expr,
        scale: Real,
        entry: int,
    ) -> None:
        if law == 0:
            return
        lower, length, law = (
            self._number(segment.piece.lower),
            self._number(segment.length),
            self._facts.unaliased(law),
        )
        weights = [
            scale * w * self._evaluate.at(law, X, lower + (t + 1) * length / 2).number
            for t, w, *_ in _stations()
        ]
        shapes = [[station[entry][k] for station in _stations()] for k in range(len(forms))]
        for i, first in enumerate(forms):
            weighted = [w * value for w, value in zip(weights, shapes[i], strict=True)]
            floor = mp.fsum(weighted, absolute=True) * 1e-45
            for j, second in enumerate(forms[: i + 1]):
                if abs(value := mp.fdot(weighted, shapes[j])) > floor:
                    for pair in [(first, second), (second, first)][: 1 + (i != j)]:
                        add_product(rows, value, *pair)

    def _stiffness(self, load: Real | None) -> tuple[dict[Hashable, Form], int]:
        rows = {key: dict(row) for key, row in self._steady.items()}
        for key, row in self._growing.items():
            rows[key] |= {other: rows[key].get(other, 0) + load * value for other, value in row.items()}
        return rows, 0


def _converged(skeleton: Skeleton, point: Point, load: sp.Expr, rank: int) -> tuple[Real, int]:
    counter, found = Polynomials(skeleton, point, load, _DEGREES[0]), None
    if counter.below(mp.zero):
        raise bad_input("other-loads-buckle-structure", "loads", load=load)
    for degree in _DEGREES[1:]:
        found = counter.bracket(rank, _DIGITS + 1, found and found[0])
        if found is None and rank == 1:
            raise nothing_compressed(load)
        counter = Polynomials(skeleton, point, load, degree)
        if found and counter.below(found[0] * (1 - mp.mpf(10) ** -_DIGITS)) < rank:
            return found[1], degree
    raise beyond_limit("ritz-method-does-not")


def _scale(skeleton: Skeleton, load: sp.Expr) -> tuple[sp.Expr, set[sp.Expr]]:
    """What the critical load is a multiple of, and the symbols on which that multiple depends."""
    work, share = skeleton.work, Named("t", positive=True)
    growths = [cancel(segment.compression.diff(load)) for segment in skeleton.segments]
    unit = next((segment for segment in skeleton.segments if segment.rigidity is not None), None)
    if unit is None or any(growth.has(load) for growth in growths) or not any(growths):
        raise beyond_limit("column-rigid-normal-force", load=load)
    force = unit.rigidity / unit.length**2
    scale = cancel(force / next(growth for growth in growths if growth != 0))
    ratios = skeleton.ratios(unit)
    for segment in skeleton.segments:
        rigidity, compression = (
            law.xreplace({X: segment.piece.lower + share * segment.length}) for law in segment.laws
        )
        ratios += [rigidity / unit.rigidity, compression.xreplace({load: share * scale}) / force]
    bare = [canonical(work.facts.unaliased(ratio), work.facts) for ratio in ratios]

    def symbols(values: Values) -> set[sp.Expr]:
        return {
            s for ratio in bare for s in cancel(canonical(ratio.xreplace(values), work.facts)).free_symbols
        } - {share}

    if symbols({}) and (missing := symbols(work.problem.values)):
        raise bad_input(
            "critical-load-no-closed", missing=", ".join(sorted(symbol.name for symbol in missing))
        )
    return scale, symbols({})


def ritz(skeleton: Skeleton, asked: Critical) -> Line:
    work, load = skeleton.work, asked.load
    point = given_values(skeleton, load)
    scale, valued = _scale(skeleton, load)
    root, degree = _converged(skeleton, point, load, asked.rank)
    work.say("buckling-varying")
    rayleigh = None
    if asked.rank == 1:
        with suppress(*([LimitError] if asked.trial is None else [])):
            rayleigh = Rayleigh(skeleton, load, point, dict.fromkeys(skeleton.segments, ONE), asked.trial)
    if given := value_lines(work, {s: work.problem.values[s] for s in work.problem.values if s in valued}):
        work.say("buckling-values", *given)
    value = Approximate(root / evaluate(work.facts.unaliased(scale), point)) * scale
    line = work.line(critical_name(skeleton, load.name, asked.rank), work.tidy(value), uses=given)
    work.say("buckling-ritz", line, degree=degree, rank=asked.rank)
    if rayleigh:
        rayleigh.compare(line)
    return line
