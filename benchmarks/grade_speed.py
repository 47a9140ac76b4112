"""The time of `rdm grade`, feedback sheets included, as the class grows. Ten answers a student, nearly all distinct.

python benchmarks/grade_speed.py
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sympy as sp

import rdm_symbolic as rdm

PROBLEM = """
points = { A = 0, B = "a", C = "L" }
supports = { A = "fixed", C = "roller" }
loads = [{ at = "B", Fy = "-P" }, { on = "AC", qy = "-q" }]
values = { L = "4 m", a = "1,5 m", P = "12 kN", q = "3 kN/m", E = "210 GPa", I = "1943 cm4" }
[[questions]]
find = ["Ry(C)", "Ry(A)", "Cz(A)", "Ty(AB)", "Ty(BC)", "Mz(AB)", "Mz(BC)", "Mz(B)", "v(B)", "theta(C)"]
"""


def answer(result: rdm.Result, formula: str, chance: random.Random) -> str:
    """Half are right. The wrong ones match no known mistake, so every diagnosis is tried on them."""
    number, is_right = chance.randint(2, 9999), chance.random() < 0.5
    if isinstance(result.value, float) and chance.random() < 0.4:
        value = result.value * (chance.uniform(0.995, 1.005) if is_right else chance.uniform(1.2, 9))
        return f"{value:.6g} {result.unit}".replace(".", ",")
    return f"{number}({formula})/{number}" if is_right else f"({formula})(1 + a/{number}L)"


def main() -> None:
    solution, chance = rdm.solve(rdm.loads(PROBLEM)), random.Random(0)
    formulas = {key: sp.sstr(solution[key].expr).replace("**", "^") for key in solution}
    with tempfile.TemporaryDirectory() as name:
        problem, sheet, marks, feedback = (
            Path(name, file) for file in ("p.toml", "class.csv", "marks.xlsx", "out")
        )
        problem.write_text(PROBLEM, "utf-8")
        for size in (250, 500, 1000):
            rows = (
                [f"S{n}", *(answer(solution[key], text, chance) for key, text in formulas.items())]
                for n in range(size)
            )
            with sheet.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows([["Name", *solution], *rows])
            start, used = time.perf_counter(), sum(os.times()[2:4])
            command = [
                sys.executable,
                "-m",
                "rdm_symbolic",
                "grade",
                problem,
                sheet,
                "-o",
                marks,
                "--feedback",
                feedback,
            ]
            subprocess.run(command, check=True, capture_output=True)
            seconds, used = time.perf_counter() - start, sum(os.times()[2:4]) - used
            print(f"{size:5} students: {seconds:5.1f} s, {used:5.1f} s of processor time")


if __name__ == "__main__":
    main()
