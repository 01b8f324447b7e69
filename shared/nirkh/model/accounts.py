"""What is known about a connection: its terms of supply and its earlier bills."""

import re
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from nirkh.model.fields import Day, Identifier, Month, Quantity, Record, Rupees, Units

_PRINTED_CODE = re.compile(r"([A-J])-?([1-5])?-?(?:\(?(II|I|[A-D])\)?)?(?:\([0-9]{2}\))?T?")
# Bills and the gazette print these without, or with, a letter that the schedule spells otherwise.
_SAME_TARIFF = {"B-1": "B-1(a)", "J-1": "J-1(a)", "A-3(a)": "A-3"}
_SPECIAL_CONTRACTS = {code.upper(): code for code in ("K-AJK", "K-AJK-TOU", "K-Rawat")}
# The NEPRA Act's least load for a bulk power consumer.
_OPEN_ACCESS_KW = 1000


def tariff_code(printed: str) -> str:
    """The schedule's code for one as bills print it: A-1a(01) is A-1(a), and B3 is B-3."""
    squeezed = printed.replace(" ", "").upper()
    match = _PRINTED_CODE.fullmatch(squeezed)
    if not match:
        return _SPECIAL_CONTRACTS.get(squeezed, printed)
    letter, number, part = match.groups()
    code = letter + (f"-{number}" if number else "") + (f"({part.lower()})" if part else "")
    return _SAME_TARIFF.get(code, code)


def _company(name: str) -> str:
    return "KE" if name.upper() in ("K-ELECTRIC", "K ELECTRIC", "KELECTRIC") else name.upper()


def _phase(phase: int) -> int:
    if phase not in (1, 3):
        raise ValueError("a supply has 1 or 3 phases")
    return phase


TariffCode = Annotated[Identifier, AfterValidator(tariff_code)]
Company = Annotated[Identifier, AfterValidator(_company)]
Kilowatts = Annotated[Quantity, Field(gt=0, le=10**7)]


class Terms(Record):
    """Everything about a connection that its price depends on."""

    disco: Company
    tariff: TariffCode
    phase: Annotated[int, AfterValidator(_phase)]
    sanctioned_load_kw: Kilowatts
    since: Day | None = None
    meter_rent: Annotated[Rupees, Field(ge=0)] | None = None
    tax_filer: bool = True
    duty_exempt: bool = False
    gst_registered: bool = True
    retailer: bool = False
    prepaid: bool = False
    zero_rated: bool = False
    arc_furnace: bool = False
    export_scheme: Literal["net_metering", "net_billing"] | None = None
    lamp_kw: Kilowatts | None = None
    underlying_tariff: TariffCode | None = None
    season_start: Annotated[int, Field(ge=1, le=12)] | None = None
    wheeling_rates: Identifier | None = None
    wheeling_option: Literal["mdi", "volumetric", "hybrid"] | None = None
    # None and not False, so that other accounts store nothing for them.
    captive_use: bool | None = None
    for_resale: bool | None = None

    @model_validator(mode="after")
    def _is_described_whole(self) -> Self:
        if (self.underlying_tariff is None) != (self.season_start is None):
            raise ValueError("a seasonal supply needs both underlying_tariff and season_start")
        if self.wheeling_rates or self.wheeling_option:
            self._check_open_access()
        return self

    def _check_open_access(self) -> None:
        if not (self.wheeling_rates and self.wheeling_option):
            raise ValueError("open access needs both wheeling_rates and wheeling_option")
        if self.sanctioned_load_kw < _OPEN_ACCESS_KW:
            raise ValueError(f"open access needs a sanctioned load of {_OPEN_ACCESS_KW} kW or more")
        if self.for_resale:
            raise ValueError("a supply for resale cannot have open access")
        if self.export_scheme or self.underlying_tariff:
            raise ValueError("open access cannot go with an export_scheme or a seasonal supply")


class PastBill(NamedTuple):
    """What later bills need to know about an earlier one. A tuple, because an account keeps sixty.

    `kwh` is net of exports. Where that is not what was imported, `imported_kwh` is.
    """

    month: str
    kwh: int
    max_demand_kw: Decimal | None = None
    peak_kwh: int | None = None
    imported_kwh: int | None = None


class HistoryMonth(Record):
    """A month that another system billed."""

    month: Month
    kwh: Units
    max_demand_kw: Quantity | None = None

    def as_past_bill(self) -> PastBill:
        return PastBill(self.month, self.kwh, self.max_demand_kw)
