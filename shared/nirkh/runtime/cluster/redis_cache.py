"""Catalogue versions in Redis, shared by a cluster's processes."""

from contextlib import suppress

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from nirkh.catalogue.lookup import Catalogue, version_of
from nirkh.model.errors import Refusal


class RedisCache:
    """Losing Redis loses nothing, so its failures are only misses."""

    def __init__(self, url: str, prefix: str) -> None:
        try:
            self._redis = Redis.from_url(url, socket_timeout=2, socket_connect_timeout=2, retry=Retry(NoBackoff(), 1))
        except ValueError:
            raise Refusal("NIRKH_REDIS_URL must look like redis://:password@host:6379/0") from None
        self._prefix = f"{prefix}:catalogue:"

    def get(self, version: str) -> bytes | None:
        stored = None
        with suppress(RedisError):
            stored = self._redis.get(self._prefix + version)
        return stored if isinstance(stored, bytes) and version_of(stored) == version else None

    def put(self, catalogue: Catalogue) -> bool:
        with suppress(RedisError):
            return bool(self._redis.set(self._prefix + catalogue.version, catalogue.stored))
        return False

    def reachable(self) -> bool:
        with suppress(RedisError):
            return bool(self._redis.ping())
        return False
