"""A structure whose joints hold: each compressed bar buckles alone between its pins."""

from collections.abc import Sequence
from functools import cached_property

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, ZERO, Named, X
from rdm_symbolic.algebra.cases import by_cases, by_values, piecewise
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.rational import is_zero
from rdm_symbolic.algebra.watching import is_number_for
from rdm_symbolic.algebra.written import product, times, total
from rdm_symbolic.derivation.labels import Measured, Of, Piece
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.buckling.critical.strut import Strut
from rdm_symbolic.mechanics.buckling.equations.shapes import root_of
from rdm_symbolic.mechanics.buckling.equations.stability import nothing_compressed
from rdm_symbolic.mechanics.buckling.members.planes import PLANES, knows_second_inertia
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.paths import Path


@frozen
class Bar:
    """A compressed bar of a truss.

    Its compression is `growth` times the load. It bends with the second moment called `axis`.
    """

    path: Path
    growth: sp.Expr
    axis: str
    modulus: sp.Expr
    inertia: sp.Expr

    @property
    def rigidity(self) -> sp.Expr:
        return self.modulus * self.inertia

    @property
    def critical(self) -> sp.Expr:
        return sp.pi**2 * self.rigidity / (self.growth * self.path.length**2)


class Truss:
    """The buckling of a structure whose bars give way one at a time."""

    def __init__(self, properties: Properties, load: sp.Expr, growths: dict[Path, sp.Expr]) -> None:
        self.properties, self.work, self._load, self._growths = properties, properties.work, load, growths
        case = by_values(self._compressed, self.work.facts, self.work.problem.values)
        self.bars, self.given = case.outcome, case.conditions
        if not self.bars:
            raise nothing_compressed(load)
        self._struts: dict[Bar, Strut] = {}

    def _compressed(self, facts: Facts) -> list[Bar]:
        of, bars = self.properties.of, []
        for path, growth in self._growths.items():
            member, axis = path.member, "I"
            if facts.decide(facts.unaliased(growth)) <= 0:
                continue
            if knows_second_inertia(member, self.work.problem) and not self.work.problem.structure.is_plane:
                gap = of(member, "Iy") - of(member, "I")
                axis = "Iy" if facts.decide(self.work.facts.unaliased(gap)) < 0 else "I"
            bars.append(Bar(path, growth, axis, of(member, "E"), of(member, axis)))
        return bars

    @cached_property
    def are_joints_checked(self) -> bool:
        """They can be where S L²/I is a number. Otherwise the bars are taken as slender."""
        work, of = self.work, self.properties.of
        ratios = (of(bar.path.member, "S") * bar.path.length**2 / bar.inertia for bar in self.bars)
        return all(is_number_for(work.problem.values, work.facts.unaliased(ratio)) for ratio in ratios)

    def _say_euler(self) -> None:
        work = self.work
        force = Named(work.unused("N_c", "N_E"), positive=True)
        modulus, inertia, length = (Named(name, positive=True) for name in ("E", "I", "L_i"))
        s = work.problem.names.symbol("s")
        v = Of("v", X, Piece(ZERO, length, s))
        wave = root_of(product(force / (modulus * inertia)))
        work.say(
            "buckling-pinned-bar",
            work.equation(total(product(modulus, inertia, v.derivative().derivative()), force * v), ZERO),
            force=force,
            moment=-force * v.moved(s),
            checked=self.are_joints_checked,
            space=not work.problem.structure.is_plane,
        )
        work.say(
            "buckling-pinned-solution",
            work.equation(v, product(work.unknown("c", "c_1"), sp.sin(product(X, wave)))),
            work.equation(sp.sin(product(length, wave)), ZERO),
        )
        work.say("buckling-pinned-root", work.equation(force, sp.pi**2 * modulus * inertia / length**2))

    def _measured(self, value: sp.Expr) -> sp.Expr:
        dimension = self.work.problem.dimensions.of(self._load)
        return Measured(self.work.tidy(value), dimension.si if dimension else "")

    def _own_load(self, bar: Bar) -> Line:
        work, length = self.work, bar.path.length
        name = Named(f"{self._load.name}_{bar.path.name}", positive=True)
        euler = product(
            sp.pi**2, Measured(bar.modulus, "Pa"), Measured(bar.inertia, "m^4"), Measured(length, "m") ** -2
        )
        law = sp.sin(length * sp.sqrt(bar.growth * name / bar.rigidity))
        shown = times(work.tidy(1 / bar.growth), euler)
        return work.line(
            name, shown, self._measured(work.facts.unaliased(bar.critical)), kind=Kind.ROOT, law=(law,)
        )

    @cached_property
    def _least(self) -> tuple[Line, list[Bar]]:
        work, count = self.work, len(self.bars)
        for bar in self.bars:
            self.properties.introduce(["E", bar.axis], [bar.path.member])
        self._say_euler()
        with work.assuming(*self.given):
            lines = [self._own_load(bar) for bar in self.bars]
            work.say("buckling-bars", *lines, load=self._load, count=count, conditions=self.given)
            keys = [[-line.value] for line in lines]
            cases = by_cases(lambda facts: _greatest(keys, facts), work.facts, work.problem.values)
            only, name = cases[0] if len(cases) == 1 else None, Named(f"{self._load.name}_cr", real=True)
            value = self._measured(
                piecewise([(case.conditions, lines[case.outcome].value) for case in cases])
            )
            with work.assuming(*(only.conditions if only else ())):
                line = work.line(
                    name, value, kind=Kind.BOUND, uses=lines, law=tuple(one.name - name for one in lines)
                )
        first = [
            bar for bar, own in zip(self.bars, lines, strict=True) if only and is_zero(own.value - line.value)
        ]
        names = [bar.path.name for bar in first]
        work.say(
            "buckling-first-bar", line, names=names, count=count, conditions=only.conditions if only else ()
        )
        return line, first

    @property
    def load(self) -> Line:
        return self._least[0]

    @property
    def first_to_buckle(self) -> Strut | None:
        """None if that depends on the case."""
        first = self._least[1]
        return self._strut(first[0], ()) if first else None

    @cached_property
    def most_compressed(self) -> Strut:
        """Of two that are equally so, the less stiff, then the longer."""
        work = self.work
        keys = [
            [work.facts.unaliased(key) for key in (b.growth, -b.rigidity, b.path.length)] for b in self.bars
        ]
        with work.only(self.load.given):
            case = by_values(lambda facts: _greatest(keys, facts), work.facts, work.problem.values)
        return self._strut(self.bars[case.outcome], case.conditions)

    def _strut(self, bar: Bar, conditions: tuple[sp.Expr, ...]) -> Strut:
        if bar not in self._struts:
            self._struts[bar] = PinnedStrut(
                self.properties, bar, self.load, conditions, bar in self._least[1]
            )
        return self._struts[bar]


class PinnedStrut(Strut):
    """A bar between two pins that do not move."""

    def __init__(
        self, properties: Properties, bar: Bar, load: Line, conditions: tuple[sp.Expr, ...], is_first: bool
    ) -> None:
        plane = PLANES["xz" if bar.axis == "Iy" else "xy"]
        super().__init__(properties, plane, bar.path.member, bar.path.length, (*load.given, *conditions))
        self._bar, self._load, self._conditions, self._is_first = bar, load, conditions, is_first

    @cached_property
    def factor(self) -> Line:
        work, bar = self.work, self._bar
        if self._is_first:
            line = self._follow(self._name("K", "K_f"), ONE)
            work.say("buckling-pinned-factor", line, member=self.member.name)
            return line
        force = work.tidy(work.facts.unaliased(bar.growth) * self._load.name)
        line = self._factor_under(force, bar.rigidity, self._load)
        work.say(
            "buckling-length-factor",
            line,
            length=Measured(work.tidy(self.length), "m"),
            straight=False,
            member=self.member.name,
            conditions=self._conditions,
        )
        return line


def _greatest(keys: Sequence[Sequence[sp.Expr]], facts: Facts) -> int:
    """The rank of the first of the greatest, comparing entry by entry."""
    best = 0
    for rank, key in enumerate(keys):
        signs = (facts.decide(mine - theirs) for mine, theirs in zip(key, keys[best], strict=True))
        best = rank if next(filter(None, signs), 0) > 0 else best
    return best
