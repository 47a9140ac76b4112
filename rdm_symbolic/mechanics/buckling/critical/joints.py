"""Whether a structure can be taken bar by bar: its joints must still be stable when the first bar buckles."""

from collections.abc import Callable, Mapping
from itertools import product

import sympy as sp

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.algebra.numeric import Real
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.watching import Values, consult
from rdm_symbolic.mechanics.buckling.critical.truss import Truss
from rdm_symbolic.mechanics.buckling.members.counting import Counter
from rdm_symbolic.mechanics.buckling.members.planes import PLANES
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.members.trials import standing
from rdm_symbolic.mechanics.chapter import Context
from rdm_symbolic.mechanics.elasticity.energy.solver import FrameSolver
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.frame import Frame
from rdm_symbolic.mechanics.statics.paths import Path
from rdm_symbolic.model.structure import IN_PLANE
from rdm_symbolic.model.tables.section_checks import varies

_JUST_BELOW = 1 - 1e-12
_RIGID = 10**15  # a support's stiffness, over that of the stiffest bar


def truss_of(context: Context, load: sp.Expr) -> Truss | None:
    """None unless bars alone are compressed, by that load alone, and the first of them buckles before anything else."""
    structure = context.work.problem.structure
    bars = [member for member in structure.members if member.kind == "bar"]
    data = [v for m in bars for v in (*m.section.lengths, *m.section.properties.values(), m.material["E"])]
    if structure.straight or not bars or any(map(varies, data)):
        return None
    solver: FrameSolver = max(context.solvers.values(), key=lambda one: one.is_begun)
    frame = solver.frame
    if solver.released.free_motions or not set(frame.freedoms) >= set(IN_PLANE):
        return None
    is_truss = not frame.beams and all(one.stiffness is None for one in frame.restraints)
    skeleton = None if is_truss else Skeleton(context, PLANES["xy"])
    if skeleton and not _has_struts_only(skeleton, frame, load):
        return None
    settled = solver.settled(None)
    settled.write_unknowns(list(frame.bars.values()))
    lines = {frame.paths[name]: settled.unknown(unknown) for name, unknown in frame.bars.items()}
    growths = {path: cancel(-line.value / load) for path, line in lines.items() if line}
    if any(growth.has(load) for growth in growths.values()):
        return None
    truss = Truss(context.properties, load, growths)
    are_checked = not skeleton and truss.are_joints_checked

    def is_first(values: Values) -> bool:
        number = Drawing(context.work.at(values)).number
        least = min(number(bar.critical) for bar in truss.bars)
        if skeleton:
            return not Counter(skeleton, standing(skeleton, values, load), load).below(least * _JUST_BELOW)
        return not are_checked or _hold(frame, context.properties, growths, least, number)

    return truss if consult(context.work.problem.values, is_first) else None


def _has_struts_only(skeleton: Skeleton, frame: Frame, load: sp.Expr) -> bool:
    """No beam is compressed, and no ratio of symbols could make another mode come first."""
    facts, struts = skeleton.work.facts, [s for s in skeleton.segments if s.name in frame.bars]
    if not struts or skeleton.is_column:
        return False
    growths = {s: cancel(facts.unaliased(s.compression) / load) for s in skeleton.segments}
    ratios = [cancel(facts.unaliased(ratio)) for ratio in skeleton.ratios(struts[0])]
    if not all(value.is_number for value in (*ratios, *growths.values())):
        return False
    return all(segment in struts or facts.sign(growth) != 1 for segment, growth in growths.items())


def _hold(
    frame: Frame,
    properties: Properties,
    growths: Mapping[Path, sp.Expr],
    load: Real,
    number: Callable[[sp.Expr], Real],
) -> bool:
    """Under that load the stiffness of a truss is positive: ES/L along each bar, and N/L across it."""
    structure = frame.structure
    count = 2 if structure.is_plane else 3
    stiffness = mp.zeros(count * len(structure.points))
    for path, growth in growths.items():
        member, length = path.member, number(path.length)
        along = number(properties.of(member, "E") * properties.of(member, "S")) / length
        across, tangent = -number(growth) * load / length, [number(c) for c in path.axes[0]]
        ends = [count * structure.index[name] for name in (member.start, member.end)]
        for a, b, i, j in product(ends, ends, range(count), range(count)):
            entry = (along - across) * tangent[i] * tangent[j] + across * (i == j)
            stiffness[a + i, b + j] += entry if a == b else -entry
    rigid = _RIGID * max(stiffness)
    for action in (one for one in frame.restraints):
        at = count * structure.index[action.point]
        for i, j in product(range(count), repeat=2):
            stiffness[at + i, at + j] += rigid * number(action.force[i] * action.force[j])
    try:
        mp.cholesky(stiffness)
    except ValueError:
        return False
    return True
