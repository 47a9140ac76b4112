"""A figure in SVG."""

from html import escape
from math import hypot

from rdm_symbolic.derivation.scene import XY, Area, Disc, Pen, Shape, Stroke
from rdm_symbolic.render.figures.placing import EM, Figure, Placed
from rdm_symbolic.render.formulas.boxes import Box, Fence, Letter, Root, Row, Script, Upright
from rdm_symbolic.render.formulas.dialects import plain_text

_UNITS = 40  # per centimetre
COLOURS = dict.fromkeys(Pen, "#000000") | {
    Pen.GUIDE: "#808080",
    Pen.LOAD: "#b30000",
    Pen.REACTION: "#006b33",
    Pen.CURVE: "#000099",
    Pen.DEFLECTED: "#000099",
}
_WIDTHS = {
    Pen.MEMBER: 2.3,
    Pen.BAR: 1.3,
    Pen.DEFLECTED: 1.7,
    Pen.THIN: 0.45,
    Pen.GUIDE: 0.5,
    Pen.CURVE: 0.9,
    Pen.REACTION: 1.0,
}


def svg(figure: Figure, labelled: bool = True) -> str:
    left, bottom, right, top = (_UNITS * edge for edge in figure.extent)
    body = [_shape(shape) for shape in figure.scene.shapes] + [
        _text(label) for label in figure.labels if labelled
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.1f} {-top:.1f} {right - left:.1f} {top - bottom:.1f}" '
        f'width="{1.1 * (right - left):.0f}" height="{1.1 * (top - bottom):.0f}" role="img" fill="none" '
        f'font-family="Latin Modern Roman, Cambria, Times New Roman, serif" font-size="{_UNITS * EM:.1f}">\n'
        + "\n".join(body)
        + "\n</svg>"
    )


def _points(points: tuple[XY, ...] | list[XY]) -> str:
    return " ".join(f"{_UNITS * x:.1f},{0 - _UNITS * y:.1f}" for x, y in points)


def _shape(shape: Shape) -> str:
    if isinstance(shape, Area):
        return (
            _hatching(shape)
            if shape.hatched
            else f'<polygon points="{_points(shape.points)}" fill="{"#ffffff" if shape.blank else "#e6e6ff"}"/>'
        )
    colour = COLOURS[shape.pen]
    pen = f'stroke="{colour}" stroke-width="{_WIDTHS.get(shape.pen, 0.7)}"'
    if isinstance(shape, Disc):
        x, y = _points([shape.centre]).split(",")
        fill = colour if shape.filled else "#ffffff"
        return f'<circle cx="{x}" cy="{y}" r="{_UNITS * shape.radius:.1f}" {pen} fill="{fill}"/>'
    dashes = ' stroke-dasharray="4 3"' if shape.pen is Pen.GUIDE else ""
    line = f'<{"polygon" if shape.closed else "polyline"} points="{_points(shape.points)}" {pen}{dashes}/>'
    return line + "".join(_head(shape, way, colour) for way in (1, -1)[: shape.arrows])


def _head(stroke: Stroke, way: int, colour: str) -> str:
    (x0, y0), (x, y) = stroke.points[::way][-2:]
    length = hypot(x - x0, y - y0) or 1
    dx, dy = 0.17 * (x - x0) / length, 0.17 * (y - y0) / length
    corners = [
        (x, y),
        (x - dx - 0.36 * dy, y - dy + 0.36 * dx),
        (x - 0.7 * dx, y - 0.7 * dy),
        (x - dx + 0.36 * dy, y - dy - 0.36 * dx),
    ]
    return f'<polygon points="{_points(corners)}" fill="{colour}"/>'


def _hatching(area: Area) -> str:
    """Of a rectangle, by strokes: a pattern would need an id, and a page holds many figures."""
    xs, ys = zip(*area.points, strict=True)
    left, bottom, wide, high = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
    strokes = []
    for n in range(1, int((wide + high) / 0.1) + 1):
        offset = 0.1 * n - high
        start, end = max(0, -offset), min(high, wide - offset)
        strokes.append("M" + _points([(left + offset + t, bottom + t) for t in (start, end)]))
    return f'<path d="{" ".join(strokes)}" stroke="#000000" stroke-width="0.5"/>'


def _text(label: Placed) -> str:
    x, y = _points([(label.at[0], (label.extent[1] + label.extent[3]) / 2 - 0.27 * EM)]).split(",")
    anchor = ("end", "middle", "start")[label.side[0] + 1]
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{COLOURS[label.pen]}">{_marked_up(label.box)}</text>'


def _marked_up(box: Box) -> str:
    match box:
        case Letter(text):
            return f'<tspan font-style="italic">{text}</tspan>'
        case Row(items):
            return "".join(map(_marked_up, items))
        case Fence(inner, pair):
            return pair[0] + _marked_up(inner) + pair[1]
        case Root(inner):
            return "√" + _marked_up(inner if isinstance(inner, Upright | Letter) else Fence(inner))
        case Script(base, below, above):
            shifted = (
                f'<tspan dy="{shift}" font-size="70%">{_marked_up(script)}</tspan><tspan dy="{-shift}">\u200b</tspan>'
                for script, shift in ((below, 3), (above, -5))
                if script is not None
            )
            return _marked_up(base) + "".join(shifted)
    return escape(plain_text(box))
