"""Why a structure has no limit load to give."""

import sympy as sp

from rdm_symbolic.algebra.analysis.roots import NoClosedForm
from rdm_symbolic.errors import InputError, LimitError, refusal
from rdm_symbolic.phrases import Phrase


class NeverYields(InputError):
    """The growing load stresses nothing that can yield."""

    def __init__(self, load: sp.Expr, what: str) -> None:
        super().__init__(*refusal("never-yields", load=load, event=Phrase(f"event.{what}")))


class OutOfReach(InputError):
    """The fixed loads have gone past what is asked for. A case in which they do is left out."""


class FailsAlone(OutOfReach):
    """The fixed loads collapse the structure before the growing one starts."""

    def __init__(self, load: sp.Expr) -> None:
        super().__init__(*refusal("structure-collapses-under-fixed", load=load))


class YieldsAlone(OutOfReach):
    """The fixed loads make a section yield before the growing one starts."""

    def __init__(self, load: sp.Expr) -> None:
        super().__init__(*refusal("structure-yields-under-fixed", load=load))


class NoFormula(NoClosedForm):
    """The place of a hinge has no closed form."""

    def __init__(self, equation: sp.Expr) -> None:
        super().__init__(equation)
        self.why = Phrase("hinge-has-no-closed-form", names=sorted(symbol.name for symbol in self.symbols))


class Travels(LimitError):
    """A hinge moves along its member as the load grows."""

    def __init__(self, what: str) -> None:
        super().__init__(*refusal("hinge-travels", what=Phrase(f"travelling.{what}")))


class Unproved(LimitError):
    """A limit load that could not be proved. `why` is a key of the table `unproved` in the messages."""

    def __init__(self, why: str, **arguments: object) -> None:
        super().__init__(Phrase(f"unproved.{why}", **arguments), Phrase("unproved.mend"))
