"""Run the services on SQLite, with the outbox as their transport. Several processes may do so at once."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from filelock import FileLock, Timeout
from sqlalchemy import Connection

from nirkh.runtime.service import Tally
from nirkh.runtime.stage import Behind, Stage
from nirkh.runtime.store.database import locking_late, reading
from nirkh.runtime.store.lane import TOPICS, Delivery, Lane, count_unsent, mark_sent, unsent
from nirkh.runtime.system import System

_MESSAGES_A_BATCH = 1000
_BYTES_A_BATCH = 2 * 2**20
_SECONDS_BETWEEN_TRIES = 0.002
_SECONDS_IN_SILENCE = 60
log = logging.getLogger(__name__)


class _LocalStage(Stage):
    """SQLite has one write lock and no row locks. A lock file stands in for the lane's, so services can overlap."""

    @cached_property
    def _lock(self) -> FileLock:
        return FileLock(Path(self.engine.url.database or "").with_name(f"{self.service.name}.lock"))

    def commits(self, *, wait: bool) -> Iterator[Tally]:
        """Until nothing is left. Without `wait`, it also stops on finding that another process has the lock."""
        while batch := self._batch():
            after = -1
            if self._try_lock(0):
                self._lock.release()
            elif not wait:
                return
            elif following := self._batch(after=batch[-1].offset):
                # The other process has this batch, so the next can be parsed meanwhile.
                after = batch[-1].offset
                batch = following
            with suppress(Behind):
                yield from self.process(0, batch, after=after)

    def _batch(self, *, after: int = -1) -> list[Delivery]:
        with reading(self.engine) as connection:
            rows = unsent(connection, self.service.reads, 0, _MESSAGES_A_BATCH, after=after, most_bytes=_BYTES_A_BATCH)
        return [Delivery(row.number, row.value, row.account, row.number, row.received_ms) for row in rows]

    def _try_lock(self, seconds: float) -> bool:
        try:
            self._lock.acquire(seconds, poll_interval=_SECONDS_BETWEEN_TRIES)
        except Timeout:
            return False
        return True

    @contextmanager
    def transaction(self, partition: int) -> Iterator[tuple[Connection, Lane]]:
        while not self._try_lock(_SECONDS_IN_SILENCE):
            log.warning("Waiting for another Nirkh process, which holds %s", self._lock.lock_file)
        try:
            with locking_late(self.engine) as connection:
                lane = Lane.locked(connection, self.service.name, partition)
                yield connection, lane
                # A tick stays until its last account has been woken, so that the backlog shows the work.
                mark_sent(connection, self.service.reads, partition, lane.last_offset - lane.sweeping)
        finally:
            self._lock.release()


class Embedded(System):
    @cached_property
    def _stages(self) -> list[_LocalStage]:
        stages = [_LocalStage(each, self.engine, self.tariffs, partitions=1, publishes=False) for each in self.services]
        for earlier, later in pairwise(stages):
            later.upstream = earlier
        return stages

    def push(self) -> Iterator[tuple[str, Tally]]:
        return _drain(self._stages, wait=True)

    def backlog(self) -> int:
        with reading(self.engine) as connection:
            return count_unsent(connection, *TOPICS)


def _drain(stages: Sequence[_LocalStage], *, wait: bool) -> Iterator[tuple[str, Tally]]:
    """Later services catch up after each commit, so that the outbox stays small. Only the last pass waits for them."""
    if stages:
        for tally in stages[0].commits(wait=wait):
            yield stages[0].service.name, tally
            yield from _drain(stages[1:], wait=False)
        if wait:
            yield from _drain(stages[1:], wait=True)
