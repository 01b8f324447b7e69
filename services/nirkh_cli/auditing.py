"""Reconcile the services with one another, on one snapshot of a system that may be running."""

import time
from collections.abc import Iterator, Sequence
from datetime import date

from sqlalchemy import Connection

from nirkh.model.audit_report import AuditReport
from nirkh.model.bills import Bill
from nirkh.runtime.intake import read_clock
from nirkh.runtime.service import Work
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import INTAKE, Lane
from nirkh.runtime.system import System
from nirkh_cli.terminal import Status
from nirkh_fca.audit import unbilled_months
from nirkh_gateway import receipts
from nirkh_rating.audit import audit_energy
from nirkh_rating.life_audit import audit_lives
from nirkh_rating.stored_accounts import account_pages
from nirkh_surcharge.audit import audit_books, audit_totals, latest_bills, unapplied

_LOOKS = 10
_MOST_DOUBTS = 2000


def audit(system: System, status: Status) -> AuditReport:
    findings, doubts = AuditReport(), dict[str, str]()
    with reading(system.engine) as connection:
        for accounts in account_pages(connection):
            bills = latest_bills(connection, accounts)
            audit_books(connection, accounts, [bill for own in bills.values() for bill in own.values()], findings)
            for account, doubt in _between_services(system, connection, accounts, bills, findings):
                if len(doubts) < _MOST_DOUBTS:
                    doubts[account] = doubt
                else:
                    findings.fault(account, doubt)
            status.show(f"Auditing: {findings.sums['accounts']:,} accounts")
        audit_totals(connection, findings)
    # A bill or payment may have been on its way at the snapshot. Only what is still missing afterwards is a fault.
    for _ in range(_LOOKS):
        if not doubts:
            break
        moving = system.backlog()
        time.sleep(1 if moving else 0)
        with reading(system.engine) as connection:
            accounts = list(doubts)
            doubts = dict(
                _between_services(system, connection, accounts, latest_bills(connection, accounts), AuditReport())
            )
        if not moving:
            break
    behind = " (messages are still on their way)" if doubts and system.backlog() else ""
    for account, doubt in doubts.items():
        findings.fault(account, doubt + behind)
    return findings


def _between_services(
    system: System,
    connection: Connection,
    accounts: Sequence[str],
    bills: dict[str, dict[date, Bill]],
    findings: AuditReport,
) -> Iterator[tuple[str, str]]:
    yield from _lives(system, connection, accounts, bills)
    for account, expected in audit_energy(connection, accounts, findings).items():
        billed = {start: int(bill.kwh) for start, bill in bills.get(account, {}).items() if not bill.cancelled}
        for start in sorted(expected.keys() | billed.keys()):
            if start not in billed or start not in expected:
                one_sided = "rated but not billed" if start in expected else "billed but not rated"
                yield account, f"the period from {start} is {one_sided}"
            elif expected[start] not in (None, billed[start]):
                yield (
                    account,
                    f"the period from {start} is rated at {expected[start]} units, but billed for {billed[start]}",
                )
    received = receipts.of_accounts(connection, accounts)
    findings.sums["bank_receipts"] += len(received)
    for account, payment_id in unapplied(connection, list(received)):
        yield account, f"the bank's receipt {payment_id} is not in the ledger"


def _lives(
    system: System, connection: Connection, accounts: Sequence[str], bills: dict[str, dict[date, Bill]]
) -> Iterator[tuple[str, str]]:
    clock = read_clock(connection)
    work = Work(connection, Lane(INTAKE, 0, clock.catalogue, today=clock.today), None, system.tariffs)
    for account, found in audit_lives(work, accounts, bills):
        remedy = f"; `nirkh problems retry --account {account}` works its bills out again"
        if isinstance(found, str):
            yield account, found + remedy
        elif months := unbilled_months(work, account, found):
            yield account, f"it closed without the fuel adjustments for {', '.join(months)}{remedy}"
