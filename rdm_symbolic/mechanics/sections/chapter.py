"""The chapters of sections."""

from rdm_symbolic.mechanics.results.chapter import Chapter, Context
from rdm_symbolic.mechanics.sections.strength import StrengthOfMembers


def chapters(context: Context) -> list[Chapter]:
    return [StrengthOfMembers(context)]
