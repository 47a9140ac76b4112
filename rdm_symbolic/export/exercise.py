"""A solved problem as every bank sees it: a statement, then questions with their blanks and their working."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.atoms import ONE, Named
from rdm_symbolic.derivation.steps import Step
from rdm_symbolic.errors import bad_input, located
from rdm_symbolic.export.blanks import Blank, Unfit, blanks_of
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.quantities import Extremum, Field, Reaction, Stretch
from rdm_symbolic.phrases import Phrase
from rdm_symbolic.render.formulas.boxes import Box, Fence, Script, Sign, Upright, is_sum, row
from rdm_symbolic.render.formulas.numbers import integer, unit_box
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.page import Block, Page, compose
from rdm_symbolic.render.spans import Formula, Span, Text
from rdm_symbolic.render.wording import Wording
from rdm_symbolic.solution import Solution


@frozen
class Part:
    """A question of the problem. `working` runs from the first question to its own end."""

    number: int
    text: list[Block]
    blanks: list[Blank]
    working: list[Block]


class Exercise:
    """One version of a problem, solved and split into what a bank shows."""

    def __init__(self, solution: Solution, options: Options, formulas: bool, version: str = "") -> None:
        self.problem, self.version = solution.problem, version
        self.left_out: dict[str, Phrase] = {}
        derivation = solution._derivation
        self.page: Page = compose(derivation, options)
        self.wording = Wording(options, self.page.printer)
        steps = derivation.steps
        heads = [rank for rank, step in enumerate(steps) if step.level == 1]
        starts = [rank for rank, block in enumerate(self.page.blocks) if block.level == 1]

        def blocks(some: list[Step]) -> list[Block]:
            return compose(replace(derivation, steps=some, results={}), options).blocks

        self.statement = blocks(steps[: heads[0]])
        self.parts = []
        ends = zip(heads, [*heads[1:], None], [*starts[1:], None], strict=True)
        for number, (head, last, end) in enumerate(ends, 1):
            text = [steps[head], *(step for step in steps[head + 1 : head + 2] if step.key == "own-question")]
            if required := [
                s.arguments["wanted"] for s in steps[head:last] if s.key == "section-requirement"
            ]:
                text.append(Step("bank-required", {"required": list(dict.fromkeys(required))}))
            if blanks := self._blanks(solution, number, formulas):
                self.parts.append(Part(number, blocks(text), blanks, self.page.blocks[starts[0] : end]))
        if not self.parts:
            with located(file=self.problem.source):
                reasons = [Phrase("unfit.reason", key=key, why=why) for key, why in self.left_out.items()]
                raise bad_input("nothing-to-ask", reasons=reasons)

    def _blanks(self, solution: Solution, number: int, formulas: bool) -> list[Blank]:
        """A question's marks are shared equally among the quantities asked; without any, each is worth 1."""
        marks = self.problem.questions[number - 1].marks if self.problem.questions else None
        found = {}
        for key in solution._keys[number - 1]:
            try:
                if marks == 0:
                    raise Unfit(Phrase("unfit.no-marks"))
                found[key] = blanks_of(solution[key], solution, formulas)
            except Unfit as reason:
                self.left_out[key] = reason.args[0]
        return [
            replace(blank, marks=(ONE if marks is None else marks / len(found)) / len(blanks))
            for blanks in found.values()
            for blank in blanks
        ]

    @property
    def blanks(self) -> list[Blank]:
        return [blank for part in self.parts for blank in part.blanks]

    def say(self, key: str, **arguments: object) -> Block:
        return Block(0, *self.wording.sentence(key, arguments))

    def instructions(self, blanks: list[Blank], tolerance: float, ticked: bool = False) -> list[Block]:
        """The values, unless every answer is in symbols, and how numbers are judged."""
        numbers = [blank for blank in blanks if blank.formula is None]
        valued = self.problem.given and any(blank.factor == 1 for blank in numbers)
        percent = f"{100 * tolerance:.4g}".replace(".", "," if self.page.lang == "fr" else ".")
        reactions = [blank.name for blank in blanks if isinstance(blank.query.single, Reaction)]
        return [
            *([self.say("bank-reactions", names=reactions)] if reactions else []),
            *([self.say("bank-values", symbols=list(self.problem.given))] if valued else []),
            *(
                [
                    self.say(
                        "bank-numbers",
                        percent=percent,
                        ticked=ticked,
                        units=any(b.unit.parts for b in numbers),
                    )
                ]
                if numbers
                else []
            ),
        ]

    def before(self, blank: Blank) -> list[Span]:
        """Its name, after whatever tells it from others of that name."""
        name: Box = self.page.printer(blank.name)
        if blank.entry:
            name = Script(Fence(name, "[]"), Upright("".join(map(str, blank.entry))))
        asked = blank.query.single
        inner = asked.of if isinstance(asked, Extremum) else asked
        where = inner.where if isinstance(inner, Field) else None
        is_shared = any(
            other.name == blank.name and other.query.text != blank.query.text for other in self.blanks
        )
        is_place = isinstance(asked, Extremum) and asked.place
        is_plain = isinstance(inner, Field) or not (
            is_place or (asked is None and isinstance(blank.name, Named))
        )
        lead = self.say(
            "bank-lead",
            piece=blank.piece,
            stretch=where.start + where.end if isinstance(where, Stretch) else "",
            sense=asked.sense if isinstance(asked, Extremum) and is_place and is_plain else "",
            function=inner.name if isinstance(inner, Field) else "",
            typed_as=blank.query.text if not is_plain or (is_shared and not isinstance(inner, Field)) else "",
        )
        return [*lead.text, Text(" "), Formula(row(name, Sign.EQUAL))]

    def after(self, blank: Blank) -> list[Span]:
        boxes: list[Box] = (
            [Sign.TIMES, Script(Upright("10"), above=integer(blank.power))] if blank.power else []
        )
        if blank.factor != 1:
            factor = self.page.printer(blank.factor)
            boxes += [Sign.TIMES, Fence(factor) if is_sum(factor) else factor]
        if blank.unit.parts:
            boxes += [Sign.THIN, unit_box(blank.unit)]
        case = self.say("holds-if", conditions=blank.conditions, from_values=False).text
        return [*([Formula(row(*boxes))] if boxes else []), Text(" "), *case]


def whole_weights(blanks: list[Blank]) -> list[int]:
    """In the proportions of the marks, and equal to them where they are whole."""
    scale = sp.lcm([blank.marks.q for blank in blanks])
    return [int(blank.marks * scale) for blank in blanks]
