"""Run the services in one process, with the outbox as their transport."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from nirkh.runtime.lane import TOPICS, Delivery, count_unsent, mark_sent, unsent
from nirkh.runtime.service import Tally
from nirkh.runtime.stage import Stage
from nirkh.runtime.store import reading
from nirkh.runtime.system import System

_MESSAGES_A_BATCH = 1000


class Embedded(System):
    @cached_property
    def _stages(self) -> list[Stage]:
        stages = [Stage(service, self.engine, self.tariffs, partitions=1, publishes=False) for service in self.services]
        for earlier, later in pairwise(stages):
            later.upstream = earlier
        return stages

    def push(self) -> Iterator[tuple[str, Tally]]:
        return self._drain(self._stages)

    def backlog(self) -> int:
        with reading(self.engine) as connection:
            return count_unsent(connection, *TOPICS)

    def _drain(self, stages: Sequence[Stage]) -> Iterator[tuple[str, Tally]]:
        """Later services catch up after each commit, so that the outbox stays small."""
        if not stages:
            return
        stage, topic = stages[0], stages[0].service.reads
        yield from self._drain(stages[1:])
        while True:
            with reading(self.engine) as connection:
                batch = unsent(connection, topic, 0, _MESSAGES_A_BATCH)
            if not batch:
                return
            deliveries = [Delivery(m.number, m.value, m.account, m.number, m.received_ms) for m in batch]
            for tally in stage.process(0, deliveries):
                yield stage.service.name, tally
                yield from self._drain(stages[1:])
            with self.engine.begin() as connection:
                mark_sent(connection, topic, 0, batch[-1].number)
