"""A Derivation in each format, through its template."""

from collections.abc import Callable, Sequence

import jinja2
import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.algebra.cases import are_readable
from rdm_symbolic.algebra.written import is_numeric, plain
from rdm_symbolic.derivation.labels import Measured, Piece
from rdm_symbolic.derivation.steps import Derivation
from rdm_symbolic.errors import bad_input
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.tables.table import choice
from rdm_symbolic.render.formulas import dialects, numbers
from rdm_symbolic.render.formulas.boxes import Sign
from rdm_symbolic.render.formulas.measures import told
from rdm_symbolic.render.formulas.printer import Printer
from rdm_symbolic.render.options import Options
from rdm_symbolic.render.page import Page, compose
from rdm_symbolic.render.spans import typed
from rdm_symbolic.render.templating import layouts
from rdm_symbolic.render.wording import Wording
from rdm_symbolic.render.writers import HtmlWriter, LatexWriter, MarkdownWriter, TypstWriter, Writer

ENGINES = ("auto", "latex", "typst")


def _filled(name: str, writer: Writer, options: Options) -> str:
    return filled(name, options, page=writer.page, write=writer)


def filled(name: str, options: Options, **content: object) -> str:
    try:
        return layouts(options).get_template(name).render(content)
    except (jinja2.TemplateError, UnicodeError, TypeError) as error:
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        place = f"template {getattr(error, 'name', None) or name}{line}"
        raise bad_input("template-cannot-used", place, error=error) from None


def latex(derivation: Derivation, options: Options, fragment: bool = False) -> str:
    return _filled(
        "fragment.tex.j2" if fragment else "solution.tex.j2",
        LatexWriter(compose(derivation, options)),
        options,
    )


def html(derivation: Derivation, options: Options, fragment: bool = False) -> str:
    return _filled(
        "fragment.html.j2" if fragment else "solution.html.j2",
        HtmlWriter(compose(derivation, options)),
        options,
    )


def markdown(derivation: Derivation, options: Options) -> str:
    return _filled("solution.md.j2", MarkdownWriter(compose(derivation, options)), options)


def text(derivation: Derivation, options: Options) -> str:
    return _filled("solution.txt.j2", Writer(compose(derivation, options)), options)


def pdf(derivation: Derivation, options: Options, engine: str) -> bytes:
    def typst(literal: bool) -> str:
        return _filled("solution.typ.j2", TypstWriter(compose(derivation, options), literal), options)

    return typeset(lambda: latex(derivation, options), typst, options, engine)


def typeset(tex: Callable[[], str], typst: Callable[[bool], str], options: Options, engine: str) -> bytes:
    """`auto` falls back on Typst when TeX lacks something, unless that would hide a fault in a teacher's template."""
    from rdm_symbolic.render import engines

    engine = choice(engine, "engine", ENGINES, "engine")
    if engine == "latex" or (engine == "auto" and engines.has_latex()):
        source = tex()
        is_wanted = engine == "latex" or (options.own_folder and any(options.own_folder.glob("*.tex.j2")))
        try:
            if not (lost := engines.spelled_out(source)) or is_wanted:
                engines.warn_of_lost(lost)
                return engines.run_latex(source)
        except engines.EngineError:
            if is_wanted:
                raise
    try:
        return engines.run_typst(typst(False))
    except engines.EngineError:
        return engines.run_typst(typst(True))


def formula_latex(expr: sp.Expr, problem: Problem) -> str:
    return dialects.latex(Printer(problem, problem.lang)(expr))


@frozen
class Row:
    """A result for the terminal: `valued` is its formula with the values put in."""

    quantity: str
    formula: sp.Expr
    valued: sp.Expr
    unit: str
    conditions: tuple[sp.Expr, ...]
    from_values: bool
    pieces: tuple[Piece, ...]


def summary(problem: Problem, rows: Sequence[Row], options: Options) -> str:
    """The results alone, one a line."""
    printer = Printer(problem, options.lang)
    wording, writer = Wording(options, printer), Writer(Page(options.lang, [], [], printer))
    room = max((len(row.quantity) for row in rows), default=0)
    lines = [writer.inline(typed(problem.title)), ""] if problem.title else []
    order = [
        (problem.structure.point(a).x, problem.structure.point(b).x)
        for a, b in problem.structure.assumed_order
    ]
    for row in rows:
        printer.running = row.pieces[0].coordinate if row.pieces else X
        units = told(row.formula, row.unit, row.pieces, printer)
        sign = "≈" if problem.has_units and printer.is_rounded(row.formula) else "="
        links = [] if problem.has_units and plain(row.formula).is_number else [(sign, printer(row.formula))]
        if units.link:
            links = [("≈" if units.link[0] is Sign.ALMOST else "=", units.link[1])]
        if row.valued.is_Matrix and is_numeric(row.valued):
            matrix = Measured(row.valued, row.unit)
            link = ("≈" if printer.is_rounded(matrix) else "=", printer(matrix))
            links = [*(old for old in links if not is_numeric(row.formula) and old[1] != link[1]), link]
        elif row.valued.is_number:
            rounded = numbers.exact_decimal(row.valued, 5) is None
            number = (
                printer(Measured(row.valued, row.unit))
                if problem.has_units
                else numbers.decimal(row.valued, options.lang, 4, 5)
            )
            links += [("≈" if rounded else "=", number)] if all(number != box for _, box in links) else []
        is_brief = are_readable(row.conditions)
        case = {"conditions": row.conditions * is_brief, "from_values": row.from_values or not is_brief}
        note = writer.inline(wording.sentence("holds-if", case)[1])
        if units.note and not row.valued.is_number:
            note = f" {dialects.plain_text(units.note)} {note}"
        lines.append(
            " ".join(
                [
                    row.quantity.ljust(room),
                    *(f"{sign} {dialects.plain_text(box)}" for sign, box in links),
                    note,
                ]
            ).rstrip()
        )
    if order:
        lines += ["", writer.inline(wording.sentence("assumed-order", {"order": order})[1])]
    return "\n".join(lines)
