"""Hold the bills against the ledger, and its debits against its credits."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from sqlalchemy import Connection, select

from nirkh.bills import Bill, total
from nirkh.findings import Findings
from nirkh.money import rupees
from nirkh.runtime.documents import load
from nirkh.runtime.shelf import Shelf
from nirkh_surcharge import tables, totals
from nirkh_surcharge.entries import RECEIVABLE, paisa
from nirkh_surcharge.state import LedgerState, Receipt

_POSTED = "posted to "


def latest_bills(connection: Connection, accounts: Sequence[str]) -> dict[str, dict[date, Bill]]:
    """Ordinary bills by account and period start, cancelled ones too."""
    columns, found = tables.bills.c, defaultdict[str, dict[date, Bill]](dict)
    query = select(columns.document).where(columns.account.in_(accounts), columns.supplement == 0)
    for bill in map(Bill.model_validate_json, connection.scalars(query.order_by(columns.revision))):
        found[bill.account][bill.period_start] = bill
    return found


def _supplements(connection: Connection, accounts: Sequence[str]) -> Iterable[Bill]:
    columns = tables.bills.c
    query = select(columns.document).where(columns.account.in_(accounts), columns.supplement > 0)
    return map(Bill.model_validate_json, connection.scalars(query))


def audit_books(connection: Connection, accounts: Sequence[str], bills: Iterable[Bill], findings: Findings) -> None:
    """`bills` are the ordinary ones. The supplementary ones are read here."""
    sums, charged, balances = findings.sums, Counter[tuple[str, str]](), Counter[str]()
    for entry in connection.execute(select(tables.ledger).where(tables.ledger.c.account.in_(accounts))):
        postings: dict[str, int] = json.loads(entry.postings)
        if sum(postings.values()) or postings[RECEIVABLE] != entry.paisa:
            findings.fault(entry.account, f"ledger entry {entry.number} does not balance")
        for name, amount in postings.items():
            sums["paisa_debits" if amount > 0 else "paisa_credits"] += abs(amount)
            sums[_POSTED + name] += amount
        balances[entry.account] += entry.paisa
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
    states = select(tables.accounts.c.account, tables.accounts.c.state).where(tables.accounts.c.account.in_(accounts))
    for account, text in connection.execute(states):
        if (balance := load(LedgerState, text).balance) != rupees(balances[account]):
            findings.fault(
                account, f"its balance is Rs {balance}, but its entries add up to Rs {rupees(balances[account])}"
            )


def audit_totals(connection: Connection, findings: Findings) -> None:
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
    shelf = Shelf(connection, tables.payments, Receipt)
    shelf.prefetch(payments)
    return [key for key in payments if shelf.get(*key) is None]
