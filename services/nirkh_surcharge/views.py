"""What the surcharge service shows of itself: see `nirkh.runtime.views.Ledger`."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, func, select

from nirkh.model.events import cloud_event
from nirkh.model.inputs import Payment
from nirkh.runtime.service import Work
from nirkh.runtime.views import Owing, Statement
from nirkh_surcharge import queries, tables
from nirkh_surcharge.queries import bill_documents, event_positions
from nirkh_surcharge.read_only import read_accounts
from nirkh_surcharge.totals import totals
from nirkh_surcharge.unpaid import owing_on, unpaid_items

__all__ = ["bill_documents", "events_after", "owing", "statement", "totals"]


def statement(connection: Connection, account: str) -> Statement:
    entries = queries.statement(connection, account)
    ((receivable, today),) = read_accounts(connection, [account], whole=True)
    return entries.model_copy(update={"unpaid": unpaid_items(receivable, today)})


def owing(work: Work, account: str, received: Sequence[Payment]) -> Owing | None:
    for receivable, posted_through in read_accounts(work.connection, [account], whole=False):
        if receivable.state.since:
            return owing_on(receivable, work.today or posted_through, received)
    return None


def events_after(
    connection: Connection, positions: Mapping[int, int], limit: int
) -> tuple[list[dict[str, Any]], dict[int, int]]:
    """A partition's events are numbered under its lock, so none can appear behind a position already passed."""
    events = tables.events.c
    bills = tables.bills.c
    named = (
        (bills.account == events.account)
        & (bills.period_start == events.period_start)
        & (bills.supplement == func.coalesce(events.supplement, 0))
        & (bills.revision == events.revision)
    )
    data = func.coalesce(events.data, bills.document)
    query = select(events.number, events.account, events.sequence, events.type, events.day, data)
    query = query.outerjoin(tables.bills, named).order_by(events.number)
    found: list[dict[str, Any]] = []
    reached = {}
    for partition, last in event_positions(connection).items():
        reached[partition] = positions.get(partition, 0)
        if len(found) < limit and reached[partition] < last:
            later = query.where(events.partition == partition, events.number > reached[partition])
            for number, account, sequence, kind, day, text in connection.execute(later.limit(limit - len(found))):
                found.append(cloud_event(kind, account, sequence, day) | {"data": json.loads(text)})
                reached[partition] = number
    return found, reached
