"""Notice that Kafka has lost messages. It gives their offsets to new ones, so an offset alone proves nothing."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import Engine

from nirkh.runtime.cluster.broker import Broker, Fetched
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.service import Service
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import BILLS, INPUTS, Delivery, Lane, Written, lanes_of, written_to
from nirkh.runtime.store.tables import lanes, relayed

MESSAGES_A_FETCH = 2000


@contextmanager
def stopping_on_loss(engine: Engine, service: str, partition: int) -> Iterator[None]:
    """The signs of a loss pass as new messages come, so it is stored. The first cause found stands."""
    try:
        yield
    except BrokenLane as loss:
        running = (lanes.c.service == service, lanes.c.partition == partition, lanes.c.stopped.is_(None))
        with engine.begin() as connection:
            connection.execute(lanes.update().where(*running).values(stopped=str(loss)))
        raise


def stop_broken_lanes(engine: Engine, broker: Broker, service: type[Service[Any]], partitions: Collection[int]) -> None:
    """Look for every sign of a loss that shows without taking a message."""
    if not partitions:
        return
    with reading(engine) as connection:
        mine = [lane for lane in lanes_of(connection, service.name) if lane.partition in partitions]
        running = [lane for lane in mine if not lane.stopped]
        incoming = written_to(connection, service.reads)
        published = written_to(connection, BILLS) if service.writes == BILLS else []
    ends = broker.end_offsets(service.reads, partitions, committed=False)
    event_ends = broker.end_offsets(BILLS, partitions, committed=False) if published else {}
    for lane in running:
        partition = lane.partition
        with suppress(BrokenLane), stopping_on_loss(engine, service.name, partition):
            _check_end(service.reads, lane, incoming[partition], ends[partition])
            if service.reads == INPUTS:
                following(broker, INPUTS, anchored(engine, broker, lane), most=1)
            last_event_in_doubt = published and published[partition].last_sent_offset != event_ends[partition] - 1
            if last_event_in_doubt:
                _note_last_event(engine, broker, partition, published[partition], event_ends[partition])
                check_events(broker, partition, published[partition])


def _check_end(topic: str, lane: Lane, written: Written, end: int) -> None:
    """`end` must have been measured after the other two were read, and must take in open transactions."""
    where = f"{topic} partition {lane.partition}"
    if end <= lane.last_offset:
        raise BrokenLane(f"{where} ends before stored offset {lane.last_offset}: Kafka has lost messages")
    counted = topic != INPUTS or lane.anchor_offset is not None
    caught_up = end == lane.last_offset + 1
    if counted and caught_up and lane.last_read < written.last_sent:
        raise BrokenLane(f"{where} lacks message {lane.last_read + 1}, which was sent: Kafka has lost messages")


def _note_last_event(engine: Engine, broker: Broker, partition: int, written: Written, end: int) -> None:
    """Stored format 0001 did not note where its events ended, nor number them."""
    is_noted = written.last_sent_offset is not None
    if is_noted or end <= broker.start_offset(BILLS, partition):
        return
    if [event.number for event in broker.fetch(BILLS, partition, end - 1, 1)] == [None]:
        row = {"topic": BILLS, "partition": partition, "number": written.last_sent, "kafka_offset": end - 1}
        with engine.begin() as connection:
            upsert(connection, relayed, [row], keep=("number", "kafka_offset"))


def check_events(broker: Broker, partition: int, written: Written) -> None:
    """No service reads `bills`, so its writer looks for the last event that Kafka acknowledged."""
    offset = written.last_sent_offset
    if offset is None:
        return
    found = []
    with suppress(BrokenLane):
        found = broker.fetch(BILLS, partition, offset, 1)
    if found:
        lost = found[0].number not in (written.last_sent, None)
    else:
        # Retention may have deleted it, or a new leader may not be serving it yet.
        lost = broker.end_offsets(BILLS, [partition], committed=False)[partition] <= offset
    if lost:
        raise BrokenLane(f"{BILLS} partition {partition} lacks event {written.last_sent}: Kafka has lost messages")


def following(broker: Broker, topic: str, lane: Lane, most: int = MESSAGES_A_FETCH) -> Fetched:
    """What follows the stored offset. The anchor, the last input taken, is fetched too, so no loss comes between."""
    after = lane.last_offset
    if lane.anchor_offset is None:
        return broker.read(topic, lane.partition, after + 1, most)
    first = lane.anchor_offset if lane.anchor_digest else lane.anchor_offset + 1
    try:
        fetched = broker.read(topic, lane.partition, first, most + 1)
    except BrokenLane:
        # Retention may delete what has been read.
        if first < broker.start_offset(topic, lane.partition) <= after + 1:
            return broker.read(topic, lane.partition, after + 1, most)
        raise
    old = [(delivery.offset, delivery.digest()) for delivery in fetched.deliveries if delivery.offset <= after]
    expected = [(lane.anchor_offset, lane.anchor_digest)] if lane.anchor_digest else []
    if fetched.next_offset > first and old != expected:
        where = f"{topic} partition {lane.partition}"
        raise BrokenLane(f"{where} has other messages up to stored offset {after}: Kafka has lost messages")
    return Fetched(fetched.deliveries[len(old) :], fetched.next_offset)


def backwards(broker: Broker, topic: str, partition: int, end: int) -> Iterator[Sequence[Delivery]]:
    """The committed messages before offset `end`, in batches, the latest batch first."""
    start = broker.start_offset(topic, partition)
    while end > start:
        first = offset = max(start, end - MESSAGES_A_FETCH)
        batch: list[Delivery] = []
        while offset < end:
            fetched = broker.read(topic, partition, offset, end - offset)
            if fetched.next_offset <= offset:
                break
            batch += [delivery for delivery in fetched.deliveries if delivery.offset < end]
            offset = fetched.next_offset
        yield batch
        end = first


def anchored(engine: Engine, broker: Broker, lane: Lane) -> Lane:
    """Stored format 0001 noted neither an anchor nor the number of the last input, so both are taken from Kafka."""
    if lane.anchor_offset is not None:
        return lane
    if broker.end_offsets(INPUTS, [lane.partition])[lane.partition] <= lane.last_offset:
        # Either messages are lost, which `_check_end` finds, or a transaction that was read is still open.
        return lane
    anchor = None
    numbers: list[int] = []
    for batch in backwards(broker, INPUTS, lane.partition, lane.last_offset + 1):
        anchor = anchor or (batch[-1] if batch else None)
        if numbers := [delivery.number for delivery in batch if delivery.number]:
            break
    with engine.begin() as connection:
        lane = Lane.locked(connection, lane.service, lane.partition)
        if lane.anchor_offset is None:
            last_sent = written_to(connection, INPUTS)[lane.partition].first_kept - 1
            untraced = not (numbers or lane.last_read) and bool(lane.control or lane.last_written)
            lane.last_read = last_sent if untraced else min(max([lane.last_read, *numbers]), last_sent)
            lane.anchor_offset = anchor.offset if anchor else lane.last_offset
            lane.anchor_digest = anchor.digest() if anchor else None
            lane.save(connection)
    return lane
