"""Go on from the database, and from what Kafka still has, after it has lost messages."""

import json
from contextlib import suppress

from pydantic_core import to_json
from sqlalchemy import Connection

from nirkh.model.errors import Refusal
from nirkh.model.inputs import Rework
from nirkh.runtime import intake
from nirkh.runtime.cluster.broker import Broker
from nirkh.runtime.cluster.client import Cluster
from nirkh.runtime.cluster.losses import backwards, check_events, following
from nirkh.runtime.cluster.relay import MESSAGES_A_SEND, send_again
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.sequence_check import KafkaSequenceCheck
from nirkh.runtime.store.bulk import insert_all
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.store.lane import BILLS, INPUTS, TOPICS, Lane, lanes_of, partition_of, written_to
from nirkh.runtime.store.tables import outbox
from nirkh_gateway import receipts
from nirkh_rating.stored_accounts import account_pages
from nirkh_rating.views import listings
from nirkh_surcharge.audit import unapplied
from nirkh_surcharge.queries import event_positions
from nirkh_surcharge.views import events_after

_EVENTS_A_PAGE = 1000


def make_topics(cluster: Cluster) -> list[str]:
    """Returns those that Kafka had lost: the ones made anew for a system that is already in use."""
    made = cluster.broker.ensure_topics(cluster.partitions, create=True)
    with reading(cluster.engine) as connection:
        used = any(lane.last_offset >= 0 for lane in lanes_of(connection, cluster.services[0].name))
    return made if made and (used or cluster.losses()) else []


def restart_lanes(cluster: Cluster) -> None:
    """All of them, since one may not have reached its loss yet. Kafka is left as it is: inputs may be waiting there."""
    broker = cluster.broker
    partitions = range(cluster.partitions)
    broker.ensure_topics(cluster.partitions, create=True)
    in_use = any(any(broker.end_offsets(topic, partitions, committed=False).values()) for topic in TOPICS)
    if not cluster.losses() and in_use:
        raise Refusal("The topics hold messages, and Kafka has lost none that Nirkh knows of: no lane has stopped")
    with cluster.engine.begin() as connection:
        clock = intake.read_clock(connection, lock=True)
        incomplete = set()
        for partition in partitions:
            lanes = [Lane.locked(connection, service.name, partition) for service in cluster.services]
            _publish_again(connection, broker, partition)
            for service, lane in zip(cluster.services, lanes, strict=True):
                if lane.last_read < written_to(connection, service.reads)[partition].first_kept - 1:
                    incomplete.add(partition)
                _read_again(connection, broker, service.reads, lane)
            for lane in lanes:
                lane.catalogue = clock.catalogue if partition in incomplete else lane.catalogue
                lane.save(connection)
        if incomplete:
            _rework_and_resend(connection, incomplete, cluster.partitions)
        intake.tick_again(connection)
    list(cluster.push())


def _read_again(connection: Connection, broker: Broker, topic: str, lane: Lane) -> None:
    """Have the lane take what has outlived the loss, and then all that the outbox still holds."""
    send_again(connection, topic, lane.partition)
    end = broker.end_offsets(topic, [lane.partition], committed=False)[lane.partition]
    if not _is_intact(broker, topic, lane, end):
        # Offsets changed hands somewhere past a message that had been read. A send may have been repeated since.
        long_read = lane.last_read - MESSAGES_A_SEND
        start = broker.start_offset(topic, lane.partition)
        pages = backwards(broker, topic, lane.partition, min(end, lane.last_offset + 1)) if long_read > 0 else ()
        older = (each.offset for page in pages for each in reversed(page) if each.number and each.number <= long_read)
        lane.last_offset = next(older, start - 1)
        lane.anchor_offset = lane.last_offset if topic == INPUTS else None
        lane.anchor_digest = None
    lane.stopped = None
    lane.reread_through = end - 1
    KafkaSequenceCheck(connection, lane, topic, []).finish()


def _is_intact(broker: Broker, topic: str, lane: Lane, end: int) -> bool:
    """Whether all that the lane has read is still as it was."""
    if lane.anchor_offset is None or end <= lane.last_offset:
        return False
    try:
        following(broker, topic, lane, most=1)
    except BrokenLane:
        return False
    return True


def _publish_again(connection: Connection, broker: Broker, partition: int) -> None:
    """Put back in the outbox, from the log of events, all that follow the last one that Kafka has."""
    written = written_to(connection, BILLS)[partition]
    end = broker.end_offsets(BILLS, [partition], committed=False)[partition]
    if end:
        with suppress(BrokenLane):
            check_events(broker, partition, written)
            return
    send_again(connection, BILLS, partition)
    numbers = (event.number for page in backwards(broker, BILLS, partition, end) for event in reversed(page))
    reached = next((number for number in numbers if number and number < written.first_kept), 0)
    positions = dict(event_positions(connection))
    at = now_ms()
    while wanted := min(written.first_kept - 1 - reached, _EVENTS_A_PAGE):
        events, _ = events_after(connection, positions | {partition: reached}, wanted)
        rows = [
            {
                "topic": BILLS,
                "partition": partition,
                "number": number,
                "account": event["subject"],
                "value": to_json(event.pop("data")),
                "attributes": json.dumps(event),
                "received_ms": at,
                "written_ms": at,
            }
            for number, event in enumerate(events, reached + 1)
        ]
        insert_all(connection, outbox, rows)
        reached += wanted


def _rework_and_resend(connection: Connection, incomplete: set[int], partitions: int) -> None:
    """Stored format 0001 kept no copy of what it had sent. So bills are made again, and banks' payments resent."""
    for page in account_pages(connection):
        accounts = [account for account in page if partition_of(account, partitions) in incomplete]
        received = receipts.of_accounts(connection, accounts)
        opened = {listing.account for listing in listings(connection, "account", accounts)}
        intake.submit(connection, map(Rework.of, sorted(opened)), partitions)
        intake.submit(connection, [received[key] for key in unapplied(connection, list(received))], partitions)
