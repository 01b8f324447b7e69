"""Keep each bill's late surcharge equal to what the payments on record say it should be."""

from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from nirkh.billing.issuing import PaymentTerms, bill_id
from nirkh.billing.late import Step, last_day_to_pay, late_steps
from nirkh.days import DAY
from nirkh.events import SURCHARGE_LEVIED, SURCHARGE_REVERSED
from nirkh.money import ZERO
from nirkh.runtime.service import Work
from nirkh.runtime.shelf import Shelf
from nirkh.runtime.states import Slot
from nirkh_surcharge.books import Books
from nirkh_surcharge.entries import LATE_SURCHARGE, Entry
from nirkh_surcharge.state import Due, LedgerState, Receipt

# Banks report within days. A payment that is later still costs one more query.
_AT_HAND = timedelta(days=20)


def surcharge_on(day: date, due: Due, steps: Iterable[Step], receipts: Iterable[Receipt]) -> Step | None:
    """The last step that began by `day` with the bill still unpaid. A payment counts from the day it was made."""
    since_issue = [receipt for receipt in receipts if receipt.entry > due.entry and not receipt.reversed]
    reached = None
    for step in steps:
        if step.start <= day and sum((r.amount for r in since_issue if r.paid_on < step.start), ZERO) < due.to_pay:
            reached = step
    return reached


def last_day_of(due: Due, terms: PaymentTerms) -> date:
    return last_day_to_pay(due_date=due.due_date, delivered_on=due.delivered_on, rule=terms.late)


def steps_of(due: Due, terms: PaymentTerms) -> list[Step]:
    return late_steps(base=due.base, last_day=last_day_of(due, terms), rule=terms.late)


class Standing:
    def __init__(self, slot: Slot[LedgerState], work: Work, books: Books, dues: Shelf[Due], receipts: Shelf[Receipt]):
        self.slot, self.state, self.work, self.books = slot, slot.state, work, books
        self.dues, self.receipts = dues, receipts

    def terms(self, due: Due) -> PaymentTerms:
        """A bill keeps the terms that were printed on it."""
        return PaymentTerms.of(due.tags, due.period_end, self.work.catalogue(due.catalogue))

    def recall(self) -> None:
        """Bring back every shelved bill and payment, for an event that reaches that far."""
        state, account = self.state, self.slot.account
        if state.shelved_through:
            at_hand = {due.key for due in state.dues}
            shelved = [due for due in self.dues.between(account).values() if due.key not in at_hand]
            state.dues, state.shelved_through = sorted(shelved + state.dues, key=lambda due: due.entry), None
        state.receipts = sorted(self.receipts.between(account).values(), key=lambda receipt: receipt.entry)

    def note_change(self, changed: Due, amount: Decimal) -> None:
        """Later bills took this one in as arrears."""
        for due in self.state.dues:
            if due.entry > changed.entry:
                due.earlier_changes += amount

    def review(self, due: Due) -> date | None:
        """Levy or reverse the difference. Returns the next day on which a step could apply."""
        today, steps = self.work.today or date.min, steps_of(due, self.terms(due))
        due.last_step = steps[-1].start if steps else due.due_date
        reached = surcharge_on(today, due, steps, self.state.receipts)
        if difference := (reached.surcharge if reached else ZERO) - due.levied:
            reference, credits = (
                bill_id(self.slot.account, due.period_start, due.supplement),
                {LATE_SURCHARGE: difference},
            )
            if reached and difference > 0:
                entry, event = Entry(reached.start, "late_surcharge", reference, difference, credits), SURCHARGE_LEVIED
            else:
                entry, event = Entry(today, "reversal", reference, difference, credits), SURCHARGE_REVERSED
            self.books.post(self.slot, entry, event)
            due.levied += difference
            self.note_change(due, difference)
        coming = [step for step in steps if step.start > today]
        return coming[0].start if surcharge_on(date.max, due, coming, self.state.receipts) else None

    def _note_overdue(self) -> date | None:
        """The balance, less the bills that are not yet due. Returns the next day on which that could rise."""
        state, today = self.state, self.work.today or date.min
        coming = [(day, due) for due in state.dues if (day := last_day_of(due, self.terms(due))) >= today]
        not_yet_due = sum(max(due.current + due.own_changes, ZERO) for _, due in coming)
        self.books.set_overdue(self.slot, max(state.balance - not_yet_due, ZERO))
        return min(day for day, _ in coming) + DAY if coming and state.balance > state.overdue else None

    def settle(self) -> None:
        """Review every bill at hand, then shelve those whose surcharge can no longer change in the ordinary way."""
        state, today = self.state, self.work.today
        wakes = [self.review(due) for due in state.dues]
        self.slot.wake_on = min(filter(None, [*wakes, self._note_overdue()]), default=None)
        while today and len(state.dues) > 1 and state.dues[0].last_step + _AT_HAND < today:
            due = state.dues.pop(0)
            self.dues.put(self.slot.account, due.key, due)
            state.shelved_through = max(due.last_step, state.shelved_through or date.min)
        state.receipts = [receipt for receipt in state.receipts if state.dues and receipt.entry > state.dues[0].entry]
