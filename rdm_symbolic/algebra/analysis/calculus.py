"""Primitives by the rules a student uses, and values at a point."""

from functools import cache, partial

import sympy as sp
from sympy.integrals.rationaltools import ratint
from sympy.simplify.fu import TR8

from rdm_symbolic.algebra.assembly import is_monomial, multiplied, raised, rational, replaced
from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, mp
from rdm_symbolic.algebra.facts import Facts, Signs
from rdm_symbolic.algebra.numeric import NotEvaluable, Real, evaluate
from rdm_symbolic.algebra.rational import (
    cancel,
    coefficients,
    collect,
    factors,
    fraction,
    indeterminates,
    polynomial_integral,
)
from rdm_symbolic.algebra.written import plain
from rdm_symbolic.errors import LimitError, beyond_limit, refusal

_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo)
_PRIMITIVES = {
    sp.sin: lambda u: -sp.cos(u),
    sp.cos: sp.sin,
    sp.exp: sp.exp,
    sp.sinh: sp.cosh,
    sp.cosh: sp.sinh,
}


class NoPrimitive(LimitError):
    """A function that none of the rules integrates."""

    def __init__(self, expr: sp.Expr) -> None:
        super().__init__(*refusal("no-closed-form-found", expr=expr))


def power_primitive(expr: sp.Expr, variable: sp.Expr) -> sp.Expr | None:
    """That of a constant, or of a power of something linear in the variable: these need no facts."""
    base, power = expr.as_base_exp()
    if not expr.has(variable):
        return multiplied([expr, variable])
    if base == variable and power.is_Integer and power > 0:
        return multiplied([rational(1, power.p + 1), raised(variable, power.p + 1)])
    slope = _slope(base, variable) if power.is_number and power != -1 else None
    if slope is None or (power == 1 and slope not in (1, -1)):
        return None
    return base ** (power + 1) / (slope * (power + 1))


def primitive(expr: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr:
    """One primitive. `facts` holds the range of the variable, which tells how to write a logarithm."""
    weight, rest = expr.as_independent(variable, as_Add=False)
    if (found := power_primitive(rest, variable)) is not None:
        return weight * found
    expr = _without_absolute_values(expr, variable, facts)
    functions = [atom for atom in sp.ordered(indeterminates(expr)) if atom != variable and atom.has(variable)]
    return sp.Add(
        *(_term(weight, kernel, variable, facts) for kernel, weight in collect(expr, functions).items())
    )


def value_at(expr: sp.Expr, variable: sp.Expr, place: sp.Expr, facts: Signs) -> sp.Expr:
    """The value, or the limit where the formula breaks down, with functions in one canonical form."""
    value = canonical(replaced(expr, {variable: place}), facts)
    if value.has(*_NOT_FINITE):
        value = canonical(cancel(expr).xreplace({variable: place}), facts)
    if value.has(*_NOT_FINITE):
        side = "-" if facts.sign(place - variable) == 1 else "+"
        value = canonical(sp.limit(expr, variable, place, side), facts)
    if value.has(*_NOT_FINITE, sp.Limit, sp.AccumBounds):
        raise beyond_limit("load-deformation-unbounded", place=place)
    return value


def canonical(expr: sp.Expr, facts: Signs) -> sp.Expr:
    """Equal sines, logarithms and roots written alike, so that they cancel."""
    if not expr.args or (expr.is_Mul and is_monomial(expr)):
        return expr
    args = [canonical(arg, facts) for arg in expr.args]
    if isinstance(expr, sp.log):
        return _logarithm(args[0], facts)
    if isinstance(expr, sp.Abs) and (sign := facts.sign(args[0])) is not None:
        return sign * args[0]
    if expr.is_Function and len(args) == 1 and not args[0].has(*_NOT_FINITE):
        return expr.func(sp.expand(cancel(args[0])))
    if expr.is_Pow and expr.exp.is_Rational and not args[0].has(*_NOT_FINITE):
        if expr.exp.q == 2:
            return square_root(args[0], facts) ** expr.exp.p
        if expr.exp < 0 and args[0].is_Add and cancel(args[0]) == 0:
            return sp.zoo
    return expr if all(new is old for new, old in zip(args, expr.args, strict=True)) else expr.func(*args)


def square_root(expr: sp.Expr, facts: Signs) -> sp.Expr:
    """With the squares of known sign taken out."""
    number, parts = factors(expr)
    outside, inside = ONE, ONE
    for part, power in parts:
        sign = facts.sign(part)
        if sign is None and power % 4 == 0:
            outside *= part ** (power // 2)
        elif not sign:
            inside *= part**power
        else:
            number *= sign ** (power % 2)
            outside *= (sign * part) ** (power // 2)
            inside *= (sign * part) ** (power % 2)
    return outside * sp.sqrt(abs(number)) * sp.sqrt(sp.sign(number) * inside)


def _logarithm(argument: sp.Expr, facts: Signs) -> sp.Expr:
    if argument.has(*_NOT_FINITE):
        return sp.nan
    number, parts = factors(argument)
    if number == 0:
        return sp.zoo
    above = abs(number)
    primes = sp.factorrat(above, limit=10_000) if above.p * above.q < 10**30 else {above: 1}
    constant = sp.Add(*(power * sp.log(prime) for prime, power in primes.items()))
    signs = [facts.sign(part) for part, _ in parts]
    if not parts or not all(signs):
        return sp.log(argument) if parts else constant
    rest = sp.Mul(*((sign * part) ** power for sign, (part, power) in zip(signs, parts, strict=True)))
    return constant + min(
        sp.log(rest), -sp.log(1 / rest), key=lambda form: sp.default_sort_key(form.atoms(sp.log))
    )


def _without_absolute_values(expr: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr:
    signs = {atom: facts.sign(atom.args[0]) for atom in expr.atoms(sp.Abs) if atom.has(variable)}
    if None in signs.values():
        raise beyond_limit("abs-changes-sign-inside")
    return expr.xreplace({atom: sign * atom.args[0] for atom, sign in signs.items()})


def _slope(expr: sp.Expr, variable: sp.Expr) -> sp.Expr | None:
    linear = coefficients(expr, variable)
    return linear[1] if linear is not None and len(linear) == 2 else None


def _term(weight: sp.Expr, kernel: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr:
    """A primitive of `weight * kernel`, where the weight is a rational function."""
    if kernel == 1:
        return _rational(weight, variable, facts)
    base, power = kernel.as_base_exp()
    polynomial = coefficients(weight, variable)
    if power.is_Rational and power.q > 1 and _slope(base, variable) is not None:
        return _by_substitution(weight, base, power, variable, facts)
    if polynomial is not None:
        if not indeterminates(kernel) - {sp.sin(variable), sp.cos(variable)}:
            return sp.Add(
                *(c * _circular(variable**n * kernel, variable) for n, c in enumerate(polynomial) if c != 0)
            )
        if kernel.func in _PRIMITIVES and (slope := _slope(kernel.args[0], variable)) is not None:
            once = _PRIMITIVES[kernel.func](kernel.args[0]) / slope
            return weight * once - primitive(sp.diff(weight, variable) * once, variable, facts)
        if isinstance(kernel, sp.log | sp.atan):
            once = _rational(weight, variable, facts)
            return once * kernel - primitive(once * sp.diff(kernel, variable), variable, facts)
        if (linearised := sp.expand(TR8(kernel))) != kernel:
            return primitive(weight * linearised, variable, facts)
    raise NoPrimitive(weight * kernel)


@cache
def _circular(monomial: sp.Expr, angle: sp.Expr) -> sp.Expr:
    """A primitive of θᵏ cosᵐθ sinⁿθ in θ, cos θ and sin θ: linearised, then integrated by parts."""
    power, wave = monomial.as_independent(sp.sin, sp.cos, as_Add=False)
    while (linear := sp.expand(TR8(wave))) != wave:
        wave = linear
    result = ZERO
    for weight, term in (term.as_coeff_Mul() for term in sp.Add.make_args(wave)):
        if term == 1:
            result += weight * power * angle / (sp.degree(power, angle) + 1)
            continue
        factor, rate = weight * power, term.args[0].coeff(angle)
        while factor != 0:
            sign, wave = term.as_coeff_Mul()
            term = sign * _PRIMITIVES[wave.func](wave.args[0]) / rate
            result, factor = result + factor * term, -sp.diff(factor, angle)
    return cancel(sp.expand_trig(result))


def _rational(expr: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr:
    polynomial = coefficients(expr, variable)
    if polynomial is not None:
        return sp.Add(*(weight * variable ** (n + 1) / (n + 1) for n, weight in enumerate(polynomial)))
    poles = [part for part, power in factors(expr)[1] if power < 0 and part.has(variable)]
    degrees = [len(coefficients(pole, variable) or ()) - 1 for pole in poles]
    if degrees == [1]:
        return _by_substitution(expr, poles[0], ZERO, variable, facts)
    if not all(degree in (1, 2) for degree in degrees):
        raise NoPrimitive(expr)
    top, bottom = fraction(expr)
    result = ZERO
    for power, weight in collect(top, [variable]).items():
        real = sp.Dummy("x", real=True)
        found = ratint((power / bottom).xreplace({variable: real}), real).xreplace({real: variable})
        if (
            found.has(sp.RootSum, sp.I)
            or cancel(canonical(sp.diff(found, variable), facts) - power / bottom) != 0
        ):
            raise NoPrimitive(expr)
        result += weight * found.replace(sp.log, lambda argument: _real_logarithm(argument, variable, facts))
    return result


def _by_substitution(
    weight: sp.Expr, base: sp.Expr, power: sp.Expr, variable: sp.Expr, facts: Facts
) -> sp.Expr:
    """A primitive of `weight * base**power` through u = base, which is linear in the variable."""
    offset, slope = coefficients(base, variable) or (ZERO, ONE)
    u = sp.Dummy("u")
    top, bottom = fraction(weight.xreplace({variable: (u - offset) / slope}) / slope)
    *lower, lead = coefficients(bottom, u) or (ONE, ONE)
    if any(part != 0 for part in lower):
        raise NoPrimitive(weight * base**power)
    result = ZERO
    for n, part in enumerate(coefficients(top, u) or ()):
        raised = n - len(lower) + power + 1
        result += part / lead * (base**raised / raised if raised else _real_logarithm(base, variable, facts))
    return result


def _real_logarithm(argument: sp.Expr, variable: sp.Expr, facts: Facts) -> sp.Expr:
    """ln|argument| up to a constant, of a positive and if possible dimensionless ratio."""
    sign = facts.sign(argument)
    if sign is None:
        raise beyond_limit("stiffness-load-singular-if", argument=argument)
    origin = argument.xreplace({variable: ZERO})
    reference = facts.sign(origin)
    return sp.log(sign * argument / (reference * origin) if reference else sign * argument)


def definite(integral: sp.Integral, facts: Facts) -> sp.Expr:
    """Its value; an Approximate where it has no closed form but depends on one length scale only."""
    ((variable, lower, upper),) = integral.limits
    integrand = plain(integral.function)
    if (value := polynomial_integral(integrand, variable, lower, upper)) is not None:
        return value
    inside = facts.within(variable, *((lower, upper) if facts.sign(upper - lower) != -1 else (upper, lower)))
    try:
        found = primitive(integrand, variable, inside)
    except NoPrimitive:
        return _by_quadrature(integrand, variable, lower, upper, facts)
    return value_at(found, variable, upper, inside) - value_at(found, variable, lower, inside)


def _by_quadrature(
    integrand: sp.Expr, variable: sp.Expr, lower: sp.Expr, upper: sp.Expr, facts: Facts
) -> sp.Expr:
    t = sp.Dummy("t", positive=True)
    reduced = integrand.xreplace({variable: lower + t * (upper - lower)}) * (upper - lower)
    number, parts = factors(canonical(reduced, facts.assuming(1 - t)))
    constant = sp.Mul(number, *(part**power for part, power in parts if not part.has(t)))
    moving = sp.Mul(*(part**power for part, power in parts if part.has(t)))
    result = ZERO
    for monomial, weight in collect(
        moving, [a for a in indeterminates(moving) if not a.is_number and not a.has(t)]
    ).items():
        if weight.free_symbols - {t}:
            raise NoPrimitive(integrand)
        area, error = mp.quad(partial(_value, weight, t), mp.linspace(0, 1, 5), error=True, maxdegree=6)
        if error > 1e-22 * abs(area) + 1e-45:
            raise beyond_limit("integral-does-not-converge", integrand=integrand)
        result += monomial * Approximate(area)
    return constant * result


def _value(expr: sp.Expr, variable: sp.Expr, number: Real) -> Real:
    try:
        return evaluate(expr, {variable: number})
    except NotEvaluable:  # at an end
        return mp.zero
