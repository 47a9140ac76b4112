"""The straight stretches on which one differential equation, with constant coefficients, holds."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import cancel, collect, indeterminates, is_zero
from rdm_symbolic.algebra.vectors import dot
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import LimitError, beyond_limit
from rdm_symbolic.frozen import frozen_unique
from rdm_symbolic.mechanics.buckling.members.planes import Plane
from rdm_symbolic.mechanics.buckling.members.waves import decimal, is_unwieldy
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.statics.paths import Path, carries, density, law_on, path_of
from rdm_symbolic.mechanics.theory.equations import PROPERTY, WARMING, WARMING_GRADIENT, theory
from rdm_symbolic.model.quantities import Field
from rdm_symbolic.model.structure import Freedom, Member, Structure

Pair = tuple[sp.Expr, sp.Expr]


@frozen_unique
class Segment:
    """Members in line and alike, each with what must be added to its own coordinate to get that of `piece`.

    `rigidity` is EI and `extension` ES, or None where that strain is neglected. `load`, `curvature` and
    `dilation` come from the loads. Where EI or the compression varies, `varying` has their laws, and the other
    fields their values at one place.
    """

    parts: tuple[tuple[Path, sp.Expr], ...]
    piece: Piece
    tangent: Pair
    rigidity: sp.Expr | None
    extension: sp.Expr | None
    force: sp.Expr
    load: sp.Expr = ZERO
    curvature: sp.Expr = ZERO
    dilation: sp.Expr = ZERO
    varying: Pair | None = None

    @property
    def member(self) -> Member:
        return self.parts[0][0].member

    @property
    def start(self) -> str:
        return self.member.start

    @property
    def end(self) -> str:
        return self.parts[-1][0].member.end

    @property
    def name(self) -> str:
        return self.start + self.end

    @property
    def length(self) -> sp.Expr:
        return self.piece.upper - self.piece.lower

    @property
    def normal(self) -> Pair:
        return -self.tangent[1], self.tangent[0]

    @property
    def compression(self) -> sp.Expr:
        return -self.force

    @property
    def laws(self) -> Pair:
        return self.varying or (self.rigidity or ZERO, self.compression)

    def is_released(self, point: str) -> bool:
        return point in self.parts[0 if point == self.start else -1][0].member.releases


def refuse_what_is_not_covered(structure: Structure) -> None:
    if not structure.is_plane:
        raise beyond_limit("buckling-studied-plane-only", "points")
    if arc := next((member for member in structure.members if member.center), None):
        raise beyond_limit("buckling-arc-not-covered", f"members.{arc.name}")
    if "shear" in structure.effects:
        raise beyond_limit("buckling-shear-strain-not", "effects")


def not_uniform(name: str) -> LimitError:
    return beyond_limit("normal-force-section-varies", name=name)


def segments_of(
    structure: Structure, plane: Plane, context: Context, loaded: bool, column: bool
) -> list[Segment]:
    """Unless `loaded`, only the normal forces count, and the other loads cut nothing."""
    with context.work.aside():
        if not any(step.key == "buckling-forces" for step in context.work.derivation.steps):
            context.work.say("buckling-first-forces")
        forces = context.find(Field(Freedom.U, True), None).curves
    found = []
    for member in structure.members:
        if structure.straight:
            force = next(c for c in forces if structure.index[member.start] < structure.index[c.end])
        else:
            force = next(c for c in forces if (c.start, c.end) == (member.start, member.end))
        found.append(_segment(structure, member, plane, force.line, context, loaded, column))
    if column:
        found = [replace(segment, tangent=(ONE, ZERO)) for segment in found]
    for point in structure.points:
        meeting = [segment for segment in found if point.name in (segment.start, segment.end)]
        meeting.sort(key=lambda segment: segment.start == point.name)
        if len(meeting) == 2 and _is_quiet(structure, point.name, loaded) and _run_on(*meeting):
            found[found.index(meeting[0])] = _joined(*meeting)
            found.remove(meeting[1])
    return found


def _segment(
    structure: Structure,
    member: Member,
    plane: Plane,
    force: Line,
    context: Context,
    loaded: bool,
    column: bool,
) -> Segment:
    path = path_of(structure, member, context.work)
    bends = member.kind == "bar" or (member.kind == "beam" and "bending" in structure.effects)
    stretches = member.kind == "bar" or (member.kind == "beam" and "axial" in structure.effects)
    rigidity = _filled(theory().stiffness[plane.rotation], member, context) if bends else None
    extension = _filled(theory().stiffness[Freedom.U], member, context) if stretches and not column else None
    rigidity = rigidity and path.running(rigidity)
    if any(value is not None and path.running(value).has(X) for value in (force.value, rigidity, extension)):
        if loaded or not column:
            raise not_uniform(member.name)
        typical = {X: path.piece.lower + 3 * path.length / 7}
        laws = rigidity or ZERO, -force.value
        rigidity, normal = rigidity and rigidity.xreplace(typical), force.value.xreplace(typical)
        return Segment(((path, ZERO),), path.piece, path.axes[0][:2], rigidity, None, normal, varying=laws)
    segment = Segment(
        ((path, ZERO),), path.piece, path.axes[0][:2], rigidity, extension, _readable(force.value)
    )
    return _with_loads(segment, structure, context) if loaded else segment


def _readable(force: sp.Expr) -> sp.Expr:
    """With a decimal for each long number that holds a square root."""
    terms = collect(force, [atom for atom in sp.ordered(indeterminates(force)) if not atom.is_number])
    if any(weight.is_number and not weight.is_Rational and is_unwieldy(weight) for weight in terms.values()):
        return sp.Add(
            *(term * (decimal(weight) if weight.is_number else weight) for term, weight in terms.items())
        )
    return force


def _filled(law: sp.Expr, member: Member, context: Context) -> sp.Expr:
    names = [name for name, symbol in PROPERTY.items() if law.has(symbol)]
    context.properties.introduce(names, [member])
    return law.xreplace({PROPERTY[name]: context.properties.of(member, name) for name in names})


def _with_loads(segment: Segment, structure: Structure, context: Context) -> Segment:
    path, member = segment.parts[0][0], segment.member
    across, heat = ZERO, {WARMING: ZERO, WARMING_GRADIENT: ZERO}
    for load in (load for load in structure.line_loads if carries(structure, load, member)):
        if load.component.startswith("dT"):
            heat[WARMING if load.component == "dT" else WARMING_GRADIENT] += law_on(structure, load, path)
        else:
            spread = density(structure, load, path, context.work)
            across += spread.law * dot(spread.force, path.axes[1])
    curvature, dilation = (
        _filled(theory().thermal_strain[freedom].xreplace(heat), member, context)
        for freedom in (Freedom.THETA, Freedom.U)
    )
    if curvature.has(X) or (dilation.has(X) and not structure.is_plain_beam):
        raise beyond_limit("second-order-temperature-must")
    return replace(segment, load=cancel(across), curvature=curvature, dilation=dilation)


def _is_quiet(structure: Structure, point: str, loaded: bool) -> bool:
    """Nothing there breaks the deflected line."""
    counted = {Freedom.V, Freedom.THETA} | (set() if structure.is_plain_beam else {Freedom.U})
    support = structure.support(point)
    if support and (support.normal or any(held.freedom in counted for held in support.restraints)):
        return False
    pushed = any(load.point == point and load.freedom in counted for load in structure.point_loads)
    return point not in structure.joints and not (loaded and pushed)


def _run_on(first: Segment, second: Segment) -> bool:
    if first.end != second.start or first.is_released(first.end) or second.is_released(second.start):
        return False
    shift = first.piece.upper - second.piece.lower
    pairs = [
        *zip(first.tangent, second.tangent, strict=True),
        (first.compression, second.compression),
        (first.load, second.load.xreplace({X: X - shift})),
        (first.curvature, second.curvature),
        (first.dilation, second.dilation),
    ]
    alike = (first.rigidity, first.extension) == (second.rigidity, second.extension)
    return (
        alike
        and not (first.varying or second.varying)
        and all(is_zero(mine - theirs) for mine, theirs in pairs)
    )


def _joined(first: Segment, second: Segment) -> Segment:
    shift = first.piece.upper - second.piece.lower
    return replace(
        first,
        parts=(*first.parts, *((path, offset + shift) for path, offset in second.parts)),
        piece=replace(first.piece, upper=second.piece.upper + shift),
    )
