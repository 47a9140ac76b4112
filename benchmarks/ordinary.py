"""Random ordinary structures of up to 100 members and degree 30: each is solved, then verified.

Usage: ordinary.py [COUNT]. The peer is the cross-check's own stiffness method, on the same structure.
"""

import os
import statistics
import sys
import time
from multiprocessing import Pool
from typing import NamedTuple

from random_structures import KINDS, structure

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or idle threads count as processor time


class Run(NamedTuple):
    kind: str
    members: int
    is_in_decimals: bool
    solving: float
    peer: float
    verifying: float
    trouble: str


def run(seed: int) -> Run:
    import rdm_symbolic as rdm
    from rdm_symbolic.verification.report import Report, check, cross_check

    tables, kind = structure(seed), KINDS[seed % len(KINDS)]
    times = [time.process_time()]
    try:
        solution = rdm.solve(rdm.problem(**tables))
        times.append(time.process_time())
        cross_check(solution, Report())
        times.append(time.process_time())
        report = check(solution)
    except rdm.RdmError as refusal:
        return Run(kind, len(tables["members"]), False, 0, 0, 0, f"seed {seed}: {refusal}")
    solving, peer, checking = times[1] - times[0], times[2] - times[1], time.process_time() - times[2]
    trouble = f"seed {seed}: {report.faults + report.unchecked}" if report.faults or report.unchecked else ""
    is_in_decimals = any(step.key == "in-decimals" for step in solution._derivation.steps)
    return Run(kind, len(tables["members"]), is_in_decimals, solving, peer, solving + checking, trouble)


def _spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2g}; {max(values):.2g}"


if __name__ == "__main__":
    with Pool() as pool:
        runs = pool.map(run, range(int(sys.argv[1]) if sys.argv[1:] else 1000), 4)
    print(
        "| kind | count | most members | in decimals | solve, s | over the peer | verify, s |\n|"
        + " --- |" * 7
    )
    for kind in KINDS:
        own = [one for one in runs if one.kind == kind and not one.trouble]
        cells = [kind, len(own), max(one.members for one in own), sum(one.is_in_decimals for one in own)]
        cells += [
            _spread([one.solving for one in own]),
            f"{statistics.median(one.solving / one.peer for one in own):.0f}",
        ]
        print("| " + " | ".join(map(str, [*cells, _spread([one.verifying for one in own])])) + " |")
    troubles = [one.trouble for one in runs if one.trouble]
    print(*troubles, f"{len(troubles)} of {len(runs)} refused, wrong or not cross-checked", sep="\n")
    sys.exit(bool(troubles))
