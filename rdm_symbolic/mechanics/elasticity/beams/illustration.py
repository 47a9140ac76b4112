"""What follows the results of a question: the name of the loading, the diagrams, the deflected shape."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from rdm_symbolic.algebra.written import scaled, total
from rdm_symbolic.derivation.steps import Kind, Line
from rdm_symbolic.mechanics.elasticity.beams.solver import BeamSolver
from rdm_symbolic.mechanics.elasticity.beams.study import Study
from rdm_symbolic.mechanics.figures import diagrams
from rdm_symbolic.mechanics.figures.drawing import Drawing
from rdm_symbolic.mechanics.results.zones import zones
from rdm_symbolic.mechanics.theory.loadings import loading_name
from rdm_symbolic.model import quantities as q
from rdm_symbolic.model.structure import Freedom

MOST_SPANS_DRAWN = 24


class Illustrator:
    """The figures of a straight beam. Each figure is drawn once, after the first question that it illustrates."""

    def __init__(self, solver: BeamSolver) -> None:
        self.solver, self.work = solver, solver.work
        self._drawn: set[tuple[Study, bool]] = set()
        self._named = False

    def illustrate(self, found: Sequence[tuple[q.Field, str | None]]) -> None:
        for field, method in sorted(found, key=lambda pair: not pair[0].is_force):
            study = self.solver.study(field.freedom)
            if (
                (study, field.is_force) in self._drawn
                or not study.is_loaded
                or len(study.beam.spans) > MOST_SPANS_DRAWN
            ):
                continue
            if field.is_force:
                self._forces(study)
            elif study.beam.loading.rotation:
                self._deflection(study, method)

    def _forces(self, study: Study) -> None:
        beam, forces = study.beam, study.forces(None)
        self._drawn.add((study, True))
        forces.write(beam.loading.freedoms, beam.spans)
        self._name_the_loading()
        curves = {f: [forces.on(f, span) for span in beam.spans] for f in beam.loading.freedoms}
        figure, long_values = diagrams.force_diagrams(beam.nodes, curves, self.work)
        self.work.say(
            "diagrams", figure=figure, typical=Drawing(self.work).is_typical, loading=beam.loading.key
        )
        if long_values:
            self.work.say("key-values", *long_values, detail=True)
        self._check_ends(study)

    def _name_the_loading(self) -> None:
        loaded = [study for study in self.solver.studies.values() if study.is_loaded]
        if self._named or not all(study.known_forces for study in loaded):
            return
        self._named = True
        curves = {
            f: self.solver.curves(q.Field(f, True), None)
            for study in loaded
            for f in study.beam.loading.freedoms
        }
        named = []
        for zone in zones(self.solver.structure, curves):
            axial = zone.forces.get(Freedom.U)
            sign = self.work.facts.assuming(*zone.piece.bounds).sign(axial.value) if axial else None
            named.append((loading_name(set(zone.forces), sign), zone))
        stretches = []
        for name, group in groupby(named, key=lambda entry: entry[0]):
            run = [zone for _, zone in group]
            stretches.append({"name": run[0].start + run[-1].end, "loading": name})
        self.work.say("loading-names", stretches=stretches)

    def _check_ends(self, study: Study) -> None:
        """At each end of the beam, the internal moment (or force) is the action applied there."""
        beam, work, main = study.beam, self.work, study.beam.loading.main
        forces, reactions = study.forces(None), study.reactions(None)
        lines: list[Line] = []
        for span, node, sign in ((beam.spans[0], beam.nodes[0], -1), (beam.spans[-1], beam.nodes[-1], 1)):
            applied = total(*beam.acting(node.name, main))
            label, uses = beam.force(main, span, node.x, node.name), [forces.on(main, span), *reactions]
            lines.append(work.line(label, scaled(sign, applied), kind=Kind.SUBSTITUTION, uses=uses))
        work.say("end-check", *lines, detail=True)

    def _deflection(self, study: Study, method: str | None) -> None:
        beam, fields = study.beam, study.displacements(method)
        lines = [line for span in beam.spans if (line := fields.drawn(beam.loading.first, span))]
        if len(lines) == len(beam.spans):
            self._drawn.add((study, False))
            figure = self.work.sketched(partial(diagrams.deflected_shape, self.solver.structure, beam, lines))
            self.work.say(
                "deflected-shape", figure=figure, plane=study.plane, typical=Drawing(self.work).is_typical
            )
