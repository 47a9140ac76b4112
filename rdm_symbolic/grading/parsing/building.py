"""The grammar's syntax tree as a term."""

from rdm_symbolic.algebra.parsing.parser import Node, Tree
from rdm_symbolic.algebra.parsing.parser import Token as Leaf
from rdm_symbolic.grading.parsing.tokens import Token
from rdm_symbolic.grading.parsing.typography import Unreadable
from rdm_symbolic.grading.terms.tree import Term, integer, negated, product


class Builder:
    """A leaf `t3` stands for the token of rank 3."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens

    def _token(self, node: Node) -> Token | None:
        return self.tokens[int(node[1:])] if isinstance(node, Leaf) else None

    def term(self, node: Node) -> Term:
        if isinstance(node, Leaf):
            return self.tokens[int(node[1:])].term
        children = node.children
        if node.data in ("run", "power"):
            return self._run(children if node.data == "run" else [node])
        if node.data == "signed":
            return negated(self.term(children[1])) if children[0] == "-" else self.term(children[1])
        if node.data in ("group", "list"):
            return self.term(children[0]) if len(children) == 1 else self._matrix(children)
        terms, signs = [self.term(child) for child in children[::2]], list(map(str, children[1::2]))
        if node.data == "relation":
            links = [
                Term("less", (left, right) if "<" in sign else (right, left), "≤" if "=" in sign else "<")
                for left, sign, right in zip(terms, signs, terms[1:], strict=False)
            ]
            return Term("all", tuple(links))
        if all(term.kind == "all" for term in terms) and set(signs) == {"*"}:
            return Term("all", tuple(terms))
        kinds = {"-": "minus", "/": "inverse"}
        terms[1:] = [Term(kinds[s], (t,)) if s in kinds else t for s, t in zip(signs, terms[1:], strict=True)]
        return Term("sum", tuple(terms)) if node.data == "sum" else product(*terms)

    def _matrix(self, children: list[Node]) -> Term:
        rows = [
            child.children if isinstance(child, Tree) and child.data in ("list", "group") else [child]
            for child in children
        ]
        if len({len(row) for row in rows}) != 1:
            raise Unreadable("matrix")
        return Term("matrix", tuple(Term("row", tuple(map(self.term, row))) for row in rows))

    def _run(self, items: list[Node]) -> Term:
        """Things side by side multiply, and a function takes the bracket that follows it."""
        factors: list[Term] = []
        call: Token | None = None
        for item in items:
            base, *raised = item.children if isinstance(item, Tree) and item.data == "power" else [item]
            token, exponent = self._token(base), _exact(self.term(raised[0])) if raised else None
            if token and token.sign == "call":
                call = token
                continue
            if token and factors and token.term.kind in ("number", "rounded"):
                raise Unreadable("number-after-factor", token.place, text=token.term.text)
            factor = self._call(call, base) if call else self.term(base)
            if factor.kind == "macaulay" and call and exponent:
                factor = factor._replace(args=(factor.args[0], exponent))
            elif exponent:
                factor = Term("power", (factor, exponent))
            factors.append(factor)
            call = None
        if call:
            raise Unreadable("argument", call.place)
        return product(*factors)

    def _call(self, call: Token, group: Node) -> Term:
        assert isinstance(group, Tree)
        name, nodes = call.term.kind, group.children
        if name == "Matrix":
            return self.term(group)
        if name == "Piecewise":
            if not all(
                isinstance(node, Tree) and node.data == "group" and len(node.children) > 1 for node in nodes
            ):
                raise Unreadable("comparison", call.place)
            cases = [list(map(self.term, node.children)) for node in nodes if isinstance(node, Tree)]
            return Term(
                "cases", tuple(t for formula, *when in cases for t in (formula, Term("all", tuple(when))))
            )
        if name not in ("Max", "Min") and len(nodes) != 1 + (name == "atan2"):
            raise Unreadable("argument", call.place)
        if name == "fourth-root":
            return Term("sqrt", (Term("sqrt", (self.term(nodes[0]),)),))
        return Term(name, (*map(self.term, nodes), *([integer(1)] if name == "macaulay" else [])))


def _exact(exponent: Term) -> Term:
    """A power of 0.5 is a square root, not a rounded number."""
    if exponent.kind == "minus":
        return negated(_exact(exponent.args[0]))
    is_half = exponent.kind == "rounded" and exponent.number.as_integer_ratio()[1] <= 4
    return Term("product", (exponent._replace(kind="number"),)) if is_half else exponent
