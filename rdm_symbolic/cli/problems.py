"""Problems as the commands load and solve them: with their warnings on the error stream."""

from argparse import Namespace

from rdm_symbolic.cli.complaints import warn
from rdm_symbolic.model.doubts import doubts
from rdm_symbolic.model.files import load
from rdm_symbolic.model.problem import Problem
from rdm_symbolic.solution import Solution, solve


def loaded(name: str, arguments: Namespace) -> Problem:
    problem = load(name)
    warn(doubts(problem), arguments.lang or problem.lang)
    return problem


def solved(name: str, arguments: Namespace) -> Solution:
    options = {key: vars(arguments).get(key) for key in ("method", "time_limit")}
    solution = solve(loaded(name, arguments), **options)
    warn(solution._doubts_on_results, arguments.lang or solution.problem.lang)
    return solution
