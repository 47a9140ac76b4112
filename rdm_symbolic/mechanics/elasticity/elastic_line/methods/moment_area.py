"""Moment areas: rotations from the areas under M/EI, deflections from their moments."""

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.written import product, size, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.elasticity.elastic_line.accumulation import Station, Stretch, between, direction
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import conclude, held_at, joint_opening
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import slope_per_rotation
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod
from rdm_symbolic.mechanics.figures.diagrams import moment_areas
from rdm_symbolic.mechanics.statics.beams.beam import DUMMY, Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.state import Statics
from rdm_symbolic.model.structure import Freedom

_LONGEST_CENTROID = 30


def moment_area(statics: Statics) -> tuple[Statics, Fields]:
    areas = Areas(statics)
    return areas.solve(), areas


class Areas(Fields):
    """Everything is counted from the tangent at an origin: a clamp if there is one, else the first support."""

    def __init__(self, statics: Statics) -> None:
        super().__init__(statics.work, "area-field", self._field)
        self.statics, self.beam, self.forces = statics, statics.beam, statics.forces
        beam, work, loading = self.beam, self.work, self.beam.loading
        anchor = min(
            statics.needed_restraints,
            key=lambda h: (h.stiffness is not None, h.freedom is not loading.rotation),
        )
        self.origin_name = anchor.point
        self.origin = Station(beam.span_under(anchor), beam.x(anchor.point))
        self.start = {f: work.symbol(notation.displacement(f, self.origin_name)) for f in loading.freedoms}
        self.openings = {joint: work.unknown(f"Deltatheta_{joint.point}") for joint in beam.joints}
        self.known: list[Line] = list(statics.reactions)
        self._areas: dict[Stretch, tuple[Line, Line, bool]] = {}
        self._deviations: dict[tuple[sp.Expr, sp.Expr], Line] = {}

    def solve(self) -> Statics:
        statics, beam, work = self.statics, self.beam, self.work
        self.forces.write(beam.loading.freedoms if beam.shears else [beam.loading.main], beam.spans)
        fixed = [h for h in statics.needed_restraints if h.point == self.origin_name and h.stiffness is None]
        at_origin = [work.line(self.start[restraint.freedom], restraint.imposed) for restraint in fixed]
        self.known += at_origin
        work.say(
            "moment-area",
            *at_origin,
            imposed=bool(at_origin),
            origin=self.origin_name,
            loading=beam.loading.key,
            shears=beam.shears,
            heated=beam.is_heated,
            openings=list(self.openings.values()),
        )
        for span in beam.spans:
            self._area(Stretch(span, span.start.x, span.end.x))
        if statics.is_settled:
            self._draw()
        conditions = []
        for restraint in (restraint for restraint in statics.needed_restraints if restraint not in fixed):
            target = Station(beam.span_under(restraint), beam.x(restraint.point))
            law, uses = self._law(restraint.freedom, target, restraint.point)
            conditions.append(work.equate(law, held_at(restraint), uses))
        conditions += [
            work.equate(opening, joint_opening(statics, joint), self.known)
            for joint, opening in self.openings.items()
            if joint.stiffness != 0
        ]
        sought = [
            *(restraint.value for restraint in statics.redundants),
            *(
                name
                for f, name in self.start.items()
                if all(restraint.freedom is not f for restraint in fixed)
            ),
            *self.openings.values(),
        ]
        if conditions:
            work.say("area-conditions", *conditions, origin=self.origin_name)
        solved = conclude(statics, conditions, sought) if conditions else []
        self.known += solved
        settled = statics.given(solved)
        if not statics.is_settled:
            self._draw()
        return settled

    def _draw(self) -> None:
        if self.work.in_aside:
            return
        main, patches = self.beam.loading.main, []
        for stretch, (area, second, is_centroid) in self._areas.items():
            span = stretch.span
            curvature = self.forces.on(main, span).value * span.flexibility[main] + span.thermal[main]
            curve = self.work.resolve(curvature, self.known)
            patches.append((span, curve, area.name, second if is_centroid else None))
        self.work.say("area-figure", figure=moment_areas(self.beam, patches, self.work))

    def _area(self, stretch: Stretch) -> tuple[Line, Line, bool]:
        """The area, then its centroid if it has a simple one, or else its first moment about x = 0."""
        if stretch not in self._areas:
            work, main, rank = self.work, self.beam.loading.main, len(self._areas) + 1
            uses = [self.forces.on(main, stretch.span), *self.known]
            area = work.follow(
                work.unknown(f"A_{rank}", f"Omega_{rank}"), stretch.integral(self.beam, main), uses
            )
            moment = stretch.integral(self.beam, main, DUMMY)
            second = None
            if work.facts.sign(area.value) in (-1, 1) and self.statics.is_settled:
                second = work.follow(
                    work.unknown(f"x_G{rank}"), product(1 / area.name, moment), [area, *uses]
                )
            is_centroid = second is not None and size(second.members[-1]) <= _LONGEST_CENTROID
            if second is None or not is_centroid:
                second = work.follow(work.unknown(f"Q_{rank}", f"Lambda_{rank}"), moment, uses)
            work.say(
                "area",
                area,
                second,
                lower=stretch.lower,
                upper=stretch.upper,
                centroid=is_centroid,
                source=uses[0],
            )
            self._areas[stretch] = area, second, is_centroid
        return self._areas[stretch]

    def _sums(self, origin: Station, target: Station, rotation: bool) -> tuple[sp.Expr, list[Line]]:
        """The areas from the origin to the target, or their moments about the target."""
        terms, uses, way, main = [], [], direction(origin, target, self.work.facts), self.beam.loading.main
        for stretch in between(self.beam, origin, target, self.work.facts):
            if stretch.is_open:
                terms.append(
                    product(
                        way, stretch.integral(self.beam, main, sp.S.One if rotation else target.at - DUMMY)
                    )
                )
                uses.append(self.forces.on(main, stretch.span))
                continue
            area, second, is_centroid = self._area(stretch)
            uses += [area, second]
            if rotation:
                terms.append(product(way, area.name))
            elif is_centroid:
                terms.append(product(way, area.name, total(target.at, -second.name)))
            else:
                terms += [product(way, area.name, target.at), product(-way, second.name)]
        return total(*terms), uses

    def deviation(self, origin: Station, target: Station, name: sp.Expr) -> Line:
        """How far the target lies from the tangent at the origin, through bending alone."""
        if (origin.at, target.at) not in self._deviations:
            moments, uses = self._sums(origin, target, rotation=False)
            line = self.work.follow(
                name, product(slope_per_rotation(self.beam), moments), [*uses, *self.known]
            )
            self.work.say("deviation", line, first=not self._deviations)
            self._deviations[origin.at, target.at] = line
        return self._deviations[origin.at, target.at]

    def _law(self, freedom: Freedom, target: Station, point: str) -> tuple[sp.Expr, list[Line]]:
        beam, origin, loading = self.beam, self.origin, self.beam.loading
        way, sign = direction(origin, target, self.work.facts), slope_per_rotation(beam)
        low, high = sorted((origin.span.index, target.span.index))
        crossed = {j: opening for j, opening in self.openings.items() if low < beam.rank(j.point) <= high}
        stretches = list(between(beam, origin, target, self.work.facts))
        if freedom is loading.rotation or target.at == X or not stretches:
            bent, uses = self._sums(origin, target, freedom is loading.rotation)
            bent = bent if freedom is loading.rotation else product(sign, bent)
        else:
            name = (
                f"Delta_{point.rstrip('+-')}{self.origin_name}"
                if point
                else f"Delta_{len(self._deviations) + 1}"
            )
            uses = [self.deviation(origin, target, self.work.unknown(name))]
            bent = uses[0].name
        if freedom is loading.rotation:
            return total(self.start[freedom], bent, *(way * o for o in crossed.values())), [
                *uses,
                *self.known,
            ]
        tangent = product(sign, self.start[loading.main], target.at - origin.at)
        kinks = [
            product(way * sign, opening, target.at - beam.x(joint.point))
            for joint, opening in crossed.items()
        ]
        slides = [product(way, stretch.integral(beam, freedom)) for stretch in stretches]
        uses += [self.forces.on(freedom, stretch.span) for stretch in stretches if beam.shears]
        return total(self.start[freedom], tangent, bent, *kinks, *slides), [*uses, *self.known]

    def _field(self, freedom: Freedom, span: Span) -> Line:
        return self.work.follow(
            self.beam.displacement(freedom, span), *self._law(freedom, Station(span, X), "")
        )

    def drawn(self, freedom: Freedom, span: Span) -> None:
        return None

    def at(self, label: Of, freedom: Freedom, span: Span) -> Line:
        line = self.work.follow(label, *self._law(freedom, Station(span, label.at), label.point))
        self.work.say(
            "area-value",
            line,
            rotation=freedom.is_rotation,
            origin=self.origin_name,
            is_origin=label.at == self.origin.at,
        )
        return line


METHOD = BeamMethod(
    "moment-area",
    ("moments des aires", "moment des aires", "moments d'aires", "aire des moments", "aires des moments"),
    lambda beam: beam.loading.rotation is not None,
    moment_area,
)
