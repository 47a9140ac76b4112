"""A method of the course as one record. Each module of a chapter's `methods` folder defines one, as `METHOD`."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, Generic, TypeVar

from rdm_symbolic.frozen import frozen_unique

Applies = TypeVar("Applies")
Run = TypeVar("Run")


@frozen_unique
class Method(Generic[Applies, Run]):
    """A way to find some quantities.

    `name` and `aliases` are what a file may call it. Its chapter says what `applies` and `run` are given.

    One with `own_hypotheses` has its own result too, so that `rdm verify` does not compare it with the others.
    """

    name: str
    aliases: tuple[str, ...]
    applies: Applies
    run: Run
    own_hypotheses: bool = False


@cache
def methods_in(folder: str) -> Mapping[str, Any]:
    """The methods of a folder of `mechanics`, by name."""
    package = import_module(f"{__package__}.{folder}.methods")
    modules = (
        import_module(f"{package.__name__}.{module.name}") for module in iter_modules(package.__path__)
    )
    return {module.METHOD.name: module.METHOD for module in modules}
