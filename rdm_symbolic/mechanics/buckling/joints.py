"""Whether the joints of a truss are still stable when its first bar buckles."""

from collections.abc import Mapping, Sequence
from itertools import product

import sympy as sp

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.frames.frame import Frame
from rdm_symbolic.mechanics.frames.paths import Path
from rdm_symbolic.mechanics.sections.properties import Properties

_RIGID = 10**15  # a support's stiffness, over that of the stiffest bar


def hold(
    frame: Frame, properties: Properties, growths: Mapping[Path, sp.Expr], loads: Sequence[sp.Expr]
) -> bool:
    """Under the least of the loads, the stiffness is positive: ES/L along each bar, and N/L across it."""
    structure, number = frame.structure, Drawing(frame.work).number
    count, load = 2 if structure.is_plane else 3, min(map(number, loads))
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
    for push in (one.push for one in frame.holds):
        at = count * structure.index[push.point]
        for i, j in product(range(count), repeat=2):
            stiffness[at + i, at + j] += rigid * number(push.force[i] * push.force[j])
    try:
        mp.cholesky(stiffness)
    except ValueError:
        return False
    return True
