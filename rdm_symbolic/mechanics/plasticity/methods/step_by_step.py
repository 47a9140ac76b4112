"""The step-by-step method: from one hinge to the next, as the load grows."""

from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.plasticity.answers import Answers
from rdm_symbolic.model.substitution import substituted
from rdm_symbolic.model.vocabulary.plasticity import InState, LimitLoad, Plastic


def run(answers: Answers, quantity: Plastic) -> Found:
    if isinstance(quantity, LimitLoad):
        return Found(answers.load(quantity.event, False))
    if isinstance(quantity, InState):
        return answers.state(substituted(quantity, answers.study.values), False)
    return Found(answers.hinges())


METHOD = Method("step-by-step", ("pas à pas",), lambda _: True, run)
