"""Measure missing intervals by the registers: their advance, less what the intervals between the readings gave."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

import numpy as np

from nirkh.billing.basis import Period
from nirkh.metering.advances import Advance, shared_out
from nirkh.metering.estimates import peak_share, usual_demand
from nirkh.metering.intervals import measure
from nirkh.metering.period_profile import is_read, profile_of
from nirkh.metering.periods import NO_ENERGY, REGISTER_GRACE, Metering
from nirkh.metering.profile import Grid, Profile
from nirkh.metering.quantities import Energy, Measured
from nirkh.metering.registers import Walk
from nirkh.metering.timeline import Span
from nirkh.model.days import DAY, MINUTES_A_DAY, previous_cycle_day
from nirkh.model.money import nearest

_USUALLY_READ_WITHIN = 70 * DAY


class Truth(NamedTuple):
    """The period with what registers add: `wh` for `days` of missing intervals. It heeds readings as `Metered` does."""

    measured: Measured
    wh: int
    days: Decimal
    heeds_until: datetime
    heeds_days_until: date


class _Between(NamedTuple):
    """What the registers measured from one reading to the next."""

    start: datetime
    end: datetime
    walk: Walk


def trued_up(metering: Metering, period: Period, measured: Measured) -> Truth | None:
    """None where no register was read before the period's end, so that no later reading could measure it."""
    own = Span(period.start, period.end)
    added = NO_ENERGY
    minutes = 0
    demands = [measured.max_demand_kw]
    faults = list(measured.faults)
    exports: list[Advance] = []
    heeds_until = None
    for between in _advances(metering, period.start):
        if between.start.date() >= period.end:
            break
        heeds_until = between.end
        if between.end == datetime.max or between.end <= datetime.combine(period.start, time.min):
            continue
        registers = between.walk.measured(measured.split)
        if _is_continuous(between) and (share := _share(metering, between, registers, own, split=measured.split)):
            added = Energy(*map(sum, zip(added, share[0], strict=True)))
            days = Span(max(own.start, between.start.date()), min(own.end, between.end.date()))
            exports.append(Advance(days, Decimal(share[0].export_peak) / 1000, True))
            exports.append(Advance(days, Decimal(share[0].export_off_peak) / 1000))
            minutes += share[1]
            demands.append(registers.max_demand_kw)
            faults += registers.faults
    if heeds_until is None:
        return None
    wh = added.peak + added.off_peak
    if minutes:
        demand = max((each for each in demands if each is not None), default=usual_demand(metering.past))
        measured = replace(
            measured,
            energy=Energy(*map(sum, zip(measured.energy, added, strict=True))),
            max_demand_kw=demand,
            faults=faults,
            exports=measured.exports + exports,
            warnings=[
                *measured.warnings,
                f"Intervals are missing, so {nearest(Decimal(wh) / 1000)} units are from the registers.",
            ],
        )
    last_day = period.end if heeds_until == datetime.max else heeds_until.date() + DAY
    return Truth(measured, wh, Decimal(minutes) / MINUTES_A_DAY, heeds_until, last_day)


def _advances(metering: Metering, day: date) -> Iterator[_Between]:
    """From one day's first good reading to the next day's, from before this day on. The last ends at `datetime.max`."""
    timeline = metering.timeline
    earliest = timeline.since - REGISTER_GRACE - DAY
    readings = metering.readings.registers(datetime.combine(max(day - _USUALLY_READ_WITHIN, earliest), time.max))
    if sum(reading.at.date() <= day for reading in readings) < 2:
        # One reading alone may be a stray.
        readings = metering.readings.registers(datetime.combine(earliest, time.max))
    walk = Walk({}, False, timeline, readings)
    start = None
    for at, moment in groupby(readings, key=lambda reading: reading.at):
        if metering.too_early_for(at.date()) or at.date() - timeline.until > REGISTER_GRACE:
            break
        taken = [reading for reading in moment if walk.take(reading)]
        if taken and (start is None or at.date() > start.date()):
            if start:
                yield _Between(start, at, walk)
            walk = Walk(walk.meters, walk.defective, timeline, readings)
            start = at
    if start:
        yield _Between(start, datetime.max, walk)


def _is_continuous(between: _Between) -> bool:
    imports = between.walk.imports
    from_its_start = bool(imports) and min(each.days.start for each in imports) == between.start.date()
    return from_its_start and not between.walk.gaps()


def _share(
    metering: Metering, between: _Between, registers: Measured, own: Span, *, split: bool
) -> tuple[Energy, int] | None:
    """The period's share of what intervals did not measure, and its missing minutes. Each missing minute gets alike."""
    rest = registers.energy
    missing = [0, 0, 0]
    for cycle in _cycles(metering, between):
        stored = profile_of(metering, *cycle)
        profile = stored or Profile.of({}, *cycle)
        inside = _minutes_inside(profile, between)
        if stored:
            seen = measure(_cut_to(profile, inside), metering.timeline, metering.catalogue)
            rest = Energy(*(a - b for a, b in zip(rest, _as(seen, split=registers.split), strict=True)))
        # Where registers take over at this reading, the hours before it have no other period.
        last_day = own.end if own.end == between.end.date() and not is_read(stored) else own.end - DAY
        for index, minutes in enumerate((inside * (profile.wh < 0)).sum(axis=1).tolist()):
            day = cycle.start + index * DAY
            missing[(day >= own.start) + (day > last_day)] += minutes
    if not missing[1]:
        return None
    shares = [shared_out(wh, list(map(Decimal, missing)))[1] for wh in _not_below_zero(rest)]
    if split and not registers.split:
        shares[0] = nearest(shares[1] * peak_share(metering.past))
        shares[1] -= shares[0]
    return Energy(*shares), missing[1]


def _cycles(metering: Metering, between: _Between) -> Iterator[Span]:
    """The periods, as intervals close them, that have days from one reading to the other."""
    first = between.start.date()
    last = between.end.date()
    for supply in metering.timeline.supply:
        start = max(supply.start, previous_cycle_day(first + DAY, metering.timeline.on(first).cycle_day))
        while start <= last and start < supply.end:
            end = min(metering.cycle_after(start), supply.end)
            yield Span(start, end)
            start = end


def _minutes_inside(profile: Profile, between: _Between) -> Grid:
    """How much of each interval lies between the two readings."""
    midnight = datetime.combine(profile.start, time.min)
    first, last = (int((at - midnight).total_seconds()) // 60 for at in between[:2])
    starts = np.arange(profile.wh.size).reshape(profile.wh.shape) * profile.minutes
    return np.asarray(np.clip(np.minimum(starts + profile.minutes, last) - np.maximum(starts, first), 0, None))


def _cut_to(profile: Profile, inside: Grid) -> Profile:
    def cut(grid: Grid) -> Grid:
        return np.asarray(np.maximum(grid, 0) * inside // profile.minutes)

    return replace(profile, wh=cut(profile.wh), export_wh=None if profile.export_wh is None else cut(profile.export_wh))


def _as(seen: Measured, *, split: bool) -> Energy:
    energy = seen.energy
    return energy if split else Energy(0, energy.peak + energy.off_peak, 0, energy.export_peak + energy.export_off_peak)


def _not_below_zero(energy: Energy) -> Energy:
    """Where intervals gave more than one register advanced, the other takes the excess."""
    imported = max(sum(energy[:2]), 0)
    exported = max(sum(energy[2:]), 0)
    peak = min(max(energy.peak, 0), imported)
    export_peak = min(max(energy.export_peak, 0), exported)
    return Energy(peak, imported - peak, export_peak, exported - export_peak)
