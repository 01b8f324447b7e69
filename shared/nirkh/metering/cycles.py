"""Decide whether the open period can close, and on which kind of reading."""

from collections.abc import Sequence
from datetime import date

from nirkh.metering.interval_cycle import before_midnight, close_on_intervals, is_read, profile_of
from nirkh.metering.intervals import measure
from nirkh.metering.periods import INTERVAL_GRACE, REGISTER_GRACE, Metering, MeteringResult, Position
from nirkh.metering.readings import StoredReading
from nirkh.metering.register_cycle import across_gap, close_on_registers, opened_by, period_edge
from nirkh.metering.registers import Walk
from nirkh.metering.timeline import Span
from nirkh.model.days import DAY, cycle_end_of, previous_cycle_day


def first_position(metering: Metering) -> Position | None:
    """Where billing starts, or None while there is neither a reading nor a history to go by."""
    since = metering.timeline.since
    span = metering.readings.interval_days
    registers = metering.readings.registers(before_midnight(since - REGISTER_GRACE))
    if not (span or registers or metering.past):
        return None
    cycle_day = metering.timeline.on(since).cycle_day
    start = since
    if metering.past:
        # Another system billed up to the end of the history, unless readings say that we take over sooner.
        start = cycle_end_of(metering.past[-1].month, cycle_day)
        start = max(since, min(start, previous_cycle_day(span[0] + DAY, cycle_day)) if span else start)
    position = Position(start=start, cycle_end=metering.cycle_after(start), read_through=before_midnight(start))
    opening = _nearest_moment(registers, since)
    read_on = max(opening[0].at.date(), since) if opening else date.max
    if span and span[0] < read_on:
        return position
    if not opening or (metering.past and read_on >= position.cycle_end):
        return position if metering.past else None
    cycle_end = metering.cycle_after(read_on)
    # The reading that closed the previous system's last bill may have been taken a little early.
    closed = any(reading.marked_closing for reading in opening) or (since < read_on and start == cycle_end)
    if closed and opening[0].at.date() >= since and read_on >= cycle_end - REGISTER_GRACE:
        cycle_end = metering.cycle_after(cycle_end)
    expected = start
    start = max(since, period_edge(metering, opening[0].at.date()))
    skipped = expected if start - expected > REGISTER_GRACE else None
    position = Position(start=start, cycle_end=cycle_end, read_through=opening[0].at, unmeasured_from=skipped)
    return opened_by(metering, position, opening)


def next_step(metering: Metering, position: Position) -> MeteringResult:
    """Intervals that cover the period come first, then registers, then an estimate."""
    opened = metering.reconnected(position)
    if opened is None:
        return MeteringResult(position)
    if opened is position:
        return _next_step(metering, position)
    gap = Span(position.start, opened.start)
    opened, walk = across_gap(metering.timeline, opened, metering.readings.registers(opened.read_through), gap.end)
    step = _next_step(metering, opened)
    step.refused[:0] = walk.refused
    if step.closed and (kwh := _used_in(metering, gap, walk)):
        notice = (
            f"The meter measured {kwh} units from {gap.start} to {gap.end}, when there was no supply. "
            "They are not billed; correct the account's dates if they should be."
        )
        step.closed[0].notice = " ".join(filter(None, (notice, step.closed[0].notice)))
    return step


def _used_in(metering: Metering, gap: Span, walk: Walk) -> int:
    profile = profile_of(metering, *gap)
    by_intervals = measure(profile, metering.timeline, metering.catalogue).energy.whole_kwh if profile else 0
    return max(by_intervals, walk.measured(time_of_use=False).energy.whole_kwh)


def _next_step(metering: Metering, position: Position) -> MeteringResult:
    start = position.start
    end = metering.settled_end(start, position.cycle_end) or position.cycle_end
    end = min(end, metering.timeline.end_of_supply(start))
    span = metering.readings.interval_days
    if span and span[1] >= start and end > start:
        if span[1] >= end - DAY and metering.too_early_for(end):
            return MeteringResult(position, wake_on=end)
        waited = metering.reached(end + INTERVAL_GRACE)
        profile = profile_of(metering, start, end) if waited or span[1] >= end - DAY else None
        whole = profile is not None and not profile.missing
        if whole or (waited and is_read(profile)):
            return close_on_intervals(metering, position, end, profile)
        if not waited and span[0] < end:
            return MeteringResult(position, wake_on=end + INTERVAL_GRACE)
    opened = position if position.meters or position.defective else None
    opening = [] if opened else _first_moment(metering.readings.registers(position.read_through))
    if opening and opening[0].at.date() <= start:
        opened = opened_by(metering, position, opening)
    if opened:
        step = close_on_registers(metering, opened)
        if span and step.closed:
            # Intervals for the days after an early reading could still complete the cycle.
            step.closed[0].heeds_days_until = end
        if not (span and end > start and _passes_over_intervals(metering, opened, step)):
            return step
        return close_on_intervals(metering, position, end, profile_of(metering, start, end))
    deadline = end + (INTERVAL_GRACE if span else REGISTER_GRACE)
    if not metering.reached(deadline):
        return MeteringResult(position, wake_on=deadline)
    # Registers take over from their first reading.
    end = min(end, opening[0].at.date()) if opening else end
    return close_on_intervals(metering, position, end, profile_of(metering, start, end))


def _passes_over_intervals(metering: Metering, position: Position, step: MeteringResult) -> bool:
    """Whether registers would estimate, or share out by days, what intervals have measured."""
    if not step.closed or position.defective or step.position.defective_bills:
        return False
    usage = step.closed[0].usage
    if len(step.closed) == 1 and usage and usage.estimated_kwh is None and not step.closed[0].notice:
        return False
    return profile_of(metering, position.start, step.closed[-1].period.end) is not None


def _nearest_moment(readings: Sequence[StoredReading], since: date) -> list[StoredReading]:
    """The first readings from `since` on, or the last before it if those are nearer."""
    earlier = [reading for reading in readings if reading.at.date() < since]
    later = _first_moment(readings[len(earlier) :])
    if earlier and (not later or since - earlier[-1].at.date() <= later[0].at.date() - since):
        return _first_moment(earlier[::-1])[::-1]
    return later


def _first_moment(readings: Sequence[StoredReading]) -> list[StoredReading]:
    return [reading for reading in readings if reading.at == readings[0].at]
