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
UNITS: dict[str, tuple[sp.Expr, Dimension]] = {
    name: (_TEN**power, dimension) for dimension, names in _DECIMAL.items() for name, power in names.items()
} | dict.fromkeys(("deg", "°"), (sp.pi / 180, NUMBER))

_NAME = "|".join(sorted(UNITS, key=len, reverse=True))
_ONE_UNIT = rf"({_NAME})(?:(?:\^|\*\*)\(([-+]?\d)\)|(?:\^|\*\*)([-+]?\d)|(\d))?(?!\w)"
_SEPARATOR = r"(?:\s*[*/]\s*|\.|\s+)"
UNIT_PATTERN = rf"(?:1?/\s*(?=K|°C))?{_ONE_UNIT}(?:{_SEPARATOR}{_ONE_UNIT})*"


@frozen
class Unit:
    """A product of powers of listed units."""

    parts: tuple[tuple[str, int], ...] = ()

    @staticmethod
    def read(text: str) -> "Unit":
        parts = []
        for match in re.finditer(rf"(/\s*)?{_ONE_UNIT}", text):
            below, name, *powers = match.groups()
            parts.append((name, int(next((p for p in powers if p), 1)) * (-1 if below else 1)))
        return Unit(tuple(parts))

    @property
    def factor(self) -> sp.Expr:
        return sp.Mul(*(UNITS[name][0] ** power for name, power in self.parts))

    @property
    def dimension(self) -> Dimension:
        result = NUMBER
        for name, power in self.parts:
            result *= UNITS[name][1] ** power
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


def sensible_unit(si: str, magnitude: float) -> Unit:
    """The multiple of an SI unit in which an engineer would quote this magnitude."""
    multiples = [Unit.read(text) for text in _MULTIPLES.get(si, (si,))]
    if magnitude == 0:
        return Unit.read(si)
    least = 0.1 if si in ("m", "m^2", "rad") else 1
    fitting = [unit for unit in multiples if abs(magnitude) >= least * float(unit.factor)]
    return fitting[-1] if fitting else multiples[0]
