"""A right value under the name of another quantity, as in `R_B = 3qL/8` for Ry(A).

Notations vary, so a name counts against an answer only if it plainly says something else: another point of the problem,
or a quantity of another nature. The teacher then decides whether it is a slip of the pen.
"""

import re

from rdm_symbolic.frozen import frozen
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem

_NAME = re.compile(r"(theta|phi|delta|[A-Za-z])[_ (]*((?:[xyztf](?![a-z]{2})|[A-Z]\d*|[_ (),+-])*)")
_POINT = re.compile(r"[A-Z]\d*")
_NATURES = {"R": "force", "N": "force", "M": "couple", "theta": "rotation"}
_NATURES |= dict.fromkeys(("u", "v", "delta"), "translation")


@frozen
class Naming:
    """What is asked: its text, its nature, and the points that may be in its name, among all those of the problem."""

    text: str = ""
    nature: str = ""
    own: frozenset[str] = frozenset()
    points: frozenset[str] = frozenset()

    @staticmethod
    def of(query: q.Query, problem: Problem) -> "Naming":
        asked, points = query.single, frozenset(point.name for point in problem.structure.points)
        if not isinstance(asked, q.Reaction | q.Field):
            return Naming()
        is_force = isinstance(asked, q.Reaction) or asked.is_force
        nature = (("translation", "rotation"), ("force", "couple"))[is_force][asked.freedom.is_rotation]
        where = q.Place(asked.point) if isinstance(asked, q.Reaction) else asked.where
        own = points
        if isinstance(where, q.Stretch):
            own = frozenset((where.start, where.end))
        elif where and where.point:
            own = frozenset((where.point, *_POINT.findall(where.member or "")))
        return Naming(query.text, nature, own, points)

    def is_placed(self, name: str) -> bool:
        """Whether it is a letter and points of the problem."""
        named = _read(name)[1]
        return bool(named) and named <= self.points

    def denies(self, name: str) -> bool:
        letter, named = _read(name)
        is_elsewhere = named.isdisjoint(self.own) or (len(named) == len(self.own) == 2 and named != self.own)
        return is_elsewhere or _NATURES.get(letter, self.nature) != self.nature


def _read(name: str) -> tuple[str, set[str]]:
    match = _NAME.fullmatch(name)
    return (match[1], set(_POINT.findall(match[2]))) if match else ("", set())
