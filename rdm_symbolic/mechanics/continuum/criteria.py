"""The yield criteria, their verdicts and the safety factor."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.cases import folded
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.written import plain, product, size, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.errors import bad_input
from rdm_symbolic.mechanics.continuum.board import HALF, SKEW, Board, Tensor, minus
from rdm_symbolic.mechanics.continuum.principal import Principal
from rdm_symbolic.mechanics.continuum.simplifying import neat, root_of, simplified
from rdm_symbolic.mechanics.results.application import with_values

_SUFFIXES = {"tresca": "T", "von_mises": "VM", "sigma_1": "R"}


def largest_shear(board: Board, principal: Principal) -> Line:
    line = _from_the_gap(board, principal, board.label("tau_max"), HALF)
    board.work.say("continuum-largest-shear", line)
    return line


def tresca(board: Board, principal: Principal, limit: sp.Expr) -> Line:
    line = _from_the_gap(board, principal, board.label("sigma_T"), sp.S.One)
    board.work.say("continuum-tresca", line)
    _verdict(board, line, limit)
    return line


def _from_the_gap(board: Board, principal: Principal, name: sp.Expr, share: sp.Expr) -> Line:
    """A share of σ1 − σ3."""
    work, (largest, _, smallest), roots = board.work, principal.lines, principal.roots.lines
    law = product(share, minus(largest.name, smallest.name))
    if principal.roots.spread is not None:
        formula, value = (product(share, part) for part in principal.roots.spread)
        line = board.derive(name, law if plain(value).is_number else formula, "Pa", value)
        return board.keep(
            replace(
                line,
                members=(law, *(m for m in line.members if m != law)),
                uses=(largest, smallest, *line.uses),
            )
        )
    with work.assuming(*principal.given):
        gaps = [
            share * (roots[order.ranks[0]].value - roots[order.ranks[2]].value) for order in principal.orders
        ]
        values = [simplified(gap, work) for gap in gaps]
        if len(values) == 1:
            return board.derive(name, law, "Pa", values[0])
        if all(is_zero(gap**2 - gaps[0] ** 2) for gap in gaps):
            value = root_of(gaps[0] ** 2, work)
        else:
            value = principal.in_cases([board.measured(value, "Pa") for value in values])
        return board.keep(work.line(name, law, value, uses=[largest, smallest]))


def von_mises(board: Board, s: Tensor, limit: sp.Expr) -> Line:
    gaps = total(*(minus(s(i, i), s(j, j)) ** 2 for i, j in SKEW))
    square = total(product(HALF, gaps), product(3, total(*(s(i, j) ** 2 for i, j in SKEW))))
    filled = board.filled(square)
    value = root_of(filled, board.work)
    if size(value) > size(filled) > 0 and not plain(value).is_number:
        value = sp.sqrt(filled)
    line = board.derive(board.label("sigma_VM"), sp.sqrt(square), "Pa", value)
    board.work.say("continuum-von-mises", line)
    _verdict(board, line, limit)
    return line


def _verdict(board: Board, line: Line, limit: sp.Expr) -> None:
    """By the symbols where they are enough, else by the values; failing both, the condition is only stated."""
    work, strength = board.work, board.subject.material["sigma_e"]
    if not work.is_illustrated:
        return
    facts, shown = work.facts.assuming(*line.given), []
    signs = {facts.sign(strength - value) for value, _ in folded(line.value)}
    sides = [with_values(side, work) for side in (line.value, strength)]
    if all(side.is_number for side in sides):
        signs, shown = (
            {facts.sign(sides[1] - sides[0])},
            [board.measured(neat(side, work), "Pa") for side in sides],
        )
    sign = signs.pop() if len(signs) == 1 else None
    work.say(
        "continuum-verdict",
        stress=line.name,
        limit=limit,
        sign=sign,
        values=shown,
        condition=sp.Le(line.name, limit, evaluate=False),
        isotropic=board.subject.law == "isotropic",
    )


def safety_factor(board: Board, criterion: str, stress: Line, limit: sp.Expr) -> Line:
    work = board.work
    with work.assuming(*stress.given):
        valued = with_values(stress.value, work)
        if any(work.facts.sign(value) in (0, -1) for value, _ in folded(valued)):
            raise bad_input("not-positive-criterion-sets", criterion=criterion)
        name, law = board.label(f"s_{_SUFFIXES[criterion]}"), limit / stress.name
        ratio = board.subject.material["sigma_e"] / stress.value
        if stress.value.has(sp.Piecewise):
            line = work.line(name, law, neat(ratio, work), uses=board.uses(law))
        elif work.problem.has_units and stress.value.is_number and not ratio.is_number:
            line = board.derive(name, law, "", Abridged(ratio, board.filled(law)))
        else:
            line = board.derive(name, law, "", ratio if ratio.has(sp.acos) else simplified(ratio, work))
    work.say("continuum-safety", line, criterion=criterion)
    return line
