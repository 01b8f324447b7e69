"""Catalogue versions: kept in SQL, shared between a cluster's processes, and held in each. None ever changes."""

from typing import Protocol

from sqlalchemy import Connection, select

from nirkh.catalogue.lookup import Catalogue
from nirkh.model.errors import Refusal
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.tables import catalogues

_KEPT_IN_PROCESS = 32


class _SharedCache(Protocol):
    """In a cluster this is Redis."""

    def get(self, version: str) -> bytes | None: ...
    def put(self, catalogue: Catalogue) -> bool: ...
    def reachable(self) -> bool: ...


class TariffCache:
    def __init__(self, shared: _SharedCache | None = None) -> None:
        self.shared = shared
        self.loads = {"redis": 0, "sql": 0}
        self._in_process: dict[str, Catalogue] = {}

    def get(self, connection: Connection, version: str) -> Catalogue:
        return self._in_process.get(version) or self._keep(self._load(connection, version))

    def _load(self, connection: Connection, version: str) -> Catalogue:
        if self.shared and (stored := self.shared.get(version)):
            self.loads["redis"] += 1
            return Catalogue.from_stored(stored)
        text = connection.scalar(select(catalogues.c.document).where(catalogues.c.version == version))
        if text is None:
            raise Refusal(f"Catalogue version {version} was never published")
        self.loads["sql"] += 1
        catalogue = Catalogue.from_stored(text.encode())
        if self.shared:
            self.shared.put(catalogue)
        return catalogue

    def add(self, connection: Connection, catalogue: Catalogue) -> None:
        row = {"version": catalogue.version, "document": catalogue.stored.decode(), "published_ms": now_ms()}
        upsert(connection, catalogues, [row])
        self._keep(catalogue)
        if self.shared:
            self.shared.put(catalogue)

    def _keep(self, catalogue: Catalogue) -> Catalogue:
        kept = list(self._in_process.items())[-_KEPT_IN_PROCESS:]
        self._in_process = dict([*kept, (catalogue.version, catalogue)])
        return catalogue
