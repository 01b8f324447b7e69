"""Plain Kafka clients, as an outside system or an administrator would use them."""

import asyncio
from collections.abc import Sequence
from typing import Any, NamedTuple

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.errors import CommitFailedError, UnknownMemberIdError

from nirkh.runtime.cluster.settings import Settings

_ANSWER_S = 60


class Record(NamedTuple):
    partition: int
    key: bytes | None
    value: bytes | None
    headers: Sequence[tuple[str, bytes]] = ()


def read(settings: Settings, topic: str) -> list[Record]:
    """All that a topic holds, in each partition's order."""

    async def consume() -> list[Record]:
        places, records = _places(settings, topic), list[Record]()
        async with AIOKafkaConsumer(bootstrap_servers=settings.kafka, auto_offset_reset="earliest") as consumer:
            consumer.assign(places)
            count = sum((await consumer.end_offsets(places)).values())
            while len(records) < count:
                found = await consumer.getone()
                records.append(Record(found.partition, found.key, found.value, found.headers))
        return sorted(records, key=lambda record: record.partition)

    return asyncio.run(asyncio.wait_for(consume(), _ANSWER_S))


def write(settings: Settings, topic: str, records: Sequence[Record]) -> None:
    async def produce() -> None:
        async with AIOKafkaProducer(bootstrap_servers=settings.kafka, enable_idempotence=True) as producer:
            name = settings.topic(topic)
            sent = [await producer.send(name, r.value, r.key, r.partition, headers=list(r.headers)) for r in records]
            await asyncio.gather(*sent)

    asyncio.run(asyncio.wait_for(produce(), _ANSWER_S))


def rewind(settings: Settings, service: str, topic: str) -> bool:
    """Put a service's consumer group back to offset zero. Kafka refuses while the group has members."""

    async def commit() -> bool:
        places, group = _places(settings, topic), f"{settings.prefix}.{service}"
        options = {"bootstrap_servers": settings.kafka, "group_id": group, "enable_auto_commit": False}
        async with AIOKafkaConsumer(**options) as consumer:
            consumer.assign(places)
            try:
                await consumer.commit(dict.fromkeys(places, 0))
            except (CommitFailedError, UnknownMemberIdError):
                return False
        return True

    return asyncio.run(asyncio.wait_for(commit(), _ANSWER_S))


def _places(settings: Settings, topic: str) -> list[Any]:
    return [TopicPartition(settings.topic(topic), number) for number in range(settings.partitions)]
