"""Energy that is known to lie between two days, and how it is shared among periods or export schemes."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import NamedTuple

from nirkh.billing.basis import Period, Usage
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.days import DAY
from nirkh.model.money import ZERO


class Advance(NamedTuple):
    """What a register measured from one day to another, after the multiplier."""

    days: Span
    kwh: Decimal
    peak: bool = False


def weights(advances: Iterable[Advance], spans: Sequence[Span], cycle_days: Sequence[int] = ()) -> list[Decimal]:
    """How much of the advances falls in each span, by days. With `cycle_days`, whole cycles share equally."""
    found = [ZERO] * len(spans)
    for advance in advances:
        shares = [Decimal(span.days_shared(advance.days)) for span in spans]
        if cycle_days:
            shares = [share / days for share, days in zip(shares, cycle_days, strict=True)]
        if not any(shares):
            shares[_holding(advance.days.start, spans)] = Decimal(1)
        whole = sum(shares)
        found = [held + advance.kwh * share / whole for held, share in zip(found, shares, strict=True)]
    return found


def _holding(day: date, spans: Sequence[Span]) -> int:
    return max((index for index, span in enumerate(spans) if span.start <= day), default=0)


def shared_out(amount: int, by: Sequence[Decimal]) -> list[int]:
    """Whole parts that add up to the amount. Without any weight, the last part takes it all."""
    if not (whole := sum(by)):
        return [0] * (len(by) - 1) + [amount]
    # Rounding first keeps a third of 300 from being cut to 99.
    marks = [int(round(amount * done / whole, 3)) for done in accumulate(by, initial=ZERO)]
    return [after - before for before, after in pairwise(marks)]


def exports_by_scheme(
    period: Period, usage: Usage, exports: Sequence[Advance], timeline: Timeline, brought_kwh: Sequence[int] = (0, 0)
) -> dict[str, tuple[int, int]] | None:
    """Peak and off-peak exports by the scheme that was in force on their days. None where it does not change.

    Those that were brought from the last bill were exported before the period.
    """
    terms = timeline.during(period.start, period.end)
    schemes = [each.export_scheme for _, each in terms]
    earlier = timeline.on(period.start - DAY).export_scheme if any(brought_kwh) else schemes[0]
    if usage.export_peak_kwh + usage.export_off_peak_kwh == 1 and not any(each.kwh for each in exports):
        # The fractions that two registers carried have made a unit, perhaps long after their scheme ended.
        past = [each.export_scheme for each in timeline.records if each.starts < period.start and each.export_scheme]
        earlier = past[-1] if past else earlier
        brought_kwh = usage.export_peak_kwh, usage.export_off_peak_kwh
    if set(schemes) == {earlier}:
        return None
    brought_peak = min(brought_kwh[0], usage.export_peak_kwh)
    brought_off_peak = min(sum(brought_kwh) - brought_peak, usage.export_off_peak_kwh)
    spans = [Span(*days) for days in pairwise([*(day for day, _ in terms), period.end])]
    own = [clipped for each in exports if (clipped := _within(each, Span(period.start, period.end)))]
    peak = shared_out(usage.export_peak_kwh - brought_peak, weights([each for each in own if each.peak], spans))
    # A meter without time of use has everything under off-peak.
    others = [each for each in own if not (each.peak and usage.export_peak_kwh)]
    off_peak = shared_out(usage.export_off_peak_kwh - brought_off_peak, weights(others, spans))
    found: dict[str, tuple[int, int]] = {}
    for scheme, in_peak, in_off_peak in [
        (earlier, brought_peak, brought_off_peak),
        *zip(schemes, peak, off_peak, strict=True),
    ]:
        if scheme:
            held = found.get(scheme, (0, 0))
            found[scheme] = held[0] + in_peak, held[1] + in_off_peak
    return found


def _within(advance: Advance, span: Span) -> Advance | None:
    days = (advance.days.end - advance.days.start).days
    shared = span.days_shared(advance.days)
    if not shared:
        return advance if not days and span.start <= advance.days.start <= span.end else None
    inside = Span(max(span.start, advance.days.start), min(span.end, advance.days.end))
    return advance._replace(days=inside, kwh=advance.kwh * shared / days)
