"""Worked solutions in strength of materials, derived symbolically.

Only the names in `__all__` are public. They are imported on first use, so that `rdm --help` stays quick.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "load": "model.files",
    "loads": "model.files",
    "problem": "model.files",
    "Problem": "model.problem",
    "solve": "solution",
    "Solution": "solution",
    "Result": "solution",
    "check": "grading.checking",
    "Verdict": "grading.judging.verdict",
    "grade": "grading.marking.marks",
    "RdmError": "errors",
    "InputError": "errors",
    "LimitError": "errors",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
