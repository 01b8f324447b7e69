"""Tell which meter a reading is of, where meter numbers are given on some rows and not on others."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from nirkh.metering.quantities import IMPLAUSIBLE_LOAD
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY
from nirkh.model.inputs import Account


class Shown(NamedTuple):
    at: datetime
    value: Decimal


def most_advance(terms: Account, old: Shown, new: Shown) -> Decimal:
    """The most that a register is believed to move between two readings."""
    seconds = int((new.at - old.at).total_seconds())
    return IMPLAUSIBLE_LOAD * terms.sanctioned_load_kw * seconds / 3600 / terms.multiplier


def continued(totals: Mapping[str, Shown], new: Shown, *, number: str | None, timeline: Timeline) -> str | None:
    """The known meter, if any, of a reading that would otherwise start a new one. A meter without a number is ""."""
    day = new.at.date()
    fitted = timeline.on(day).meter
    # On the day of an exchange, a reading without a number may be the old meter's last.
    any_meter = number is None and (fitted is None or fitted != timeline.on(day - DAY).meter)
    advances = [
        (new.value - old.value, meter)
        for meter, old in totals.items()
        if (any_meter or not meter) and 0 <= new.value - old.value <= most_advance(timeline.of(meter, day), old, new)
    ]
    return min(advances)[1] if advances else None
