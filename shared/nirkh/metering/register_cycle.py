"""Close periods from registers: at a closing reading, split by month if units built up, or as an estimate."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from nirkh.billing.basis import Period
from nirkh.metering.estimates import AVERAGED_BILLS
from nirkh.metering.periods import REGISTER_GRACE, Metering, MeteringResult, Position
from nirkh.metering.quantities import IMPLAUSIBLE_LOAD
from nirkh.metering.readings import StoredReading
from nirkh.metering.register_units import ends_cycle, metered_periods
from nirkh.metering.registers import Meters, Walk
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY
from nirkh.model.inputs import same_meter


class _Scheduled(NamedTuple):
    """A period that a reading from `due` on closes.

    With a `last_read`, its end is fixed, and a later reading closes it only together with a later period.
    """

    period: Period
    due: date
    last_read: date | None


def period_edge(metering: Metering, read_on: date) -> date:
    """Where a reading divides two periods. Some companies count its day in the period that it closes."""
    conventions = metering.rules(read_on).conventions
    return read_on + DAY if conventions and conventions.reading_day_closes else read_on


def opened_by(metering: Metering, position: Position, moment: Sequence[StoredReading]) -> Position:
    """Start from the readings of one moment."""
    timeline = metering.timeline
    if len(moment) > 1:
        # The account's own meter goes first, so that any other is judged against it.
        own = timeline.on(moment[0].at.date()).meter or ""
        moment = sorted(moment, key=lambda reading: not same_meter(reading.meter or own, own))
    walk = Walk({}, False, timeline, metering.readings.registers(moment[0].at) if len(moment) > 1 else ())
    for reading in moment:
        walk.take(reading)
    return replace(position, meters=walk.meters, defective=walk.defective, read_through=moment[0].at)


def across_gap(
    timeline: Timeline, position: Position, readings: Sequence[StoredReading], reconnected_on: date
) -> tuple[Position, Walk]:
    """Move the dials on to what they showed at a reconnection. The walk holds what they advanced meanwhile."""
    walk = Walk(position.meters, position.defective, timeline, readings)
    read_through = position.read_through
    for at, moment in groupby(readings, key=lambda reading: reading.at):
        group = list(moment)
        late = at.date() > reconnected_on
        if read_through.date() >= reconnected_on or (
            late and not _holds_gaps_use(timeline, walk, group, reconnected_on)
        ):
            break
        for reading in group:
            walk.take(reading)
        read_through = at
    return replace(position, meters=walk.meters, defective=walk.defective, read_through=read_through), walk


def _holds_gaps_use(timeline: Timeline, walk: Walk, moment: Sequence[StoredReading], reconnected_on: date) -> bool:
    """Whether a reading soon after a reconnection shows more than could believably have been used since."""
    days = (moment[0].at.date() - reconnected_on).days
    most_kwh = IMPLAUSIBLE_LOAD * timeline.on(reconnected_on).sanctioned_load_kw * 24 * (days + 1)
    return days <= REGISTER_GRACE.days and (_kwh_up_to(timeline, walk.meters, moment) or 0) > most_kwh


def _kwh_up_to(timeline: Timeline, meters: Meters, readings: Sequence[StoredReading]) -> int | None:
    """What these readings measure, if they measure all their days."""
    walk = Walk(meters, False, timeline, readings)
    taken = [walk.take(reading) for reading in readings]
    return walk.measured(time_of_use=False).energy.whole_kwh if taken[-1] and meters and not walk.gaps() else None


def _within_reach(metering: Metering, position: Position, readings: Sequence[StoredReading]) -> Sequence[StoredReading]:
    """Long after the supply has ended, the meter may hold the next consumer's units.

    Such a reading still closes the final bill if it shows less than an estimate would.
    """
    timeline = metering.timeline
    if timeline.until == date.max:
        return readings
    in_time = [each for each in readings if each.at.date() - timeline.until <= REGISTER_GRACE]
    closed_in_time = in_time and in_time[-1].at.date() >= timeline.until
    if len(in_time) == len(readings) or closed_in_time or not metering.past:
        return in_time
    with_next = list(readings[: len(in_time) + 1])
    last_read = in_time[-1].at.date() if in_time else position.start
    recent = metering.past[-AVERAGED_BILLS:]
    estimate = sum(bill.kwh for bill in recent) * (timeline.until - last_read).days // (30 * len(recent))
    measured = _kwh_up_to(timeline, position.meters, in_time) or 0 if in_time else 0
    shown = _kwh_up_to(timeline, position.meters, with_next)
    return with_next if shown is not None and shown <= measured + estimate else in_time


def close_on_registers(metering: Metering, position: Position) -> MeteringResult:
    due = min(position.cycle_end, metering.timeline.end_of_supply(position.start))
    readings = metering.readings.registers(position.read_through)
    if not readings and not metering.reached(due + REGISTER_GRACE):
        return MeteringResult(position, wake_on=due + REGISTER_GRACE)
    readings = _within_reach(metering, position, readings)
    first = next(_schedule(metering, position))
    wake_on = deadline = first.due + REGISTER_GRACE
    walk = Walk(position.meters, position.defective, metering.timeline, readings)
    for at, moment in groupby(readings, key=lambda reading: reading.at):
        read_on = at.date()
        if metering.too_early_for(read_on):
            wake_on = min(wake_on, read_on)
            break
        taken = [reading for reading in moment if walk.take(reading)]
        if not taken:
            continue
        if read_on > first.due and (gap := walk.gap_on(first.due)):
            # The reading says nothing of the cycle day, so the period ends there, and the next one walks it again.
            found_in_time = gap.defective and read_on <= deadline
            return _unread(metering, position, first, readings, walk, shown_at=at, defective=found_in_time)
        marked = any(reading.marked_closing for reading in taken)
        if (read_on >= first.due or marked) and (periods := _closed_by(metering, position, read_on, marked=marked)):
            heeds_until = walk.fill_blank_exports(at)
            closed, after = metered_periods(metering, position, walk, periods, lead=_lead(metering, read_on))
            for metered in closed:
                metered.heeds_until = heeds_until
                if metered.period.final and read_on - metered.period.end > REGISTER_GRACE:
                    metered.warnings.append(f"The meter was not read at the closure, but on {read_on}.")
            return MeteringResult(replace(after, read_through=at), closed, refused=walk.refused)
    if not metering.reached(deadline):
        return MeteringResult(position, wake_on=wake_on, refused=walk.refused)
    return _unread(metering, position, first, readings, walk)


def _lead(metering: Metering, day: date) -> int:
    return (period_edge(metering, day) - day).days


def _schedule(metering: Metering, position: Position) -> Iterator[_Scheduled]:
    """The periods from here on, if each were read on its cycle day."""
    timeline = metering.timeline
    at = position
    while True:
        settled = metering.settled_end(at.start, at.cycle_end)
        period = metering.period(at.start, settled or period_edge(metering, at.cycle_end), at.cycle_end)
        due = settled - _lead(metering, settled) * DAY if settled else at.cycle_end
        if period.final:
            last_read = timeline.reconnection(period.end) or date.max
            yield _Scheduled(period, min(due, period.end), last_read)
        else:
            yield _Scheduled(period, due, due if settled else None)
        following = metering.reconnected(metering.after(at, period, ends_cycle=ends_cycle(metering, period)))
        if following is None:
            return
        at = following


def _closed_by(metering: Metering, position: Position, read_on: date, *, marked: bool) -> list[Period]:
    """One period for each cycle that a reading closes. One that is `marked` closing need not wait for the cycle day."""
    cycle_end = position.cycle_end
    next_due = min(metering.cycle_after(cycle_end), metering.timeline.end_of_supply(position.start))
    if cycle_end <= read_on < next_due - DAY and not metering.settled:
        # Nearly every reading is of this kind, and needs no schedule.
        return [metering.period(position.start, period_edge(metering, read_on), cycle_end)]
    passed: list[_Scheduled] = []
    coming = None
    for scheduled in _schedule(metering, position):
        if scheduled.due > read_on:
            coming = scheduled
            break
        passed.append(scheduled)
    if passed and (last_read := passed[-1].last_read) and read_on <= last_read:
        return [each.period for each in passed]
    edge = period_edge(metering, read_on)
    if passed and not passed[-1].last_read:
        last = passed.pop().period
    elif marked and coming and edge > coming.period.start and not _is_settled(metering, coming.period):
        last = coming.period
    else:
        return []
    return [*(each.period for each in passed), metering.period(last.start, edge, last.cycle_end or last.end)]


def _is_settled(metering: Metering, period: Period) -> bool:
    return metering.settled_end(period.start, period.cycle_end or period.end) is not None


def _unread(
    metering: Metering,
    position: Position,
    scheduled: _Scheduled,
    readings: Sequence[StoredReading],
    ahead: Walk,
    *,
    shown_at: datetime | None = None,
    defective: bool = False,
) -> MeteringResult:
    """End a period on its cycle day without a reading. One at `shown_at` has shown that none can measure it."""
    walk = Walk(position.meters, position.defective, metering.timeline, readings)
    read_through = position.read_through
    for reading in readings:
        if reading.at.date() <= scheduled.due and not metering.too_early_for(reading.at.date()):
            walk.take(reading)
            read_through = reading.at
    gap = ahead.gap_on(scheduled.due) if shown_at else None
    walk.stop(defective=defective, cause=gap.cause if gap else None, for_good=gap is not None)
    lead = _lead(metering, scheduled.due)
    closed, after = metered_periods(metering, position, walk, [scheduled.period], lead=lead)
    closed[0].heeds_until = shown_at or datetime.max
    if closed[0].usage is None and not (shown_at or walk.was_defective):
        # Nothing was billed, so what was measured waits for the period that is.
        after = replace(after, meters=position.meters)
        read_through = position.read_through
    return MeteringResult(replace(after, read_through=read_through), closed, refused=ahead.refused)
