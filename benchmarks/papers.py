"""200 individual papers beside one: the processor time of the whole command, the typesetter's included."""

import resource
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

CLASS = 200
REPEATS = 3
VALUES = """
[values]
L = "4 m"
a = "1 m"
P = "12 kN"
E = "210 GPa"
I = "1943 cm4"
[variants]
L = { from = "3 m", to = "6 m" }
a = { from = "0.5 m", to = "2.5 m" }
P = { from = "8 kN", to = "20 kN" }
"""
PROPPED = """
points = { A = 0, B = "a", C = "L" }
supports = { A = "fixed", C = "roller" }
loads = [{ at = "B", Fy = "-P" }]
"""
PORTAL = """
points = { A = [0, 0], B = [0, "a"], C = ["L", "a"], D = ["L", 0] }
members = { AB = "beam", BC = "beam", CD = "beam" }
supports = { A = "fixed", D = "fixed" }
loads = [{ at = "B", Fx = "P" }]
"""
OVERHANG = """
points = { A = 0, B = "L", C = "L + a" }
supports = { A = "pin", B = "roller" }
loads = [{ on = "AB", qy = "-8*P/L" }, { at = "C", Fy = "-P" }]
"""


def asking(structure: str, *quantities: str) -> str:
    return f"{structure}[[questions]]\nfind = {list(quantities)}\n{VALUES}"


BEAM = asking(PROPPED, "Ry(C)", "Cz(A)", "v(B)")
TEX = ["-o", "papers.tex"]
RECTANGLE = 'section = { shape = "rectangle", b = "8 cm", h = "20 cm" }\n'
SHAFT = asking(PROPPED + 'section = { shape = "circle", D = "D" }\n', "least(D)").replace(
    "[values]", 'require = ["sigma_max <= 160 MPa"]\n[values]'
)
PLASTIC = PROPPED + 'section = { M_L = "50 kN*m" }\n'
COLUMNS = PORTAL.replace('Fx = "P" }', 'Fy = "-P" }, { at = "C", Fy = "-P" }')
SWAYED = COLUMNS.replace('"B", Fy', '"B", Fx = "P/10", Fy')
TWISTED = PROPPED.replace('"-P"', '"-P", Mx = "P*L/10"') + 'section = { shape = "circle", D = "8 cm" }\n'
ROWS = {
    "propped beam, LaTeX source": (BEAM, TEX),
    "propped beam, PDF by Typst": (BEAM, ["-o", "papers.pdf", "--engine", "typst"]),
    "propped beam, PDF by pdflatex": (BEAM, ["-o", "papers.pdf", "--engine", "latex"]),
    "portal frame": (asking(PORTAL, "Cz(A)", "u(B)"), TEX),
    "extrema with cases": (asking(PROPPED, "maxabs(Mz)", "min(v)"), TEX),
    "a root found for each student": (asking(OVERHANG, "min(v)"), TEX),
    "von Mises stress, rectangle": (asking(PROPPED + RECTANGLE, "von_mises"), TEX),
    "von Mises stress, IPE 200": (asking(PROPPED + 'section = { profile = "IPE 200" }\n', "von_mises"), TEX),
    "least diameter": (SHAFT, TEX),
    "hinges and deflection at collapse": (asking(PLASTIC, "hinges(P)", "at_collapse(v(B))"), TEX),
    "von Mises stress, frame": (asking(PORTAL + RECTANGLE, "von_mises"), TEX),
    "von Mises stress, with torsion": (asking(TWISTED, "von_mises"), TEX),
    "least diameter, two requirements": (SHAFT.replace('MPa"]', 'MPa", "maxabs(v) <= L/500"]'), TEX),
    "buckling of a frame": (asking(COLUMNS, "critical(P)"), TEX),
    "second order, frame": (asking(SWAYED, "second_order(u(B))", "second_order(maxabs(Mz))"), TEX),
}


def seconds(problem: str, options: list[str], count: int) -> float:
    """The best of a few runs, each in a fresh process."""
    runs: list[float] = []
    with TemporaryDirectory() as folder:
        Path(folder, "problem.toml").write_text(problem, "utf-8")
        Path(folder, "class.csv").write_text("\n".join(["ID", *(str(21000 + n) for n in range(count))]))
        paths = [
            str(Path(folder, word)) if "." in word else word
            for word in ("problem.toml", "class.csv", *options)
        ]
        while len(runs) < REPEATS and sum(runs) < 8:
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            subprocess.run(
                [sys.executable, "-m", "rdm_symbolic", "variants", *paths], check=True, capture_output=True
            )
            runs.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(runs)


def main() -> None:
    """Arguments on the command line keep only the rows that contain one of them."""
    print(f"| problem | 1 paper | {CLASS} papers | ratio |\n|" + " --- |" * 4)
    for name, (problem, options) in ROWS.items():
        is_wanted = not sys.argv[1:] or any(word in name for word in sys.argv[1:])
        if is_wanted and ("latex" not in options or shutil.which("pdflatex")):
            one, all_ = (seconds(problem, options, count) for count in (1, CLASS))
            print(f"| {name} | {one:.2f} s | {all_:.1f} s | {all_ / one:.1f} |", flush=True)


if __name__ == "__main__":
    main()
