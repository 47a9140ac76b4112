"""The mechanisms that a teacher would try beside the governing one: the simplest, then the most dangerous."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import comb, inf

from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.plasticity.mechanisms.limit import conditions_of
from rdm_symbolic.mechanics.plasticity.mechanisms.mechanism import Mechanism, is_unwieldy, mechanism_of
from rdm_symbolic.mechanics.plasticity.mechanisms.virtual_motion import VirtualMotion
from rdm_symbolic.mechanics.plasticity.yielding.layout import Layout, Span
from rdm_symbolic.mechanics.plasticity.yielding.search import Conditions, Guess
from rdm_symbolic.mechanics.plasticity.yielding.trial import Trial, troughs

MOST_SHOWN = 6
_MOST_TRIED = 24
_MOST_SUBSETS = 20_000
_SMALL = 1e-9
Reduced = tuple[list[float], dict[int, float]]  # a combination of rows, and its weights


def candidates(layout: Layout, governing: Mechanism, trial: Trial) -> list[Mechanism]:
    """From the fewest hinges to the most, the governing one included."""
    conditions = conditions_of(layout, layout.growing, trial)
    guesses = [Guess(site, 1) for site in layout.sites]
    guesses += [Guess(span, 1, 0.4371 + 0.0173 * (n % 7)) for n, span in enumerate(layout.spans)]
    rows = _scaled([conditions.row(guess)[:-2] for guess in guesses])
    deepest = max(
        (n for n in range(1, len(layout.redundants) + 2) if comb(len(rows), n - 1) * n <= _MOST_SUBSETS),
        default=1,
    )
    found = [
        (load, hinges)
        for weights in _circuits(rows, [], 0, deepest)
        for load, hinges in [_driven([guesses[n] for n in weights], list(weights.values()), conditions)]
        if load < inf and not is_unwieldy(hinges)
    ]
    simplest = sorted(found, key=lambda one: (len(one[1]), one[0]))[: MOST_SHOWN - 2]
    kept = [governing]
    for _, hinges in (
        simplest + [one for one in sorted(found, key=lambda one: one[0]) if one not in simplest]
    )[:_MOST_TRIED]:
        if len(kept) < MOST_SHOWN and (placed := _best_places(hinges, conditions)):
            with suppress(RdmError):  # its signs or its places depend on more than the result does
                mechanism = mechanism_of(placed, layout, layout.growing, trial)
                is_new = all(mechanism.hinges != other.hinges for other in kept)
                kept += (
                    [mechanism]
                    if is_new
                    and _is_natural(layout, mechanism)
                    and not _is_resisted(layout, mechanism, trial)
                    else []
                )
    rank = {path: n for n, path in enumerate(layout.frame.paths.values())}
    return sorted(
        kept, key=lambda one: (len(one.hinges) + _reach(one), [rank[h.site.path] for h in one.hinges])
    )


def _is_natural(layout: Layout, mechanism: Mechanism) -> bool:
    """Nobody would end a span's mechanism at a point that only has a name: no load, no support, no change."""
    frame, structure = layout.frame, layout.frame.structure
    marked = {one.point for one in structure.supports} | {one.point for one in structure.point_loads}

    def is_plain(point: str) -> bool:
        members = {(p.axes[0], p.member.kind, repr(p.member.section)) for p in frame.meeting(point)}
        tied = any(
            point in (frame.paths[bar].member.start, frame.paths[bar].member.end) for bar in frame.bars
        )
        return len(members) == 1 and point not in marked and not tied

    sites = [hinge.site for hinge in mechanism.hinges]
    return not mechanism.places or not any(is_plain(site.name) for site in sites if not site.is_inside)


def _is_resisted(layout: Layout, mechanism: Mechanism, trial: Trial) -> bool:
    """Whether it moves a frame against one of its loads: nobody would try that one."""
    rotations = [rotation.xreplace(mechanism.places) for rotation in mechanism.rotations]
    works = VirtualMotion(layout, mechanism.placed, rotations).of_loads()
    return bool(layout.frame.beams) and any(trial(amount * moved) < 0 for amount, moved in works)


def _reach(mechanism: Mechanism) -> int:
    return len({hinge.site.path for hinge in mechanism.hinges}) if len(mechanism.hinges) > 3 else 0


def _scaled(rows: list[list[float]]) -> list[list[float]]:
    scales = [max(map(abs, column)) or 1.0 for column in zip(*rows, strict=True)]
    return [[entry / scale for entry, scale in zip(row, scales, strict=True)] for row in rows]


def _reduced(row: list[float], rank: int, basis: Sequence[Reduced]) -> Reduced:
    weights = {rank: 1.0}
    for other, own in basis:
        lead = max(range(len(other)), key=lambda i, other=other: abs(other[i]))  # type: ignore[misc]
        if factor := row[lead] / other[lead]:
            row = [entry - factor * term for entry, term in zip(row, other, strict=True)]
            weights |= {n: weights.get(n, 0.0) - factor * weight for n, weight in own.items()}
    return row, {n: weight for n, weight in sorted(weights.items()) if abs(weight) > _SMALL}


def _circuits(
    rows: list[list[float]], basis: list[Reduced], start: int, deepest: int
) -> Iterator[dict[int, float]]:
    """The smallest sets of rows that are dependent, with the weights that cancel them."""
    for rank in range(start, len(rows)):
        row, weights = _reduced(rows[rank], rank, basis)
        if all(abs(entry) < _SMALL for entry in row):
            yield from ([weights] if len(weights) == len(basis) + 1 else [])
        elif len(basis) + 1 < deepest:
            yield from _circuits(rows, [*basis, (row, weights)], rank + 1, deepest)


def _driven(guesses: list[Guess], weights: list[float], conditions: Conditions) -> tuple[float, list[Guess]]:
    """The load of a mechanism, and its hinges with the signs that make the growing load work."""
    rows = [conditions.row(replace(guess, sign=1)) for guess in guesses]
    terms = [weight * row[-2] for weight, row in zip(weights, rows, strict=True)]
    if abs(sum(terms)) <= _SMALL * sum(map(abs, terms)):
        return inf, guesses
    weights = [weight / sum(terms) for weight in weights]
    load = sum(abs(weight) - weight * row[-1] for weight, row in zip(weights, rows, strict=True))
    return load, [
        replace(guess, sign=1 if weight > 0 else -1) for guess, weight in zip(guesses, weights, strict=True)
    ]


def _load(guesses: list[Guess], conditions: Conditions) -> float:
    basis: list[Reduced] = []
    for rank, row in enumerate(_scaled([conditions.row(replace(guess, sign=1))[:-2] for guess in guesses])):
        basis.append(_reduced(row, rank, basis))
        if all(abs(entry) < _SMALL for entry in basis[-1][0]):
            break
    if len(basis[-1][1]) < len(guesses) or any(abs(entry) > _SMALL for entry in basis[-1][0]):
        return inf
    load, signed = _driven(guesses, list(basis[-1][1].values()), conditions)
    return load if signed == guesses else inf


def _best_places(guesses: list[Guess], conditions: Conditions) -> list[Guess] | None:
    """None if a free hinge slides to the end of its span, where another mechanism has it."""
    free = [n for n, guess in enumerate(guesses) if isinstance(guess.where, Span)]
    for n in free * (1 if len(free) < 2 else 4):

        def moved(fraction: float, n: int = n, guesses: list[Guess] = guesses) -> list[Guess]:
            return [*guesses[:n], replace(guesses[n], fraction=fraction), *guesses[n + 1 :]]

        if not (places := troughs(lambda fraction: _load(moved(fraction), conditions))):
            return None
        guesses = moved(places[0])
    return guesses
