"""Close a period from intervals: whole, with its gaps filled, or as an estimate."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from nirkh.billing.basis import Period
from nirkh.metering.checks import most_kw
from nirkh.metering.estimates import Unmeasured
from nirkh.metering.intervals import measure
from nirkh.metering.period_profile import gaps_filled, is_read, profile_of
from nirkh.metering.periods import NO_ENERGY, REGISTER_GRACE, Metered, Metering, MeteringResult, Position
from nirkh.metering.profile import Profile
from nirkh.metering.quantities import Energy, Measured, whole_units
from nirkh.metering.true_up import trued_up
from nirkh.model.days import MINUTES_A_DAY

__all__ = ["before_midnight", "close_on_intervals", "is_read", "profile_of"]


def before_midnight(day: date) -> datetime:
    return datetime.combine(day, time.min) - timedelta(microseconds=1)


def close_on_intervals(metering: Metering, position: Position, end: date, profile: Profile | None) -> MeteringResult:
    period = metering.period(position.start, end, position.cycle_end)
    if profile and is_read(profile):
        metered, carried = _read(metering, position, period, profile)
        defective = unread = False
    else:
        # A meter reported defective stays so until it gives readings again.
        defective = profile.faulty if profile else position.defective_bills > 0
        metered, carried = _unread(metering, position, period, profile, defective=defective)
        unread = not defective and (metered.usage is None or metered.usage.estimated_kwh is not None)
    metered.brought = position.carried
    settled = metering.settled_end(position.start, position.cycle_end) == end
    ends_cycle = end >= position.cycle_end - (REGISTER_GRACE if settled and not period.final else timedelta(0))
    own_kwh = metered.usage.kwh - position.carried.whole_kwh if metered.usage else 0
    after = replace(
        metering.after(position, period, ends_cycle=ends_cycle, kwh=own_kwh),
        read_through=before_midnight(end),
        meters={},
        carried=carried,
        defective=False,
        defective_bills=position.defective_cycles + 1 if defective else 0,
        unread_bills=(position.unread_bills or 0) + 1 if unread else None,
        unmeasured_from=position.unmeasured_from or position.start if unread else None,
    )
    return MeteringResult(after, [metered])


def _read(metering: Metering, position: Position, period: Period, profile: Profile) -> tuple[Metered, Energy]:
    """Its few gaps are measured by the registers, if they can be, and otherwise filled from other intervals."""
    measured = measure(profile, metering.timeline, metering.catalogue)
    if not profile.missing:
        return _metered(period, measured, position)
    truth = None if profile.faulty else trued_up(metering, period, measured)
    minutes = profile.missing * profile.minutes
    most_wh = most_kw(metering.timeline.on(period.start)) * 1000 * minutes / 60
    if truth and round(truth.days * MINUTES_A_DAY) >= minutes and truth.wh <= most_wh:
        metered, carried = _metered(period, truth.measured, position)
        metered.trued_up_wh = truth.wh
    else:
        filled = measure(profile, metering.timeline, metering.catalogue, gaps_filled(metering, profile))
        metered, carried = _metered(period, filled, position)
        note = f"{profile.missing} of {profile.wh.size} intervals were missing"
        metered.warnings.append(f"{note}; {metered.usage and metered.usage.estimated_kwh} units are estimated.")
    metered.heeds_until = truth.heeds_until if truth else before_midnight(period.end)
    metered.heeds_days_until = truth.heeds_days_until if truth else None
    return metered, carried


def _metered(period: Period, measured: Measured, position: Position) -> tuple[Metered, Energy]:
    usage, carried = whole_units(measured, position.carried, final=period.final)
    held = measured.faults[0] if measured.faults else None
    wh = measured.energy.peak + measured.energy.off_peak
    return Metered(period, usage, held=held, warnings=list(measured.warnings), exports=measured.exports, wh=wh), carried


def _unread(
    metering: Metering, position: Position, period: Period, profile: Profile | None, *, defective: bool
) -> tuple[Metered, Energy]:
    """Registers measure the missing intervals where they can, and an estimate stands for the rest."""
    if profile:
        measured = measure(profile, metering.timeline, metering.catalogue)
        missing_days = Decimal(profile.missing * profile.minutes) / MINUTES_A_DAY
    else:
        split = metering.timeline.time_of_use(period.start, period.end, metering.catalogue)
        measured = Measured(NO_ENERGY, split)
        missing_days = Decimal(period.days)
    truth = None if defective else trued_up(metering, period, measured)
    if truth:
        measured = truth.measured
        missing_days = max(missing_days - truth.days, Decimal(0))
    metered, carried = _metered(period, measured, position)
    if missing_days and metered.usage and not metered.held:
        seen = metered.usage
        counted = metered.usage.kwh - position.carried.whole_kwh
        for_good = Unmeasured(missing_days, counted if defective else None) if defective or period.final else None
        estimated = metering.estimated(period, position, seen, defective=defective, unmeasured=for_good)
        metered = replace(estimated, exports=metered.exports, wh=metered.wh if estimated.usage else 0)
    metered.heeds_until = truth.heeds_until if truth else before_midnight(period.end)
    if truth and truth.days:
        metered.trued_up_wh = truth.wh
        metered.heeds_days_until = truth.heeds_days_until
    return metered, carried if metered.usage else position.carried
