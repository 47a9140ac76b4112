"""All that is needed to judge the answers to one question. It is plain data, and travels to other processes."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import field

import sympy as sp

from rdm_symbolic.algebra.dimensions import Mismatch, marked
from rdm_symbolic.algebra.units import LENGTH, NUMBER, Dimension
from rdm_symbolic.frozen import frozen
from rdm_symbolic.grading.judging.misnaming import Naming
from rdm_symbolic.grading.judging.reference import Reference
from rdm_symbolic.grading.parsing.reading import Reading
from rdm_symbolic.grading.parsing.words import Vocabulary
from rdm_symbolic.grading.terms.evaluation import precise
from rdm_symbolic.grading.terms.homogeneity import Mixed, dimension_of
from rdm_symbolic.grading.terms.letters import letters_of
from rdm_symbolic.grading.terms.tree import Term, from_sympy, product
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.problem import Problem, Question, Role
from rdm_symbolic.model.stiffnesses import with_stiffnesses
from rdm_symbolic.model.structure import Freedom
from rdm_symbolic.model.tables.members import MATERIAL
from rdm_symbolic.model.vocabulary.continuum import Local
from rdm_symbolic.model.vocabulary.plasticity import Hinges
from rdm_symbolic.model.vocabulary.sections import Bound, PointStress, Strength

_DEFAULTS = (*MATERIAL, "S", "I", "Iy", "J", "Sy", "M_L", "Mt_L")
_WAVENUMBERS = ("omega", "k", "alpha", "lambda", "n")


@frozen
class Target:
    """The right answer to a question, with the names and dimensions that an answer may use.

    `dimensions` are those of the symbols, and `given` names the ones that have a value.

    The formula `is_homogeneous` unless it holds measured numbers. Where it is defined up to a factor, `factor_of`
    names the load of which that factor may be a power, and is empty for a constant. `shorthands` are names that an
    answer may use for a group of symbols. `points` gives the abscissas of a straight beam's points, as text.
    `nature` tells which of the `idioms` apply.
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
    points: Mapping[str, str] = field(default_factory=dict)
    nature: str = ""
    naming: Naming = field(default_factory=Naming)

    @property
    def is_angle(self) -> bool:
        return self.unit.startswith(("rad", "°", "deg", "mrad"))


def target_of_answer(answer: Answer, question: Question, problem: Problem) -> Target:
    reference = Reference.of_answer(answer, problem)
    formula, running = reference.formula, reference.running
    given = _given(answer, problem)
    dimensions = {running: NUMBER if running == "theta" else LENGTH} if running else {}
    for symbol in {*problem.roles, *problem.given, *answer.expr.free_symbols}:
        if (found := problem.dimensions.of(symbol)) is not None:
            dimensions.setdefault(symbol.name, found)
    roles = {symbol.name: role for symbol, role in problem.roles.items()}
    idle = (
        {name for name in roles if name in _DEFAULTS and roles[name] is not Role.LOAD} - formula.names - given
    )
    symbols = frozenset({*roles, *given, *formula.names, running} - idle - {""})
    letters = {name: term for name, term in letters_of(answer, problem).items() if name not in symbols}
    is_mode = getattr(question.queries[0].single, "topic", "") == "buckling-mode"
    dimension = None if answer.up_to_a_factor or is_mode else _dimension(answer, question, problem)
    vocabulary = Vocabulary(
        symbols=symbols,
        idle=frozenset({*idle, *letters}),
        aliases=_aliases(problem, {*roles, *letters}, running),
        running=running,
        dimension=dimension,
        has_units=problem.has_units,
        shape=formula.body.shape,
        english=problem.lang == "en",
    )
    loads = tuple(sorted(name for name in formula.names if roles.get(name) is Role.LOAD))
    points = {point.name: point.x for point in problem.structure.points if problem.structure.straight}
    nature, shorthands = _nature(question.queries[0].single), _wavenumber(answer, problem, vocabulary)
    shorthands |= letters
    if nature == "place":
        shorthands = letters | {
            name: from_sympy(x) for name, x in points.items() if name not in vocabulary.symbols
        }
    return Target(
        reference,
        vocabulary,
        dimensions,
        is_homogeneous=_has_dimension(formula, dimensions, dimension),
        unit=answer.unit,
        given=given,
        factor_of=() if is_mode else loads if answer.up_to_a_factor else None,
        form=question.form,
        shorthands=shorthands,
        points={name: sp.sstr(x) for name, x in points.items()},
        nature=nature,
        naming=Naming.of(question.queries[0], problem),
    )


def _given(answer: Answer, problem: Problem) -> frozenset[str]:
    """E and I count as given where the result depends on them through an EI that is."""
    symbols = set(problem.given) - set(problem.stiffnesses)
    if problem.ties and not (filled := with_stiffnesses(answer.expr, problem)).has(*problem.ties):
        symbols |= answer.expr.free_symbols - filled.free_symbols
    return frozenset(symbol.name for symbol in symbols)


def _nature(asked: q.Quantity | None) -> str:
    match asked:
        case q.Degree():
            return "degree"
        case Local(name="compatible"):
            return "compatible"
        case Bound(sense=sense):
            return sense
        case Hinges() | q.Extremum(place=True):
            return "place"
        case q.Field(freedom=Freedom.U, is_force=True) | PointStress(name="sigma"):
            return "axial"
        case Strength(name=name) if name.startswith("sigma"):
            return "axial"
        case q.Reaction(freedom=freedom) | q.Field(freedom=freedom, is_force=False):
            return {Freedom.U: "horizontal", Freedom.V: "vertical"}.get(freedom, "")
        case q.Extremum(of=of, sense="max" | "min"):
            return _nature(of)
    return ""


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


def _aliases(problem: Problem, names: set[str], running: str) -> tuple[tuple[str, str], ...]:
    """The course's other names for the second moment of a beam and for the running coordinate."""
    aliases = [(name, "I") for name in ("Iz", "IGz", "I3")] * (problem.subject is None and "I" in names)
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
