"""Internal forces from the differential equations of a member, from the values at one of its ends.

With ′ = d/dX, v = ds/dX and σ the turn of the member, the local axes obey e_x′ = σ e_y and e_y′ = −σ e_x. This couples
N with Ty, and Mt with My, on an arc.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, X
from rdm_symbolic.algebra.vectors import dot
from rdm_symbolic.algebra.written import plain, product, scaled, total
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.frame import Joint
from rdm_symbolic.mechanics.statics.paths import Path, at
from rdm_symbolic.mechanics.statics.resultants import Part
from rdm_symbolic.mechanics.statics.state import Forces, State, describe
from rdm_symbolic.mechanics.theory.equations import FORCE, LOAD, theory
from rdm_symbolic.model.structure import Freedom

_PAIRS = {Freedom.U: Freedom.V, Freedom.THETA_X: Freedom.THETA_Y}
_ORDER = (Freedom.V, Freedom.U, Freedom.W, Freedom.THETA_Y, Freedom.THETA_X, Freedom.THETA)


def gradient(path: Path, freedom: Freedom, force: Callable[[Freedom], Of], load: sp.Expr) -> sp.Expr:
    """The theory's derivative of an internal force, plus the turning of the axes.

    `force` gives the label of each component, and `load` is what is distributed along this one, per unit of `X`.
    """
    straight = theory().force_gradient[freedom]
    labels = {symbol: force(f) for f, symbol in FORCE.items() if straight.has(symbol)}
    coupling = ZERO
    for first, second in _PAIRS.items() if path.turn else ():
        coupling += path.turn * {first: force(second), second: -force(first)}.get(freedom, ZERO)
    unloaded = straight.xreplace(labels | dict.fromkeys(LOAD.values(), ZERO))
    return total(coupling, product(path.speed, unloaded), product(-1, load))


def integral_from(end: Of, path: Path, expr: sp.Expr, work: Work, kernel: bool = False) -> sp.Expr:
    """From an end of a member to its running section; with `kernel`, weighted by the sine of the angle between."""
    dummy = path.dummy(work)
    moved = expr.xreplace({X: dummy} | {label: label.moved(dummy) for label in expr.atoms(Of)})
    if moved == 0:
        return ZERO
    integrand = product(moved, sp.sin(X) * sp.cos(dummy) - sp.cos(X) * sp.sin(dummy)) if kernel else moved
    if end.at == path.piece.lower:
        return sp.Integral(integrand, (dummy, path.piece.lower, X))
    return product(-1, sp.Integral(integrand, (dummy, X, path.piece.upper)))


class LocalEquilibrium(Forces):
    """A state whose internal forces are integrated along each member. `settled` gives the reactions."""

    def __init__(self, state: State, settled: Forces) -> None:
        super().__init__(state.released)
        self.state, self.settled = state, settled

    def unknown(self, unknown: sp.Expr) -> Line | None:
        return self.settled.unknown(unknown)

    def derive_joint(self, joint: Joint, name: sp.Expr) -> Line:
        return self.settled.joint(joint)

    def announce(self, path: Path, lines: list[Line]) -> None:
        """They are written as they are found."""

    def derive(self, path: Path, freedom: Freedom) -> Line:
        work, freedoms = self.work, [f for f in _ORDER if f in self.frame.freedoms]
        gradients = {f: self._gradient(path, f) for f in freedoms}
        laws = [work.line(self.label(path, f).derivative(), gradients[f]) for f in sorted(freedoms)]
        work.say("frame-local-equations", *laws, span=describe(path), arc=bool(path.turn))
        point = path.member.end if self.state.part(path).sign > 0 else path.member.start
        ends = {f: self._at_the_end(path, f, point) for f in sorted(freedoms)}
        work.say("frame-local-ends", *ends.values(), at=point)
        found: dict[Freedom, Line] = {}
        for f in freedoms:
            uses = [*ends.values(), *found.values()]
            if path.turn and f in _PAIRS.values():
                found[f] = self._oscillating(path, f, gradients, ends, uses)
            elif path.turn and f in _PAIRS:
                partner = self.label(path, _PAIRS[f])
                rest = plain(gradients[_PAIRS[f]]).xreplace({self.label(path, f): ZERO})
                law = scaled(
                    -path.turn, total(partner.derivative(), work.tidy(-rest) if not rest.atoms(Of) else -rest)
                )
                found[f] = work.follow(self.label(path, f), law, uses, brief=True)
                work.say("frame-local-partner", found[f])
            else:
                found[f] = work.follow(
                    self.label(path, f),
                    total(ends[f].name, integral_from(ends[f].name, path, gradients[f], work)),
                    uses,
                )
                work.say("frame-local-integral", found[f])
        self._lines |= {(path, f): line for f, line in found.items()}
        return found[freedom]

    def _gradient(self, path: Path, freedom: Freedom) -> sp.Expr:
        own = [d for d in self.state.loads.densities if d.path is path]
        load = sp.Add(
            *(d.law * dot(d.couple if freedom.is_rotation else d.force, path.axes[freedom % 3]) for d in own)
        )
        return gradient(
            path, freedom, partial(self.label, path), self.work.tidy(path.speed * load, path.piece)
        )

    def _at_the_end(self, path: Path, freedom: Freedom, point: str) -> Line:
        place = path.coordinate_of(point)
        part = Part.of_cut(self.frame, self.state.loads, path, self.state.part(path).sign, place)
        law = part.resultant(freedom, self.frame.position(point), [at(axis, place) for axis in path.axes])
        uses = [line for u in self.released.unknowns if law.has(u) and (line := self.settled.unknown(u))]
        return self.work.follow(self.label(path, freedom, place, point), law, uses)

    def _oscillating(
        self,
        path: Path,
        freedom: Freedom,
        gradients: dict[Freedom, sp.Expr],
        ends: dict[Freedom, Line],
        uses: list[Line],
    ) -> Line:
        """B″ + B = g, solved by variation of the constants."""
        work, label = self.work, self.label(path, freedom)
        partner = next(first for first, second in _PAIRS.items() if second is freedom)
        other, place = self.label(path, partner), ends[freedom].name.at
        forcing = {
            f: plain(work.resolve(gradients[f].xreplace({label: ZERO, other: ZERO}), uses))
            for f in (freedom, partner)
        }
        source = work.tidy(sp.diff(forcing[freedom], X) - path.turn * forcing[partner], path.piece)
        second = label.derivative().derivative()
        work.say("frame-local-second-order", work.equation(total(second, label), source), function=label)
        slope = total(
            product(-path.turn, ends[partner].name), work.tidy(forcing[freedom].xreplace({X: place}))
        )
        cosine, sine = (sp.expand_trig(wave(X - place)) for wave in (sp.cos, sp.sin))
        law = total(
            product(ends[freedom].name, cosine),
            product(slope, sine),
            integral_from(ends[freedom].name, path, source, work, True),
        )
        line = replace(
            work.follow(label, law, uses), kind=Kind.ROOT, law=(total(second, label, scaled(-1, source)),)
        )
        work.say("frame-local-solution", line)
        return line
