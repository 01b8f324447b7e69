"""What the allocation is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.late import SurchargeStep
from nirkh.model.money import ZERO


class LedgerTime(NamedTuple):
    """A day, and the number of the ledger entry, which orders what happened on that day."""

    day: date
    entry: int


class PlainCharge(NamedTuple):
    """A sum that bears no late surcharge, such as an opening balance. A negative one is credit."""

    reference: str
    at: LedgerTime
    amount: Decimal


class Demand(NamedTuple):
    """A bill's own charges as they stand now, at the moment when they were first asked for.

    `asked` is all that the account had been charged by then, this bill included. What has since been added to that need
    not be paid in time, and nor need the paisa by which the payable was rounded down, which are `rounding`.
    `settled_on` is a day from which it counts as paid, whatever is allocated to it.
    `added` is how much of `amount` corrections have added.
    """

    reference: str
    at: LedgerTime
    amount: Decimal
    steps: Sequence[SurchargeStep]
    asked: Decimal
    rounding: Decimal = ZERO
    settled_on: date | None = None
    added: Decimal = ZERO


class Remittance(NamedTuple):
    """A payment, at the moment from which it counts."""

    reference: str
    at: LedgerTime
    amount: Decimal
    bounced_at: LedgerTime | None = None


@dataclass(slots=True, eq=False)
class Debt:
    """A demand, a charge or a step of late surcharge. `paid_by` names the payments and credits allocated to it."""

    reference: str
    at: LedgerTime
    amount: Decimal
    unpaid: Decimal
    paid_by: list[tuple[str, Decimal]] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class DemandStatus:
    debt: Debt
    # All that the account is now charged, up to and including this demand.
    charged: Decimal
    settled_on: date | None
    surcharges: list[Debt] = field(default_factory=list)
    # The last step that began with it unsettled, and the day of the next one that would.
    reached: SurchargeStep | None = None
    next_step: date | None = None
    # The payment that would settle it.
    short: Decimal = ZERO

    @property
    def surcharge(self) -> Decimal:
        return self.reached.surcharge if self.reached else ZERO


class Allocation(NamedTuple):
    """`demands` are in the order given, and `debts` oldest first. `credit` is what no debt has taken."""

    demands: list[DemandStatus]
    debts: list[Debt]
    credit: Decimal

    @property
    def balance(self) -> Decimal:
        return sum((debt.unpaid for debt in self.debts), -self.credit)
