"""The answer to a calculation, with the steps that led to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from nirkh.model.money import ZERO

Cell = Decimal | int | str | date | None
Row = Mapping[str, Cell]


@dataclass(frozen=True)
class Working:
    """Names end in their unit. Every row of a table has the same keys, and the main table is first."""

    title: str
    results: Row
    tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    notes: Sequence[str] = ()


def shown(number: Decimal, places: int) -> Decimal:
    """Round a figure for display. Calculations go on from the unrounded one."""
    return number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + ZERO
