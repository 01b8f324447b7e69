"""Where an adjustment's input gives no reference price, that of the 2019 schedule is used, if it has one."""

from nirkh.catalogue.figures_2019 import reference_price
from nirkh.regulator.adjustments import FuelCost, Quarter


def for_fuel(cost: FuelCost) -> FuelCost:
    if cost.reference is None and (price := reference_price(cost.disco, cost.month)):
        return cost.model_copy(update={"reference": price.fuel_rs_per_kwh})
    return cost


def for_quarter(quarter: Quarter) -> Quarter:
    months = []
    for month in quarter.months:
        if month.reference_rs_per_kwh is None and (price := reference_price(quarter.disco, month.month)):
            month = month.model_copy(update={"reference_rs_per_kwh": price.besides_fuel_rs_per_kwh})
        months.append(month)
    return quarter.model_copy(update={"months": tuple(months)})
