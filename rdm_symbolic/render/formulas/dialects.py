"""A formula's boxes in LaTeX, in Typst and in plain text."""

import re
from itertools import pairwise

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.render.formulas.boxes import (
    Accent,
    Box,
    Cases,
    Fence,
    Fraction,
    Framed,
    Grid,
    Letter,
    Root,
    Row,
    Script,
    Sign,
    Upright,
    flattened,
    is_sum,
    is_tall,
    parts,
)

GREEK_COMMANDS = {letter: name for name, letter in GREEK.items() if name != "omicron"} | {
    "ε": "varepsilon",
    "φ": "varphi",
}
_LATEX_FENCES = {"⟨": r"\langle ", "⟩": r"\rangle ", "|": "|", "‖": r"\Vert "}
_TYPST_FENCES = {"⟨": "chevron.l", "⟩": "chevron.r", "‖": "bar.v.double"}
_MOST_MATRIX_COLUMNS = 10  # of amsmath
_RAISED = dict(zip("0123456789+−′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻′", strict=True))


def latex(box: Box) -> str:
    return re.sub(r" +(?=[ }^_(),]|$)", "", _latex(box)).strip()


def _latex(box: Box) -> str:
    match box:
        case Sign():
            return str(box.value[0])
        case Letter(text):
            return f"\\{GREEK_COMMANDS[text]} " if text in GREEK_COMMANDS else text
        case Upright(text, words=True):
            return rf"\text{{{text.replace(' ', '~')}}}"
        case Upright(text) if text[0].isdigit():
            return text.replace(",", "{,}").replace(" ", r"\,")
        case Upright(text):
            return (
                rf"\mathrm{{{text}}}".replace("°", r"{}^{\circ}").replace("µ", r"\mu ").replace("μ", r"\mu ")
            )
        case Row(items):
            return "".join(_latex(item) + (" " if item is Sign.INTEGRAL else "") for item in items)
        case Fraction(top, bottom):
            return rf"\frac{{{_latex(top)}}}{{{_latex(bottom)}}}"
        case Script(base, below, above):
            primes = above is not None and set(parts(above)) == {Sign.PRIME}
            raised = "" if above is None else "'" * len(parts(above)) if primes else f"^{{{_latex(above)}}}"
            stem = f"{{{_latex(base)}}}" if isinstance(base, Script) else _latex(base)
            return stem + ("" if below is None else f"_{{{_latex(below)}}}") + raised
        case Fence(inner, pair):
            left, right = (_LATEX_FENCES.get(mark, mark) for mark in pair)
            grows = is_tall(inner) or (pair == "||" and Sign.NEGATIVE in parts(inner))
            return rf"\left{left}{_latex(inner)}\right{right}" if grows else left + _latex(inner) + right
        case Root(inner):
            return rf"\sqrt{{{_latex(inner)}}}"
        case Framed(inner):
            return rf"\boxed{{{_latex(inner)}}}"
        case Accent(inner, order):
            return rf"\vec{{{_latex(inner)}}}" if order == 1 else rf"\bar{{\bar{{{_latex(inner)}}}}}"
        case Grid():
            return _latex_grid(box)
        case Cases(rows):
            lines = [rf"\displaystyle {_latex(value)} & {_latex(when)}" for value, when in rows]
            is_high = any(r"\sqrt" in line and r"\frac" in line for line in lines[1:])
            body = (r" \\[3ex] " if is_high else r" \\[1.5ex] ").join(lines)
            return rf"\begin{{cases}} {body} \end{{cases}}"


def _latex_grid(grid: Grid) -> str:
    tall = [any(map(is_tall, cells)) for cells in grid.rows]
    lines = [
        " & ".join((r"\displaystyle " if is_tall(c) else "") + _latex(c) for c in cells)
        for cells in grid.rows
    ]
    lines = [
        ("{}" if line.startswith("[") else "") + line for line in lines
    ]  # or it is read as the length of the skip
    if grid.ruled:
        struts = [r"\rule{0pt}{4.2ex}" if high else r"\rule{0pt}{2.8ex}" for high in tall]
        ends = [r" \\[2ex] " if high else r" \\[0.4ex] " for high in tall]
        head, *body = (line + strut + end for strut, line, end in zip(struts, lines, ends, strict=True))
        rows = "".join(body).removesuffix(ends[-1])
        return rf"\begin{{array}}{{{'c' * len(grid.rows[0])}}} {head}\hline {rows} \end{{array}}"
    joined = (r" \\[2.2ex] " if any(tall) else r" \\ ").join(lines)
    if len(grid.rows[0]) > _MOST_MATRIX_COLUMNS:
        columns = "c" * len(grid.rows[0])
        return rf"\left{grid.pair[0]}\begin{{array}}{{{columns}}} {joined} \end{{array}}\right{grid.pair[1]}"
    name = "vmatrix" if grid.pair == "||" else "pmatrix"
    return rf"\begin{{{name}}} {joined} \end{{{name}}}"


def typst(box: Box) -> str:
    match box:
        case Sign():
            return str(box.value[1])
        case Letter(text):
            return text
        case Upright(text, words=False) if text.isalpha():
            return f"upright({' '.join(text)})"
        case Upright(text, words):
            return (
                f'"{text.strip()}"'
                if words
                else f'class("normal", upright("{text.replace(" ", chr(0x202F))}"))'
            )
        case Row(items):
            return _typst_row(items)
        case Fraction(top, bottom):
            return f"frac({typst(top)}, {typst(bottom)})"
        case Script(base, below, above):
            if above is not None and set(parts(above)) == {Sign.PRIME}:
                raised = f", tr: primes(#{len(parts(above))})"
            else:
                raised = "" if above is None else f", tr: {typst(above)}"
            return f"attach({typst(base)}{'' if below is None else f', br: {typst(below)}'}{raised})"
        case Fence(inner, pair):
            left, right = (_TYPST_FENCES.get(mark, "\\" + mark) for mark in pair)
            return f"lr({left} {typst(inner)} {right})"
        case Root(inner):
            return f"sqrt({typst(inner)})"
        case Framed(inner):
            return f"framed({typst(inner)})"
        case Accent(inner, order):
            return f"arrow({typst(inner)})" if order == 1 else f"overline(overline({typst(inner)}))"
        case Grid(rows, ruled, pair):
            body = "; ".join(", ".join(f"display({typst(cell)})" for cell in cells) for cells in rows)
            gap = 0.8 if ruled or any(is_tall(cell) for cells in rows for cell in cells) else 0.35
            rule = "delim: #none, augment: #(hline: 1, stroke: 0.4pt), " if ruled and len(rows) > 1 else ""
            bars = 'delim: "|", ' if pair == "||" else ""
            return f"mat({rule}{bars}row-gap: #{gap}em, column-gap: #1em, {body})"
        case Cases(rows):
            cells = (f"display({typst(value)}) quad & {typst(when)}" for value, when in rows)
            return f"cases(gap: #0.6em, {', '.join(cells)})"


def _typst_row(items: tuple[Box, ...]) -> str:
    """A space before a string is printed, so none follows the sign of a number."""
    return "".join(
        typst(item) + (" " if not (item is Sign.NEGATIVE and isinstance(after, Upright)) else "")
        for item, after in pairwise([*items, Sign.GAP])
    ).rstrip()


def plain_text(box: Box) -> str:
    return _plain(flattened(box))


def _plain(box: Box) -> str:
    match box:
        case Sign():
            return str(box.value[2])
        case Letter(text) | Upright(text):
            return text
        case Row(items):
            spaced = (
                isinstance(item, Script) and item.below is not None and not isinstance(after, Sign | Fence)
                for item, after in zip(items, [*items[1:], Sign.GAP], strict=False)
            )
            return "".join(
                _plain(item) + (" " if space else "") for item, space in zip(items, spaced, strict=True)
            )
        case Script(base, below, above):
            raised = "" if above is None else _plain(above)
            raised = (
                "".join(_RAISED[c] for c in raised) if set(raised) <= set(_RAISED) else "^" + _grouped(raised)
            )
            return _plain(base) + ("" if below is None else "_" + _grouped(_plain(below))) + raised
        case Fence(inner, pair):
            return pair[0] + _plain(inner) + pair[1]
        case Root(inner):
            return "√" + (_plain(inner) if isinstance(inner, Upright | Letter) else f"({_plain(inner)})")
        case Framed(inner):
            return f"[ {_plain(inner)} ]"
        case Accent(inner, order):
            return _plain(inner) if order == 1 else f"[{_plain(inner)}]"
        case Grid(rows, ruled=True):
            room = [max(len(_plain(cell)) for cell in column) for column in zip(*rows, strict=True)]
            head, *body = ("  ".join(map(str.ljust, map(_plain, cells), room)).rstrip() for cells in rows)
            return "\n".join([head, "  ".join("-" * n for n in room), *body])
        case Grid(rows, _, pair):
            cells = "; ".join("  ".join(_cell(cell) for cell in cells) for cells in rows)
            return f"{'det' * (pair == '||')}[{cells}]"
        case Cases(rows):
            return "{ " + " ; ".join(f"{_plain(value)}  {_plain(when)}" for value, when in rows) + " }"
    raise TypeError(box)


def _cell(box: Box) -> str:
    """Entries are set apart by spaces, since a comma may be a decimal sign."""
    return f"({_plain(box)})" if is_sum(box) else _plain(box)


def _grouped(text: str) -> str:
    return text if text.replace(",", "").isalnum() else f"({text})"
