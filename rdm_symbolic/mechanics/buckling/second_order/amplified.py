"""One displacement, internal force or reaction at second order, and how much it exceeds that of the first."""

from functools import partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import Values, consult
from rdm_symbolic.algebra.written import plain, product, size, total
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.notation import Label
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import bad_input, beyond_limit
from rdm_symbolic.mechanics.buckling.members.segments import Segment
from rdm_symbolic.mechanics.buckling.members.skeleton import ALONG_X, ALONG_Y
from rdm_symbolic.mechanics.buckling.members.waves import decimal
from rdm_symbolic.mechanics.buckling.second_order.deformed_position import BeamColumn
from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.results.application import with_values
from rdm_symbolic.mechanics.results.extrema import Curve
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.quantities import Field, Place, Reaction, Stretch
from rdm_symbolic.model.structure import Freedom


class Amplified:
    """The second-order results of one beam-column."""

    def __init__(self, column: BeamColumn) -> None:
        self.column, self.work, self.skeleton = column, column.work, column.skeleton
        self._spots = [(s, path, offset) for s in self.skeleton.segments for path, offset in s.parts]
        self._uses = [line for shape in column.shapes for line in shape.lines]
        self._formulas: dict[sp.Expr, sp.Expr] = {}  # in the constants, by the name of each result

    def find(self, quantity: Field | Reaction) -> Found:
        if self.skeleton.datums and isinstance(quantity, Field) and not quantity.is_force:
            raise bad_input("no-support-holds-structure", datums=self.skeleton.datums[0])
        with self.work.assuming(*self.column.given):
            if isinstance(quantity, Reaction):
                name = self.work.symbol(notation.reaction(quantity.freedom, quantity.point).but(order="II"))
                return Found(self._say(self._line(name, self._reaction(quantity), quantity.dimension.si)))
            if isinstance(quantity.where, Place):
                return Found(self._say(self._value(quantity, quantity.where)))
            curves = self._curves(quantity, quantity.where)
        is_cut = self.skeleton.structure.straight and len(curves) > 1
        ranges = {curve.line: curve.start + curve.end for curve in curves if is_cut}
        self.work.say("buckling-second-value", *(curve.line for curve in curves), ranges=ranges)
        return Found(curves)

    def _say(self, line: Line) -> Line:
        self.work.say("buckling-second-value", line)
        return line

    def _line(self, name: sp.Expr, law: sp.Expr, unit: str) -> Line:
        column, work = self.column, self.work
        self._formulas[name] = work.resolve(law, self._uses)
        if self._formulas[name].has(*column.system.undetermined):
            raise beyond_limit("force-not-fixed-while")
        forms = column.finished(law, self._uses)
        if column.is_numeric:
            return work.line(name, forms[-1], uses=column.constants)
        waves = column.shapes.waves
        if any(isinstance(wave.members[-1], Dimensioned) for wave in waves):  # they wait for the application
            forms = [Dimensioned(forms[-1], Homogeneity(work.problem, waves).fitted(forms[0], unit), unit)]
        shown = [law, *(form for form in forms[:-1] if size(form) < 200), forms[-1]]
        return work.line(name, *shown, uses=[*self._uses, *column.constants, *waves])

    def _label(self, field: Field, member: str | None) -> Label:
        label = notation.force if field.is_force else notation.displacement
        return label(field.freedom, part=member or "").but(order="II")

    def _law(self, field: Field, segment: Segment, at: sp.Expr, point: str = "") -> sp.Expr:
        shape, plane = self.column.shapes.of[segment], self.skeleton.plane

        def label(line: Line) -> sp.Expr:
            return line.name.moved(at, point)

        if field.freedom.is_rotation:
            return label(shape.moment) if field.is_force else plane.sense * label(shape.slope)
        if field.is_force:
            return shape.axial[1] if field.freedom is Freedom.U else label(shape.shear)
        if self.skeleton.is_column:
            return label(shape.deflection)
        strain = segment.dilation + (shape.axial[1] / segment.extension if segment.extension else ZERO)
        axial = total(shape.axial[0], product(strain, at - segment.piece.lower))
        return total(
            product(segment.normal[field.freedom], label(shape.deflection)),
            product(segment.tangent[field.freedom], axial),
        )

    def _curves(self, field: Field, stretch: Stretch | None) -> list[Curve]:
        structure, curves = self.skeleton.structure, []
        for segment in self.skeleton.segments:
            own = [(path, offset) for path, offset in segment.parts if self._covers(stretch, path)]
            runs = [own] if own and structure.straight else [[part] for part in own]  # each s starts at 0
            for run in runs:
                (first, offset), (last, _) = run[0], run[-1]
                piece = Piece(first.piece.lower, last.piece.upper) if structure.straight else first.piece
                name = self.work.function(
                    self._label(field, "" if structure.straight else first.name), X, piece
                )
                line = self._line(name, self._law(field, segment, X + offset), field.dimension.si)
                curves.append(Curve(line, piece, first.member.start, last.member.end))
        return curves

    def _covers(self, stretch: Stretch | None, path: Path) -> bool:
        structure = self.skeleton.structure
        if stretch is None or not structure.straight:
            return stretch is None or path.name == stretch.start + stretch.end
        return (
            structure.index[stretch.start]
            <= structure.index[path.member.start]
            < structure.index[stretch.end]
        )

    def _places(self, place: Place) -> list[tuple[Segment, sp.Expr]]:
        found, facts = {}, self.work.facts
        for segment, path, offset in self._spots:
            member, piece = path.member, path.piece
            if place.member not in (None, path.name):
                continue
            if place.point is None:
                gaps = place.abscissa - piece.lower, piece.upper - place.abscissa
                if place.member is None:
                    gaps = place.abscissa - segment.piece.lower, segment.piece.upper - place.abscissa
                if -1 not in map(facts.sign, gaps) and min(map(facts.decide, gaps)) >= 0:
                    found[segment] = place.abscissa + offset
            elif (
                place.point
                in {0: (member.start, member.end), 1: (member.start,), -1: (member.end,)}[place.side]
            ):
                found[segment] = path.coordinate_of(place.point) + offset
        if not found:
            raise bad_input("place-outside-structure")
        return list(found.items())

    def _value(self, field: Field, place: Place) -> Line:
        point = (place.point or "") + ("" if place.member else ("", "+", "-")[place.side])
        places = self._places(place)
        laws = [self._law(field, segment, at, point) for segment, at in places]
        if len(laws) > 1 and (field.is_force or field.freedom.is_rotation):
            formulas = [self.work.resolve(law, self._uses) for law in laws]
            if not consult(self.work.problem.values, partial(self._agree, formulas)):
                member = places[0][0].parts[0][0].name
                sides = (
                    f"{point or 'B'}- or {point or 'B'}+"
                    if self.skeleton.structure.straight
                    else f"{member}, {point}"
                )
                raise bad_input("jumps-name-side", field=field.name, sides=sides)
        at = places[0][1] if place.abscissa is None else place.abscissa
        return self._line(
            self.work.function(self._label(field, place.member), at, None, 0, point),
            laws[0],
            field.dimension.si,
        )

    def _agree(self, formulas: list[sp.Expr], values: Values) -> bool:
        first, *others = map(self.column.at(values), formulas)
        return all(first.agrees(other, 1e-15) for other in others)

    def formula(self, line: Line) -> sp.Expr:
        """In the constants, if it is one of the results found here."""
        return plain(self._formulas.get(line.name, line.value))

    def _reaction(self, reaction: Reaction) -> sp.Expr:
        conditions, freedom = self.column.conditions, reaction.freedom
        node = next((node for node in self.skeleton.nodes if node.name == reaction.point), None)
        if node is None or not (node.turn if freedom.is_rotation else node.restraints):
            return ZERO
        if freedom.is_rotation:
            couple = total(conditions.twist(*node.joined), -conditions.load(node, Freedom.THETA))
            return product(self.skeleton.plane.sense, couple)
        direction, component = (ALONG_X, Freedom.U) if freedom is Freedom.U else (ALONG_Y, Freedom.V)
        return total(conditions.pull(node, direction), -conditions.load(node, component))

    def compare(self, second: Line, first: Line) -> None:
        """The amplification, where the first-order value is not zero."""
        work = self.work
        if is_zero(first.value) or first.value.has(sp.Piecewise):
            return
        with work.only(first.given):
            first = work.line(
                work.relabelled(second.name, second.name.label.but(order="I")),
                first.name,
                work.tidy(first.value),
                uses=[first],
            )
        name, law = Named(work.unused("eta", "chi"), real=True), second.name / first.name
        members = [law]
        with work.only((*second.given, *first.given)):
            if not self.column.is_numeric:
                ratio = self.column.finished(second.members[0] / first.value, self._uses)[0]
                members += [ratio] if size(ratio) < 120 else []
            line = work.line(name, *members, uses=[second, first, *self.column.shapes.waves])
            lines = [line]
            values = [with_values(one.value, work) for one in (second, first)]
            if all(value.is_number for value in values) and decimal(values[1]) != 0:
                number = decimal(plain(values[0] / values[1]))
                lines.append(work.line(name, number, kind=Kind.APPLICATION, uses=[line, *line.uses]))
        work.say("buckling-amplification", first, *lines)
