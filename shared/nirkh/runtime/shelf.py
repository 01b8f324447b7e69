"""A transaction's view of one table of documents: read for a whole batch, written back once."""

import json
from collections.abc import Iterable, Mapping
from typing import Generic, TypeVar

from pydantic import BaseModel
from sqlalchemy import Connection, Table, bindparam, select

from nirkh.runtime.store import in_chunks, upsert

D = TypeVar("D", bound=BaseModel)
_END = "\U0010ffff"


def dump(document: BaseModel) -> str:
    return document.__pydantic_serializer__.to_json(document, exclude_none=True).decode()


class Shelf(Generic[D]):
    """Reads that were not prefetched still work, at the cost of a query each."""

    def __init__(self, connection: Connection, table: Table, model: type[D]) -> None:
        self._connection, self._table, self._model = connection, table, model
        # By account and key: a document, its text until it is asked for, or None where there is none.
        self._held: dict[str, dict[str, D | str | None]] = {}
        self._whole_from: dict[str, str] = {}
        self._changed: dict[tuple[str, str], D | None] = {}

    def prefetch_from(self, firsts: Mapping[str, str]) -> None:
        """Read each account's documents from a key on."""
        ranges: dict[tuple[str, str], list[str]] = {}
        for account, first in firsts.items():
            if first < (end := self._whole_from.get(account, _END)):
                ranges.setdefault((first, end), []).append(account)
                self._whole_from[account] = first
        columns = self._table.c
        for (first, end), accounts in ranges.items():
            for chunk in in_chunks(accounts):
                query = select(self._table).where(columns.account.in_(chunk), columns.key >= first, columns.key < end)
                for account, key, text in self._connection.execute(query).all():
                    self._held.setdefault(account, {}).setdefault(key, text)

    def prefetch(self, keys: Iterable[tuple[str, str]]) -> None:
        """Read particular documents, each named by account and key."""
        unknown = list({(account, key) for account, key in keys if not self._knows(account, key)})
        for account, key, text in _fetch(self._connection, self._table, unknown):
            self._held.setdefault(account, {})[key] = text
        for account, key in unknown:
            self._held.setdefault(account, {}).setdefault(key, None)

    def _knows(self, account: str, key: str) -> bool:
        return key >= self._whole_from.get(account, _END) or key in self._held.get(account, ())

    def get(self, account: str, key: str) -> D | None:
        if not self._knows(account, key):
            self.prefetch([(account, key)])
        documents = self._held.get(account, {})
        found = documents.get(key)
        if isinstance(found, str):
            found = documents[key] = self._model.model_validate_json(found)
        return found

    def between(self, account: str, first: str = "", end: str = _END) -> dict[str, D]:
        self.prefetch_from({account: first})
        keys = sorted(key for key in self._held.get(account, ()) if first <= key < end)
        return {key: found for key in keys if (found := self.get(account, key)) is not None}

    def put(self, account: str, key: str, document: D | None) -> None:
        """None removes the document."""
        self._held.setdefault(account, {})[key] = self._changed[account, key] = document

    def flush(self) -> None:
        changed, columns = self._changed.items(), self._table.c
        rows = [{"account": account, "key": key, "document": dump(held)} for (account, key), held in changed if held]
        upsert(self._connection, self._table, rows)
        if gone := [{"a": account, "k": key} for (account, key), held in changed if held is None]:
            removal = self._table.delete().where(columns.account == bindparam("a"), columns.key == bindparam("k"))
            self._connection.execute(removal, gone)
        self._changed = {}


def _fetch(connection: Connection, table: Table, keys: list[tuple[str, str]]) -> Iterable[tuple[str, str, str]]:
    """A join against a list, which both databases answer with one index probe a key. `IN` on pairs does not."""
    if not keys:
        return []
    found = f"SELECT t.account, t.key, t.document FROM {{}} JOIN {table.name} t ON t.account = {{}} AND t.key = {{}}"
    if connection.dialect.name == "sqlite":
        sql = found.format("json_each(?) k CROSS", "json_extract(k.value, '$[0]')", "json_extract(k.value, '$[1]')")
        return connection.exec_driver_sql(sql, (json.dumps(keys, ensure_ascii=False),)).all()
    sql = found.format("unnest(%s::text[], %s::text[]) k(account, key)", "k.account", "k.key")
    return connection.exec_driver_sql(sql, ([a for a, _ in keys], [k for _, k in keys])).all()
