"""The answer to each quantity on a straight beam."""

from collections.abc import Sequence

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO
from rdm_symbolic.algebra.cases import piecewise
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import product, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.elasticity.beams import places
from rdm_symbolic.mechanics.elasticity.beams.study import Study
from rdm_symbolic.mechanics.elasticity.elastic_line.accumulation import Station
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import strain
from rdm_symbolic.mechanics.elasticity.elastic_line.methods.moment_area import Areas
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import Span
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.deformability import VANISHING
from rdm_symbolic.mechanics.theory.loadings import BENDING_XY, LOADINGS, loading_of
from rdm_symbolic.model.quantities import Deviation, Field, Place, Reaction, Stretch
from rdm_symbolic.model.structure import Freedom, Point, Structure


class BeamSolver:
    """Reactions, internal forces and displacements. Building one refuses a mechanism."""

    def __init__(self, structure: Structure, properties: Properties) -> None:
        self.structure, self.properties = structure, properties
        self.work: Work = properties.work
        self.studies = {loading: Study(structure, loading, properties) for loading in LOADINGS}
        self._values: dict[tuple[Fields, Of], Line] = {}

    def study(self, freedom: Freedom) -> Study:
        return self.studies[loading_of(freedom)]

    def reaction(self, reaction: Reaction, method: str | None) -> Line:
        study, name = (
            self.study(reaction.freedom),
            self.work.symbol(notation.reaction(reaction.freedom, reaction.point)),
        )
        is_held = name in study.beam.reactions
        if is_held and study.is_loaded:
            return next(line for line in study.reactions(method) if line.name == name)
        line = self.work.line(name, ZERO)
        self.work.say(
            "unloaded" if is_held else "not-held", line, loading=study.beam.loading.key, at=reaction.point
        )
        return line

    def fields(self, field: Field, method: str | None) -> Fields:
        study = self.study(field.freedom)
        if study.is_loaded and not field.is_force:
            return study.displacements(method)
        if study.is_loaded:
            forces = study.forces(method)
            if not self.work.in_aside:
                forces.write(study.beam.loading.freedoms, study.beam.spans)
            return forces
        label = study.beam.force if field.is_force else study.beam.displacement
        return Fields(
            self.work,
            "unloaded",
            lambda f, span: self.work.line(label(f, span), ZERO),
            loading=study.beam.loading.key,
        )

    def curves(self, field: Field, method: str | None) -> list[Curve]:
        assert not isinstance(field.where, Place)
        fields, beam = self.fields(field, method), self.study(field.freedom).beam
        parts = places.covered(beam, self.structure, field.where)
        return [Curve(fields.on(field.freedom, span), *rest) for span, *rest in parts]  # type: ignore[arg-type]

    def write_together(self, asked: Sequence[tuple[Field, str | None]]) -> None:
        """The functions that one question asks for, span by span rather than one by one."""
        wanted: dict[Fields, dict[Span, list[Freedom]]] = {}
        for field, method in asked:
            study = self.study(field.freedom)
            if study.is_loaded and not isinstance(field.where, Place):
                for span, *_ in places.covered(study.beam, self.structure, field.where):
                    wanted.setdefault(self.fields(field, method), {}).setdefault(span, []).append(
                        field.freedom
                    )
        for fields, spans in wanted.items():
            for span in sorted(spans, key=lambda span: span.index):
                fields.write(list(dict.fromkeys(spans[span])), [span])

    def drift(self, field: Field) -> sp.Expr:
        """Non-zero if a free motion changes a function somewhere on its stretch."""
        study = self.study(field.freedom)
        if field.is_force or not study.is_loaded:
            return ZERO
        stretch = field.where if isinstance(field.where, Stretch) else None
        shapes = (
            study.beam.drift(field.freedom, span)
            for span, *_ in places.covered(study.beam, self.structure, stretch)
        )
        return next((shape for shape in shapes if not is_zero(shape)), ZERO)

    def value(self, field: Field, method: str | None) -> Found:
        place, work = field.where, self.work
        assert isinstance(place, Place)
        assumed = [] if place.abscissa is None else places.on_the_beam(place.abscissa, self.structure, work)
        self.fields(field, method)  # worked out before any case is assumed
        with work.assuming(*assumed):
            cases = places.locate(place, self.structure, work)
            found = []
            for case in cases:
                if conditions := (*assumed, *case.conditions):
                    work.say("case", conditions=conditions, from_values=case.from_values)
                with work.assuming(*case.conditions):
                    found.append(self._value_on(field, method, *case.outcome))
            if len({value.line.value for value in found}) == 1:
                return found[0]
            merged = piecewise(
                [(case.conditions, value.line.members[-1]) for case, value in zip(cases, found, strict=True)]
            )
            line = work.line(found[0].line.name, merged)
        work.say("gathered", line)
        return Found(line, next((value.drift for value in found if value.drift != 0), ZERO))

    def _value_on(self, field: Field, method: str | None, rank: int, point: Point | None) -> Found:
        assert isinstance(field.where, Place)
        study, fields = self.study(field.freedom), self.fields(field, method)
        at = point.x if point else field.where.abscissa
        label = study.beam.force if field.is_force else study.beam.displacement
        values = []
        for span, mark in places.sides(study.beam, self.structure, field, rank, point):
            name = label(
                field.freedom, span, at, point.name + mark if point and (field.where.point or mark) else ""
            )
            if (fields, name) not in self._values:
                self._values[fields, name] = fields.at(name, field.freedom, span)
            moves = study.is_loaded and not field.is_force
            drift = study.beam.drift(field.freedom, span, at) if moves else ZERO
            values.append(Found(self._values[fields, name], drift))
        if point and not is_zero(self.work.facts.unaliased(values[0].line.value - values[-1].line.value)):
            raise bad_input("jumps-ask", field=field.name, point=point.name)
        return values[0]

    def deviation(self, deviation: Deviation, method: str | None) -> Found:
        """By the second moment-area theorem where it holds as it stands, else from the displacements."""
        structure, study, work = self.structure, self.studies[BENDING_XY], self.work
        target, origin = (
            structure.point(place.point or "") for place in (deviation.point, deviation.tangent)
        )
        towards = 1 if structure.index[target.name] > structure.index[origin.name] else -1
        name, beam = work.unknown(f"Delta_{target.name}{origin.name}"), study.beam
        method = method or "moment-area"
        fields = self.fields(Field(Freedom.V, False), method)
        tangent = Place(origin.name, side=deviation.tangent.side or towards * (target != origin))
        (first, _), *_ = places.sides(
            beam, structure, Field(Freedom.THETA, False, tangent), structure.index[origin.name], origin
        )
        if isinstance(fields, Areas) and not beam.shears and not beam.joints and target != origin:
            (last, _), *_ = places.sides(
                beam,
                structure,
                Field(Freedom.V, False, Place(target.name, side=-towards)),
                structure.index[target.name],
                target,
            )
            return Found(fields.deviation(Station(first, origin.x), Station(last, target.x), name))
        ends = [self.value(Field(Freedom.V, False, Place(point.name)), method) for point in (target, origin)]
        turn = self.value(Field(Freedom.THETA, False, tangent), method)
        slope, uses = turn.line.name, [value.line for value in (*ends, turn)]
        if beam.shears and study.is_loaded:
            slope = total(slope, strain(beam, Freedom.V, first, origin.x).xreplace({VANISHING: ZERO}))
            uses.append(study.forces(None).on(Freedom.V, first))
        arm = target.x - origin.x
        line = work.follow(name, total(uses[0].name, -uses[1].name, product(-1, slope, arm)), uses)
        work.say("deviation-from-line", line, target=target.name, origin=origin.name)
        return Found(line, ends[0].drift - ends[1].drift - turn.drift * arm)

    def degree(self) -> Line:
        """Of the plane problem, or of the space problem once something acts out of the plane."""
        studies = list(self.studies.values())
        in_space = any(study.is_loaded for study in studies[2:])
        counted = studies if in_space else studies[:2]
        unknowns = sum(not restraint.datum for study in counted for restraint in study.beam.restraints)
        degree = sum(study.degree for study in counted)
        hinges = sum(joint.stiffness == 0 for joint in self.studies[BENDING_XY].beam.joints)
        statics = 6 if in_space else 3
        line = self.work.line(
            self.work.unknown("h", "n_h"),
            total(sp.Integer(unknowns), sp.Integer(degree - unknowns)),
            sp.Integer(degree),
        )
        self.work.say(
            "degree",
            line,
            unknowns=[
                restraint.value
                for study in counted
                for restraint in study.beam.restraints
                if not restraint.datum
            ],
            statics=statics,
            hinges=hinges,
            idle=statics + hinges - (unknowns - degree),
            degree=degree,
        )
        return line
