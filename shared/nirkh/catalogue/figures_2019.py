"""Read the shipped figures of 2019. data/regulator-2019/README.md gives their sources."""

import csv
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from nirkh.catalogue.determined_rates import DeterminedRate
from nirkh.model.days import day_in

# The days of the catalogue's schedule-2019.
START = date(2019, 1, 1)
UNTIL = date(2021, 2, 12)
_DATA = Path(__file__).with_name("data") / "regulator-2019"
_BESIDES_FUEL = ("variable_om_rs_per_kwh", "capacity_rs_per_kwh", "use_of_system_rs_per_kwh")


class ReferencePrice(NamedTuple):
    fuel_rs_per_kwh: Decimal
    besides_fuel_rs_per_kwh: Decimal


def reference_price(disco: str, month: str) -> ReferencePrice | None:
    if START <= day_in(month, 1) < UNTIL:
        for row in _rows("purchase-price-2019.csv"):
            if row["disco"] == disco and int(row["month_of_year"]) == int(month[5:]):
                besides_fuel = sum((Decimal(row[name]) for name in _BESIDES_FUEL), Decimal(0))
                return ReferencePrice(Decimal(row["fuel_rs_per_kwh"]), besides_fuel)
    return None


def determined_rates() -> list[DeterminedRate]:
    dates = {"from": START, "until": UNTIL}
    return [DeterminedRate.model_validate({**row, **dates}) for row in _rows("determined-rates-2019.csv")]


def _rows(name: str) -> list[dict[str, str]]:
    with (_DATA / name).open(encoding="utf-8", newline="") as file:
        return [{column: cell for column, cell in row.items() if cell} for row in csv.DictReader(file)]
