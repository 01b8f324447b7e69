"""Keep the ledger's late surcharge, and what is overdue, equal to what `nirkh.receivables` works out."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from nirkh.billing.issuing import PaymentTerms
from nirkh.billing.late import SurchargeStep, last_day_to_pay, late_steps
from nirkh.model.days import DAY
from nirkh.model.events import SURCHARGE_LEVIED, SURCHARGE_REVERSED
from nirkh.model.money import ZERO
from nirkh.receivables import Allocation, Demand, DemandStatus, LedgerTime, Remittance, allocate
from nirkh.runtime.service import Work
from nirkh.runtime.store.account_states import AccountRow
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh_surcharge.books import Books
from nirkh_surcharge.entries import LATE_SURCHARGE, LedgerEntry
from nirkh_surcharge.receivable import Receivable, Records, settled_through, surcharge_to_post
from nirkh_surcharge.state import Due, LedgerState, Receipt
from nirkh_surcharge.upgrade import upgrade


def surcharge_on(
    day: date, due: Due, steps: Iterable[SurchargeStep], receipts: Iterable[Receipt]
) -> SurchargeStep | None:
    """The step reached by `day` of one bill taken alone, with its arrears, against the payments posted since."""
    demand = Demand("", LedgerTime(date.min, 0), due.to_pay, list(steps), due.to_pay)
    since = (receipt for receipt in receipts if receipt.entry > due.entry and not receipt.reversed)
    payments = [Remittance(receipt.payment_id, receipt.at, receipt.amount) for receipt in since]
    return allocate(demands=[demand], charges=(), payments=payments, today=day).demands[0].reached


def last_day_of(due: Due, terms: PaymentTerms) -> date:
    return last_day_to_pay(due_date=due.due_date, delivered_on=due.delivered_on, rule=terms.late)


def steps_of(due: Due, terms: PaymentTerms) -> list[SurchargeStep]:
    return late_steps(base=due.base, last_day=last_day_of(due, terms), rule=terms.late)


class AccountLedger(Receivable):
    """An account in the handler's transaction."""

    def __init__(
        self,
        slot: AccountRow[LedgerState],
        work: Work,
        books: Books,
        dues: DocumentCache[Due],
        receipts: DocumentCache[Receipt],
    ):
        records = Records(work.connection, dues, receipts, books.entries, work.catalogue)
        super().__init__(slot.account, slot.state, records)
        self.slot = slot
        self.work = work
        self.books = books
        self.dues = dues
        self.receipts = receipts
        self.today = work.today or date.min
        if not self.state.allocated:
            upgrade(self, settled_through(work.today, slot.wake_on))

    def keep(self, receipt: Receipt) -> None:
        self.receipts.put(self.account, receipt.payment_id, receipt)

    def note_change(self, changed: Due, amount: Decimal) -> None:
        """Later bills took this one in as arrears."""
        for due in self.state.dues:
            if due.entry > changed.entry:
                due.earlier_changes += amount

    @contextmanager
    def correcting(self) -> Iterator[None]:
        """Whatever is done to the amounts within this, no bill is settled later, and none asks for more in time."""
        self.load_archive()
        before = self.allocate(self.today).demands
        yield
        for due, was, now in zip(self.state.dues, before, self.allocate(self.today).demands, strict=True):
            paid_as_asked = was.settled_on and not was.debt.unpaid and was.charged <= due.charged
            would_be_later = was.settled_on and was.settled_on < (now.settled_on or date.max)
            if (paid_as_asked or would_be_later) and was.settled_on != due.settled_on:
                due.settled_by = self._payers(due, was) if paid_as_asked else None
                due.settled_on = was.settled_on
            due.charged = min(due.charged, was.charged, now.charged)

    def _payers(self, due: Due, status: DemandStatus) -> list[str] | None:
        """None if credit paid any of it, since every earlier payment had a part in that."""
        payers = [reference for reference, _ in status.debt.paid_by]
        later = {receipt.payment_id for receipt in self.state.receipts if receipt.at > due.at}
        later |= {self.bill_of(other) for other in self.state.dues if other.at > due.at}
        return payers if later.issuperset(payers) else None

    @contextmanager
    def backdating(self) -> Iterator[None]:
        """A surcharge that a payment within this reverses was never owed, so no correction may take its place."""
        before = self.allocate(self.today).demands
        paid_before = self.state.paid_before
        added = [
            max(was.charged + paid_before - due.charged, ZERO) for due, was in zip(self.state.dues, before, strict=True)
        ]
        yield
        # Asking less of one bill can reverse its surcharge too.
        for index, due in enumerate(self.state.dues):
            if added[index]:
                now = self.allocate(self.today).demands[index]
                due.charged = min(due.charged, now.charged + paid_before - added[index])

    def review(self, due: Due) -> date | None:
        """Bring the surcharges up to date. Returns the next day on which a step of this one's could apply."""
        return self.post_surcharges().demands[self.state.dues.index(due)].next_step

    def post_surcharges(self) -> Allocation:
        allocation = self.allocate(self.today)
        for due, status in zip(self.state.dues, allocation.demands, strict=True):
            if difference := surcharge_to_post(due, status):
                self._post_surcharge(due, status, difference)
            due.unposted = None if status.surcharge == due.levied else status.surcharge
        return allocation

    def _post_surcharge(self, due: Due, status: DemandStatus, difference: Decimal) -> None:
        reference = due.levied_on_bill or status.debt.reference
        credits = {LATE_SURCHARGE: difference}
        if status.reached and difference > 0:
            entry = LedgerEntry(status.reached.start, "late_surcharge", reference, difference, credits)
            self.books.post(self.slot, entry, SURCHARGE_LEVIED)
        else:
            self.books.post(
                self.slot, LedgerEntry(self.today, "reversal", reference, difference, credits), SURCHARGE_REVERSED
            )
        due.levied += difference
        due.levied_on_bill = reference if due.levied else None
        self.note_change(due, difference)

    def settle(self) -> None:
        """Post what has changed, and note what is overdue and the next day on which either could rise."""
        allocation = self.post_surcharges()
        wakes = [status.next_step for status in allocation.demands if status.next_step]
        not_yet_due = ZERO
        for due, status in zip(self.state.dues, allocation.demands, strict=True):
            if status.debt.unpaid and (last_day := self.last_day(due)) >= self.today:
                not_yet_due += status.debt.unpaid
                wakes.append(last_day + DAY)
        self.books.set_overdue(self.slot, max(self.state.balance - not_yet_due, ZERO))
        self.slot.wake_on = min(wakes, default=None)
        self.archive(allocation, self.today)
