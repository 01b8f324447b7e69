"""The supplementary bill, which brings a closed account the fuel adjustments that come after its final bill."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from nirkh.billing.charge import unconfirmed
from nirkh.billing.completion import rounding_lines
from nirkh.billing.fuel import BilledMonth, carried_lines, taxes_with_its_month
from nirkh.billing.supply import supply_on
from nirkh.catalogue.document import FuelAdjustment
from nirkh.catalogue.lookup import Catalogue, required
from nirkh.model.accounts import Terms
from nirkh.model.bills import Charges, Line, total
from nirkh.model.days import DAY


def supplement_lines(
    carried: Sequence[tuple[FuelAdjustment, BilledMonth]], ended_on: date, catalogue: Catalogue
) -> list[Line]:
    """With no charges of its own to be taxed with, each adjustment is taxed with its month, at every company."""
    lines: list[Line] = []
    for notice, billed in carried:
        if fuel := carried_lines(notice, billed, catalogue):
            taxed = billed if billed.taxable is not None else replace(billed, last_day=ended_on - DAY)
            lines += fuel + taxes_with_its_month(taxed, fuel, catalogue)
    return lines


def supplement(
    lines: Sequence[Line], *, number: int, bill_month: str, terms: Terms, ended_on: date, catalogue: Catalogue
) -> tuple[Charges, list[str]]:
    """The charges, and the tags that choose their terms of payment."""
    supply = supply_on(terms, ended_on - DAY, catalogue)
    conventions = required(catalogue.rules(supply.tags(), ended_on - DAY).conventions, "conventions", ended_on - DAY)
    lines = [*lines, *rounding_lines(lines, conventions)]
    return Charges(
        disco=terms.disco,
        tariff=terms.tariff,
        category=supply.tariff.category,
        bill_month=bill_month,
        period_start=ended_on,
        period_end=ended_on,
        kwh=Decimal(0),
        supplement=number,
        lines=lines,
        current=total(lines),
        warnings=[
            f"This supplementary bill adjusts the units used before the supply ended on {ended_on}.",
            *unconfirmed(lines),
        ],
        catalogue=catalogue.version,
    ), sorted(supply.tags())
