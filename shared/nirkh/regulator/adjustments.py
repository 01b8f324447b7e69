"""The monthly fuel adjustment, and the quarterly one by the method of 2019 and by that of the 2024 draft."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import SignedUnitRate, UnitRate
from nirkh.model.accounts import Company
from nirkh.model.days import add_months
from nirkh.model.errors import Refusal
from nirkh.model.fields import Month, Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount, Divisor, Loss
from nirkh.regulator.working import Row, Working, shown

_PLACES = 4  # NEPRA notifies adjustments to four places.


class FuelCost(Record):
    disco: Company
    month: Month
    actual: UnitRate
    reference: UnitRate | None = None


class PurchaseMonth(Record):
    """Costs leave out fuel."""

    month: Month
    purchased_gwh: Divisor
    invoiced_rs_m: Amount
    disallowed_rs_m: Amount = ZERO
    fca_rs_per_kwh: SignedUnitRate
    reference_rs_per_kwh: UnitRate | None = None
    recovered_rs_m: Amount | None = None

    @model_validator(mode="after")
    def _disallows_only_what_was_invoiced(self) -> Self:
        if self.disallowed_rs_m > self.invoiced_rs_m:
            raise ValueError("disallowed_rs_m is more than invoiced_rs_m")
        return self

    @property
    def actual_rs_m(self) -> Decimal:
        return self.invoiced_rs_m - self.disallowed_rs_m


class Quarter(Record):
    disco: Company
    loss_share: Loss
    lifeline_share: Loss | None = None
    projected_sales_gwh: Divisor | None = None
    months: Annotated[tuple[PurchaseMonth, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _months_follow_each_other(self) -> Self:
        if any(add_months(one.month, 1) != then.month for one, then in pairwise(self.months)):
            raise ValueError("each month must be the one after the last")
        return self

    @property
    def span(self) -> str:
        return f"{self.disco}, {self.months[0].month} to {self.months[-1].month}"


def fuel_adjustment(cost: FuelCost) -> Working:
    """Losses are not allowed for here: the quarterly adjustment recovers them."""
    if cost.reference is None:
        raise Refusal(f"No reference fuel cost is held for {cost.disco} in {cost.month}; give it with --reference")
    results: Row = {
        "disco": cost.disco,
        "month": cost.month,
        "actual_rs_per_kwh": cost.actual,
        "reference_rs_per_kwh": cost.reference,
        "rs_per_kwh": shown(cost.actual - cost.reference, _PLACES),
    }
    return Working(f"Fuel adjustment for {cost.month}", results)


def quarterly_adjustment_2019(quarter: Quarter) -> Working:
    """Gross up the variation in price, and the fuel adjustment, for units that are lost or sold to lifeline homes."""
    if quarter.lifeline_share is None:
        raise Refusal("The 2019 method needs lifeline_share, the share of sales that goes to lifeline homes")
    if len(quarter.months) not in (3, 6):
        raise Refusal(f"The 2019 method takes three months or six, not {len(quarter.months)}")
    paying_share = (1 - quarter.loss_share) * (1 - quarter.lifeline_share)
    purchased_gwh = sum(month.purchased_gwh for month in quarter.months)
    rows: list[Row] = []
    price_part = fuel_part = ZERO
    for month in quarter.months:
        actual = month.actual_rs_m / month.purchased_gwh
        reference = _reference(quarter, month)
        price = (actual - reference) / paying_share
        fuel = month.fca_rs_per_kwh / paying_share - month.fca_rs_per_kwh
        price_part += price * month.purchased_gwh / purchased_gwh
        fuel_part += fuel * month.purchased_gwh / purchased_gwh
        row: Row = {
            "month": month.month,
            "purchased_gwh": month.purchased_gwh,
            "actual_rs_per_kwh": shown(actual, _PLACES),
            "reference_rs_per_kwh": reference,
            "purchase_price_rs_per_kwh": shown(price, _PLACES),
            "losses_on_fca_rs_per_kwh": shown(fuel, _PLACES),
        }
        rows.append(row)
    results = {"paying_share": shown(paying_share, 6), **_parts(price_part, fuel_part)}
    note = "The S.R.O. does not say how months combine; here each counts for its units purchased."
    return Working(f"Quarterly adjustment by the 2019 method: {quarter.span}", results, {"months": rows}, [note])


def quarterly_adjustment_2024(quarter: Quarter) -> Working:
    """Spread what was not recovered, and the fuel adjustment on lost units, over the projected sales."""
    if quarter.projected_sales_gwh is None:
        raise Refusal("The 2024 method needs projected_sales_gwh, the units that will carry the adjustment")
    if len(quarter.months) != 3:
        raise Refusal(f"The 2024 method takes three months, not {len(quarter.months)}")
    rows: list[Row] = []
    price_rs_m = fuel_rs_m = ZERO
    for month in quarter.months:
        recovered = month.recovered_rs_m
        if recovered is None:
            recovered = _reference(quarter, month) * month.purchased_gwh
        fuel = month.fca_rs_per_kwh * month.purchased_gwh * quarter.loss_share
        price_rs_m += month.actual_rs_m - recovered
        fuel_rs_m += fuel
        row: Row = {
            "month": month.month,
            "purchased_gwh": month.purchased_gwh,
            "actual_rs_m": shown(month.actual_rs_m, 2),
            "recovered_rs_m": shown(recovered, 2),
            "purchase_price_rs_m": shown(month.actual_rs_m - recovered, 2),
            "losses_on_fca_rs_m": shown(fuel, 2),
        }
        rows.append(row)
    sales = quarter.projected_sales_gwh
    results = {
        "to_recover_rs_m": shown(price_rs_m + fuel_rs_m, 2),
        "projected_sales_gwh": sales,
        **_parts(price_rs_m / sales, fuel_rs_m / sales),
    }
    note = "The draft prints a ratio to the reference price but describes a difference; this follows the description."
    return Working(f"Quarterly adjustment by the 2024 draft: {quarter.span}", results, {"months": rows}, [note])


def _reference(quarter: Quarter, month: PurchaseMonth) -> Decimal:
    if month.reference_rs_per_kwh is None:
        raise Refusal(f"No reference price is held for {quarter.disco} in {month.month}; give its reference_rs_per_kwh")
    return month.reference_rs_per_kwh


def _parts(price: Decimal, fuel: Decimal) -> dict[str, Decimal]:
    return {
        "purchase_price_rs_per_kwh": shown(price, _PLACES),
        "losses_on_fca_rs_per_kwh": shown(fuel, _PLACES),
        "rs_per_kwh": shown(price + fuel, _PLACES),
    }
