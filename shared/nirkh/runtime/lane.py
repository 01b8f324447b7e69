"""An account's ordered lane: its partition, each service's place in it, and the outbox that feeds the next."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection, ScalarSelect, func, select

from nirkh.runtime.tables import lanes, outbox

INTAKE = "intake"
INPUTS, RATED, ADJUSTED, BILLS = TOPICS = ("inputs", "rated", "adjusted", "bills")
_ROWS_A_FETCH = 100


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


class Outgoing(NamedTuple):
    number: int
    account: str | None
    value: bytes
    attributes: str | None
    received_ms: int


@dataclass(slots=True)
class Lane:
    service: str
    partition: int
    catalogue: str
    last_offset: int = -1
    last_read: int = 0
    last_written: int = 0
    control: int = 0
    today: date | None = None
    sweeping: bool = False
    anchor_offset: int | None = None
    anchor_digest: str | None = None
    reread_through: int | None = None
    stopped: str | None = None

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


def unsent(
    connection: Connection, topic: str, partition: int, most: int, *, after: int = -1, most_bytes: float = inf
) -> Sequence[Outgoing]:
    columns, messages = outbox.c, []
    query = select(*(columns[name] for name in Outgoing._fields)).order_by(columns.number).limit(most)
    query = query.where(columns.topic == topic, columns.partition == partition, columns.number > after)
    with connection.execute(query) as rows:
        while most_bytes > 0 and (some := [Outgoing(*row) for row in rows.fetchmany(_ROWS_A_FETCH)]):
            messages += some
            most_bytes -= sum(len(message.value) for message in some)
    return messages


def mark_sent(connection: Connection, topic: str, partition: int, through: int) -> None:
    columns = outbox.c
    connection.execute(
        outbox.delete().where(columns.topic == topic, columns.partition == partition, columns.number <= through)
    )


def partitions_with_unsent(connection: Connection, topic: str) -> list[int]:
    waiting = select(outbox.c.number).where(outbox.c.topic == topic, outbox.c.partition == lanes.c.partition).exists()
    return list(connection.scalars(select(lanes.c.partition).where(lanes.c.service == INTAKE, waiting)))


def lanes_of(connection: Connection, service: str) -> list[Lane]:
    query = select(lanes).where(lanes.c.service == service).order_by(lanes.c.partition)
    return [Lane(**row) for row in connection.execute(query).mappings()]


def count_unsent(connection: Connection, *topics: str) -> int:
    return connection.scalar(select(func.count()).where(outbox.c.topic.in_(topics))) or 0


def first_unsent(topic: str, column: str) -> ScalarSelect[int]:
    """A column of the oldest unsent message in the partition of the outer query's lane."""
    head = select(outbox.c[column]).where(outbox.c.topic == topic, outbox.c.partition == lanes.c.partition)
    return head.order_by(outbox.c.number).limit(1).scalar_subquery()


def count_unsent_inputs(connection: Connection) -> int:
    """From the first and last numbers, so that a long backlog is no slower to count."""
    waiting = lanes.c.last_written - first_unsent(INPUTS, "number") + 1
    return int(connection.scalar(select(func.sum(waiting)).where(lanes.c.service == INTAKE)) or 0)
