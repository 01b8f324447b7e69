"""Close a period from intervals: whole, with its gaps filled, or as an estimate."""

from datetime import date, datetime, time, timedelta

from nirkh.billing.basis import Usage
from nirkh.days import DAY
from nirkh.metering.intervals import measure
from nirkh.metering.periods import Metered, Metering, Position, Step
from nirkh.metering.profile import Profile, filled
from nirkh.metering.quantities import Energy, whole_units

_WEEK = 7 * DAY


def profile_of(metering: Metering, start: date, end: date) -> Profile | None:
    span = metering.readings.interval_days
    days = metering.readings.days(start, end) if span and span[0] < end and span[1] >= start else None
    return Profile.of(days, start, end) if days else None


def is_read(profile: Profile | None) -> bool:
    """With over a tenth of the period missing, the meter counts as unread."""
    return profile is not None and profile.missing * 10 <= profile.wh.size


def before_midnight(day: date) -> datetime:
    return datetime.combine(day, time.min) - timedelta(microseconds=1)


def close_on_intervals(metering: Metering, position: Position, end: date, profile: Profile | None) -> Step:
    period, defective = metering.period(position.start, end, position.cycle_end), False
    unmeasured_from = None if is_read(profile) else position.unmeasured_from or position.start
    if profile and is_read(profile):
        start, gaps = position.start, profile.missing
        before = metering.readings.days(start - _WEEK, start) if gaps else {}
        values = filled(profile, Profile.of(before, start - _WEEK, start, profile.minutes)) if gaps else None
        measured = measure(profile, metering.timeline, metering.catalogue, values)
        usage, carried = whole_units(measured, position.carried)
        note = f"{gaps} of {profile.wh.size} intervals were missing; {usage.estimated_kwh} units are estimated."
        metered = Metered(period, usage, warnings=measured.warnings + ([note] if gaps else []))
    else:
        metered, carried, defective = _estimated(metering, position, end, profile)
    after = Position(
        start=end,
        cycle_end=metering.cycle_after(end) if end == position.cycle_end else position.cycle_end,
        read_through=before_midnight(end),
        carried=carried,
        defective_bills=position.defective_bills + 1 if defective else 0,
        unmeasured_from=None if defective else unmeasured_from,
    )
    return Step(after, [metered])


def _estimated(
    metering: Metering, position: Position, end: date, profile: Profile | None
) -> tuple[Metered, Energy, bool]:
    period, seen, carried = metering.period(position.start, end, position.cycle_end), Usage(kwh=0), position.carried
    if profile:
        seen, carried = whole_units(measure(profile, metering.timeline, metering.catalogue), carried)
    # A meter reported defective stays so until it gives readings again.
    defective = profile.faulty if profile else position.defective_bills > 0
    metered = metering.estimated(period, position, seen, defective=defective)
    metered.heeds_until = before_midnight(end)
    return metered, position.carried if metered.held else carried, defective
