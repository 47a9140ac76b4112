"""The closed list of units, with exact factors, and dimensions as powers of force, length, temperature, time."""

import re
from fractions import Fraction

import sympy as sp

from rdm_symbolic.frozen import frozen


@frozen
class Dimension:
    """The powers of the four base quantities."""

    force: Fraction | int = 0
    length: Fraction | int = 0
    temperature: Fraction | int = 0
    time: Fraction | int = 0

    @property
    def powers(self) -> tuple[Fraction | int, ...]:
        return (self.force, self.length, self.temperature, self.time)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(mine + theirs for mine, theirs in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(*(mine * power for mine in self.powers))

    @property
    def si(self) -> str:
        """Its SI unit as a problem file would write it; empty for a pure number."""
        if self == STRESS:
            return "Pa"
        if (rest := self / MASS) == LENGTH**rest.length:
            per = -rest.length
            return f"kg/{(LENGTH**per).si}" if per > 0 else "*".join(["kg", *([rest.si] if per < 0 else [])])
        named = list(zip(("N", "m", "K", "s"), self.powers, strict=True))
        above = "*".join(name if n == 1 else f"{name}^{n}" for name, n in named if n > 0)
        if not above:
            return "*".join(f"{name}^{n}" for name, n in named if n)
        return above + "".join(f"/{name}" if n == -1 else f"/{name}^{-n}" for name, n in named if n < 0)


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
MOMENT = FORCE * LENGTH
STRESS = FORCE / LENGTH**2
MASS = Dimension(force=1, length=-1, time=2)

_TEN = sp.Integer(10)
_DECIMAL = {
    LENGTH: {"m": 0, "km": 3, "dm": -1, "cm": -2, "mm": -3, "µm": -6, "μm": -6, "um": -6},
    FORCE: {"N": 0, "daN": 1, "kN": 3, "MN": 6},
    MOMENT: {"Nm": 0, "Nmm": -3, "daNm": 1, "kNm": 3, "MNm": 6, "J": 0, "kJ": 3},
    STRESS: {"Pa": 0, "kPa": 3, "MPa": 6, "GPa": 9, "bar": 5},
    TEMPERATURE: {"K": 0, "°C": 0, "degC": 0},
    MASS: {"kg": 0},
    NUMBER: {"rad": 0, "mrad": -3},
}
_FURTHER = {
    MOMENT: {"mkN": 3, "mdaN": 1, "mmN": -3, "Ncm": -2, "kNcm": 1, "kNmm": 0, "daNcm": -1, "daNmm": -2}
    | {"mJ": -3, "MJ": 6},
    FORCE: {"mN": -3},
    LENGTH: {"nm": -9},
    STRESS: {"hPa": 2, "hbar": 7, "kbar": 8},
    MASS: {"g": -3, "t": 3},
    NUMBER: {"µrad": -6, "%": -2},
}
Units = dict[str, tuple[sp.Expr, Dimension]]


def _decimal(powers: dict[Dimension, dict[str, int]]) -> Units:
    return {name: (_TEN**n, dimension) for dimension, names in powers.items() for name, n in names.items()}


GRAVITY = sp.Rational("9.81")  # m/s², for the weight of a mass
_KGF, _POUND, _INCH = sp.Rational("9.80665"), sp.Rational("0.45359237"), sp.Rational("0.0254")
_LBF, _FOOT = _POUND * _KGF, 12 * _INCH
CUSTOMARY: Units = {
    name: (factor, dimension)
    for dimension, names in {
        LENGTH: {"in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT},
        FORCE: {"lbf": _LBF, "kip": 1000 * _LBF},
        FORCE / LENGTH: {"plf": _LBF / _FOOT, "klf": 1000 * _LBF / _FOOT},
        STRESS: {"psi": _LBF / _INCH**2, "ksi": 1000 * _LBF / _INCH**2}
        | {"psf": _LBF / _FOOT**2, "ksf": 1000 * _LBF / _FOOT**2},
        MASS: {"lbm": _POUND},
        TEMPERATURE: {"°F": sp.Rational(5, 9)},
    }.items()
    for name, factor in names.items()
}
# `UNITS` are units wherever they follow a number and a space. The others may be symbols too: see `loose_units`.
UNITS: Units = _decimal(_DECIMAL) | dict.fromkeys(("deg", "°"), (sp.pi / 180, NUMBER))
ALL_UNITS = UNITS | _decimal(_FURTHER) | CUSTOMARY | {"kgf": (_KGF, FORCE), "tf": (1000 * _KGF, FORCE)}

_SPELLED = {
    "°": ("degrés", "degré", "degres", "degre", "degrees", "degree"),
    "rad": ("radians", "radian", "rd"),
    "bar": ("bars",),
    "µm": ("mum", "mu m", "microns"),
    "kg": ("kilos",),
    "t": ("tonne", "tonnes"),
    "µrad": ("murad", "mu rad"),
    "in": ("inch", "inches"),
    "ft": ("foot", "feet"),
    "lbf": ("lb", "lbs"),
    "kip": ("kips",),
}
_PREFIXES = {"": "", "milli": "m", "centi": "c", "déca": "da", "deca": "da", "kilo": "k"}
_PREFIXES |= {"méga": "M", "mega": "M", "giga": "G"}
_STEMS = {"newton": "N", "Newton": "N", "pascal": "Pa", "joule": "J", "gramme": "g", "gram": "g"}
_STEMS |= dict.fromkeys(("mètre", "metre", "meter"), "m")
SPELLINGS = {spelled: name for name, spellings in _SPELLED.items() for spelled in spellings} | {
    prefix + stem + plural: letter + symbol
    for prefix, letter in _PREFIXES.items()
    for stem, symbol in _STEMS.items()
    for plural in ("", "s")
    if letter + symbol in (*UNITS, "g")
}


def _one_of(units: Units) -> str:
    names = "|".join(sorted(units, key=len, reverse=True))
    return rf"({names})(?:(?:\^|\*\*)\(([-+]?\d)\)|(?:\^|\*\*)([-+]?\d)|(\d))?(?!\w)"


_ONE_UNIT = _one_of(UNITS)
_SEPARATOR = r"(?:\s*[*/]\s*|\.|\s+)"
_FACTOR = rf"(/\s*)?{_one_of(ALL_UNITS)}"
_RESPELLED = r"‹[^\s›]+›"
UNIT_PATTERN = rf"(?:(?:1?/\s*(?=K|°C))?{_ONE_UNIT}(?:{_SEPARATOR}{_ONE_UNIT})*|{_RESPELLED})"


@frozen
class Unit:
    """A product of powers of listed units."""

    parts: tuple[tuple[str, int], ...] = ()

    @staticmethod
    def read(text: str) -> "Unit":
        parts = []
        for match in re.finditer(_FACTOR, text):
            below, name, *powers = match.groups()
            parts.append((name, int(next((p for p in powers if p), 1)) * (-1 if below else 1)))
        return Unit(tuple(parts))

    def __str__(self) -> str:
        """As a problem file would write it."""
        above = "*".join(name if n == 1 else f"{name}^{n}" for name, n in self.parts if n > 0)
        if not above:
            return "*".join(f"{name}^{n}" for name, n in self.parts)
        return above + "".join(f"/{name}" if n == -1 else f"/{name}^{-n}" for name, n in self.parts if n < 0)

    @property
    def factor(self) -> sp.Expr:
        return sp.Mul(*(ALL_UNITS[name][0] ** power for name, power in self.parts))

    @property
    def dimension(self) -> Dimension:
        result = NUMBER
        for name, power in self.parts:
            result *= ALL_UNITS[name][1] ** power
        return result


@frozen
class UnitSystem:
    """A unit of force and a unit of length, from which those of all the other quantities follow."""

    force: str = "N"
    length: str = "m"

    def unit(self, dimension: Dimension) -> Unit:
        """Of a dimension with whole powers, in which time has no part."""
        named = zip((self.force, self.length, "K"), dimension.powers, strict=False)
        return Unit(tuple((name, int(power)) for name, power in named if power))


_MULTIPLES = {
    "N": ("N", "kN", "MN"),
    "N*m": ("N*m", "kN*m", "MN*m"),
    "N/m": ("N/m", "kN/m", "MN/m"),
    "N*m^2": ("N*m^2", "kN*m^2", "MN*m^2"),
    "Pa": ("Pa", "kPa", "MPa", "GPa"),
    "m": ("µm", "mm", "m"),
    "m^2": ("mm^2", "cm^2", "m^2"),
    "m^3": ("mm^3", "cm^3", "m^3"),
    "m^4": ("mm^4", "cm^4", "m^4"),
    "rad": ("mrad", "rad"),
    "rad/m": ("mrad/m", "rad/m"),
}
_CUSTOMARY_MULTIPLES = {
    "N": ("lbf", "kip"),
    "N*m": ("lbf*ft", "kip*ft"),
    "N/m": ("lbf/ft", "kip/ft"),
    "N*m^2": ("kip*in^2",),
    "Pa": ("psi", "ksi"),
    "m": ("in", "ft"),
    "m^2": ("in^2",),
    "m^3": ("in^3",),
    "m^4": ("in^4",),
    "rad/m": ("mrad/ft", "rad/ft"),
    "kg": ("lbm",),
    "kg/m^3": ("lbm/ft^3",),
}


def sensible_unit(si: str, magnitude: float, is_customary: bool = False) -> Unit:
    """The multiple of an SI unit in which an engineer would quote this magnitude."""
    customary = _CUSTOMARY_MULTIPLES.get(si) if is_customary else None
    multiples = [Unit.read(text) for text in customary or _MULTIPLES.get(si, (si,))]
    if magnitude == 0:
        return multiples[0] if customary else Unit.read(si)
    least = 0.1 if si in ("m", "m^2", "rad") else 1
    if customary and si == "m":
        least = 3.99  # a size of less than four feet is in inches
    fitting = [unit for unit in multiples if abs(magnitude) >= least * float(unit.factor)]
    return fitting[-1] if fitting else multiples[0]
