"""The tables of a continuum problem."""

from rdm_symbolic.algebra.facts import Facts
from rdm_symbolic.errors import LimitError
from rdm_symbolic.model.data import Data
from rdm_symbolic.model.problem import Subject
from rdm_symbolic.model.tables import Table


def read_continuum(file: Table, data: Data, facts: Facts) -> tuple[Subject, Facts]:
    raise LimitError("a problem without [points] is not supported", "describe a structure", "points")
