"""Running totals of each ledger account, and of what is overdue, so that showing them scans nothing."""

from collections import Counter
from collections.abc import Mapping

from sqlalchemy import Connection, func, select

from nirkh.model.money import rupees
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.views import Totals
from nirkh_surcharge import tables
from nirkh_surcharge.entries import CASH, LATE_SURCHARGE, OPENING, RECEIVABLE

OVERDUE = "overdue"


def add(connection: Connection, partition: int, changes: Mapping[str, int]) -> None:
    if changes:
        columns = tables.totals.c
        held = dict(connection.execute(select(columns.name, columns.paisa).where(columns.partition == partition)).all())
        rows = [
            {"partition": partition, "name": name, "paisa": held.get(name, 0) + more} for name, more in changes.items()
        ]
        upsert(connection, tables.totals, rows)


def in_paisa(connection: Connection) -> Counter[str]:
    columns = tables.totals.c
    sums = connection.execute(select(columns.name, func.sum(columns.paisa)).group_by(columns.name))
    return Counter({name: int(paisa) for name, paisa in sums})


def totals(connection: Connection) -> Totals:
    held = in_paisa(connection)
    not_billed = (RECEIVABLE, CASH, OPENING, LATE_SURCHARGE, OVERDUE)
    return Totals(
        billed=rupees(-sum(paisa for name, paisa in held.items() if name not in not_billed)),
        late_surcharge=rupees(-held[LATE_SURCHARGE]),
        collected=rupees(held[CASH]),
        owed=rupees(held[RECEIVABLE]),
        overdue=rupees(held[OVERDUE]),
    )
