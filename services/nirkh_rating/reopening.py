"""What else a changed register reading puts in doubt, and when it may not be changed."""

from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from nirkh.metering.lookahead import DEMAND
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import REGISTER_VALUES, Register, same_meter
from nirkh_rating.state import ClosedPeriod
from nirkh_rating.stored_readings import StoredReadings

# A reading is judged by this many after it.
_JUDGED_BY = 2
_LEAST_FALL_KWH = Decimal("0.01")
_DIALS = [name for name in REGISTER_VALUES if name != DEMAND]
_NO_MOMENTS = datetime.max, datetime.min


def judge_earlier_again(readings: StoredReadings, reading: Register, why: str, *, in_order: bool) -> None:
    """A reading that does not simply follow the last can change what earlier ones meant. It is not stored yet."""
    state = readings.state
    latest = state.read_between[1] if state.read_between else datetime.min
    if state.last_shown is None and state.read_between:
        for stored in readings.registers(latest - DAY):
            state.last_shown = stored.meter or "", {name: value for name, (value, _) in stored.values.items()}
    meter, shown = state.last_shown or ("", {})
    values = {name: value for name in _DIALS if (value := getattr(reading, name)) is not None}
    same = not (meter and reading.meter) or same_meter(meter, reading.meter)
    falls = any(shown.get(name, value) - value > _LEAST_FALL_KWH for name, value in values.items())
    if reading.read_at >= latest:
        state.last_shown = reading.meter or meter, shown | values if same else values
    start, left = state.judging or (datetime.max, 0)
    if falls or not (same and in_order):
        start = min(start, first_in_doubt(readings, reading.read_at, reading.meter))
        left = _JUDGED_BY + (reading.read_at > latest)
    if left:
        state.note_change(why, reading=start)
        left -= reading.read_at > latest
    state.judging = (start, left) if left else None


def first_in_doubt(readings: StoredReadings, at: datetime, meter: str | None) -> datetime:
    """The earliest of the readings that are judged by this one, and of its own meter's last."""
    earlier = [each for each in readings.registers(datetime.min) if each.at < at]
    own = [each for each in earlier if same_meter(each.meter or "", meter or "")]
    return min((each.at for each in [*earlier[-_JUDGED_BY:], *own[-1:]]), default=at)


def refuse_at_limit(readings: StoredReadings, at: datetime, *, is_correction: bool = False) -> None:
    """A bill that stands as issued takes no correction. Any change at its edge would lose or double units."""
    pending = readings.state.rework
    periods = list(readings.shelves.periods.between(readings.account).values())

    def stands(closed: ClosedPeriod) -> bool:
        limited = pending and closed.billed and pending.bars_period(closed.period) and not closed.awaits_reading
        return closed.barred or bool(limited)

    resting = [each for each in periods if is_correction and each.period.start < at.date() < each.period.end]
    for one, then in pairwise(periods):
        first, last = _readings_at_edge(readings, then) if stands(one) or stands(then) else _NO_MOMENTS
        if first <= at <= last and (is_correction or stands(one) != stands(then)):
            resting += [one, then]
    if bill := next(filter(stands, resting), None):
        raise Refusal(
            f"The reading at {at} cannot be changed: the bill for {bill.period.bill_month} rests on it, "
            "and stands as issued, being beyond the back-billing limit"
        )


def _readings_at_edge(readings: StoredReadings, following: ClosedPeriod) -> tuple[datetime, datetime]:
    """The moments between which registers were shared out at the start of a period, or its one opening moment."""
    if following.before:
        position = following.before.position
        return (position.read_through, position.read_through) if position.meters else _NO_MOMENTS
    moments = [each.at for each in readings.registers(datetime.min)]
    before = [at for at in moments if at.date() < following.period.start]
    return max(before, default=datetime.max), min(moments[len(before) :], default=datetime.min)
