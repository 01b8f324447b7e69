"""Complete a priced period: add the fuel adjustments that it carries, then the taxes, then round."""

from collections.abc import Sequence
from decimal import Decimal

from nirkh.billing.charge import Charge, unconfirmed
from nirkh.billing.difference import less
from nirkh.billing.fuel import BilledMonth, carried_lines, taxes_with_its_month
from nirkh.billing.pricing import Priced
from nirkh.billing.taxes import assess, tax_line
from nirkh.catalogue.document import Conventions, FuelAdjustment
from nirkh.catalogue.lookup import Catalogue, Rules, required
from nirkh.model.bills import Charges, Code, Line, total
from nirkh.model.money import ZERO, to_rupee

Carried = Sequence[tuple[FuelAdjustment, BilledMonth]]


def complete(priced: Priced, carried: Carried, catalogue: Catalogue, carried_earlier: Carried = ()) -> Charges:
    """A later part of a cycle is taxed and rounded as the whole, with what its earlier parts carried."""
    if priced.cycle:
        whole, warnings = _completed(priced.cycle.whole, [*carried_earlier, *carried], catalogue)
        lines = less(whole, _completed(priced.cycle.earlier, carried_earlier, catalogue)[0])
    else:
        lines, warnings = _completed(priced, carried, catalogue)
    return _charges(priced, lines, priced.warnings + warnings, catalogue)


def _completed(priced: Priced, carried: Carried, catalogue: Catalogue) -> tuple[list[Line], list[str]]:
    period = priced.period
    rules = catalogue.rules(frozenset(priced.tags), period.last_day)
    conventions = required(rules.conventions, "conventions", period.last_day)
    lines = list(priced.lines)
    taxable = dict(priced.taxable)
    warnings = []
    fuel_taxes: list[Line] = []
    for notice, billed in carried:
        if not (fuel := carried_lines(notice, billed, catalogue)):
            continue
        lines += fuel
        if conventions.fca_taxed_with == "its_month" and billed.taxable is not None:
            fuel_taxes += taxes_with_its_month(billed, fuel, catalogue)
            continue
        taxable[Code.FCA] = taxable.get(Code.FCA, ZERO) + total(fuel)
        if conventions.fca_taxed_with == "its_month":
            warnings.append(f"The bill for {billed.month} cannot be rebuilt, so its fuel adjustment is taxed here.")
    levied = [tax for tax in assess(taxable=taxable, kwh=priced.levied_kwh, taxes=rules.taxes) if tax.amount]
    lines += [tax_line(tax) for tax in levied] + fuel_taxes
    lines += rounding_lines(lines, conventions)
    warnings += [tax.tax.warning for tax in levied if tax.tax.warning]
    return lines, warnings + unconfirmed(lines) + _missing_adjustments(priced, rules, catalogue)


def rounding_lines(lines: Sequence[Line], conventions: Conventions) -> list[Line]:
    if conventions.payable == "nearest" and (difference := to_rupee(exact := total(lines)) - exact):
        return [Charge(Code.ROUNDING, "Rounding to the rupee", 1, "bill", difference, conventions).line()]
    return []


def _missing_adjustments(priced: Priced, rules: Rules, catalogue: Catalogue) -> list[str]:
    period = priced.period
    tags = frozenset(priced.tags)
    spans = [span for span in catalogue.document.completeness if span.includes(tags)]
    missing = []
    if not any(span.start < period.end and period.bill_month <= span.fuel_through for span in spans):
        missing.append("fuel")
    if not (rules.completeness and any(span.covers(period.start) for span in spans)):
        missing.append("quarterly")
    sold = priced.supplied_kwh != 0
    warnings = []
    if missing and sold:
        warnings.append(f"The catalogue may lack {' and '.join(missing)} adjustments for this bill.")
    if not any(tax.code == "gst" for tax in rules.taxes):
        warnings.append("The catalogue has no general sales tax for this bill.")
    if period.final and sold:
        warnings.append("The fuel adjustments for the last months follow this final bill, on a supplementary one.")
    return warnings


def _charges(priced: Priced, lines: list[Line], warnings: list[str], catalogue: Catalogue) -> Charges:
    period = priced.period
    usage = priced.usage
    exports = usage.export_peak_kwh or usage.export_off_peak_kwh
    return Charges(
        disco=priced.disco,
        tariff=priced.tariff,
        category=priced.category,
        status=priced.status,
        bill_month=period.bill_month,
        period_start=period.start,
        period_end=period.end,
        kwh=Decimal(usage.kwh),
        peak_kwh=None if usage.peak_kwh is None else Decimal(usage.peak_kwh),
        off_peak_kwh=None if usage.peak_kwh is None else Decimal(usage.kwh - usage.peak_kwh),
        export_peak_kwh=Decimal(usage.export_peak_kwh) if exports else None,
        export_off_peak_kwh=Decimal(usage.export_off_peak_kwh) if exports else None,
        estimated_kwh=None if usage.estimated_kwh is None else Decimal(usage.estimated_kwh),
        max_demand_kw=usage.max_demand_kw,
        power_factor=usage.power_factor,
        readings=priced.readings,
        final=period.final,
        lines=lines,
        current=total(lines),
        warnings=warnings,
        catalogue=catalogue.version,
    )
