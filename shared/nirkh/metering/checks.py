"""What a period's units must satisfy before they are billed. The audit asks the same of every period ever closed."""

from datetime import date
from decimal import Decimal

from nirkh.billing.basis import Period, Usage
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.accounts import Terms

# A whole-current meter and its service cable carry 100 A a phase at 230 V, whatever load was sanctioned.
_KW_A_PHASE = 23
_TIMES_THE_LOAD = 5
# Fuses and transformers bear an overload for half an hour that they could not bear for a day.
_BRIEF_OVERLOAD = 2
MEND_THE_READING = (
    "check the readings and the multiplier, and then correct the reading with a higher version, "
    "withdraw it with `nirkh record withdrawal`, or correct the account's multiplier, phase or load"
)


def most_kw(terms: Terms) -> Decimal:
    """What a supply could physically draw for days on end. It is far above any honest use."""
    return max(Decimal(_KW_A_PHASE * terms.phase), _TIMES_THE_LOAD * terms.sanctioned_load_kw)


def most_demand_kw(terms: Terms) -> Decimal:
    return most_kw(terms) * _BRIEF_OVERLOAD


def impossible(what: str) -> str:
    return f"{what}, which this supply could not draw; {MEND_THE_READING}"


def usage_fault(period: Period, usage: Usage, timeline: Timeline, *, brought_kwh: int = 0) -> str | None:
    """Why these units cannot be billed, if they cannot. Units brought from the last bill were drawn in its days."""
    peak = usage.peak_kwh or 0
    if min(peak, usage.kwh - peak, usage.export_peak_kwh, usage.export_off_peak_kwh) < 0:
        return f"{usage.kwh} units with {peak} at peak leave a negative part; {MEND_THE_READING}"
    terms = max((terms for _, terms in timeline.during(period.start, period.end)), key=most_kw)
    # A final reading may be taken some days after the period.
    most_kwh = most_kw(terms) * 24 * max(period.days, period.cycle_days)
    most = max(usage.kwh - brought_kwh, usage.export_peak_kwh + usage.export_off_peak_kwh)
    if most > most_kwh:
        return impossible(f"The period has {most} units")
    if usage.max_demand_kw and usage.max_demand_kw > most_demand_kw(terms):
        return impossible(f"Demand reached {usage.max_demand_kw} kW")
    return None


def tiling_fault(period: Period, previous_end: date | None, timeline: Timeline) -> str | None:
    """Each period lies within the supply, and starts where the last ended or on the day of a reconnection."""
    if not any(span.days_shared(Span(period.start, period.end)) == period.days > 0 for span in timeline.supply):
        return f"the period from {period.start} to {period.end} has days without supply"
    if period.final != (period.end == timeline.end_of_supply(period.start)):
        return f"the period to {period.end} is {'final, but the supply goes on' if period.final else 'not final'}"
    if previous_end is None:
        return None
    expected = previous_end if timeline.supplied_on(previous_end) else timeline.reconnection(previous_end)
    if period.start != expected:
        return f"the period from {period.start} does not follow the one that ends on {previous_end}"
    return None
