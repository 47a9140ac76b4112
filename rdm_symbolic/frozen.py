"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles six methods for each class, a seventh of a short run. Here only `__init__` is
compiled, and it is mypy that refuses assignments. The public records are true frozen dataclasses.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

Class = TypeVar("Class", bound=type)


def _repr(self: Any) -> str:
    shown = (f"{one.name}={getattr(self, one.name)!r}" for one in fields(self) if one.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _with(cls: Class, **methods: Callable[..., object]) -> Class:
    """A method that the class has of its own is kept."""
    for name, method in methods.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen_unique(cls: Class) -> Class:
    """An instance equals itself alone."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # or else its signature is worked out
    dataclass(eq=False, repr=False)(cls)
    return _with(cls, __repr__=_repr)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Class) -> Class:
    """Instances of one class are equal if their fields are."""
    names = [one.name for one in fields(frozen_unique(cls)) if one.compare]
    key = attrgetter(*names) if names else lambda _: ()

    def equals(self: object, other: object) -> object:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    return _with(cls, __eq__=equals, __hash__=lambda self: hash(key(self)))
