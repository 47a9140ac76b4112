"""Singularity functions: one expression of the load for the whole beam, integrated down to the deflection."""

from dataclasses import replace

import sympy as sp

from rdm_symbolic.algebra.assembly import multiplied
from rdm_symbolic.algebra.atoms import ONE, ZERO, X
from rdm_symbolic.algebra.rational import fraction, indeterminates
from rdm_symbolic.algebra.written import Bracket, plain, product, scaled, size, total, weight_of
from rdm_symbolic.derivation.labels import Of
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.elasticity.elastic_line import brackets
from rdm_symbolic.mechanics.elasticity.elastic_line.brackets import Term
from rdm_symbolic.mechanics.elasticity.elastic_line.conditions import (
    conclude,
    joint_opening,
    support_conditions,
)
from rdm_symbolic.mechanics.elasticity.elastic_line.equations import (
    Unknowns,
    constant_names,
    slope_per_rotation,
)
from rdm_symbolic.mechanics.elasticity.elastic_line.method import BeamMethod, Need
from rdm_symbolic.mechanics.statics.beams.beam import Beam
from rdm_symbolic.mechanics.statics.beams.fields import Fields
from rdm_symbolic.mechanics.statics.beams.jumps import load_label, slope_of
from rdm_symbolic.mechanics.statics.beams.state import Statics
from rdm_symbolic.model.structure import Freedom

_SHORT_REACTION = 7


def applies(beam: Beam) -> bool:
    """A law that is switched on stays on to the end of the beam, so it must be regular everywhere."""
    laws = [spread.law for spread in beam.spreads] + [e for span in beam.spans for e in span.thermal.values()]
    entire = all(
        atom == X or not atom.has(X) or isinstance(atom, sp.sin | sp.cos | sp.exp | sp.sinh | sp.cosh)
        for law in laws
        for atom in indeterminates(law)
    )
    steps_only = not any(f.has(X) for span in beam.spans for f in span.flexibility.values())
    return entire and steps_only and not any(fraction(law)[1].has(X) for law in laws)


def singularity(statics: Statics) -> tuple[Statics, Fields]:
    return _Working(statics).solve()


class _Working:
    """The integration of one beam, from its load to its constants."""

    def __init__(self, statics: Statics) -> None:
        self.statics, self.beam, self.work = statics, statics.beam, statics.work
        self.unknowns = Unknowns(self.beam)
        self.scale = self.beam.stiffness
        self.equilibrium = [] if statics.is_settled else statics.equilibrium.equations
        self.reactions = statics.reactions if statics.is_settled else []
        self.openings = {
            joint: self.work.unknown(self.beam.tagged(f"Deltatheta_{joint.point}"))
            for joint in self.beam.joints
        }
        self.constants = constant_names(self.beam, len(self.beam.loading.freedoms), self.work)
        self.terms: dict[sp.Expr, list[Term]] = {}

    def solve(self) -> tuple[Statics, Fields]:
        statics, beam, work = self.statics, self.beam, self.work
        with work.assuming(*beam.spans[-1].piece.bounds):  # where every bracket counts
            forces = self._forces()
            lines = self._elastic_line(forces)
        uses = [*lines, *self.reactions]
        conditions = support_conditions(statics, self.unknowns.displacement, lambda _: uses)
        conditions += [
            work.equate(opening, joint_opening(statics, joint), self.reactions)
            for joint, opening in self.openings.items()
            if joint.stiffness != 0
        ]
        work.say(
            "support-conditions",
            *conditions,
            springs=any(restraint.stiffness for restraint in statics.needed_restraints),
        )
        sought = [] if statics.is_settled else [restraint.value for restraint in beam.restraints]
        solved = conclude(
            statics, [*self.equilibrium, *conditions], [*sought, *self.constants, *self.openings.values()]
        )
        reactions = self.reactions or [line for line in solved if line.name in sought]
        values = [*self.reactions, *solved]

        by_span = Fields(
            work,
            "forces-opened",
            lambda f, span: work.substitute(beam.force(f, span), [forces[f], *reactions], show=False),
            sources=list(forces.values()),
        ).found_by("singularity")
        earlier = statics.known_forces if statics.is_settled else None
        settled = replace(
            statics, is_settled=True, known_reactions=reactions, known_forces=earlier or by_span
        )
        return settled, Fields(
            work,
            "displacements-opened",
            lambda f, span: self.unknowns.final(f, span, [*lines, *values], work),
            sources=lines[-1:],
            values=solved,
        )

    def _forces(self) -> dict[Freedom, Line]:
        beam, work, loading = self.beam, self.work, self.beam.loading
        end = beam.nodes[-1]
        terms, acting = [], sorted((*beam.restraints, *beam.actions), key=lambda action: -action.freedom)
        for node in beam.nodes[:-1]:
            for action in (action for action in acting if action.point == node.name):
                couple = action.freedom is loading.rotation
                terms.append(
                    Term(
                        -loading.sign * action.value if couple else action.value, node.x, -2 if couple else -1
                    )
                )
            for spread in beam.spreads:
                if node in (spread.start, spread.end):
                    terms += brackets.switched_on(spread.law if node == spread.start else -spread.law, node.x)
        forms = [brackets.written(terms, work)]
        if all(size(line.members[-1]) <= _SHORT_REACTION for line in self.reactions):
            terms = brackets.filled(terms, self.reactions, work)
            forms.append(brackets.written(terms, work))
        load = work.line(load_label(beam, None), *forms, uses=self.reactions)
        work.say(
            "singular-load",
            load,
            end=end.name,
            couples=any(t.power == -2 for t in terms),
            aside=work.in_aside,
        )

        source, lines = load, {}
        for freedom in loading.freedoms:
            law = slope_of(beam, freedom, None)
            terms = brackets.integrated(brackets.multiplied(terms, weight_of(source.name, law)), work)
            self.terms[beam.force(freedom, None)] = terms
            value = brackets.written(terms, work)
            source = lines[freedom] = work.line(
                beam.force(freedom, None), value, kind=Kind.INTEGRAL, uses=[source], law=(law,)
            )
        work.say("singular-forces", *lines.values(), loading=loading.key, aside=work.in_aside)
        return lines

    def _elastic_line(self, forces: dict[Freedom, Line]) -> list[Line]:
        beam, work, loading, unknowns = self.beam, self.work, self.beam.loading, self.unknowns
        law, terms = self._strain(loading.main, unknowns.sign)
        for joint, opening in self.openings.items():
            terms.append(Term(self.scale * unknowns.sign * opening, beam.x(joint.point), -1))
            law = total(law, product(terms[-1].weight, Bracket(X, beam.x(joint.point), -1)))
        highest = unknowns.highest(None)
        lines = [
            work.line(highest, law, brackets.written(terms, work), uses=forces.values(), scale=self.scale)
        ]
        terms, polynomial = brackets.integrated(terms, work), self.constants[0]
        lines.append(self._primitive(highest.derivative(-1), terms, polynomial, lines[-1]))
        if beam.shears:
            sign = slope_per_rotation(beam)
            law, sliding = self._strain(loading.first, ONE)
            terms, polynomial = [*brackets.multiplied(terms, sign), *sliding], sign * polynomial
            law = total(product(self.scale * sign, highest.derivative(-1)), law)
            value = total(brackets.written(terms, work), polynomial)
            slope = unknowns.function(loading.first, None, 1)
            lines.append(work.line(slope, law, value, uses=[lines[-1], *forces.values()], scale=self.scale))
        if loading.rotation:
            terms, polynomial = brackets.integrated(terms, work), total(polynomial * X, self.constants[1])
            lines.append(
                self._primitive(unknowns.function(loading.first, None), terms, polynomial, lines[-1])
            )
        work.say(
            "singular-line",
            *lines,
            bending=bool(loading.rotation),
            shears=beam.shears,
            stepped=len({span.flexibility[loading.main] for span in beam.spans}) > 1,
            openings=list(self.openings.values()),
            aside=work.in_aside,
        )
        return lines

    def _primitive(self, name: Of, terms: list[Term], polynomial: sp.Expr, source: Line) -> Line:
        value, law = (
            total(brackets.written(terms, self.work), polynomial),
            (product(self.scale, source.name),),
        )
        return self.work.line(name, value, kind=Kind.INTEGRAL, uses=[source], scale=self.scale, law=law)

    def _strain(self, freedom: Freedom, sign: sp.Expr) -> tuple[sp.Expr, list[Term]]:
        """The scaled strain, as a law and as terms. Each change of stiffness switches on a correction."""
        beam, work = self.beam, self.work
        force = beam.force(freedom, None)
        rank = {node.x: n for n, node in enumerate(beam.nodes)}
        regular = [term for term in self.terms[force] if term.power >= 0]
        factor = [multiplied([sp.S(sign), self.scale, span.flexibility[freedom]]) for span in beam.spans]
        heat = [sign * self.scale * span.thermal[freedom] for span in beam.spans]
        terms: list[Term] = []
        steps, heating = [], []
        for n, span in enumerate(beam.spans):
            start = span.start.x
            terms += brackets.multiplied((t for t in regular if rank[t.start] == n), factor[n])
            if change := work.tidy(factor[n] - (factor[n - 1] if n else ZERO)):
                steps.append(product(change, Bracket(X, start, 0)) if n else change)
                so_far = sp.Add(*(t.regular for t in regular if rank[t.start] < n))
                terms += brackets.switched_on(plain(change) * so_far, start)
            if change := work.tidy(heat[n] - (heat[n - 1] if n else ZERO)):
                heating.append(product(change, Bracket(X, start, 0)))
                terms += brackets.switched_on(plain(change), start)
        return total(
            scaled(force, total(*steps)) if len(steps) < 2 else product(force, total(*steps)), *heating
        ), terms


METHOD = BeamMethod(
    "singularity",
    ("singularité", "singularités", "fonctions de singularité", "Macaulay"),
    applies,
    singularity,
    finds=tuple(Need),
)
