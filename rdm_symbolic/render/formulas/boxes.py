"""A typeset formula as a small tree, the same for every format, and how much room it takes."""

from enum import Enum

from rdm_symbolic.frozen import frozen


class Sign(Enum):
    """LaTeX, Typst, plain text, and width in em."""

    PLUS = (" + ", "+", " + ", 1.23)
    MINUS = (" - ", "-", " − ", 1.23)
    NEGATIVE = ("-", "-", "−", 0.78)
    POSITIVE = ("+", "+", "+", 0.78)
    TIMES = (r" \times ", "times", " × ", 1.23)
    DOT = (r"{\cdot}", 'class("normal", dot.op)', "·", 0.28)
    SLASH = ("/", r"\/", "/", 0.5)
    EQUAL = (" = ", "=", " = ", 1.34)
    ALMOST = (r" \approx ", "approx", " ≈ ", 1.34)
    LESS = (" < ", "lt", " < ", 1.34)
    GREATER = (" > ", "gt", " > ", 1.34)
    AT_MOST = (r" \le ", "lt.eq", " ≤ ", 1.34)
    AT_LEAST = (r" \ge ", "gt.eq", " ≥ ", 1.34)
    UNEQUAL = (r" \ne ", "eq.not", " ≠ ", 1.34)
    IMPLIES = (r" \;\Rightarrow\; ", "thick arrow.r.double thick", " ⇒ ", 2.2)
    COMMA = (",", r"\,", ",", 0.45)
    THIN = (r"\,", "thin", " ", 0.17)
    QUAD = (r"\quad ", 'quad ""', "  ", 1.0)
    GAP = (r" \qquad ", "wide", "    ", 2.0)
    PRIME = (r"\prime ", "prime", "′", 0.4)
    INTEGRAL = (r"\int", "integral", "∫", 0.9)
    SUM = (r"\sum", "sum", "Σ", 1.6)
    INFINITY = (r"\infty ", "infinity", "∞", 1.0)
    PARTIAL = (r"\partial ", "partial", "∂", 0.6)
    OPEN = (r"\Bigl(", "stretch(\\(, size: #180%)", "(", 0.6)
    CLOSE = (r"\Bigr)", "stretch(\\), size: #180%)", ")", 0.6)
    OPEN_SQUARE = (r"\Bigl[", "stretch(\\[, size: #180%)", "[", 0.5)
    CLOSE_SQUARE = (r"\Bigr]", "stretch(\\], size: #180%)", "]", 0.5)
    BAR = (r"\Big|", "stretch(\\|, size: #180%)", "|", 0.35)


@frozen
class Letter:
    """One italic letter, Latin or Greek."""

    text: str


@frozen
class Upright:
    """Digits, a unit, the name of a function; or `words`, which may hold spaces."""

    text: str
    words: bool = False


@frozen
class Row:
    """Boxes side by side."""

    items: tuple["Box", ...]


@frozen
class Fraction:
    """One box over another."""

    top: "Box"
    bottom: "Box"


@frozen
class Script:
    """A box with a subscript, a superscript or both."""

    base: "Box"
    below: "Box | None" = None
    above: "Box | None" = None


@frozen
class Fence:
    """A box between brackets or bars."""

    inner: "Box"
    pair: str = "()"


@frozen
class Root:
    """A box under a radical."""

    inner: "Box"


@frozen
class Cases:
    """Formulas behind one brace, each with its condition."""

    rows: tuple[tuple["Box", "Box"], ...]


@frozen
class Grid:
    """A matrix (a determinant if `pair` is "||"), or when `ruled` a table whose first row is its head."""

    rows: tuple[tuple["Box", ...], ...]
    ruled: bool = False
    pair: str = "()"


@frozen
class Accent:
    """A vector under its arrow (`order` 1), or a tensor under two bars (`order` 2)."""

    inner: "Box"
    order: int


@frozen
class Framed:
    """A boxed result."""

    inner: "Box"


Box = Sign | Letter | Upright | Row | Fraction | Script | Fence | Root | Cases | Grid | Accent | Framed


def row(*items: Box) -> Box:
    flat = [part for item in items for part in parts(item)]
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


def parts(box: Box) -> tuple[Box, ...]:
    return box.items if isinstance(box, Row) else (box,)


def width(box: Box | None) -> float:
    """In em; a little above what Computer Modern takes."""
    match box:
        case Sign():
            return float(box.value[3])
        case Letter(text):
            return 1.05 if text in "MWm" else 0.8 if text.isupper() and text not in "IJ" else 0.56
        case Upright(text):
            return sum(0.28 if c in ",. " else 0.85 if c.isupper() or c == "m" else 0.52 for c in text)
        case Row(items):
            return sum(map(width, items))
        case Fraction(top, bottom):
            return max(width(top), width(bottom)) + 0.3
        case Script(base, below, above):
            return width(base) + 0.78 * max(width(below), width(above)) + 0.05
        case Fence(inner):
            return width(inner) + (1.8 if is_tall(inner) else 0.85)
        case Root(inner) | Framed(inner):
            return width(inner) + 1.05
        case Accent(inner):
            return width(inner) + 0.05
        case Grid(rows, ruled):
            return sum(max(map(width, column)) + 1.0 for column in zip(*rows, strict=True)) + 0.9 * (
                not ruled
            )
        case Cases(rows):
            return max(width(value) for value, _ in rows) + max(width(when) for _, when in rows) + 2.2
    return 0.0


def is_tall(box: Box) -> bool:
    match box:
        case Row(items):
            return any(map(is_tall, items))
        case Script(inner) | Fence(inner) | Root(inner) | Framed(inner):
            return is_tall(inner)
    return isinstance(box, Fraction | Cases | Grid) or box in (Sign.INTEGRAL, Sign.SUM)


def is_sum(box: Box) -> bool:
    return any(part in (Sign.PLUS, Sign.MINUS) for part in parts(box))


def flattened(box: Box) -> Box:
    """On one line: fractions with a slash."""
    match box:
        case Row(items):
            last = len(items) - 1
            return row(
                *(
                    Fence(flattened(item))
                    if isinstance(item, Fraction) and n < last and _multiplies(items[n + 1])
                    else flattened(item)
                    for n, item in enumerate(items)
                )
            )
        case Fraction(top, bottom):
            top, bottom = flattened(top), flattened(bottom)
            several = len(parts(bottom)) > 1 and parts(bottom)[0] not in (Upright("d"), Sign.PARTIAL)
            return row(
                Fence(top) if is_sum(top) or Sign.SLASH in parts(top) else top,
                Sign.SLASH,
                Fence(bottom) if several else bottom,
            )
        case Script(base, below, above):
            return Script(flattened(base), below, above)
        case Fence(inner, pair):
            return Fence(flattened(inner), pair)
        case Root(inner) | Framed(inner):
            return type(box)(flattened(inner))
        case Grid(rows, ruled, pair):
            return Grid(tuple(tuple(map(flattened, cells)) for cells in rows), ruled, pair)
        case Cases(rows):
            return Cases(tuple((flattened(value), flattened(when)) for value, when in rows))
    return box


def _multiplies(following: Box) -> bool:
    return not isinstance(following, Sign) or following in (Sign.THIN, Sign.OPEN)
