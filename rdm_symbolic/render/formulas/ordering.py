"""The order of the trade: number, load, length, over number, E, I; and L − x rather than −x + L."""

from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import Named, X
from rdm_symbolic.algebra.units import NUMBER
from rdm_symbolic.algebra.written import Bracket, Partial, Sum, factors_of, is_negative, plain
from rdm_symbolic.derivation.labels import Measured, Of
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem, Role

_LETTER_ROLES = {"E": Role.MATERIAL, "G": Role.MATERIAL, "alpha": Role.THERMAL, "varepsilon": 0.5}
_RUNNING = ("x", "s", "xi", "y", "z", "r")


class Ordering:
    """The order of the factors and terms in one problem's formulas."""

    def __init__(self, problem: Problem) -> None:
        self._roles: dict[sp.Expr, float] = dict(problem.roles)
        for symbol, role in problem.roles.items():
            if role is Role.LENGTH and problem.dimensions.of(symbol) == NUMBER:
                self._roles[symbol] = Role.LENGTH - 0.5
        self._coefficients: dict[str, float] = {}
        if isinstance(problem.subject, Continuum):  # constants of the material come first, coordinates last
            self._coefficients = dict.fromkeys(
                [*problem.subject.material, "lambda", "mu", "Sigma_I", "Sigma_II"], 0.3
            ) | {"DeltaT": 5}
            self._coefficients |= {"alpha": 0.4, "lambda'": 0.3, "mu'": 0.3}
            self._roles[Named("sigma", real=True)] = 10  # the unknown of the characteristic polynomial
            self._roles |= dict.fromkeys(problem.subject.coordinates, 10)

    def symbol_key(self, symbol: sp.Expr) -> tuple[Any, ...]:
        name = symbol.name
        if name.startswith(("vec:", "tensor:")):
            rank = 30.0
        elif name in self._coefficients:
            rank = self._coefficients[name]
        elif symbol in self._roles:
            rank = self._roles[symbol]
        elif isinstance(symbol, Named) and symbol.is_positive:
            rank = _LETTER_ROLES.get(name, Role.SECTION)
        else:
            rank = (
                10 - (symbol != X) / 2
                if name in _RUNNING
                else Role.LOAD + (0.5 if name[0].isupper() else -0.1)
                if isinstance(symbol, Named)
                else 9
            )
        return rank, name != "alpha", not (name[0].isupper() or name == "l"), len(name), name

    def factor_key(self, factor: sp.Expr) -> tuple[Any, ...]:
        base = factor.base if factor.is_Pow else factor
        if isinstance(base, Measured):
            return (0.1,)
        if isinstance(base, sp.Integral | sp.Sum | Bracket | Partial):
            return (20,)
        if factor.is_number and not isinstance(base, sp.Add):
            return (
                (0, not factor.is_Pow or factor.exp.is_Integer, bool(base.is_Function))
                if not base.is_Function
                else (14, True, True)
            )
        if isinstance(base, Of):
            return (10.5,)
        if base.is_Symbol and (not factor.is_Pow or factor.exp.is_Integer):
            return self.symbol_key(base)
        if base.is_Function or not (base is factor or factor.exp.is_Integer):
            return (15,)
        terms = len(base.args)
        return (
            12 if base.has(X) else 11,
            terms,
            -sum(t.could_extract_minus_sign() for t in base.args),
            sp.count_ops(plain(base)),
        )

    def terms(self, expr: sp.Expr) -> list[sp.Expr]:
        """An ordered sum as it is; another by falling powers, starting with a positive term."""
        if isinstance(expr, Sum):
            return list(expr.args)
        symbols = sorted(expr.free_symbols, key=self.symbol_key)

        def key(term: sp.Expr) -> tuple[Any, ...]:
            powers = dict(factor.as_base_exp() for factor in factors_of(term))
            functions = sum(1 for base in powers if base.args and not base.is_number)
            degrees = [-abs(powers[s]) if s in powers and powers[s].is_number else 0 for s in symbols]
            if X in symbols and len(symbols) > 2:
                return functions, -degrees[-1], *degrees, not term.is_Rational
            return functions, *degrees, not term.is_Rational

        terms = sorted(expr.args, key=key)
        if len(terms) == 2 and terms[1] == 1 and not expr.has(X):
            terms.reverse()
        is_polynomial = symbols == [X] and not expr.has(sp.Function)
        if is_negative(terms[0]) and not is_negative(terms[-1]) and (len(terms) == 2 or not is_polynomial):
            return terms[::-1]
        if is_polynomial:
            return terms
        first = next((term for term in terms if not is_negative(term)), terms[0])
        return [first, *(term for term in terms if term is not first)]
