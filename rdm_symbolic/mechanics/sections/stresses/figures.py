"""The stresses drawn beside their section."""

import random
from collections.abc import Mapping, Sequence
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named
from rdm_symbolic.algebra.cases import by_values
from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.algebra.numeric import Evaluator, NotEvaluable
from rdm_symbolic.algebra.written import size
from rdm_symbolic.derivation import scene as sc
from rdm_symbolic.derivation.scene import XY, Area, Pen
from rdm_symbolic.errors import RdmError
from rdm_symbolic.mechanics.sections.geometry.calculation_sheet import CalculationSheet
from rdm_symbolic.mechanics.sections.geometry.cases import tried
from rdm_symbolic.mechanics.sections.geometry.figure import SectionDrawing
from rdm_symbolic.mechanics.sections.geometry.slices import slices_of
from rdm_symbolic.mechanics.sections.stresses import karman, winkler
from rdm_symbolic.mechanics.sections.stresses.jourawski import per_unit_force
from rdm_symbolic.mechanics.sections.stresses.navier import NORMAL, navier
from rdm_symbolic.mechanics.sections.stresses.straight import forces_on
from rdm_symbolic.model.section import Coordinates
from rdm_symbolic.model.shapes.tiles import Y, Z

_AMPLITUDE = 1.9
_LONGEST_LABEL = 22
_DRAWN = ("N", "My", "radius")
Stretch = tuple[sp.Expr, sp.Expr, sp.Expr]  # a function of y, and its bounds


class _Plot(SectionDrawing):
    """A section, with a stress diagram beside it."""

    def __init__(self, sheet: CalculationSheet) -> None:
        super().__init__(sheet)
        depth = (self.top - self.bottom) / self.scale
        likely = {"N": 1.6 / depth, "My": 0.5, "radius": 1.3 * depth}
        for key, datum in sheet.data.items():
            for symbol in sp.ordered(datum.free_symbols - set(self.point)):
                self.point[symbol] = likely.get(key, 1.0)
        facts = sheet.work.facts
        with suppress(NotEvaluable):
            if any(self.number(known) < 0 for known in facts.positive):
                free = facts.sample(self.point, random.Random(0))
                self.point = free if free and not sheet.work.problem.values else self.point
                self.rescale()
        self.axis = self.right + _AMPLITUDE + 1.6

    def functions(self, method: str) -> list[Stretch]:
        """In the case that the drawing is in. Nothing is written."""

        def derive(sheet: CalculationSheet) -> list[Stretch]:
            if method == "jourawski":
                slices, scale = slices_of(sheet), sheet.value("Ty") / sheet.value("Iz")
                return [(scale * per_unit_force(sheet, slices, b), b.lower, b.upper) for b in slices.bands]
            curved = {"winkler": winkler.hyperbola, "karman": karman.cubic}.get(method)
            law = curved(sheet, Y) if curved else navier(sheet, forces_on(sheet, *NORMAL), Y, Z)
            return [(sheet.resolved(law), sheet.value("y_inf"), sheet.value("y_sup"))]

        def attempt(facts: Facts) -> list[Stretch]:
            return tried(self.sheet, derive, facts)

        values = {symbol: sp.Rational(str(float(number))) for symbol, number in self.point.items()}
        return by_values(attempt, self.sheet.work.facts, values).outcome

    def trace(self, stretches: Sequence[Stretch]) -> list[XY]:
        """(stress, drawn height), from the bottom up."""
        points, evaluator = [], Evaluator(self.point)
        for function, lower, upper in stretches:
            start, end = (evaluator(bound).number for bound in (lower, upper))
            steps = 1 if function.is_polynomial(Y) and function.diff(Y, 2) == 0 else 20
            for n in range(steps + 1):
                y = start + (end - start) * min(max(n / steps, 1e-9), 1 - 1e-9)
                points.append((float(evaluator.at(function, Y, y).number), float(y) * self.scale))
        return points

    def diagram(self, name: str, main: list[XY], straight: list[XY]) -> list[XY]:
        reach = _AMPLITUDE / (max(abs(stress) for stress, _ in (*main, *straight)) or 1)
        drawn, dashed = (
            [(self.axis + reach * stress, y) for stress, y in curve] for curve in (main, straight)
        )
        closed = ((self.axis, drawn[0][1]), *drawn, (self.axis, drawn[-1][1]))
        scene = self.outline()
        scene.shapes.append(Area(closed))
        scene.stroke(*closed, pen=Pen.CURVE)
        if dashed:
            scene.stroke(*dashed, pen=Pen.GUIDE)
        scene.stroke((self.axis, self.bottom - 0.2), (self.axis, self.top + 0.7), pen=Pen.THIN, arrows=1)
        scene.label((self.axis, self.top + 0.7), Named("y"), sc.ABOVE)
        scene.stroke((0, 0), (self.axis, 0), pen=Pen.GUIDE)
        scene.stroke((self.axis, 0), (self.axis + _AMPLITUDE + 0.5, 0), pen=Pen.THIN, arrows=1)
        scene.label((self.axis + _AMPLITUDE + 0.5, 0), Named(name), sc.RIGHT)
        scene.label((0, 0), Named("G"), sc.LEFT, sc.BELOW_LEFT, sc.ABOVE_LEFT)
        return drawn

    def mark(self, at: XY, value: sp.Expr, name: str, *sides: sc.Direction) -> None:
        """Its value if that is short, or else its name."""
        valued = value.xreplace(self.sheet.work.problem.values)
        shown = self.sheet.measured(self.sheet.tidy(valued if valued.is_number else value), "Pa")
        is_short = valued.is_number or (size(shown) <= _LONGEST_LABEL and not shown.has(sp.log))
        if shown != 0 and (is_short or name):
            self.scene.label(at, shown if is_short else Named(name), *sides, pen=Pen.CURVE)

    def neutral_axis(self, stress: sp.Expr) -> bool:
        """Whether it crosses the drawing."""
        mean = self.number(stress.xreplace({Y: ZERO, Z: ZERO}))
        along_y, along_z = (self.number(stress.diff(variable)) / self.scale for variable in (Y, Z))
        left, bottom, right, top = self.left - 0.5, self.bottom - 0.5, self.right + 0.5, self.top + 0.5
        ends = [(z, -(mean + along_z * z) / along_y) for z in (left, right) if along_y]
        ends += [(-(mean + along_y * y) / along_z, y) for y in (bottom, top) if along_z]
        ends = sorted((z, y) for z, y in ends if left <= z <= right and bottom <= y <= top)
        if len(ends) > 1:
            self.outline().stroke(ends[0], ends[-1], pen=Pen.LOAD)
            self.scene.label(
                ends[-1], sp.Eq(Named("sigma"), 0, evaluate=False), sc.RIGHT, sc.ABOVE, pen=Pen.LOAD
            )
            self.axes()
        return len(ends) > 1

    def named(self, marks: Mapping[str, Coordinates]) -> None:
        for name, (z, y) in marks.items():
            at = self.cm(z), self.cm(y)
            outwards = (1 if at[0] >= 0 else -1, 1 if at[1] >= 0 else -1)
            self.scene.shapes.append(sc.Disc(at, 0.06, Pen.REACTION, filled=True))
            self.scene.label(at, Named(f"P_{name[1:]}"), outwards, sc.LEFT, sc.RIGHT, pen=Pen.REACTION)

    def say(self, key: str, **arguments: object) -> None:
        symbols = sp.Tuple(
            *self.sheet.section.lengths, *(v for k, v in self.sheet.data.items() if k in _DRAWN)
        )
        typical = len(symbols.free_symbols - set(self.sheet.work.problem.values)) > 1
        self.sheet.say(key, figure=self.scene, typical=typical, **arguments)


def draw_normal_stress(sheet: CalculationSheet, method: str) -> None:
    if method == "flanges" or not {"Mz", "My"} & set(sheet.data):
        return
    with suppress(RdmError, NotEvaluable):  # a figure is never the reason to refuse a result
        plot = _Plot(sheet)
        ((stress, lower, upper),) = stretches = plot.functions(method)
        if stress.has(Z):
            if plot.neutral_axis(stress):
                plot.named(sheet.corners)
                plot.say("section-neutral-figure")
            return
        drawn = plot.diagram(
            "sigma", plot.trace(stretches), plot.trace(plot.functions("navier")) * (method != "navier")
        )
        names = ("sigma_ext", "sigma_int") if method == "winkler" else ("", "")
        for at, level, name, up in zip((drawn[0], drawn[-1]), (lower, upper), names, (-1, 1), strict=True):
            outwards = 1 if at[0] >= plot.axis else -1
            plot.mark(at, stress.xreplace({Y: level}), name, (0, up), (outwards, up))
        plot.say("section-stress-figure", method=method)


def draw_shear_stress(sheet: CalculationSheet) -> None:
    with suppress(RdmError, NotEvaluable):
        if "Ty" in sheet.data:
            plot = _Plot(sheet)
            drawn = plot.diagram("tau", plot.trace(plot.functions("jourawski")), [])
            peak = max(drawn, key=lambda point: abs(point[0] - plot.axis))
            if (line := sheet.find(sheet.name("tau_max"))) and not {"Tz", "Mt"} & set(sheet.data):
                side = 1 if peak[0] > plot.axis else -1
                plot.mark(peak, side * line.value, "tau_max" if side > 0 else "", (side, 1), (side, -1))
            plot.say(
                "section-stress-figure", method="jourawski", partial=bool({"Tz", "Mt"} & set(sheet.data))
            )


def draw_points(sheet: CalculationSheet) -> None:
    """Those at which a criterion was evaluated."""
    with suppress(RdmError, NotEvaluable):
        if sheet.marks:
            plot = _Plot(sheet)
            plot.outline()
            plot.axes()
            plot.named(sheet.marks)
            sheet.say("section-points-figure", figure=plot.scene, count=len(sheet.marks))
            sheet.marks.clear()
