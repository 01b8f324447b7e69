"""Issue bills, and revise them by posting only the difference."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from nirkh.billing.issuing import PaymentTerms, issue
from nirkh.billing.late import surcharge_base
from nirkh.model.bills import Bill, Charges, Line
from nirkh.model.errors import Refusal
from nirkh.model.events import BILL_CORRECTED, BILL_ISSUED
from nirkh.model.money import ZERO, to_paisa
from nirkh.runtime.messages import Adjusted, Completed, Revision
from nirkh_surcharge.entries import LedgerEntry, credits_for, paisa
from nirkh_surcharge.late_surcharge import AccountLedger
from nirkh_surcharge.receivable import surcharge_to_post
from nirkh_surcharge.state import Due, Share
from nirkh_surcharge.succession import succeed

# A new source or warning alone is no reason to trouble a consumer with another bill.
_EXPLANATIONS = {"lines", "warnings", "catalogue", "readings"}
_ISSUED_AGAIN = "The cancelled bill is issued again"
_NOTHING = {"lines": [], "current": to_paisa(ZERO), "kwh": Decimal(0), "peak_kwh": None, "off_peak_kwh": None}


def invoice(standing: AccountLedger, message: Adjusted) -> None:
    revised = _revise(standing, message, message.revision) if message.revision else set()
    # New bills come last, so that their arrears take in the corrections.
    for completed in message.bills:
        if completed.charges.supplement:
            _supplement(standing, completed, completed.charges.supplement)
        elif completed.charges.period_start not in revised:
            _issue(standing, completed)


def _supplement(standing: AccountLedger, completed: Completed, number: int) -> None:
    held = standing.books.supplement(standing.account, number)
    if held is None:
        _issue(standing, completed)
    elif _substance(held) != _substance(completed.charges):
        raise Refusal(f"{held.id} has been issued with other charges, and a supplementary bill is never revised")


def _issue(standing: AccountLedger, completed: Completed) -> None:
    """A bill for days that no standing bill had. Even if it was once cancelled, its days to pay start now."""
    state = standing.state
    terms = _terms(standing, completed)
    bill = issue(completed.charges, terms, account=standing.account, arrears=state.balance, today=standing.work.today)
    _post_new(standing, bill)
    share = _share(bill, terms)
    owed = bill.current + bill.arrears
    due = Due(
        period_start=bill.period_start,
        period_end=bill.period_end,
        supplement=bill.supplement,
        bill_month=bill.bill_month,
        revision=bill.revision,
        entry=state.entries,
        catalogue=bill.catalogue,
        tags=completed.tags,
        current=bill.current,
        arrears=bill.arrears,
        asked=min(bill.payable, owed),
        due_date=bill.due_date,
        first_base=share.base,
        base=share.base,
        last_step=bill.due_date,
        issued_on=max(bill.issue_date, state.dues[-1].issued_on) if state.dues else bill.issue_date,
        shares=[share],
        charged=standing.charged,
        rounding=max(owed - bill.payable, ZERO),
    )
    state.dues.append(due)
    for receipt in state.receipts:
        # The arrears took it in, so it cannot be late for this bill. Only a clock that was behind lets it be so dated.
        if receipt.at.day > due.issued_on and not receipt.reversed:
            receipt.received_on = due.issued_on
            standing.keep(receipt)


def _revise(standing: AccountLedger, message: Adjusted, revision: Revision) -> set[date]:
    """Returns the starts of the bills sent that take the place of standing ones."""
    sent = {each.charges.period_start: each for each in message.bills if not each.charges.supplement}
    latest = standing.books.latest_bills(standing.account, revision.start)
    replaced = {
        start: bill
        for start, bill in latest.items()
        if not bill.cancelled and (start in sent or start not in revision.kept)
    }
    with standing.correcting():
        dues = standing.state.dues
        amounts = [due.amount for due in dues]
        owners = {share.start: [due] for due in reversed(dues) if not due.supplement for share in due.shares}
        shares = [_share(each.charges, _terms(standing, each)) for each in sent.values()]
        successors = succeed(dues, replaced, shares)
        for due, before in zip(dues, amounts, strict=True):
            standing.note_change(due, due.amount - before)
    statuses = standing.allocate(standing.today).demands
    coming = {due.entry: surcharge_to_post(due, status) for due, status in zip(dues, statuses, strict=True)}
    # A bill that is cancelled goes ahead of the one that replaces it.
    for start in sorted(replaced.keys() | successors.keys(), key=lambda start: (start not in replaced, start)):
        old = replaced.get(start)
        completed = sent.get(start)
        if not (old and completed and _substance(old) == _substance(completed.charges)):
            own = successors.get(start) or owners[start]
            lifted = sum((amount for entry, amount in coming.items() if entry < own[0].entry), ZERO)
            _replace(standing, own, old, completed, reason=revision.reason, earlier_surcharge=lifted)
    standing.post_surcharges()
    return set(successors)


def _replace(
    standing: AccountLedger,
    dues: Sequence[Due],
    old: Bill | None,
    completed: Completed | None,
    *,
    reason: str,
    earlier_surcharge: Decimal,
) -> None:
    """Without `completed` the bill is cancelled, and without `old` its start is new. Its due date stays either way."""
    due = dues[0]
    terms = _terms(standing, completed) if completed else standing.terms(due)
    if old:
        day = max(standing.today, old.issue_date)
        revised = {"revision": old.revision + 1, "cancelled": completed is None, "issue_date": day}
        bill = old.model_copy(update=(dict(completed.charges) if completed else _NOTHING) | revised)
    elif completed:
        bill = issue(completed.charges, terms, account=standing.account, arrears=ZERO, today=standing.work.today)
    earlier_parts = sum(share.amount for share in due.shares if share.start < bill.period_start) if completed else 0
    arrears = to_paisa(due.arrears + due.earlier_changes + earlier_surcharge + earlier_parts)
    payable = terms.payable(bill.current + arrears)
    dues[-1].rounding = max(dues[-1].rounding, bill.current + arrears - payable)
    base = min(surcharge_base(bill.lines, terms.late), sum((each.base for each in dues), ZERO))
    steps = standing.terms(due).shown_steps(payable=payable, base=base, last_day=standing.last_day(due))
    owed = {"arrears": arrears, "payable": payable, "due_date": due.due_date, "late_steps": steps}
    bill = bill.model_copy(update=owed | {"reason": reason})
    if old is None:
        _post_new(standing, bill)
        return
    if bill.cancelled:
        standing.state.cancelled[bill.period_start] = bill.revision
    _post_correction(standing, bill, old.lines, bill.current - old.current)


def _post_new(standing: AccountLedger, bill: Bill) -> None:
    """A start that was cancelled before comes back as its next revision."""
    cancelled = None if bill.supplement else standing.state.cancelled.pop(bill.period_start, None)
    if cancelled:
        bill = bill.model_copy(update={"revision": cancelled + 1, "reason": _ISSUED_AGAIN})
    credits = credits_for(bill.lines)
    entry = LedgerEntry(
        bill.issue_date, "correction" if cancelled else "bill", bill.id, bill.current, credits, why=bill.reason
    )
    standing.books.post(standing.slot, entry)
    standing.books.emit(standing.slot, BILL_CORRECTED if cancelled else BILL_ISSUED, bill, bill.issue_date)
    _count(standing, bill, "corrected" if cancelled else "issued", bill.current)
    standing.work.tally["received", str(standing.work.received_ms)] += 1


def _post_correction(standing: AccountLedger, bill: Bill, old_lines: Sequence[Line], difference: Decimal) -> None:
    credits = credits_for(bill.lines, less=old_lines)
    if any(credits.values()):
        entry = LedgerEntry(bill.issue_date, "correction", bill.id, difference, credits, why=bill.reason)
        standing.books.post(standing.slot, entry)
    standing.books.emit(standing.slot, BILL_CORRECTED, bill, bill.issue_date)
    _count(standing, bill, "corrected", difference)


def _terms(standing: AccountLedger, completed: Completed) -> PaymentTerms:
    charges = completed.charges
    return PaymentTerms.of(completed.tags, charges.period_end, standing.work.catalogue(charges.catalogue))


def _share(charges: Charges, terms: PaymentTerms) -> Share:
    base = surcharge_base(charges.lines, terms.late)
    return Share(charges.period_start, charges.period_end, charges.bill_month, charges.current, base)


def _substance(charges: Charges) -> tuple[object, ...]:
    lines = [(line.code, line.quantity, line.rate, line.amount) for line in charges.lines]
    return (lines, *(getattr(charges, name) for name in Charges.model_fields if name not in _EXPLANATIONS))


def _count(standing: AccountLedger, bill: Bill, kind: str, amount: Decimal) -> None:
    tally = standing.work.tally
    tally["bills", bill.disco, bill.category, kind] += 1
    tally["billed", bill.disco, bill.category, "debit" if amount >= 0 else "credit"] += abs(paisa(amount))
