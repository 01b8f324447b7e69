"""Price a closed period: alone, or as the latest part of its cycle."""

from dataclasses import replace
from decimal import Decimal

from nirkh.billing.basis import NO_BALANCES, Balances, Basis, Period, Usage
from nirkh.billing.cycle_parts import price_part
from nirkh.billing.pricing import Priced, price
from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.checks import MEND_THE_READING
from nirkh.metering.periods import REGISTER_GRACE
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.fields import MOST_UNITS
from nirkh.model.money import nearest, plain
from nirkh_rating.state import ClosedPeriod
from nirkh_rating.stored_readings import StoredReadings


def priced_period(
    closed: ClosedPeriod, readings: StoredReadings, timeline: Timeline, catalogue: Catalogue
) -> tuple[Priced, Balances]:
    """Raises `Refusal` where a rate or a quantity is unknown."""
    period = closed.period
    past = readings.state.past
    earlier = _earlier_parts(period, readings)
    shares_cycle = _changes_tariff(period, earlier, timeline) or (
        not earlier and _follows_moved_cycle_day(period, readings, timeline)
    )
    parts = [closed] if shares_cycle else [*earlier, closed]
    past = [
        bill for bill in past if bill.month < period.bill_month or (bill.month == period.bill_month and not earlier)
    ]
    bases = []
    for part in parts:
        if (usage := part.usage_billed or part.usage) is None:
            continue
        if max(usage.kwh, usage.export_peak_kwh + usage.export_off_peak_kwh, usage.max_demand_kw or 0) >= MOST_UNITS:
            raise Refusal(f"{usage.kwh} units are more than any supply can take; {MEND_THE_READING}")
        terms = timeline.during(part.period.start, part.period.end)
        if part.billed_terms:
            usage = _scaled(usage, part.billed_terms.multiplier / timeline.on(part.period.last_day).multiplier)
            terms = [(part.period.start, part.billed_terms)]
        bases.append(Basis(part.period, terms, usage, past, _brought(part), shares_cycle))
    return price_part(bases, catalogue) if len(bases) > 1 else price(bases[0], catalogue)


def _scaled(usage: Usage, by: Decimal) -> Usage:
    return replace(
        usage,
        kwh=nearest(usage.kwh * by),
        peak_kwh=usage.peak_kwh and nearest(usage.peak_kwh * by),
        export_peak_kwh=nearest(usage.export_peak_kwh * by),
        export_off_peak_kwh=nearest(usage.export_off_peak_kwh * by),
        max_demand_kw=usage.max_demand_kw and plain(round(usage.max_demand_kw * by, 3)),
    )


def _follows_moved_cycle_day(period: Period, readings: StoredReadings, timeline: Timeline) -> bool:
    """Whether it is the few days up to a new cycle day, in a month that has had its bill."""
    state = readings.state
    if not (state.last_starts and state.past and state.past[-1].month == period.bill_month):
        return False
    return timeline.on(state.last_starts[-1]).cycle_day != timeline.on(period.last_day).cycle_day


def _earlier_parts(period: Period, readings: StoredReadings) -> list[ClosedPeriod]:
    """The billed periods of the same cycle, in an unbroken run up to this one."""
    state = readings.state
    if not (state.last_starts and state.past and state.past[-1].month == period.bill_month):
        return []
    # The first part may have opened early, and a change of cycle day can give a month two cycles.
    first = min(period.end, period.cycle_end or period.end) - period.cycle_days * DAY - 2 * REGISTER_GRACE
    parts: list[ClosedPeriod] = []
    for each in readings.shelves.periods.between(
        readings.account, first.isoformat(), period.start.isoformat()
    ).values():
        same_cycle = each.period.bill_month == period.bill_month and each.period.cycle_end in (None, period.cycle_end)
        parts = [*parts, each] if same_cycle and each.billed and each.past else []
    return parts


def _changes_tariff(period: Period, earlier: list[ClosedPeriod], timeline: Timeline) -> bool:
    """Whether the cycle is billed in parts that are not all on one tariff."""
    cycle_end = period.cycle_end or period.end
    goes_on = period.end < cycle_end - REGISTER_GRACE and (not period.final or timeline.supplied_on(cycle_end - DAY))
    if not (earlier or goes_on):
        return False
    start = earlier[0].period.start if earlier else period.start
    return len({terms.tariff for _, terms in timeline.during(start, cycle_end if goes_on else period.end)}) > 1


def _brought(part: ClosedPeriod) -> Balances:
    return part.brought or (part.before.balances if part.before else NO_BALANCES)
