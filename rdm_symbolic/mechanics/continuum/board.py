"""Laws written in the labels of components, and worked out from the lines that define those labels."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.parsing.names import spelling_key
from rdm_symbolic.algebra.written import Partial, is_numeric, plain, product, rewritten, size, total
from rdm_symbolic.derivation.abridged import Abridged
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.continuum.simplifying import derivative, neat, simplified
from rdm_symbolic.mechanics.results.homogeneity import Dimensioned, Homogeneity, with_units
from rdm_symbolic.mechanics.results.letters import Letters
from rdm_symbolic.model.continuum import SYMMETRIC, Continuum

Index = tuple[int, ...]
VECTOR: tuple[Index, ...] = ((0,), (1,), (2,))
GENERAL = tuple((i, j) for i in range(3) for j in range(3))
SKEW = SYMMETRIC[3:]
HALF = sp.S.Half
_LONGEST_INTERMEDIATE = 130
_LONGEST_VALUE = 110
_WIDEST_MATRIX = 50


def minus(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    return total(first, product(-1, second))


@frozen
class Tensor:
    """A vector or a tensor: the lines of its independent components, and that of the whole."""

    stem: str
    lines: Mapping[Index, Line]
    whole: Line
    unit: str

    def __call__(self, *index: int) -> sp.Expr:
        """The label of a component."""
        return _component(self.lines, index, lambda line: line.name)

    @property
    def matrix(self) -> sp.Expr:
        return self.whole.value


def _component(lines: Mapping[Index, Line], index: Index, read: Callable[[Line], sp.Expr]) -> sp.Expr:
    if index in lines:
        return read(lines[index])
    if index[::-1] not in lines:
        return ZERO
    return product(1 if (0, 0) in lines else -1, read(lines[index[::-1]]))


def _breadth(cell: sp.Expr) -> int:
    """Its size once its fractions are stacked."""
    terms = (sp.fraction(plain(term)) for term in sp.Add.make_args(cell))
    return sum(max(map(size, term)) + 2 for term in terms)


def _is_neater(written: sp.Expr, worked_out: sp.Expr) -> bool:
    """a − ν(b + c) names its symbols fewer times than its expansion does."""
    counts = [sum(node.is_Symbol for node in sp.preorder_traversal(form)) for form in (written, worked_out)]
    return (
        counts[0] < counts[1] and size(written) <= size(worked_out) + 3 and not written.has(Measured, sp.acos)
    )


class Board:
    """The blackboard of a continuum problem, on which tensors are written by component."""

    def __init__(self, work: Work) -> None:
        subject = work.problem.subject
        assert isinstance(subject, Continuum)
        self.work, self.subject = work, subject
        self._lines: dict[sp.Expr, Line] = {}

    def label(self, *names: str, value: sp.Expr = ZERO) -> sp.Expr:
        """The first name that is free, or that the user has given to this very value."""
        is_itself = value.is_Symbol and spelling_key(value.name) == spelling_key(names[0])
        return Named(names[0], real=True) if is_itself else self.work.unknown(*names)

    def component(self, stem: str, index: Index, value: sp.Expr = ZERO) -> sp.Expr:
        return self.label(f"{stem}_{''.join(self.subject.axes[i] for i in index)}", value=value)

    def measured(self, value: sp.Expr, unit: str) -> sp.Expr:
        return Measured(value, unit) if self.work.problem.has_units and value != 0 else value

    def keep(self, line: Line) -> Line:
        """From now on, laws may use its name."""
        self._lines[line.name] = line
        return line

    def uses(self, *laws: sp.Expr) -> list[Line]:
        labels = sp.Tuple(*laws).atoms(Named)
        return [line for name, line in self._lines.items() if name in labels]

    def filled(self, law: sp.Expr) -> sp.Expr:
        """The law with this problem's terms, and its derivatives taken."""
        uses = self.uses(law)
        values = {line.name: line.value for line in uses}
        slopes = {
            d: simplified(
                derivative(plain(d.args[0]).xreplace(values), d.args[1:], self.work.facts), self.work
            )
            for d in law.atoms(Partial)
        }
        return rewritten(law, {line.name: line.members[-1] for line in uses} | slopes)

    def derive(self, name: sp.Expr, law: sp.Expr, unit: str = "", value: sp.Expr | None = None) -> Line:
        """The law, the law filled in, the value. A law that holds nothing but zeros is not written out."""
        uses, filled = self.uses(law), self.filled(law)
        if filled == 0 and all(line.value == 0 for line in uses):
            return self.keep(self.work.line(name, ZERO, kind=Kind.ROOT, uses=uses, law=(minus(name, law),)))
        value = simplified(filled, self.work) if value is None else value
        if _is_neater(filled, value):
            value = filled
        is_long = value.has(sp.acos) and not plain(value).is_number and size(value) > _LONGEST_VALUE
        if is_long and not isinstance(value, Abridged):
            members = [Abridged(plain(value), law)]
        else:
            repeats = plain(filled) == plain(value) and size(filled) <= size(value) + 2
            is_idle = repeats or (
                value == 0 and plain(filled) == 0 and not law.has(Partial) and size(filled) > _WIDEST_MATRIX
            )
            shown = size(filled) <= _LONGEST_INTERMEDIATE and not is_idle
            members = [*([filled] if shown else []), self._homogeneous(law, value, unit)]
        kind = Kind.DERIVATIVE if law.has(Partial) else Kind.PREMISE
        return self.keep(self.work.line(name, law, *members, kind=kind, uses=uses))

    def _homogeneous(self, law: sp.Expr, value: sp.Expr, unit: str) -> sp.Expr:
        """Beside symbols, a measure keeps its letter."""
        problem, uses = self.work.problem, self.uses(law)
        is_formula = problem.has_units and not (is_numeric(value) or law.has(Partial) or value.has(Abridged))
        if is_formula and Homogeneity(problem).holds(plain(value), unit) is False:
            letters = Letters(self.work.facts)
            literal = letters.in_the_data(letters.tidied(letters.of(law, uses)))
            if Homogeneity(problem, letters.lines).holds(literal, unit):
                return Dimensioned(value, literal, unit)
            return with_units(value, unit, problem) if unit else value
        return self.measured(value, unit)

    def claiming(self, line: Line, kind: Kind, *laws: sp.Expr) -> Line:
        """The same line, which also claims that these vanish (ROOT) or are not negative (BOUND)."""
        uses = [used for used in dict.fromkeys([*line.uses, *self.uses(*laws)]) if used.name != line.name]
        return self.keep(replace(line, kind=kind, law=laws, uses=tuple(uses)))

    def tensor(
        self, stem: str, indices: Iterable[Index], law: Callable[..., sp.Expr], unit: str = ""
    ) -> Tensor:
        """From the law of each component."""
        lines: dict[Index, Line] = {}
        for index in indices:
            name, own = self.component(stem, index), law(*index)
            line = self.derive(name, own, unit)
            twin = next((other for other in lines.values() if self._repeats(line, other)), None)
            if twin:  # its claim is still that of its own law
                line = replace(line, members=(twin.name, line.members[-1]), uses=(*line.uses, twin))
                line = self.claiming(line, Kind.ROOT, minus(name, own))
            lines[index] = line
        return self.assembled(stem, lines, unit)

    def _repeats(self, line: Line, other: Line) -> bool:
        """Whether its working would be that of the other, word for word."""
        is_worked = len(other.members) > 2 and other.kind is Kind.PREMISE
        return is_worked and line.value != 0 and line.members[1:] == other.members[1:]

    def stated(self, stem: str, indices: Iterable[Index], matrix: sp.Expr, unit: str = "") -> Tensor:
        """From the value of each component."""
        lines = {}
        for index in indices:
            value = matrix[index if len(index) > 1 else index[0]]
            name, shown = self.component(stem, index, value), neat(value, self.work)
            if value.has(sp.sin, sp.cos) and size(value) <= size(shown):
                shown = value
            lines[index] = self.keep(self.work.line(name, self.measured(shown, unit)))
        return self.assembled(stem, lines, unit)

    def assembled(
        self, stem: str, lines: Mapping[Index, Line], unit: str = "", name: sp.Expr | None = None
    ) -> Tensor:
        is_vector = (0,) in lines
        cells = [
            _component(lines, i, lambda line: line.members[-1]) for i in (VECTOR if is_vector else GENERAL)
        ]
        matrix = self.array(sp.ImmutableMatrix(3, len(cells) // 3, cells), unit)
        if (
            matrix.free_symbols
            and not is_vector
            and sum(max(map(_breadth, cells[j::3])) for j in range(3)) > _WIDEST_MATRIX
        ):
            labels = [
                _component(lines, i, lambda line: line.name if line.value != 0 else ZERO) for i in GENERAL
            ]
            matrix = Abridged(matrix, sp.ImmutableMatrix(3, 3, labels))
        name = name or Named(f"{'vec' if is_vector else 'tensor'}:{stem}")
        return Tensor(stem, lines, self.work.line(name, matrix, uses=lines.values()), unit)

    def array(self, matrix: sp.Expr, unit: str) -> sp.Expr:
        """A matrix of numbers takes one unit for all its entries."""
        values = plain(matrix)
        is_numeric = all(entry.is_number for entry in values) and any(values)
        return Measured(values, unit) if is_numeric else matrix

    def show(self, key: str, tensor: Tensor, **arguments: Any) -> Tensor:
        """Its components, the zeros last."""
        lines = sorted(tensor.lines.values(), key=lambda line: len(line.members) == 1)
        names = {line.name for line in lines}
        alike = [line for line in lines if line.members[0] in names and len(line.members) > 1]
        self.work.say(key, *(line for line in lines if line not in alike), **arguments)
        if alike:
            self.work.say("continuum-likewise", *alike)
        return tensor

    def whole(self, tensor: Tensor) -> Line:
        """Its matrix, which is written only once it is needed."""
        if self.work.step_of(tensor.whole) is None:
            self.work.say("continuum-matrix", tensor.whole)
        return tensor.whole
