"""Continuous beams under a uniform load, up to all reactions and deflections, beside SymPy's Beam."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import accumulate

import measure


def ours(spans: list[str]) -> Callable[[], object]:
    import rdm_symbolic as rdm

    measure.import_product("elasticity.beams")
    is_equal, count = len(set(spans)) == 1, len(spans)
    ends = (
        [f"{n}*{spans[0]}" for n in range(1, count + 1)] if is_equal else accumulate(spans, "{} + {}".format)
    )
    points = {f"A{n}": at for n, at in enumerate(["0", *ends])}
    tables = {
        "points": points,
        "supports": dict.fromkeys(points, "roller") | {"A0": "pin"},
        "loads": [{"on": f"A0A{count}", "qy": "-q"}],
        "questions": [{"find": [*(f"Ry({name})" for name in points), "v"]}],
    }

    def run() -> object:
        solution = rdm.solve(rdm.problem(**tables))
        return [solution[quantity].expr for quantity in solution]

    return run


def theirs(spans: list[str]) -> Callable[[], object]:
    import sympy as sp
    from sympy.physics.continuum_mechanics.beam import Beam

    for name in (
        "integrals.heurisch",
        "integrals.manualintegrate",
        "integrals.prde",
        "assumptions.wrapper",
        "sets.setexpr",
    ):
        import_module(f"sympy.{name}")  # which SymPy would import on the way

    def run() -> object:
        lengths = [sp.Integer(span) if span.isdigit() else sp.Symbol(span, positive=True) for span in spans]
        young, inertia, load = sp.symbols("E I q", positive=True)
        places = [sp.S.Zero, *accumulate(lengths)]
        beam, reactions = Beam(places[-1], young, inertia), sp.symbols(f"R:{len(places)}")
        for reaction, place in zip(reactions, places, strict=True):
            beam.apply_load(reaction, place, -1)
        beam.apply_load(-load, 0, 0)
        beam.bc_deflection = [(place, 0) for place in places]
        beam.solve_for_reaction_loads(*reactions)
        return beam.deflection()

    return run


def different(count: int) -> list[str]:
    return [f"L{n}" for n in range(1, count + 1)]


PROBLEMS = {
    "2 equal spans": (["L"] * 2, True),
    "10 equal spans": (["L"] * 10, True),
    "3 different symbolic spans": (different(3), True),
    "4 different symbolic spans": (different(4), True),
    "6 different symbolic spans": (different(6), False),
    "10 numeric spans": (["4"] * 10, False),
    "100 numeric spans": (["4"] * 100, False),
}

if __name__ == "__main__":
    pairs = {
        name: (partial(ours, spans), partial(theirs, spans) if compared else None)
        for name, (spans, compared) in PROBLEMS.items()
    }
    measure.main("SymPy's Beam", pairs)
