"""Send what the outbox holds to Kafka, in order, and then delete it."""

from collections.abc import Iterable

from sqlalchemy import Engine, func, select

from nirkh.runtime.broker import Broker
from nirkh.runtime.lane import TOPICS, mark_sent, unsent

_MESSAGES_A_SEND = 2000


def relay(engine: Engine, broker: Broker, topic: str, partitions: Iterable[int]) -> None:
    """A crash between sending and deleting sends again, which readers ignore."""
    for partition in partitions:
        more = True
        while more:
            with engine.begin() as connection:
                # Two relays at once would do no harm but the duplicates, so the second just leaves.
                if not connection.scalar(select(func.pg_try_advisory_xact_lock(TOPICS.index(topic), partition))):
                    break
                if messages := unsent(connection, topic, partition, _MESSAGES_A_SEND):
                    broker.send(topic, partition, messages)
                    mark_sent(connection, topic, partition, messages[-1].number)
                more = len(messages) == _MESSAGES_A_SEND
