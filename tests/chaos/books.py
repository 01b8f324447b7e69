"""What a system holds at the end of a run, read alike from SQLite and PostgreSQL."""

import json
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import func, select

from nirkh.runtime.holds import held_accounts
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.tables import outbox
from nirkh.runtime.system import System
from nirkh_surcharge import queries, tables


@dataclass(frozen=True)
class Books:
    """`bills` has each revision's JSON under a name such as `0000000007:2019-03-08 revision 2`."""

    bills: dict[str, str]
    entries: dict[str, list[dict[str, Any]]]
    balances: dict[str, Decimal]
    event_counts: dict[str, int]
    held: dict[str, str]
    set_aside: dict[bytes, str]
    unsent: int


def bill_name(bill: dict[str, Any]) -> str:
    return f"{bill['id']} revision {bill['revision']}"


def read_books(system: System) -> Books:
    ledger, events = tables.ledger, tables.events
    with reading(system.engine) as connection:
        entries = defaultdict(list)
        for row in connection.execute(select(ledger).order_by(ledger.c.number)).mappings():
            entries[row["account"]].append(dict(row))
        accounts = connection.scalars(select(tables.accounts.c.account)).all()
        states = {account: queries.find_state(connection, account) for account in accounts}
        counted = select(events.c.account, func.count()).group_by(events.c.account)
        return Books(
            bills={
                bill_name(json.loads(text)): text for text in queries.bill_documents(connection, all_revisions=True)
            },
            entries=dict(entries),
            balances={account: state.balance for account, state in states.items() if state},
            event_counts=dict(connection.execute(counted).all()),
            held={hold.account: hold.reason for hold in held_accounts(connection, system.services)},
            set_aside={item.value: item.reason for item in dead_letters.listed(connection)},
            unsent=connection.scalar(select(func.count()).select_from(outbox)) or 0,
        )
