"""A figure as a few primitives, in centimetres, y upwards."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import sympy as sp

from rdm_symbolic.frozen import frozen

XY = tuple[float, float]
Direction = tuple[int, int]
ABOVE, BELOW, LEFT, RIGHT, CENTRED = (0, 1), (0, -1), (-1, 0), (1, 0), (0, 0)
ABOVE_LEFT, ABOVE_RIGHT, BELOW_LEFT, BELOW_RIGHT = (-1, 1), (1, 1), (-1, -1), (1, -1)


class Pen(Enum):
    """What a stroke stands for. Each format decides how it looks."""

    MEMBER = "member"
    BAR = "bar"
    OUTLINE = "outline"
    THIN = "dimension"
    GUIDE = "guide"
    LOAD = "load"
    REACTION = "reaction"
    CURVE = "curve"
    DEFLECTED = "deflected"


@frozen
class Stroke:
    """A polyline. `arrows` counts its heads: one at the end, or one at each end."""

    points: tuple[XY, ...]
    pen: Pen = Pen.OUTLINE
    arrows: int = 0
    closed: bool = False


@frozen
class Area:
    """A tinted or hatched polygon, without its outline."""

    points: tuple[XY, ...]
    hatched: bool = False
    blank: bool = False  # a hole in what was drawn before


@frozen
class Disc:
    """A circle, hollow or filled."""

    centre: XY
    radius: float
    pen: Pen = Pen.OUTLINE
    filled: bool = False


@frozen
class Label:
    """A formula beside a point, on the first of `sides` that is clear. If none is, an optional one is dropped."""

    at: XY
    content: sp.Expr
    sides: tuple[Direction, ...] = (ABOVE,)
    pen: Pen = Pen.OUTLINE
    optional: bool = False
    flat: bool = False  # fractions with a slash


Shape = Stroke | Area | Disc


@dataclass
class Scene:
    """The shapes and labels of one figure, before the labels are placed."""

    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def stroke(self, *points: XY, pen: Pen = Pen.OUTLINE, arrows: int = 0, closed: bool = False) -> None:
        self.shapes.append(Stroke(points, pen, arrows, closed))

    def label(
        self,
        at: XY,
        content: sp.Expr,
        *sides: Direction,
        pen: Pen = Pen.OUTLINE,
        optional: bool = False,
        flat: bool = False,
    ) -> None:
        self.labels.append(Label(at, content, sides or (ABOVE,), pen, optional, flat))


class Sketched(Scene):
    """A scene that is drawn when it is first looked at."""

    def __init__(self, draw: Callable[[], Scene]) -> None:
        self._draw = draw

    def __getattr__(self, name: str) -> Any:
        if name not in ("shapes", "labels"):
            raise AttributeError(name)
        vars(self).update(vars(self._draw()))
        return getattr(self, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return Scene, (self.shapes, self.labels)
