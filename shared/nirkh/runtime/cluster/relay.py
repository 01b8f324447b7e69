"""Send what the outbox holds to Kafka, in order."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Connection, Engine, func, select

from nirkh.runtime.cluster.broker import Broker
from nirkh.runtime.cluster.losses import check_events
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.store.bulk import upsert
from nirkh.runtime.store.lane import BILLS, TOPICS, Outgoing, mark_sent, unsent, written_to
from nirkh.runtime.store.tables import relayed

MESSAGES_A_SEND = 2000


def relay(engine: Engine, broker: Broker, topic: str, partitions: Iterable[int]) -> None:
    """A crash between sending and noting it sends again, which readers ignore."""
    for partition in partitions:
        more = True
        while more:
            with engine.begin() as connection:
                # Two relays at once would do no harm but the duplicates, so the second just leaves.
                if not connection.scalar(select(func.pg_try_advisory_xact_lock(TOPICS.index(topic), partition))):
                    break
                if messages := unsent(connection, topic, partition, MESSAGES_A_SEND):
                    if topic == BILLS:
                        offset = _publish(connection, broker, partition, messages)
                    else:
                        offset = broker.send(topic, partition, messages)
                    sent = {"number": messages[-1].number, "kafka_offset": offset}
                    upsert(connection, relayed, [{"topic": topic, "partition": partition, **sent}])
                more = len(messages) == MESSAGES_A_SEND


def send_again(connection: Connection, topic: str, partition: int) -> None:
    """Count all that the outbox holds as unsent. No relay sends there until this transaction ends."""
    connection.execute(select(func.pg_advisory_xact_lock(TOPICS.index(topic), partition)))
    connection.execute(relayed.delete().where(relayed.c.topic == topic, relayed.c.partition == partition))


def _publish(connection: Connection, broker: Broker, partition: int, events: Sequence[Outgoing]) -> int:
    """Their rows can go at once, because every event is also in the surcharge service's log."""
    written = written_to(connection, BILLS)[partition]
    check_events(broker, partition, written)
    offset = broker.send(BILLS, partition, events)
    offset_reused = written.last_sent_offset is not None and offset - len(events) < written.last_sent_offset
    if offset_reused:
        raise BrokenLane(f"{BILLS} partition {partition} gave an offset twice: Kafka has lost messages")
    mark_sent(connection, BILLS, partition, events[-1].number)
    return offset
