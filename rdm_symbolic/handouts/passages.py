"""One item in the markup of a format. Its equations keep their own numbers until the document is assembled."""

import re
from dataclasses import dataclass, field, replace
from functools import cache

import sympy as sp

from rdm_symbolic.derivation.scene import Scene
from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.errors import InputError, LimitError, RdmError, beyond_limit
from rdm_symbolic.handouts.contents import Front, Heading, Item, Prose, Theory, Worked
from rdm_symbolic.handouts.views import marks_text, view
from rdm_symbolic.mechanics.course.derivations.catalogue import blank_problem, derive
from rdm_symbolic.model.files import load
from rdm_symbolic.render.formulas.equations import Equation
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.page import Block, Page, compose
from rdm_symbolic.render.spans import Span, Text, typed
from rdm_symbolic.render.wording import Wording
from rdm_symbolic.render.writers import HtmlWriter, LatexWriter, MarkdownWriter, TypstWriter, Writer
from rdm_symbolic.solution import Solution, solve

REFERENCE = re.compile("\ue002(\\d+)\ue003")


@dataclass
class Display:
    """An equation. `key` tells it from all the others of the document."""

    body: str
    is_single: bool
    is_table: bool
    number: str = ""
    key: str = ""


@dataclass
class Passage:
    """A rendered item of a handout.

    `kind` is front, chapter, annex, section, problem, question, part, text or remark.
    """

    kind: str
    title: str = ""
    text: str = ""
    label: str = ""
    number: str = ""
    key: str = ""
    equations: list[Display] = field(default_factory=list)
    figure: str = ""
    caption: str = ""
    institution: str = ""
    date: str = ""
    is_compact: bool = False  # of a formulary: its figure is smaller, and has no caption
    is_plate: bool = False  # its figure is made for the width of the page
    follows_problem: bool = False
    starts_page: bool = False
    is_recall: bool = False  # the question, before its solution


class _Marking(Writer):
    """A writer that leaves marks in place of equation numbers."""

    def reference(self, number: int) -> str:
        return f"\ue002{number}\ue003"

    def display(self, equation: Equation) -> Display:
        body = self.equation(replace(equation, number=None)).removesuffix(r" \notag")
        return Display(body, equation.is_single, equation.is_table, str(equation.number or ""))


class _Latex(_Marking, LatexWriter):
    """The marking writer for LaTeX."""


class _Html(_Marking, HtmlWriter):
    """The marking writer for HTML."""


class _Typst(_Marking, TypstWriter):
    """The marking writer for Typst."""


class _LiteralTypst(_Typst):
    """The marking writer for Typst, when a user's LaTeX cannot be converted."""

    def __init__(self, page: Page) -> None:
        super().__init__(page, literal=True)


class _Markdown(_Marking, MarkdownWriter):
    """The marking writer for Markdown."""

    def figure(self, scene: Scene) -> str:
        super().figure(scene)
        return self.images[-1]


_WRITERS = {"tex": _Latex, "html": _Html, "md": _Markdown, "typ": _Typst, "literal.typ": _LiteralTypst}


def written(item: Item, markup: str, options: Options) -> list[Passage]:
    """Any failure is one of our errors, under the name of the problem."""
    try:
        return _passages(item, markup, _kept(options))
    except RdmError as error:
        failure = (LimitError if isinstance(error, LimitError) else InputError)(
            error.why, error.how, error.where
        )
        failure.file = error.file
    except (RecursionError, MemoryError):
        failure = beyond_limit("formulas-grow-too-large")
    except Exception as error:  # among a hundred problems, the teacher must learn which one it is
        failure = beyond_limit("could-not-worked-leave-out", error=repr(error))
    if isinstance(item, Theory):
        failure.place = item.name
    elif isinstance(item, Worked) and isinstance(item.source, str):
        failure.file = failure.file or item.source
    raise failure


@cache
def _kept(options: Options) -> Options:
    """The first of equal options, whose wording has been read."""
    return options


def _passages(item: Item, markup: str, options: Options) -> list[Passage]:
    printer = Printer(blank_problem(), options.lang)
    write = _WRITERS[markup](Page(options.lang, [], [], printer))

    def line(text: str) -> str:
        return write.inline(typed(" ".join(text.split())))

    match item:
        case Front(title, institution, date, subtitle):
            return [
                Passage("front", line(title), line(subtitle), institution=line(institution), date=line(date))
            ]
        case Heading(kind, title):
            return [Passage(kind, line(title))]
        case Prose(text, True):
            return [Passage("remark", line(options.wording["handout"]["remark"]), line(text))]
        case Prose(text):
            return [Passage("text", text=line(part)) for part in re.split(r"\n\s*\n", text.strip())]
        case Theory(name):
            return _body(derive(name).shown, markup, _kept(replace(options, brief=False)))
    assert isinstance(item, Worked)
    solution = _solved(item)
    marks = [question.marks for question in solution.problem.questions if question.marks is not None]
    worth = ""
    if marks and item.layout != "formulary":
        worth = write.inline(
            Wording(options, printer).sentence("handout-worth", {"worth": marks_text(sp.Add(*marks))})[1]
        )
    head = Passage(
        "problem",
        line(item.title or solution.problem.title),
        worth,
        line(options.wording["handout"][item.label]),
    )
    brief = item.layout == "solutions" and (item.brief or options.brief)
    seen = view(solution, item.layout, is_example=item.label == "example")
    return [
        replace(
            p, is_compact=item.layout == "formulary", is_recall=p.is_recall and item.layout == "solutions"
        )
        for p in (head, *_body(seen, markup, _kept(replace(options, brief=brief))))
    ]


def _solved(item: Worked) -> Solution:
    """A formulary makes the usual study of a straight beam, whatever its file asks."""
    if isinstance(item.source, Solution):
        return item.source
    problem = load(item.source) if isinstance(item.source, str) else item.source
    is_load_case = item.layout == "formulary" and problem.subject is None and problem.structure.is_plain_beam
    return solve(replace(problem, questions=()) if is_load_case else problem)


def _own_caption(block: Block) -> list[Span]:
    """The title that stands alone above a figure, without its full stop."""
    if block.text or block.equations or not block.title:
        return []
    *head, last = block.title
    return [*head, Text(last.text.removesuffix(".")) if isinstance(last, Text) else last]


def _body(derivation: Derivation, markup: str, options: Options) -> list[Passage]:
    page = compose(derivation, options)
    write = _WRITERS[markup](page)
    captions = {id(step.figure): options.wording["caption"].get(step.key, "") for step in derivation.steps}
    return [
        Passage(
            ("text", "question", "part")[block.level],
            write.inline(block.title),
            write.inline(block.text),
            equations=[write.display(equation) for equation in block.equations],
            figure=write.figure(block.figure) if block.figure else "",
            caption=write.inline(_own_caption(block) or typed(captions[id(block.figure)]))
            if block.figure
            else "",
            is_plate=block.key == "handout-plate",
            is_recall=block.key in ("own-question", "own-handout-question") and not block.equations,
        )
        for block in page.blocks
    ]
