"""Rayleigh's quotient: an upper bound of the first critical load, from a shape that respects the supports."""

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import NoPrimitive, value_at
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X, mp
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.numeric import Evaluator, evaluate
from rdm_symbolic.algebra.rational import cancel, factors, is_zero
from rdm_symbolic.algebra.written import plain, product, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.buckling.equations.conditions import Conditions
from rdm_symbolic.mechanics.buckling.equations.shapes import Shapes
from rdm_symbolic.mechanics.buckling.equations.stability import Stability
from rdm_symbolic.mechanics.buckling.members.counting import Point
from rdm_symbolic.mechanics.buckling.members.numerics import System, residual_of
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import End, Skeleton
from rdm_symbolic.mechanics.buckling.members.waves import decimal
from rdm_symbolic.mechanics.results.application import with_values


def pushes_of(stability: Stability) -> dict[Segment, sp.Expr]:
    """Transverse loads on the compressed segments, each in the direction that the first mode takes there."""
    state, pressed = stability.state(1), [segment for segment, sign in stability.signs.items() if sign > 0]
    heights = {s: [stability.deflection(state, s, mp.mpf(k) / 7) for k in range(8)] for s in pressed}
    means = {segment: sum(own[1:-1]) for segment, own in heights.items()}
    largest = max(means.values(), key=abs)
    if abs(largest) > max(abs(height) for own in heights.values() for height in own) / 10:
        return {s: sp.Integer(mp.sign(m * largest)) for s, m in means.items() if abs(m) > abs(largest) / 20}
    return {s: X - (s.piece.lower + s.piece.upper) / 2 for s in pressed[:1]}


class Rayleigh:
    """The trial shape is the user's, or else the static deflection under the loads `actions`."""

    def __init__(
        self,
        skeleton: Skeleton,
        load: sp.Expr,
        point: Point,
        actions: dict[Segment, sp.Expr],
        trial: sp.Expr | None,
    ) -> None:
        self.skeleton, self.work, self._load, self._point = skeleton, skeleton.work, load, point
        work, self._static = self.work, Shapes(skeleton, {}, actions)
        self._conditions, self._constants = Conditions(self._static), dict[sp.Expr, sp.Expr]()
        formulas = self._deflections() if trial is None else dict.fromkeys(skeleton.segments, trial)
        self._lines = {
            segment: work.line(self._static.of[segment].deflection.name, work.tidy(formula, segment.piece))
            for segment, formula in formulas.items()
        }
        if trial is not None:
            self._refuse_inadmissible(trial)
        ranges = {line: s.name for s, line in self._lines.items() if len(formulas) > 1}
        work.say("buckling-trial", *self._lines.values(), own=trial is not None, ranges=ranges)
        self._derived: list[Line] = []
        for line in self._lines.values():
            for name in (line.name.derivative(), line.name.derivative().derivative()):
                self._derived.append(work.substitute(name, [line], show=False))
        work.say("buckling-trial-derived", *self._derived, detail=True)
        try:
            self.estimate = self._quotient()
        except NoPrimitive:
            raise beyond_limit("energy-trial-shape-no") from None

    def _deflections(self) -> dict[Segment, sp.Expr]:
        static = self._static
        system = System([line.residual for line in self._conditions.lines], static.unknowns, self._point)
        solved = eliminate([residual_of(row) for row in system.rows], system.unknowns).solved | system.still
        formulas = {shape.segment: cancel(shape.deflection.value.xreplace(solved)) for shape in static}
        number, parts = factors(next(formula for formula in formulas.values() if formula != 0))
        scale = sp.Mul(abs(number), *(part**power for part, power in parts if not part.has(X)))
        self._constants = {name: value / scale for name, value in solved.items()}
        return {segment: formula / scale for segment, formula in formulas.items()}

    def _at(self, end: End, order: int) -> Of:
        name = self._lines[end.segment].name
        return name.moved(end.at, end.point).derivative(order - name.order)

    def _refuse_inadmissible(self, trial: sp.Expr) -> None:
        facts, point = self.work.facts, self._point
        for node in self.skeleton.nodes:
            held = (
                [restraint.stiffness is None for restraint in node.restraints],
                [node.turn and node.turn.stiffness is None],
            )
            for order, what in enumerate(("deflection", "slope")):
                value = value_at(trial.diff(X, order), X, node.ends[0].at, facts)
                if any(held[order]) and not is_zero(value) and Evaluator(point)(value).sign():
                    raise bad_input(f"trial-{what}-not-zero", node=node.name)
        if any(s.rigidity is None for s in self.skeleton.segments) and not is_zero(trial.diff(X, 2)):
            raise bad_input("trial-shape-bends-rigid")

    def _springs(self) -> list[sp.Expr]:
        """Twice the energy of the springs, and of the members that stretch."""
        terms = []
        for node in self.skeleton.nodes:
            for restraint in (restraint for restraint in node.restraints if restraint.stiffness is not None):
                shift = self._conditions.shift(node.ends[0], restraint.direction).xreplace(self._constants)
                terms.append(product(restraint.stiffness, shift**2))
            if node.turn and node.turn.stiffness is not None:
                terms.append(product(node.turn.stiffness, self._at(node.joined[0], 1) ** 2))
            if node.joint != 0:
                terms.append(
                    product(node.joint, total(self._at(node.loose[0], 1), -self._at(node.loose[1], 1)) ** 2)
                )
        for shape in (shape for shape in self._static if shape.segment.extension is not None):
            force, segment = self._constants.get(shape.axial[1], ZERO), shape.segment
            terms.append(self.work.tidy(force**2 * segment.length / segment.extension))
        return terms

    def _integral(self, segment: Segment, weight: sp.Expr, order: int) -> sp.Expr:
        name, piece = self._lines[segment].name, segment.piece
        square = name.moved(piece.coordinate).derivative(order - name.order) ** 2
        outside, inside = sp.factor_terms(weight).as_independent(X, as_Add=False)
        density = product(inside.xreplace({X: piece.coordinate}), square)
        return product(outside, sp.Integral(density, (piece.coordinate, piece.lower, piece.upper)))

    def _quotient(self) -> Line:
        work, load, segments = self.work, self._load, self.skeleton.segments

        def integrals(weights: list[sp.Expr], order: int) -> list[sp.Expr]:
            return [self._integral(s, w, order) for s, w in zip(segments, weights, strict=True) if w != 0]

        bending = integrals([s.laws[0] for s in segments], 2)
        steady = integrals([cancel(-s.laws[1].xreplace({load: ZERO})) for s in segments], 1)
        driving = integrals([cancel(s.laws[1].diff(load)) for s in segments], 1)
        names = [Named(work.unused(f"Q_{k}", f"R_{k}"), real=True) for k in (1, 2)]
        lines = [
            work.follow(name, total(*terms), [*self._lines.values(), *self._derived], brief=len(segments) > 2)
            for name, terms in zip(names, ([*bending, *self._springs(), *steady], driving), strict=True)
        ]
        if evaluate(lines[1].value, self._point) <= 0:
            raise beyond_limit("load-does-no-positive")
        work.say("buckling-energies", *lines, load=load, names=names, steady=any(steady))
        line = work.follow(Named(f"{load.name}_R", real=True), names[0] / names[1], lines, brief=True)
        work.say("buckling-estimate", line)
        return line

    def compare(self, exact: Line) -> None:
        work, estimate = self.work, self.estimate
        ratio = (
            cancel(work.facts.unaliased(estimate.value / exact.value))
            if not exact.value.has(sp.Piecewise)
            else None
        )
        if ratio is None or not ratio.is_number:
            ratio = with_values(estimate.value / exact.value, work)
        lines = []
        if ratio.is_number:
            with work.only(exact.given):
                is_general = not work.problem.given
                lines = [
                    work.line(
                        estimate.name / exact.name,
                        ONE if is_zero(ratio - 1) else decimal(plain(ratio)),
                        kind=Kind.SUBSTITUTION if is_general else Kind.APPLICATION,
                        uses=[estimate, exact],
                    )
                ]
        work.say("buckling-bound", *lines, estimate=estimate, exact=exact, known=bool(lines))
