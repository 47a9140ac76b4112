"""How a wrong answer differs from the right one."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

from rdm_symbolic.algebra.units import NUMBER, Dimension
from rdm_symbolic.grading.judging.comparison import Comparison
from rdm_symbolic.grading.terms.evaluation import EXACT, PI, ZERO, values
from rdm_symbolic.grading.terms.homogeneity import Mixed, dimension_of
from rdm_symbolic.grading.terms.showing import raised, shown
from rdm_symbolic.grading.terms.tree import Term, negated, product

CAUSES = (
    *("sign", "factor", "dimension", "missing-term", "extra-term"),
    *("unit", "rounding", "unknown-symbol", "form", "other"),
)
_NEAR = Decimal("0.101")
_SIMPLE = sorted({Fraction(n) for n in (2, 3, 4, 5, 6, 8, 12, 16, 32, 64)} | {Fraction(3, 2), Fraction(4, 3)})
_MOST_TERMS = 24


class Finding(NamedTuple):
    """One way in which an answer is wrong. `key` is that of a sentence, which `details` fill in."""

    name: str
    key: str
    details: tuple[tuple[str, str], ...] = ()

    @staticmethod
    def of(name: str, key: str = "", /, **details: str) -> "Finding":
        return Finding(name, key or name, tuple(details.items()))


def cause(comparison: Comparison) -> Finding:
    target, reading = comparison.target, comparison.reading
    if comparison.term.shape != target.reference.formula.body.shape:
        return Finding.of("other", "shape")
    if target.factor_of is not None:
        return Finding.of("other", "not-proportional")
    if not comparison.has_right_unit and (reading.has_unit or not comparison.symbols):
        wanted = target.vocabulary.dimension
        if reading.has_unit and (
            not target.vocabulary.has_units or (wanted == NUMBER and not target.is_angle)
        ):
            return Finding.of("unit", "unit-unwanted")
        unit = "rad" if target.is_angle and wanted == NUMBER else _unit(wanted or NUMBER)
        return Finding.of("unit", "unit-wrong" if reading.has_unit else "unit-missing", unit=unit)
    return _by_ratio(comparison) or _by_dimension(comparison) or _by_terms(comparison) or Finding.of("other")


def _unit(dimension: Dimension) -> str:
    text = re.sub(r"\^(-?\d+/\d+)", r"^(\1)", dimension.si.replace("*", "·"))
    return re.sub(r"\^(-?\d+)", lambda match: raised(match[1]), text)


def _by_ratio(comparison: Comparison) -> Finding | None:
    pairs = comparison.pairs
    if None in comparison.found or any(bool(a) != bool(b) for a, b in pairs):
        return None
    if not (ratios := sorted(a / b for a, b in pairs if b)):
        return None
    ratio, is_number = ratios[len(ratios) // 2], not comparison.reading.names
    tolerance = max(comparison.tolerance, EXACT) if comparison.is_tolerant else EXACT
    spread = sorted(abs(other / ratio - 1) for other in ratios)
    # Rounded coefficients keep a ratio only away from the zeros of a sum.
    spread_most = spread[3 * len(spread) // 4] if comparison.is_tolerant else spread[-1]
    if (
        (comparison.reading.has_decimals or comparison.is_measured or is_number)
        and abs(ratio - 1) <= _NEAR >= spread_most
        and not comparison.has_same_values
    ):
        return Finding.of("rounding", gap=f"{100 * max(abs(ratio - 1), spread_most):.2g}")
    if spread_most > tolerance or comparison.has_same_values:
        return None

    def is_near(other: Decimal) -> bool:
        return abs(abs(ratio) - other) <= tolerance * other

    if is_near(Decimal(1)):
        return Finding.of("sign") if ratio < 0 else None
    if is_number or comparison.is_measured:
        power = round(abs(ratio).log10())
        if power and is_near(Decimal(1).scaleb(power)):
            return Finding.of("unit", "power-of-ten", power=raised(str(power)))
        if comparison.target.is_angle and (is_near(180 / PI) or is_near(PI / 180)):
            return Finding.of("unit", "degrees")
    if is_number and (comparison.is_tolerant or not comparison.reference.formula.names):
        simple = [
            f for one in _SIMPLE for f in (one, 1 / one) if is_near(Decimal(f.numerator) / f.denominator)
        ]
        return Finding.of("factor", factor=("−" if ratio < 0 else "") + str(simple[0])) if simple else None
    fraction = Fraction(ratio).limit_denominator(400)
    is_neat = abs(Decimal(fraction.numerator) / fraction.denominator - ratio) <= EXACT and abs(ratio) < 10**6
    return Finding.of("factor", factor=(str(fraction) if is_neat else f"{ratio:.3g}").replace("-", "−"))


def _by_dimension(comparison: Comparison) -> Finding | None:
    target, wanted = comparison.target, comparison.target.vocabulary.dimension
    if not target.is_homogeneous or not (
        comparison.symbols if comparison.is_valued else comparison.reading.names
    ):
        return None
    try:
        found = dimension_of(comparison.term, target.dimensions)
    except Mixed:
        return Finding.of("dimension", "dimension-mixed")
    if found is None or wanted is None or found == wanted:
        return None
    key = "dimension-lost" if found == NUMBER else "dimension-gained" if wanted == NUMBER else "dimension"
    return Finding.of("dimension", key, found=_unit(found), wanted=_unit(wanted))


def _by_terms(comparison: Comparison) -> Finding | None:
    if (
        None in comparison.found
        or comparison.term.kind == "matrix"
        or not all(map(any, zip(*comparison.pairs, strict=True)))
    ):
        return None
    if _leftover(comparison, comparison.reference.formula.term, [a for a, _ in comparison.pairs]):
        return Finding.of("missing-term")
    extra = _leftover(comparison, comparison.term, [b for _, b in comparison.pairs])
    return Finding.of("extra-term", term=shown(Term("sum", tuple(extra)))) if extra else None


def _leftover(comparison: Comparison, whole: Term, wanted: Sequence[Decimal]) -> list[Term]:
    """The terms to take out of `whole` for it to have these values."""
    terms = _expanded(whole)
    if not 1 < len(terms) <= _MOST_TERMS:
        return []
    points = [point for point, _ in comparison.probes]
    tolerance = max(comparison.tolerance, EXACT) if comparison.is_tolerant else EXACT
    first = max(range(len(wanted)), key=lambda rank: (bool(wanted[rank]), -rank))
    sizes = [float((values(term, points[first]) or [ZERO])[0] / wanted[first]) for term in terms]
    room, ranks = float(tolerance) + 1e-12 * max(map(abs, sizes)), range(len(terms))
    counts = range(1, len(terms)) if len(terms) <= 8 else (1, 2, len(terms) - 2, len(terms) - 1)
    likely = (
        kept
        for count in counts
        for kept, parts in zip(combinations(ranks, count), combinations(sizes, count), strict=True)
        if abs(sum(parts) - 1) <= room
    )
    for kept in islice(likely, _MOST_TERMS):
        part = Term("sum", tuple(terms[rank] for rank in kept))
        if all(
            (found := values(part, point)) and abs(found[0] - number) <= tolerance * abs(number)
            for point, number in zip(points, wanted, strict=True)
        ):
            return [terms[rank] for rank in ranks if rank not in kept]
    return []


def _expanded(term: Term) -> list[Term]:
    """Products spread over sums, for as long as that gives few terms."""
    if term.kind == "sum":
        return [part for arg in term.args for part in _expanded(arg)]
    if term.kind == "minus":
        return [negated(part) for part in _expanded(term.args[0])]
    if term.kind != "product":
        return [term]
    rows: list[tuple[Term, ...]] = [()]
    for parts in map(_expanded, term.args):
        if len(rows) * len(parts) > _MOST_TERMS:
            return [term]
        rows = [(*row, part) for row in rows for part in parts]
    return [product(*row) for row in rows]
