"""Run the services on SQLite, with the outbox as their transport. Several processes may do so at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from filelock import FileLock
from sqlalchemy import Connection

from nirkh.runtime.lane import TOPICS, Delivery, Lane, count_unsent, mark_sent, unsent
from nirkh.runtime.service import Tally
from nirkh.runtime.stage import Stage
from nirkh.runtime.store import locking_late, reading
from nirkh.runtime.system import System

_MESSAGES_A_BATCH = 1000
_BYTES_A_BATCH = 2 * 2**20
_SECONDS_BETWEEN_TRIES = 0.002


class _LocalStage(Stage):
    """SQLite has one write lock and no row locks. A lock file stands in for the lane's, so services can overlap."""

    def commits(self) -> Iterator[Tally]:
        """Until nothing is left for this service. The lock is free between commits."""
        path = Path(self.engine.url.database or "").with_name(f"{self.service.name}.lock")
        turn, commits = FileLock(path, poll_interval=_SECONDS_BETWEEN_TRIES), self._commits()
        while True:
            with turn:
                tally = next(commits, None)
            if tally is None:
                return
            yield tally

    def _commits(self) -> Iterator[Tally]:
        while True:
            with reading(self.engine) as connection:
                batch = unsent(connection, self.service.reads, 0, _MESSAGES_A_BATCH, most_bytes=_BYTES_A_BATCH)
            if not batch:
                return
            yield from self.process(0, [Delivery(m.number, m.value, m.account, m.number, m.received_ms) for m in batch])

    @contextmanager
    def transaction(self, partition: int) -> Iterator[tuple[Connection, Lane]]:
        with locking_late(self.engine) as connection:
            yield connection, (lane := Lane.locked(connection, self.service.name, partition))
            # A tick stays until its last account has been woken, so that the backlog shows the work.
            mark_sent(connection, self.service.reads, partition, lane.last_offset - lane.sweeping)


class Embedded(System):
    @cached_property
    def _stages(self) -> list[_LocalStage]:
        stages = [_LocalStage(each, self.engine, self.tariffs, partitions=1, publishes=False) for each in self.services]
        for earlier, later in pairwise(stages):
            later.upstream = earlier
        return stages

    def push(self) -> Iterator[tuple[str, Tally]]:
        return _drain(self._stages)

    def backlog(self) -> int:
        with reading(self.engine) as connection:
            return count_unsent(connection, *TOPICS)


def _drain(stages: Sequence[_LocalStage]) -> Iterator[tuple[str, Tally]]:
    """Later services catch up after each commit, so that the outbox stays small."""
    if stages:
        for tally in stages[0].commits():
            yield stages[0].service.name, tally
            yield from _drain(stages[1:])
        # Another process may have left work for them.
        yield from _drain(stages[1:])
