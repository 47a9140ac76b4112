"""How an answer was read, with every product and every bracket written out."""

import re

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.grading.terms.tree import Term

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_GREEK_HEAD = re.compile("|".join(sorted(GREEK, key=len, reverse=True)))
_FUNCTIONS = {"log": "ln", "sqrt": "√", "cbrt": "∛", "Max": "max", "Min": "min"}
_COMPOUND = ("sum", "minus", "product", "inverse")


def raised(digits: str) -> str:
    return digits.translate(_RAISED)


def shown_name(name: str) -> str:
    head = _GREEK_HEAD.match(name)
    return GREEK[head[0]] + name[head.end() :] if head else name


def shown(term: Term) -> str:
    kind, args = term.kind, term.args
    match kind:
        case "number" | "rounded" | "unit":
            return term.text
        case "name":
            return shown_name(term.text)
        case "pi":
            return "π"
        case "sum":
            parts = [_fenced(arg, ("sum",)) for arg in args]
            return parts[0] + "".join(f" − {p[1:]}" if p[0] in "−-" else f" + {p}" for p in parts[1:])
        case "minus":
            return "−" + _fenced(args[0], ("sum", "minus"))
        case "product" | "inverse":
            return _product(args if kind == "product" else (term,))
        case "power":
            return _fenced(args[0], (*_COMPOUND, "power", "unit")) + _exponent(args[1])
        case "macaulay":
            return f"⟨{shown(args[0])}⟩{_exponent(args[1])}"
        case "Abs":
            return f"|{shown(args[0])}|"
        case "less":
            return f"{shown(args[0])} {term.text} {shown(args[1])}"
        case "all" | "any":
            return (" ∧ " if kind == "all" else " ∨ ").join(map(shown, args)) or "…"
        case "cases":
            pairs = zip(args[::2], args[1::2], strict=True)
            return "{" + " ; ".join(f"{shown(formula)} : {shown(when)}" for formula, when in pairs) + "}"
        case "matrix":
            return "[" + "; ".join(", ".join(map(shown, row.args)) for row in args) + "]"
    return f"{_FUNCTIONS.get(kind, kind)}({', '.join(map(shown, args))})"


def _fenced(term: Term, kinds: tuple[str, ...]) -> str:
    return f"({shown(term)})" if term.kind in kinds else shown(term)


def _exponent(term: Term) -> str:
    text = shown(term).replace("−", "-")
    return raised(text) if re.fullmatch(r"-?\d+", text) else f"^({text})"


def _product(factors: tuple[Term, ...]) -> str:
    text, divided = "", False
    for factor in factors:
        if factor.kind == "inverse":
            text = f"{text or 1}/{_fenced(factor.args[0], _COMPOUND)}"
        elif factor.kind == "unit":
            text += (" " if factor.text != "°" else "") + factor.text
        elif text:
            text = f"({text})" if divided else text
            text += "·" + _fenced(factor, _COMPOUND if _divides(factor) else ("sum", "minus"))
        else:
            text = _fenced(factor, ("sum",))
        divided = factor.kind == "inverse" or (factor is factors[0] and _divides(factor))
    return text


def _divides(term: Term) -> bool:
    return term.kind == "inverse" or (term.kind == "product" and any(a.kind == "inverse" for a in term.args))
