"""One student's derivation of one result, and how far it serves the others."""

from collections.abc import Hashable, Mapping
from contextlib import suppress

import sympy as sp

from rdm_symbolic.algebra.dimensions import in_si
from rdm_symbolic.algebra.numeric import evaluate
from rdm_symbolic.algebra.watching import Shortcut, Values, Watch
from rdm_symbolic.frozen import frozen
from rdm_symbolic.mechanics.course.conclusion import Answer
from rdm_symbolic.model.quantities import Query

_REFUSED = object()


class Replies:
    """Those of one student's values, each worked out once."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self._known: dict[Hashable, object] = {}

    def are_as_in(self, watch: Watch) -> bool:
        for key, (question, reply) in watch.replies.items():
            if key not in self._known:
                self._known[key] = _REFUSED
                with suppress(Exception):  # these values get a derivation of their own
                    self._known[key] = question(self.values)
            if self._known[key] != reply:
                return False
        return True


@frozen
class Precedent:
    """It concerns the values that reply as in `watch`. Unless that is bound, `answer` is theirs too."""

    answer: Answer
    watch: Watch
    query: Query

    def number(self, values: Values) -> float | None:
        """By the shortcuts that the derivation offered; None if one is missing, or refuses these values."""
        shortcuts: Mapping[Hashable, Shortcut] = self.watch.shortcuts
        if not all(quantity in shortcuts for quantity in self.query.quantities.values()):
            return None
        with suppress(Exception):  # the derivation then stands in for it, and reports what is wrong
            point: dict[sp.Expr, object] = {
                symbol: shortcuts[quantity](values) for symbol, quantity in self.query.quantities.items()
            }
            return float(evaluate(in_si(self.query.expr).xreplace(values), point))
        return None
