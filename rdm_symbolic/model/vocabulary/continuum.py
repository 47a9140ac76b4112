"""Stresses and strains at a point."""

from itertools import product

import sympy as sp

from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.parsing.reading import Reader
from rdm_symbolic.algebra.units import LENGTH, NUMBER, STRESS, Dimension
from rdm_symbolic.errors import bad_input, unknown
from rdm_symbolic.frozen import frozen
from rdm_symbolic.model.arguments import Arguments
from rdm_symbolic.model.continuum import Continuum
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.model.quantities import Quantity
from rdm_symbolic.phrases import Phrase

# By name: what its arguments are, its dimension, and its topic.
_KNOWN = {
    "stress": ("tensor", STRESS, "stress"),
    "strain": ("tensor", NUMBER, "strain"),
    "green_strain": ("tensor", NUMBER, "green"),
    "rotation": ("tensor", NUMBER, "rotation"),
    "gradient": ("tensor", NUMBER, "gradient"),
    "deformation_gradient": ("tensor", NUMBER, "transformation"),
    "piola1": ("tensor", STRESS, "piola"),
    "piola2": ("tensor", STRESS, "piola"),
    "displacement": ("vector", LENGTH, "displacement"),
    "body_force": ("vector", STRESS / LENGTH, "equilibrium"),
    "laplacian": ("vector", LENGTH**-1, "laplacian"),
    "divergence": ("", NUMBER, "divergence"),
    "compatible": ("", NUMBER, "compatibility"),
    "energy_density": ("", STRESS, "energy"),
    "lame_lambda": ("", STRESS, "lame"),
    "lame_mu": ("", STRESS, "lame"),
    "invariant": ("rank", STRESS, "invariants"),
    "sigma_1": ("", STRESS, "principal"),
    "sigma_2": ("", STRESS, "principal"),
    "sigma_3": ("", STRESS, "principal"),
    "direction": ("rank", NUMBER, "directions"),
    "stress_vector": ("normal", STRESS, "facet"),
    "sigma_n": ("normal", STRESS, "facet"),
    "tau_n": ("normal", STRESS, "facet"),
    "tau_max": ("", STRESS, "shear"),
    "tresca": ("", STRESS, "criteria"),
    "von_mises": ("", STRESS, "criteria"),
    "safety_factor": ("criterion", NUMBER, "safety"),
}
_CRITERIA = ("tresca", "von_mises", "sigma_1")


@frozen
class Local(Quantity):
    """A quantity at a point of a continuum. `index` counts from 0, and is empty for a whole tensor or vector."""

    name: str
    index: tuple[int, ...] = ()
    normal: tuple[sp.Expr, ...] = ()
    criterion: str = ""
    chapter = "continuum"

    @property
    def topic(self) -> str:
        return "continuum-" + _KNOWN[self.name][2]

    @property
    def dimension(self) -> Dimension:
        return STRESS ** (self.index[0] + 1) if self.name == "invariant" else _KNOWN[self.name][1]

    @property
    def is_angle(self) -> bool:
        return self.name == "rotation"


def names(problem: Problem) -> tuple[str, ...]:
    return tuple(_KNOWN) if isinstance(problem.subject, Continuum) else ()


def read(name: str, arguments: Arguments) -> Quantity:
    subject, kind = arguments.problem.subject, _KNOWN[name][0]
    assert isinstance(subject, Continuum)
    if kind == "normal":
        return Local(name, normal=_normal(name, arguments))
    if kind == "criterion":
        (of,) = arguments.quantities("safety_factor(tresca)")
        if not (isinstance(of, Local) and of.name in _CRITERIA):
            raise bad_input("safety-factor-needs-criterion", criteria=", ".join(_CRITERIA))
        return Local(name, criterion=of.name)
    if not kind or (kind != "rank" and not arguments.nodes):
        arguments.words(0, name)
        return Local(name)
    axes = ("1", "2", "3") if kind == "rank" else subject.axes
    indices = {
        "".join(axes[i] for i in index): index for index in product(range(3), repeat=1 + (kind == "tensor"))
    }
    (word,) = arguments.words(1, f"{name}({next(iter(indices))})")
    if word not in indices:
        raise unknown(Phrase("kind.argument-of", name=name), word, indices)
    return Local(name, indices[word])


def _normal(name: str, arguments: Arguments) -> tuple[sp.Expr, ...]:
    if len(arguments.positional) != 3 or arguments.keywords:
        raise bad_input("normal-three-components", name=name)
    normal = tuple(in_si(Reader(arguments.problem.names).expression(node)) for node in arguments.nodes)
    if any(part.has(sp.zoo, sp.nan) or part.is_extended_real is False for part in normal):
        raise bad_input("normal-not-made-finite")
    if all(part.xreplace(arguments.problem.values) == 0 for part in normal):
        raise bad_input("normal-zero-give-direction", name=name)
    return normal
