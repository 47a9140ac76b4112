"""A Derivation as the blocks of a page, which every format lays out."""

from dataclasses import dataclass, field

from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Derivation, Line, Step
from rdm_symbolic.render.abridging import Abridger
from rdm_symbolic.render.equations import Equation, Layout
from rdm_symbolic.render.formulas import Printer
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.spans import Citation, Reference, Span, Text, typed
from rdm_symbolic.render.wording import Wording


@dataclass
class Block:
    """A heading (`level` 1 or 2), or a paragraph with its run-in title, its equations and its figure."""

    level: int = 0
    title: list[Span] = field(default_factory=list)
    text: list[Span] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    figure: Scene | None = None


@dataclass
class Page:
    lang: str
    title: list[Span]
    blocks: list[Block]
    printer: Printer


def compose(derivation: Derivation, options: Options) -> Page:
    problem = derivation.problem
    steps = [step for step in derivation.steps if not (options.brief and step.detail)]
    lines = [line for step in steps for line in step.lines]
    printer, abridger = Printer(problem, options.lang), Abridger(lines, problem)
    wording = Wording(options, printer, set(lines))
    layout = Layout(printer, derivation.results, options.brief, abridger)
    blocks = []
    for step in steps:
        blocks.append(_block(step, wording, layout))
        for name, group in abridger.new_names(step.lines):
            unabridged = Layout(printer, {}, False, lambda expr: expr)
            blocks.append(Block(0, *wording.sentence("where", {}), unabridged.chain(name, group)))
    blocks = _tidied(blocks)
    _number(blocks, set(derivation.results), options.wording["words"])
    title = (
        typed(" ".join(problem.title.split()))
        if problem.title.strip()
        else wording.sentence("untitled", {})[1]
    )
    return Page(options.lang, title, blocks, printer)


def _block(step: Step, wording: Wording, layout: Layout) -> Block:
    title, text = wording.sentence(step.key, step.arguments)
    return Block(step.level, title, text, layout.equations(step.lines), step.figure)


def _tidied(blocks: list[Block]) -> list[Block]:
    """Without empty blocks, or a part's heading that has nothing under it or only repeats the question's."""
    kept: list[Block] = []
    for block in blocks:
        if block.level and kept and kept[-1].level == 2:
            kept.pop()
        if block.level or block.title or block.text:
            repeats = block.level == 2 and kept and kept[-1].level == 1 and _words(block) in _words(kept[-1])
            kept += [] if repeats else [block]
        elif kept and not kept[-1].level and not kept[-1].figure:
            kept[-1].equations += block.equations
            kept[-1].figure = block.figure
        elif block.equations or block.figure:
            kept.append(block)
    return kept[:-1] if kept and kept[-1].level == 2 else kept


def _words(heading: Block) -> str:
    return "".join(span.text for span in heading.text if isinstance(span, Text)).lower()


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
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return [Reference(numbers[0]), Text(f" {words['to']} "), Reference(numbers[-1])]
    spans: list[Span] = [Reference(numbers[0])]
    for number in numbers[1:]:
        spans += [Text(f" {words['and']} " if number == numbers[-1] else ", "), Reference(number)]
    return spans
