"""Unicode and LaTeX to keyboard text, in which each character remembers its place in the answer."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.parsing.parser import DEEPEST_BRACKETS
from rdm_symbolic.frozen import frozen


class Unreadable(Exception):
    """An answer that cannot be parsed. `reason` is a wording key; `place` is an index in the answer as typed."""

    def __init__(self, reason: str, place: int | None = None, **details: str) -> None:
        self.reason, self.place, self.details = reason, place, details


@frozen
class Typed:
    """Keyboard text, with the place in the answer that each character came from."""

    text: str
    places: Sequence[int]

    def __getitem__(self, part: slice) -> "Typed":
        return Typed(self.text[part], self.places[part])

    def sub(self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str]) -> "Typed":
        text, places, done = "", list[int](), 0
        for match in pattern.finditer(self.text):
            written = new(match) if callable(new) else match.expand(new)
            text += self.text[done : match.start()] + written
            places += [*self.places[done : match.start()], *[self.places[match.start()]] * len(written)]
            done = match.end()
        return Typed(text + self.text[done:], [*places, *self.places[done:]]) if done else self

    def stripped(self) -> "Typed":
        return self[len(self.text) - len(self.text.lstrip()) : len(self.text.rstrip())]


_SIGNS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∙•∗✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≈≃≅", "="),
    **dict.fromkeys("〈\u2329‹", "⟨"),
    **dict.fromkeys("〉\u232a›", "⟩"),
    **dict.fromkeys("\u200b\u200e\u200f\ufeff\u2060\u2061\u2062", ""),
    **{letter: name for name, letter in GREEK.items()},
    **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "′": "'", "’": "'", "″": "''", "∆": "Delta"},
    **{"ℓ": "ell", "º": "°", "˚": "°", "℃": "°C", "ς": "sigma", "ˆ": "^", "υ": "nu"},
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_ODD = re.compile(r"([⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+)|([₀-₉ₐ-ₜᵢ-ᵥ]+)|(?<!\d)(?<!\d )([¼-¾⅐-⅞])|[^ -~]")

_WRAPPERS = "text|textrm|textit|textbf|mathrm|mathit|mathbf|mbox|operatorname|boxed|vec|num|si|unit"
_COMMANDS = {
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("approx", "simeq"), "="),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    **dict.fromkeys(("quad", "qquad", ",", ";", ":", " "), " "),
    **dict.fromkeys(("left", "right", "displaystyle", "textstyle", "rm", "!", "(", ")", "[", "]"), ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **{prefix + name: name for name in GREEK for prefix in ("", "var", "up")},
    **{"div": "/", "langle": "⟨", "rangle": "⟩", "ell": "ell", "degree": "°", "prime": "'"},
    **{
        "in": " ∈ ",
        "Rightarrow": "=>",
        "implies": "=>",
        "Leftrightarrow": "=>",
        "iff": "=>",
        "per": "/",
        "squared": "^2 ",
        "cubed": "^3 ",
    },
    **{name: name for name in ("milli", "centi", "deca", "kilo", "mega", "giga")},
    **{name: f"{name} " for name in ("newton", "metre", "meter", "pascal", "joule", "gram", "radian")},
    **{"%": "%", "{": "(", "}": ")", "\\": ";"},
    **{name: f" {name}" for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth", "tg")},
    **{name: f" {name}" for name in ("arcsin", "arccos", "arctan", "ln", "log", "exp", "max", "min")},
}
_LAYOUT: list[tuple[re.Pattern[str], str]] = [
    (re.compile(r"\$|(?<=\\\\)\[[\d.]+(?:ex|pt|em|mm)\]|\\(?:left|right)\.|\{\}"), ""),
    (re.compile(r"\{,\}"), ","),
    (re.compile(r"\{\\(?:cdot|times)\}"), "*"),
    (re.compile(r"\^ *(?:\\circ|\{\\circ\})"), "°"),
    (re.compile(r"\\left *<"), "⟨"),
    (re.compile(r"\\right *>"), "⟩"),
    (re.compile(r"\{((?:[^{}]|\{[^{}]*\})*?)\\over\b((?:[^{}]|\{[^{}]*\})*)\}"), r"\\frac{\1}{\2}"),
    (re.compile(r" ~ "), " = "),
    (re.compile(r"~"), " "),
]
_SPELLED_OUT = re.compile(
    r"(?P<cube>(?:^|(?<=[-+*/(=>< ]))\^\(3\)√|\bracine cubique(?: de\b)?)|(?P<fourth>(?:^|(?<=[-+*/(=>< ]))\^\(4\)√)"
    r"|(?P<square>\bracine(?: carrée)? de\b|\bracine carrée)|(?P<per> (?:par|per) (?=m))|(?P<caret>\^\^)"
    r"|(?P<pi>\bPI\(\))|(?P<gap>(?<=\d)'(?=\d{3}(?!\d)))"
)
_SPELLED_AS = {"cube": "∛", "fourth": "∜", "square": "√", "per": "/", "caret": "^", "pi": " pi ", "gap": " "}
_SPACES = re.compile("   +")
_COMMAND = re.compile(r"\\(?:([A-Za-z]+) *|(.))")
_ENVIRONMENT = re.compile(r"\{([pb]?matrix|d?cases|array)\}(?:\{[lcr ]+\})?")


def keyboard(answer: str) -> Typed:
    typed = Typed(answer, range(len(answer))).sub(_ODD, _plain_character)
    if not set("\\${~").isdisjoint(typed.text):
        for pattern, new in _LAYOUT:
            typed = typed.sub(pattern, new)
        typed = _Latex(typed).converted()
    typed = typed.sub(_SPELLED_OUT, lambda match: _SPELLED_AS[str(match.lastgroup)])
    return typed.sub(_SPACES, "  ").stripped()


def _plain_character(match: re.Match[str]) -> str:
    if match[1]:
        return f"^({match[1].translate(_RAISED)})"
    if match[0].isspace():
        return " "
    if match[0] in _SIGNS:
        return _SIGNS[match[0]]
    plain = unicodedata.normalize("NFKC", match[0])
    if match[3]:
        return f"({plain.replace('⁄', '/')})"
    if not match[2] and unicodedata.category(match[0]) == "No":
        return match[0]
    return ("_" if match[2] else "") + "".join(_SIGNS.get(character, character) for character in plain)


class _Latex:
    """Commands become signs and words, and their arguments brackets."""

    def __init__(self, typed: Typed) -> None:
        self.typed, self.text, self.at = typed, typed.text, 0
        self.out: list[tuple[str, int]] = []

    def converted(self) -> Typed:
        while self.at < len(self.text):
            self._item(0)
        return Typed("".join(text for text, _ in self.out), [at for text, at in self.out for _ in text])

    def _write(self, text: str) -> None:
        self.out.append((text, self.typed.places[min(self.at, len(self.text) - 1)]))

    def _item(self, depth: int) -> None:
        if depth > DEEPEST_BRACKETS:
            raise Unreadable("too-large")
        character = self.text[self.at]
        if command := _COMMAND.match(self.text, self.at):
            self._command(command, depth + 1)
        elif character == "{":
            self._argument(depth + 1, "(", ")")
        elif self.text.startswith("_{", self.at):
            self.at += 1
            self._argument(depth + 1, "_", " ", index=True)
        else:
            self._write(character)
            self.at += 1

    def _argument(self, depth: int, before: str, after: str, index: bool = False) -> None:
        while self.text.startswith(" ", self.at):
            self.at += 1
        if self.at >= len(self.text):
            raise Unreadable("stops-short")
        self._write(before)
        start = len(self.out)
        if self.text[self.at] == "{":
            self.at += 1
            while not self.text.startswith("}", self.at):
                if self.at >= len(self.text):
                    raise Unreadable("stops-short")
                self._item(depth)
            self.at += 1
        else:
            self._item(depth)
        if index:
            self.out[start:] = [(re.sub("[ ,]", "", text), at) for text, at in self.out[start:]]
        self._write(after)

    def _command(self, command: re.Match[str], depth: int) -> None:
        name, place = command[1] or command[2], self.typed.places[self.at]
        if name in _COMMANDS:
            self._write(_COMMANDS[name])
        self.at = command.end()
        if name in ("frac", "dfrac", "tfrac", "cfrac"):
            self._argument(depth, "((", ")/")
            self._argument(depth, "(", "))")
        elif name == "sqrt" and (order := re.compile(r"\[(\d)\]").match(self.text, self.at)):
            self.at = order.end()
            self._argument(depth, "((", f")^(1/{order[1]}))")
        elif name == "sqrt":
            self._argument(depth, "√(", ")")
        elif name in ("SI", "qty"):
            self._argument(depth, "", " ")
            self._argument(depth, "", "")
        elif re.fullmatch(_WRAPPERS, name):
            self._argument(depth, "", "")
        elif name in ("begin", "end") and (kind := _ENVIRONMENT.match(self.text, self.at)):
            self._write("[" if name == "begin" else "]")
            self.at = kind.end()
        elif name not in _COMMANDS:
            raise Unreadable("unexpected", place, text=command[0].strip())
