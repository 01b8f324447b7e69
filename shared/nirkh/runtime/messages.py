"""The messages that pass between the services, and the ticks and activations that go to every partition."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from nirkh.billing.pricing import Priced
from nirkh.model.accounts import PastBill
from nirkh.model.bills import Charges
from nirkh.model.fields import Day, Identifier, Record
from nirkh.model.inputs import Account, LedgerCommand, Payment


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
