"""Which symbol, or product of symbols, a typed name stands for."""

import re
from collections.abc import Iterable

import sympy as sp

from rdm_symbolic.algebra.parsing.grammar import GREEK
from rdm_symbolic.algebra.parsing.loose_units import LooseUnits
from rdm_symbolic.errors import bad_input


def spelling_key(name: str) -> str:
    """`Iz` and `I_z` are one symbol."""
    return name.replace("_", "")


class Names:
    """The symbols of one file. The first spelling met is the one kept."""

    def __init__(
        self,
        typed: Iterable[str],
        defaults: Iterable[str] = (),
        signed: Iterable[str] = (),
        units: LooseUnits | None = None,
    ) -> None:
        self.units = units or LooseUnits()
        everything = [*typed, *defaults]
        self._letters = {name for name in everything if len(name) == 1} | {"x"}
        self._signed = {spelling_key(name) for name in signed} | {"x", "y", "z"}
        self._indexed = {spelling_key(name): name for name in everything if "_" in name}
        self._spelling: dict[str, str] = {}
        for name in everything:
            if not self._is_product(name):
                self._spelling.setdefault(spelling_key(name), name)

    def symbol(self, name: str) -> sp.Symbol:
        key = spelling_key(name)
        spelled = self._spelling.get(key, name)
        return sp.Symbol(spelled, real=True) if key in self._signed else sp.Symbol(spelled, positive=True)

    def factors(self, name: str) -> list[sp.Expr]:
        if name == "pi":
            return [sp.pi]
        if not self._is_product(name):
            return [self.symbol(name)]
        if name in self._indexed:
            raise bad_input(
                "may-symbol-product", name=name, indexed=self._indexed[name], other_name="*".join(name)
            )
        return [self.symbol(letter) for letter in name]

    @staticmethod
    def is_greek(name: str) -> bool:
        return name in GREEK

    def _is_product(self, name: str) -> bool:
        return bool(re.fullmatch("[A-Za-z]{2,}", name)) and name not in GREEK and set(name) <= self._letters
