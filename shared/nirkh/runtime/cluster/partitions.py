"""A cluster worker's work on its partitions: process, relay, and fetch whatever the consumer skipped."""

from collections.abc import Collection, Generator, Iterator, Sequence
from contextlib import suppress

from nirkh.runtime.cluster import losses
from nirkh.runtime.cluster.broker import Broker
from nirkh.runtime.cluster.relay import relay
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.sequence_check import KafkaSequenceCheck
from nirkh.runtime.stage import Behind, Stage
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import INPUTS, Delivery, Lane, lanes_of, partitions_with_unsent


class Partitions:
    """Every method may be called again after a failure. Each yields after a commit, so its caller can stop there."""

    def __init__(self, stage: Stage, broker: Broker, metrics: Metrics) -> None:
        self._stage = stage
        self._broker = broker
        self._metrics = metrics
        self._service = stage.service
        self._engine = stage.engine
        # Each lagging lane's offset at the last look. One that has not moved since is fetched for.
        self._waiting_at: dict[int, int] = {}
        stage.sequence_check = KafkaSequenceCheck

    def take(self, partition: int, deliveries: Sequence[Delivery]) -> Iterator[None]:
        """The stored offset rules, not Kafka's: a rebalance or a restored database can leave a hole before these."""
        first = deliveries[0].offset
        last = max(delivery.offset for delivery in deliveries)
        unbroken = all(delivery.offset == first + index for index, delivery in enumerate(deliveries))
        with losses.stopping_on_loss(self._engine, self._service.name, partition):
            # Outsiders' inputs have no numbers that would show a loss, so inputs are fetched again, with the anchor.
            if unbroken and self._service.reads != INPUTS:
                with suppress(Behind):
                    yield from self._process(partition, deliveries, after=first - 1)
                    return
            reached: int | None = -1
            while reached is not None and reached < last:
                reached = yield from self._catch_up(partition)

    def tend(self, assigned: Collection[int]) -> Iterator[None]:
        """Look for losses, finish what a crash left undone, and measure the lag. A stopped lane holds up no other."""
        service = self._service
        losses.stop_broken_lanes(self._engine, self._broker, service, assigned)
        with reading(self._engine) as connection:
            lanes = lanes_of(connection, service.name)
            unsent = partitions_with_unsent(connection, service.writes)
            unsent_inputs = partitions_with_unsent(connection, INPUTS) if service.reads == INPUTS else []
        ends = self._broker.end_offsets(service.reads, range(len(lanes)))
        mine = [lane for lane in lanes if lane.partition in assigned]
        lag = {lane.partition: max(ends[lane.partition] - lane.last_offset - 1, 0) for lane in mine}
        self._metrics.set_lag(service.name, lag)
        relay(self._engine, self._broker, INPUTS, (number for number in unsent_inputs if number in assigned))
        causes = [lane.stopped for lane in lanes if lane.stopped]
        waited_at = self._waiting_at
        self._waiting_at = {}
        for lane in mine:
            try:
                with losses.stopping_on_loss(self._engine, service.name, lane.partition):
                    if lane.partition in unsent:
                        relay(self._engine, self._broker, service.writes, [lane.partition])
                    if lane.sweeping:
                        yield from self._process(lane.partition, [], after=-1)
                    elif lag[lane.partition]:
                        self._waiting_at[lane.partition] = lane.last_offset
                        if waited_at.get(lane.partition) == lane.last_offset:
                            yield from self._catch_up(lane.partition)
                            self._waiting_at[lane.partition] = self._lane(lane.partition).last_offset
            except BrokenLane as loss:
                causes.append(str(loss))
        if causes:
            raise BrokenLane("; ".join(dict.fromkeys(causes)))

    def _lane(self, partition: int) -> Lane:
        with reading(self._engine) as connection:
            return lanes_of(connection, self._service.name)[partition]

    def _catch_up(self, partition: int) -> Generator[None, None, int | None]:
        """One fetch. Returns the offset reached, or None if there was nothing to fetch."""
        lane = self._lane(partition)
        if lane.stopped:
            raise BrokenLane(lane.stopped)
        if self._service.reads == INPUTS:
            lane = losses.anchored(self._engine, self._broker, lane)
            if lane.anchor_offset is None:
                return None
        missed, next_offset = losses.following(self._broker, self._service.reads, lane)
        if next_offset <= lane.last_offset + 1:
            return None
        reached = missed[-1].offset if missed else lane.last_offset
        if missed:
            yield from self._process(partition, missed, after=lane.last_offset)
        if reached < next_offset - 1:
            self._pass_markers(partition, reached, through=next_offset - 1)
        return next_offset - 1

    def _pass_markers(self, partition: int, after: int, *, through: int) -> None:
        """Aborted messages and the markers that end transactions have offsets, but are never delivered."""
        with self._stage.transaction(partition) as (connection, lane):
            if lane.last_offset == after:
                lane.last_offset = through
                KafkaSequenceCheck(connection, lane, self._service.reads, []).finish()
                lane.save(connection)

    def _process(self, partition: int, deliveries: Sequence[Delivery], *, after: int) -> Iterator[None]:
        for tally in self._stage.process(partition, deliveries, after=after):
            self._metrics.count(self._service.name, tally)
            if tally["sent",]:
                relay(self._engine, self._broker, self._service.writes, [partition])
            self._metrics.observe_latency(tally)
            yield
