"""What the surcharge service remembers of an account."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nirkh.billing.issuing import bill_key
from nirkh.inputs import Payment
from nirkh.money import ZERO


@dataclass(slots=True, kw_only=True)
class Due:
    """A bill's standing. `entry` is the ledger entry that issued it, which tells what its arrears took in."""

    period_start: date
    period_end: date
    supplement: int | None = None
    bill_month: str
    revision: int
    entry: int
    catalogue: str
    tags: list[str]
    current: Decimal
    arrears: Decimal
    asked: Decimal
    due_date: date
    delivered_on: date | None = None
    first_base: Decimal
    base: Decimal
    # Posted since it was issued: against earlier bills, and as corrections of its own charges.
    earlier_changes: Decimal = ZERO
    own_changes: Decimal = ZERO
    levied: Decimal = ZERO
    cancelled: bool = False
    # The day on which its last step of surcharge starts.
    last_step: date

    @property
    def key(self) -> str:
        return bill_key(self.period_start, self.supplement)

    @property
    def to_pay(self) -> Decimal:
        """A correction can lower what had to be paid in time, but never raises it."""
        return self.asked + min(self.earlier_changes + self.own_changes, ZERO)


@dataclass(slots=True, kw_only=True)
class Receipt:
    payment_id: str
    paid_on: date
    amount: Decimal
    entry: int
    reversed: bool = False


@dataclass(slots=True, kw_only=True)
class LedgerState:
    """`dues` are the recent bills, and `receipts` the payments since the first of them. Older ones are shelved."""

    since: date | None = None
    opening_balance: Decimal = ZERO
    balance: Decimal = ZERO
    overdue: Decimal = ZERO
    entries: int = 0
    events: int = 0
    dues: list[Due] = field(default_factory=list)
    receipts: list[Receipt] = field(default_factory=list)
    shelved_through: date | None = None
    # By period start, the last revision of each bill that is cancelled.
    cancelled: dict[date, int] = field(default_factory=dict)
    waiting: list[Payment] = field(default_factory=list)
