"""The fuel charges adjustment: charged on its own month's units, and taxed as if that month were billed again."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple, Self

from nirkh.billing.basis import Basis, Period, Usage
from nirkh.billing.charge import Charge, Source
from nirkh.billing.pricing import Priced, price
from nirkh.billing.supply import supply_on
from nirkh.billing.taxes import added_tax_line, assess
from nirkh.catalogue.document import FuelAdjustment, FuelLoss
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.accounts import PastBill, Terms
from nirkh.model.bills import RELIEF_TAKEN_BACK, Code, Line, total
from nirkh.model.days import DAY, months_after
from nirkh.model.errors import Refusal
from nirkh.model.money import ZERO, plain

# Fuel adjustments are notified to four places.
_RATE_PLACES = Decimal("0.0001")


@dataclass(slots=True, kw_only=True)
class BilledMonth:
    """What the adjustment needs of the bill for its month.

    Where that bill cannot be known, `taxable` is None and `least_relief` is the relief that its units alone earned.
    """

    month: str
    last_day: date
    kwh: int
    tags: list[str]
    taxable: dict[str, Decimal] | None = None
    least_relief: Decimal | None = None

    @classmethod
    def of(cls, priced: Priced) -> Self:
        month = priced.period.bill_month
        last_day = priced.period.last_day
        kwh = priced.levied_kwh if priced.supplied_kwh is None else priced.supplied_kwh
        return cls(month=month, last_day=last_day, kwh=kwh, tags=priced.tags, taxable=priced.taxable)


class Carrier(NamedTuple):
    """What is needed of the bill that carries an adjustment."""

    period: Period
    usage: Usage


def rebuilt_month(
    month: str, *, history: Sequence[PastBill], terms: Terms, carrier: Priced | Carrier, catalogue: Catalogue
) -> BilledMonth | None:
    """Work out a bill that another system issued, from its units and the reading day of the bill that carries it."""
    old = next((bill for bill in history if bill.month == month), None)
    if old is None or terms.wheeling_rates:
        return None
    now = carrier.period
    used = carrier.usage
    back = (int(now.bill_month[:4]) - int(month[:4])) * 12 + int(now.bill_month[5:]) - int(month[5:])
    start = months_after(now.end, -back - 1)
    end = months_after(now.end, -back)
    period = Period(bill_month=month, start=start, end=end, cycle_days=(end - start).days)
    # History has no peak units, so the carrying bill's proportion stands in. It bears only on the tax on the FCA.
    peak = old.kwh * (used.peak_kwh or 0) // used.kwh if used.kwh else 0
    demand = used.max_demand_kw if old.max_demand_kw is None else old.max_demand_kw
    past = [bill for bill in history if bill.month < month]
    basis = Basis(period, [(start, terms)], Usage(kwh=old.kwh, peak_kwh=peak, max_demand_kw=demand), past)
    try:
        return BilledMonth.of(price(basis, catalogue)[0])
    except Refusal:
        supply = supply_on(terms, now.last_day, catalogue)
        tags = supply.tags(supply.slab_group(old.kwh, past))
        rule = catalogue.rules(tags, end - DAY).relief
        relief = rule.rate * old.kwh if rule else None
        return BilledMonth(month=month, last_day=end - DAY, kwh=old.kwh, tags=sorted(tags), least_relief=relief)


def fuel_lines(notice: FuelAdjustment, billed: BilledMonth, loss: FuelLoss | None = None) -> list[Line]:
    if not billed.kwh or not notice.rate or not notice.includes(frozenset(billed.tags)):
        return []
    charge = Charge(Code.FCA, f"Fuel adjustment for {billed.month}", billed.kwh, "kWh", notice.rate, notice)
    lines = [(_grossed_up(charge, loss) if loss else charge).line()]
    relief = billed.least_relief or -(billed.taxable or {}).get(Code.RELIEF, ZERO)
    if notice.rate < 0 < relief:
        # The relief includes a negative adjustment, so the month gets only the larger of the two.
        name = f"Less the relief already given for {billed.month}"
        taken = min(relief, -lines[0].amount)
        cited = Source(f"{notice.source}; relief includes it", notice.confidence)
        lines.append(Charge(Code.FCA, name, 1, "bill", taken, cited, band=RELIEF_TAKEN_BACK).line())
    return lines


def carried_lines(notice: FuelAdjustment, billed: BilledMonth, catalogue: Catalogue) -> list[Line]:
    grossed_up = catalogue.document.fuel_losses
    loss = catalogue.rules(frozenset(billed.tags), billed.last_day).fuel_loss if grossed_up else None
    return fuel_lines(notice, billed, loss)


def _grossed_up(charge: Charge, loss: FuelLoss) -> Charge:
    return charge._replace(
        description=f"{charge.description} (Rs {charge.rate} grossed up for {plain(loss.share * 100)}% losses)",
        rate=(charge.rate / (1 - loss.share)).quantize(_RATE_PLACES, ROUND_HALF_UP),
        cited=Source(f"{charge.cited.source}; {loss.source}", charge.cited.confidence),
    )


def taxes_with_its_month(billed: BilledMonth, lines: Sequence[Line], catalogue: Catalogue) -> list[Line]:
    """The tax on that month's bill with the adjustment, less the tax without it, at that month's rates."""
    taxes = catalogue.rules(frozenset(billed.tags), billed.last_day).taxes
    without = billed.taxable or {}
    before = assess(taxable=without, kwh=billed.kwh, taxes=taxes)
    after = assess(taxable={**without, Code.FCA: total(lines)}, kwh=billed.kwh, taxes=taxes)
    on = f"the fuel adjustment for {billed.month}"
    return [added_tax_line(old, new, on) for old, new in zip(before, after, strict=True) if old.amount != new.amount]
