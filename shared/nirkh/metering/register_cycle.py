"""Close periods from registers: at a closing reading, split by month if units built up, or as an estimate."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby

from nirkh.billing.basis import Period, Usage
from nirkh.days import DAY
from nirkh.metering.periods import REGISTER_GRACE, Metered, Metering, Position, Step
from nirkh.metering.quantities import Energy, Measured, whole_units
from nirkh.metering.readings import StoredReading
from nirkh.metering.registers import Walk


def period_edge(metering: Metering, read_on: date) -> date:
    """Where a reading divides two periods. Some companies count its day in the period that it closes."""
    conventions = metering.rules(read_on).conventions
    return read_on + DAY if conventions and conventions.reading_day_closes else read_on


def opened_by(metering: Metering, position: Position, moment: Sequence[StoredReading]) -> Position:
    """Start from the readings of one moment."""
    walk = Walk({}, False, metering.timeline)
    for reading in moment:
        walk.take(reading)
    return replace(position, meters=walk.meters, defective=walk.defective, read_through=moment[0].at)


def close_on_registers(metering: Metering, position: Position) -> Step:
    due = min(position.cycle_end, metering.timeline.until)
    readings, wake_on = metering.readings.registers(position.read_through), due + REGISTER_GRACE
    if not readings and not metering.reached(wake_on):
        return Step(position, wake_on=wake_on)
    walk = Walk(position.meters, position.defective, metering.timeline)
    for at, group in groupby(readings, key=lambda reading: reading.at):
        if at.date() - metering.timeline.until > REGISTER_GRACE:
            # By then it may hold the next consumer's units.
            break
        if metering.too_early_for(at.date()):
            wake_on = min(wake_on, at.date())
            break
        taken = [reading for reading in group if walk.take(reading)]
        marked = any(reading.marked_closing for reading in taken) and period_edge(metering, at.date()) > position.start
        if taken and (at.date() >= due or marked):
            return _closed_at(metering, position, walk, at)
    if not metering.reached(due + REGISTER_GRACE):
        return Step(position, wake_on=wake_on, refused=walk.refused)
    # The meters and the carried units stay as they were, so that the next reading can true this up.
    period = metering.period(position.start, period_edge(metering, due), position.cycle_end)
    metered = metering.estimated(period, position, Usage(kwh=0), defective=walk.was_defective)
    metered.heeds_until = datetime.max
    return Step(_after(metering, position, period, walk.was_defective), [metered], refused=walk.refused)


def _after(metering: Metering, position: Position, period: Period, defective: bool) -> Position:
    cycle_end, count = metering.cycle_after(position.cycle_end), position.defective_bills + 1 if defective else 0
    return replace(position, start=period.end, cycle_end=cycle_end, defective_bills=count)


def _closed_at(metering: Metering, position: Position, walk: Walk, at: datetime) -> Step:
    periods, cycle_end = _periods_to(metering, position, at.date())
    end = periods[-1].end
    measured = walk.measured(metering.timeline.time_of_use(position.start, end, metering.catalogue))
    closed, carried, count = [], position.carried, position.defective_bills
    for period, part in zip(periods, _by_month(measured, periods), strict=True):
        late = period is periods[-1] and at.date() > cycle_end and not walk.was_defective
        share = _share_billed(metering, period) if late else None
        usage, rest = whole_units(part, carried, share)
        if walk.was_defective:
            so_far = replace(position, defective_bills=count)
            metered, count = metering.estimated(period, so_far, usage, defective=True), count + 1
        else:
            metered, count = Metered(period, usage, readings=part.readings, warnings=list(part.warnings)), 0
        if share:
            kept = (rest.peak + rest.off_peak) // 1000
            metered.warnings.append(
                f"Read over {period.days} days, billed for {period.cycle_days}: {kept} units carried."
            )
        if brought := (carried.peak // 1000 + carried.off_peak // 1000):
            metered.warnings.append(f"{brought} units were carried from the last bill.")
        metered.heeds_until, carried = at, rest
        closed.append(metered)
    if day := position.unmeasured_from:
        closed[0].warnings.append(
            f"No reading measures the days from {day} to this period; a register reading dated {day} would bill them."
        )
    # A reading marked closing stands for the cycle's own only if it is near the cycle day.
    ends_cycle = at.date() >= cycle_end - REGISTER_GRACE
    after = Position(
        start=end,
        cycle_end=metering.cycle_after(cycle_end) if ends_cycle else cycle_end,
        read_through=at,
        meters=walk.meters,
        carried=carried,
        defective=walk.defective,
        defective_bills=count if walk.defective else 0,
    )
    return Step(after, closed, refused=walk.refused)


def _periods_to(metering: Metering, position: Position, read_on: date) -> tuple[list[Period], date]:
    """One period for each cycle that a reading closes, and the scheduled end of the last."""
    until, start, cycle_end, periods = metering.timeline.until, position.start, position.cycle_end, []
    while period_edge(metering, cycle_end) < until and min(metering.cycle_after(cycle_end), until) <= read_on:
        periods.append(metering.period(start, period_edge(metering, cycle_end), cycle_end))
        start, cycle_end = periods[-1].end, metering.cycle_after(cycle_end)
    return [*periods, metering.period(start, period_edge(metering, read_on), cycle_end)], cycle_end


def _by_month(measured: Measured, periods: list[Period]) -> list[Measured]:
    """Equal shares for whole cycles, and part of a share for part of one."""
    if len(periods) == 1:
        return [measured]
    weights = [period.days * 10**6 // period.cycle_days for period in periods]
    note = f"Units read once over {len(periods)} months are split between their bills."
    parts, whole, done = [], sum(weights), 0
    for weight in weights:
        energy = Energy(*(wh * (done + weight) // whole - wh * done // whole for wh in measured.energy))
        parts.append(replace(measured, energy=energy, warnings=[*measured.warnings, note]))
        done += weight
    return parts


def _share_billed(metering: Metering, period: Period) -> Decimal | None:
    """A late reading must not push a home into a dearer slab."""
    if period.final or period.days <= period.cycle_days or not metering.rules(period.last_day).prorates_long_periods:
        return None
    return Decimal(period.cycle_days) / period.days
