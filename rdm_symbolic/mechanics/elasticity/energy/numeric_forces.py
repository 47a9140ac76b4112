"""The force method on decimals: equilibrium, flexibility coefficients and unit loads, as arithmetic. Nothing is written.

Every force is a linear form in the redundants and the symbols of the loads. Integrals are Gauss's sums, which are
exact on a straight, uniform member under polynomial loads.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import flint
import sympy as sp

from rdm_symbolic.algebra import decimals
from rdm_symbolic.algebra.atoms import DIGITS, ONE, ZERO, X, mp
from rdm_symbolic.algebra.decimals import Form, add_to, by_symbols, combined, filled, form_of, number
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.rational import coefficients
from rdm_symbolic.algebra.vectors import AXES, NULL
from rdm_symbolic.mechanics.elasticity.energy.deformation import FlexibilityTerm
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction
from rdm_symbolic.mechanics.statics.balance import worked_out
from rdm_symbolic.mechanics.statics.frame import Joint
from rdm_symbolic.mechanics.statics.paths import Density, Path
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.resultants import Part
from rdm_symbolic.model.structure import Freedom

Torsor = list[Form]  # a force, then its moment about the origin
Numbers = Sequence[Decimal]
_UNIT = Decimal(1)
_POINTS_ON_A_CURVE = 48


class Sample(NamedTuple):
    """One term of a sum of virtual work. At `place`, `term` strains by `flexibility` × its force + `free`."""

    term: FlexibilityTerm
    place: Real
    flexibility: Form
    free: Form


@cache
def _gauss(count: int) -> list[tuple[Real, Real]]:
    """Places and weights between 0 and 1."""
    with flint.ctx.workdps(DIGITS + 10):
        pairs = [flint.arb.legendre_p_root(count, n, weight=True) for n in range(count)]
        texts = [[one.mid().str(DIGITS + 5, radius=False) for one in pair] for pair in pairs]
    return [((1 + mp.mpf(place)) / 2, mp.mpf(weight) / 2) for place, weight in texts]


def _at(expr: sp.Expr, place: Real) -> Decimal:
    return decimals.decimal(Evaluator({X: place})(expr)) if expr.has(X) else number(expr)


def _form_at(parts: Mapping[sp.Expr, sp.Expr], place: Real, times: Decimal = _UNIT) -> Form:
    return {key: value * times for key, weight in parts.items() if (value := _at(weight, place))}


def samples_of(terms: Iterable[FlexibilityTerm], loads: Loads) -> Iterator[Sample]:
    for term in terms:
        flexibility, free = (by_symbols(one) for one in (term.flexibility, term.free))
        if not term.along:
            yield Sample(term, None, _form_at(flexibility, None), _form_at(free, None))
            continue
        path = term.along[0]
        laws = [
            coefficients(law, X) for law in (term.free, *(d.law for d in loads.densities if d.path is path))
        ]
        is_polynomial = not path.turn and not term.flexibility.has(X) and all(laws)
        count = max(len(law or ()) for law in laws) // 2 + 2 if is_polynomial else _POINTS_ON_A_CURVE
        lower, extent = evaluate(path.piece.lower), evaluate(path.extent)
        for share, weight in _gauss(count):
            place, length = lower + share * extent, Decimal(mp.nstr(weight, DIGITS)) * number(path.length)
            yield Sample(term, place, _form_at(flexibility, place, length), _form_at(free, place, length))


def _cross(a: Numbers, b: Numbers) -> list[Decimal]:
    pairs = ((a[n] * b[(n + 1) % 3], a[(n + 1) % 3] * b[n]) for n in (1, 2, 0))
    return [
        combined([(_UNIT, {ONE: plus}), (-_UNIT, {ONE: minus})]).get(ONE, Decimal(0)) for plus, minus in pairs
    ]


def _component(torsor: Torsor, freedom: Freedom, point: Numbers, axis: Numbers) -> Form:
    """The force along an axis, or the moment about that axis through a point."""
    weights = [*_cross(point, axis), *axis] if freedom.is_rotation else axis
    return combined(zip(weights, torsor, strict=False))


class NumericState:
    """A released frame in equilibrium under some loads. `unknowns` gives each one in terms of the redundants."""

    def __init__(self, released: Released, loads: Loads) -> None:
        self.frame, self._loads = released.frame, released.with_unknowns(loads)
        self._torsors: dict[PointAction | Density, Torsor] = {}
        self._beyond: dict[Path, Torsor] = {}
        self._own: dict[tuple[Path, Freedom], dict[sp.Expr, sp.Expr]] = {}
        self.unknowns = decimals.solved(self._equations(released), released.unknowns)[0]

    def _equations(self, released: Released) -> Iterator[Form]:
        frame, loads = self.frame, self._loads
        for body in frame.bodies:
            torsor, origin = self._torsor(Part.of_side(frame, loads, body)), self._position(min(body.nodes))
            for freedom in (one for one in frame.freedoms if body.members or not one.is_rotation):
                yield _component(torsor, freedom, origin, [number(one) for one in AXES[freedom % 3]])
        yield from (self._across(joint) for joint in frame.joints if joint.stiffness == 0)
        for release in released.releases:
            path, place = release.path, release.path.coordinate_of(release.point)
            torsor = self._torsor(Part.of_cut(frame, loads, path, 1, place))
            force = self._in_section(torsor, path, release.freedom, evaluate(place))
            yield combined([(_UNIT, force), (-_UNIT, {release.value: _UNIT})])

    def _position(self, node: str) -> Numbers:
        return [number(one) for one in self.frame.position(node)]

    def _torsor(self, part: Part) -> Torsor:
        """Of a part whose distributed loads are whole."""
        total: Torsor = [{} for _ in Freedom]
        loads: list[PointAction | Density] = [*part.actions, *(stretch[0] for stretch in part.stretches)]
        for load in loads:
            if (own := self._torsors.get(load)) is None:
                own = self._torsors[load] = (
                    self._of_action(load) if isinstance(load, PointAction) else self._of_density(load)
                )
            for form, added in zip(total, own, strict=True):
                add_to(form, added, _UNIT)
        return total

    def _of_action(self, action: PointAction) -> Torsor:
        value, force = form_of(action.value), [number(one) for one in action.force]
        moment = _cross(self._position(action.point), force)
        weights = [*force, *(arm + number(couple) for arm, couple in zip(moment, action.couple, strict=True))]
        return [combined([(weight, value)]) for weight in weights]

    def _of_density(self, load: Density) -> Torsor:
        part = Part(self.frame, (), ((load, load.path.piece.lower, load.path.piece.upper),))
        sums = (part.resultant(f, NULL, AXES) if f in self.frame.freedoms else ZERO for f in Freedom)
        return [form_of(worked_out(one, self.frame.work)) for one in sums]

    def _across(self, joint: Joint) -> Form:
        torsor = self._torsor(Part.of_joint(self.frame, self._loads, joint, 1))
        return _component(
            torsor, Freedom.THETA, self._position(joint.point), [number(one) for one in AXES[2]]
        )

    def _in_section(self, torsor: Torsor, path: Path, freedom: Freedom, place: Real) -> Form:
        point = [_at(one, place) for one in path.position] if freedom.is_rotation else ()
        return _component(torsor, freedom, point, [_at(one, place) for one in path.axes[freedom % 3]])

    def settle(self, redundants: Mapping[sp.Expr, Form]) -> None:
        """From now on the redundants have these values."""
        self.unknowns = {name: filled(form, redundants) for name, form in self.unknowns.items()} | dict(
            redundants
        )
        self._beyond = {
            path: [filled(form, redundants) for form in torsor] for path, torsor in self._beyond.items()
        }

    def beyond(self, path: Path) -> Torsor:
        """Of all that lies beyond the far end of a member."""
        if path not in self._beyond:
            torsor = self._torsor(Part.of_cut(self.frame, self._loads, path, 1, path.piece.upper))
            self._beyond[path] = [filled(form, self.unknowns) for form in torsor]
        return self._beyond[path]

    def at_the_end(self, path: Path, freedom: Freedom) -> Form:
        """The internal force in the last section of a member."""
        return self._in_section(self.beyond(path), path, freedom, evaluate(path.piece.upper))

    def own_loads(self, path: Path) -> Part:
        """What is distributed on a member, beyond its running section."""
        own = (load for load in self._loads.densities if load.path is path)
        return Part(self.frame, (), tuple((load, X, path.piece.upper) for load in own))

    def joint_moment(self, joint: Joint) -> Form:
        return filled(self._across(joint), self.unknowns)

    def force(self, sample: Sample) -> Form:
        term, work = sample.term, self.frame.work
        if not term.along:
            return (
                self.joint_moment(term.joint) if term.joint else filled({term.unknown: _UNIT}, self.unknowns)
            )
        path, freedom = term.along
        if term.along not in self._own:
            part = self.own_loads(path)
            with work.assuming(
                *(path.piece.bounds if any(one[0].law.has(X) for one in part.stretches) else ())
            ):
                self._own[term.along] = by_symbols(worked_out(part.across(path, freedom), work))
        force = self._in_section(self.beyond(path), path, freedom, sample.place)
        add_to(force, _form_at(self._own[term.along], sample.place), _UNIT)
        return force
