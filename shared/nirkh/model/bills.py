"""A bill as consumers and payment systems see it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Annotated

from pydantic import ConfigDict, Field, with_config

from nirkh.model.fields import Record
from nirkh.model.money import ZERO

# The band of an fca line that offsets a negative adjustment against relief given for the same month.
RELIEF_TAKEN_BACK = "relief"
# The payees of wheeling lines that are the billing company itself.
OWN_PAYEES = ("distribution_licensee", "supplier_of_last_resort")
_BAND = "The slab, peak, off_peak, all, export, or wheeling component."


class Code(StrEnum):
    """The codes of lines that the rules produce. Taxes take theirs from the catalogue."""

    ENERGY = "energy"
    FIXED = "fixed"
    MINIMUM = "minimum"
    POWER_FACTOR = "power_factor"
    METER_RENT = "meter_rent"
    QTA = "qta"
    FC_SURCHARGE = "fc_surcharge"
    NJ_SURCHARGE = "nj_surcharge"
    RELIEF = "relief"
    FCA = "fca"
    WHEELING = "wheeling"
    ROUNDING = "rounding"


class Published(Record):
    """What Nirkh emits. Readers must let unknown fields pass, because later releases may add some."""

    model_config = ConfigDict(extra="ignore")


# A plain dataclass, because bills have many lines and a model takes four times as long to make.
@with_config(ConfigDict(extra="ignore"))
@dataclass(slots=True)
class Line:
    """`amount` is `quantity` × `rate`, rounded."""

    code: str
    description: str
    quantity: Decimal
    unit: str
    rate: Decimal
    amount: Decimal
    source: str
    confidence: str | None = None
    tariff: Annotated[str | None, Field(description="On energy lines: the tariff whose rate this is.")] = None
    band: Annotated[str | None, Field(description=_BAND)] = None
    payee: Annotated[str | None, Field(description="On wheeling lines: who the amount is owed to.")] = None


class LateStep(Published):
    model_config = ConfigDict(validate_by_name=True)

    start: date = Field(validation_alias="from", serialization_alias="from")
    surcharge: Decimal = Field(description="The total late surcharge from this day on.")
    payable: Decimal


class MeterRead(Published):
    """One register of one meter at both ends of a period, before the multiplier."""

    meter: str | None = None
    name: str
    previous: Decimal
    present: Decimal
    multiplier: Decimal
    read_at: datetime


class Charges(Published):
    """What a period costs, taxes included."""

    disco: str
    tariff: str
    category: str
    status: str | None = Field(None, description="For homes on slabs: lifeline, protected or unprotected.")
    bill_month: str
    period_start: date
    period_end: date = Field(description="The first day after the period.")
    kwh: Decimal
    peak_kwh: Decimal | None = None
    off_peak_kwh: Decimal | None = None
    export_peak_kwh: Decimal | None = None
    export_off_peak_kwh: Decimal | None = None
    estimated_kwh: Decimal | None = Field(None, description="How many of the units were not measured.")
    max_demand_kw: Decimal | None = None
    power_factor: Decimal | None = None
    readings: list[MeterRead] = Field(default_factory=list)
    final: bool = False
    supplement: int | None = Field(
        None, description="On a supplementary bill, which has no days or units of its own: its number, from 1."
    )
    lines: list[Line]
    current: Decimal
    warnings: list[str]
    catalogue: str = Field(description="The catalogue version that all three services used.")


class Bill(Charges):
    """Identified by account and period start. A correction is a new revision; an issued one never changes."""

    id: str
    account: str
    revision: int
    cancelled: bool = Field(False, description="Corrected readings moved the period, and another bill replaces this.")
    reason: str | None = Field(None, description="Why this revision was issued.")
    arrears: Decimal
    payable: Decimal
    issue_date: date
    due_date: date
    late_steps: list[LateStep]


def total(lines: Iterable[Line]) -> Decimal:
    return sum([line.amount for line in lines], ZERO)


def totals_by_code(lines: Iterable[Line]) -> dict[str, Decimal]:
    totals: dict[str, Decimal] = {}
    for line in lines:
        totals[line.code] = totals.get(line.code, ZERO) + line.amount
    return totals
