"""Catalogue versions: kept in SQL, shared through Redis, and held in each process. None ever changes."""

from typing import TYPE_CHECKING

from sqlalchemy import Connection, select

from nirkh.catalogue.lookup import Catalogue, version_of
from nirkh.model.errors import Refusal
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.tables import catalogues

if TYPE_CHECKING:
    pass

_KEPT_IN_PROCESS = 32


class SharedCache:
    """Redis. Losing it loses nothing, so its failures are only misses."""

    def __init__(self, url: str, prefix: str) -> None:
        from redis import Redis, RedisError
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        try:
            self._redis: Redis = Redis.from_url(
                url, socket_timeout=2, socket_connect_timeout=2, retry=Retry(NoBackoff(), 1)
            )
        except ValueError:
            raise Refusal("NIRKH_REDIS_URL must look like redis://:password@host:6379/0") from None
        self._prefix, self._failure = f"{prefix}:catalogue:", RedisError

    def get(self, version: str) -> bytes | None:
        try:
            stored = self._redis.get(self._prefix + version)
        except self._failure:
            return None
        return stored if isinstance(stored, bytes) and version_of(stored) == version else None

    def put(self, catalogue: Catalogue) -> bool:
        try:
            return bool(self._redis.set(self._prefix + catalogue.version, catalogue.stored))
        except self._failure:
            return False

    def reachable(self) -> bool:
        try:
            return bool(self._redis.ping())
        except self._failure:
            return False


class TariffCache:
    def __init__(self, shared: SharedCache | None = None) -> None:
        self.shared = shared
        self.loads = {"redis": 0, "sql": 0}
        self._held: dict[str, Catalogue] = {}

    def get(self, connection: Connection, version: str) -> Catalogue:
        return self._held.get(version) or self._hold(self._load(connection, version))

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
        self._hold(catalogue)
        if self.shared:
            self.shared.put(catalogue)

    def _hold(self, catalogue: Catalogue) -> Catalogue:
        kept = list(self._held.items())[-_KEPT_IN_PROCESS:]
        self._held = dict([*kept, (catalogue.version, catalogue)])
        return catalogue
