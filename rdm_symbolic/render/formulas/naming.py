"""The boxes of a name: `sigma_max`, `Iz`, `M_z^#II`, `omega''_1`, `|T_y|_max`.

`M_z/P` is a partial derivative, `@AB` a member, `vec:u` a vector and `tensor:sigma` a tensor.
Spaces set names and operators side by side: `(div tensor:sigma)_r`.
"""

import re
from functools import lru_cache

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.render.formulas.boxes import (
    Accent,
    Box,
    Fence,
    Fraction,
    Letter,
    Script,
    Sign,
    Upright,
    parts,
    row,
)

_LETTERS = GREEK | {"varepsilon": "ε", "varphi": "φ"}
_GREEK_NAME = "|".join(sorted(_LETTERS, key=len, reverse=True))
_WORDS = ("max", "min", "sup", "inf", "adm", "eff", "ext", "int", "VM")
_OPERATORS = ("div", "grad", "curl", "rot", "tr", "det")
_SIGNS = {"+": Sign.PLUS, "-": Sign.MINUS, "=": Sign.EQUAL, ".": Sign.DOT}
_ORDERS = {"vec": 1, "tensor": 2}
_INDEX_PART = re.compile(rf"[A-Za-z]\d*′+|{_GREEK_NAME}|{'|'.join(_WORDS)}|\d+|.")


@lru_cache(maxsize=4096)
def name_box(name: str, primes: int = 0) -> Box:
    if name.startswith("@") or re.fullmatch(r"(?=.*′)([A-Za-z]\d*′*)+", name):
        return point_box(name.removeprefix("@"))
    if "/" in name and not name.startswith("partial"):
        return Fraction(*(row(Sign.PARTIAL, name_box(part)) for part in name.split("/", 1)))
    if absolute := re.fullmatch(r"\|(.+)\|_(\w+)", name):
        return Script(Fence(name_box(absolute[1]), "||"), _index(absolute[2]))
    if norm := re.fullmatch(r"\|\|(\S+)\|\|", name):
        return Fence(name_box(norm[1]), "‖‖")
    if group := re.fullmatch(r"\(([^()]+)\)(?:_(\w+))?(?:\^(\w+))?", name):
        fence = Fence(name_box(group[1]))
        return (
            Script(fence, _index(group[2] or ""), _index(group[3] or "")) if group[2] or group[3] else fence
        )
    if " " in name:
        return _side_by_side(re.findall(r"\([^()]+\)\S*|\S+", name))
    if accented := re.fullmatch(r"(vec|tensor):([^_^]+)(?:_(\w+))?(?:\^(\S+))?", name):
        kind, stem, index, tag = accented.groups("")
        accent = Accent(Upright(stem) if stem.isdigit() else name_box(stem), _ORDERS[kind])
        return Script(accent, _index(index), _index(tag)) if index or tag else accent
    if name.startswith("partial"):
        return row(Sign.PARTIAL, Letter("T"), Sign.SLASH, Sign.PARTIAL, Letter("y"))
    name, _, tag = name.partition("^")
    name, primes = name.replace("'", ""), primes + name.count("'")
    if name == "Delta_T":
        name = "DeltaT"
    stem, _, index = name.partition("_")
    head = re.match(rf"(?:Delta|d)(?={_GREEK_NAME}|[A-Z]$)(?<!^d(?=elta))", stem)
    prefix = [Letter(_LETTERS.get(head[0], head[0]))] if head else []
    stem = stem[head.end() :] if head else stem
    letter = re.match(f"{_GREEK_NAME}|.", stem)
    assert letter
    rest = stem[letter.end() :]
    base: Box = Letter(_LETTERS.get(letter[0], letter[0]))
    if rest.isalpha() and len(rest) > 2 and rest not in _WORDS and letter[0] not in _LETTERS:
        base, rest = Upright(stem), ""
    below = _index(rest + ("," if rest and index else "") + index.replace("_", ","))
    if re.fullmatch("#[IVXLC]+", tag):  # the numeral of a load case
        below, tag = row(*([below, Sign.COMMA] if below else []), Upright(tag[1:])), ""
    above = row(_index(tag) or row(), *[Sign.PRIME] * primes)
    if below is None and not parts(above):
        return row(*prefix, base)
    return row(*prefix, Script(base, below, above if parts(above) else None))


def _side_by_side(words: list[str]) -> Box:
    boxes: list[Box] = []
    for word in words:
        if word in _SIGNS:
            boxes.append(_SIGNS[word])
            continue
        boxes += [Sign.THIN] if boxes and not isinstance(boxes[-1], Sign) else []
        boxes.append(Upright(word) if word in _OPERATORS or word.isdigit() else name_box(word))
    return row(*boxes)


def point_box(name: str) -> Box:
    """`A`, `AB`, `A1A2`, `B+`, `B′`."""
    boxes: list[Box] = []
    for letter, digits, primes, side in re.findall(r"([A-Za-z])(\d*)(′*)([-+]?)", name):
        mark: Box | None = {"-": Sign.NEGATIVE, "+": Sign.POSITIVE}.get(side)
        if primes:
            mark = row(*[Sign.PRIME] * len(primes), *([mark] if mark else []))
        boxes.append(
            Script(Letter(letter), Upright(digits) if digits else None, mark)
            if digits or mark
            else Letter(letter)
        )
    return row(*boxes)


def _index(text: str) -> Box | None:
    signs = {",": Sign.COMMA, "+": Sign.POSITIVE, "-": Sign.NEGATIVE}
    boxes = [
        signs.get(part)
        or (point_box(part) if "′" in part else None)
        or (Upright(part) if part in _WORDS or part.isdigit() else Letter(_LETTERS.get(part, part)))
        for part in _INDEX_PART.findall(text)
    ]
    return row(*boxes) if boxes else None
