"""What students leave to layout, made explicit: arguments without brackets, coefficients, rows and cases."""

import re

from rdm_symbolic.grading.parsing.tokens import Token
from rdm_symbolic.grading.parsing.typography import Unreadable
from rdm_symbolic.grading.terms.tree import TRUE, Term

_OPENING, _CLOSING = ("(", "["), (")", "]")
# On a letter for each token: n a whole number, p π, r a square root, f another function, a any other atom.
_ROOT = r"r(?:n|\(n\))"
_COEFFICIENT = re.compile(rf"(?<![\^/frapn)])(?<!\^-)(?:n|n?(?:p(?:\^n|\^\(n\))?|{_ROOT}))/(?:n|{_ROOT})$")
_LONGEST_COEFFICIENT = 16


def arranged(tokens: list[Token]) -> list[Token]:
    signs = {token.sign for token in tokens}
    if "/" in signs:
        tokens = _coefficients(tokens)
    if "call" in signs:
        tokens = _arguments(tokens)
    if not signs.isdisjoint((";", "&", "if", "else", "and", ",")):
        tokens = _layout(tokens, "[")
    return tokens


def _is(tokens: list[Token], rank: int, *kinds: str) -> bool:
    """By its sign, or for an atom by the kind of its term."""
    token = tokens[rank] if 0 <= rank < len(tokens) else None
    return token is not None and (token.sign in kinds or (token.sign == "atom" and token.term.kind in kinds))


def _fenced(tokens: list[Token], pair: str = "()") -> list[Token]:
    place = tokens[0].place if tokens else 0
    return [Token(pair[0], place), *tokens, Token(pair[1], tokens[-1].place if tokens else 0)]


def _coefficients(tokens: list[Token]) -> list[Token]:
    """A numeric fraction followed by a space is a coefficient: 5/384 qL^4, π/32 D^4, 1/√2 F."""
    out: list[Token] = []
    for token in tokens:
        if token.spaced and token.sign in ("atom", "call", "(", "["):
            sketch = "".join(map(_letter, out[-_LONGEST_COEFFICIENT:]))
            if match := _COEFFICIENT.search(sketch):
                out[-len(match[0]) :] = _fenced(out[-len(match[0]) :])
        out.append(token)
    return out


def _letter(token: Token) -> str:
    if token.sign in ("atom", "call"):
        other = "f" if token.sign == "call" else "a"
        return {"number": "n", "pi": "p", "sqrt": "r"}.get(token.term.kind, other)
    return token.sign[0]


def _end_of_item(tokens: list[Token], rank: int) -> int:
    """The rank after an atom or a bracket."""
    depth = 0
    for end in range(rank, len(tokens)):
        depth += (tokens[end].sign in _OPENING) - (tokens[end].sign in _CLOSING)
        if depth <= 0:
            return end + 1
    return len(tokens)


def _end_of_power(tokens: list[Token], rank: int) -> int:
    if not _is(tokens, rank, "^"):
        return rank
    return _end_of_item(tokens, rank + 1 + _is(tokens, rank + 1, "-", "+"))


def _arguments(tokens: list[Token]) -> list[Token]:
    """Every call gets its brackets, and sin²θ its power after them. The innermost come first."""
    tokens = list(tokens)
    for rank in reversed(range(len(tokens))):
        if (call := tokens[rank]).sign != "call":
            continue
        start = _end_of_power(tokens, rank + 1)
        power = tokens[rank + 1 : start]
        if any(token.sign == "-" for token in power):
            if call.term.kind not in ("sin", "cos", "tan") or [
                t.term.text for t in power if t.sign == "atom"
            ] != ["1"]:
                raise Unreadable("argument", call.place)
            call, power = call._replace(term=Term("a" + call.term.kind)), []
        if _is(tokens, start, *_OPENING):
            end = _end_of_item(tokens, start)
            argument = _fenced(tokens[start + 1 : end - 1])
        else:
            end = _end_of_bare_argument(tokens, start, call)
            argument = _fenced(tokens[start:end])
        whole = [call, *argument, *power]
        tokens[rank:end] = _fenced(whole) if power or _is(tokens, rank - 1, "^") else whole
    return tokens


def _end_of_bare_argument(tokens: list[Token], start: int, call: Token) -> int:
    """A root takes one atom; another function takes what is written without a space, as in sin 2θ."""
    if not _is(tokens, start, "atom") or call.term.kind in ("Max", "Min", "Matrix", "Piecewise"):
        raise Unreadable("argument", call.place)
    is_root, end = call.term.kind in ("sqrt", "cbrt", "fourth-root"), _end_of_power(tokens, start + 1)
    numeric = _is(tokens, start, "number", "rounded")
    if numeric and (is_root or (call.term.kind == "log" and _is(tokens, end, "name") and tokens[end].spaced)):
        return end
    while _is(tokens, end, "name", "pi", "unit") and not tokens[end].spaced:
        end = _end_of_power(tokens, end + 1)
    letters = sum(_is(tokens, rank, "name", "pi") for rank in range(start, end))
    halved = _is(tokens, end + 1, "number") and not _is(tokens, end + 2, "atom", "(")
    if is_root:
        doubtful = letters > 1
    else:
        doubtful = _is(tokens, end, "/") and (
            letters > 1 or (letters > 0 and (halved or call.term.kind == "log"))
        )
        doubtful = doubtful or (
            numeric and not letters and call.term.kind != "log" and _is(tokens, end, "name")
        )
    if doubtful:
        raise Unreadable("argument", call.place)
    return end


def _parts(tokens: list[Token], *signs: str) -> list[list[Token]]:
    """Cut at those of the signs that are in no bracket."""
    parts: list[list[Token]] = [[]]
    rank = 0
    while rank < len(tokens):
        end = _end_of_item(tokens, rank)
        if tokens[rank].sign in signs:
            parts.append([])
        else:
            parts[-1] += tokens[rank:end]
        rank = end
    return parts


def _joined(parts: list[list[Token]]) -> list[Token]:
    place = next((part[0].place for part in parts if part), 0)
    return [token for part in parts for token in (Token(",", part[0].place if part else place), *part)][1:]


def _layout(tokens: list[Token], opening: str, outermost: bool = True) -> list[Token]:
    """The content of a bracket. Rows become lists, and `f si x < a ; g sinon` a Piecewise."""
    flat: list[Token] = []
    rank = 0
    while rank < len(tokens):
        end, token = _end_of_item(tokens, rank), tokens[rank]
        if token.sign in _OPENING:
            flat += [token, *_layout(tokens[rank + 1 : end - 1], token.sign, False), tokens[end - 1]]
        else:
            flat.append(token)
        rank = end
    rows = [row for row in _parts(flat, ";") if row]
    if len(_parts(flat, "if")) > 1:
        cases = [_fenced(_joined(_case(row))) for row in rows]
        return [Token("call", flat[0].place, term=Term("Piecewise")), *_fenced(_joined(cases))]
    if len(_parts(flat, "<", "<=", ">", ">=", "else")) > 1 or (len(rows) == 1 and opening == "("):
        return [_in_condition(token) for token in flat]
    cells = [_joined(_parts(row, ",", "&")) for row in rows]
    if len(rows) == 1 and not (outermost and len(_parts(cells[0], ",")) > 1):
        return cells[0]
    listed = _joined([_fenced(row, "[]") for row in cells])
    return _fenced(listed, "[]") if outermost else listed


def _case(row: list[Token]) -> list[list[Token]]:
    formula, *conditions = _parts(row, "if", "else", "and")
    while formula and formula[-1].sign in ("&", ","):
        formula.pop()
    return [formula, *(part or [Token("atom", row[-1].place, term=TRUE)] for part in conditions)]


def _in_condition(token: Token) -> Token:
    """SymPy writes (a < x) & (x < b), and True: conditions multiply as they conjoin."""
    if token.sign == "else":
        return token._replace(sign="atom", term=TRUE)
    return token._replace(sign="*") if token.sign == "&" else token
