"""The kinematic method: the least load of the mechanisms, proved by an admissible field."""

from rdm_symbolic.mechanics.chapter import Found
from rdm_symbolic.mechanics.method import Method
from rdm_symbolic.mechanics.plasticity.answers import Answers
from rdm_symbolic.model.substitution import substituted
from rdm_symbolic.model.vocabulary.plasticity import Hinges, InState, LimitLoad, Plastic


def applies(quantity: Plastic) -> bool:
    if isinstance(quantity, InState):
        return quantity.event in ("collapse", "residual") and getattr(quantity.of, "is_force", True)
    return isinstance(quantity, Hinges) or quantity.event == "collapse"


def run(answers: Answers, quantity: Plastic) -> Found:
    study = answers.study
    if isinstance(quantity, LimitLoad):
        return Found(answers.load(quantity.event, True))
    if isinstance(quantity, InState):
        return answers.state(substituted(quantity, study.values), True)
    if "collapse" not in study.reached:
        study.by_mechanisms()
        study.work.say("plastic-needs-order")
    return Found(answers.hinges())


METHOD = Method("kinematic", ("cinématique",), applies, run)
