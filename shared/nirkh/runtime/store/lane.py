"""Lanes, and the outbox rows that pass from one to the next."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from functools import lru_cache
from hashlib import sha256
from math import inf
from typing import Any, NamedTuple, Self

from sqlalchemy import ColumnElement, Connection, ScalarSelect, func, select

from nirkh.runtime.store.tables import lanes, outbox, relayed

INTAKE = "intake"
TOPICS = ("inputs", "rated", "adjusted", "bills")
INPUTS, RATED, ADJUSTED, BILLS = TOPICS
_ROWS_A_FETCH = 100
_SAME_PARTITION = (relayed.c.topic == outbox.c.topic) & (relayed.c.partition == outbox.c.partition)
_WRITERS = {INPUTS: INTAKE, RATED: "rating", ADJUSTED: "fca", BILLS: "surcharge"}


@lru_cache(maxsize=65536)
def partition_of(account: str, partitions: int) -> int:
    """Kafka's Java default, so that any producer can agree with us."""
    if partitions == 1:
        return 0
    from aiokafka.partitioner import murmur2

    return int(murmur2(account.encode()) & 0x7FFFFFFF) % partitions


class Delivery(NamedTuple):
    """A message as a transport hands it over. `number` is its writer's count, which a resend repeats."""

    offset: int
    value: bytes
    account: str | None
    number: int | None
    received_ms: int
    # With `number`, it names one row of the outbox: a restored database gives the same numbers again.
    written_ms: int | None = None

    def digest(self) -> str:
        return sha256(b"%a %a " % (self.number, self.received_ms) + self.value).hexdigest()[:16]


class Outgoing(NamedTuple):
    number: int
    account: str | None
    value: bytes
    attributes: str | None
    received_ms: int
    written_ms: int | None = None


@dataclass(slots=True)
class Lane:
    """How far one service has got in one partition. `last_read` and `last_written` are Nirkh's message numbers."""

    service: str
    partition: int
    catalogue: str
    last_offset: int = -1
    last_read: int = 0
    last_written: int = 0
    control: int = 0  # The number of the last tick or catalogue activation.
    today: date | None = None
    sweeping: bool = False  # The last tick has accounts still to wake.
    # The last input taken from Kafka. While Kafka still has that one there, the offsets up to it are as they were.
    anchor_offset: int | None = None
    anchor_digest: str | None = None
    reread_through: int | None = None  # After `nirkh recover`: the last offset of what had outlived the loss.
    stopped: str | None = None  # Why the lane has stopped. Only `nirkh recover` clears it.

    @classmethod
    def locked(cls, connection: Connection, service: str, partition: int) -> Self:
        query = select(lanes).where(lanes.c.service == service, lanes.c.partition == partition).with_for_update()
        return cls(**connection.execute(query).mappings().one())

    def save(self, connection: Connection) -> None:
        mine = lanes.update().where(lanes.c.service == self.service, lanes.c.partition == self.partition)
        connection.execute(mine, asdict(self))

    def next_row(
        self, topic: str, account: str | None, value: bytes, *, received_ms: int, written_ms: int
    ) -> dict[str, Any]:
        self.last_written += 1
        return {
            "topic": topic,
            "partition": self.partition,
            "number": self.last_written,
            "account": account,
            "value": value,
            "attributes": None,
            "received_ms": received_ms,
            "written_ms": written_ms,
        }


def _is_unsent(topic: str, partition: int | ColumnElement[int]) -> ColumnElement[bool]:
    """In a cluster a row stays after it is sent, until it has been read, in case Kafka loses it."""
    sent = select(relayed.c.number).where(relayed.c.topic == topic, relayed.c.partition == partition)
    beyond = outbox.c.number > func.coalesce(sent.correlate(lanes).scalar_subquery(), 0)
    return (outbox.c.topic == topic) & (outbox.c.partition == partition) & beyond


def unsent(
    connection: Connection, topic: str, partition: int, most: int, *, after: int = -1, most_bytes: float = inf
) -> Sequence[Outgoing]:
    columns = outbox.c
    messages: list[Outgoing] = []
    query = select(*(columns[name] for name in Outgoing._fields)).order_by(columns.number).limit(most)
    query = query.where(_is_unsent(topic, partition), columns.number > after)
    with connection.execute(query) as rows:
        while most_bytes > 0 and (some := [Outgoing(*row) for row in rows.fetchmany(_ROWS_A_FETCH)]):
            messages += some
            most_bytes -= sum(len(message.value) for message in some)
    return messages


def mark_sent(connection: Connection, topic: str, partition: int, through: int) -> None:
    in_partition = (outbox.c.topic == topic, outbox.c.partition == partition)
    connection.execute(outbox.delete().where(*in_partition, outbox.c.number <= through))


def partitions_with_unsent(connection: Connection, topic: str) -> list[int]:
    waiting = select(outbox.c.number).where(_is_unsent(topic, lanes.c.partition)).exists()
    return list(connection.scalars(select(lanes.c.partition).where(lanes.c.service == INTAKE, waiting)))


def lanes_of(connection: Connection, service: str) -> list[Lane]:
    query = select(lanes).where(lanes.c.service == service).order_by(lanes.c.partition)
    return [Lane(**row) for row in connection.execute(query).mappings()]


def count_unsent(connection: Connection, *topics: str) -> int:
    counts = select(func.count()).select_from(outbox).outerjoin(relayed, _SAME_PARTITION)
    unsent_rows = counts.where(outbox.c.topic.in_(topics), outbox.c.number > func.coalesce(relayed.c.number, 0))
    return connection.scalar(unsent_rows) or 0


def first_unsent(topic: str, column: str) -> ScalarSelect[int]:
    """A column of the oldest unsent message in the partition of the outer query's lane."""
    head = select(outbox.c[column]).where(_is_unsent(topic, lanes.c.partition))
    return head.order_by(outbox.c.number).limit(1).scalar_subquery()


def count_unsent_inputs(connection: Connection) -> int:
    """From the first and last numbers, so that a long backlog is no slower to count."""
    waiting = lanes.c.last_written - first_unsent(INPUTS, "number") + 1
    return int(connection.scalar(select(func.sum(waiting)).where(lanes.c.service == INTAKE)) or 0)


class Written(NamedTuple):
    """What Nirkh has written for one partition. The outbox has every number from `first_kept` on."""

    first_kept: int
    last_sent: int
    last_sent_offset: int | None


def written_to(connection: Connection, topic: str) -> list[Written]:
    """By partition."""
    rows = select(func.min(outbox.c.number)).where(outbox.c.topic == topic, outbox.c.partition == lanes.c.partition)
    first_kept = func.coalesce(rows.scalar_subquery(), lanes.c.last_written + 1)
    sends = lanes.outerjoin(relayed, (relayed.c.topic == topic) & (relayed.c.partition == lanes.c.partition))
    query = select(first_kept, relayed.c.number, relayed.c.kafka_offset).select_from(sends)
    found = connection.execute(query.where(lanes.c.service == _WRITERS[topic]).order_by(lanes.c.partition))
    return [Written(first, max(sent or 0, first - 1), offset) for first, sent, offset in found]
