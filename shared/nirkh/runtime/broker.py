"""Kafka through aiokafka, as blocking calls: produce in order, fetch by offset, and create the topics."""

import asyncio
import json
import logging
import ssl
import threading
import time
from collections.abc import Coroutine, Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.errors import KafkaError, OffsetOutOfRangeError, TopicAlreadyExistsError, for_code

from nirkh.errors import Refusal
from nirkh.runtime.errors import BrokenLane, KafkaUnavailable
from nirkh.runtime.lane import TOPICS, Delivery, Outgoing
from nirkh.runtime.settings import Settings

T = TypeVar("T")
NUMBER, RECEIVED = "nirkh_number", "nirkh_received_ms"
# Reworking years of one account's bills makes one large message.
LARGEST_MESSAGE = 16 * 2**20
_BATCH_BYTES = 2**19
_TIMEOUT_SECONDS = 20
_QUIET_SECONDS = 10
_COMPLAINERS = ("", ".consumer.fetcher", ".consumer.group_coordinator", ".producer.sender")


class _Repeats(logging.Filter):
    """While Kafka is down, aiokafka logs the same few errors hundreds of times a second. One of each will do."""

    _until = 0.0

    def filter(self, record: logging.LogRecord) -> bool:
        if (now := time.monotonic()) >= self._until:
            self._said, self._until = set[str](), now + _QUIET_SECONDS
        new = str(record.msg) not in self._said
        self._said.add(str(record.msg))
        return new


_REPEATS = _Repeats()


def tls_context(settings: Settings) -> ssl.SSLContext | None:
    if not (settings.kafka_tls or settings.kafka_ca_file or settings.kafka_cert_file):
        return None
    try:
        context = ssl.create_default_context(cafile=settings.kafka_ca_file)
        if settings.kafka_cert_file:
            context.load_cert_chain(settings.kafka_cert_file, settings.kafka_key_file)
    except OSError as error:
        raise Refusal(
            f"The files named by NIRKH_KAFKA_CA_FILE, _CERT_FILE or _KEY_FILE cannot be used: {error}"
        ) from None
    return context


def client_options(settings: Settings) -> dict[str, Any]:
    context = tls_context(settings)
    options = {"bootstrap_servers": settings.kafka, "ssl_context": context, "request_timeout_ms": 10_000}
    if settings.kafka_password is None:
        return options | {"security_protocol": "SSL" if context else "PLAINTEXT"}
    return options | {
        "security_protocol": "SASL_SSL" if context else "SASL_PLAINTEXT",
        "sasl_mechanism": settings.kafka_sasl_mechanism,
        "sasl_plain_username": settings.kafka_username,
        "sasl_plain_password": settings.kafka_password.get_secret_value(),
    }


def delivery_of(offset: int, key: bytes | None, value: bytes | None, headers: Any, timestamp_ms: int) -> Delivery:
    own = {
        name: int(held) for name, held in dict(headers or ()).items() if name in (NUMBER, RECEIVED) and _is_count(held)
    }
    account = key.decode(errors="replace")[:64] if key else None
    return Delivery(offset, value or b"", account, own.get(NUMBER), own.get(RECEIVED, timestamp_ms))


def _is_count(header: bytes | None) -> bool:
    return bool(header and header.isdigit() and len(header) < 19)


def _headers(message: Outgoing) -> list[tuple[str, bytes]]:
    if message.attributes is None:
        return [(NUMBER, b"%d" % message.number), (RECEIVED, b"%d" % message.received_ms)]
    attributes = [(f"ce_{name}", value.encode()) for name, value in json.loads(message.attributes).items()]
    return [*attributes, ("content-type", b"application/json")]


class Broker:
    """Its clients live on an event loop of their own, and are made anew after any failure."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._options = settings, client_options(settings)
        for name in _COMPLAINERS:
            logging.getLogger(f"aiokafka{name}").addFilter(_REPEATS)
        self._clients: dict[str, Any] = {}
        self._loop, self._turn = asyncio.new_event_loop(), threading.Lock()
        threading.Thread(target=self._loop.run_forever, name="kafka", daemon=True).start()

    def send(self, topic: str, partition: int, messages: Sequence[Outgoing]) -> None:
        """Returns once the brokers have all of them."""
        self._call(self._send(self._settings.topic(topic), partition, messages))

    def fetch(self, topic: str, partition: int, offset: int, most: int) -> list[Delivery]:
        return self._call(self._fetch(TopicPartition(self._settings.topic(topic), partition), offset, most))

    def end_offsets(self, topic: str, partitions: Iterable[int]) -> dict[int, int]:
        return self._call(self._end_offsets([TopicPartition(self._settings.topic(topic), n) for n in partitions]))

    def ensure_topics(self, partitions: int, *, create: bool) -> None:
        self._call(self._ensure_topics(partitions, create))

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._stop_clients(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)

    def _call(self, work: Coroutine[Any, Any, T]) -> T:
        async def guarded() -> T:
            try:
                return await asyncio.wait_for(work, _TIMEOUT_SECONDS)
            except (KafkaError, OSError) as error:
                await self._stop_clients()
                raise KafkaUnavailable(f"Kafka at {self._settings.kafka}: {str(error) or 'no answer'}") from error

        with self._turn:
            return asyncio.run_coroutine_threadsafe(guarded(), self._loop).result()

    async def _stop_clients(self) -> None:
        while self._clients:
            _, client = self._clients.popitem()
            with suppress(Exception, asyncio.CancelledError):
                await asyncio.wait_for(client.close() if isinstance(client, AIOKafkaAdminClient) else client.stop(), 2)

    async def _client(self, kind: type, **options: Any) -> Any:
        if kind.__name__ not in self._clients:
            self._clients[kind.__name__] = kind(**self._options, **options)
            await self._clients[kind.__name__].start()
        return self._clients[kind.__name__]

    async def _consumer(self) -> Any:
        return await self._client(
            AIOKafkaConsumer, enable_auto_commit=False, auto_offset_reset="none", isolation_level="read_committed"
        )

    async def _send(self, topic: str, partition: int, messages: Sequence[Outgoing]) -> None:
        producer = await self._client(
            AIOKafkaProducer, enable_idempotence=True, max_batch_size=_BATCH_BYTES, max_request_size=LARGEST_MESSAGE
        )
        # One batch at a time: if one fails, no later one has gone ahead of it.
        batch = producer.create_batch()
        for message in messages:
            key = message.account.encode() if message.account else None
            while batch.append(key=key, value=message.value, timestamp=None, headers=_headers(message)) is None:
                await (await producer.send_batch(batch, topic, partition=partition))
                batch = producer.create_batch()
        await (await producer.send_batch(batch, topic, partition=partition))

    async def _fetch(self, where: Any, offset: int, most: int) -> list[Delivery]:
        consumer = await self._consumer()
        consumer.assign([where])
        consumer.seek(where, offset)
        try:
            records = (await consumer.getmany(timeout_ms=2000, max_records=most)).get(where, [])
        except OffsetOutOfRangeError:
            raise BrokenLane(
                f"Kafka no longer has offset {offset} of {where.topic} partition {where.partition}"
            ) from None
        finally:
            consumer.unsubscribe()
        return [delivery_of(r.offset, r.key, r.value, r.headers, r.timestamp) for r in records]

    async def _end_offsets(self, wanted: list[Any]) -> dict[int, int]:
        ends = await (await self._consumer()).end_offsets(wanted)
        return {where.partition: offset for where, offset in ends.items()}

    async def _ensure_topics(self, partitions: int, create: bool) -> None:
        admin, names = await self._client(AIOKafkaAdminClient), [self._settings.topic(name) for name in TOPICS]
        if create:
            config = {"retention.ms": "-1", "max.message.bytes": str(LARGEST_MESSAGE)}
            held = await admin.list_topics()
            new = [
                NewTopic(n, partitions, self._settings.replication, topic_configs=config)
                for n in names
                if n not in held
            ]
            for name, code, *why in (await admin.create_topics(new)).topic_errors if new else ():
                if code and for_code(code) is not TopicAlreadyExistsError:
                    raise Refusal(f"Kafka would not create {name}: {why[0] if why else for_code(code).__name__}")
        # A new topic takes a moment to reach the brokers' metadata.
        for _ in range(50 if create else 1):
            counts = {topic["topic"]: len(topic["partitions"]) for topic in await admin.describe_topics()}
            if all(counts.get(name) for name in names):
                break
            await asyncio.sleep(0.1)
        for name in names:
            if name not in counts:
                raise Refusal(f"Kafka has no topic {name}; run `nirkh setup`")
            if counts[name] != partitions:
                raise Refusal(f"{name} has {counts[name]} partitions, but the database was set up for {partitions}")
