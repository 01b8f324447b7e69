"""Taxes, each worked out on the lines and earlier taxes that the catalogue names as its base."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.charge import Charge
from nirkh.catalogue.document import Band, Rounding, Tax
from nirkh.model.bills import Line
from nirkh.model.money import ONE, ZERO, plain, to_paisa, to_rupee


class Assessed(NamedTuple):
    tax: Tax
    band: Band
    base: Decimal
    amount: Decimal


def rounded(amount: Decimal, rounding: Rounding) -> Decimal:
    return to_rupee(amount) if rounding == "rupee" else to_paisa(amount)


def assess(*, taxable: Mapping[str, Decimal], kwh: int, taxes: Sequence[Tax]) -> list[Assessed]:
    amounts = dict(taxable)
    assessed = []
    for tax in taxes:
        base = max(sum([amounts[code] for code in tax.base if code in amounts], ZERO), ZERO)
        measure = base if tax.base else kwh
        band = next(band for band in tax.bands if band.up_to is None or measure <= band.up_to)
        amounts[tax.code] = rounded(band.amount + band.share * (base - band.over), tax.rounding)
        assessed.append(Assessed(tax, band, base, amounts[tax.code]))
    return assessed


def tax_line(assessed: Assessed) -> Line:
    tax, band, base, amount = assessed
    if not band.amount and not band.over:
        return Charge(tax.code, tax.name, base, "Rs", band.share, tax).line(amount)
    working = f": Rs {band.amount:,} + {plain(band.share * 100)}% of Rs {base - band.over:,}" if band.share else ""
    return Charge(tax.code, tax.name + working, ONE, "bill", amount, tax).line()


def added_tax_line(before: Assessed, after: Assessed, on: str) -> Line:
    """What an addition to an earlier bill adds to one of its taxes."""
    tax = after.tax
    added = after.amount - before.amount
    name = f"{tax.name} on {on} (Rs {after.amount:,} with it, less Rs {before.amount:,} without)"
    return Charge(tax.code, name, ONE, "bill", added, tax).line()
