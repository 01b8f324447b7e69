"""One bill from stated quantities, through the same rules as the three services and with no stored state."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from nirkh.billing.basis import Balances, Basis, Period, Usage
from nirkh.billing.completion import complete
from nirkh.billing.fixed import power_factor
from nirkh.billing.fuel import rebuilt_month
from nirkh.billing.issuing import PaymentTerms, issue
from nirkh.billing.pricing import price
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.accounts import HistoryMonth, Terms
from nirkh.model.bills import Bill
from nirkh.model.days import DAY, add_months, month_of, months_after
from nirkh.model.fields import MOST_UNITS, Day, Identifier, Month, Quantity, Record, Rupees, Text, Units
from nirkh.model.money import ZERO, to_paisa

_LONGEST_DAYS = 62
Banked = Annotated[int, Field(gt=-MOST_UNITS, lt=MOST_UNITS)]


class QuotedTerms(Terms):
    """Also takes the columns that identify an account, so that a row of an accounts file can be pasted in."""

    account: Identifier = "quote"
    name: Text | None = None
    cycle_day: int | None = None


class QuoteRequest(Record):
    """The period is taken as given: `period_end` is the first day after it."""

    account: QuotedTerms
    bill_month: Month
    period_start: Day
    period_end: Day
    kwh: Units | None = None
    peak_kwh: Units | None = None
    off_peak_kwh: Units | None = None
    export_kwh: Units = 0
    export_peak_kwh: Units = 0
    export_off_peak_kwh: Units = 0
    banked_peak_kwh: Banked = 0
    banked_off_peak_kwh: Banked = 0
    max_demand_kw: Quantity | None = None
    kvarh: Quantity | None = None
    power_factor: Annotated[Quantity, Field(le=1)] | None = None
    history: Annotated[list[HistoryMonth], Field(max_length=600)] = []
    arrears: Rupees = ZERO
    issue_date: Day | None = None
    final: bool = False

    @model_validator(mode="after")
    def _is_one_consistent_bill(self) -> Self:
        if not 0 < (self.period_end - self.period_start).days <= _LONGEST_DAYS:
            raise ValueError(f"period_end must be 1 to {_LONGEST_DAYS} days after period_start")
        if not month_of(self.period_start) <= self.bill_month <= add_months(month_of(self.period_end - DAY), 1):
            raise ValueError(f"bill_month {self.bill_month} does not go with a period that ends on {self.period_end}")
        if (self.peak_kwh is None) != (self.off_peak_kwh is None) or (self.kwh is None and self.peak_kwh is None):
            raise ValueError("give kwh, or both peak_kwh and off_peak_kwh")
        if self.kwh is not None and self.units != self.kwh:
            raise ValueError("peak_kwh and off_peak_kwh do not add up to kwh")
        if self.export_kwh and (self.peak_kwh is not None or self.export_peak_kwh or self.export_off_peak_kwh):
            raise ValueError("with peak and off-peak units, give export_peak_kwh and export_off_peak_kwh instead")
        if self.kvarh is not None and self.power_factor is not None:
            raise ValueError("give kvarh or power_factor, not both")
        months = [past.month for past in self.history]
        if len(set(months)) != len(months) or any(month >= self.bill_month for month in months):
            raise ValueError("history must name each month once, and only months before bill_month")
        return self

    @property
    def units(self) -> int:
        return (self.kwh or 0) if self.peak_kwh is None else self.peak_kwh + (self.off_peak_kwh or 0)


def quote(request: QuoteRequest, catalogue: Catalogue) -> Bill:
    terms = request.account
    catalogue.require_known(terms.disco, terms.tariff, terms.underlying_tariff)
    basis = _basis(request)
    priced, _ = price(basis, catalogue)
    notices = [notice for notice in catalogue.document.fuel_adjustments if notice.bill_month == request.bill_month]
    carried = []
    warnings = []
    for notice in notices:
        month = notice.consumption_month
        if billed := rebuilt_month(month, history=basis.past, terms=terms, carrier=priced, catalogue=catalogue):
            carried.append((notice, billed))
        elif not terms.wheeling_rates and notice.includes(frozenset(priced.tags)):
            warnings.append(f"The units of {month} were not given, so its fuel adjustment is left out.")
    if priced.status in ("lifeline", "protected") and not basis.past:
        warnings.append(f"With no earlier months given, the home is taken to be {priced.status}.")
    priced.warnings += warnings
    charges = complete(priced, carried, catalogue)
    payment_terms = PaymentTerms.of(priced.tags, request.period_end, catalogue)
    return issue(charges, payment_terms, account=terms.account, arrears=request.arrears, today=request.issue_date)


def _basis(request: QuoteRequest) -> Basis:
    start = request.period_start
    factor = request.power_factor
    if request.kvarh is not None:
        factor = power_factor(wh=request.units * 1000, varh=int(request.kvarh * 1000))
    period = Period(
        bill_month=request.bill_month,
        start=start,
        end=request.period_end,
        cycle_days=(months_after(start, 1) - start).days,
        final=request.final,
    )
    usage = Usage(
        kwh=request.units,
        peak_kwh=request.peak_kwh,
        export_peak_kwh=request.export_peak_kwh,
        export_off_peak_kwh=request.export_off_peak_kwh + request.export_kwh,
        max_demand_kw=request.max_demand_kw,
        power_factor=None if factor is None else to_paisa(factor),
    )
    past = sorted(month.as_past_bill() for month in request.history)
    banked = Balances(banked_peak_kwh=request.banked_peak_kwh, banked_off_peak_kwh=request.banked_off_peak_kwh)
    return Basis(period, [(start, request.account)], usage, past, banked)
