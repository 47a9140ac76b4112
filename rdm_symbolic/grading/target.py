"""All that is needed to judge the answers to one question. It is plain data, and travels to other processes."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from rdm_symbolic.algebra.dimensions import Mismatch, marked
from rdm_symbolic.algebra.grammar import GREEK
from rdm_symbolic.algebra.units import LENGTH, NUMBER, Dimension
from rdm_symbolic.errors import InputError
from rdm_symbolic.grading.evaluation import precise
from rdm_symbolic.grading.homogeneity import Mixed, dimension_of, usual_dimensions
from rdm_symbolic.grading.measures import is_measure
from rdm_symbolic.grading.reading import Reading, members, read
from rdm_symbolic.grading.reference import Reference
from rdm_symbolic.grading.terms import Term, from_sympy, product
from rdm_symbolic.grading.typography import Unreadable
from rdm_symbolic.grading.words import CALLS, Vocabulary
from rdm_symbolic.mechanics.results.conclusion import Answer
from rdm_symbolic.model.problem import Problem, Question, Role
from rdm_symbolic.model.read_members import MATERIAL
from rdm_symbolic.model.structure import Freedom

_SIGNED = ("x", "y", "z")
_DEFAULTS = (*MATERIAL, "S", "I", "Iy", "J", "Sy", "M_L", "Mt_L")
_WAVENUMBERS = ("omega", "k", "alpha", "lambda", "n")
_WHOLE = re.compile(
    rf"I[xyz]|M[tfyz]|T[yz]|S[yz]|dT|\w*[\d_]\w*|(?:{'|'.join(GREEK)})[A-Za-z]?|[A-Za-z](?:max|min|cr|adm)"
)
_PART = re.compile(rf"DeltaT|{'|'.join(sorted(GREEK, key=len, reverse=True))}|.")


@dataclass(frozen=True)
class Target:
    """`dimensions` are those of the symbols, and `given` names the ones that have a value.

    The formula `is_homogeneous` unless it holds measured numbers. Where it is defined up to a factor,
    `factor_of` names the load of which that factor may be a power, and is empty for a constant.
    `shorthands` are names that an answer may use for a group of symbols.
    """

    reference: Reference
    vocabulary: Vocabulary
    dimensions: Mapping[str, Dimension]
    is_homogeneous: bool
    unit: str = ""
    given: frozenset[str] = frozenset()
    factor_of: tuple[str, ...] | None = None
    form: str = "any"
    shorthands: Mapping[str, Term] = field(default_factory=dict)

    @property
    def is_angle(self) -> bool:
        return self.unit.startswith(("rad", "°", "deg", "mrad"))


def target_of_answer(answer: Answer, question: Question, problem: Problem) -> Target:
    reference = Reference.of_answer(answer, problem)
    formula, running = reference.formula, reference.running
    given = frozenset(symbol.name for symbol in problem.given)
    dimensions = {running: NUMBER if running == "theta" else LENGTH} if running else {}
    for symbol in {*problem.roles, *problem.given, *answer.expr.free_symbols}:
        if (found := problem.dimensions.of(symbol)) is not None:
            dimensions.setdefault(symbol.name, found)
    roles = {symbol.name: role for symbol, role in problem.roles.items()}
    idle = (
        {name for name in roles if name in _DEFAULTS and roles[name] is not Role.LOAD} - formula.names - given
    )
    is_mode = getattr(question.queries[0].single, "topic", "") == "buckling-mode"
    dimension = None if answer.up_to_a_factor or is_mode else _dimension(answer, question, problem)
    vocabulary = Vocabulary(
        symbols=frozenset({*roles, *given, *formula.names, running} - idle - {""}),
        idle=frozenset(idle),
        aliases=_aliases(problem, roles, running),
        running=running,
        dimension=dimension,
        has_units=problem.has_units,
        shape=formula.body.shape,
        english=problem.lang == "en",
    )
    loads = tuple(sorted(name for name in formula.names if roles.get(name) is Role.LOAD))
    return Target(
        reference,
        vocabulary,
        dimensions,
        is_homogeneous=_has_dimension(formula, dimensions, dimension),
        unit=answer.unit,
        given=given,
        factor_of=() if is_mode else loads if answer.up_to_a_factor else None,
        shorthands=_wavenumber(answer, problem, vocabulary),
        form=question.form,
    )


def _wavenumber(answer: Answer, problem: Problem, vocabulary: Vocabulary) -> dict[str, Term]:
    """√(P/EI) under its usual names, for a uniform column under one axial load whose result is a function of it."""
    structure = problem.structure
    thrusts = {abs(load.value) for load in structure.point_loads if load.freedom is Freedom.U}
    sections = {(member.material["E"], member.section.properties.get("I")) for member in structure.members}
    if not structure.straight or len(thrusts) != 1 or len(sections) != 1:
        return {}
    (thrust,), ((modulus, inertia),) = thrusts, sections
    if inertia is None or not any(call.has(*thrust.free_symbols) for call in answer.expr.atoms(sp.Function)):
        return {}
    square = product(from_sympy(thrust), Term("inverse", (from_sympy(modulus * inertia),)))
    return dict.fromkeys(set(_WAVENUMBERS) - vocabulary.symbols, Term("sqrt", (square,)))


def _aliases(problem: Problem, roles: Mapping[str, Role], running: str) -> tuple[tuple[str, str], ...]:
    """The course's other names for the second moment of a beam and for the running coordinate."""
    aliases = [(name, "I") for name in ("Iz", "IGz", "I3")] * (problem.subject is None and "I" in roles)
    return (*aliases, *[(name, running) for name in ("x", "X") if running in ("x", "s")])


def _dimension(answer: Answer, question: Question, problem: Problem) -> Dimension | None:
    query = question.queries[0]
    marks = {symbol: marked(sp.Dummy(), one.dimension) for symbol, one in query.quantities.items()}
    if answer.expr.is_Matrix and query.single and query.single.dimension == NUMBER:
        return None  # its entries may each have their own
    dimensions = problem.dimensions.copy()
    with suppress(Mismatch):
        for dummy in sp.Tuple(*marks.values()).atoms(sp.Dummy):
            dimensions.require(dummy, NUMBER)
        return dimensions.of(query.expr.xreplace(marks))
    return None


def _has_dimension(formula: Reading, dimensions: Mapping[str, Dimension], wanted: Dimension | None) -> bool:
    with precise(), suppress(Mixed):
        found = dimension_of(formula.term, dimensions)
        return wanted is None or found is None or found == wanted
    return False


@lru_cache(maxsize=500)
def target_of_formula(expected: sp.Basic | str, english: bool) -> Target:
    """With no problem, the symbols are those of the formula, with their usual dimensions."""
    if isinstance(expected, str):
        formula, signed = _read_expected(expected), set(_SIGNED)
    else:
        formula = Reading.of(from_sympy(expected))
        signed = {
            s.name for s in expected.free_symbols if not s.is_positive and (s.is_real or s.name in _SIGNED)
        }
    reference = Reference.of_formula(formula, signed)
    if not reference.free:
        raise InputError(f"the expected answer '{expected}' is not a finite real number", "correct it")
    has_units = any(term.kind == "unit" for term in formula.term.walk())
    with precise():
        dimensions, dimension = usual_dimensions(formula.term), None
        with suppress(Mixed):
            dimension = (
                dimension_of(formula.unit or formula.term, dimensions) if formula.names or has_units else None
            )
    running = "x" if "x" in formula.names else ""
    vocabulary = Vocabulary(
        formula.names, frozenset(), (), running, dimension, has_units, formula.body.shape, english
    )
    unit = formula.unit.text if formula.unit else ""
    return Target(reference, vocabulary, dimensions, bool(dimensions) and not has_units, unit)


def _read_expected(text: str) -> Reading:
    try:
        typed = members(text)[-1]
        words = (
            []
            if is_measure(typed.text)
            else re.findall(r"(?<![A-Za-z_])(?!(?<=\d)[eE][-+]?\d)[A-Za-z]\w*", typed.text)
        )
        names = {
            name
            for word in words
            if word not in CALLS and word != "True"
            for name in ([word] if _WHOLE.fullmatch(word) and not _is_product(word) else _PART.findall(word))
        }
        shape = (0,) if "[" in typed.text else ()
        vocabulary = Vocabulary(frozenset(names - {"pi"}), shape=shape)
        is_torque = is_measure(typed.text) and typed.text.endswith("mN")
        return read(typed, Vocabulary(frozenset(), dimension=Dimension(1, 1)) if is_torque else vocabulary)
    except Unreadable:
        raise InputError(
            f"cannot read the expected answer '{text[:60]}'",
            'write a formula such as "q*L^2/8" or a measure such as "12 kN"',
        ) from None


def _is_product(word: str) -> bool:
    """πd is two names, where sigmae and DeltaT are one."""
    return word.startswith("pi") and "_" not in word
