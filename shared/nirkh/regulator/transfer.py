"""The transfer price: how the 2024 draft shares a month's pooled generation cost among the suppliers of last resort."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from nirkh.model.fields import Identifier, Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount, Divisor
from nirkh.regulator.working import Row, Working, shown

_KW_A_MW = 1000
_RS_A_MILLION = 10**6


class Supplier(Record):
    name: Identifier
    demand_mw: Divisor
    energy_gwh: Divisor
    bilateral_capacity_rs_m: Amount = ZERO
    bilateral_energy_rs_m: Amount = ZERO
    transmission_fixed_rs_m: Amount
    transmission_variable_rs_m: Amount = ZERO
    fees_rs_m: dict[Identifier, Amount] = {}


class Pool(Record):
    """Energy costs are net of what generators pay for the energy that they import."""

    capacity_rs_m: Amount
    liquidated_damages_rs_m: Amount = ZERO
    energy_with_gst_rs_m: Amount
    energy_without_gst_rs_m: Amount
    suppliers: Annotated[tuple[Supplier, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _names_each_supplier_once(self) -> Self:
        if len({supplier.name for supplier in self.suppliers}) < len(self.suppliers):
            raise ValueError("a supplier is listed twice")
        return self


def transfer_price(pool: Pool) -> Working:
    demand_mw = sum(supplier.demand_mw for supplier in pool.suppliers)
    energy_gwh = sum(supplier.energy_gwh for supplier in pool.suppliers)
    capacity_rs_m_per_mw = (pool.capacity_rs_m - pool.liquidated_damages_rs_m) / demand_mw
    with_gst = pool.energy_with_gst_rs_m / energy_gwh
    without_gst = pool.energy_without_gst_rs_m / energy_gwh
    rows: list[Row] = []
    total = ZERO
    for supplier in pool.suppliers:
        charges = {
            "capacity_rs_m": capacity_rs_m_per_mw * supplier.demand_mw,
            "energy_with_gst_rs_m": with_gst * supplier.energy_gwh,
            "energy_without_gst_rs_m": without_gst * supplier.energy_gwh,
            "bilateral_rs_m": supplier.bilateral_capacity_rs_m + supplier.bilateral_energy_rs_m,
            "transmission_rs_m": supplier.transmission_fixed_rs_m + supplier.transmission_variable_rs_m,
            "fees_rs_m": sum(supplier.fees_rs_m.values(), ZERO),
        }
        charges["transfer_price_rs_m"] = sum(charges.values(), ZERO)
        total += charges["transfer_price_rs_m"]
        rows.append({"supplier": supplier.name, **{name: shown(amount, 2) for name, amount in charges.items()}})
    results = {
        "capacity_rs_per_kw": shown(capacity_rs_m_per_mw * _RS_A_MILLION / _KW_A_MW, 4),
        "energy_with_gst_rs_per_kwh": shown(with_gst, 4),
        "energy_without_gst_rs_per_kwh": shown(without_gst, 4),
        "transfer_price_rs_m": shown(total, 2),
    }
    return Working("Transfer price for a month", results, {"suppliers": rows})
