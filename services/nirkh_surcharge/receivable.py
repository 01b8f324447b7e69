"""Put an account's stored bills and payments to `nirkh.receivables`, for the handler, the views and the audit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection, Row

from nirkh.billing.issuing import PaymentTerms, bill_id
from nirkh.billing.late import SurchargeStep, last_day_to_pay, late_steps
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.days import DAY
from nirkh.model.money import ZERO, rupees
from nirkh.receivables import Allocation, Demand, DemandStatus, LedgerTime, PlainCharge, Remittance, allocate
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh_surcharge.state import Due, LedgerState, Receipt

OPENING_BALANCE = "opening balance"
Entries = Sequence[Row[*tuple[Any, ...]]]
_BROUGHT_FORWARD = "brought forward"
_BEGINNING = LedgerTime(date.min, 0)
# Banks report within days. A payment that is later still costs a few more queries.
_ARCHIVED_AFTER = timedelta(days=20)


@dataclass(frozen=True, slots=True)
class Records:
    """Where accounts' pasts are kept. `entries` gives an account's ledger rows in order."""

    connection: Connection
    dues: DocumentCache[Due]
    receipts: DocumentCache[Receipt]
    entries: Callable[[str], Entries]
    catalogue: Callable[[str], Catalogue]


class Receivable:
    def __init__(self, account: str, state: LedgerState, records: Records) -> None:
        self.account = account
        self.state = state
        self.records = records

    def terms(self, due: Due) -> PaymentTerms:
        """A bill keeps the terms that were first printed on it."""
        return PaymentTerms.of(due.tags, due.period_end, self.records.catalogue(due.catalogue))

    def last_day(self, due: Due) -> date:
        if due.delivered_on is None:
            return due.due_date
        return last_day_to_pay(due_date=due.due_date, delivered_on=due.delivered_on, rule=self.terms(due).late)

    def steps(self, due: Due) -> list[SurchargeStep]:
        return late_steps(base=due.base, last_day=self.last_day(due), rule=self.terms(due).late)

    def bill_of(self, due: Due) -> str:
        """The id of the first bill that stands for it."""
        return bill_id(self.account, due.shares[0].start if due.shares else due.period_start, due.supplement)

    @property
    def charged(self) -> Decimal:
        """All that the ledger has charged the account."""
        state = self.state
        return state.balance + state.paid_before + sum(each.amount for each in state.receipts if not each.reversed)

    def allocate(self, today: date, *, as_posted: bool = False) -> Allocation:
        """Its `demands` match the state's `dues`. `as_posted` takes a surcharge that was left standing as it is."""
        state = self.state
        charges = [PlainCharge(OPENING_BALANCE, _BEGINNING, state.opening_balance), *state.charges]
        payments = [
            Remittance(receipt.payment_id, receipt.at, receipt.amount, receipt.bounced_at)
            for receipt in state.receipts
            if receipt.bounced_at or not receipt.reversed
        ]
        if state.charged_before or state.paid_before:
            charges[0] = PlainCharge(
                _BROUGHT_FORWARD, _BEGINNING, state.opening_balance + state.charged_before - state.paid_before
            )
        demands = []
        for due in state.dues:
            name = self.bill_of(due)
            steps = self.steps(due)
            due.last_step = steps[-1].start if steps else self.last_day(due)
            if as_posted and due.unposted is not None:
                charges.append(PlainCharge(name, LedgerTime(self.last_day(due) + DAY, 0), due.levied))
                steps = []
            # What was paid long ago has been taken off the charges, so it comes off what was asked too.
            asked = due.charged - state.paid_before
            added = max(due.own_changes, ZERO)
            demands.append(Demand(name, due.at, due.amount, steps, asked, due.rounding, due.settled_on, added))
        return allocate(demands=demands, charges=charges, payments=payments, today=today)

    def load_archive(self) -> None:
        """Bring back all that was archived, for an event that reaches that far."""
        state = self.state
        if state.shelved_through is None:
            return
        dues = [*self.records.dues.between(self.account).values(), *state.dues]
        receipts = [*self.records.receipts.between(self.account).values(), *state.receipts]
        # A reader's state may be older than the rows beside it.
        state.dues = [due for entry, due in sorted({due.entry: due for due in dues}.items()) if entry <= state.entries]
        posted = {receipt.entry: receipt for receipt in receipts if 0 < receipt.entry <= state.entries}
        state.receipts = [posted[entry] for entry in sorted(posted)]
        state.charges = payouts(self.records.entries(self.account))
        state.charged_before = state.paid_before = ZERO
        state.shelved_through = None

    def archive(self, allocation: Allocation, today: date) -> None:
        """Archive the bills whose surcharge can no longer change in the ordinary way. The rest work out the same."""
        state = self.state
        count = 0
        for due, status in zip(state.dues[:-1], allocation.demands, strict=False):
            if not _paid_in_time(due, status) and due.last_step + _ARCHIVED_AFTER >= today:
                break
            count += 1
        while count and self._bounce_needs(state.dues[:count], cut=state.dues[count].at):
            count -= 1
        if not count:
            return
        for due, status in zip(state.dues[:count], allocation.demands, strict=False):
            self.records.dues.put(self.account, due.key, due)
            matters_until = date.min if _paid_in_time(due, status) else due.last_step
            state.shelved_through = max(matters_until, state.shelved_through or date.min)
            state.charged_before += due.amount
            state.charges += [PlainCharge(debt.reference, debt.at, debt.amount) for debt in status.surcharges]
        del state.dues[:count]
        self._sum_up_before(state.dues[0].at)

    def _bounce_needs(self, dues: Sequence[Due], *, cut: LedgerTime) -> bool:
        """A sum brought forward cannot tell which debts a bounced payment covered, or which credit was in time for."""
        presented = [each.at for each in self.state.receipts if each.bounced_at and each.bounced_at > cut]
        last_step = max(due.last_step for due in dues)
        return any(at < cut or at.day < last_step for at in presented)

    def _sum_up_before(self, cut: LedgerTime) -> None:
        state = self.state
        state.charged_before += sum(charge.amount for charge in state.charges if charge.at < cut)
        state.charges = [charge for charge in state.charges if charge.at >= cut]
        recent = []
        for receipt in state.receipts:
            if receipt.entry > cut.entry or (receipt.bounced_at or receipt.at) > cut:
                recent.append(receipt)
            elif not receipt.reversed:
                state.paid_before += receipt.amount
        state.receipts = recent


def _paid_in_time(due: Due, status: DemandStatus) -> bool:
    """Then no further payment can change anything of it."""
    return not (status.debt.unpaid or status.reached or due.levied)


def payouts(entries: Entries) -> list[PlainCharge]:
    paid_out = (row for row in entries if row.kind == "payment" and row.paisa > 0)
    return [PlainCharge(row.reference, LedgerTime(row.date, row.number), rupees(row.paisa)) for row in paid_out]


def surcharge_to_post(due: Due, status: DemandStatus) -> Decimal:
    """The levy, or reversal, that brings the ledger to the calculation. An upgrade alone causes neither."""
    difference = status.surcharge - due.levied
    if due.unposted is None or status.surcharge > due.unposted:
        return difference
    return min(difference, ZERO) if status.surcharge < due.unposted else ZERO


def settled_through(today: date | None, wake_on: date | None) -> date:
    """The last day whose surcharge has been posted. A tick may have yet to wake the account."""
    today = today or date.min
    return min(today, wake_on - DAY) if wake_on and wake_on > date.min else today
