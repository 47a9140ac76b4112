"""Whole processes: the command beside `python -c "import sympy"`, then the memory of each bundled problem."""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import measure

import rdm_symbolic
from rdm_symbolic.resources import bundled_problems

PROPPED = """
points = { A = 0, B = "a", C = "L" }
supports = { A = "fixed", C = "roller" }
loads = [{ at = "B", Fy = "-P" }]
"""
ASKED = 'questions = [{ find = ["Ry(C)", "Cz(A)", "Mz", "v(B)"] }]'
RDM = ["-m", "rdm_symbolic"]


def cost(arguments: list[str]) -> measure.Cost:
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"failed: {arguments}")
    return measure.Cost(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def main(folder: Path) -> None:
    compileall.compile_dir(rdm_symbolic.__path__[0], quiet=1)  # as an installation does
    output = ["-o", str(folder / "solution.tex")]
    commands = {"import sympy": ["-c", "import sympy"], "rdm --help": [*RDM, "--help"]}
    for name, text in (("reactions, Mz and v(B)", PROPPED + ASKED), ("the complete study", PROPPED)):
        (file := folder / f"{len(commands)}.toml").write_text(text)
        commands[f"rdm solve: {name}"] = [*RDM, "solve", str(file), *output]
    rounds = [[cost(command).seconds for command in commands.values()] for _ in range(measure.REPEATS)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    print("| process | time | over importing SymPy |\n| --- | --- | --- |")
    for name, seconds in zip(commands, best, strict=True):
        print(f"| {name} | {seconds:.2f} s | {seconds / best[0]:.2f} |", flush=True)
    if "--quick" not in sys.argv:
        costs = {name: cost([*RDM, "solve", name, *output]) for name in bundled_problems()}
        largest = max(costs, key=lambda name: costs[name].megabytes)
        megabytes, reference = costs[largest].megabytes, cost(commands["import sympy"]).megabytes
        print(
            f"\nLargest of {len(costs)}: {largest}, {megabytes:.0f} MB, {megabytes / reference:.1f} times SymPy's."
        )
        slowest = max(costs, key=lambda name: costs[name].seconds)
        print(f"Slowest: {slowest}, {costs[slowest].seconds:.1f} s.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
