"""Read bills and statements."""

from collections import Counter
from collections.abc import Iterator, Mapping

from sqlalchemy import Connection, Select, func, select

from nirkh.model.errors import Refusal
from nirkh.model.events import BILL_CORRECTED, BILL_ISSUED
from nirkh.model.money import rupees
from nirkh.runtime.store.documents import load
from nirkh.runtime.store.lane import lanes_of
from nirkh.runtime.views import Statement, StatementEntry
from nirkh_surcharge.books import entries_of
from nirkh_surcharge.state import LedgerState
from nirkh_surcharge.tables import accounts, bills, events


def latest_revisions() -> Select[str]:
    later = bills.alias("later")
    same = (later.c.account == bills.c.account) & (later.c.period_start == bills.c.period_start)
    same &= later.c.supplement == bills.c.supplement
    superseded = select(later.c.revision).where(same, later.c.revision > bills.c.revision).exists()
    return select(bills.c.document).where(~superseded, ~bills.c.cancelled)


def bill_documents(
    connection: Connection,
    *,
    account: str | None = None,
    month: str | None = None,
    disco: str | None = None,
    all_revisions: bool = False,
) -> Iterator[str]:
    """Bills as the JSON that was issued, oldest first."""
    query = select(bills.c.document) if all_revisions else latest_revisions()
    for column, wanted in ((bills.c.account, account), (bills.c.bill_month, month), (bills.c.disco, disco)):
        if wanted is not None:
            query = query.where(column == wanted)
    query = query.order_by(bills.c.period_start, bills.c.account, bills.c.supplement, bills.c.revision)
    return iter(connection.scalars(query.execution_options(yield_per=1000)))


def event_positions(connection: Connection) -> dict[int, int]:
    """The number of each partition's last event."""
    return {lane.partition: lane.last_written for lane in lanes_of(connection, "surcharge")}


def count_bills(connection: Connection, after: Mapping[int, int]) -> tuple[int, int]:
    """How many bills have been issued, and how many corrected, since those positions."""
    counts = Counter[str]()
    for partition, number in after.items():
        since = (events.c.partition == partition, events.c.number > number)
        counts.update(
            dict(connection.execute(select(events.c.type, func.count()).where(*since).group_by(events.c.type)).all())
        )
    return counts[BILL_ISSUED], counts[BILL_CORRECTED]


def find_state(connection: Connection, account: str) -> LedgerState | None:
    text = connection.scalar(select(accounts.c.state).where(accounts.c.account == account))
    state = load(LedgerState, text) if text else None
    return state if state and state.since else None


def ledger_state(connection: Connection, account: str) -> LedgerState:
    if state := find_state(connection, account):
        return state
    raise Refusal(f"There is no account {account}; ids are text, so leading zeros matter")


def statement(connection: Connection, account: str) -> Statement:
    """The entries alone. `views.statement` adds what is unpaid."""
    ledger_state(connection, account)
    rows = entries_of(connection, account)
    entries = [
        StatementEntry(date=r.date, kind=r.kind, amount=rupees(r.paisa), reference=r.reference, by=r.by, why=r.why)
        for r in rows
    ]
    return Statement(account=account, balance=rupees(sum(row.paisa for row in rows)), entries=entries)
