"""A company's monthly claim on the government under S.R.O. 11 and 12(I)/2019, from the bills that it issued."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache

from nirkh.catalogue.determined_rates import DeterminedRates
from nirkh.model.bills import RELIEF_TAKEN_BACK, Bill, Code, Line
from nirkh.model.days import DAY, add_months, day_in
from nirkh.model.errors import Refusal
from nirkh.model.money import ONE, ZERO, plain, to_paisa
from nirkh.regulator.working import Row, Working, shown

_FIRST_REVISION = 1
_DUE_DAYS = {"invoice_by": 5, "verified_by": 10, "paid_by": 25}
# Only its source says that a line is seasonal: an account can join or leave tariff F within a period.
_SEASONAL = re.compile(r"tariff (\S+) is ([0-9.]+) × ")
MeanRate = Callable[[str, str, date, date], Decimal]


@dataclass
class _Sales:
    kwh: Decimal = ZERO
    determined_rs: Decimal = ZERO
    applicable_rs: Decimal = ZERO

    @property
    def differential(self) -> Decimal:
        return to_paisa(self.determined_rs - self.applicable_rs)


@dataclass
class _Tally:
    bills: int = 0
    sales: dict[tuple[str, str, str], _Sales] = field(default_factory=lambda: defaultdict(_Sales))
    industrial: Decimal = ZERO
    zero_rated: Decimal = ZERO
    taken_back: Decimal = ZERO

    def parts(self) -> dict[str, Decimal]:
        claims, deposits = _claims_and_deposits(self.sales.values())
        parts = {
            "claims_rs": claims,
            "deposits_rs": deposits,
            "industrial_relief_rs": self.industrial,
            "zero_rated_relief_rs": self.zero_rated,
            "relief_taken_back_rs": self.taken_back,
            "net_claim": claims - deposits + self.industrial + self.zero_rated - self.taken_back,
        }
        return {name: to_paisa(amount) for name, amount in parts.items()}


def subsidy_claim(
    *, disco: str, month: str, latest: Iterable[Bill], first_issued: Iterable[Bill], rates: DeterminedRates
) -> Working:
    """The claim is on the `latest` revisions of the month's bills. Each stream is read once, one after the other."""
    following = add_months(month, 1)
    if not rates.any_for(disco, day_in(month, 1), day_in(following, 1)):
        raise Refusal(f"No determined rates are held for {disco} in {month}; give them with --rates")

    @cache
    def mean_rate(tariff: str, band: str, start: date, end: date) -> Decimal:
        days = [start + DAY * step for step in range((end - start).days)] or [start]
        return sum((rates.on(day, disco, tariff, band).total_on(day) for day in days), ZERO) / len(days)

    tally = _tally(latest, mean_rate)
    now = tally.parts()
    first = _tally(first_issued, mean_rate).parts()
    results: Row = {
        "disco": disco,
        "month": month,
        "bills": tally.bills,
        **now,
        "first_issued_rs": first["net_claim"],
        "corrections_rs": now["net_claim"] - first["net_claim"],
        **{step: day_in(following, day) for step, day in _DUE_DAYS.items()},
    }
    corrections: list[Row] = [
        {"part": name, "first_issued_rs": first[name], "corrections_rs": now[name] - first[name], "now_rs": now[name]}
        for name in now
    ]
    tables = {"categories": _by_category(tally), "rates": _by_rate(tally), "corrections": corrections}
    notes = [] if tally.bills else [f"{disco} has no bills for {month}."]
    return Working(f"Subsidy claim of {disco} for {month}", results, tables, notes)


def first_issues(revisions: Callable[[], Iterable[Bill]]) -> Iterator[Bill]:
    """Each bill as first issued. One that replaces a cancelled bill is a correction, though its number starts again."""
    cancelled = defaultdict[str, list[Bill]](list)
    for bill in revisions():
        if bill.cancelled:
            cancelled[bill.account].append(bill)
    for bill in revisions():
        replaces = any(_replaces(bill, old) for old in cancelled.get(bill.account, ()))
        if bill.revision == _FIRST_REVISION and not replaces:
            yield bill


def _replaces(bill: Bill, cancelled: Bill) -> bool:
    overlaps = bill.period_start < cancelled.period_end and cancelled.period_start < bill.period_end
    return overlaps and bill.period_start != cancelled.period_start and bill.issue_date >= cancelled.issue_date


def _tally(bills: Iterable[Bill], mean_rate: MeanRate) -> _Tally:
    tally = _Tally()
    for bill in bills:
        tally.bills += 1
        for line in bill.lines:
            # An export line is a purchase, and has no tariff.
            if line.code == Code.ENERGY and line.tariff and line.band:
                name, multiple = _tariff_of(line)
                determined = multiple * mean_rate(line.tariff, line.band, bill.period_start, bill.period_end)
                sales = tally.sales[bill.category, name, line.band]
                sales.kwh += line.quantity
                sales.determined_rs += line.quantity * determined
                sales.applicable_rs += line.quantity * line.rate
            elif line.code == Code.RELIEF and line.band == "zero_rated":
                tally.zero_rated -= line.amount
            elif line.code == Code.RELIEF:
                tally.industrial -= line.amount
            elif line.code == Code.FCA and line.band == RELIEF_TAKEN_BACK:
                tally.taken_back += line.amount
    return tally


def _tariff_of(line: Line) -> tuple[str, Decimal]:
    """A seasonal supply's determined rate is the same multiple of the underlying one as its applicable rate."""
    seasonal = _SEASONAL.search(line.source)
    return (f"{seasonal[1]} on {line.tariff}", Decimal(seasonal[2])) if seasonal else (str(line.tariff), ONE)


def _claims_and_deposits(sales: Iterable[_Sales]) -> tuple[Decimal, Decimal]:
    differentials = [each.differential for each in sales]
    claims = sum((amount for amount in differentials if amount > 0), ZERO)
    return to_paisa(claims), to_paisa(claims - sum(differentials))


def _by_category(tally: _Tally) -> Sequence[Row]:
    rows: list[Row] = []
    for category in sorted({key[0] for key in tally.sales}):
        sales = [each for key, each in tally.sales.items() if key[0] == category]
        claims, deposits = _claims_and_deposits(sales)
        kwh = plain(shown(sum((each.kwh for each in sales), ZERO), 3))
        amounts = {"claims_rs": claims, "deposits_rs": deposits, "net_rs": claims - deposits}
        rows.append({"category": category, "kwh": kwh, **amounts})
    return rows


def _by_rate(tally: _Tally) -> Sequence[Row]:
    return [
        {
            "tariff": tariff,
            "band": band,
            "kwh": plain(shown(sales.kwh, 3)),
            "determined_rs_per_kwh": shown(sales.determined_rs / sales.kwh, 4),
            "applicable_rs_per_kwh": shown(sales.applicable_rs / sales.kwh, 4),
            "differential_rs": sales.differential,
        }
        for (_, tariff, band), sales in sorted(tally.sales.items(), key=lambda item: item[0][1:])
        if sales.kwh
    ]
