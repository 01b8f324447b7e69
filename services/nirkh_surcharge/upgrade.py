"""Fill in what format 0001 did not store of an account, from its ledger and its bills. Nothing is posted."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from sqlalchemy import select

from nirkh.billing.issuing import bill_id
from nirkh.billing.late import surcharge_base
from nirkh.model.bills import Bill
from nirkh.model.days import DAY
from nirkh.model.money import ZERO, rupees
from nirkh.receivables import LedgerTime
from nirkh_surcharge import tables
from nirkh_surcharge.receivable import Entries, Receivable, payouts
from nirkh_surcharge.state import Due, Receipt, Share
from nirkh_surcharge.succession import succeed


def upgrade(account: Receivable, today: date) -> None:
    """`today` is the last day whose surcharge was posted. Any that the calculation differs from is left standing."""
    state = account.state
    records = account.records
    name = account.account
    state.allocated = True
    if not state.entries:
        return
    entries = [row for row in records.entries(name) if row.number <= state.entries]
    archived = records.dues.between(name) if state.shelved_through else {}
    for key in archived:
        records.dues.put(name, key, None)
    dues = {(due.period_start, due.supplement): due for due in [*archived.values(), *state.dues]}
    state.dues = sorted((due for due in dues.values() if due.entry <= state.entries), key=lambda due: due.entry)
    receipts = (each for each in records.receipts.between(name).values() if 0 < each.entry <= state.entries)
    state.receipts = sorted(receipts, key=lambda receipt: receipt.entry)
    state.charges = payouts(entries)
    state.shelved_through = None
    _date_receipts(account, entries, today)
    _place_dues(account, entries, today)
    if any(due.revision > 1 for due in state.dues):
        _follow_revisions(account)
    for due, status in zip(state.dues, account.allocate(today).demands, strict=True):
        due.unposted = None if status.surcharge == due.levied else status.surcharge


def _date_receipts(account: Receivable, entries: Entries, today: date) -> None:
    """The day on which a payment came was not kept, but it is no later than the entries that follow it."""
    by_id = {receipt.payment_id: receipt for receipt in account.state.receipts}
    by_entry = {receipt.entry: receipt for receipt in account.state.receipts}
    latest = before_step = today if today > date.min else date.max
    changed: list[Receipt] = []
    for row in reversed(entries):
        if receipt := by_entry.get(row.number):
            if (received_on := min(latest, before_step)) < receipt.paid_on:
                receipt.received_on = received_on
                changed.append(receipt)
        elif row.kind == "late_surcharge":
            before_step = min(before_step, row.date - DAY)
        elif row.kind == "bill":
            latest = min(latest, row.date)
        elif row.kind != "payment":
            # A bounce or a correction levies for days gone by, so the levies that follow it date nothing.
            before_step = latest
            if row.kind == "reversal" and row.by and (bounced := by_id.get(row.reference)):
                bounced.bounced_at = LedgerTime(min(row.date, latest), row.number)
                changed.append(bounced)
    for receipt in changed:
        account.records.receipts.put(account.account, receipt.payment_id, receipt)


def _place_dues(account: Receivable, entries: Entries, today: date) -> None:
    by_entry = {due.entry: due for due in account.state.dues}
    cash = {receipt.entry for receipt in account.state.receipts}
    cash |= {receipt.bounced_at.entry for receipt in account.state.receipts if receipt.bounced_at}
    charged = 0
    issued_on = date.min
    for row in entries:
        charged += 0 if row.number in cash else row.paisa
        if due := by_entry.get(row.number):
            due.issued_on = issued_on = max(issued_on, row.date)
            due.charged = rupees(charged)
    for due in account.state.dues:
        due.rounding = due.current + due.arrears - due.asked
        due.levied_on_bill = bill_id(account.account, due.period_start, due.supplement) if due.levied else None
        if not due.cancelled:
            due.shares = [Share(due.period_start, due.period_end, due.bill_month, due.amount, due.base)]
        if due.delivered_on and due.delivered_on > max(today, due.due_date):
            due.delivered_on = None


def _follow_revisions(account: Receivable) -> None:
    """Go through the bills as they were issued, so that one whose dates moved joins the due of the one before it."""
    state = account.state
    stored = {due.period_start: due for due in state.dues if not due.supplement}
    columns = tables.bills.c
    query = select(columns.document).where(columns.account == account.account, columns.supplement == 0)
    texts = account.records.connection.scalars(query.order_by(columns.period_start, columns.revision))
    bills = [bill for bill in map(Bill.model_validate_json, texts) if bill.period_start in stored]
    # Of a bill that was cancelled and came back, only the last due was kept.
    first_revision: dict[date, int] = {}
    for bill, before in zip(bills, [None, *bills], strict=False):
        if before is None or before.id != bill.id or before.cancelled:
            first_revision[bill.period_start] = bill.revision
    issued = [due for due in state.dues if due.supplement]
    for together in _issued_together([bill for bill in bills if bill.revision >= first_revision[bill.period_start]]):
        sent = {bill.period_start: _share(account, stored[bill.period_start], bill) for bill in together}
        revised = {bill.period_start for bill in together if bill.revision > first_revision[bill.period_start]}
        found = succeed(issued, revised, [sent[bill.period_start] for bill in together if not bill.cancelled])
        for start in sorted(sent.keys() - revised):
            due = stored[start]
            if start in found:
                _join(due, found[start][-1])
                continue
            due.shares = [sent[start]]
            due.period_end = sent[start].end
            due.own_changes = ZERO
            due.base = due.first_base
            due.cancelled = False
            issued.append(due)
    state.dues = sorted(issued, key=lambda due: due.entry)


def _issued_together(bills: Sequence[Bill]) -> Iterator[list[Bill]]:
    """Those of one day, but no two revisions of one bill."""
    groups = defaultdict[tuple[date, int], list[Bill]](list)
    seen = Counter[tuple[date, str]]()
    for bill in bills:
        seen[bill.issue_date, bill.id] += 1
        groups[bill.issue_date, seen[bill.issue_date, bill.id]].append(bill)
    return (groups[key] for key in sorted(groups))


def _share(account: Receivable, due: Due, bill: Bill) -> Share:
    base = surcharge_base(bill.lines, account.terms(due).late)
    return Share(bill.period_start, bill.period_end, bill.bill_month, bill.current, base)


def _join(later: Due, first: Due) -> None:
    """The later bill was printed with a due date of its own, which its consumer was entitled to go by."""
    first.due_date = max(first.due_date, later.due_date)
    first.delivered_on = later.delivered_on or first.delivered_on
    first.levied += later.levied
    first.levied_on_bill = later.levied_on_bill or first.levied_on_bill
