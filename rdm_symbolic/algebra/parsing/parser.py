"""Keyboard text to a syntax tree, by recursive descent.

    relation = sum {COMPARE sum}         power    = atom [("^" | "**") exponent]
    sum      = term {SIGN term}          exponent = power | SIGN exponent
    term     = signed {TIMES signed}     atom     = MEASURE | NUMBER | NAME | "(" arguments ")" | "[" arguments "]"
    signed   = run | SIGN signed         argument = SIDE | NAME "=" sum | relation
    run      = power {power}

SIDE is a point with its side, B-, or names with a prime.
A rule that matches one child gives that child. A parser generator would take longer to start than a beam to solve.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from rdm_symbolic.algebra.units import UNIT_PATTERN
from rdm_symbolic.errors import beyond_limit
from rdm_symbolic.frozen import frozen_unique

DEEPEST_BRACKETS = 30
NUMBER_PATTERN = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_POWER_OF_TEN = r"10(?:\^|\*\*)\(?[-+]?\d+\)?"
AMOUNT_PATTERN = rf"(?:{NUMBER_PATTERN}\s*\*\s*{_POWER_OF_TEN}|{_POWER_OF_TEN}|{NUMBER_PATTERN})"
POINT_NAME = r"[A-Za-z]\d*['′]*"
NAME_PATTERN = r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*"
_KINDS = {
    "MEASURE": rf"{AMOUNT_PATTERN}(?:\s+|(?=°)){UNIT_PATTERN}",
    "SIDE": rf"{POINT_NAME}[-+](?=\s*[,)])|(?=[A-Za-z\d]+')(?:{POINT_NAME})+(?=\s*[,)])",
    "NUMBER": NUMBER_PATTERN,
    "NAME": NAME_PATTERN,
    "POWER": r"\*\*|\^",
    "COMPARE": r"<=|>=|<|>",
    "SIGN": r"[-+]",
    "TIMES": r"[*/]",
    "MARK": r"\S",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_ATOMS = ("MEASURE", "NUMBER", "NAME")
_FENCES = {"(": (")", "group"), "[": ("]", "list")}


class Token(str):
    """A number, a name or a sign, with its place in the text."""

    type = ""
    start: int | None = None


@frozen_unique
class Tree:
    """A node of the syntax tree: a rule of the grammar and its operands."""

    data: str
    children: list["Tree | Token"]


Node = Tree | Token


class Unexpected(ValueError):
    """The grammar stops at this index of its source, or at the end if it is None."""

    def __init__(self, index: int | None) -> None:
        self.index = index


@lru_cache(maxsize=2_000)
def syntax_tree(source: str) -> Node:
    parser = _Parser(source)
    tree = parser.relation()
    parser.take("")
    return tree


class _Parser:
    """A cursor over the tokens, with one method for each level of precedence."""

    def __init__(self, source: str) -> None:
        self._ahead, self._depth = [Token()], 0  # the next token is the last
        for match in list(_TOKEN.finditer(source))[::-1]:
            token = Token(match[0])
            token.type = token[:] if match.lastgroup == "MARK" else str(match.lastgroup)
            token.start = match.start()
            self._ahead.append(token)

    def take(self, *kinds: str) -> Token:
        if self._ahead[-1].type not in kinds:
            raise Unexpected(self._ahead[-1].start)
        return self._ahead.pop()

    def _sees(self, *kinds: str) -> bool:
        return self._ahead[-1].type in kinds

    def _chain(self, rule: str, link: str, operand: Callable[[], Node]) -> Node:
        children = [operand()]
        while self._sees(link):
            children += [self.take(link), operand()]
        return Tree(rule, children) if len(children) > 1 else children[0]

    def _nested(self, rule: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > DEEPEST_BRACKETS * 3 // 2:  # signs and powers nest too
            raise beyond_limit("expression-nested-too-deeply")
        node = rule()
        self._depth -= 1
        return node

    def relation(self) -> Node:
        return self._chain("relation", "COMPARE", self._sum)

    def _sum(self) -> Node:
        return self._chain("sum", "SIGN", lambda: self._chain("term", "TIMES", self._signed))

    def _signed(self) -> Node:
        if self._sees("SIGN"):
            return Tree("signed", [self.take("SIGN"), self._nested(self._signed)])
        children = [self._power()]
        while self._sees(*_ATOMS, *_FENCES):
            children.append(self._power())
        return Tree("run", children) if len(children) > 1 else children[0]

    def _power(self) -> Node:
        atom = self._atom()
        if not self._sees("POWER"):
            return atom
        self.take("POWER")
        return Tree("power", [atom, self._nested(self._exponent)])

    def _exponent(self) -> Node:
        if self._sees("SIGN"):
            return Tree("signed", [self.take("SIGN"), self._nested(self._exponent)])
        return self._power()

    def _atom(self) -> Node:
        token = self.take(*_ATOMS, *_FENCES)
        if token not in _FENCES:
            return token
        closing, rule = _FENCES[token]
        children = [self._nested(self._argument)]
        while self.take(",", closing) == ",":
            children.append(self._nested(self._argument))
        return Tree(rule, children)

    def _argument(self) -> Node:
        if self._sees("SIDE"):
            return self.take("SIDE")
        if self._sees("NAME") and self._ahead[-2] == "=":
            name, _ = self.take("NAME"), self.take("=")
            return Tree("keyword", [name, self._sum()])
        return self.relation()
