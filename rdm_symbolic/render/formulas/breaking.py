"""A formula too wide for the page, cut into lines."""

from dataclasses import replace

from rdm_symbolic.render.formulas.boxes import (
    Box,
    Cases,
    Fence,
    Fraction,
    Framed,
    Grid,
    Letter,
    Root,
    Script,
    Sign,
    Upright,
    is_sum,
    parts,
    row,
    width,
)

_MARKS = {
    "()": (Sign.OPEN, Sign.CLOSE),
    "[]": (Sign.OPEN_SQUARE, Sign.CLOSE_SQUARE),
    "||": (Sign.BAR, Sign.BAR),
}
_OPERATORS = (Sign.PLUS, Sign.MINUS, Sign.TIMES)
_FUNCTIONS = ("sin", "cos", "tan", "arc", "ln", "exp")
_WIDEST_KEPT_ENTRY = 2.5
_OPENING = (Sign.OPEN, Sign.OPEN_SQUARE)


def broken(box: Box, room: float) -> list[Box]:
    """Cuts fall before a sign; a product that must be cut goes on with ×."""
    if width(box) <= room:
        return [box]
    if isinstance(box, Cases):
        return [
            line
            for value, when in box.rows
            for line in (*broken(value, room), *broken(row(Sign.GAP, when), room))
        ]
    if grid := next((part for part in parts(box) if isinstance(part, Grid) and width(part) > room - 3), None):
        return _entry_by_entry(box, grid, room)
    chunks: list[list[Box]] = [[]]
    items = _opened(box, room - 2)
    for item, after in zip(items, [*items[1:], None], strict=True):
        full = (
            width(row(*chunks[-1], item)) > room - 1.5
            and not isinstance(item, Sign)
            and not _is_closing(item)
        )
        if item in _OPERATORS and not (item is Sign.TIMES and _is_power_of_ten(after)):
            chunks.append([])
        elif full and chunks[-1] and not _awaits_more(chunks[-1][-1]):
            chunks.append([Sign.TIMES])
        chunks[-1].append(item)
    lines: list[Box] = [row()]
    for chunk in _whole_terms(chunks, room / 2):
        if parts(lines[-1]) and width(row(lines[-1], *chunk)) > room:
            lines.append(row())
        lines[-1] = row(lines[-1], *chunk)
    return lines


def _whole_terms(chunks: list[list[Box]], room: float) -> list[list[Box]]:
    """A short product is not cut at its ×."""
    terms: list[list[list[Box]]] = []
    for chunk in chunks:
        if chunk[:1] != [Sign.TIMES] or not terms:
            terms.append([])
        terms[-1].append(chunk)
    joined = [[item for chunk in term for item in chunk] for term in terms]
    return [
        chunk
        for term, whole in zip(terms, joined, strict=True)
        for chunk in ([whole] if width(row(*whole)) <= room else term)
    ]


def _entry_by_entry(box: Box, grid: Grid, room: float) -> list[Box]:
    """A matrix too wide to be shown whole: its long entries get a name each, and are given below it."""
    letter = Letter(
        "mpq"[min(sum(isinstance(part, Grid) and width(part) > room - 3 for part in parts(box)) - 1, 2)]
    )
    names: dict[Box, Box] = {}
    for i, cells in enumerate(grid.rows, 1):
        for j, cell in enumerate(cells, 1):
            if width(cell) > _WIDEST_KEPT_ENTRY:
                names.setdefault(cell, Script(letter, Upright(f"{i}{j}" if len(cells) > 1 else str(i))))
    short = replace(grid, rows=tuple(tuple(names.get(cell, cell) for cell in cells) for cells in grid.rows))
    whole = row(*(short if part is grid else part for part in parts(box)))
    lines = broken(whole, room) if names else [whole]
    return lines + [
        line for cell, name in names.items() for line in broken(row(name, Sign.EQUAL, cell), room)
    ]


def _awaits_more(item: Box) -> bool:
    """A sign, an opening bracket or the name of a function cannot end a line."""
    base = item.base if isinstance(item, Script) else item
    is_function = isinstance(base, Upright) and base.text.startswith(_FUNCTIONS)
    return is_function or item in (*_OPERATORS, *_OPENING, Sign.NEGATIVE)


def _is_power_of_ten(item: Box | None) -> bool:
    return isinstance(item, Script) and item.base == Upright("10")


def _is_closing(item: Box) -> bool:
    return isinstance(item, Script) and isinstance(item.base, Sign)


def _opened(box: Box, room: float) -> list[Box]:
    """As a sequence of boxes that each fit."""
    items: list[Box] = []
    for item in parts(box):
        if width(item) <= room:
            items.append(item)
            continue
        match item:
            case Fence(inner, pair):
                left, right = _MARKS.get(pair, _MARKS["()"])
                items += [left, *_opened(inner, room), right]
            case Script(Fence() as base, below, above):
                *body, last = _opened(base, min(room, width(base) - 0.1))
                items += [*body, Script(last, below, above)]
            case Root(inner):
                half = row(Upright("1"), Sign.SLASH, Upright("2"))
                items += [Sign.OPEN, *_opened(inner, room), Script(Sign.CLOSE, above=half)]
            case Fraction(top, bottom):
                items += _opened_fraction(top, bottom, room)
            case Framed(inner):
                items += _opened(inner, room)
            case _:
                items.append(item)
    return items


def _opened_fraction(top: Box, bottom: Box, room: float) -> list[Box]:
    factors = [Fence(top)] if is_sum(top) else list(parts(top))
    if width(bottom) > room - 1:
        inverse = Script(Sign.CLOSE, above=row(Sign.NEGATIVE, Upright("1")))
        return [*_opened(row(*factors), room), Sign.TIMES, Sign.OPEN, *_opened(bottom, room), inverse]
    short = next((n for n in range(len(factors)) if width(row(*factors[: n + 1])) > room / 3), len(factors))
    while short > 1 and _awaits_more(factors[short - 1]):
        short -= 1
    return [
        Fraction(row(*factors[:short]) if short else Upright("1"), bottom),
        *_opened(row(*factors[short:]), room),
    ]
