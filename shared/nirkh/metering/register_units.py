"""Turn a walk over register readings into each period's units: shared out, prorated, and estimated where unmeasured."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from nirkh.billing.basis import Period
from nirkh.metering.advances import Advance, shared_out, weights
from nirkh.metering.estimates import Unmeasured
from nirkh.metering.periods import REGISTER_GRACE, Metered, Metering, Part, Position
from nirkh.metering.quantities import Energy, Measured, whole_units
from nirkh.metering.registers import Gap, Walk
from nirkh.metering.timeline import Span
from nirkh.model.days import DAY


def ends_cycle(metering: Metering, period: Period) -> bool:
    """A reading a little early stands for the cycle's own, unless the supply ends before that is due."""
    cycle_end = period.cycle_end or period.end
    if metering.timeline.end_of_supply(period.start) <= cycle_end:
        return period.end >= cycle_end
    return period.end >= cycle_end - REGISTER_GRACE


def metered_periods(
    metering: Metering, position: Position, walk: Walk, periods: Sequence[Period], *, lead: int
) -> tuple[list[Metered], Position]:
    """`lead` is how many days a period's edge comes after the reading that makes it."""
    measured = walk.measured(metering.timeline.time_of_use(periods[0].start, periods[-1].end, metering.catalogue))
    spans = [Span(period.start - lead * DAY, period.end - lead * DAY) for period in periods]
    unmeasured_from = position.unmeasured_from
    closed: list[Metered] = []
    gaps = walk.gaps()
    at = position
    for period, span, part in zip(periods, spans, _by_period(measured, walk.imports, periods, spans), strict=True):
        at = (metering.reconnected(at) or at) if closed else at
        brought = at.carried
        metered, at = _metered(metering, at, period, part, [gap for gap in gaps if _touches(gap, span)], span, lead)
        metered.exports = part.exports
        metered.brought = brought
        closed.append(metered)
    closed[-1].warnings += measured.notices
    closed[-1].notice = " ".join(filter(None, [closed[-1].notice, *measured.notices])) or None
    read = not walk.stopped
    if read and unmeasured_from:
        closed[0].warnings.append(
            f"No reading measures the days from {unmeasured_from} to this period; "
            f"a register reading dated {unmeasured_from} would bill them."
        )
    return closed, replace(
        at,
        meters=walk.meters,
        defective=walk.defective,
        defective_bills=at.defective_bills if walk.defective or not read else 0,
        unread_bills=None if read else at.unread_bills,
        unmeasured_from=None if read else unmeasured_from,
    )


def _touches(gap: Gap, span: Span) -> bool:
    return gap.days.days_shared(span) > 0 or (gap.found_on is not None and span.start < gap.found_on <= span.end)


def _metered(
    metering: Metering, position: Position, period: Period, part: Measured, gaps: list[Gap], span: Span, lead: int
) -> tuple[Metered, Position]:
    brought = position.carried.whole_kwh
    share = None if gaps or part.faults else _share_billed(metering, position, period, part, lead)
    # What is carried must all be of one export scheme, for the next bill to know which.
    schemes = {terms.export_scheme for _, terms in metering.timeline.during(period.start, period.end)}
    usage, carried = whole_units(part, position.carried, share, all_exports=len(schemes) > 1, final=period.final)
    defective = any(gap.defective for gap in gaps)
    if gaps:
        unmeasured = _unmeasured(period, gaps, span, measured_kwh=usage.kwh - brought)
        metered = metering.estimated(period, position, usage, defective=defective, unmeasured=unmeasured)
        causes = [gap.cause for gap in gaps if gap.cause]
        metered.warnings += causes
        metered.notice = " ".join(filter(None, [*causes, metered.notice])) or None
    else:
        metered = Metered(period, usage, warnings=list(part.warnings))
    if part.faults:
        metered = Metered(period, usage, held=part.faults[0])
    if metered.usage is None:
        carried = position.carried
    else:
        metered.readings = [] if defective else part.readings
        metered.wh = part.energy.peak + part.energy.off_peak
    if share is not None:
        days = period.days + (position.cycle_so_far.days if position.cycle_so_far else 0)
        metered.warnings.append(
            f"Read over {days} days, billed for {period.cycle_days}: {carried.whole_kwh} units carried."
        )
    if brought:
        metered.warnings.append(f"{brought} units were carried from the last bill.")
    own_kwh = metered.usage.kwh - brought if metered.usage else 0
    after = metering.after(position, period, ends_cycle=ends_cycle(metering, period), kwh=own_kwh)
    return metered, replace(
        after,
        carried=carried,
        defective_bills=position.defective_cycles + 1 if defective else 0,
        unread_bills=(position.unread_bills or 0) + 1 if gaps and not defective else None,
    )


def _unmeasured(period: Period, gaps: Sequence[Gap], span: Span, *, measured_kwh: int) -> Unmeasured | None:
    """None while the next reading can still true the period up."""
    if not period.final and all(gap.awaited for gap in gaps):
        return None
    days = sum(gap.days.days_shared(span) for gap in gaps)
    # The cycle in which a meter is found defective gets the manual's whole estimate.
    found = any(gap.found_on and gap.found_on > span.start for gap in gaps)
    return Unmeasured(Decimal(days), measured_kwh if found else None)


def _by_period(
    measured: Measured, advances: Sequence[Advance], periods: Sequence[Period], spans: Sequence[Span]
) -> list[Measured]:
    """Equal shares for whole cycles, and part of a share for part of one."""
    if len(periods) == 1:
        return [measured]
    cycle_days = [period.cycle_days for period in periods]
    imports = weights(advances, spans, cycle_days)
    exports = weights(measured.exports, spans, cycle_days)
    by = (imports, imports, exports, exports)
    shares = [shared_out(wh, weight) for wh, weight in zip(measured.energy, by, strict=True)]
    warnings = [*measured.warnings, f"Units read once over {len(periods)} months are split between their bills."]
    return [replace(measured, energy=Energy(*energy), warnings=warnings) for energy in zip(*shares, strict=True)]


def _share_billed(metering: Metering, position: Position, period: Period, part: Measured, lead: int) -> Decimal | None:
    """A period that opened early or closed late must not push a home into a dearer slab."""
    earlier = position.cycle_so_far or Part(0, 0)
    days = earlier.days + period.days
    # The first day of supply counts whichever period a reading's day belongs to, and makes no period long.
    allowed = period.cycle_days + (lead if period.start == metering.timeline.since else 0)
    if period.final or days <= allowed or not metering.rules(period.last_day).prorates_long_periods:
        return None
    own = Decimal(part.energy.peak + part.energy.off_peak) / 1000
    if not (earlier.kwh and own):
        return Decimal(period.cycle_days) / days
    return max((earlier.kwh + own) * period.cycle_days / days - earlier.kwh, Decimal(0)) / own
