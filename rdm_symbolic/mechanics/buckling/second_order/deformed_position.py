"""The beam-column: deflections and internal forces with equilibrium written in the deformed position."""

from functools import lru_cache, reduce

import sympy as sp

from rdm_symbolic.algebra.analysis.calculus import canonical
from rdm_symbolic.algebra.atoms import ONE, ZERO, Approximate, X, mp
from rdm_symbolic.algebra.linear import eliminate
from rdm_symbolic.algebra.numeric import Evaluator, Real, evaluate
from rdm_symbolic.algebra.rational import cancel, fraction
from rdm_symbolic.algebra.watching import Values
from rdm_symbolic.algebra.written import plain, product, size, terms_of, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.errors import LimitError, bad_input, beyond_limit
from rdm_symbolic.mechanics.buckling.critical.roots import value_lines
from rdm_symbolic.mechanics.buckling.equations.conditions import Conditions
from rdm_symbolic.mechanics.buckling.equations.shapes import Shapes
from rdm_symbolic.mechanics.buckling.equations.stability import sign_of
from rdm_symbolic.mechanics.buckling.equations.theory import write_equilibrium
from rdm_symbolic.mechanics.buckling.members.counting import Point
from rdm_symbolic.mechanics.buckling.members.numerics import System, null_space, residual_of
from rdm_symbolic.mechanics.buckling.members.skeleton import Skeleton
from rdm_symbolic.mechanics.buckling.members.trials import given_values, standing
from rdm_symbolic.mechanics.buckling.members.waves import arranged, decimal, families, wave_factors, waves_in

_MOST_ANGLES = 3
_LONGEST = 260


class BeamColumn:
    """A structure solved at second order in one plane.

    `constants` are its solved unknowns; with `is_numeric`, they hold for the values of the file only.
    """

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self.work = skeleton, skeleton.work
        work, point = self.work, given_values(skeleton)
        signs = {segment: sign_of(skeleton, segment.compression) for segment in skeleton.stressed}
        self.given = tuple(dict.fromkeys(c for _, conditions in signs.values() for c in conditions))
        with work.assuming(*self.given):
            self.shapes = Shapes(skeleton, {segment: sign for segment, (sign, _) in signs.items()})
            self.conditions = Conditions(self.shapes)
            self._point = self._with_waves(point)
            residuals = [line.residual for line in self.conditions.lines]
            self.system = System(residuals, self.shapes.unknowns, self._point)
            write_equilibrium(skeleton)
            if any(sign > 0 for sign, _ in signs.values()) or self.given:
                work.say("buckling-below-critical", conditions=self.given)
            self.shapes.write()
            self.conditions.write()
            self.is_numeric, self._states = False, lru_cache(maxsize=1)(self._state)
            self.constants = self._solved()

    def _with_waves(self, point: Point) -> dict[sp.Expr, Real]:
        return {**point, **{n: mp.sqrt(evaluate(s, point)) for n, s in self.shapes.squares.items()}}

    def _numbers(self, point: Point) -> dict[sp.Expr, Real]:
        """Those of the constants."""
        numbers = null_space(self.system.rows, [*self.system.unknowns, ONE], point)[1].get(ONE)
        if numbers is None:
            raise bad_input("loads-critical-ones-no", "loads")
        return {name: numbers.get(name, mp.zero) for name in self.shapes.unknowns}

    def _solved(self) -> list[Line]:
        work, system = self.work, self.system
        rows = [residual_of(row) for row in system.rows]
        data = sp.Tuple(*rows, *self.shapes.squares.values()).free_symbols - {
            *system.unknowns,
            *self.shapes.squares,
        }
        symbols = work.facts.unaliased(sp.Tuple(*data)).free_symbols
        missing = symbols - set(work.problem.given)
        angles = {one for row in rows for one in families(row)}
        most = _MOST_ANGLES - (not self.skeleton.is_column) - (not missing)
        is_small = symbols and len(angles) <= most and len(rows) <= 20
        if is_small and (lines := self._in_symbols(rows, _LONGEST * (6 if missing else 1))):
            return lines
        if missing:
            raise beyond_limit(
                "second-order-solution-structure",
                missing=", ".join(sorted(symbol.name for symbol in missing)),
            )
        return self._in_numbers({s: work.problem.values[s] for s in work.problem.values if s in symbols})

    def _in_symbols(self, rows: list[sp.Expr], longest: int) -> list[Line] | None:
        work = self.work
        try:
            solved = eliminate(rows, self.system.unknowns, most_terms=4 * longest).solved
            if max(map(size, solved.values())) > 8 * longest:
                return None
            values = {name: self.simplified(solved.get(name, ZERO)) for name in self.shapes.unknowns}
        except LimitError:
            return None
        if max(map(size, values.values())) > longest:
            return None
        lines = [
            work.line(n, value, kind=Kind.SOLUTION, uses=self.conditions.lines) for n, value in values.items()
        ]
        work.say("buckling-constants", *lines, numeric=False)
        return lines

    def _in_numbers(self, values: dict[sp.Expr, sp.Expr]) -> list[Line]:
        work, self.is_numeric = self.work, True
        given = value_lines(work, values)
        if given:
            work.say("buckling-second-values", *given)
        numbers = self._numbers(self._point) | {name: self._point[name] for name in self.shapes.squares}
        lines = [
            work.line(name, Approximate(numbers[name]) if numbers.get(name) else ZERO, uses=given)
            for name in (*self.shapes.squares, *self.shapes.unknowns)
        ]
        laws = tuple(work.facts.unaliased(line.residual).xreplace(values) for line in self.conditions.lines)
        lines[-1] = work.line(
            lines[-1].name, lines[-1].value, kind=Kind.ROOT, uses=[*given, *lines[:-1]], law=laws
        )
        work.say("buckling-constants", *lines, numeric=True)
        return lines

    def simplified(self, expr: sp.Expr) -> sp.Expr:
        """With the common factors of its two terms taken out, in whole angles or in half angles."""
        work = self.work
        expr = canonical(plain(expr), work.facts)
        if not waves_in(expr):
            return work.tidy(expr)
        forms = [work.tidy(expr), work.tidy(_with_tangents(expr))]
        terms = fraction(_in_common_angles(expr))
        if len(families(sp.Add(*terms, evaluate=False))) <= _MOST_ANGLES and size(expr) < 12 * _LONGEST:
            (above, upper), (below, lower) = map(wave_factors, terms)
            if above == 0:
                return ZERO
            powers = {f: dict(upper).get(f, 0) - dict(lower).get(f, 0) for f, _ in (*upper, *lower)}
            brackets = [arranged(f, work.facts) ** power for f, power in powers.items()]
            forms.insert(0, product(work.tidy(above / below), *brackets))
            forms.append(work.tidy(_with_tangents(canonical(plain(forms[0]), work.facts))))
        return min(forms, key=size)

    def finished(self, law: sp.Expr, uses: list[Line]) -> list[sp.Expr]:
        """A formula in labels: with the constants put in, then in the symbols of the problem alone."""
        work = self.work
        filled = work.resolve(law, [*uses, *self.constants])
        if self.is_numeric:
            valued = work.facts.unaliased(plain(filled)).xreplace(work.problem.values)
            return [decimal(valued) if valued.is_number else _by_functions(valued)]
        if filled.has(X):
            terms = terms_of(work.resolve(law, uses))
            first = total(*(self._term(term) for term in terms))
        else:
            first = self.simplified(filled)
        return [first, self.shapes.without_waves(first)]

    def _state(self, pairs: tuple[tuple[sp.Expr, sp.Expr], ...]) -> Evaluator:
        point = self._with_waves(standing(self.skeleton, dict(pairs)))
        return Evaluator(point | self._numbers(point))

    def at(self, values: Values) -> Evaluator:
        """Of formulas in the constants: at these values, and at likely ones for the other symbols."""
        return self._states(tuple(values.items()))

    def _term(self, term: sp.Expr) -> sp.Expr:
        if not any(term.has(line.name) for line in self.constants):
            return term
        weight, moving = plain(term).as_independent(X, as_Add=False)
        filled = self.work.resolve(weight, self.constants)
        return product(self.simplified(filled), self.work.resolve(moving, self.constants))


def _by_functions(expr: sp.Expr) -> sp.Expr:
    """One decimal for each function of x."""
    terms: dict[sp.Expr, sp.Expr] = {}
    functions = {f: sp.Dummy() for f in expr.atoms(sp.Function) if f.has(X)}
    for term in sp.Add.make_args(sp.expand(expr.xreplace(functions))):
        weight, moving = term.as_independent(X, *functions.values(), as_Add=False)
        terms[moving] = terms.get(moving, ZERO) + weight
    back = {dummy: f for f, dummy in functions.items()}
    return total(*(product(decimal(weight), moving.xreplace(back)) for moving, weight in terms.items()))


def _in_common_angles(expr: sp.Expr) -> sp.Expr:
    """sin 2a and cos 2a in terms of a, where a is there too."""
    found = families(expr)
    for angle, kind in found:
        ratios = [r for other, same in found if same == kind and (r := cancel(other / angle)).is_Rational]
        unit = reduce(sp.gcd, ratios)
        if 1 < (times := abs(1 / unit)) <= 4:
            t = sp.Dummy("t", positive=True)
            pair = (sp.sin, sp.cos) if kind > 0 else (sp.sinh, sp.cosh)
            expanded = {f(angle): sp.expand_trig(f(times * t)).xreplace({t: angle / times}) for f in pair}
            expr = expr.xreplace(expanded)
    return expr


def _with_tangents(expr: sp.Expr) -> sp.Expr:
    pairs = {sp.sin: (sp.tan, sp.cos), sp.sinh: (sp.tanh, sp.cosh)}
    sines = [wave for wave in waves_in(expr) if wave.func in pairs]
    return expr.xreplace({sine: sp.Mul(*(f(*sine.args) for f in pairs[sine.func])) for sine in sines})
