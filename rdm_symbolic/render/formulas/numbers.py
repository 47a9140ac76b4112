"""Numbers and units as they are printed."""

from decimal import Decimal

import sympy as sp

from rdm_symbolic.algebra.atoms import mp
from rdm_symbolic.algebra.numeric import Evaluator, evaluate
from rdm_symbolic.algebra.units import Unit, sensible_unit
from rdm_symbolic.render.formulas.boxes import Box, Script, Sign, Upright, row

RESULT_DIGITS = 4
WORKING_DIGITS = 6
_EXACT_DIGITS = 7
_POWERS_OF_STRESS = {"N^2/m^4": 2, "N^3/m^6": 3}


def unit_for(si: str, magnitude: float, is_customary: bool = False) -> Unit:
    """The multiple in which an engineer would quote it: MPa² for the square of a stress."""
    if si not in _POWERS_OF_STRESS:
        return sensible_unit(si, magnitude, is_customary)
    power = _POWERS_OF_STRESS[si]
    return Unit(((sensible_unit("Pa", abs(magnitude) ** (1 / power), is_customary).parts[0][0], power),))


def exact_decimal(number: sp.Expr, digits: int = _EXACT_DIGITS) -> Decimal | None:
    """The number as a decimal, if so few digits write it exactly."""
    if not number.is_Rational:
        return None
    rounded = Decimal(mp.nstr(evaluate(number), digits))
    return rounded if sp.Rational(*rounded.as_integer_ratio()) == number else None


def decimal(
    number: sp.Expr, lang: str, digits: int = WORKING_DIGITS, exact_digits: int = _EXACT_DIGITS
) -> Box:
    value = exact_decimal(number, exact_digits)
    if value is None and Evaluator({})(number).sign() == 0:  # what rounding leaves of a cancellation
        value = Decimal(0)
    value = (Decimal(mp.nstr(evaluate(number), digits)) if value is None else value).normalize()
    sign, power = [Sign.NEGATIVE] if value < 0 else [], value.adjusted()
    if -4 <= power < 7:
        return row(*sign, _digits(abs(value), lang))
    mantissa = abs(value).scaleb(-power)
    ten = Script(Upright("10"), above=integer(power))
    return row(*sign, ten) if mantissa == 1 else row(*sign, _digits(mantissa, lang), Sign.TIMES, ten)


def integer(number: int) -> Box:
    return row(*([Sign.NEGATIVE] if number < 0 else []), _digits(Decimal(abs(number)), "en"))


def _digits(value: Decimal, lang: str) -> Box:
    text = f"{value:,f}".replace(",", " ") if value >= 10_000 else f"{value:f}"
    return Upright(text.replace(".", ",") if lang == "fr" else text)


def unit_box(unit: Unit) -> Box:
    def power(name: str, n: int) -> Box:
        shown = Upright({"deg": "°", "degC": "°C", "um": "µm"}.get(name, name))
        return shown if n == 1 else Script(shown, above=integer(n))

    above = [power(name, n) for name, n in unit.parts if n > 0]
    below = [(name, n) for name, n in unit.parts if n < 0]
    if above and len(below) == 1:
        tail: list[Box] = [Sign.SLASH, power(below[0][0], -below[0][1])]
    else:
        above, tail = above + [power(name, n) for name, n in below], []
    return row(*[item for box in above for item in (Sign.DOT, box)][1:], *tail)


def with_unit(number: Box, unit: Unit) -> Box:
    if not unit.parts:
        return number
    return row(number, *([Sign.THIN] if unit.parts[0][0] not in ("deg", "°") else []), unit_box(unit))
