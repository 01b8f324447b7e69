"""Issue bills, and revise them by posting only the difference."""

from datetime import date
from decimal import Decimal

from nirkh.billing.issuing import PaymentTerms, issue
from nirkh.billing.late import surcharge_base
from nirkh.bills import Bill, Charges
from nirkh.errors import Refusal
from nirkh.events import BILL_CORRECTED, BILL_ISSUED, Adjusted, Completed, Revision
from nirkh.money import ZERO, to_paisa
from nirkh.runtime.service import Work
from nirkh_surcharge.entries import Entry, Kind, credits_for, paisa
from nirkh_surcharge.standing import Standing, last_day_of
from nirkh_surcharge.state import Due

# A new source or warning alone is no reason to trouble a consumer with another bill.
_EXPLANATIONS = {"lines", "warnings", "catalogue", "readings"}
_ISSUED_AGAIN = "The cancelled bill is issued again"


def invoice(standing: Standing, message: Adjusted) -> None:
    issued = _revise(standing, message, message.revision) if message.revision else set()
    # New bills come last, so that their arrears take in the corrections.
    for completed in message.bills:
        if completed.charges.supplement:
            _supplement(standing, completed, completed.charges.supplement)
        elif completed.charges.period_start not in issued:
            _issue(standing, completed)


def _supplement(standing: Standing, completed: Completed, number: int) -> None:
    held = standing.books.supplement(standing.slot.account, number)
    if held is None:
        _issue(standing, completed)
    elif _substance(held) != _substance(completed.charges):
        raise Refusal(f"{held.id} has been issued with other charges, and a supplementary bill is never revised")


def _issue(standing: Standing, completed: Completed) -> None:
    slot, work, charges = standing.slot, standing.work, completed.charges
    terms = PaymentTerms.of(completed.tags, charges.period_end, work.catalogue(charges.catalogue))
    bill = issue(charges, terms, account=slot.account, arrears=slot.state.balance, today=work.today)
    cancelled = None if bill.supplement else slot.state.cancelled.pop(bill.period_start, None)
    if cancelled:
        # The consumer was told that nothing was owed on it, so the days to pay start again.
        bill = bill.model_copy(update={"revision": cancelled + 1, "reason": _ISSUED_AGAIN})
        slot.state.dues = [due for due in slot.state.dues if due.key != bill.period_start.isoformat()]
    kind: Kind = "correction" if cancelled else "bill"
    standing.books.post(
        slot, Entry(bill.issue_date, kind, bill.id, bill.current, credits_for(bill.lines), why=bill.reason)
    )
    standing.books.emit(slot, BILL_CORRECTED if cancelled else BILL_ISSUED, bill, bill.issue_date)
    base = surcharge_base(bill.lines, terms.late)
    due = Due(
        period_start=bill.period_start,
        period_end=bill.period_end,
        supplement=bill.supplement,
        bill_month=bill.bill_month,
        revision=bill.revision,
        entry=slot.state.entries,
        catalogue=bill.catalogue,
        tags=completed.tags,
        current=bill.current,
        arrears=bill.arrears,
        asked=min(bill.payable, bill.current + bill.arrears),
        due_date=bill.due_date,
        first_base=base,
        base=base,
        last_step=bill.due_date,
    )
    slot.state.dues.append(due)
    _count(work, bill, "corrected" if cancelled else "issued", bill.current)
    work.tally["received", str(work.received_ms)] += 1


def _revise(standing: Standing, message: Adjusted, revision: Revision) -> set[date]:
    """Returns the starts of the bills that had been issued before and were not cancelled."""
    standing.recall()
    latest = standing.books.latest_bills(standing.slot.account, revision.start)
    latest = {start: bill for start, bill in latest.items() if not bill.cancelled}
    sent = {
        completed.charges.period_start: completed for completed in message.bills if not completed.charges.supplement
    }
    for due in standing.state.dues:
        old = None if due.supplement else latest.get(due.period_start)
        if old and due.period_start in sent:
            completed = sent[due.period_start]
            if _substance(old) != _substance(completed.charges):
                due.tags, due.period_end, due.catalogue = (
                    completed.tags,
                    completed.charges.period_end,
                    completed.charges.catalogue,
                )
                _correct(standing, due, old, completed.charges, revision.reason)
        elif old and due.period_start not in revision.kept:
            _correct(standing, due, old, None, revision.reason)
        standing.review(due)
    return set(latest)


def _substance(charges: Charges) -> tuple[object, ...]:
    lines = [(line.code, line.quantity, line.rate, line.amount) for line in charges.lines]
    return (lines, *(getattr(charges, name) for name in Charges.model_fields if name not in _EXPLANATIONS))


def _correct(standing: Standing, due: Due, old: Bill, charges: Charges | None, reason: str) -> None:
    """Without charges, the bill is cancelled. A revision keeps its bill's due date."""
    nothing = {"lines": [], "current": to_paisa(ZERO), "kwh": Decimal(0), "peak_kwh": None, "off_peak_kwh": None}
    new = old.model_copy(update=dict(charges) if charges else nothing)
    terms, difference = standing.terms(due), new.current - old.current
    due.revision, due.bill_month, due.cancelled = old.revision + 1, new.bill_month, charges is None
    if due.cancelled:
        standing.state.cancelled[due.period_start] = due.revision
    due.base = min(due.first_base, surcharge_base(new.lines, terms.late))
    due.own_changes += difference
    standing.note_change(due, difference)
    arrears = to_paisa(due.arrears + due.earlier_changes)
    payable, day = terms.payable(new.current + arrears), max(standing.work.today or old.issue_date, old.issue_date)
    last_day = last_day_of(due, terms)
    revised = {"revision": due.revision, "cancelled": due.cancelled, "reason": reason, "issue_date": day}
    owed = {"arrears": arrears, "payable": payable, "due_date": due.due_date}
    steps = terms.shown_steps(payable=payable, base=due.base, last_day=last_day)
    bill = new.model_copy(update=revised | owed | {"late_steps": steps})
    credits = credits_for(bill.lines, less=old.lines)
    if any(credits.values()):
        standing.books.post(standing.slot, Entry(day, "correction", bill.id, difference, credits, why=reason))
    standing.books.emit(standing.slot, BILL_CORRECTED, bill, day)
    _count(standing.work, bill, "corrected", difference)


def _count(work: Work, bill: Bill, kind: str, amount: Decimal) -> None:
    work.tally["bills", bill.disco, bill.category, kind] += 1
    work.tally["billed", bill.disco, bill.category, "debit" if amount >= 0 else "credit"] += abs(paisa(amount))
