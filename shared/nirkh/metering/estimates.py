"""What to bill when the meter is unread or defective, by the Consumer Service Manual."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.basis import Period, Usage
from nirkh.model.accounts import PastBill
from nirkh.model.days import add_months
from nirkh.model.errors import Refusal
from nirkh.model.money import ZERO, nearest, plain

DEFECTIVE_BILLS = 2
AVERAGED_BILLS = 11
_PEAK_SHARE_OF_A_DAY = Decimal(4) / 24
# A period this much shorter than its cycle is part of a month, not a month read a little late.
_PART_MONTH_DAYS = 10


class Unmeasured(NamedTuple):
    """Days that no reading is expected to measure. They are estimated on top of what the other days measured.

    With `counted_kwh`, the period also gets at least an estimate for all its days, towards which those units count.
    """

    days: Decimal
    counted_kwh: int | None = None


def estimate(
    period: Period,
    *,
    past: Sequence[PastBill],
    seen: Usage,
    defective: bool,
    time_of_use: bool,
    unmeasured: Unmeasured | None = None,
) -> tuple[Usage, str]:
    """The usage and the bill's note on it. It is never below what was `seen`."""
    state, choose = ("defective", max) if defective else ("unread", min)
    if not past:
        raise Refusal(f"The meter is {state}, and there is no history to estimate from")
    recent = past[-AVERAGED_BILLS:]
    last_year = [bill for bill in past if bill.month == add_months(period.bill_month, -12)]
    candidates = [Decimal(sum(bill.kwh for bill in recent)) / len(recent)]
    candidates += [Decimal(sum(bill.kwh for bill in last_year))] if last_year else []
    extra = _extra_kwh(choose(candidates), period, seen, unmeasured)

    candidates = [demand] if (demand := usual_demand(recent)) is not None else []
    candidates += [bill.max_demand_kw for bill in last_year if bill.max_demand_kw is not None]
    known = [demand for demand in (choose(candidates, default=None), seen.max_demand_kw) if demand is not None]

    peak = None
    if time_of_use:
        share = peak_share(recent)
        peak = nearest((seen.kwh + extra) * share) if seen.peak_kwh is None else seen.peak_kwh + nearest(extra * share)
    basis = f"the average of the last {len(recent)} bills"
    if last_year:
        basis = f"the {'higher' if defective else 'lower'} of the same month last year and {basis}"
    note = f"The meter is {state}, so {extra} units are estimated, from {basis}."
    return replace(
        seen, kwh=seen.kwh + extra, peak_kwh=peak, estimated_kwh=extra, max_demand_kw=max(known, default=None)
    ), note


def _extra_kwh(monthly: Decimal, period: Period, seen: Usage, unmeasured: Unmeasured | None) -> int:
    by_days = nearest(monthly * period.days / period.cycle_days)
    if unmeasured is None:
        part_month = period.final or period.days < period.cycle_days - _PART_MONTH_DAYS
        return max((by_days if part_month else nearest(monthly)) - seen.kwh, 0)
    least = 0 if unmeasured.counted_kwh is None else by_days - unmeasured.counted_kwh
    return max(nearest(monthly * unmeasured.days / period.cycle_days), least)


def usual_demand(past: Sequence[PastBill]) -> Decimal | None:
    demands = [bill.max_demand_kw for bill in past[-AVERAGED_BILLS:] if bill.max_demand_kw is not None]
    return plain(round(sum(demands, ZERO) / len(demands), 3)) if demands else None


def peak_share(past: Sequence[PastBill]) -> Decimal:
    """Of imports. A bill that is remembered only by its net units, and fewer than its peak ones, tells nothing."""
    split = [(bill.peak_kwh, bill.imported_kwh or bill.kwh) for bill in past[-AVERAGED_BILLS:]]
    known = [(peak, kwh) for peak, kwh in split if peak is not None and kwh and peak <= kwh]
    return Decimal(sum(peak for peak, _ in known)) / sum(kwh for _, kwh in known) if known else _PEAK_SHARE_OF_A_DAY
