"""The motions that the supports and hinges leave free, and whether a load drives one."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.assembly import added, derivative, multiplied, replaced
from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.rational import collect, is_zero
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import InputError
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.statics.beams.beam import Action, Beam, Hold, Span
from rdm_symbolic.mechanics.statics.names import reaction_symbol
from rdm_symbolic.model.structure import Freedom

_WORDS = {"axial": "slide along x", "torsion": "spin about x", "xy": "move along y", "xz": "move along z"}
_MENDS = {
    "axial": 'make one support a "pin" or "fixed"',
    "torsion": 'add blocks = ["theta_x"] to one support, or balance the torques',
    "xy": "add a support, clamp one, or remove a hinge",
    "xz": 'add a support that blocks "w", or clamp one',
}


@frozen
class Motion:
    """The general motion without deformation, linear in its `amplitudes`: one formula of x for each span."""

    beam: Beam
    shape: tuple[sp.Expr, ...]
    amplitudes: tuple[sp.Expr, ...]

    def on(self, freedom: Freedom, span: Span) -> sp.Expr:
        shape = self.shape[span.index]
        return shape if freedom is self.beam.loading.first else self.beam.loading.sign * derivative(shape, X)

    def under(self, action: Action) -> sp.Expr:
        return replaced(
            self.on(action.freedom, self.beam.span_at(action.point, action.side)), {X: action.point.x}
        )


def free_motion(beam: Beam) -> Motion:
    def amplitude(name: str) -> sp.Expr:
        return Named(f"free {beam.loading.key} {name}", real=True)

    hinges = {joint.point for joint in beam.joints if joint.stiffness == 0}
    shape = [
        added(
            [
                amplitude("shift"),
                ZERO if beam.loading.rotation is None else multiplied([amplitude("turn"), X]),
            ]
        )
    ]
    for span in beam.spans[1:]:
        shape.append(
            shape[-1] + amplitude(span.start.name) * (X - span.start.x) if span.start in hinges else shape[-1]
        )
    general = Motion(beam, tuple(shape), tuple(sorted(shape[-1].atoms(Named), key=lambda one: one.name)))
    found = eliminate([general.under(hold) for hold in beam.holds], general.amplitudes)
    return Motion(beam, tuple(replaced(part, found.solved) for part in shape), found.free)


def steadied(beam: Beam, motion: Motion, work: Work) -> Beam:
    """The beam with a datum for each free motion. If a load drives one, the beam is refused as a mechanism."""
    if not motion.amplitudes:
        return beam
    power = sp.Add(*(action.value * motion.under(action) for action in beam.actions))
    for span in beam.spans:
        density = beam.intensity(span) * motion.on(beam.loading.first, span)
        power += (
            work.follow(ZERO, sp.Integral(density, (X, span.start.x, span.end.x))).value if density else 0
        )
    driven = [
        a for a in motion.amplitudes if not is_zero(work.facts.unaliased(collect(power, [a]).get(a, ZERO)))
    ]
    if driven:
        raise _mechanism(beam, motion, driven[0])
    first = beam.loading.first
    for node in beam.nodes:
        datum = Hold(node, first, reaction_symbol(work, node.name, first), datum=True)
        if not is_zero(free_motion(beam).under(datum)):
            beam = replace(beam, holds=(*beam.holds, datum))
    return beam


def _mechanism(beam: Beam, motion: Motion, amplitude: sp.Expr) -> InputError:
    alone = {other: sp.Integer(other == amplitude) for other in motion.amplitudes}
    moving: Sequence[str] = [
        node.name
        for node in beam.nodes
        if not is_zero(motion.under(Action(node, beam.loading.first, ZERO)).xreplace(alone))
    ]
    subject = "the whole beam" if len(moving) == len(beam.nodes) else " and ".join(moving)
    return InputError(
        f"the structure is a mechanism: {subject} can {_WORDS[beam.loading.key]} with no deformation, "
        "and the loads drive that motion",
        _MENDS[beam.loading.key],
        "supports",
    )
