"""A straight beam under one loading: a frame whose members are the spans on which its formulas do not change."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.assembly import over
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.vectors import AXES, NULL
from rdm_symbolic.derivation import notation
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.mechanics.statics.actions import Loads, PointAction, Restraint
from rdm_symbolic.mechanics.statics.deformability import VANISHING
from rdm_symbolic.mechanics.statics.frame import Frame, Joint
from rdm_symbolic.mechanics.statics.paths import Density, Path
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.mechanics.statics.resultants import Part, simpler_side
from rdm_symbolic.mechanics.theory.loadings import Loading
from rdm_symbolic.model.structure import Freedom, HeldFreedom, Member, Point, Structure, Support

DUMMY = sp.Symbol("s", real=True)


@frozen
class Spread:
    """A distributed load, whatever the spans that it covers."""

    start: Point
    end: Point
    law: sp.Expr


@frozen_unique
class Span:
    """The strain of each component is its force times `flexibility`, plus `thermal`."""

    index: int
    start: Point
    end: Point
    members: tuple[Member, ...]
    flexibility: Mapping[Freedom, sp.Expr]
    thermal: Mapping[Freedom, sp.Expr]

    @property
    def name(self) -> str:
        return self.start.name + self.end.name

    @cached_property
    def piece(self) -> Piece:
        return Piece(self.start.x, self.end.x)

    @cached_property
    def member(self) -> Member:
        """Its members as one."""
        first, last = self.members[0], self.members[-1]
        return (
            first if first is last else replace(first, end=last.end, releases=first.releases | last.releases)
        )

    def stiffness(self, freedom: Freedom) -> sp.Expr:
        """The factor that clears the fractions of the elastic line: EI where it is a finite constant, else 1."""
        flexibility = self.flexibility[freedom]
        return ONE if flexibility is ZERO or flexibility.has(X, VANISHING) else over(ONE, flexibility)


def of_spans(structure: Structure, spans: Sequence[Span], supports: Sequence[Support]) -> Structure:
    """The unloaded structure that has a member for each span."""
    points = (spans[0].start, *(span.end for span in spans))
    members = tuple(span.member for span in spans)
    return replace(
        structure, points=points, members=members, supports=tuple(supports), point_loads=(), line_loads=()
    )


@frozen_unique
class Beam:
    """The view of a frame that the methods for straight beams take. All its statics is that of `frame`."""

    loading: Loading
    frame: Frame
    spans: tuple[Span, ...]
    actions: tuple[PointAction, ...]
    spreads: tuple[Spread, ...]

    @property
    def tag(self) -> str:
        """The mark on the names of an auxiliary problem: a bay (AB), or a load case (#II)."""
        return self.frame.tag

    @property
    def nodes(self) -> tuple[Point, ...]:
        return self.frame.structure.points

    @property
    def joints(self) -> list[Joint]:
        return self.frame.joints

    @cached_property
    def loads(self) -> Loads:
        first = self.loading.first
        directions = (NULL, AXES[0]) if first.is_rotation else (AXES[first], NULL)
        densities = (
            Density(path, spread.law, *directions)
            for spread in self.spreads
            for path in self.frame.beams[self.rank(spread.start.name) : self.rank(spread.end.name)]
        )
        return Loads(self.actions, tuple(densities))

    @cached_property
    def released(self) -> Released:
        """By the usual redundants. Asking for it refuses a mechanism."""
        return Released(self.frame, self.loads)

    @cached_property
    def restraints(self) -> list[Restraint]:
        """Once it is loaded, they include a datum for each free motion."""
        return self.released.restraints if self.is_loaded else self.frame.restraints

    @cached_property
    def free_body(self) -> Loads:
        return self.released.with_unknowns(self.loads)

    @cached_property
    def reactions(self) -> frozenset[sp.Expr]:
        return frozenset(restraint.value for restraint in self.frame.restraints)

    def rank(self, point: str) -> int:
        return self.frame.structure.index[point]

    def x(self, point: str) -> sp.Expr:
        return self.nodes[self.rank(point)].x

    def path(self, span: Span) -> Path:
        return self.frame.beams[span.index]

    def span_at(self, point: str, side: int) -> Span:
        """The span on that side of a node; at an end of the beam, the only one."""
        return self.spans[min(max(self.rank(point) - (side < 0), 0), len(self.spans) - 1)]

    def side_of(self, action: PointAction) -> int:
        """On which side of its point it acts, which matters to a couple at a joint."""
        if action.member:
            return 1 if self.frame.paths[action.member].member.start == action.point else -1
        freed = (joint.path.member.end for joint in self.joints if joint.point == action.point)
        return 1 if action.freedom.is_rotation and action.point in freed else -1

    def span_under(self, action: PointAction) -> Span:
        return self.span_at(action.point, self.side_of(action))

    def part(self, span: Span, side: int) -> Part:
        return Part.of_cut(self.frame, self.free_body, self.path(span), side)

    def simpler_part(self, span: Span, looked_up: set[sp.Expr]) -> Part:
        return simpler_side(self.frame, self.free_body, self.path(span), looked_up)

    def drift(self, freedom: Freedom, span: Span, at: sp.Expr = X) -> sp.Expr:
        """What the free motions add to a displacement. They move each span as a rigid body."""
        if not self.released.free_motions:
            return ZERO
        first, last = (
            self.released.drift(PointAction.along(end.name, freedom, ONE, member=span.name))
            for end in (span.start, span.end)
        )
        return first + (last - first) * (at - span.start.x) / (span.end.x - span.start.x)

    @cached_property
    def is_heated(self) -> bool:
        return any(strain is not ZERO for span in self.spans for strain in span.thermal.values())

    @cached_property
    def is_loaded(self) -> bool:
        is_moved = any(restraint.imposed is not ZERO for restraint in self.frame.restraints)
        return bool(self.actions or self.spreads or self.is_heated or is_moved)

    @cached_property
    def vanishes(self) -> bool:
        """Whether some flexibility is kept only until a limit is taken."""
        return any(f.has(VANISHING) for span in self.spans for f in span.flexibility.values())

    @cached_property
    def shears(self) -> bool:
        return self.loading.rotation is not None and any(
            s.flexibility[self.loading.first] is not ZERO for s in self.spans
        )

    @cached_property
    def stiffness(self) -> sp.Expr:
        """That of the first span, as a common factor for the whole beam."""
        return self.spans[0].stiffness(self.loading.main)

    def intensity(self, span: Span) -> sp.Expr:
        """The distributed load on a span."""
        return sp.Add(*(load.law for load in self.loads.densities if load.path is self.path(span)))

    def applied(self, point: str, freedom: Freedom) -> list[sp.Expr]:
        """The loads at a node."""
        return [
            action.value for action in self.actions if action.point == point and action.freedom is freedom
        ]

    def acting(self, point: str, freedom: Freedom) -> list[sp.Expr]:
        """The reaction and the loads at a node: by these an internal force drops across it."""
        held = [one.value for one in self.restraints if one.point == point and one.freedom is freedom]
        return held + self.applied(point, freedom)

    def tagged(self, name: str) -> str:
        return f"{name}^{self.tag}" if self.tag else name

    def force(self, freedom: Freedom, span: Span | None, at: sp.Expr = X, point: str = "") -> Of:
        label = notation.force(freedom, part=self.tag)
        return self.frame.work.function(label, at, span.piece if span else None, point=point)

    def displacement(self, freedom: Freedom, span: Span | None, at: sp.Expr = X, point: str = "") -> Of:
        label = notation.displacement(freedom, part=self.tag)
        return self.frame.work.function(label, at, span.piece if span else None, point=point)

    def auxiliary(
        self,
        tag: str,
        restraints: Sequence[Restraint],
        spans: Sequence[Span],
        actions: Sequence[PointAction] = (),
        spreads: Sequence[Spread] = (),
    ) -> "Beam":
        """Another problem on some of its spans, with reactions of its own."""
        structure = of_spans(self.frame.structure, spans, as_supports(restraints))
        frame = Frame(structure, self.loading.freedoms, self.frame.work, tag)
        return Beam(self.loading, frame, tuple(spans), tuple(actions), tuple(spreads))


def as_supports(restraints: Sequence[Restraint]) -> list[Support]:
    held: dict[str, list[HeldFreedom]] = {}
    for one in restraints:
        held.setdefault(one.point, []).append(HeldFreedom(one.freedom, one.stiffness, one.imposed))
    return [Support(point, tuple(freedoms)) for point, freedoms in held.items()]
