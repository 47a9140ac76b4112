"""The sentence around the formulas of an answer: its clauses, its names for the quantity, its definitions."""

import re
from collections.abc import Iterator

from rdm_symbolic.algebra.parsing.grammar import GREEK, LONGEST_TEXT
from rdm_symbolic.grading.parsing.typography import Typed, Unreadable, keyboard
from rdm_symbolic.grading.parsing.words import Vocabulary

_EQUALS = re.compile(r"(?<![<>!]):?==?")
_TRIMMED = re.compile(r"^[Ø⌀∅]|(?: *[.;]| environ| env\.)$")
_IMPLIES = (
    r"<?=>|->|[⇒⇔⟹⟺→]|\b(?:[sS]oit|[dD]onc|[dD]'o[uù]|[aA]lors|[aA]insi|[hH]ence|[tT]hus|vaut|est(?: de| [ée]gale? [àa])?"
    r"|[oO]n (?:a|trouve|obtient)|[jJ]e trouve|[eE]nviron|[aA]bout|A\.N\b\.?|AN(?= ?:))(?!\w)"
)
_LINK = re.compile(rf"(?:{_IMPLIES})(?: ?:(?!=))?")
_SEMICOLON = re.compile(r";|, +(?=[^\W\d][\w()']{0,12} ?=)")
_COLON = re.compile(":(?!=)")
_BREAK = re.compile("|".join(one.pattern for one in (_LINK, _SEMICOLON, _COLON)))
_NAME = r"[^\W\d][\w' ]*+"
_LABEL = re.compile(
    rf"(?:\|\|?|\[)? *(?!E *[ISA]|G *[JS])(?:d\w/d\w|{_NAME})(?:\^\(\D+\)|\(.{{1,40}}\))?'* *(?:\|\|?|\])?"
    r" *\w* *(?:\(.{1,20}\)|\[.{1,20}\])?"
)
_NEGATION = re.compile(
    r"\b(?:pas|non|not|ni|moins|minus|sauf|oppos\w+|inverse|moiti[ée]|double|fois|carr[ée])\b"
)
_DEFINED = r"(?P<name>[^\W\d_]\w*) *(?P<squared>\^\(?2\)?)? *=(?!>)"
_DEFINITION = re.compile(rf"(?P<word>\b(?:avec|où|with|where|en posant)\b|[,;]|\b(?:et|and)\b) *{_DEFINED}")


def typed_answer(answer: str) -> Typed:
    """As keyboard text, without its full stop."""
    if len(answer) > LONGEST_TEXT:
        raise Unreadable("too-large")
    return keyboard(answer).sub(_TRIMMED, "").stripped()


def outermost(pattern: re.Pattern[str], typed: Typed) -> Iterator[re.Match[str]]:
    """The matches that are in no bracket."""
    text, depth, done = typed.text, 0, 0
    for match in pattern.finditer(text):
        before, done = text[done : match.start()], match.start()
        depth += sum(map(before.count, "([")) - sum(map(before.count, ")]"))
        if not depth:
            yield match


def cut_at(pattern: re.Pattern[str], typed: Typed) -> list[Typed]:
    ends = [0, *(end for match in outermost(pattern, typed) for end in match.span()), len(typed.text)]
    return [typed[start:end].stripped() for start, end in zip(ends[::2], ends[1::2], strict=True)]


def members(typed: Typed) -> list[Typed]:
    """What stands between the equals signs."""
    return cut_at(_EQUALS, typed)


def is_label(typed: Typed, vocabulary: Vocabulary) -> bool:
    """Whether it may be a name of the quantity. `R_A L`, `EI v` and `D³` are not."""
    return (
        bool(_LABEL.fullmatch(typed.text))
        and not _NEGATION.search(typed.text)
        and not any(word in vocabulary.symbols for word in typed.text.split()[1:2])
    )


def clauses(typed: Typed, vocabulary: Vocabulary, has_rows: bool) -> list[list[Typed]]:
    """The members of each statement of `v = PL³/3EI ; A.N. : v = 3 mm`. A caption is the first of its statement.

    What leads to a statement that has its own name, as in `R L = Pa => R = Pa/L`, is working, and is left out.
    """
    found: list[list[Typed]] = []
    for sentence in [typed] if has_rows else cut_at(_SEMICOLON, typed):
        steps: list[list[Typed]] = []
        for clause in cut_at(_LINK, sentence):
            caption, *rest = cut_at(_COLON, clause)
            is_captioned = len(rest) == 1 and _is_caption(caption, vocabulary)
            steps += [[caption]] if is_captioned else []
            body = rest[0] if is_captioned else clause
            steps += [members(body.sub(re.compile(" *,$"), ""))] if body.text else []
        for step, following in zip(steps, [*steps[1:], None], strict=False):
            if following is None:
                found.append(step)
            elif len(step) == 1 and is_label(step[0], vocabulary):
                following[:0] = step * (len(following) == 1)
            elif len(following) == 1 or following[0].text == step[0].text:
                found.append(step)
    return found


def equalities(typed: Typed) -> list[list[Typed]]:
    """The members of all that a line of a working states. Words alone, before an equality, are left out."""
    found = [members(clause) for clause in cut_at(_BREAK, typed) if clause.text]
    return [parts for parts in found if len(parts) > 1] or found[-1:]


def _is_caption(typed: Typed, vocabulary: Vocabulary) -> bool:
    """`PL : 4` may be a division."""
    text = typed.text.replace(" ", "")
    return is_label(typed, vocabulary) and not vocabulary.has(text) and text not in GREEK


def definitions(typed: Typed) -> tuple[Typed, list[tuple[str, bool, Typed]]]:
    """`tan u = u avec u = kL` as what comes first, then each name, whether it is squared, and its formula."""
    found = list(outermost(_DEFINITION, typed)) if "=" in typed.text else []
    while found and not _defines(found[0], typed.text):
        del found[0]
    if not found:
        return typed, []
    ends = [*(match.start() for match in found[1:]), len(typed.text)]
    return typed[: found[0].start()].sub(re.compile("[ ,;]+$"), ""), [
        (match["name"], bool(match["squared"]), typed[match.end() : end].stripped())
        for match, end in zip(found, ends, strict=True)
    ]


def _defines(match: re.Match[str], text: str) -> bool:
    """After a mere comma, a name is defined only if the formula before has used it."""
    head = text[: match.start()]
    is_used = match["name"] in head.rpartition("=")[2] and not head.startswith(match["name"])
    return match["word"] not in (",", ";", "et", "and") or is_used
