"""Our records behave as frozen dataclasses do."""

from dataclasses import FrozenInstanceError, field, replace

import pytest

from rdm_symbolic.frozen import frozen, frozen_unique


@frozen
class Spot:
    x: int
    note: str = field(default="", compare=False)


@frozen
class Corner(Spot):
    pass


@frozen_unique
class Token:
    x: int


def test_equality_is_by_class_and_compared_fields():
    assert len({Spot(1), Spot(1, "other"), Spot(2), Corner(1), replace(Spot(3), x=2)}) == 3
    assert Spot(1) != 1


def test_a_record_cannot_be_changed():
    spot = Spot(1)
    with pytest.raises(FrozenInstanceError):
        spot.x = 2
    with pytest.raises(FrozenInstanceError):
        del spot.note
    assert (spot.x, spot.note) == (1, "")


def test_a_unique_record_equals_itself_alone():
    assert len({Token(1), Token(1)}) == 2
    assert repr(Token(1)) == "Token(x=1)"
