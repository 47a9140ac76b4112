"""Which earlier line gives a label its meaning."""

from collections.abc import Iterable

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Line


class Definitions:
    """The lines in scope, by the label that each defines. Of two lines with one name, the later counts."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._exact = {line.name: line for line in lines if line.name is not None}
        self._functions: dict[str, list[tuple[Of, Line]]] = {}
        for name, line in self._exact.items():
            if isinstance(name, Of) and name.at == X:
                self._functions.setdefault(name.label.key, []).append((name, line))

    def __bool__(self) -> bool:
        return bool(self._exact)

    def find(self, label: sp.Expr) -> tuple[Line, int] | None:
        """The line, and how many times it must be differentiated."""
        if label in self._exact:
            return self._exact[label], 0
        if not isinstance(label, Of):
            return None
        fitting = [
            (line, label.order - name.order)
            for name, line in self._functions.get(label.label.key, ())
            if name.order <= label.order and name.piece in (None, label.piece)
        ]
        return min(fitting, key=lambda found: found[1], default=None)
