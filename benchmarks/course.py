"""The LaTeX of the whole course: `python benchmarks/course.py`.

No other program writes such a book, so the yardsticks are the same build in one process, and one pass of pdflatex
over the result. Each build is the real command, in a fresh process.
"""

import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory


def timed(command: list[str], folder: str | None = None) -> tuple[float, float]:
    """Seconds on the clock, and seconds of processor time over all its processes."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    elapsed, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return elapsed, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with TemporaryDirectory() as folder:
        build = [
            sys.executable,
            "-m",
            "rdm_symbolic",
            "handout",
            "course",
            "-o",
            str(Path(folder, "course.tex")),
        ]
        costs = {
            "LaTeX of the course, on every core": timed(build),
            "the same, in one process": timed([*build, "--jobs", "1"]),
        }
        if shutil.which("pdflatex"):
            costs["one pass of pdflatex over it"] = timed(
                ["pdflatex", "-interaction=batchmode", "course.tex"], folder
            )
    print("| work | clock | processor | clock, over the first row |\n|" + " --- |" * 4)
    first = next(iter(costs.values()))[0]
    for name, (elapsed, processor) in costs.items():
        print(f"| {name} | {elapsed:.1f} s | {processor:.1f} s | {elapsed / first:.2f} |")


if __name__ == "__main__":
    main()
