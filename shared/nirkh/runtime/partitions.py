"""A cluster worker's work on its partitions: process, relay, and fetch whatever the consumer skipped."""

from collections.abc import Collection, Iterator, Sequence

from nirkh.runtime.broker import Broker
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.lane import INPUTS, Delivery, lanes_of, partitions_with_unsent
from nirkh.runtime.metrics import Metrics
from nirkh.runtime.relay import relay
from nirkh.runtime.stage import Behind, Stage
from nirkh.runtime.store import reading

_MESSAGES_A_FETCH = 2000


class Partitions:
    """Every method may be called again after a failure. Each yields after a commit, so its caller can stop there."""

    def __init__(self, stage: Stage, broker: Broker, metrics: Metrics) -> None:
        self._stage, self._broker, self._metrics = stage, broker, metrics
        self._service, self._engine = stage.service, stage.engine
        self._stood_at: dict[int, int] = {}

    def take(self, partition: int, deliveries: Sequence[Delivery]) -> Iterator[None]:
        """The stored offset rules, not Kafka's: a rebalance or a restored database can leave a hole before these."""
        first = deliveries[0].offset
        if all(delivery.offset == first + index for index, delivery in enumerate(deliveries)):
            try:
                yield from self._process(partition, deliveries, after=first - 1)
                return
            except Behind:
                pass
        last = max(delivery.offset for delivery in deliveries)
        while (offset := self._stored_offset(partition)) < last:
            yield from self._catch_up(partition, offset)

    def tend(self, assigned: Collection[int]) -> Iterator[None]:
        """Finish what a crash left undone, and measure the lag."""
        service = self._service
        with reading(self._engine) as connection:
            lanes = lanes_of(connection, service.name)
            topics = [service.writes, *([INPUTS] if service.reads == INPUTS else [])]
            unsent = {topic: partitions_with_unsent(connection, topic) for topic in topics}
        ends = self._broker.end_offsets(service.reads, range(len(lanes)))
        mine = [lane for lane in lanes if lane.partition in assigned]
        self._metrics.set_lag(
            service.name, {lane.partition: ends[lane.partition] - lane.last_offset - 1 for lane in mine}
        )
        for topic, partitions in unsent.items():
            relay(self._engine, self._broker, topic, (number for number in partitions if number in assigned))
        stood_at, self._stood_at = self._stood_at, {}
        for lane in mine:
            behind = ends[lane.partition] - lane.last_offset - 1
            if behind < 0:
                where = f"{service.reads} partition {lane.partition}"
                raise BrokenLane(f"{where} ends before stored offset {lane.last_offset}: Kafka has lost messages")
            if lane.sweeping:
                yield from self._process(lane.partition, [], after=-1)
            elif behind:
                self._stood_at[lane.partition] = lane.last_offset
                if stood_at.get(lane.partition) == lane.last_offset:
                    yield from self._catch_up(lane.partition, lane.last_offset)
                    self._stood_at[lane.partition] = self._stored_offset(lane.partition)

    def _stored_offset(self, partition: int) -> int:
        with reading(self._engine) as connection:
            return lanes_of(connection, self._service.name)[partition].last_offset

    def _catch_up(self, partition: int, offset: int) -> Iterator[None]:
        missed = self._broker.fetch(self._service.reads, partition, offset + 1, _MESSAGES_A_FETCH)
        yield from self._process(partition, missed, after=offset)

    def _process(self, partition: int, deliveries: Sequence[Delivery], *, after: int) -> Iterator[None]:
        for tally in self._stage.process(partition, deliveries, after=after):
            self._metrics.count(self._service.name, tally)
            if tally["sent",]:
                relay(self._engine, self._broker, self._service.writes, [partition])
            self._metrics.observe_latency(tally)
            yield
