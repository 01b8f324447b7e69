"""What each service lets others see of it. The service answers from its own tables; the command wires it in."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import accumulate
from typing import Any, NamedTuple, Protocol

from pydantic import Field
from sqlalchemy import Connection

from nirkh.billing.pricing import Priced
from nirkh.model.accounts import PastBill
from nirkh.model.bills import Charges, Published
from nirkh.model.inputs import Account, Payment
from nirkh.runtime.service import Work

# The `origin` of a payment that the gateway took from a bank, and dated no later than the day on which it came.
FROM_BANK = "1BILL"


class DirectoryEntry(NamedTuple):
    """An account's searchable terms from `starts` up to `ends`, and the day from which its first record is in force."""

    account: str
    starts: date
    ends: date | None
    name: str | None
    reference: str | None
    meter: str | None
    disco: str
    tariff: str
    first_starts: date


class AccountTerms(NamedTuple):
    """An account's terms in date order, and the months that another system billed."""

    terms: Sequence[Account]
    inherited: Sequence[PastBill]


class UsageSoFar(Published):
    account: str
    period_start: date
    period_end: date = Field(description="The day on which the period is due to close.")
    measured_to: datetime | None = Field(None, description="The end of the latest reading in the period.")
    kwh: Decimal
    projected_kwh: Decimal | None = Field(None, description="The whole period's units at the rate of use so far.")
    estimate: Charges | None = Field(None, description="The bill, if the period closed with no more use.")
    warnings: list[str]


class StatementEntry(Published):
    date: date
    kind: str
    amount: Decimal
    reference: str
    by: str | None = None
    why: str | None = None


class Unpaid(Published):
    reference: str = Field(description="The bill's id, also for its late surcharge.")
    kind: str = Field(description="bill, late_surcharge, opening or payout.")
    amount: Decimal
    last_day_to_pay: date | None = None


class Statement(Published):
    """Amounts owed are positive, and add up to `balance`."""

    account: str
    balance: Decimal
    entries: list[StatementEntry]
    unpaid: list[Unpaid] | None = Field(None, description="What payments have not yet covered, oldest first.")

    def running(self) -> Iterator[tuple[StatementEntry, Decimal]]:
        """Each entry with the balance after it."""
        return zip(self.entries, accumulate(entry.amount for entry in self.entries), strict=True)


class Owing(NamedTuple):
    """What would settle an account, in time and late, and the payments made since its latest bill."""

    bill_month: str | None
    due_date: date | None
    in_time: Decimal
    late: Decimal
    settled: bool
    payments: Sequence[Payment]


class Totals(NamedTuple):
    billed: Decimal
    late_surcharge: Decimal
    collected: Decimal
    owed: Decimal
    overdue: Decimal


class RatingViews(Protocol):
    def listings(self, connection: Connection, column: str, values: Collection[str]) -> list[DirectoryEntry]:
        """Every span of terms whose `account`, `reference` or `meter` is one of these.

        A sole holder's first span reaches back for ever. Where there are several, none starts before its record.
        """

    def search(self, connection: Connection, words: str, limit: int) -> list[DirectoryEntry]: ...

    def profile(self, connection: Connection, account: str) -> AccountTerms | None: ...

    def usage_to_date(self, work: Work, account: str) -> tuple[UsageSoFar, Priced | None]: ...


class FcaViews(Protocol):
    def estimate(self, work: Work, account: str, priced: Priced, profile: AccountTerms) -> Charges: ...


class LedgerViews(Protocol):
    def bill_documents(
        self, connection: Connection, *, account: str | None = None, all_revisions: bool = False
    ) -> Iterator[str]: ...

    def statement(self, connection: Connection, account: str) -> Statement: ...

    def owing(self, work: Work, account: str, received: Sequence[Payment]) -> Owing | None:
        """`received` may hold payments that the ledger has yet to apply. None if there is no such account."""

    def totals(self, connection: Connection) -> Totals: ...

    def events_after(
        self, connection: Connection, positions: Mapping[int, int], limit: int
    ) -> tuple[list[dict[str, Any]], dict[int, int]]:
        """CloudEvents as JSON objects, and the positions after them."""


@dataclass(frozen=True)
class Views:
    rating: RatingViews
    fuel: FcaViews
    ledger: LedgerViews
