"""Reconcile the services with one another, on one snapshot of a system that may be running."""

import time
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import Connection

from nirkh.model.audit_report import AuditReport
from nirkh.model.bills import Bill
from nirkh.runtime.intake import read_clock
from nirkh.runtime.service import Work
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import INTAKE, Lane
from nirkh.runtime.system import System
from nirkh_app import ShowProgress, no_progress
from nirkh_fca.audit import unbilled_months
from nirkh_gateway import receipts
from nirkh_rating.audit import audit_energy
from nirkh_rating.life_audit import audit_lives
from nirkh_rating.stored_accounts import account_pages
from nirkh_surcharge.audit import audit_books, audit_totals, latest_bills, unapplied

# Each account's latest bills, by the start of their periods.
_Bills = dict[str, dict[date, Bill]]
_MOST_RECHECKS = 10
_MOST_RECHECKED_ACCOUNTS = 2000
_LABELS = {
    "accounts": "Accounts",
    "accounts_awaiting_correction": "  left out until the next tick",
    "bills": "Bills",
    "bank_receipts": "Banks' receipts",
    "wh_received": "Units received for closed periods",
    "wh_estimated": "  plus estimated",
    "wh_carried": "  less carried to later bills",
    "wh_held": "  less in held periods",
    "wh_billed": "Units billed",
    "paisa_on_bills": "Rupees on bills",
    "paisa_in_ledger": "Rupees charged in the ledger",
    "paisa_debits": "Debits",
    "paisa_credits": "Credits",
}
# The unit in which a sum is shown, and the power of ten that converts it.
_SHOWN_IN = {"wh": ("kwh", -3), "paisa": ("rupees", -2)}


def audit(system: System, status: ShowProgress = no_progress) -> AuditReport:
    report = AuditReport()
    mismatches: dict[str, str] = {}
    with reading(system.engine) as connection:
        for accounts in account_pages(connection):
            bills = latest_bills(connection, accounts)
            audit_books(connection, accounts, [bill for own in bills.values() for bill in own.values()], report)
            for account, mismatch in _between_services(system, connection, accounts, bills, report):
                if len(mismatches) < _MOST_RECHECKED_ACCOUNTS:
                    mismatches[account] = mismatch
                else:
                    report.fault(account, mismatch)
            status(f"Auditing: {report.sums['accounts']:,} accounts")
        audit_totals(connection, report)
    mismatches = _rechecked(system, mismatches)
    behind = " (messages are still on their way)" if mismatches and system.backlog() else ""
    for account, mismatch in mismatches.items():
        report.fault(account, mismatch + behind)
    return report


def figures(report: AuditReport) -> Iterator[tuple[str, str, Decimal]]:
    """Each sum's name, label and value, with energy in kWh and money in rupees."""
    for name, label in _LABELS.items():
        unit = name.partition("_")[0]
        shown_unit, power = _SHOWN_IN.get(unit, (unit, 0))
        yield name.replace(unit, shown_unit, 1), label, Decimal(report.sums[name]).scaleb(power)


def _rechecked(system: System, mismatches: dict[str, str]) -> dict[str, str]:
    """A bill or payment may have been on its way at the snapshot. Only what is still missing afterwards is a fault."""
    for _ in range(_MOST_RECHECKS):
        if not mismatches:
            break
        backlog = system.backlog()
        time.sleep(1 if backlog else 0)
        with reading(system.engine) as connection:
            accounts = list(mismatches)
            bills = latest_bills(connection, accounts)
            mismatches = dict(_between_services(system, connection, accounts, bills, AuditReport()))
        if not backlog:
            break
    return mismatches


def _between_services(
    system: System, connection: Connection, accounts: Sequence[str], bills: _Bills, report: AuditReport
) -> Iterator[tuple[str, str]]:
    yield from _whole_histories(system, connection, accounts, bills)
    for account, rated in audit_energy(connection, accounts, report).items():
        billed = {start: int(bill.kwh) for start, bill in bills.get(account, {}).items() if not bill.cancelled}
        for start in sorted(rated.keys() | billed.keys()):
            if start not in billed or start not in rated:
                one_sided = "rated but not billed" if start in rated else "billed but not rated"
                yield account, f"the period from {start} is {one_sided}"
            elif rated[start] not in (None, billed[start]):
                units = f"rated at {rated[start]} units, but billed for {billed[start]}"
                yield account, f"the period from {start} is {units}"
    received = receipts.of_accounts(connection, accounts)
    report.sums["bank_receipts"] += len(received)
    for account, payment_id in unapplied(connection, list(received)):
        yield account, f"the bank's receipt {payment_id} is not in the ledger"


def _whole_histories(
    system: System, connection: Connection, accounts: Sequence[str], bills: _Bills
) -> Iterator[tuple[str, str]]:
    clock = read_clock(connection)
    work = Work(connection, Lane(INTAKE, 0, clock.catalogue, today=clock.today), None, system.tariffs)
    for account, found in audit_lives(work, accounts, bills):
        remedy = f"; `nirkh problems retry --account {account}` works its bills out again"
        if isinstance(found, str):
            yield account, found + remedy
        elif months := unbilled_months(work, account, found):
            yield account, f"it closed without the fuel adjustments for {', '.join(months)}{remedy}"
