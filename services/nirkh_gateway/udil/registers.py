"""Turn a row's `QUANTITY_DIRECTION_RATE` columns into Nirkh's registers."""

from decimal import Decimal
from typing import NamedTuple, get_args

from nirkh.model.errors import Refusal
from nirkh_gateway.udil.rows import PeakRate, UdilRow

# Rounding cannot leave the rates further below their total than this.
_SLACK = 2


class Registers(NamedTuple):
    """`energy` is keyed by the fields of `Register`."""

    energy: dict[str, Decimal]
    max_demand_kw: Decimal | None


class _Columns(NamedTuple):
    total: Decimal | None
    rates: dict[str, Decimal]

    @classmethod
    def of(cls, row: UdilRow, prefix: str) -> "_Columns":
        rates = {rate: value for rate in get_args(PeakRate) if (value := row.number(f"{prefix}_{rate}")) is not None}
        total = row.number(f"{prefix}_tl")
        # Zeros beside a total are a table's defaults, not readings.
        return cls(total, {} if total and not any(rates.values()) else rates)

    @property
    def highest(self) -> Decimal | None:
        return max((value for value in (self.total, *self.rates.values()) if value is not None), default=None)

    @property
    def lacks_rates(self) -> bool:
        return bool(self.total) and (not self.rates or (self.total or 0) - sum(self.rates.values()) > _SLACK)

    def off_peak(self, peak_rate: PeakRate) -> Decimal | None:
        """Never total less peak, which rounding would make fall during peak hours."""
        others = [value for rate, value in self.rates.items() if rate != peak_rate]
        return sum(others, Decimal(0)) if others and not self.lacks_rates else None


def registers_of(row: UdilRow, peak_rate: PeakRate) -> Registers:
    imports = _Columns.of(row, "active_energy_pos")
    exports = _Columns.of(row, "active_energy_neg")
    never_exported = exports.total == 0
    if imports.highest is None:
        imports = _Columns.of(row, "active_energy_abs")
        if imports.highest is not None and not never_exported:
            raise Refusal(
                "The row has active_energy_abs, which counts export as use, but no active_energy_pos; "
                "have the head-end send pos"
            )
    reactive = _Columns.of(row, "reactive_energy_pos")
    kvarh = reactive.total
    if kvarh is None and len(reactive.rates) > 1:
        kvarh = sum(reactive.rates.values(), Decimal(0))
    values = {
        "register_kwh": imports.total,
        "register_peak_kwh": imports.rates.get(peak_rate),
        "register_off_peak_kwh": imports.off_peak(peak_rate),
        "register_export_kwh": exports.total,
        "register_export_peak_kwh": exports.rates.get(peak_rate),
        "register_export_off_peak_kwh": exports.off_peak(peak_rate),
        "register_kvarh": kvarh,
    }
    energy = {name: value for name, value in values.items() if value is not None}
    demand = None
    # Only the figure frozen at the reset is known to cover one period and no part of another.
    if row.table == "monthly_billing_data":
        demand = _Columns.of(row, "active_mdi_pos").highest
        if demand is None and never_exported:
            demand = _Columns.of(row, "active_mdi_abs").highest
    if not energy and demand is None:
        raise Refusal("The row has no register that Nirkh bills, such as active_energy_pos_tl; a blank is not a zero")
    return Registers(energy, demand)
