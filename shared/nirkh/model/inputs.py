"""The messages that the outside world sends. They share one topic, keyed by account."""

import re
from datetime import date, time
from decimal import Decimal
from functools import cache
from typing import Annotated, Literal, Self
from uuid import uuid4

from pydantic import AfterValidator, Field, TypeAdapter, model_validator

from nirkh.model.accounts import HistoryMonth, Terms
from nirkh.model.days import MINUTES_A_DAY
from nirkh.model.fields import Day, Identifier, Moment, Month, Quantity, Record, Rupees, Text, Version

INTERVAL_MINUTES = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60, MINUTES_A_DAY)
MAX_INTERVAL_WH = 10**10
OUTAGE = "outage"
DEFECTIVE = "defective"
SLOW_METER = "slow_meter"
FAST_METER = "fast_meter"
_KNOWN_REASONS = {
    "outage": OUTAGE,
    "defective": DEFECTIVE,
    "defective meter": DEFECTIVE,
    "slow": SLOW_METER,
    "slow meter": SLOW_METER,
    "fast": FAST_METER,
    "fast meter": FAST_METER,
}


def _reason(text: str) -> str:
    return _KNOWN_REASONS.get(text.lower().replace("_", " ").replace("-", " "), text)


def same_meter(one: str, other: str) -> bool:
    """Spreadsheets drop a number's leading zeros or add ".0", and people vary its case and punctuation."""
    return one == other or (bool(one and other) and _bare(one) == _bare(other))


def _bare(meter: str) -> str:
    return re.sub(r"\.0+$|[\W_]", "", meter).upper().lstrip("0")


Reason = Annotated[Text, AfterValidator(_reason)]
Series = Annotated[list[Annotated[int, Field(ge=0, le=MAX_INTERVAL_WH)] | None], Field(max_length=MINUTES_A_DAY)]
Payable = Annotated[Rupees, Field(gt=0)]


class AccountMessage(Record):
    account: Identifier
    origin: Text | None = Field(None, description="Where it came from, such as a file and line. Shown with any error.")


class Account(AccountMessage, Terms):
    """An account's terms from a day on. A later `effective_from` is a change; a higher `version`, a correction."""

    type: Literal["account"] = "account"
    since: Day
    cycle_day: Annotated[int, Field(ge=1, le=31)]
    effective_from: Day | None = None
    until: Day | None = None
    version: Version = 1
    name: Text | None = None
    reference: Identifier | None = None
    meter: Identifier | None = None
    multiplier: Annotated[Quantity, Field(gt=0, le=10**7)] = Decimal(1)
    dials: Annotated[int, Field(ge=3, le=10)] | None = None
    opening_balance: Rupees | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until and self.until <= self.since:
            raise ValueError(f"until ({self.until}) must be after since ({self.since})")
        return self

    @property
    def starts(self) -> date:
        return max(self.since, self.effective_from or self.since)


class History(AccountMessage):
    """Months billed by the previous billing system."""

    type: Literal["history"] = "history"
    months: Annotated[list[HistoryMonth], Field(min_length=1, max_length=600)]
    version: Version = 1


class Intervals(AccountMessage):
    """Consecutive intervals of one meter within one day, before its multiplier. A null is a missing value."""

    type: Literal["intervals"] = "intervals"
    start: Moment
    minutes: int
    wh: Series
    export_wh: Series | None = None
    varh: Series | None = None
    version: Version = 1
    reason: Reason | None = None

    @model_validator(mode="after")
    def _fits_its_day(self) -> Self:
        minutes = self.minutes
        count = len(self.wh)
        if minutes not in INTERVAL_MINUTES:
            raise ValueError(f"an interval of {minutes} minutes must divide an hour, or be a whole day")
        if self.start_minute % minutes or self.start.second or self.start.microsecond:
            raise ValueError(f"{self.start} is not the start of a {minutes}-minute interval")
        if not count:
            raise ValueError("wh is empty")
        if count > (room := (MINUTES_A_DAY - self.start_minute) // minutes):
            raise ValueError(f"it holds {count} values, but the rest of the day has {room} of {minutes} minutes")
        for series in (self.export_wh, self.varh):
            if series is not None and len(series) != count:
                raise ValueError("wh, export_wh and varh must be of one length")
        return self

    @property
    def start_minute(self) -> int:
        return self.start.hour * 60 + self.start.minute


class Register(AccountMessage):
    """What a meter's registers showed at one moment, before its multiplier. An absent value is not a zero."""

    type: Literal["register"] = "register"
    read_at: Moment
    register_kwh: Quantity | None = None
    register_peak_kwh: Quantity | None = None
    register_off_peak_kwh: Quantity | None = None
    register_export_kwh: Quantity | None = None
    register_export_peak_kwh: Quantity | None = None
    register_export_off_peak_kwh: Quantity | None = None
    register_kvarh: Quantity | None = None
    max_demand_kw: Quantity | None = None
    closing: bool | None = None
    meter: Identifier | None = None
    version: Version = 1
    reason: Reason | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        is_blank = all(getattr(self, name) is None for name in REGISTER_VALUES)
        if is_blank and self.reason != DEFECTIVE:
            raise ValueError("the reading is blank, and a blank is not a zero")
        return self


REGISTER_VALUES = (*(name for name in Register.model_fields if name.startswith("register_")), "max_demand_kw")


class Payment(AccountMessage):
    type: Literal["payment"] = "payment"
    payment_id: Identifier
    paid_on: Day
    amount: Payable


class Command(AccountMessage):
    """An operator's act. Its `command_id` makes a resend harmless."""

    command_id: Identifier
    by: Text
    why: Text


class RecordDelivery(Command):
    type: Literal["record_delivery"] = "record_delivery"
    bill_month: Month
    delivered_on: Day


class ExtendDueDate(Command):
    type: Literal["extend_due_date"] = "extend_due_date"
    bill_month: Month
    due_date: Day


class ReversePayment(Command):
    type: Literal["reverse_payment"] = "reverse_payment"
    payment_id: Identifier


class PayOutCredit(Command):
    type: Literal["pay_out_credit"] = "pay_out_credit"
    amount: Payable


class WithdrawReading(Command):
    """Take stray readings out of billing: those at one moment, or from it up to `until`. A higher version returns."""

    type: Literal["withdraw_reading"] = "withdraw_reading"
    at: Moment
    until: Moment | None = None
    meter: Identifier | None = Field(None, description="Only this meter's register readings, and no intervals.")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until and self.until <= self.at:
            raise ValueError(f"until ({self.until}) must be after at ({self.at})")
        return self


class Rework(AccountMessage):
    """Work all of an account's bills out again at the next tick. Only what differs is issued."""

    type: Literal["rework"] = "rework"
    command_id: Identifier

    @classmethod
    def of(cls, account: str) -> Self:
        return cls(account=account, command_id=uuid4().hex)


Reading = Intervals | Register
LedgerCommand = RecordDelivery | ExtendDueDate | ReversePayment | PayOutCredit
Input = Account | History | Reading | Payment | LedgerCommand | Rework | WithdrawReading


def day_of_input(message: Input) -> tuple[date | None, bool]:
    """The day that a message belongs to, and whether it is known by the start of that day. History has no day."""
    match message:
        case Intervals():
            return message.start.date(), False
        case Register():
            return message.read_at.date(), message.read_at.time() == time.min
        case Account():
            return message.starts, True
        case Payment():
            return message.paid_on, True
    return None, True


@cache
def input_reader() -> TypeAdapter[Input]:
    return TypeAdapter(Annotated[Input, Field(discriminator="type")])
