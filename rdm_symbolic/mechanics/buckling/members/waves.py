"""Polynomials in sines and cosines, circular or hyperbolic: their factors, and how they are written.

Written as forms in the sine and the cosine of the half angles, they factor in one way only.
"""

from collections.abc import Sequence
from itertools import combinations

import sympy as sp

from rdm_symbolic.algebra.assembly import to_rational
from rdm_symbolic.algebra.atoms import ONE, Approximate, Named
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.long_calls import factors_of_polynomial
from rdm_symbolic.algebra.numeric import Evaluator
from rdm_symbolic.algebra.rational import Field, cancel, collect, factors, indeterminates
from rdm_symbolic.algebra.tidy import factored
from rdm_symbolic.algebra.written import Product, is_negative, product, rewritten, size, total

Family = tuple[sp.Expr, int]  # an angle, and +1 if it is circular or −1 if it is hyperbolic
_PAIRS = {1: (sp.sin, sp.cos), -1: (sp.sinh, sp.cosh)}
_MOST_HALVED = 4
_LONGEST_NUMBER = 10**5


def is_wave(expr: sp.Expr) -> bool:
    return isinstance(expr, sp.sin | sp.cos | sp.sinh | sp.cosh) and any(
        isinstance(symbol, Named) for symbol in expr.free_symbols
    )


def waves_in(expr: sp.Expr) -> list[sp.Expr]:
    return sorted(filter(is_wave, indeterminates(expr)), key=lambda w: (w.func.__name__[0] == "c", str(w)))


def families(expr: sp.Expr) -> list[Family]:
    return list(
        dict.fromkeys((w.args[0], 1 if isinstance(w, sp.sin | sp.cos) else -1) for w in waves_in(expr))
    )


class _Halves:
    """A polynomial rewritten in half angles, where it factors further."""

    def __init__(self, expr: sp.Expr) -> None:
        self.families = families(expr)
        self.whole = [tuple(f(angle) for f in _PAIRS[kind]) for angle, kind in self.families]
        self.halves = [(sp.Dummy("s"), sp.Dummy("c")) for _ in self.families]
        self.field = Field([expr, *(atom for pair in (*self.whole, *self.halves) for atom in pair)])

    def _ranks(self, pair: Sequence[sp.Expr]) -> list[int]:
        return [self.field.generators.index(atom) for atom in pair]

    def factors(self, expr: sp.Expr) -> tuple[sp.Expr, list[tuple[sp.Expr, int]]]:
        field = self.field
        ratio = field.ratio(expr)
        top, ones = ratio.top, []
        for (_, kind), whole, half in zip(self.families, self.whole, self.halves, strict=True):
            s, c = (field.ratio(atom).top for atom in half)
            parts = field.split(top, self._ranks(whole))
            degree, one = max(map(sum, parts)), c * c + kind * s * s
            top = sum(
                part * (2 * s * c) ** i * (c * c - kind * s * s) ** j * one ** (degree - i - j)
                for (i, j), part in parts.items()
            )
            ones.append(one)
        number, irreducibles = factors_of_polynomial(top)
        found = []
        for part, power in irreducibles:
            if part in ones or -part in ones:
                number *= 1 if part in ones else (-1) ** power
            else:
                found.append((field.polynomial(part), int(power)))
        return to_rational(number) / field.polynomial(ratio.bottom), found

    def restored(self, form: sp.Expr) -> sp.Expr:
        """In the whole angle wherever its degree is even."""
        for (angle, kind), (sine, cosine), (s, c) in zip(self.families, self.whole, self.halves, strict=True):
            terms = {
                (int(sp.degree(m, s)), int(sp.degree(m, c))): w for m, w in collect(form, [s, c]).items()
            }
            if sum(next(iter(terms))) % 2:
                form = form.xreplace({s: sine.func(angle / 2), c: cosine.func(angle / 2)})
            else:
                t = sp.Dummy("t")
                low, high = kind * (1 - cosine) / 2, (1 + cosine) / 2
                form = sum(
                    w * (t / 2) ** (i % 2) * low ** (i // 2) * high ** (j // 2) for (i, j), w in terms.items()
                )
                form = _shortest(form, t, sine, cosine, kind)
        return form


def _shortest(form: sp.Expr, t: sp.Expr, sine: sp.Expr, cosine: sp.Expr, kind: int) -> sp.Expr:
    """With the square of the cosine, or with that of the sine, which `t` stands for."""
    other = sum(
        weight * cosine ** (n % 2) * (1 - kind * t**2) ** (n // 2)
        for monomial, weight in collect(form, [cosine]).items()
        for n in [0 if monomial == 1 else int(monomial.as_base_exp()[1])]
    )
    shortest = min((_expanded(form), _expanded(other)), key=lambda one: len(sp.Add.make_args(one)))
    return shortest.xreplace({t: sine})


def _expanded(expr: sp.Expr) -> sp.Expr:
    field = Field([expr])
    return field.expression(field.ratio(expr))


def wave_factors(expr: sp.Expr) -> tuple[sp.Expr, list[tuple[sp.Expr, int]]]:
    """What holds no sine or cosine of a wave, and the other factors with their powers."""
    if 0 < len(families(expr)) <= _MOST_HALVED:
        halves = _Halves(expr)
        rest, parts = halves.factors(expr)
        forms = _regrouped([part for part, power in parts for _ in range(power)], halves)
    else:
        rest, whole = factors(expr)
        rest *= sp.Mul(*(part**power for part, power in whole if power < 0))
        forms = [part for part, power in whole for _ in range(power)]
    found: dict[sp.Expr, int] = {}
    for form in forms:
        number, form = form.as_content_primitive()
        if reads_backwards(form):
            number, form = -number, -form
        rest *= number
        if waves_in(form):
            found[form] = found.get(form, 0) + 1
        else:
            rest *= form
    return rest, sorted(found.items(), key=lambda item: size(item[0]))


def reads_backwards(form: sp.Expr) -> bool:
    """Whether its first term, that with the most sines, has a minus sign."""
    return bool(next(iter(collect(form, waves_in(form)).values())).could_extract_minus_sign())


def _regrouped(forms: list[sp.Expr], halves: _Halves) -> list[sp.Expr]:
    """sin(u/2) cos(u/2) reads better as one factor, and so does any such pair."""
    shown = [halves.restored(form) for form in forms]
    while True:
        short = [
            k
            for k, one in enumerate(shown)
            if waves_in(one) and not set(families(one)) <= set(halves.families)
        ]
        for i, j in combinations(short, 2):
            merged = halves.restored(_expanded(forms[i] * forms[j]))
            terms = [len(sp.Add.make_args(one)) for one in (merged, shown[i], shown[j])]
            if (
                forms[i] != forms[j]
                and set(families(merged)) <= set(halves.families)
                and terms[0] <= max(terms[1:])
            ):
                forms[i], shown[i] = _expanded(forms[i] * forms[j]), merged
                del forms[j], shown[j]
                break
        else:
            return shown


def is_unwieldy(number: sp.Expr) -> bool:
    return number.has(Approximate) or any(abs(r.p) * r.q > _LONGEST_NUMBER for r in number.atoms(sp.Rational))


def decimal(number: sp.Expr) -> sp.Expr:
    value = Evaluator({})(number)
    return Approximate(value.number) if value.sign() else sp.S.Zero


def with_decimals(expr: sp.Expr) -> sp.Expr:
    """A polynomial that matters up to a factor, with decimals if its numbers are long."""
    terms = collect(expr, [atom for atom in sp.ordered(indeterminates(expr)) if not atom.is_number])
    if not any(is_unwieldy(100 * weight) for weight in terms.values()):
        return expr
    lead = next((weight for weight in terms.values() if decimal(weight) != 0), ONE)
    ratios = {monomial: cancel(weight / lead) for monomial, weight in terms.items()}
    return sp.Add(*(monomial * (decimal(r) if is_unwieldy(100 * r) else r) for monomial, r in ratios.items()))


def arranged(expr: sp.Expr, facts: Facts, first: Sequence[sp.Expr] = ()) -> sp.Expr:
    """A term for each product of sines and cosines, within a term for each power of the symbols `first`."""
    chosen = [symbol for symbol in first if symbol in indeterminates(expr)]
    groups = list(collect(expr, chosen or waves_in(expr)).items())[:: -1 if chosen else 1]
    terms = [
        product(monomial, arranged(weight, facts) if chosen else factored(weight, facts))
        for monomial, weight in groups
    ]
    terms.sort(key=is_negative)
    return with_neat_angles(total(*terms), facts)


def with_neat_angles(expr: sp.Expr, facts: Facts) -> sp.Expr:
    long = [w for w in expr.atoms(sp.Function) if is_wave(w) and w.args[0].is_Add]
    return rewritten(expr, {w: w.func(Product(factored(w.args[0], facts))) for w in long})
