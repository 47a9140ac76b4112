"""The worst stresses over a structure."""

from dataclasses import dataclass

from rdm_symbolic.algebra.units import LENGTH, STRESS, Dimension
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity


@dataclass(frozen=True)
class Strength(Quantity):
    name: str
    chapter = "sections"

    @property
    def topic(self) -> str:
        return "twist" if self.is_angle else "stresses"

    @property
    def dimension(self) -> Dimension:
        return LENGTH**-1 if self.is_angle else STRESS

    @property
    def is_angle(self) -> bool:
        return self.name == "twist_rate"


def names(problem: Problem) -> tuple[str, ...]:
    return ("sigma_max", "sigma_min", "tau_max", "twist_rate") if problem.subject is None else ()


def read(name: str, arguments: Arguments) -> Quantity:
    arguments.words(0, name)
    return Strength(name)
