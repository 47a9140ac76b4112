"""A stiffness such as EI in [values], where E and I are not given apart.

Its symbol is in no formula. E and I keep no value, so that the working can rest on nothing that was not given; only a
result that depends on them through their product gets a number.
"""

from collections.abc import Iterable, Mapping
from functools import partial

import sympy as sp

from rdm_symbolic.algebra.dimensions import Dimensions
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.rational import cancel
from rdm_symbolic.algebra.units import sensible_unit
from rdm_symbolic.errors import bad_input
from rdm_symbolic.model.problem import Given, Problem, Role

Stiffnesses = dict[sp.Expr, tuple[sp.Expr, sp.Expr]]  # the modulus, then the property of the section


def value_symbol(key: sp.Expr) -> sp.Expr:
    """The symbol under which a key of [values] is kept: one of its own for a product of two."""
    if key.is_Mul and len(key.args) == 2 and all(factor.is_Symbol for factor in key.args):
        names = sorted((factor.name for factor in key.args), key=lambda name: (name[0] not in "EG", name))
        return sp.Symbol("".join(names), positive=True)
    return key


def stiffnesses_among(symbols: Iterable[sp.Expr], roles: Mapping[sp.Expr, Role]) -> Stiffnesses:
    """Those that are not symbols of the problem, and spell a modulus and a property. EA stands for ES."""
    if not (strangers := [symbol for symbol in symbols if symbol not in roles]):
        return {}
    moduli, properties = (
        [symbol for symbol in roles if roles[symbol] is role] for role in (Role.MATERIAL, Role.SECTION)
    )
    pairs = [(modulus, other) for modulus in moduli if modulus.name[0] in "EG" for other in properties]
    usual = {"S": "A", "I": "Iz"}
    spelled = {pair[0].name + usual[pair[1].name]: pair for pair in pairs if pair[1].name in usual}
    spelled |= {spelling_key(value_symbol(sp.Mul(*pair)).name): pair for pair in pairs}
    return {s: spelled[spelling_key(s.name)] for s in strangers if spelling_key(s.name) in spelled}


def completed(
    given: Mapping[sp.Expr, Given], stiffnesses: Stiffnesses, dimensions: Dimensions | None
) -> dict[sp.Expr, Given]:
    """With EI and E, the value of I follows. `dimensions` is None in a file without units."""
    known, pending = dict(given), dict(stiffnesses)
    while symbol := next((s for s, pair in pending.items() if known.keys() & set(pair)), None):
        first, second = sorted(pending.pop(symbol), key=lambda factor: factor not in known)
        if second in known:
            raise bad_input(
                "value-keep-two-three", f"values.{symbol}", symbol=symbol, first=first, second=second
            )
        value, dimension = known[symbol].si / known[first].si, dimensions and dimensions.of(second)
        unit = sensible_unit(dimension.si if dimension else "", float(value))
        known[second] = Given(value, value / unit.factor, unit)
    for symbol, (_, factor) in pending.items():
        if other := next((s for s in pending if s != symbol and pending[s][1] == factor), None):
            raise bad_input("both-give-value", f"values.{symbol}", symbol=symbol, other=other, factor=factor)
    return known


def with_stiffnesses(expr: sp.Expr, problem: Problem) -> sp.Expr:
    """The formula in the symbols of the stiffnesses. It is left as it is unless their factors all go."""
    if not (ties := {factor: tie for factor, tie in problem.ties.items() if expr.has(factor)}):
        return expr
    again = partial(with_stiffnesses, problem=problem)
    if expr.is_Matrix:
        return expr.applyfunc(again)
    if isinstance(expr, sp.Piecewise):
        return sp.Piecewise(*((again(piece.expr), again(piece.cond)) for piece in expr.args), evaluate=False)
    if isinstance(expr, sp.And | sp.Or):
        return expr.func(*map(again, expr.args))
    if expr.is_Relational:
        return expr.func(again(expr.lhs - expr.rhs), 0, evaluate=False)
    moduli = [modulus for modulus, factor in problem.stiffnesses.values() if factor in ties]
    found = expr.xreplace(ties)
    found = cancel(found) if found.has(*moduli) and not found.has(sp.Piecewise) else found
    return expr if found.has(*moduli) else found
