"""What the surcharge service remembers of an account."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from nirkh.model.inputs import Payment
from nirkh.model.money import ZERO
from nirkh.receivables import LedgerTime, PlainCharge


@dataclass(slots=True)
class Share:
    """What a standing bill for the days from `start` to `end` adds to a due, and to the base of its surcharge."""

    start: date
    end: date
    bill_month: str
    amount: Decimal
    base: Decimal


@dataclass(slots=True, kw_only=True)
class Due:
    """What one bill asked for when it was first issued, by ledger entry `entry`, and what has become of that.

    It outlives the bill's dates: `shares` are the bills that stand for it now.
    """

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
    issued_on: date = date.min
    shares: list[Share] = field(default_factory=list)
    # These three are a `Demand`'s `asked`, `rounding` and `settled_on`.
    charged: Decimal = ZERO
    rounding: Decimal = ZERO
    settled_on: date | None = None
    # The payments that had settled it before a correction, where they are known.
    settled_by: list[str] | None = None
    # The bill that its surcharge was posted against, if that may no longer be the one that stands.
    levied_on_bill: str | None = None
    # What its surcharge works out at, while another sum that format 0001 posted is left standing.
    unposted: Decimal | None = None

    @property
    def key(self) -> str:
        return f"#{self.entry:09}"

    @property
    def at(self) -> LedgerTime:
        return LedgerTime(self.issued_on, self.entry)

    @property
    def amount(self) -> Decimal:
        return self.current + self.own_changes

    @property
    def to_pay(self) -> Decimal:
        """The payable, with arrears. A correction can lower it, but never raises it."""
        return self.asked + min(self.earlier_changes + self.own_changes, ZERO)


@dataclass(slots=True, kw_only=True)
class Receipt:
    """`received_on` is there only if it is before `paid_on`. One that was reversed unposted has no `bounced_at`."""

    payment_id: str
    paid_on: date
    amount: Decimal
    entry: int
    reversed: bool = False
    received_on: date | None = None
    bounced_at: LedgerTime | None = None

    @property
    def at(self) -> LedgerTime:
        return LedgerTime(self.received_on or self.paid_on, self.entry)


@dataclass(slots=True, kw_only=True)
class LedgerState:
    """`dues`, `receipts` and `charges` are the recent ones. Older ones are archived, and only their sums are here."""

    since: date | None = None
    opening_balance: Decimal = ZERO
    balance: Decimal = ZERO
    overdue: Decimal = ZERO
    entries: int = 0
    events: int = 0
    dues: list[Due] = field(default_factory=list)
    receipts: list[Receipt] = field(default_factory=list)
    # Payouts, and the surcharge of archived bills.
    charges: list[PlainCharge] = field(default_factory=list)
    charged_before: Decimal = ZERO
    paid_before: Decimal = ZERO
    # A payment made before this day could change a archived bill's surcharge. None if nothing is archived.
    shelved_through: date | None = None
    # By period start, the last revision of each bill that is cancelled.
    cancelled: dict[date, int] = field(default_factory=dict)
    waiting: list[Payment] = field(default_factory=list)
    # False in what format 0001 stored, until `upgrade` has been through it.
    allocated: bool = False
