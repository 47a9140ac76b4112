"""A straight beam under one loading, cut into the spans on which its formulas do not change."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.assembly import over
from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.derivation.labels import Of, Piece
from rdm_symbolic.frozen import frozen, frozen_unique
from rdm_symbolic.mechanics.theory.loadings import FORCE_NAME, Loading
from rdm_symbolic.model.structure import Freedom, Member, Point

DUMMY = sp.Symbol("s", real=True)
VANISHING = Named("varepsilon", positive=True)  # scales a neglected flexibility, before the limit is taken


@frozen
class Action:
    """A force or couple at a point. `side` tells on which side of a joint there it acts."""

    point: Point
    freedom: Freedom
    value: sp.Expr
    side: int = -1


@frozen
class Hold(Action):
    """A restraint; its `value` is the unknown reaction. A `datum` only fixes a motion that no load drives."""

    stiffness: sp.Expr | None = None
    imposed: sp.Expr = ZERO
    datum: bool = False


@frozen
class Spread:
    """A distributed load."""

    start: Point
    end: Point
    law: sp.Expr


@frozen
class Joint:
    """A hinge (zero stiffness) or an elastic joint."""

    point: Point
    stiffness: sp.Expr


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

    def stiffness(self, freedom: Freedom) -> sp.Expr:
        """The factor that clears the fractions of the elastic line: EI where it is a finite constant, else 1."""
        flexibility = self.flexibility[freedom]
        return ONE if flexibility is ZERO or flexibility.has(X, VANISHING) else over(ONE, flexibility)


@frozen_unique
class Beam:
    """`tag` marks the names of an auxiliary problem: a bay (AB), or a load case (#II)."""

    loading: Loading
    spans: tuple[Span, ...]
    actions: tuple[Action, ...]
    spreads: tuple[Spread, ...]
    holds: tuple[Hold, ...]
    joints: tuple[Joint, ...]
    tag: str = ""

    @cached_property
    def nodes(self) -> list[Point]:
        return [self.spans[0].start, *(span.end for span in self.spans)]

    @cached_property
    def reactions(self) -> frozenset[sp.Expr]:
        return frozenset(hold.value for hold in self.holds if not hold.datum)

    @cached_property
    def _ranks(self) -> dict[str, int]:
        return {node.name: rank for rank, node in enumerate(self.nodes)}

    def rank(self, point: Point) -> int:
        return self._ranks[point.name]

    def span_at(self, point: Point, side: int) -> Span:
        """The span on that side of a node; at an end of the beam, the only one."""
        return self.spans[min(max(self.rank(point) - (side < 0), 0), len(self.spans) - 1)]

    @cached_property
    def is_heated(self) -> bool:
        return any(strain is not ZERO for span in self.spans for strain in span.thermal.values())

    @property
    def is_loaded(self) -> bool:
        return bool(
            self.actions
            or self.spreads
            or self.is_heated
            or any(hold.imposed is not ZERO for hold in self.holds)
        )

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
        covering = (s for s in self.spreads if self.rank(s.start) <= span.index < self.rank(s.end))
        return sp.Add(*(spread.law for spread in covering))

    def tagged(self, name: str) -> str:
        return f"{name}^{self.tag}" if self.tag else name

    def force(self, freedom: Freedom, span: Span | None, at: sp.Expr = X, point: str = "") -> Of:
        return Of(self.tagged(FORCE_NAME[freedom]), at, span.piece if span else None, point=point)

    def displacement(self, freedom: Freedom, span: Span | None, at: sp.Expr = X, point: str = "") -> Of:
        return Of(self.tagged(freedom.displacement), at, span.piece if span else None, point=point)

    def auxiliary(self, tag: str, holds: list[Hold], **changes: object) -> "Beam":
        """Another problem on this beam, with reactions of its own."""
        renamed = tuple(
            replace(h, value=Named(f"{h.value.name.split('^')[0]}^{tag}", real=True)) for h in holds
        )
        return replace(self, tag=tag, holds=renamed, **changes)  # type: ignore[arg-type]
