"""A fully allocated cost of service: functionalise the revenue requirement, classify it, and allocate it to classes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.model.errors import Refusal
from nirkh.model.fields import Identifier, Record, Rupees, Text
from nirkh.model.money import ZERO
from nirkh.regulator.voltages import Kilovolts, Levels, Percent, StudyAmount, delivery_factor
from nirkh.regulator.working import Row, Working, shown

PoolName = Literal["energy", "capacity", "transmission", "market_operator"]
POOLS: tuple[PoolName, ...] = ("energy", "capacity", "transmission", "market_operator")
Costs = dict[str, Decimal]
# Rs a kW a month × MW, in millions of rupees a year.
_YEAR_RS_M = Decimal(12) / 1000


class Item(Record):
    """A line of the revenue requirement. Energy follows units; other costs follow demand, but for `customer_pct`."""

    item: Text
    function: PoolName | Literal["distribution", "prior_year"]
    rs_m: Annotated[Rupees, Field(gt=-(10**8), lt=10**8)]
    customer_pct: Percent = ZERO
    bears_prior_year: bool = True

    @model_validator(mode="after")
    def _purchases_are_whole(self) -> Self:
        if self.function in POOLS and (self.customer_pct or self.rs_m < 0):
            raise ValueError(f"{self.function} cannot be negative or have a customer_pct")
        return self


class DistributionRate(Record):
    voltage_kv: Kilovolts
    demand_rs_per_kw_month: StudyAmount
    customer_rs_per_kwh: StudyAmount


class Study(Record):
    """`pools_rs_m` states a pool outright, in place of its costs with their share of the prior-year adjustment."""

    name: Text
    requirement: Annotated[tuple[Item, ...], Field(min_length=1, max_length=200)]
    pools_rs_m: dict[PoolName, StudyAmount] = {}
    losses: Levels
    distribution_rates: Annotated[tuple[DistributionRate, ...], Field(min_length=1, max_length=20)]

    @model_validator(mode="after")
    def _rates_are_distinct(self) -> Self:
        if len({rate.voltage_kv for rate in self.distribution_rates}) != len(self.distribution_rates):
            raise ValueError("distribution_rates must name each voltage once")
        return self


class CustomerClass(Record):
    """A year's sales and revenue, and the demand at the meters."""

    tariff: Identifier
    voltage_kv: Kilovolts
    sales_gwh: StudyAmount
    demand_mw: StudyAmount
    revenue_rs_m: StudyAmount


def cost_of_service(study: Study, classes: Sequence[CustomerClass]) -> Working:
    tariffs = [each.tariff for each in classes]
    if len(set(tariffs)) != len(tariffs):
        raise Refusal(f"Class {next(name for name in tariffs if tariffs.count(name) > 1)} is given twice")
    functions = _functionalised(study)
    pools = _pools(study, functions)
    allocated = list(zip(classes, _allocated(study, classes, pools), strict=True))
    requirement = sum(functions.values(), ZERO)
    cost = sum((rs_m for _, costs in allocated for rs_m in costs.values()), ZERO)
    revenue = sum((each.revenue_rs_m for each in classes), ZERO)
    results: Row = {
        "revenue_requirement_rs_m": shown(requirement, 2),
        "allocated_rs_m": shown(cost, 2),
        "unallocated_rs_m": shown(requirement - cost, 2),
        "revenue_rs_m": shown(revenue, 2),
        "revenue_less_cost_rs_m": shown(revenue - cost, 2),
        "cost_rs_per_kwh": _per_kwh(cost, sum((each.sales_gwh for each in classes), ZERO)),
    }
    shown_pools = {name: shown(rs_m, 2) for name, rs_m in pools.items()}
    tables: dict[str, Sequence[Row]] = {
        "classes": [_class_row(each, costs) for each, costs in allocated],
        "functions": [
            {"function": name, "cost_rs_m": shown(rs_m, 2), "pool_rs_m": shown_pools.get(name)}
            for name, rs_m in functions.items()
        ],
        "classification": [_classified(item) for item in study.requirement],
        "allocation": [
            {
                "tariff": each.tariff,
                "delivery_factor": shown(delivery_factor(study.losses, each.voltage_kv), 6),
                **{f"{name}_rs_m": shown(rs_m, 2) for name, rs_m in costs.items()},
            }
            for each, costs in allocated
        ],
    }
    notes = [
        "A positive cross subsidy is paid by the class, and a negative one received.",
        "Distribution is charged at the rates given, so the classes need not add up to the requirement.",
    ]
    return Working(f"Cost of service: {study.name}", results, tables, notes)


def _functionalised(study: Study) -> Costs:
    functions: Costs = {}
    for item in study.requirement:
        functions[item.function] = functions.get(item.function, ZERO) + item.rs_m
    return functions


def _classified(item: Item) -> Row:
    energy = item.rs_m if item.function == "energy" else ZERO
    customer = item.rs_m * item.customer_pct / 100
    return {
        "item": item.item,
        "function": item.function,
        "energy_rs_m": shown(energy, 2),
        "demand_rs_m": shown(item.rs_m - energy - customer, 2),
        "customer_rs_m": shown(customer, 2),
    }


def _pools(study: Study, functions: Costs) -> Costs:
    """The prior-year adjustment is spread evenly over the costs that bear it."""
    bearers = [item for item in study.requirement if item.bears_prior_year and item.function != "prior_year"]
    prior_year = functions.get("prior_year", ZERO)
    borne_by = sum((item.rs_m for item in bearers), ZERO)
    if prior_year and borne_by <= 0:
        raise Refusal("The costs that bear the prior-year adjustment must add up to more than zero")
    share = prior_year / borne_by if prior_year else ZERO
    if unlisted := [pool for pool in study.pools_rs_m if pool not in functions]:
        raise Refusal(f"pools_rs_m has {unlisted[0]}, and the requirement has no such cost")
    pools: Costs = {}
    for pool in POOLS:
        added = share * sum(item.rs_m for item in bearers if item.function == pool)
        pools[pool] = study.pools_rs_m.get(pool, functions.get(pool, ZERO) + added)
    return pools


def _allocated(study: Study, classes: Sequence[CustomerClass], pools: Costs) -> list[Costs]:
    """Each class takes its share of what must be bought, losses included, to serve it."""
    factors = [delivery_factor(study.losses, each.voltage_kv) for each in classes]
    units = _shares([each.sales_gwh / factor for each, factor in zip(classes, factors, strict=True)], "sales_gwh")
    demand = _shares([each.demand_mw / factor for each, factor in zip(classes, factors, strict=True)], "demand_mw")
    rates = {rate.voltage_kv: rate for rate in study.distribution_rates}
    allocated = []
    for each, of_units, of_demand in zip(classes, units, demand, strict=True):
        if (rate := rates.get(each.voltage_kv)) is None:
            raise Refusal(f"Class {each.tariff} is at {each.voltage_kv} kV, for which there is no distribution rate")
        costs = {pool: rs_m * (of_units if pool == "energy" else of_demand) for pool, rs_m in pools.items()}
        costs["distribution_demand"] = rate.demand_rs_per_kw_month * each.demand_mw * _YEAR_RS_M
        costs["distribution_customer"] = rate.customer_rs_per_kwh * each.sales_gwh
        allocated.append(costs)
    return allocated


def _shares(weights: Sequence[Decimal], column: str) -> list[Decimal]:
    if not (whole := sum(weights, ZERO)):
        raise Refusal(f"No class has any {column}, so the costs cannot be shared out")
    return [weight / whole for weight in weights]


def _class_row(each: CustomerClass, costs: Costs) -> Row:
    cost = sum(costs.values(), ZERO)
    variable = costs["energy"] + costs["distribution_customer"]
    return {
        "tariff": each.tariff,
        "fixed_rs_m": shown(cost - variable, 2),
        "variable_rs_m": shown(variable, 2),
        "cost_rs_m": shown(cost, 2),
        "revenue_rs_m": shown(each.revenue_rs_m, 2),
        "cross_subsidy_rs_m": shown(each.revenue_rs_m - cost, 2),
        "cost_rs_per_kwh": _per_kwh(cost, each.sales_gwh),
        "cross_subsidy_rs_per_kwh": _per_kwh(each.revenue_rs_m - cost, each.sales_gwh),
    }


def _per_kwh(rs_m: Decimal, gwh: Decimal) -> Decimal | None:
    return shown(rs_m / gwh, 2) if gwh else None
