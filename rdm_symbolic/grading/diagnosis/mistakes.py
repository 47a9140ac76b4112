"""Mistakes of mechanics, found by solving the problem that the student may have had in mind."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

import sympy as sp

from rdm_symbolic.algebra.atoms import X
from rdm_symbolic.derivation.labels import Piece
from rdm_symbolic.derivation.work import Work
from rdm_symbolic.errors import RdmError
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.judging.causes import Finding
from rdm_symbolic.grading.judging.reference import Reference
from rdm_symbolic.mechanics.course.answers import Answering
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem, Question
from rdm_symbolic.model.section import Section
from rdm_symbolic.model.structure import Freedom, Structure
from rdm_symbolic.model.tables.lone_section import LoneSection

MISTAKES = (
    *("forgotten-load", "clamp-as-pin", "shear-neglected", "axial-neglected", "torsion-neglected"),
    *("diameter-for-radius", "other-end", "other-origin", "sign-convention", "follow-through"),
)
# A mistaken problem may be a mechanism, lack the quantity or pass a limit: it then explains nothing.
UNSOLVABLE = (RdmError, ArithmeticError, LookupError, ValueError, TypeError, AssertionError, RecursionError)
_CONVENTIONS = {Freedom.V: "T", Freedom.W: "T", Freedom.THETA: "M", Freedom.THETA_Y: "M"}
_OPPOSITE = {"max": "min", "min": "max"}
_ROUND = ("circle", "tube", "thin-tube")
_CONFUSIONS = (sp.Integer(2), sp.S.Half)
_MOST_PROBLEMS = 16


@frozen
class MistakenResult:
    """What the answer would be after a mistake."""

    mistake: Finding
    reference: Reference


def mistaken_results(
    answer: Answer, question: Question, problem: Problem, general: Problem | None = None
) -> Iterator[MistakenResult]:
    """The cheapest first, so that a caller who finds its match need not solve the others.

    `general` is the problem without the values that vary in a class: its mistaken problems serve every student.
    """
    question = Question(question.queries, require=question.require)
    for mistake, other in _answers(answer, question, general or problem):
        try:
            if other is not None and other.expr != 0 and other.expr != answer.expr:
                yield MistakenResult(mistake, Reference.of_answer(other, problem))
        except UNSOLVABLE:
            continue


def _answers(answer: Answer, question: Question, problem: Problem) -> Iterator[tuple[Finding, Answer | None]]:
    yield from _other_convention(answer, question, problem)
    yield from _other_abscissa(answer, question, problem)
    for mistake, mistaken in _mistaken_problems(problem):
        yield mistake, solved(mistaken, question)


@lru_cache(maxsize=2 * _MOST_PROBLEMS)
def _blackboard(problem: Problem) -> list[Answering]:
    """Empty while it is in use, so that no two threads write on one."""
    return []


def solved(problem: Problem, question: Question) -> Answer | None:
    free = _blackboard(problem)
    try:
        answering = free.pop() if free else Answering(Work(problem), illustrated=False)
        (answer,) = answering.answer(question).values()
    except UNSOLVABLE:
        return None
    free.append(answering)
    return answer


def _instead(question: Question, quantity: q.Quantity) -> Question:
    query = question.queries[0]
    return replace(question, queries=(replace(query, quantities={query.expr: quantity}),))


def _other_convention(
    answer: Answer, question: Question, problem: Problem
) -> Iterator[tuple[Finding, Answer]]:
    """With the opposite sign, the maximum is minus the minimum."""
    asked = question.queries[0].single
    field = asked.of if isinstance(asked, q.Extremum | q.Influence) else asked
    if not (isinstance(field, q.Field) and field.is_force and field.freedom in _CONVENTIONS):
        return
    other: Answer | None = answer
    if isinstance(asked, q.Extremum):
        sense = _OPPOSITE.get(asked.sense)
        other = solved(problem, _instead(question, replace(asked, sense=sense))) if sense else None
    if other is not None:
        sign = 1 if isinstance(asked, q.Extremum) and asked.place else -1
        mistake = Finding.of("sign-convention", letter=_CONVENTIONS[field.freedom])
        yield mistake, replace(other, written=sign * other.expr)


def _other_abscissa(
    answer: Answer, question: Question, problem: Problem
) -> Iterator[tuple[Finding, Answer | None]]:
    structure, asked, other_end = problem.structure, question.queries[0].single, Finding.of("other-end")
    if answer.pieces:
        first, last = answer.pieces[0].lower, answer.pieces[-1].upper
        ends = [structure.points[-1].x] if structure.straight else []
        # Seen from the other end, a shear force and a slope also change sign.
        signs = (1, -1) if isinstance(asked, q.Field) and asked.name in ("Ty", "Tz", "theta") else (1,)
        for end in dict.fromkeys([*ends, last]):
            pieces = tuple(Piece(end - p.upper, end - p.lower, p.coordinate) for p in answer.pieces[::-1])
            for sign in signs:
                yield (
                    other_end,
                    replace(answer, written=sign * answer.expr.xreplace({X: end - X}), pieces=pieces),
                )
        if first != 0:
            pieces = tuple(Piece(p.lower - first, p.upper - first, p.coordinate) for p in answer.pieces)
            yield (
                Finding.of("other-origin"),
                replace(answer, written=answer.expr.xreplace({X: X + first}), pieces=pieces),
            )
    elif structure.straight and isinstance(asked, q.Extremum) and asked.place:
        yield other_end, replace(answer, written=structure.points[-1].x - answer.expr)
    elif structure.straight and isinstance(asked, q.Field) and (x := getattr(asked.where, "abscissa", None)):
        place = q.Place(abscissa=structure.points[-1].x - x)
        yield other_end, solved(problem, _instead(question, replace(asked, where=place)))


@lru_cache(maxsize=4)
def _mistaken_problems(problem: Problem) -> list[tuple[Finding, Problem]]:
    if isinstance(problem.subject, LoneSection):
        return [
            (mistake, replace(problem, subject=other))
            for mistake, other in _mistaken_sections(problem.subject)
        ]
    structures = islice(_mistaken_structures(problem.structure), _MOST_PROBLEMS)
    return [(mistake, replace(problem, structure=structure)) for mistake, structure in structures]


def _mistaken_sections(subject: LoneSection) -> Iterator[tuple[Finding, LoneSection]]:
    for factor in _CONFUSIONS if subject.section.shape in _ROUND else ():
        yield Finding.of("diameter-for-radius"), replace(subject, section=_resized(subject.section, factor))
    for freedom in subject.forces if len(subject.forces) > 1 else ():
        others = {other: force for other, force in subject.forces.items() if other is not freedom}
        yield (
            Finding.of("forgotten-load", "forgotten-effort", name=freedom.internal_force),
            replace(subject, forces=others),
        )


def _mistaken_structures(structure: Structure) -> Iterator[tuple[Finding, Structure]]:
    for effect in ("shear", "axial", "torsion"):
        if effect in structure.effects and (effect == "shear" or not structure.straight):
            yield Finding.of(f"{effect}-neglected"), replace(structure, effects=structure.effects - {effect})
    if any(member.section.shape in _ROUND for member in structure.members):
        for factor in _CONFUSIONS:
            members = tuple(replace(m, section=_resized(m.section, factor)) for m in structure.members)
            yield Finding.of("diameter-for-radius"), replace(structure, members=members)
    yield from _pinned(structure)
    if len(structure.point_loads) + len(structure.line_loads) > 1:
        for load in structure.point_loads:
            others = tuple(other for other in structure.point_loads if other is not load)
            key = "forgotten-couple" if load.freedom.is_rotation else "forgotten-force"
            yield Finding.of("forgotten-load", key, point=load.point), replace(structure, point_loads=others)
        for spread in structure.line_loads:
            rest = tuple(other for other in structure.line_loads if other is not spread)
            key = "forgotten-warming" if spread.component.startswith("dT") else "forgotten-load"
            yield (
                Finding.of("forgotten-load", key, stretch=spread.start + spread.end),
                replace(structure, line_loads=rest),
            )


def _resized(section: Section, factor: sp.Expr) -> Section:
    """All but the wall of a round section."""
    if section.shape not in _ROUND:
        return section
    return replace(
        section, sizes={key: size if key == "e" else factor * size for key, size in section.sizes.items()}
    )


def _pinned(structure: Structure) -> Iterator[tuple[Finding, Structure]]:
    """Each clamp alone, then all together."""
    clamps = [s.point for s in structure.supports if s.restraint(Freedom.THETA) and s.restraint(Freedom.V)]
    for freed in dict.fromkeys([*((point,) for point in clamps), tuple(clamps)] if clamps else []):
        supports = tuple(
            replace(
                support, restraints=tuple(r for r in support.restraints if r.freedom is not Freedom.THETA)
            )
            if support.point in freed
            else support
            for support in structure.supports
        )
        yield Finding.of("clamp-as-pin", points=", ".join(freed)), replace(structure, supports=supports)
