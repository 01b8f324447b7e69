"""A transaction's view of one table of documents: read for a whole batch, written back once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, TypeVar

from sqlalchemy import Connection, Table, bindparam

from nirkh.runtime.store.bulk import rows_for, upsert
from nirkh.runtime.store.documents import dump, load

D = TypeVar("D")
_END = "\U0010ffff"
_COLUMNS = "t.account, t.key, t.document"


class DocumentCache(Generic[D]):
    """Reads that were not prefetched still work, at the cost of a query each."""

    def __init__(self, connection: Connection, table: Table, model: type[D]) -> None:
        self._connection = connection
        self._table = table
        self._model = model
        # By account and key: a document, its text until it is asked for, or None where there is none.
        self._loaded: dict[str, dict[str, D | str | None]] = {}
        self._whole_from: dict[str, str] = {}
        self._groups: set[tuple[str, str]] = set()
        self._changed: dict[tuple[str, str], D | None] = {}

    def prefetch_from(self, firsts: Mapping[str, str]) -> None:
        """Read each account's documents from a key on."""
        ranges = [(account, first, self._whole_from.get(account, _END)) for account, first in firsts.items()]
        ranges = [(account, first, end) for account, first, end in ranges if first < end]
        self._whole_from.update((account, first) for account, first, _ in ranges)
        self._read(ranges)

    def prefetch_groups(self, groups: Iterable[tuple[str, str]]) -> None:
        """Read the documents whose keys start alike. Each group is named by its account and that start."""
        unknown = {(name, start) for name, start in groups if start < self._whole_from.get(name, _END)} - self._groups
        self._groups |= unknown
        self._read([(account, start, start + _END) for account, start in unknown])

    def _read(self, ranges: Sequence[tuple[str, str, str]]) -> None:
        rows = rows_for(self._connection, self._table, _COLUMNS, ranges, "account =", "key >=", "key <")
        for account, key, text in rows:
            self._loaded.setdefault(account, {}).setdefault(key, text)

    def starts_empty(self, account: str) -> None:
        """The account's state says that nothing has been stored, so nothing need be read."""
        self._whole_from[account] = ""

    def prefetch(self, keys: Iterable[tuple[str, str]]) -> None:
        """Read particular documents, each named by account and key."""
        unknown = list({(account, key) for account, key in keys if not self._knows(account, key)})
        for account, key, text in rows_for(self._connection, self._table, _COLUMNS, unknown, "account =", "key ="):
            self._loaded.setdefault(account, {})[key] = text
        for account, key in unknown:
            self._loaded.setdefault(account, {}).setdefault(key, None)

    def _knows(self, account: str, key: str) -> bool:
        if key >= self._whole_from.get(account, _END) or key in self._loaded.get(account, ()):
            return True
        return any((account, key[:length]) in self._groups for length in range(len(key) if self._groups else 0))

    def get(self, account: str, key: str) -> D | None:
        if not self._knows(account, key):
            self.prefetch([(account, key)])
        documents = self._loaded.get(account, {})
        found = documents.get(key)
        if isinstance(found, str):
            found = documents[key] = load(self._model, found)
        return found

    def between(self, account: str, first: str = "", end: str = _END) -> dict[str, D]:
        if first < self._whole_from.get(account, _END):
            self.prefetch_from({account: first})
        return self._loaded_between(account, first, end)

    def group(self, account: str, start: str) -> dict[str, D]:
        self.prefetch_groups([(account, start)])
        return self._loaded_between(account, start, start + _END)

    def _loaded_between(self, account: str, first: str, end: str) -> dict[str, D]:
        keys = sorted(key for key in self._loaded.get(account, ()) if first <= key < end)
        return {key: found for key in keys if (found := self.get(account, key)) is not None}

    def put(self, account: str, key: str, document: D | None) -> None:
        """None removes the document."""
        self._loaded.setdefault(account, {})[key] = self._changed[account, key] = document

    def flush(self) -> None:
        changed = self._changed.items()
        rows = [{"account": account, "key": key, "document": dump(each)} for (account, key), each in changed if each]
        upsert(self._connection, self._table, rows)
        if gone := [{"a": account, "k": key} for (account, key), each in changed if each is None]:
            named = (self._table.c.account == bindparam("a"), self._table.c.key == bindparam("k"))
            self._connection.execute(self._table.delete().where(*named), gone)
        self._changed = {}
