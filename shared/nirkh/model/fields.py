"""The base of every record, and the bounded field types that outside data passes through."""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from nirkh.model.days import local
from nirkh.model.money import plain, to_paisa
from nirkh.model.text import UNPRINTABLE

FIRST_YEAR = 1947
LAST_YEAR = 2199
MOST_UNITS = 10**10
_MONTH = re.compile(r"[0-9]{4}-(0[1-9]|1[0-2])")
_STARTS_AS_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class Record(BaseModel):
    """Immutable, and strict about unknown fields so that a misspelt one is never ignored."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def to_json(self) -> bytes:
        return self.__pydantic_serializer__.to_json(self, exclude_none=True, by_alias=True)


def _printable(text: str) -> str:
    if not text.isprintable() and UNPRINTABLE.search(text):
        raise ValueError("it holds a control character")
    if not text.strip():
        raise ValueError("it is blank")
    return text.strip()


def _check_year(year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"the year must be from {FIRST_YEAR} to {LAST_YEAR}")


def _month(text: str) -> str:
    if not _MONTH.fullmatch(text):
        raise ValueError("not a month; write it as YYYY-MM")
    _check_year(int(text[:4]))
    return text


def _written_as_date(value: object) -> object:
    # Pydantic would read a bare number as seconds since 1970.
    is_iso_text = isinstance(value, str) and _STARTS_AS_DATE.match(value)
    if is_iso_text or isinstance(value, date):
        return value
    raise ValueError("not a date; write it as YYYY-MM-DD")


def _day(day: date) -> date:
    _check_year(day.year)
    return day


def _moment(at: datetime) -> datetime:
    _check_year(at.year)
    return local(at)


def _quantity(number: Decimal) -> Decimal:
    return plain(number.quantize(Decimal("0.000001")))


def _rupees(amount: Decimal) -> Decimal:
    if amount != to_paisa(amount):
        raise ValueError("an amount cannot be finer than a paisa")
    return to_paisa(amount)


Identifier = Annotated[str, Field(max_length=64), AfterValidator(_printable)]
Text = Annotated[str, Field(max_length=300), AfterValidator(_printable)]
Month = Annotated[str, AfterValidator(_month)]
Day = Annotated[date, BeforeValidator(_written_as_date), AfterValidator(_day)]
Moment = Annotated[datetime, BeforeValidator(_written_as_date), AfterValidator(_moment)]
Version = Annotated[int, Field(ge=0, le=10**9)]
Units = Annotated[int, Field(ge=0, lt=MOST_UNITS)]
Quantity = Annotated[Decimal, Field(ge=0, lt=MOST_UNITS), AfterValidator(_quantity)]
Rupees = Annotated[Decimal, Field(gt=-(10**12), lt=10**12), AfterValidator(_rupees)]
