"""What is known of the symbols, and the signs that follow from it. Nothing here guesses.

Each inequality is absorbed by a change of variables (a < L becomes L = a + t), so that the allowed
region is the set where all the new variables are positive, and a sign can be read off coefficients.
"""

import random
from collections.abc import Iterable, Mapping
from dataclasses import field as attribute
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.assembly import added, minus, multiplied, negated, over, rational, replaced
from rdm_symbolic.algebra.atoms import ONE, X, mp
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable, Real
from rdm_symbolic.algebra.positivity import constant_sign, orthant_sign, polynomial_sign
from rdm_symbolic.algebra.ratio import Polynomial, Ratio
from rdm_symbolic.algebra.rational import (
    Field,
    cancel,
    coefficients,
    factors,
    indeterminates,
    irreducible,
    is_radical,
)
from rdm_symbolic.errors import InputError, refusal
from rdm_symbolic.frozen import frozen, frozen_unique


class Contradiction(InputError):
    """An inequality that the others rule out."""


class Undecided(InputError):
    """The sign of `expr` matters and is not known."""

    def __init__(self, expr: sp.Expr) -> None:
        above, below = sides(expr)
        super().__init__(*refusal("result-depends-whether-cannot", above=above, below=below))
        self.expr = expr


def sides(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """`expr > 0` as `left > right`, with no negative term."""
    terms = sp.Add.make_args(expr)
    negative = [term for term in terms if term.could_extract_minus_sign()]
    return sp.Add(*(term for term in terms if term not in negative)), -sp.Add(*negative)


def _fresh(name: str) -> sp.Expr:
    return sp.Dummy(name, positive=True)


@frozen_unique
class Facts:
    """The assumptions on a problem's symbols.

    `positive` lists what is known to be so; `aliases` are names for other expressions.
    """

    positive: tuple[sp.Expr, ...] = ()
    aliases: Mapping[sp.Expr, sp.Expr] = attribute(default_factory=dict)
    _change: Mapping[sp.Expr, sp.Expr] = attribute(default_factory=dict)
    _unabsorbed: tuple[sp.Expr, ...] = ()
    _signs: dict[sp.Expr, int | None] = attribute(default_factory=dict)
    _children: dict[sp.Expr, "Facts"] = attribute(default_factory=dict)

    def assuming(self, *positive: sp.Expr) -> "Facts":
        facts = self
        for expr in positive:
            if expr not in facts._children:
                facts._children[expr] = facts._absorb(expr)
            facts = facts._children[expr]
        return facts

    def within(self, variable: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> "Facts":
        return self.assuming(minus(variable, lower), minus(upper, variable))

    def naming(self, aliases: Mapping[sp.Expr, sp.Expr]) -> "Facts":
        return replace(self, aliases={**self.aliases, **aliases}, _signs={}, _children={})

    def unaliased(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace(self.aliases) if self.aliases else expr

    def sign(self, expr: sp.Expr) -> int | None:
        """+1, 0 or −1 where that is proved (isolated zeros aside), otherwise None."""
        if expr.is_Rational:
            return constant_sign(expr)
        if expr not in self._signs:
            found, is_plain = None, self._are_plain(indeterminates(expr))
            if is_plain:
                field = Field([expr])
                found = self._changed_sign(field, field.ratio(expr))
            if found is None and (self._unabsorbed or not is_plain):
                sign, doubtful = self._split(expr)
                found = sign if sign == 0 or doubtful == 1 else None
            self._signs[expr] = found
        return self._signs[expr]

    def sign_of(self, field: Field, polynomial: Polynomial) -> int | None:
        if self._are_plain(field.generators):
            found = self._changed_sign(field, Ratio(polynomial, field.one))
            if found is not None or not self._unabsorbed:
                return found
        return self.sign(field.polynomial(polynomial))

    def _are_plain(self, atoms: Iterable[sp.Expr]) -> bool:
        """Whether the change of variables applies to them. It leaves out the inequalities that it did not absorb."""
        return all(atom.is_Symbol and atom not in self.aliases for atom in atoms)

    def _bounds(self, symbol: sp.Expr) -> bool:
        return symbol in self._change or any(known.has(symbol) for known in self._unabsorbed)

    def _changed_sign(self, field: Field, ratio: Ratio) -> int | None:
        moved = [g for g in field.generators if g in self._change or not g.is_positive]
        if changes := {g: self._changed(g) for g in moved if ratio.holds(field.index[g])}:
            narrow, field = field, Field([*field.generators, *changes.values()])
            ratio = field.taken(narrow, ratio)
            for symbol, formula in changes.items():
                ratio = ratio.at(field.index[symbol], field.ratio(formula))
            ratio = field.simplest(ratio)
        return polynomial_sign(field, ratio.top, ratio.bottom)

    def doubt(self, expr: sp.Expr) -> sp.Expr:
        """The simplest expression found that has the sign of `expr`."""
        sign, doubtful = self._split(expr)
        return (
            sp.expand(sign * doubtful)
            if doubtful.is_Add and (self._unabsorbed or not self._are_plain(indeterminates(doubtful)))
            else multiplied([rational(sign), doubtful])
        )

    def decide(self, expr: sp.Expr) -> int:
        sign = self.sign(expr)
        if sign is None:
            sign, doubtful = self._split(expr)
            raise Undecided(
                doubtful.args[0] if doubtful.is_Mul and not doubtful.args[0].is_number else doubtful
            )
        return sign

    def sample(self, symbols: Iterable[sp.Expr], chance: random.Random) -> dict[sp.Expr, Real] | None:
        """A random point of the allowed region, or None if none turns up."""
        wanted = set(symbols).union(*(e.free_symbols for e in (*self.positive, *self.aliases.values())))
        formulas = {s: self._changed(s) for s in sorted(wanted - set(self.aliases), key=sp.default_sort_key)}
        variables = list(dict.fromkeys(v for f in formulas.values() for v in sp.ordered(f.free_symbols)))
        for attempt in range(400):
            spread = 0.4 if attempt < 10 else 2.5 if attempt < 200 else 12  # as far as numbers in SI
            inner = Evaluator({v: mp.mpf(chance.lognormvariate(0, spread)) for v in variables})
            outer = Evaluator({symbol: inner(formula).number for symbol, formula in formulas.items()})
            try:
                if all(outer(expr).sign() > 0 for expr in self._unabsorbed):
                    return outer.point | {name: outer(expr).number for name, expr in self.aliases.items()}
            except NotEvaluable:
                continue
        return None

    def _split(self, expr: sp.Expr) -> tuple[int, sp.Expr]:
        """A sign, and the product of the factors whose sign is open."""
        number, parts = factors(self.unaliased(expr))
        sign, doubtful = constant_sign(number), []
        for part, power in parts:
            if power % 2 or part.is_number:
                found = self._factor_sign(part)
                if isinstance(found, int):
                    sign *= found ** abs(power)
                else:
                    doubtful.append(found)
        return sign, sp.Mul(*doubtful)

    def _factor_sign(self, part: sp.Expr) -> int | sp.Expr:
        """The sign of an irreducible factor, or else an expression that has its sign."""
        if part.is_number:
            return constant_sign(part)
        for known in self._unabsorbed:
            if (ratio := _constant_ratio(part, known)) is not None:
                return constant_sign(ratio)
        opaque = [atom for atom in indeterminates(part) if atom.args and not atom.is_number]
        roots = [atom for atom in opaque if is_radical(atom) and atom.exp.q == 2]
        if roots and part not in roots:
            return self._radical_sign(
                part, max(sp.ordered(roots), key=lambda root: len(indeterminates(root)))
            )
        signs = {atom: self._function_sign(atom) for atom in opaque}
        if None in signs.values():
            return part
        stand_ins = {atom: sign * _fresh("f") for atom, sign in signs.items() if sign is not None}
        changed = self._changed(part.xreplace(stand_ins))
        if any(atom.args and not atom.is_number for atom in indeterminates(changed)):
            return part
        found = orthant_sign(changed)
        return part if found is None else found

    def _radical_sign(self, part: sp.Expr, root: sp.Expr) -> int | sp.Expr:
        """A + B√C has the sign of the larger of its two terms."""
        stand_in = _fresh("r")
        linear = coefficients(part.xreplace({root: stand_in}), stand_in)
        if linear is None or len(linear) != 2:
            return part
        free, weight = linear
        first, second = self.sign(free), self.sign(weight)
        if first is not None and second is not None and first * second >= 0:
            return first or second
        larger = self.sign(excess := free**2 - weight**2 * root.base)
        if larger == 1:
            return self.doubt(free) if first is None else first
        if larger == -1:
            return self.doubt(weight) if second is None else second
        if first is None or second is None:
            return part
        return 0 if larger == 0 else self.doubt(first * excess)

    def _function_sign(self, atom: sp.Expr) -> int | None:
        argument = atom.args[0]
        if isinstance(atom, sp.exp | sp.cosh | sp.Abs) or is_radical(atom):
            return 1
        if isinstance(atom, sp.log):
            return self.sign(argument - 1)
        if isinstance(atom, sp.sinh | sp.tanh | sp.atan | sp.asin):
            return self.sign(argument)
        if isinstance(atom, sp.sin | sp.cos):
            angle = argument if isinstance(atom, sp.sin) else argument + sp.pi / 2
            for turn in range(-1, 3):
                if self.sign(angle - turn * sp.pi) == 1 == self.sign((turn + 1) * sp.pi - angle):
                    return -1 if turn % 2 else 1
        return 1 if atom.is_positive else None

    def _changed(self, expr: sp.Expr) -> sp.Expr:
        """In positive variables only: a symbol of either sign is a difference of two."""
        changed = replaced(expr, self._change)
        signed = (s for s in changed.free_symbols if not s.is_positive)
        return replaced(
            changed, {s: minus(*(sp.Symbol(sign + s.name, positive=True) for sign in "+-")) for s in signed}
        )

    def _absorb(self, expr: sp.Expr) -> "Facts":
        sign = self.sign(expr)
        if sign == 1:
            return self
        if sign is not None:
            above, below = sides(sp.expand(expr))
            raise Contradiction(*refusal("cannot-hold", above=above, below=below))
        doubt = self.doubt(expr)
        step = _change_of_variable(replaced(doubt, self._change))
        grown = Facts((*self.positive, expr), self.aliases, self._change, self._unabsorbed)
        if step is None:
            return replace(grown, _unabsorbed=(*self._unabsorbed, doubt))
        change = {symbol: cancel(replaced(formula, step)) for symbol, formula in self._change.items()}
        return replace(grown, _change={**step, **change})


@frozen
class Along:
    """The signs between two abscissas. It costs less than `Facts.within`, where formulas are rational."""

    facts: Facts
    lower: sp.Expr
    upper: sp.Expr

    @property
    def within(self) -> Facts:
        return self.facts.within(X, self.lower, self.upper)

    def sign(self, expr: sp.Expr) -> int | None:
        if not self.facts._are_plain(indeterminates(expr)):
            return self.within.sign(expr)
        field = Field([expr])
        number, parts = irreducible(field.ratio(expr))
        sign = (number > 0) - (number < 0)
        for part in (part for part, power in parts if power % 2):
            if (found := self.sign_of(field, part)) is None:
                return None
            sign *= found
        return sign

    def sign_of(self, field: Field, polynomial: Polynomial) -> int | None:
        facts = self.facts
        if facts._are_plain(field.generators) and not field.varies_in(polynomial, [X]):
            return facts.sign_of(field, polynomial)
        wide = Field([*field.generators, X, self.lower, self.upper, _SHARE])
        if not facts._are_plain(wide.generators) or facts._bounds(X):
            return self.within.sign_of(field, polynomial)
        lower, upper, share = map(wide.ratio, (self.lower, self.upper, _SHARE))
        between = (lower + upper * share) / (wide.ratio(ONE) + share)
        return facts._changed_sign(
            wide, wide.taken(field, Ratio(polynomial, field.one)).at(wide.index[X], between)
        )


Signs = Facts | Along
_SHARE = _fresh("t")


@lru_cache(maxsize=5_000)
def _constant_ratio(part: sp.Expr, known: sp.Expr) -> sp.Expr | None:
    """That of an irreducible factor to another expression, if it is a number."""
    if all(atom.is_Symbol for atom in indeterminates(part) | indeterminates(known)):
        number, parts = factors(known)
        return 1 / number if parts == ((part, 1),) else None
    ratio = cancel(over(part, known)) if part.free_symbols == known.free_symbols else part
    return ratio if ratio.is_number else None


def _change_of_variable(expr: sp.Expr) -> dict[sp.Expr, sp.Expr] | None:
    """New positive variables that span exactly the region where `expr > 0`."""
    if any(atom.args and not atom.is_number for atom in indeterminates(expr)):
        return None

    def known_sign(part: sp.Expr) -> int | None:
        return orthant_sign(part) if all(s.is_positive for s in part.free_symbols) else None

    number, parts = factors(expr)
    expr = sp.Mul(number, *(known_sign(part) or part for part, power in parts if power % 2))
    options = []
    for symbol in sp.ordered(expr.free_symbols):
        linear = coefficients(expr, symbol)
        if linear is None or len(linear) != 2 or known_sign(linear[1]) is None:
            continue
        bound, rising, fresh = (
            cancel(over(negated(linear[0]), linear[1])),
            known_sign(linear[1]) == 1,
            _fresh("t"),
        )
        if not symbol.is_positive:
            options.append((0, {symbol: added([bound, fresh]) if rising else minus(bound, fresh)}))
        elif known_sign(bound) == 1:
            options.append(
                (1, {symbol: added([bound, fresh])})
                if rising
                else (2, {symbol: over(bound, added([ONE, fresh]))})
            )
    return min(options, key=lambda option: option[0])[1] if options else None
