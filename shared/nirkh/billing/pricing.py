"""Price a period: everything on a bill before the fuel adjustment and the taxes."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from nirkh.billing.basis import NO_BALANCES, Balances, Basis, Period, Usage
from nirkh.billing.charge import Charge, Source, exact_total, weighted_lines
from nirkh.billing.energy import energy_charges, slab_reached
from nirkh.billing.exports import NET_METERING, Netted, export_credits, export_rates, imported, netted
from nirkh.billing.fixed import fixed_charges, out_of_season, share_of_cycle
from nirkh.billing.minimum import minimum_charge
from nirkh.billing.relief import relief_charges
from nirkh.billing.supply import Supply, supply_on
from nirkh.billing.wheeling import wheeling_charges
from nirkh.catalogue.document import ExportRate
from nirkh.catalogue.entry import Tags
from nirkh.catalogue.lookup import Catalogue, Rules, required
from nirkh.model.bills import Code, Line, MeterRead, totals_by_code
from nirkh.model.money import ZERO, nearest

_TOWARD_MINIMUM = (Code.ENERGY, Code.FIXED, Code.QTA)
_ACCOUNT_RECORD = Source("The account's record")


@dataclass(slots=True, kw_only=True)
class Priced:
    """`tags` choose the taxes, and `taxable` holds the sums, by line code, that they fall on.

    Under open access, `supplied_kwh` is how many of the units the company itself sold.
    A later part of a `cycle` has its own period, usage and lines, and the rest is the whole's.
    """

    period: Period
    usage: Usage
    disco: str
    tariff: str
    category: str
    status: str | None = None
    tags: list[str]
    levied_kwh: int
    supplied_kwh: int | None = None
    lines: list[Line]
    taxable: dict[str, Decimal]
    warnings: list[str]
    readings: list[MeterRead] = field(default_factory=list)
    cycle: "CycleSoFar | None" = None


@dataclass(slots=True, kw_only=True)
class CycleSoFar:
    """The cycle priced as one period: with its latest part, and without."""

    whole: Priced
    earlier: Priced


class _Part(NamedTuple):
    """The whole period, priced under the terms and rules of some of its days."""

    supply: Supply
    tags: Tags
    status: str | None
    rules: Rules
    units: Netted
    charges: list[Charge]
    export_rates: dict[str, ExportRate]


def price(basis: Basis, catalogue: Catalogue) -> tuple[Priced, Balances]:
    """Raises `Refusal` where a rate or a quantity is unknown."""
    period = basis.period
    warnings = list[str]()
    changes = [day for day, _ in basis.terms[1:] if period.start < day < period.end]
    wheeled = any(terms.wheeling_rates for _, terms in basis.terms)
    if wheeled:
        changes += catalogue.wheeling_boundaries_within(period.start, period.end)
    breaks = dict(period.breaks or ())
    changes += [*breaks, *breaks.values()]
    edges = sorted({period.start, *changes, *catalogue.boundaries_within(period.start, period.end), period.end})
    spans = [(start, (end - start).days) for start, end in pairwise(edges)]
    if breaks:
        spans = [(day, days) for day, days in spans if not any(start <= day < end for start, end in breaks.items())]
    parts = [(days, _price_part(basis, day, catalogue, warnings)) for day, days in spans]
    last = parts[-1][1]
    required(last.rules.conventions, "conventions", period.last_day)
    required(last.rules.late_surcharge, "late_surcharges", period.last_day)
    lines = taxed = weighted_lines([(days, part.charges) for days, part in parts])
    export_rate = last.rules.export_rate or next(iter(last.export_rates.values()), None)
    if export_rate and export_rate.taxed_on == "import":
        gross = [(days, _price_part(basis, day, catalogue, [], gross=True).charges) for day, days in spans]
        taxed = weighted_lines(gross)
    priced = Priced(
        period=period,
        usage=basis.usage,
        disco=last.supply.terms.disco,
        tariff=last.supply.terms.tariff,
        category=last.supply.tariff.category,
        status=last.status,
        tags=sorted(last.tags),
        levied_kwh=last.units.levied,
        supplied_kwh=_supplied_kwh(parts) if wheeled else None,
        lines=lines,
        taxable=totals_by_code(taxed),
        warnings=list(dict.fromkeys(warnings + _export_warnings(basis, last))),
    )
    return priced, _carried(basis, last, lines)


def _price_part(basis: Basis, day: date, catalogue: Catalogue, warnings: list[str], gross: bool = False) -> _Part:
    supply = supply_on(basis.terms_on(day), day, catalogue)
    terms = supply.terms
    if terms.wheeling_rates:
        return _wheeled_part(basis, supply, day, catalogue, warnings)
    rates = export_rates(basis, supply, day, catalogue)
    units = imported(basis, supply) if gross else netted(basis, supply, rates.get(NET_METERING))
    group = supply.slab_group(units.levied, basis.past)
    tags = supply.tags(group)
    rules = catalogue.rules(tags, day)
    slab = slab_reached(group, units.levied) if group else None
    idle = out_of_season(basis, supply)

    energy = energy_charges(supply=supply, group=group, peak_kwh=units.peak, off_peak_kwh=units.off_peak)
    fixed = [] if idle else fixed_charges(basis, supply, slab, rules, warnings)
    charges = energy + fixed
    for adjustment in rules.quarterly_adjustments:
        charges.append(Charge(Code.QTA, "Quarterly adjustment", units.levied, "kWh", adjustment.rate, adjustment))
    if rules.minimum and not idle and not (rules.minimum.only_without_fixed and fixed):
        charged = exact_total([charge for charge in charges if charge.code in _TOWARD_MINIMUM])
        charges += minimum_charge(basis, terms, rules.minimum, charged, warnings)
    if units.credited:
        charges += export_credits(units, rates)
    if terms.meter_rent:
        charges.append(_meter_rent(basis, terms.meter_rent))
    charges += [Charge(levy.code, levy.name, units.levied, "kWh", levy.rate, levy) for levy in rules.levies]
    if rules.relief:
        month = basis.period.bill_month
        charges += relief_charges(
            energy=energy, rule=rules.relief, zero_rated=terms.zero_rated, bill_month=month, catalogue=catalogue
        )
    return _Part(supply, tags, group.status if group else None, rules, units, charges, rates)


def _wheeled_part(basis: Basis, supply: Supply, day: date, catalogue: Catalogue, warnings: list[str]) -> _Part:
    tags = supply.tags()
    brought = basis.brought
    rules = catalogue.rules(tags, day)
    charges = wheeling_charges(basis, supply, rules, day, catalogue, warnings)
    if supply.terms.meter_rent:
        charges.append(_meter_rent(basis, supply.terms.meter_rent))
    charges += [Charge(levy.code, levy.name, basis.usage.kwh, "kWh", levy.rate, levy) for levy in rules.levies]
    # Open access buys no energy from the company, so units banked before it can only be paid for.
    units = Netted(0, 0, basis.usage.kwh, brought.banked_peak_kwh + brought.banked_off_peak_kwh)
    rates = export_rates(basis, supply, day, catalogue)
    return _Part(supply, tags, None, rules, units, charges + export_credits(units, rates), {})


def _supplied_kwh(parts: list[tuple[int, _Part]]) -> int:
    """The fuel adjustment falls only on the days when the company sold the energy."""
    sold = sum(days * part.units.levied for days, part in parts if not part.supply.terms.wheeling_rates)
    return nearest(Decimal(sold) / sum(days for days, _ in parts))


def _meter_rent(basis: Basis, rent: Decimal) -> Charge:
    months, note = share_of_cycle(basis)
    return Charge(Code.METER_RENT, f"Meter rent{note}", months, "month", rent, _ACCOUNT_RECORD)


def _export_warnings(basis: Basis, part: _Part) -> list[str]:
    warnings = []
    units = part.units
    exported = basis.usage.export_peak_kwh + basis.usage.export_off_peak_kwh
    if unpaid := exported - sum(map(sum, basis.exports_by_scheme().values())):
        warnings.append(
            f"{unpaid} exported units earn nothing, because the account has no export_scheme on their days."
        )
    if units.banked_peak or units.banked_off_peak:
        warnings.append(f"Units banked after this bill: {units.banked_peak} peak, {units.banked_off_peak} off-peak.")
    return warnings


def _carried(basis: Basis, part: _Part, lines: list[Line]) -> Balances:
    toward = ZERO
    if part.rules.minimum and part.rules.minimum.whole_supply:
        charged = sum(line.amount for line in lines if line.code in (*_TOWARD_MINIMUM, Code.MINIMUM))
        toward = basis.brought.toward_supply_minimum + charged
    peak = part.units.banked_peak
    off_peak = part.units.banked_off_peak
    if not (toward or peak or off_peak):
        return NO_BALANCES
    return Balances(banked_peak_kwh=peak, banked_off_peak_kwh=off_peak, toward_supply_minimum=toward)
