"""A figure in TikZ. Its pens are styles, which the template defines."""

from textwrap import fill

from rdm_symbolic.derivation.scene import XY, Area, Disc, Pen, Shape
from rdm_symbolic.render.figures.placing import Figure, Placed
from rdm_symbolic.render.formulas.dialects import latex

_COLOURED = (Pen.LOAD, Pen.REACTION)


def tikz(figure: Figure) -> str:
    scale = f", scale={figure.scale:.2f}, transform shape" if figure.scale < 1 else ""
    commands = [*map(_shape, figure.scene.shapes), *map(_node, figure.labels)]
    return "\n".join([rf"\begin{{tikzpicture}}[rdm figure{scale}]", *commands, r"\end{tikzpicture}"])


def _point(point: XY) -> str:
    return "({:g},{:g})".format(*(round(coordinate, 3) + 0 for coordinate in point))


def _shape(shape: Shape) -> str:
    if isinstance(shape, Disc):
        filling = "fill" if shape.filled else "fill=white"
        return rf"\draw[rdm {shape.pen.value}, {filling}] {_point(shape.centre)} circle[radius={shape.radius:g}];"
    path = " -- ".join(map(_point, shape.points))
    if isinstance(shape, Area):
        command = (
            rf"\path[rdm {'ground' if shape.hatched else 'hole' if shape.blank else 'area'}] {path} -- cycle;"
        )
    else:
        command = rf"\draw[rdm {shape.pen.value}{('', ', ->', ', <->')[shape.arrows]}] {path}{' -- cycle' * shape.closed};"
    return fill(command, 110, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)


def _node(label: Placed) -> str:
    across, up = label.side
    anchor = (
        " ".join(filter(None, (("north", "", "south")[up + 1], ("east", "", "west")[across + 1]))) or "center"
    )
    pen = f", rdm {label.pen.value}" if label.pen in _COLOURED else ""
    formula = latex(label.box)
    style = r"\displaystyle " if r"\frac" in formula else ""
    return rf"\node[anchor={anchor}{pen}] at {_point(label.at)} {{${style}{formula}$}};"
