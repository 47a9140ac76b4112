"""Run one workload in a fresh process, so that no cache carries over, and print a table of ratios."""

import gc
import importlib
import json
import pkgutil
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

Workload = Callable[[], Callable[[], object]]  # imports and builds; what it returns is timed
REPEATS = 7
PATIENCE = 120  # seconds


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def import_product(*chapters: str) -> None:
    """The product imports its chapters as it needs them, and no import is timed. None of these computes anything."""
    from rdm_symbolic.mechanics.method import methods_in
    from rdm_symbolic.model import vocabulary

    words = [f"model.vocabulary.{module.name}" for module in pkgutil.iter_modules(vocabulary.__path__)]
    methods = {"elasticity.beams": "elasticity.elastic_line", "elasticity.frames": "elasticity.energy"}
    for folder in (methods.get(chapter, chapter) for chapter in chapters):
        methods_in(folder)
    for name in ("model.files", "solution", *words, *(f"mechanics.{one}.chapter" for one in chapters)):
        importlib.import_module(f"rdm_symbolic.{name}")


def cost(name: str, side: int) -> Cost | None:
    """The best of a few runs, in processor time; None if one takes too long."""
    runs = []
    while len(runs) < REPEATS and sum(run.seconds for run in runs) < 15:
        command = [sys.executable, sys.argv[0], "--child", name, str(side)]
        try:
            output = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=PATIENCE).stdout
        except subprocess.TimeoutExpired:
            return None
        runs.append(Cost(*json.loads(output.splitlines()[-1])))
    return min(runs, key=lambda run: run.seconds)


def main(peer: str, pairs: Mapping[str, tuple[Workload, Workload | None]]) -> None:
    """Arguments on the command line keep only the rows that contain one of them."""
    if sys.argv[1:2] == ["--child"]:
        workload = pairs[sys.argv[2]][int(sys.argv[3])]
        assert workload
        run = workload()
        importlib.import_module("sympy.tensor.tensor")  # SymPy does so at its first sum
        gc.collect()  # of what the imports left
        start = time.process_time()
        run()
        seconds = time.process_time() - start
        print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
        return
    print(f"| problem | ours | {peer} | time, ours / theirs | memory, ours / theirs |\n|" + " --- |" * 5)
    for name, (_, theirs) in pairs.items():
        if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
            own, other = cost(name, 0), cost(name, 1) if theirs else None
            ratios = (
                f"{own.seconds / other.seconds:.3g} | {own.megabytes / other.megabytes:.2f}"
                if own and other
                else " | "
            )
            print(
                f"| {name} | {_cell(own)} | {_cell(other) if theirs else 'not run'} | {ratios} |", flush=True
            )


def _cell(found: Cost | None) -> str:
    return f"{found.seconds:.3g} s, {found.megabytes:.0f} MB" if found else f"over {PATIENCE} s"
