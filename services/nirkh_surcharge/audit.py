"""Hold the bills against the ledger, and its debits against its credits."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from shlex import quote
from typing import Any

from sqlalchemy import Connection, select

from nirkh.model.audit_report import AuditReport
from nirkh.model.bills import Bill, total
from nirkh.model.money import ZERO, rupees, to_paisa
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh_surcharge import tables, totals
from nirkh_surcharge.entries import LATE_SURCHARGE, RECEIVABLE, paisa
from nirkh_surcharge.read_only import read_accounts
from nirkh_surcharge.receivable import Receivable
from nirkh_surcharge.state import Receipt

_POSTED = "posted to "


def latest_bills(connection: Connection, accounts: Sequence[str]) -> dict[str, dict[date, Bill]]:
    """Ordinary bills by account and period start, cancelled ones too."""
    columns = tables.bills.c
    found = defaultdict[str, dict[date, Bill]](dict)
    query = select(columns.document).where(columns.account.in_(accounts), columns.supplement == 0)
    for bill in map(Bill.model_validate_json, connection.scalars(query.order_by(columns.revision))):
        found[bill.account][bill.period_start] = bill
    return found


def _supplements(connection: Connection, accounts: Sequence[str]) -> Iterable[Bill]:
    columns = tables.bills.c
    query = select(columns.document).where(columns.account.in_(accounts), columns.supplement > 0)
    return map(Bill.model_validate_json, connection.scalars(query))


def audit_books(connection: Connection, accounts: Sequence[str], bills: Iterable[Bill], findings: AuditReport) -> None:
    """`bills` are the ordinary ones. The supplementary ones are read here."""
    sums = findings.sums
    charged = Counter[tuple[str, str]]()
    balances = Counter[str]()
    levied = Counter[str]()
    entries = defaultdict[str, list[Any]](list)
    query = select(tables.ledger).where(tables.ledger.c.account.in_(accounts))
    for entry in connection.execute(query.order_by(tables.ledger.c.account, tables.ledger.c.number)):
        entries[entry.account].append(entry)
        postings: dict[str, int] = json.loads(entry.postings)
        if sum(postings.values()) or postings[RECEIVABLE] != entry.paisa:
            findings.fault(entry.account, f"ledger entry {entry.number} does not balance")
        for name, amount in postings.items():
            sums["paisa_debits" if amount > 0 else "paisa_credits"] += abs(amount)
            sums[_POSTED + name] += amount
        balances[entry.account] += entry.paisa
        levied[entry.account] -= postings.get(LATE_SURCHARGE, 0)
        if entry.kind in ("bill", "correction"):
            charged[entry.account, entry.reference] += entry.paisa
            sums["paisa_in_ledger"] += entry.paisa
    for bill in [*bills, *_supplements(connection, accounts)]:
        sums["bills"] += not bill.cancelled
        sums["wh_billed"] += int(bill.kwh) * 1000
        sums["paisa_on_bills"] += paisa(bill.current)
        if total(bill.lines) != bill.current:
            findings.fault(bill.account, f"the lines of {bill.id} do not add up")
        if (posted := rupees(charged.pop((bill.account, bill.id), 0))) != bill.current:
            findings.fault(bill.account, f"{bill.id} is for Rs {bill.current}, but the ledger has Rs {posted}")
    for account, reference in charged:
        findings.fault(account, f"the ledger charges for {reference}, which is no bill")
    for receivable, today in read_accounts(connection, accounts, whole=True, entries=entries.__getitem__):
        account = receivable.account
        balance = receivable.state.balance
        if balance != rupees(balances[account]):
            findings.fault(
                account, f"its balance is Rs {balance}, but its entries add up to Rs {rupees(balances[account])}"
            )
        _audit_surcharge(receivable, today, rupees(levied[account]), findings)


def _audit_surcharge(receivable: Receivable, today: date, posted: Decimal, findings: AuditReport) -> None:
    """Over the account's whole life, where the handler works on recent bills and a sum brought forward."""
    account = receivable.account
    state = receivable.state
    allocation = receivable.allocate(today)
    wrong = [
        f"{status.debt.reference} is Rs {to_paisa(due.levied)}, but works out at Rs {to_paisa(status.surcharge)}"
        for due, status in zip(state.dues, allocation.demands, strict=True)
        if due.levied != status.surcharge
    ]
    if wrong:
        advice = f"run `nirkh problems retry --account {quote(account)}`"
        findings.fault(account, f"the late surcharge on {'; on '.join(wrong)}; {advice}")
    if posted != (on_bills := to_paisa(sum((due.levied for due in state.dues), ZERO))):
        findings.fault(account, f"its bills bear Rs {on_bills} of late surcharge, but the ledger has Rs {posted}")
    allocated = allocation.balance - sum(status.surcharge for status in allocation.demands) + on_bills
    if allocated != state.balance:
        findings.fault(account, f"its balance is Rs {state.balance}, but its allocation leaves Rs {allocated}")


def audit_totals(connection: Connection, findings: AuditReport) -> None:
    """After every account: a running total that differs means entries of an account that rating does not know."""
    posted = {
        name.removeprefix(_POSTED): findings.sums.pop(name) for name in list(findings.sums) if name.startswith(_POSTED)
    }
    running = totals.in_paisa(connection)
    for name in sorted({*posted, *running} - {totals.OVERDUE}):
        if running[name] != posted.get(name, 0):
            findings.fault(
                None, f"the total of {name} is Rs {rupees(running[name])}, not Rs {rupees(posted.get(name, 0))}"
            )


def unapplied(connection: Connection, payments: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Those of these accounts and payment ids that the ledger does not have."""
    receipts = DocumentCache(connection, tables.payments, Receipt)
    receipts.prefetch(payments)
    return [key for key in payments if receipts.get(*key) is None]
