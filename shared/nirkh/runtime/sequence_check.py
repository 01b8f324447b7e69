"""Pass over a resent message and stop at a missing one, by the numbers that Nirkh gives to what it writes."""

from collections.abc import Sequence
from functools import cached_property

from sqlalchemy import Connection, select

from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.store.lane import INPUTS, Delivery, Lane, mark_sent, written_to
from nirkh.runtime.store.tables import outbox


class SequenceCheck:
    """For one transaction, on a transport that loses nothing."""

    def __init__(self, connection: Connection, lane: Lane, topic: str, deliveries: Sequence[Delivery]) -> None:
        self._connection = connection
        self._lane = lane
        self._topic = topic
        self._deliveries = deliveries

    def admits(self, delivery: Delivery) -> bool:
        """False for a message to pass over. Inputs have many writers, and are known for duplicates by their keys."""
        if self._topic == INPUTS or delivery.number is None:
            return True
        return self._count(delivery.number)

    def finish(self) -> None:
        """Called before the lane is saved."""

    def _count(self, number: int) -> bool:
        lane = self._lane
        if number <= lane.last_read:
            return False
        if number > lane.last_read + 1:
            where = f"{self._topic} partition {lane.partition}"
            raise BrokenLane(f"{where} skips from message {lane.last_read} to {number}")
        lane.last_read = number
        return True


class KafkaSequenceCheck(SequenceCheck):
    """The outbox says what Nirkh wrote. A row is deleted in the transaction that takes its message."""

    _last: Delivery | None = None

    def admits(self, delivery: Delivery) -> bool:
        lane = self._lane
        self._last = delivery
        self._end_rereading_before(delivery.offset)
        rereading = lane.reread_through is not None
        if delivery.number is None:
            return True
        if delivery.number <= lane.last_read:
            seen_before = rereading and delivery.written_ms is not None
            return self._topic == INPUTS and not seen_before
        if not self._was_written(delivery.number, delivery.written_ms):
            # It was written after the backup that this database came from. Only an input is not written again.
            return self._topic == INPUTS
        if rereading and delivery.number > lane.last_read + 1:
            if delivery.number > self._first_kept:
                # It is being sent again, behind those that were lost.
                return False
            lane.last_read = delivery.number - 1
        return self._count(delivery.number)

    def finish(self) -> None:
        lane = self._lane
        self._end_rereading_before(lane.last_offset + 1)
        if self._last and self._topic == INPUTS:
            lane.anchor_offset = self._last.offset
            lane.anchor_digest = self._last.digest()
        mark_sent(self._connection, self._topic, lane.partition, lane.last_read)

    def _end_rereading_before(self, offset: int) -> None:
        lane = self._lane
        if lane.reread_through is not None and offset > lane.reread_through:
            lane.reread_through = None
            lane.last_read = max(lane.last_read, self._first_kept - 1)

    def _was_written(self, number: int, written_ms: int | None) -> bool:
        if written_ms is None:
            # Stored format 0001 had no such header, and kept no row once it was sent.
            return number < self._first_kept
        return self._kept.get(number) == written_ms

    @cached_property
    def _first_kept(self) -> int:
        return written_to(self._connection, self._topic)[self._lane.partition].first_kept

    @cached_property
    def _kept(self) -> dict[int, int]:
        """When each row was written that these deliveries may be."""
        numbers = [delivery.number for delivery in self._deliveries if delivery.number is not None]
        rows = select(outbox.c.number, outbox.c.written_ms).where(
            outbox.c.topic == self._topic,
            outbox.c.partition == self._lane.partition,
            outbox.c.number.between(min(numbers), max(numbers)),
        )
        return dict(self._connection.execute(rows).all())
