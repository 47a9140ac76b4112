"""The worst point of a section, or of several stretches of members, where no formula gives it.

Symbols are allowed as long as they only scale the stresses: the point is then the same for all their values.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import sympy as sp

from rdm_symbolic.algebra.analysis.climbing import ROUND_SHARES, Landscape, Shares, highest
from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, X
from rdm_symbolic.algebra.numeric import compiled, evaluate
from rdm_symbolic.algebra.rational import cancel, coefficients, factors
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet, NeedsValues
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.stresses.numeric_stresses import Influences, NumericStresses, Region
from rdm_symbolic.mechanics.sections.stresses.stress_points import StressPoint, faces_of
from rdm_symbolic.model.shapes.outlines import extent
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.phrases import Phrase

_WHAT = Phrase("sought.worst-point")
_POWERS = {"S": 2, "I": 4, "Iy": 4, "J": 4}
_STEPS_ALONG = 16
_MOST_PROBES = 400
_probes: dict[tuple[str, frozenset[Freedom]], NumericStresses] = {}


@frozen
class Loaded:
    """A section and the values of its internal forces, which may vary with `X` between two bounds."""

    sheet: CalculationSheet
    forces: Mapping[Freedom, sp.Expr]
    lower: sp.Expr = ZERO
    upper: sp.Expr = ZERO


@frozen
class WorstPoint:
    """The place where an equivalent stress is greatest.

    `height` is σ² + k τ², up to the factor that the symbols make.
    """

    height: float
    rank: int
    abscissa: sp.Expr
    site: StressPoint


def greatest_height(stretches: Sequence[Loaded], weight: int) -> float:
    return highest(_landscapes(stretches, weight)[0])[0] if stretches else 0.0


def _landscapes(
    stretches: Sequence[Loaded], weight: int
) -> tuple[list[Landscape], list[tuple[int, NumericStresses, Region]]]:
    """With the rank of the stretch, its numeric stresses and the region that each covers."""
    laws = _without_symbols(stretches, [_scale(one.sheet) for one in stretches])
    landscapes, owners = [], []
    for rank, (one, forces) in enumerate(zip(stretches, laws, strict=True)):
        numeric, at = _probe(one.sheet, frozenset(forces)), _forces_at(forces)
        # The stress is a norm of the forces, so that it is greatest at an end where these are linear.
        steps = max(_STEPS_ALONG if not is_linear(law) else int(law.has(X)) for law in forces.values())
        for region in numeric.regions:
            owners.append((rank, numeric, region))
            landscapes.append(_landscape(numeric, region, at, steps, weight))
    return landscapes, owners


def worst_site(stretches: Sequence[Loaded], weight: int) -> WorstPoint:
    landscapes, owners = _landscapes(stretches, weight)
    height, index, (along, *shares) = highest(landscapes)
    rank, numeric, region = owners[index]
    one, site = stretches[rank], region.site(*shares)
    abscissa = one.lower + _share(along) * (one.upper - one.lower)
    if site.angle is not None:
        site = replace(site, angle=sp.pi * (1 - 2 * _share(shares[0])))
    return WorstPoint(height, rank, abscissa, _exact(site, numeric, _scale(one.sheet)))


def is_linear(law: sp.Expr) -> bool:
    return not law.has(X) or len(coefficients(law, X) or ()) in (1, 2)


def _share(share: float) -> sp.Expr:
    nearest = round(share * ROUND_SHARES)
    return sp.Rational(nearest, ROUND_SHARES) if nearest / ROUND_SHARES == share else Approximate(share)


def _scale(sheet: CalculationSheet) -> sp.Expr:
    """The length of which all its sizes are multiples; it is 1 when the symbols are."""
    section = sheet.section
    first = next(length for length in section.lengths if length != 0)
    scale = cancel(first / first.xreplace(dict.fromkeys(first.free_symbols, ONE)))
    ratios = [length / scale for length in section.lengths]
    ratios += [
        value / scale ** _POWERS[name] for name, value in section.properties.items() if name in _POWERS
    ]
    if scale.has(X, sp.zoo, sp.nan) or any(cancel(ratio).free_symbols for ratio in ratios):
        raise NeedsValues(_WHAT, section.symbols)
    return scale


def _probe(sheet: CalculationSheet, acting: frozenset[Freedom]) -> NumericStresses:
    """Of the section at unit scale, on a blackboard of its own. The students of a class share it."""
    section = sheet.section.filled(dict.fromkeys(sheet.section.symbols, ONE))
    if (key := (repr(section), acting)) not in _probes:
        if len(_probes) >= _MOST_PROBES:
            _probes.clear()
        _probes[key] = NumericStresses(
            CalculationSheet(Work(sheet.work.problem.at({})), section, {}, sheet.rules), acting
        )
    return _probes[key]


def _without_symbols(stretches: Sequence[Loaded], scales: list[sp.Expr]) -> list[dict[Freedom, sp.Expr]]:
    """The forces on the sections of unit scale, with `X` from 0 to 1, and without their common factor."""
    laws = [
        {
            f: value.xreplace({X: one.lower + X * (one.upper - one.lower)}) / scale ** (2 + f.is_rotation)
            for f, value in one.forces.items()
        }
        for one, scale in zip(stretches, scales, strict=True)
    ]
    parts = factors(next(iter(laws[0].values())))[1]
    common = sp.Mul(*(part**power for part, power in parts if part.free_symbols and not part.has(X)))
    laws = [{f: cancel(law / common) for f, law in forces.items()} for forces in laws]
    if symbols := sp.Tuple(*(law for forces in laws for law in forces.values())).free_symbols - {X}:
        raise NeedsValues(_WHAT, symbols)
    return laws


def _forces_at(forces: Mapping[Freedom, sp.Expr]) -> Callable[[float], dict[Freedom, float]]:
    functions = {f: compiled(law, X) for f, law in forces.items()}
    return cache(
        lambda share: {
            f: float(function(min(max(share, 1e-15), 1 - 1e-15))) for f, function in functions.items()
        }
    )


def _landscape(
    numeric: NumericStresses,
    region: Region,
    at: Callable[[float], dict[Freedom, float]],
    steps: int,
    weight: int,
) -> Landscape:
    @cache
    def influences(*shares: float) -> Influences:
        return numeric.influences(region.site(*shares))

    def height(place: Shares) -> float:
        forces, sigma, up, across = at(place[0]), 0.0, 0.0, 0.0
        for freedom, unit in influences(*place[1:]).items():
            force = forces.get(freedom, 0.0)
            sigma, up, across = sigma + force * unit[0], up + force * unit[1], across + force * unit[2]
        return sigma**2 + weight * (up**2 + across**2)

    return height, (steps, *region.steps)


def _exact(site: StressPoint, numeric: NumericStresses, scale: sp.Expr) -> StressPoint:
    """A coordinate that falls on the centroid or on an edge is that very length."""
    sheet, reach = numeric.sheet, extent(numeric.sheet.loops)

    def among(value: float, options: list[sp.Expr], tolerance: float) -> sp.Expr:
        return next((one for one in options if abs(evaluate(one) - value) < tolerance), Approximate(value))

    y, z = (
        scale
        * among(value, [ZERO, *slices_of(sheet, swap).levels], 1e-6 * reach * (site.angle is None) + 1e-14)
        for value, swap in ((site.y, False), (site.z, True))
    )
    ratios = [face.twist for face in faces_of(sheet, dict.fromkeys(numeric.acting, ONE)) or ()]
    twist = {f: among(value, [ZERO, ONE, -ONE, *ratios], 1e-9) for f, value in site.twist.items()}
    return replace(site, y=y, z=z, twist=twist)
