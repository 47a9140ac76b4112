"""The chapters of sections."""

from rdm_symbolic.mechanics.results.chapter import Chapter, Context
from rdm_symbolic.mechanics.sections.lone import SectionAlone
from rdm_symbolic.mechanics.sections.members import SectionsOfMembers
from rdm_symbolic.mechanics.sections.safety import Safety
from rdm_symbolic.mechanics.sections.sizing import Sizing
from rdm_symbolic.model.read_lone_section import LoneSection


def chapters(context: Context) -> list[Chapter]:
    subject = context.work.problem.subject
    if isinstance(subject, LoneSection):
        alone = SectionAlone(context, subject)
        return [alone, Sizing(context), Safety(context, alone.sheet)]
    if subject is not None:
        return [Sizing(context)]
    return [SectionsOfMembers(context), Sizing(context), Safety(context, None)]
