"""`rdm list`."""

import tomllib
from argparse import Namespace

from rdm_symbolic.resources import bundled_problems


def run(arguments: Namespace) -> int:
    problems = bundled_problems()
    room = max(map(len, problems))
    for name, path in problems.items():
        print(name.ljust(room), tomllib.loads(path.read_text("utf-8")).get("title", ""), sep="  ")
    return 0
