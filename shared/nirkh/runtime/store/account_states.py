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


@dataclass(slots=True)
class AccountRow(Generic[S]):
    """One account. Whatever is changed here is written when the transaction ends."""

    account: str
    state: S
    wake_on: date | None = None
    held: str | None = None
    stored: tuple[date | None, str | None, str] | None = None


class AccountStates(Generic[S]):
    def __init__(self, connection: Connection, table: Table, model: type[S], partition: int) -> None:
        self._connection, self._table, self._model, self._partition = connection, table, model, partition
        self._slots: dict[str, AccountRow[S]] = {}
        self._touched: dict[str, AccountRow[S]] = {}
        # No account that this transaction has left alone is due before this day.
        self._untouched_from = date.min

    def prefetch(self, accounts: Iterable[str]) -> None:
        unknown = [account for account in dict.fromkeys(accounts) if account not in self._slots]
        keys, columns = [(account,) for account in unknown], "t.account, CAST(t.wake_on AS TEXT), t.held, t.state"
        for account, day, held, text in rows_for(self._connection, self._table, columns, keys, "account ="):
            wake_on = date.fromisoformat(day) if day else None
            self._slots[account] = AccountRow(account, load(self._model, text), wake_on, held, (wake_on, held, text))
        for account in unknown:
            if account not in self._slots:
                self._slots[account] = AccountRow(account, self._model())

    def __getitem__(self, account: str) -> AccountRow[S]:
        if account not in self._slots:
            self.prefetch([account])
        slot = self._touched[account] = self._slots[account]
        return slot

    def due(self, day: date, most: int) -> list[str]:
        """The accounts that a tick must wake, in an order that does not depend on how messages were batched."""
        columns, touched = self._table.c, self._touched
        mine = columns.partition == self._partition
        # Nothing is written here, because on SQLite the first write shuts out the other services.
        found = [(slot.wake_on, account) for account, slot in touched.items() if slot.wake_on and slot.wake_on <= day]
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
        self._slots = {}
        everyone = self._table.update().where(self._table.c.partition == self._partition)
        self._connection.execute(everyone.values(wake_on=NEXT_TICK))

    def suspend(self, account: str, reason: str) -> None:
        """Hold an account without reading its state, which may be what is wrong."""
        row = self._table.update().where(self._table.c.account == account)
        self._write([self._touched.pop(account)] if account in self._touched else [])
        self._slots.pop(account, None)
        self._connection.execute(row.values(wake_on=None, held=reason))

    def flush(self) -> None:
        self._write(self._touched.values())
        self._touched, self._untouched_from = {}, date.min

    def _write(self, slots: Iterable[AccountRow[S]]) -> None:
        rows = []
        for slot in slots:
            if (current := (slot.wake_on, slot.held, dump(slot.state))) != slot.stored:
                slot.stored = current
                row = {"account": slot.account, "partition": self._partition, "wake_on": slot.wake_on}
                rows.append(row | {"held": slot.held, "state": current[2]})
        upsert(self._connection, self._table, rows)
