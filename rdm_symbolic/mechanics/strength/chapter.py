"""The chapters of sections."""

from rdm_symbolic.mechanics.chapter import Chapter, Context
from rdm_symbolic.mechanics.strength.lone_section import SectionAlone
from rdm_symbolic.mechanics.strength.members import SectionsOfMembers
from rdm_symbolic.mechanics.strength.safety import Safety
from rdm_symbolic.mechanics.strength.sizing.chapter import Sizing
from rdm_symbolic.model.tables.lone_section import LoneSection


def chapters(context: Context) -> list[Chapter]:
    subject = context.work.problem.subject
    if isinstance(subject, LoneSection):
        alone = SectionAlone(context, subject)
        return [alone, Sizing(context), Safety(context, alone.sheet)]
    if subject is not None:
        return [Sizing(context)]
    return [SectionsOfMembers(context), Sizing(context), Safety(context, None)]
