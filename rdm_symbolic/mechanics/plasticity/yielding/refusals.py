"""Why a structure has no limit load to give."""

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.errors import InputError, LimitError


class NeverYields(InputError):
    def __init__(self, load: sp.Expr, what: str) -> None:
        super().__init__(
            f"however large {load} grows, it never causes {what}: the supports, the rigid members or the "
            "normal forces of beams (which plastic hinges ignore) carry it, or it only imposes a deformation",
            'name a load that bends a beam, twists a shaft or stretches a member of type "bar"',
        )


class OutOfReach(InputError):
    """The fixed loads have gone past what is asked for. A case in which they do is left out."""


class FailsAlone(OutOfReach):
    def __init__(self, load: sp.Expr) -> None:
        super().__init__(
            f"the structure collapses under its fixed loads alone, before {load} is applied",
            f"lessen the loads that do not contain {load}, or strengthen the members",
        )


class YieldsAlone(OutOfReach):
    def __init__(self, load: sp.Expr) -> None:
        super().__init__(
            f"the structure yields under its fixed loads alone, before {load} is applied",
            f"lessen the loads that do not contain {load}, or ask for collapse({load})",
        )


class NoFormula(NoClosedForm):
    def __init__(self, equation: sp.Expr) -> None:
        super().__init__(equation)
        self.cause = self.cause.replace("the extremum", "a plastic hinge")


class Travels(LimitError):
    def __init__(self, what: str) -> None:
        super().__init__(
            f"a plastic hinge travels along its member before collapse, so {what} cannot be found exactly",
            "ask for the collapse load, or replace the distributed load by point loads",
        )


class Unproved(LimitError):
    def __init__(self, cause: str) -> None:
        super().__init__(cause, "try the other method, or replace the distributed loads by point loads")
