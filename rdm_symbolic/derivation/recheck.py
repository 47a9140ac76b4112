"""Every line checked again by another route: numerically, at random points, to 18 digits."""

import random
from collections.abc import Callable, Iterator

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named, X, mp
from rdm_symbolic.algebra.numeric import NotEvaluable, Real, Value, evaluate
from rdm_symbolic.algebra.written import Bracket, Product, Sum, entries, plain
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.reading_back import ReadBack
from rdm_symbolic.derivation.steps import Derivation, Kind, Line, Step, defining
from rdm_symbolic.frozen import frozen
from rdm_symbolic.phrases import Phrase

_POINTS = 2
_GRID = 40


@frozen
class Fault:
    """A line that does not hold. `step` counts from 1."""

    step: int
    key: str
    line: Line
    why: Phrase

    @property
    def reason(self) -> str:
        return str(self.why)

    @property
    def phrase(self) -> Phrase:
        subject = Phrase("line-fault.unnamed") if self.line.name is None else self.line.name
        return Phrase("line-fault.at", step=self.step, key=self.key, subject=subject, why=self.why)

    def __str__(self) -> str:
        return str(self.phrase)


def is_only_stated(line: Line) -> bool:
    """Whether it is a law or a datum, with no computation to do again."""
    if line.kind is Kind.EQUATION:
        return len(line.members) == 2 and not line.law
    return line.kind not in _CLAIMS and len(line.members) == 1 and not isinstance(line.members[0], Abridged)


def recheck(derivation: Derivation) -> list[Fault]:
    faults = []
    written: set[Line] = set()
    for rank, step in enumerate(derivation.steps, 1):
        for line in step.lines:
            unwritten = any(used not in written for used in line.uses)
            reason = Phrase("line-fault.unwritten") if unwritten else _fault(derivation, step, line)
            if reason:
                faults.append(Fault(rank, step.key, line, reason))
            written.add(line)
    return faults


def _fault(derivation: Derivation, step: Step, line: Line) -> Phrase | None:
    if is_only_stated(line):
        return None
    for point in _points(derivation, line):
        if point is None:
            return Phrase("line-fault.no-values")
        read = ReadBack(point, line.uses)
        try:
            first, *others = line.members[: -1 if line.kind is Kind.EQUATION else None]
            if not all(_equal(read, first, other) for other in others):
                return Phrase("line-fault.unequal")
            if not all(
                _reads_as_printed(one, line, point) for one in line.members if isinstance(one, Abridged)
            ):
                return Phrase("line-fault.misprinted")
            if line.kind in _CLAIMS and not _CLAIMS[line.kind][0](line, step, read):
                return _CLAIMS[line.kind][1]
        except (NotEvaluable, ZeroDivisionError) as error:
            return Phrase("line-fault.not-evaluable", error=str(error))
    return None


def _points(derivation: Derivation, line: Line) -> Iterator[dict[sp.Expr, Real] | None]:
    facts = derivation.facts.assuming(*line.given)
    chance = random.Random(0)
    is_searched = line.kind is Kind.EXTREMUM and not line.value.has(sp.Piecewise)
    is_number = (
        not line.given and line.name is not None and line.kind is Kind.PREMISE and line.members[-1].is_number
    )
    for _ in range(1 if is_searched or is_number else _POINTS):
        point = facts.sample([X, *derivation.problem.roles], chance)
        if point is not None and line.kind is Kind.APPLICATION:
            point |= {symbol: evaluate(value) for symbol, value in derivation.problem.values.items()}
            point |= {symbol: evaluate(tie, point) for symbol, tie in derivation.problem.ties.items()}
            point |= {name: evaluate(value, point) for name, value in facts.aliases.items()}
        yield point


def _equal(read: ReadBack, first: sp.Expr, second: sp.Expr) -> bool:
    mine, theirs = entries(first), entries(second)
    return len(mine) == len(theirs) and all(
        read(a).agrees(read(b)) for a, b in zip(mine, theirs, strict=True)
    )


def _reads_as_printed(member: Abridged, line: Line, point: dict[sp.Expr, Real]) -> bool:
    """An integral over a region, or a form with a label that no line defines, is only a notation."""
    value, shown = member.args[:2]
    labels = shown.atoms(Named, Of) - value.atoms(Named, Of)
    known = defining(labels, line)
    is_notation = len(known) < len(labels) or shown.has(sp.Integral)
    return is_notation or _equal(ReadBack(point, [*known.values(), *line.uses]), value, shown)


def _names_its_value(line: Line, step: Step, read: ReadBack) -> bool:
    (name,) = line.law or [line.name]
    if line.value.is_Matrix:
        return _equal(
            read, next(used.value for used in line.uses[::-1] if used.name == name), line.members[-1]
        )
    return _equal(read, Product(line.scale, name), line.members[-1])


def _is_its_law(line: Line, step: Step, read: ReadBack) -> bool:
    if not line.law:
        return True
    stated = Product(line.scale, Sum(line.law[0], -line.law[1]))
    return read(stated).agrees(read(Sum(line.members[-2], -line.members[-1])))


def _is_primitive(line: Line, step: Step, read: ReadBack) -> bool:
    if not read.slope(line.members[-1]).agrees(read(line.law[0])):
        return False
    # Impulses are zero almost everywhere, so their weights are compared with the jumps one by one.
    found, source = plain(line.members[-1]), plain(line.law[0])
    source = source.xreplace({used.name: used.value for used in line.uses})
    lowered = {Bracket(*b.args[:2], b.args[2] - 1) for b in found.atoms(Bracket)}
    for impulse in (b for b in lowered | source.atoms(Bracket) if b.args[2] < 0):
        raised, start = Bracket(*impulse.args[:2], impulse.args[2] + 1), read(impulse.args[1]).number
        if not read.at(_weight(found, raised), X, start).agrees(read.at(_weight(source, impulse), X, start)):
            return False
    return True


def _weight(expr: sp.Expr, bracket: sp.Expr) -> sp.Expr:
    others = dict.fromkeys(expr.atoms(Bracket), sp.S.Zero)
    return expr.xreplace(others | {bracket: ONE}) - expr.xreplace(others)


def _solves(line: Line, step: Step, read: ReadBack) -> bool:
    together = [other for other in step.lines if other.kind is Kind.SOLUTION and other.uses == line.uses]
    solved = ReadBack(read.point, together)
    concerned = [equation for equation in line.uses if equation.residual.has(line.name)]
    return all(solved(equation.members[-2]).agrees(solved(equation.members[-1])) for equation in concerned)


def _is_root(line: Line, step: Step, read: ReadBack) -> bool:
    solved = ReadBack(read.point, [*line.uses, line])
    return all(solved(entry).agrees(Value(0, 0)) for law in line.law for entry in entries(law))


def _is_bound(line: Line, step: Step, read: ReadBack) -> bool:
    margins = map(ReadBack(read.point, [*line.uses, line]), line.law)
    return all(margin.number > 0 or margin.agrees(Value(0, 0)) for margin in margins)


def _along(line: Line, read: ReadBack) -> Iterator[tuple[sp.Expr, Real, Real]]:
    """The branches of an extremum, as (function, lower, upper)."""
    for function, lower, upper in (branch.args for branch in line.law[1:]):
        yield function, read(lower).number, read(upper).number


def _is_extremum(line: Line, step: Step, read: ReadBack) -> bool:
    """`law` is the sense, then the functions with their bounds. The best of a grid is refined by trisection."""
    sense, claimed = int(line.law[0]), read(line.members[-1])
    heights = []
    for function, lower, upper in _along(line, read):

        def height(t: Real, function: sp.Expr = function, lower: Real = lower, upper: Real = upper) -> Real:
            return sense * read.at(function, X, lower + t * (upper - lower)).number

        grid = [height(mp.mpf(n) / _GRID) for n in range(_GRID + 1)]
        heights += grid
        for n in (n for n in range(_GRID + 1) if grid[n] == max(grid[max(n - 1, 0) : n + 2]) != min(grid)):
            start, end = mp.mpf(max(n - 1, 0)) / _GRID, mp.mpf(min(n + 1, _GRID)) / _GRID
            for _ in range(26):
                left, right = (2 * start + end) / 3, (start + 2 * end) / 3
                start, end = (left, end) if height(left) < height(right) else (start, right)
            heights.append(height(start))
    return claimed.agrees(Value(sense * max(heights), max(map(abs, heights))), 1e-9)


def _is_place(line: Line, step: Step, read: ReadBack) -> bool:
    """`law` is the extreme value, then the functions with their bounds."""
    place, extreme = read(line.members[-1]).number, read(line.law[0])
    return any(
        abs(place - (lower + upper) / 2) <= (upper - lower) * (0.5 + 1e-12)
        and read.at(function, X, place).agrees(extreme)
        for function, lower, upper in _along(line, read)
    )


def _is_renamed(line: Line, step: Step, read: ReadBack) -> bool:
    return read.at(line.law[0], line.law[1], read.point[X]).agrees(read(line.members[-1]))


def _is_limit(line: Line, step: Step, read: ReadBack) -> bool:
    assert line.name is not None
    typical = read.at(line.name, line.law[0], mp.one).scale
    near = read.at(line.name, line.law[0], mp.mpf(10) ** -35)
    return Value(near.number, typical).agrees(read(line.members[-1]))


_CLAIMS: dict[Kind, tuple[Callable[[Line, Step, ReadBack], bool], Phrase]] = {
    Kind.SUBSTITUTION: (_names_its_value, Phrase("line-fault.substitution")),
    Kind.EQUATION: (_is_its_law, Phrase("line-fault.equation")),
    Kind.INTEGRAL: (_is_primitive, Phrase("line-fault.integral")),
    Kind.SOLUTION: (_solves, Phrase("line-fault.solution")),
    Kind.ROOT: (_is_root, Phrase("line-fault.root")),
    Kind.BOUND: (_is_bound, Phrase("line-fault.bound")),
    Kind.EXTREMUM: (_is_extremum, Phrase("line-fault.extremum")),
    Kind.PLACE: (_is_place, Phrase("line-fault.place")),
    Kind.RENAMING: (_is_renamed, Phrase("line-fault.renaming")),
    Kind.LIMIT: (_is_limit, Phrase("line-fault.limit")),
    Kind.APPLICATION: (_names_its_value, Phrase("line-fault.application")),
}
