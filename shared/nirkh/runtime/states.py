"""A transaction's view of a service's accounts: their state, their holds, and when each must next be woken."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from sqlalchemy import Connection, Table, func, select

from nirkh.runtime.bulk import rows_for, upsert
from nirkh.runtime.documents import dump, load

S = TypeVar("S")
NEXT_TICK = date.min


@dataclass(slots=True)
class Slot(Generic[S]):
    """One account. Whatever is changed here is written when the transaction ends."""

    account: str
    state: S
    wake_on: date | None = None
    held: str | None = None
    stored: tuple[date | None, str | None, str] | None = None


class States(Generic[S]):
    def __init__(self, connection: Connection, table: Table, model: type[S], partition: int) -> None:
        self._connection, self._table, self._model, self._partition = connection, table, model, partition
        self._slots: dict[str, Slot[S]] = {}
        self._touched: dict[str, Slot[S]] = {}
        self._earliest_wake: date | None = None

    def prefetch(self, accounts: Iterable[str]) -> None:
        unknown = [account for account in dict.fromkeys(accounts) if account not in self._slots]
        keys, columns = [(account,) for account in unknown], "t.account, CAST(t.wake_on AS TEXT), t.held, t.state"
        for account, day, held, text in rows_for(self._connection, self._table, columns, keys, "account ="):
            wake_on = date.fromisoformat(day) if day else None
            self._slots[account] = Slot(account, load(self._model, text), wake_on, held, (wake_on, held, text))
        for account in unknown:
            if account not in self._slots:
                self._slots[account] = Slot(account, self._model())

    def __getitem__(self, account: str) -> Slot[S]:
        if account not in self._slots:
            self.prefetch([account])
        slot = self._touched[account] = self._slots[account]
        return slot

    def due(self, day: date, most: int) -> list[str]:
        """The accounts that a tick must wake, in an order that does not depend on how messages were batched."""
        columns = self._table.c
        mine = columns.partition == self._partition
        if self._earliest_wake is None:
            self._earliest_wake = self._connection.scalar(select(func.min(columns.wake_on)).where(mine)) or date.max
        # Only accounts that have become due, or have ceased to be, need be written before the query.
        moved = [
            slot
            for slot in self._touched.values()
            if _is_due(slot.wake_on, day) or (slot.stored and _is_due(slot.stored[0], day))
        ]
        self._write(moved)
        if self._earliest_wake > day:
            return []
        self._earliest_wake = None
        query = select(columns.account).where(mine, columns.wake_on <= day).order_by(columns.wake_on, columns.account)
        return list(self._connection.scalars(query.limit(most)))

    def wake_all(self) -> None:
        """Have the next tick look at every account of the partition."""
        self.flush()
        self._slots, self._earliest_wake = {}, None
        everyone = self._table.update().where(self._table.c.partition == self._partition)
        self._connection.execute(everyone.values(wake_on=NEXT_TICK))

    def suspend(self, account: str, reason: str) -> None:
        """Hold an account without reading its state, which may be what is wrong."""
        row = self._table.update().where(self._table.c.account == account)
        self._write([self._touched.pop(account)] if account in self._touched else [])
        self._slots.pop(account, None)
        self._connection.execute(row.values(wake_on=None, held=reason))
        self._earliest_wake = None

    def flush(self) -> None:
        self._write(self._touched.values())
        self._touched = {}

    def _write(self, slots: Iterable[Slot[S]]) -> None:
        rows = []
        for slot in slots:
            if (current := (slot.wake_on, slot.held, dump(slot.state))) != slot.stored:
                slot.stored = current
                if self._earliest_wake and slot.wake_on:
                    self._earliest_wake = min(self._earliest_wake, slot.wake_on)
                row = {"account": slot.account, "partition": self._partition, "wake_on": slot.wake_on}
                rows.append(row | {"held": slot.held, "state": current[2]})
        upsert(self._connection, self._table, rows)


def _is_due(wake_on: date | None, day: date) -> bool:
    return wake_on is not None and wake_on <= day
