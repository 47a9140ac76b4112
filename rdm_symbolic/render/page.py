"""A Derivation as the blocks of a page, which every format lays out.

Some arguments of a step bear on its lines: `ranges` names their stretches, `units` gives their SI units, `results_only`
drops their intermediate members, `implied` sets them after an arrow, and `unseen` keeps the whole step off the page.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Derivation, Line, Step
from rdm_symbolic.render.abridging import Abridger
from rdm_symbolic.render.formulas.equations import Equation, Layout
from rdm_symbolic.render.formulas.measures import has_measured_statics, shows_bare_numbers
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.spans import Citation, Reference, Span, Text, typed
from rdm_symbolic.render.wording import Wording

_TELL_THEIR_UNITS = ("application", "peak-numerically", "handout-results", "handout-answers")


@dataclass
class Block:
    """A heading (`level` 1 or 2), or a paragraph with its run-in title, its equations and its figure."""

    level: int = 0
    title: list[Span] = field(default_factory=list)
    text: list[Span] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    figure: Scene | None = None
    is_users: bool = False
    key: str = ""  # of its first step


@dataclass
class Page:
    """A document's blocks in reading order, in no format yet."""

    lang: str
    title: list[Span]
    blocks: list[Block]
    printer: Printer


def compose(derivation: Derivation, options: Options) -> Page:
    problem = derivation.problem
    steps = [step for step in derivation.steps if not (options.brief and step.detail)]
    steps = [step for step in steps if not step.arguments.get("unseen")]
    lines = [line for step in steps for line in step.lines]
    printer, abridger = Printer(problem, options.lang), Abridger(lines, problem)
    wording = Wording(options, printer, set(lines))
    layout = Layout(printer, derivation.results, options.brief, abridger)
    blocks, said = [], set()
    for step in steps:
        blocks.append(_block(step, step.key in said, wording, layout))
        said |= set() if step.arguments.get("aside") else {step.key}
        for name, group in abridger.new_names(step.lines):
            unabridged = Layout(printer, {}, False, lambda expr: expr)
            blocks.append(Block(0, *wording.sentence("where", {}), unabridged.chain(name, group)))
    blocks = _tidied(blocks)
    if has_measured_statics(problem):
        _tell_the_units(blocks, derivation.results, options.wording["words"]["bare-numbers"])
    untitled = (f"untitled-{problem.subject and problem.subject.chapter}", "untitled")
    _number(blocks, set(derivation.results), options.wording["words"])
    title = (
        typed(" ".join(problem.title.split()))
        if problem.title.strip()
        else wording.sentence(next(key for key in untitled if key in options.wording["steps"]), {})[1]
    )
    return Page(options.lang, title, blocks, printer)


def _block(step: Step, again: bool, wording: Wording, layout: Layout) -> Block:
    title, text = wording.sentence(step.key, {"again": again, **step.arguments})
    return Block(
        step.level,
        title,
        text,
        (layout.table(step.table) if step.table else [])
        + (layout.briefly() if step.arguments.get("results_only") else layout).equations(
            step.lines,
            step.arguments.get("ranges", {}),
            step.arguments.get("implied", False),
            step.arguments.get("units"),
        ),
        step.figure,
        step.key.startswith("own-"),
        step.key,
    )


def _tidied(blocks: list[Block]) -> list[Block]:
    """Without empty blocks, or a part's heading with nothing under it. A bare sentence runs on into the next."""
    kept: list[Block] = []
    for block in blocks:
        if kept and kept[-1].level and block.title and _words(kept[-1].text).startswith(_words(block.title)):
            block.title = []
        last = kept[-1] if kept and not kept[-1].level and not kept[-1].figure else None
        if block.level and kept and kept[-1].level == 2:
            kept.pop()
        if (
            last
            and not (block.level or block.title)
            and not (block.text and (last.equations or last.is_users))
        ):
            last.text += [Text(" "), *block.text] if block.text else []
            last.equations += block.equations
            last.figure = block.figure
        elif block.level or block.title or block.text or block.equations or block.figure:
            kept.append(block)
    return kept[:-1] if kept and kept[-1].level == 2 else kept


def _tell_the_units(blocks: list[Block], results: Mapping[Line, str], remark: str) -> None:
    """Once under each title, in the sentence that brings in the first bare numbers."""
    is_told = False
    for block in blocks:
        is_told &= not (block.level or block.title)
        lines = (line for equation in block.equations for line in equation.lines)
        working = [
            line for line in lines if line not in results or (len(line.members) > 1 and line.value.has(X))
        ]
        if is_told or block.key in _TELL_THEIR_UNITS or not any(map(shows_bare_numbers, working)):
            continue
        end = block.text[-1] if block.text else None
        last = end.text if isinstance(end, Text) else ""
        del block.text[len(block.text) - isinstance(end, Text) :]
        sentence = last.rstrip(" \u00a0\u202f:.,")
        block.text.append(Text(f"{sentence} ({remark}){last[len(sentence) :]}"))
        is_told = True


def _words(spans: list[Span]) -> str:
    return "".join(span.text for span in spans if isinstance(span, Text)).lower().strip("0123456789. ")


def _number(blocks: list[Block], results: set[Line], words: dict[str, str]) -> None:
    """Only results and equations that are cited get a number."""
    wanted = results | {
        line for block in blocks for span in block.text if isinstance(span, Citation) for line in span.lines
    }
    numbers: dict[Line, int] = {}
    numbered = (
        equation for block in blocks for equation in block.equations if wanted.intersection(equation.lines)
    )
    for number, equation in enumerate(numbered, 1):
        equation.number = number
        numbers |= dict.fromkeys(equation.lines, number)
    for block in blocks:
        block.text = [
            part
            for span in block.text
            for part in (
                _references(sorted({numbers[line] for line in span.lines}), words)
                if isinstance(span, Citation)
                else [span]
            )
        ]


def _references(numbers: list[int], words: dict[str, str]) -> list[Span]:
    """Three numbers or more in a row make a range."""
    items: list[list[Span]] = []
    for _, group in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [Reference(number) for _, number in group]
        items += [[run[0], Text(f" {words['to']} "), run[-1]]] if len(run) > 2 else [[one] for one in run]
    spans = items[0]
    for item in items[1:]:
        spans += [Text(f" {words['and']} " if item is items[-1] else ", "), *item]
    return spans
