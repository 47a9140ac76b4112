"""Why a structure has no limit load to give."""

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.errors import InputError, LimitError, refusal
from rdm_symbolic.phrases import Phrase


class NeverYields(InputError):
    def __init__(self, load: sp.Expr, what: str) -> None:
        super().__init__(*refusal("never-yields", load=load, event=Phrase(f"event.{what}")))


class OutOfReach(InputError):
    """The fixed loads have gone past what is asked for. A case in which they do is left out."""


class FailsAlone(OutOfReach):
    def __init__(self, load: sp.Expr) -> None:
        super().__init__(*refusal("structure-collapses-under-fixed", load=load))


class YieldsAlone(OutOfReach):
    def __init__(self, load: sp.Expr) -> None:
        super().__init__(*refusal("structure-yields-under-fixed", load=load))


class NoFormula(NoClosedForm):
    def __init__(self, equation: sp.Expr) -> None:
        super().__init__(equation)
        self.why = Phrase("hinge-has-no-closed-form", names=sorted(symbol.name for symbol in self.symbols))


class Travels(LimitError):
    def __init__(self, what: str) -> None:
        super().__init__(*refusal("hinge-travels", what=Phrase(f"travelling.{what}")))


class Unproved(LimitError):
    """`why` is a key of the table `unproved` in the messages."""

    def __init__(self, why: str, **arguments: object) -> None:
        super().__init__(Phrase(f"unproved.{why}", **arguments), Phrase("unproved.mend"))
