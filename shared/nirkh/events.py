"""The messages that Nirkh itself writes: those between its services, and the events that it publishes."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from nirkh.accounts import PastBill
from nirkh.billing.pricing import Priced
from nirkh.bills import Bill, Charges, LateStep, Published
from nirkh.fields import Day, Identifier, Record
from nirkh.inputs import Account, Input, LedgerCommand, Payment


class Control(Record):
    """Written to every partition. One whose `number` is not above the last is a redelivery."""

    number: Annotated[int, Field(gt=0, lt=2**62)]


class Tick(Control):
    type: Literal["tick"] = "tick"
    day: Day


class CatalogueActivated(Control):
    type: Literal["catalogue"] = "catalogue"
    version: Identifier


class AccountOpened(Record):
    """The account is known, with this opening balance. Sent again if the balance is corrected."""

    type: Literal["opened"] = "opened"
    account: str
    since: date
    opening_balance: Decimal
    # An operator asked for the account to be worked out again, so every late surcharge is too.
    rework: bool | None = None


class Inherited(Record):
    """What the fuel adjustment needs of the months that another system billed."""

    terms: Account
    history: list[PastBill]


class Revision(Record):
    """Bills from `start` on are replaced by the ones sent. Of the rest, those `kept` stand and others are cancelled."""

    start: date
    kept: list[date]
    reason: str


class Closure(Record):
    """The supply has ended on a `day`, on these terms, and no later period has been rated."""

    day: date
    terms: Account


class Rated(Record):
    type: Literal["rated"] = "rated"
    account: str
    periods: list[Priced]
    revision: Revision | None = None
    inherited: Inherited | None = None
    closure: Closure | None = None


@dataclass(slots=True, kw_only=True)
class Completed:
    charges: Charges
    tags: list[str]


class Adjusted(Record):
    type: Literal["adjusted"] = "adjusted"
    account: str
    bills: list[Completed]
    revision: Revision | None = None


Passing = AccountOpened | Payment | LedgerCommand


def reader(*kinds: object) -> TypeAdapter[Record]:
    """Parses a topic that carries these kinds of message, and the control messages."""
    union: object = Tick | CatalogueActivated
    for kind in kinds:
        union |= kind  # type: ignore[operator]
    return TypeAdapter(Annotated[union, Field(discriminator="type")])  # type: ignore[arg-type]


@cache
def input_reader() -> TypeAdapter[Input]:
    return TypeAdapter(Annotated[Input, Field(discriminator="type")])


class Posted(Published):
    """A ledger entry. `amount` is positive where the consumer owes more."""

    account: str
    date: date
    amount: Decimal
    balance: Decimal = Field(description="What the account owes after this entry.")
    reference: str = Field(description="The bill's id, the payment's id or the command's id.")
    by: str | None = None
    why: str | None = None


class DueDateMoved(Published):
    account: str
    bill_id: str
    last_day_to_pay: date
    late_steps: list[LateStep]
    by: str
    why: str


BILL_ISSUED = "nirkh.bill.issued.v1"
BILL_CORRECTED = "nirkh.bill.corrected.v1"
DUE_DATE_MOVED = "nirkh.bill.due_date_moved.v1"
SURCHARGE_LEVIED = "nirkh.surcharge.levied.v1"
SURCHARGE_REVERSED = "nirkh.surcharge.reversed.v1"
PAYMENT_APPLIED = "nirkh.payment.applied.v1"
PAYMENT_REVERSED = "nirkh.payment.reversed.v1"
CREDIT_PAID_OUT = "nirkh.credit.paid_out.v1"
BALANCE_OPENED = "nirkh.balance.opened.v1"

EVENT_DATA: dict[str, type[Published]] = {
    BILL_ISSUED: Bill,
    BILL_CORRECTED: Bill,
    DUE_DATE_MOVED: DueDateMoved,
    SURCHARGE_LEVIED: Posted,
    SURCHARGE_REVERSED: Posted,
    PAYMENT_APPLIED: Posted,
    PAYMENT_REVERSED: Posted,
    CREDIT_PAID_OUT: Posted,
    BALANCE_OPENED: Posted,
}


def cloud_event(event_type: str, account: str, number: int, day: date) -> dict[str, str]:
    """CloudEvents attributes. The time is the billing day's start, so a redelivery repeats the event exactly."""
    return {
        "specversion": "1.0",
        "id": f"{account}:{number}",
        "source": "/nirkh/surcharge",
        "type": event_type,
        "subject": account,
        "time": f"{day}T00:00:00+05:00",
    }
