"""Wheeling charges from a class's cost of service, as PESCO and QESCO propose them: MDI-based, volumetric or hybrid."""

from decimal import Decimal
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from nirkh.catalogue.wheeling import ComponentName, Payee
from nirkh.model.accounts import Company, TariffCode
from nirkh.model.errors import Refusal
from nirkh.model.fields import Day, Identifier, Quantity, Record, Text
from nirkh.model.money import ONE, ZERO
from nirkh.regulator.voltages import Kilovolts, Levels, Percent, StudyAmount, delivery_factor
from nirkh.regulator.working import Row, Working, shown

Cost = Literal["energy", "capacity", "transmission", "market_operator", "distribution"]
Size = Annotated[Quantity, Field(ge=Decimal("0.001"), lt=10**6)]
_NETWORK = ("capacity", "transmission", "market_operator", "distribution")
_WHOLLY_PER_UNIT = ("energy_losses", "cross_subsidy")
_HOURS_A_MONTH = 730


class Studied(Record):
    """A class's year. Its `costs` include losses; `cost_rs_m` is their total, where the study prints another."""

    sales_gwh: Size
    demand_mw: Size
    costs: Annotated[dict[Cost, StudyAmount], Field(min_length=1)]
    costs_in: Literal["rs_m", "rs_per_kw_month"] = "rs_m"
    cost_rs_m: StudyAmount | None = None
    revenue_rs_m: StudyAmount | None = None


class BulkClass(Record):
    """A class with no consumers is `like` another, whose load and costs it takes at its own voltage."""

    tariff: TariffCode
    voltage_kv: Kilovolts
    study: Studied | None = None
    like: TariffCode | None = None
    average_tariff_rs_per_kwh: StudyAmount | None = None

    @model_validator(mode="after")
    def _has_costs_and_a_tariff(self) -> Self:
        if (self.study is None) == (self.like is None):
            raise ValueError("give study or like, and not both")
        if (self.average_tariff_rs_per_kwh is None) == (self.study is None or self.study.revenue_rs_m is None):
            raise ValueError("give average_tariff_rs_per_kwh or the study's revenue_rs_m, and not both")
        return self


class Petition(Record):
    """`charged` names the components with their payees. Per unit, `balancing` is the total less the other costs."""

    code: Annotated[Identifier, Field(max_length=32)]
    disco: Company
    source: Text
    start: Day = Field(validation_alias="from")
    until: Day | None = None
    losses: Levels
    charged: Annotated[dict[ComponentName, Payee | None], Field(min_length=1)]
    captive_exempt: tuple[ComponentName, ...] = ()
    hybrid_fixed_pct: Percent
    per_kw_factor: Annotated[Quantity, Field(gt=0, le=10)] = ONE
    balancing: Cost | None = None
    classes: Annotated[tuple[BulkClass, ...], Field(min_length=1, max_length=50)]

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.until and self.until <= self.start:
            raise ValueError("until must be after from")
        if len({each.tariff for each in self.classes}) != len(self.classes):
            raise ValueError("name each class once")
        studied = {each.tariff for each in self.classes if each.study}
        needed = {"energy" if name == "energy_losses" else name for name in self.charged} & {"energy", *_NETWORK}
        needed |= {self.balancing} if self.balancing else set()
        for each in self.classes:
            if each.like and each.like not in studied:
                raise ValueError(f"{each.tariff} is like {each.like}, which is not a class with a study")
            if each.study and (missing := needed - each.study.costs.keys()):
                raise ValueError(f"the costs of {each.tariff} lack {', '.join(sorted(missing))}")
        return self


class Rates(NamedTuple):
    mdi: Decimal
    volumetric: Decimal
    hybrid_kw: Decimal
    hybrid_kwh: Decimal

    def rounded(self) -> "Rates":
        return Rates(shown(self.mdi, 2), shown(self.volumetric, 3), shown(self.hybrid_kw, 2), shown(self.hybrid_kwh, 3))


class Costed(NamedTuple):
    """A class per unit, and its charges."""

    delivery_factor: Decimal
    kwh_per_kw_month: Decimal
    cost: Decimal
    average_tariff: Decimal
    rates: dict[ComponentName, Rates]


def wheeling(petition: Petition) -> Working:
    charges: list[Row] = []
    classes: list[Row] = []
    notes = ["These are proposals. The hybrid's minimum demand has no stated percentage, so none is applied."]
    for each in petition.classes:
        found = costed(petition, each)
        for name, rates in found.rates.items():
            charges.append(_row(each.tariff, name, petition.charged[name] or "not named", rates))
        charges.append(_row(each.tariff, "total", None, _total(found, ())))
        if petition.captive_exempt:
            charges.append(_row(each.tariff, "total_if_captive", None, _total(found, petition.captive_exempt)))
        row: Row = {
            "tariff": each.tariff,
            "delivery_factor": shown(found.delivery_factor, 6),
            "kwh_per_kw_month": shown(found.kwh_per_kw_month, 2),
            "cost_rs_per_kwh": shown(found.cost, 3),
            "average_tariff_rs_per_kwh": shown(found.average_tariff, 3),
        }
        classes.append(row)
        if found.kwh_per_kw_month > _HOURS_A_MONTH:
            notes.append(f"{each.tariff} uses more units than its demand can carry, which inflates its rates per kW.")
    results: Row = {"code": petition.code, "hybrid_fixed_pct": petition.hybrid_fixed_pct}
    return Working(f"Wheeling charges: {petition.source}", results, {"charges": charges, "classes": classes}, notes)


def costed(petition: Petition, bulk: BulkClass) -> Costed:
    model = next(each for each in petition.classes if each.tariff == (bulk.like or bulk.tariff))
    study = model.study
    assert study is not None
    kwh_per_kw = study.sales_gwh * 1000 / study.demand_mw / 12
    divisor = study.sales_gwh if study.costs_in == "rs_m" else kwh_per_kw
    given: dict[str, Decimal] = {name: cost / divisor for name, cost in study.costs.items()}
    whole = sum(given.values(), ZERO) if study.cost_rs_m is None else study.cost_rs_m / study.sales_gwh
    balanced = dict(given)
    if petition.balancing:
        balanced[petition.balancing] += whole - sum(given.values())

    # Costs net of losses are the same at any voltage; the losses put back are the class's own.
    net = delivery_factor(petition.losses, model.voltage_kv)
    factor = delivery_factor(petition.losses, bulk.voltage_kv)
    cost = whole * net / factor
    average = bulk.average_tariff_rs_per_kwh
    if average is None:
        average = (study.revenue_rs_m or ZERO) / study.sales_gwh
    for_demand = _components(petition, given, net, factor)
    for_units = _components(petition, balanced, net, factor)
    for_demand["cross_subsidy"] = for_units["cross_subsidy"] = average - cost
    rates = {}
    for name in petition.charged:
        per_kw = for_demand[name] * kwh_per_kw
        fixed = ZERO
        if name not in _WHOLLY_PER_UNIT:
            per_kw *= petition.per_kw_factor
            fixed = petition.hybrid_fixed_pct / 100
        rates[name] = Rates(per_kw, for_units[name], per_kw * fixed, for_units[name] * (1 - fixed))
    if max(cost, average, *(abs(rate) for each in rates.values() for rate in each)) >= 10**7:
        raise Refusal(f"{bulk.tariff} comes to a rate of over Rs 10 million; check the units of its figures")
    return Costed(factor, kwh_per_kw, cost, average, rates)


def _components(petition: Petition, costs: dict[str, Decimal], net: Decimal, factor: Decimal) -> dict[str, Decimal]:
    lost = 1 / factor - 1
    network: dict[str, Decimal] = {name: costs[name] * net for name in petition.charged if name in _NETWORK}
    losses = {"network_losses": sum(network.values()) * lost, "energy_losses": costs.get("energy", ZERO) * net * lost}
    return {**network, **losses}


def _total(found: Costed, without: tuple[ComponentName, ...]) -> Rates:
    kept = [rates for name, rates in found.rates.items() if name not in without]
    return Rates(*(sum((rates[at] for rates in kept), ZERO) for at in range(len(Rates._fields))))


def _row(tariff: str, component: str, payee: str | None, rates: Rates) -> Row:
    columns = ("mdi_rs_per_kw", "volumetric_rs_per_kwh", "hybrid_rs_per_kw", "hybrid_rs_per_kwh")
    return {"tariff": tariff, "component": component, "payee": payee} | dict(zip(columns, rates.rounded(), strict=True))


def catalogue_entries(petition: Petition) -> list[dict[str, object]]:
    """The charges as `wheeling_rates` entries, in plain text values."""
    if unnamed := [name for name, payee in petition.charged.items() if payee is None]:
        raise Refusal(f"A bill needs a payee for {', '.join(unnamed)}; name one under `charged`")
    dates = {"from": petition.start, **({"until": petition.until} if petition.until else {})}
    entries: list[dict[str, object]] = []
    for each in petition.classes:
        components = [
            {"name": name, "payee": petition.charged[name]}
            | {option: str(rate) for option, rate in rates.rounded()._asdict().items()}
            | ({"captive_exempt": "true"} if name in petition.captive_exempt else {})
            for name, rates in costed(petition, each).rates.items()
        ]
        entry: dict[str, object] = {
            "id": f"{petition.code}-{petition.start}-{each.tariff}",
            "code": petition.code,
            **dates,
            "only": [petition.disco, each.tariff],
            "components": components,
            "source": petition.source,
            "confidence": "proposed",
        }
        entries.append(entry)
    return entries
