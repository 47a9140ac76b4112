"""The median time of a check, and the verdicts, beside Math-Verify's on the same answers in the same run.

    python benchmarks/check_speed.py PYTHON

PYTHON is the interpreter of an environment that has math-verify, which pins other versions than ours.
Each side reads the expected answer beforehand, and is then timed once on each answer, so no cache of answers helps.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

ANSWERS = Path(__file__).resolve().parent.parent / "tests" / "grading" / "answers.jsonl"
Row = dict[str, Any]


def ours(row: Row) -> Callable[[str], bool]:
    import rdm_symbolic as rdm

    expected = f"{row['reference']} {row['unit'] or ''}"
    return lambda answer: bool(rdm.check(expected, answer))


def theirs(row: Row) -> Callable[[str], bool]:
    from math_verify import parse, verify

    expected = parse(f"${row['latex']}$")
    return lambda answer: bool(verify(expected, parse(answer if "\\(" in answer else f"${answer}$")))


def measured(rows: list[Row], prepare: Callable[[Row], Callable[[str], bool]]) -> tuple[float, int, int]:
    """The median in seconds, how many verdicts agree with the labels, and how many wrong answers are accepted."""
    times, agreed, accepted = [], 0, 0
    for row in rows:
        check = prepare(row)
        check("7")
        start = time.process_time()
        is_right = check(row["answer"])
        times.append(time.process_time() - start)
        agreed += is_right == (row["verdict"] == "correct")
        accepted += is_right and row["verdict"] != "correct"
    return median(times), agreed, accepted


def with_latex(row: Row) -> Row:
    """Math-Verify takes its reference in LaTeX."""
    import sympy as sp

    from rdm_symbolic.algebra.parsing.names import Names
    from rdm_symbolic.algebra.parsing.reading import Reader

    return row | {"latex": sp.latex(Reader(Names(row["symbols"])).read(row["reference"]))}


def main(peer: str) -> None:
    rows = [with_latex(json.loads(line)) for line in ANSWERS.read_text("utf-8").splitlines()]
    run = subprocess.run(
        [peer, __file__, "--peer"], input=json.dumps(rows), capture_output=True, text=True, check=True
    )
    results = {"Math-Verify": json.loads(run.stdout), "rdm-symbolic": measured(rows, ours)}
    for name, (seconds, agreed, accepted) in results.items():
        print(
            f"{name:13} median {1000 * seconds:6.2f} ms, {agreed}/{len(rows)} verdicts, {accepted} wrongly accepted"
        )
    print(f"ratio {results['Math-Verify'][0] / results['rdm-symbolic'][0]:.1f}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--peer"]:
        print(json.dumps(measured(json.load(sys.stdin), theirs)))
    elif len(sys.argv) == 2:
        main(sys.argv[1])
    else:
        sys.exit(__doc__)
