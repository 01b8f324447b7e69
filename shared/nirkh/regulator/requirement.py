"""A supplier of last resort's revenue requirement and power purchase price, by clause 5.7 of the 2024 draft."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import Share, UnitRate
from nirkh.model.fields import Identifier, Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount, Divisor, SignedAmount
from nirkh.regulator.working import Row, Working, shown

_ASSUMED_EQUITY = Decimal("0.20")
_MOST_EQUITY = Decimal("0.30")


class PowerPurchase(Record):
    """Bilateral contracts are included. Fees go by the user's names, because the draft's lists of them disagree."""

    purchased_gwh: Divisor
    energy_rs_per_kwh: UnitRate
    capacity_rs_m: Amount
    transmission_rs_m: Amount
    fees_rs_m: dict[Identifier, Amount] = {}


class Capital(Record):
    equity_share: Annotated[Decimal, Field(gt=-1000, le=1, decimal_places=8)]
    cost_of_equity: Share
    cost_of_debt: Share

    @property
    def allowed_equity_share(self) -> Decimal:
        """Clause 5.24(i)(b)."""
        return _ASSUMED_EQUITY if self.equity_share < 0 else min(self.equity_share, _MOST_EQUITY)

    @property
    def weighted_cost(self) -> Decimal:
        return self.allowed_equity_share * self.cost_of_equity + (1 - self.allowed_equity_share) * self.cost_of_debt


class SupplyCosts(Record):
    power_purchase: PowerPurchase
    distribution_margin_rs_m: Amount
    rate_base_rs_m: SignedAmount
    rate_of_return: Share | None = None
    capital: Capital | None = None
    depreciation_rs_m: Amount
    expenses_rs_m: Amount
    taxes_rs_m: Amount = ZERO
    other_costs_rs_m: SignedAmount = ZERO
    other_income_rs_m: Amount = ZERO
    prior_year_rs_m: SignedAmount = ZERO
    sales_gwh: Divisor | None = None

    @model_validator(mode="after")
    def _has_one_rate_of_return(self) -> Self:
        if (self.rate_of_return is None) == (self.capital is None):
            raise ValueError("give either rate_of_return or capital")
        return self


def revenue_requirement(costs: SupplyCosts) -> Working:
    bought = costs.power_purchase
    purchase = {
        "energy": bought.energy_rs_per_kwh * bought.purchased_gwh,
        "capacity": bought.capacity_rs_m,
        "transmission": bought.transmission_rs_m,
        **{f"fee: {name}": fee for name, fee in bought.fees_rs_m.items()},
    }
    purchase_price = sum(purchase.values(), ZERO)
    capital = costs.capital
    rate_of_return = capital.weighted_cost if capital else costs.rate_of_return or ZERO
    items = {
        "power purchase price": purchase_price,
        "distribution margin": costs.distribution_margin_rs_m,
        "return on rate base": costs.rate_base_rs_m * rate_of_return,
        "depreciation": costs.depreciation_rs_m,
        "expenses": costs.expenses_rs_m,
        "taxes": costs.taxes_rs_m,
        "other costs": costs.other_costs_rs_m,
        "other income": -costs.other_income_rs_m,
        "prior year adjustment": costs.prior_year_rs_m,
    }
    required = sum(items.values(), ZERO)
    results = {
        "power_purchase_rs_m": shown(purchase_price, 2),
        "power_purchase_rs_per_kwh": shown(purchase_price / bought.purchased_gwh, 4),
        "rate_of_return": shown(rate_of_return, 6),
        "revenue_requirement_rs_m": shown(required, 2),
        "average_tariff_rs_per_kwh": shown(required / costs.sales_gwh, 4) if costs.sales_gwh else None,
    }
    notes = []
    if capital and capital.allowed_equity_share != capital.equity_share:
        notes.append(f"Equity counts as {capital.allowed_equity_share:.0%} of capital, and the rest as debt.")
    tables = {"requirement": _listed(items), "power_purchase": _listed(purchase)}
    return Working("Revenue requirement of a supplier of last resort", results, tables, notes)


def _listed(items: Mapping[str, Decimal]) -> list[Row]:
    return [{"item": name, "rs_m": shown(amount, 2)} for name, amount in items.items()]
