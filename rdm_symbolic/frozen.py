"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles six methods for each class, a seventh of a short run. Here only `__init__` is
compiled, when the first instance is made, and the other methods are shared.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

Class = TypeVar("Class", bound=type)


def _repr(self: Any) -> str:
    shown = (f"{one.name}={getattr(self, one.name)!r}" for one in fields(self) if one.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _refuse(self: Any, name: str, *value: object) -> None:
    raise FrozenInstanceError(f"{type(self).__name__}.{name} cannot be changed")


def _initializer(cls: Any) -> Callable[..., None]:
    """It fills the instance's dictionary directly, past the refusal to assign."""
    scope: dict[str, Any] = {"MISSING": MISSING}
    parameters, body = ["self"], ["_state = self.__dict__"]
    for one in fields(cls):
        name, has_factory = one.name, one.default_factory is not MISSING
        scope[f"usual_{name}"] = one.default_factory if has_factory else one.default
        default = "=MISSING" if has_factory else "" if one.default is MISSING else f"=usual_{name}"
        parameters.append(name + default)
        body.append(
            f"_state[{name!r}] = "
            + (f"usual_{name}() if {name} is MISSING else {name}" if has_factory else name)
        )
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(body)}", scope)  # of our own fields' names alone
    initializer: Callable[..., None] = scope["__init__"]
    return initializer


def _with(cls: Class, **methods: Callable[..., object]) -> Class:
    """A method that the class has of its own is kept."""
    for name, method in methods.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen_unique(cls: Class) -> Class:
    """An instance equals itself alone."""

    def first_init(self: object, /, *given: object, **named: object) -> None:
        initializer = _initializer(cls)
        setattr(cls, "__init__", initializer)  # noqa: B010 (mypy refuses the assignment)
        initializer(self, *given, **named)

    cls.__doc__ = cls.__doc__ or cls.__name__  # or else its signature is worked out
    dataclass(init=False, eq=False, repr=False)(cls)
    return _with(cls, __init__=first_init, __repr__=_repr, __setattr__=_refuse, __delattr__=_refuse)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Class) -> Class:
    """Instances of one class are equal if their fields are."""
    names = [one.name for one in fields(frozen_unique(cls)) if one.compare]
    key = attrgetter(*names) if names else lambda _: ()

    def equals(self: object, other: object) -> object:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    return _with(cls, __eq__=equals, __hash__=lambda self: hash(key(self)))
