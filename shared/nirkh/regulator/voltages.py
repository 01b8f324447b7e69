"""Losses by voltage level, and the bounded figures that the cost and wheeling studies share."""

from collections.abc import Sequence
from decimal import Decimal
from math import prod
from typing import Annotated

from pydantic import AfterValidator, Field

from nirkh.model.fields import Quantity, Record
from nirkh.model.money import ONE

Kilovolts = Annotated[Quantity, Field(gt=0, le=1000)]
Percent = Annotated[Quantity, Field(le=100)]
LossPercent = Annotated[Quantity, Field(le=75)]
StudyAmount = Annotated[Quantity, Field(lt=10**8)]


class Level(Record):
    """The loss is a percentage of the units that this level receives."""

    voltage_kv: Kilovolts
    loss_pct: LossPercent


def _each_once(levels: tuple[Level, ...]) -> tuple[Level, ...]:
    if len({level.voltage_kv for level in levels}) != len(levels):
        raise ValueError("name each voltage once")
    return levels


Levels = Annotated[tuple[Level, ...], Field(min_length=1, max_length=6), AfterValidator(_each_once)]


def delivery_factor(levels: Sequence[Level], voltage_kv: Decimal) -> Decimal:
    """The share of purchased units that reaches a meter, which bears its own level's loss and those above it."""
    return prod((1 - level.loss_pct / 100 for level in levels if level.voltage_kv >= voltage_kv), start=ONE)
