"""A transaction's view of a service's accounts: their state, their holds, and when each must next be woken."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from sqlalchemy import Connection, Table, func, select

from nirkh.runtime.store.bulk import rows_for, upsert
from nirkh.runtime.store.documents import dump, load

S = TypeVar("S")
NEXT_TICK = date.min
_COLUMNS = "t.account, CAST(t.wake_on AS TEXT), t.held, t.state"


@dataclass(slots=True)
class AccountRow(Generic[S]):
    """One account. Whatever is changed here is written when the transaction ends."""

    account: str
    state: S
    wake_on: date | None = None
    held: str | None = None  # Why it cannot be billed.
    stored: tuple[date | None, str | None, str] | None = None


class AccountStates(Generic[S]):
    def __init__(self, connection: Connection, table: Table, model: type[S], partition: int) -> None:
        self._connection = connection
        self._table = table
        self._model = model
        self._partition = partition
        self._rows: dict[str, AccountRow[S]] = {}
        self._touched: dict[str, AccountRow[S]] = {}
        # No account that this transaction has left alone is due before this day.
        self._untouched_from = date.min

    def prefetch(self, accounts: Iterable[str]) -> None:
        unknown = [account for account in dict.fromkeys(accounts) if account not in self._rows]
        keys = [(account,) for account in unknown]
        for account, day, held, text in rows_for(self._connection, self._table, _COLUMNS, keys, "account ="):
            wake_on = date.fromisoformat(day) if day else None
            self._rows[account] = AccountRow(account, load(self._model, text), wake_on, held, (wake_on, held, text))
        for account in unknown:
            if account not in self._rows:
                self._rows[account] = AccountRow(account, self._model())

    def __getitem__(self, account: str) -> AccountRow[S]:
        if account not in self._rows:
            self.prefetch([account])
        row = self._touched[account] = self._rows[account]
        return row

    def due(self, day: date, most: int) -> list[str]:
        """The accounts that a tick must wake, in an order that does not depend on how messages were batched."""
        columns = self._table.c
        touched = self._touched
        mine = columns.partition == self._partition
        # Nothing is written here, because on SQLite the first write shuts out the other services.
        found = [(row.wake_on, account) for account, row in touched.items() if row.wake_on and row.wake_on <= day]
        if self._untouched_from <= day:
            query = select(columns.wake_on, columns.account).order_by(columns.wake_on, columns.account)
            rows = self._connection.execute(query.where(mine, columns.wake_on <= day).limit(most + len(touched))).all()
            stored = [(wake_on, account) for wake_on, account in rows if account not in touched]
            found += stored
            if not stored:
                later = select(func.min(columns.wake_on)).where(mine, columns.wake_on > day)
                self._untouched_from = self._connection.scalar(later) or date.max
        return [account for _, account in sorted(found)[:most]]

    def wake_all(self) -> None:
        """Have the next tick look at every account of the partition."""
        self.flush()
        self._rows = {}
        everyone = self._table.update().where(self._table.c.partition == self._partition)
        self._connection.execute(everyone.values(wake_on=NEXT_TICK))

    def suspend(self, account: str, reason: str) -> None:
        """Hold an account without reading its state, which may be what is wrong."""
        update = self._table.update().where(self._table.c.account == account)
        self._write([self._touched.pop(account)] if account in self._touched else [])
        self._rows.pop(account, None)
        self._connection.execute(update.values(wake_on=None, held=reason))

    def flush(self) -> None:
        self._write(self._touched.values())
        self._touched = {}
        self._untouched_from = date.min

    def _write(self, accounts: Iterable[AccountRow[S]]) -> None:
        changed = []
        for row in accounts:
            state = dump(row.state)
            if (row.wake_on, row.held, state) != row.stored:
                row.stored = (row.wake_on, row.held, state)
                key = {"account": row.account, "partition": self._partition}
                changed.append(key | {"wake_on": row.wake_on, "held": row.held, "state": state})
        upsert(self._connection, self._table, changed)
