"""The properties that a beam's deformation needs, written before it is worked out."""

from itertools import groupby

import sympy as sp

from rdm_symbolic.algebra.atoms import ZERO, Named, X
from rdm_symbolic.algebra.rational import indeterminates, is_zero
from rdm_symbolic.algebra.written import product, times
from rdm_symbolic.derivation.labels import Measured
from rdm_symbolic.derivation.steps import Line
from rdm_symbolic.mechanics.sections.geometry.notation import LETTERS, UNITS
from rdm_symbolic.mechanics.sections.member_properties import Properties
from rdm_symbolic.mechanics.statics.beams.beam import Beam, Span
from rdm_symbolic.mechanics.theory.equations import PROPERTY, theory
from rdm_symbolic.model.structure import Freedom, Member


def introduce_properties(beam: Beam, properties: Properties) -> None:
    met = []
    for span in beam.spans:
        kind = [span.flexibility, span.thermal, [(m.section, m.material, m.defaulted) for m in span.members]]
        if kind in met and not any(flexibility.has(X) for flexibility in span.flexibility.values()):
            continue
        met.append(kind)
        formulas = [
            theory().stiffness[f] for f, flexibility in span.flexibility.items() if flexibility is not ZERO
        ]
        formulas += [theory().thermal_strain[f] for f, strain in span.thermal.items() if strain is not ZERO]
        properties.introduce(_names(*formulas), span.members)


def _names(*formulas: sp.Expr) -> list[str]:
    used = frozenset().union(*map(indeterminates, formulas))
    return [name for name, symbol in PROPERTY.items() if symbol in used]


def say_numeric_stiffnesses(beam: Beam, properties: Properties) -> None:
    """Where the working has a bare number in place of EI, the page says where that comes from."""
    if not properties.work.problem.has_units:
        return
    lines, ranges, poisson = [], dict[Line, str](), False
    for freedom in beam.loading.freedoms[::-1]:
        runs = _runs(beam, freedom)
        for flexibility, spans in runs:
            if flexibility is not ZERO and flexibility.is_number:
                lines.append(_stiffness(spans[0].members[0], freedom, properties))
                ranges |= {lines[-1]: spans[0].start.name + spans[-1].end.name} if len(runs) > 1 else {}
                poisson |= "G" in _names(theory().stiffness[freedom]) and _follows_from_nu(
                    spans[0].members[0]
                )
    if lines:
        properties.work.say(
            "beam-stiffnesses", *lines, ranges=ranges, several=len(lines) > 1, poisson=poisson
        )


def _runs(beam: Beam, freedom: Freedom) -> list[tuple[sp.Expr, list[Span]]]:
    return [(key, list(run)) for key, run in groupby(beam.spans, lambda span: span.flexibility[freedom])]


def _follows_from_nu(member: Member) -> bool:
    return is_zero(member.material["E"] / member.material["G"] - 2 - 2 * member.material["nu"])


def _stiffness(member: Member, freedom: Freedom, properties: Properties) -> Line:
    work, names = properties.work, _names(theory().stiffness[freedom])
    parts = [
        Measured(work.tidy(properties.of(member, name)), UNITS["Iz" if name == "I" else name])
        for name in names
    ]
    label = product(*(Named(LETTERS.get(name, name), positive=True) for name in names))
    value = Measured(work.tidy(times(*parts)), "N*m^2" if freedom.is_rotation else "N")
    return work.line(label, times(*parts), value)
