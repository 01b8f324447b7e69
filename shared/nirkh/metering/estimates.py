"""What to bill when the meter is unread or defective, by the Consumer Service Manual."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from nirkh.accounts import PastBill
from nirkh.billing.basis import Period, Usage
from nirkh.days import add_months
from nirkh.errors import Refusal
from nirkh.money import nearest, plain

DEFECTIVE_BILLS = 2
_AVERAGED_BILLS = 11
_PEAK_SHARE_OF_A_DAY = Decimal(4) / 24
# A period this much shorter than its cycle is part of a month, not a month read a little late.
_PART_MONTH_DAYS = 10


def estimate(
    period: Period, *, past: Sequence[PastBill], seen: Usage, defective: bool, time_of_use: bool
) -> tuple[Usage, str]:
    """The usage and the bill's note on it. It is never below what was `seen`."""
    state, choose = ("defective", max) if defective else ("unread", min)
    if not past:
        raise Refusal(f"The meter is {state}, and there is no history to estimate from")
    recent = past[-_AVERAGED_BILLS:]
    last_year = [bill for bill in past if bill.month == add_months(period.bill_month, -12)]
    candidates = [Decimal(sum(bill.kwh for bill in recent)) / len(recent)]
    candidates += [Decimal(sum(bill.kwh for bill in last_year))] if last_year else []
    monthly = choose(candidates)
    if period.final or period.days < period.cycle_days - _PART_MONTH_DAYS:
        monthly = monthly * period.days / period.cycle_days
    extra = max(nearest(monthly) - seen.kwh, 0)

    demands = [bill.max_demand_kw for bill in recent if bill.max_demand_kw is not None]
    candidates = [plain(round(sum(demands, Decimal(0)) / len(demands), 3))] if demands else []
    candidates += [bill.max_demand_kw for bill in last_year if bill.max_demand_kw is not None]
    known = [demand for demand in (choose(candidates, default=None), seen.max_demand_kw) if demand is not None]

    peak = (seen.peak_kwh or 0) + nearest(extra * _peak_share(recent)) if time_of_use else None
    basis = f"the average of the last {len(recent)} bills"
    if last_year:
        basis = f"the {'higher' if defective else 'lower'} of the same month last year and {basis}"
    note = f"The meter is {state}, so {extra} units are estimated, from {basis}."
    return replace(
        seen, kwh=seen.kwh + extra, peak_kwh=peak, estimated_kwh=extra, max_demand_kw=max(known, default=None)
    ), note


def _peak_share(recent: Sequence[PastBill]) -> Decimal:
    split = [(bill.peak_kwh, bill.kwh) for bill in recent if bill.peak_kwh is not None and bill.kwh]
    return Decimal(sum(peak for peak, _ in split)) / sum(kwh for _, kwh in split) if split else _PEAK_SHARE_OF_A_DAY
