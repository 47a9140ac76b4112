"""One bay of a continuous beam, taken alone on two simple supports: its moment, flexibilities and end rotations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from rdm_symbolic.algebra.assembly import added, integral, minus, negated, over, raised
from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.written import product, scaled, total
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import slope_per_rotation, strain
from rdm_symbolic.mechanics.statics.actions import Restraint
from rdm_symbolic.mechanics.statics.beams.beam import DUMMY, Beam, Span, Spread
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.state import Equilibrium, Statics


@dataclass(eq=False)
class Bay:
    """End moments M and M′ turn its ends by `left − a M − b M′` and `right + b M + c M′`, plus `chord`."""

    spans: tuple[Span, ...]
    alone: Beam
    likeness: object
    moments: list[Line]  # span by span, under its own loads; none if it has none
    a: Line
    b: Line
    c: Line
    left: Line
    right: Line
    chord: sp.Expr

    @property
    def lines(self) -> list[Line]:
        return [self.a, self.b, self.c, self.left, self.right]

    def rotations(self, before: sp.Expr, after: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        a, b, c, left, right = (line.name for line in self.lines)
        return (
            total(left, product(-1, a, before), product(-1, b, after), self.chord),
            total(right, product(b, before), product(c, after), self.chord),
        )

    def shapes(self, at: sp.Expr, work: Work) -> tuple[sp.Expr, sp.Expr]:
        """The moments that a unit moment at each end sets up."""
        return _shapes(self.spans[0].start.x, self.spans[-1].end.x, at, work)


def _shapes(start: sp.Expr, end: sp.Expr, at: sp.Expr, work: Work) -> tuple[sp.Expr, sp.Expr]:
    inverse = raised(work.tidy(minus(end, start)), -1)
    return product(minus(end, at), inverse), product(minus(at, start), inverse)


def bay(beam: Beam, first: Restraint, second: Restraint, earlier: Sequence[Bay], work: Work) -> Bay:
    spans, number = beam.spans[beam.rank(first.point) : beam.rank(second.point)], len(earlier) + 1
    alone, length = _alone(beam, spans, first, second), minus(beam.x(second.point), beam.x(first.point))
    chord = product(slope_per_rotation(beam), minus(second.imposed, first.imposed), raised(length, -1))
    loaded, likeness = bool(alone.actions or alone.spreads), _likeness(alone)
    if twin := next((one for one in earlier if one.likeness == likeness), None):
        shift = minus(beam.x(first.point), twin.alone.nodes[0].x)
        moments = [
            work.follow(
                alone.force(beam.loading.main, span), line.name.moved(minus(X, shift)), [line], brief=True
            )
            for span, line in zip(alone.spans, twin.moments, strict=False)
        ]
        work.say(
            "like-bay",
            *moments,
            number=number,
            name=alone.tag,
            twin=earlier.index(twin) + 1,
            letters=[line.name for line in twin.lines],
            shift=Measured(shift, "m"),
            loaded=loaded,
        )
        return replace(twin, spans=spans, alone=alone, moments=moments, chord=chord)
    work.say("bay", number=number, name=alone.tag, length=Measured(work.tidy(length), "m"), loaded=loaded)
    forces = None
    if loaded:
        with work.aside():
            forces = Statics.of(Equilibrium(alone)).forces
    a, b, c = _flexibilities(alone, number, work)
    if number == 1 and any(span.flexibility[beam.loading.main].is_number for span in spans):
        work.say("beam-bay-laws", shear=beam.shears)
    work.say("bay-flexibilities", a, b, c, first=number == 1, start=first.point)
    left, right = _rotations(alone, forces, number, work)
    work.say("bay-rotations", left, right, first=number == 1)
    moments = [forces.on(beam.loading.main, span) for span in alone.spans] if forces else []
    return Bay(spans, alone, likeness, moments, a, b, c, left, right, chord)


def _likeness(alone: Beam) -> object:
    """Equal for two bays of which one is the other moved along the beam."""
    start = alone.nodes[0].x
    laws = [
        (*span.flexibility.values(), *span.thermal.values(), alone.intensity(span)) for span in alone.spans
    ]
    if any(law.has(X) for of_span in laws for law in of_span):
        return alone
    actions = [(alone.rank(action.point), action.freedom, action.value) for action in alone.actions]
    return [minus(node.x, start) for node in alone.nodes], laws, actions


def _alone(beam: Beam, spans: tuple[Span, ...], first: Restraint, second: Restraint) -> Beam:
    low, high = beam.rank(first.point), beam.rank(second.point)
    covers = [
        (max(beam.rank(s.start.name), low), min(beam.rank(s.end.name), high), s.law) for s in beam.spreads
    ]
    return beam.auxiliary(
        first.point + second.point,
        [replace(restraint, imposed=ZERO) for restraint in (first, second)],
        [replace(span, index=n) for n, span in enumerate(spans)],
        [action for action in beam.actions if low < beam.rank(action.point) < high],
        [Spread(beam.nodes[start], beam.nodes[end], law) for start, end, law in covers if start < end],
    )


def _flexibilities(alone: Beam, number: int, work: Work) -> list[Line]:
    """In the distance s from the bay's first support."""
    start, loading = alone.nodes[0].x, alone.loading
    length = minus(alone.nodes[-1].x, start)
    falling, rising = _shapes(ZERO, length, DUMMY, work)

    def integrals(weight: sp.Expr, freedom_rank: int) -> list[sp.Expr]:
        stretches: list[list[sp.Expr]] = []
        for span in alone.spans:
            flexibility = span.flexibility[loading.freedoms[freedom_rank]].xreplace(
                {X: added([start, DUMMY])}
            )
            if stretches and stretches[-1][0] == flexibility:
                stretches[-1][2] = minus(span.end.x, start)
            else:
                stretches.append([flexibility, minus(span.start.x, start), minus(span.end.x, start)])
        return [
            integral(product(weight, f), DUMMY, lower, upper)
            for f, lower, upper in stretches
            if f is not ZERO
        ]

    shear = total(*integrals(raised(length, -2), 0))
    laws = {
        ("a", "alpha"): total(*integrals(over(raised(minus(length, DUMMY), 2), raised(length, 2)), 1), shear),
        ("b", "beta"): total(*integrals(product(falling, rising), 1), scaled(-1, shear)),
        ("c", "gamma"): total(*integrals(over(raised(DUMMY, 2), raised(length, 2)), 1), shear),
    }
    return [
        work.follow(work.unknown(*(f"{n}_{number}" for n in names)), law, brief=True)
        for names, law in laws.items()
    ]


def _rotations(alone: Beam, forces: Fields | None, number: int, work: Work) -> list[Line]:
    loading, start, end = alone.loading, alone.nodes[0].x, alone.nodes[-1].x
    needed = loading.freedoms if alone.shears else [loading.main]
    uses = [forces.on(f, span) for f in needed for span in alone.spans] if forces else []
    lines = []
    for mark, sign, shape in zip(("'", "''"), (-1, 1), _shapes(start, end, X, work), strict=True):
        terms = []
        for span in alone.spans:
            bent = strain(alone, loading.main, span) if forces else span.thermal[loading.main]
            slid = strain(alone, loading.first, span) if forces else ZERO
            for factor, density in (
                (sign, product(shape, bent)),
                (over(negated(slope_per_rotation(alone)), minus(end, start)), slid),
            ):
                terms.append(
                    product(factor, integral(density, X, span.start.x, span.end.x)) if density else ZERO
                )
        lines.append(work.follow(work.unknown(f"omega{mark}_{number}"), total(*terms), uses))
    return lines
