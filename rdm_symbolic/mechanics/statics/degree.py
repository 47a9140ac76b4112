"""The degree of static indeterminacy of any structure."""

import sympy as sp

from rdm_symbolic.algebra.written import total
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.mechanics.statics.actions import Loads
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.release import Released
from rdm_symbolic.model.structure import IN_PLANE, Freedom, Structure


def degree(structure: Structure, work: Work) -> Line:
    """Unknowns less independent equations: in the plane, or in space once anything lies or acts out of it."""
    in_plane = structure.is_plane and structure.stressed <= set(IN_PLANE)
    frame = Frame(structure, IN_PLANE if in_plane else Freedom, work)
    released = Released(frame, Loads())
    unknowns = len(frame.restraints) + len(frame.bars) + len(frame.cuts)
    found = len(released.redundants)
    line = work.line(
        work.unknown("h", "n_h"), total(sp.Integer(unknowns), sp.Integer(found - unknowns)), sp.Integer(found)
    )
    solids = sum(bool(body.members) for body in frame.bodies)
    work.say(
        "frame-degree",
        line,
        reactions=len(frame.restraints),
        bars=len(frame.bars),
        cuts=len(frame.cuts),
        solids=solids,
        nodes=len(frame.bodies) - solids,
        hinges=sum(joint.stiffness == 0 for joint in frame.joints),
        in_plane=in_plane,
        equations=unknowns - found,
        degree=found,
    )
    return line
