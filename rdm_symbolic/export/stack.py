"""STACK questions: an input and a tree of responses for each blank. No default of the importer is relied on."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

import sympy as sp

from rdm_symbolic.export import fields
from rdm_symbolic.export.blanks import Blank
from rdm_symbolic.export.exercise import Exercise
from rdm_symbolic.export.fields import Field
from rdm_symbolic.export.maxima import maxima, safe_names
from rdm_symbolic.export.moodle import Filed, named

_VERSION = "2026010500"
_PENALTY = "0.1"
_STARS = {True: 7, False: 6}  # products may be implied; `PL` is split only where every name is one letter


def stack(exercise: Exercise, tolerance: float) -> Iterator[Filed]:
    blanks = exercise.blanks
    symbols = sp.Tuple(*(blank.formula for blank in blanks if blank.formula is not None)).free_symbols
    names = safe_names(symbols)
    question = fields.question("stack", named(exercise))
    _text(exercise, names, tolerance).attach(question, "questiontext")
    Field(exercise.page).add(exercise.parts[-1].working).attach(question, "generalfeedback")
    fields.values(
        question,
        defaultgrade=f"{float(sum(blank.marks for blank in blanks)):.7g}",
        penalty=_PENALTY,
        hidden=0,
    )
    fields.with_text(question, "stackversion", _VERSION)
    positive = [f"assume({name}>0);" for symbol, name in names.items() if symbol.is_positive]
    answers = [
        f"rdmta{n}:{f'{blank.number:f}' if blank.formula is None else maxima(blank.formula, names)};"
        for n, blank in enumerate(blanks, 1)
    ]
    fields.with_text(question, "questionvariables", "\n".join([*positive, *answers]))
    for tag in ("specificfeedback", "questionnote"):
        fields.with_text(question, tag, "", format="html")
    all_positive = int(len(positive) == len(names))
    fields.values(
        question, questionsimplify=1, assumepositive=all_positive, assumereal=1, variantsselectionseed=""
    )
    fields.values(question, decimals="," if exercise.page.lang == "fr" else ".")
    for tag, key in (("prtcorrect", "right"), ("prtpartiallycorrect", "partly"), ("prtincorrect", "wrong")):
        Field(exercise.page).add([exercise.say(f"bank-{key}")]).attach(question, tag)
    words = sorted(name for name in names.values() if len(name) > 1)
    for n, blank in enumerate(blanks, 1):
        _input(question, n, blank, words, _STARS[not words])
    for n, blank in enumerate(blanks, 1):
        _tree(question, n, blank, tolerance, exercise)
    _self_tests(question, blanks)
    yield (), question


def _text(exercise: Exercise, names: dict[sp.Expr, str], tolerance: float) -> Field:
    text = Field(exercise.page).add([*exercise.statement, *exercise.instructions(exercise.blanks, tolerance)])
    if names:
        spelled = [(symbol, name) for symbol, name in names.items() if len(name) > 1]
        text.add([exercise.say("bank-formulas", symbols=list(names), spelled=spelled)])
    n = 0
    for part in exercise.parts:
        text.add(part.text)
        for blank in part.blanks:
            n += 1
            text.line(
                text.inline(exercise.before(blank)), f"[[input:ans{n}]]", text.inline(exercise.after(blank))
            )
            text.block(f"[[validation:ans{n}]] [[feedback:prt{n}]]")
    return text


def _input(question: Element, n: int, blank: Blank, words: list[str], stars: int) -> None:
    is_number = blank.formula is None
    fields.values(
        SubElement(question, "input"),
        name=f"ans{n}",
        type="numerical" if is_number else "algebraic",
        tans=f"rdmta{n}",
        boxsize=12 if is_number else 35,
        insertstars=0 if is_number else stars,
        syntaxhint="",
        forbidwords="",
        allowwords="" if is_number else ",".join(words),
        forbidfloat=0,
        requirelowestterms=0,
        checkanswertype=0,
        mustverify=1,
        showvalidation=1,
        options="",
    )


def _tree(question: Element, n: int, blank: Blank, tolerance: float, exercise: Exercise) -> None:
    """The right answer, then its opposite. An omitted `falsescore` would be imported as full marks."""
    tree = SubElement(question, "prt")
    fields.values(tree, name=f"prt{n}", value=f"{float(blank.marks):.7g}", autosimplify=1, feedbackstyle=1)
    fields.with_text(tree, "feedbackvariables", "")
    is_relative, is_zero = blank.formula is None and blank.number != 0, _is_zero(blank)
    for rank, sign in enumerate([""] if is_zero else ["", "-"]):
        node = SubElement(tree, "node")
        fields.values(
            node,
            name=rank,
            answertest="NumRelative" if is_relative else "AlgEquiv",
            sans=f"ans{n}",
            tans=f"{sign}rdmta{n}",
            testoptions=f"{tolerance:g}" if is_relative else "",
            quiet=1,
        )
        for outcome, score, following in (("true", 1 - rank, -1), ("false", 0, -1 if rank or is_zero else 1)):
            branch = {
                "scoremode": "=",
                "score": score,
                "penalty": "",
                "nextnode": following,
                "answernote": f"prt{n}-{rank + 1}-{outcome[0].upper()}",
            }
            fields.values(node, **{outcome + key: value for key, value in branch.items()})
            said = [exercise.say("bank-sign")] if rank and outcome == "true" else []
            Field(exercise.page).add(said).attach(node, f"{outcome}feedback")


def _is_zero(blank: Blank) -> bool:
    return blank.formula is None and blank.number == 0


def _self_tests(question: Element, blanks: list[Blank]) -> None:
    """Tests that a teacher can run on the site: the right answers score 1, and wrong ones 0."""
    for case, is_right in enumerate((True, False), 1):
        test = SubElement(question, "qtest")
        fields.values(test, testcase=case)
        for n, blank in enumerate(blanks, 1):
            wrong = "1" if _is_zero(blank) else f"ev(3*rdmta{n},simp)"
            fields.values(
                SubElement(test, "testinput"), name=f"ans{n}", value=f"rdmta{n}" if is_right else wrong
            )
        for n, blank in enumerate(blanks, 1):
            fields.values(
                SubElement(test, "expected"),
                name=f"prt{n}",
                expectedscore=int(is_right),
                expectedpenalty=0 if is_right else _PENALTY,
                expectedanswernote=f"prt{n}-{'1-T' if is_right else '1-F' if _is_zero(blank) else '2-F'}",
            )
