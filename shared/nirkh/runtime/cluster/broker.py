"""Kafka through aiokafka, as blocking calls: produce in order, fetch by offset, and create the topics."""

import asyncio
import json
import logging
import ssl
import threading
import time
from collections.abc import Coroutine, Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.errors import KafkaError, OffsetOutOfRangeError, TopicAlreadyExistsError, for_code

from nirkh.model.errors import Refusal
from nirkh.runtime.cluster import topics
from nirkh.runtime.cluster.settings import Settings
from nirkh.runtime.cluster.topics import LARGEST_MESSAGE
from nirkh.runtime.errors import BrokenLane, KafkaUnavailable
from nirkh.runtime.store.lane import TOPICS, Delivery, Outgoing

T = TypeVar("T")
NUMBER = "nirkh_number"
RECEIVED = "nirkh_received_ms"
_WRITTEN = "nirkh_written_ms"
_POLL_MS = 10
_USUAL_SHORTEST_SESSION_MS = 6000
_BATCH_BYTES = 2**19
_TIMEOUT_SECONDS = 20
_QUIET_SECONDS = 10
_NOISY_LOGGERS = ("", ".consumer.fetcher", ".consumer.group_coordinator", ".producer.sender")
log = logging.getLogger(__name__)


class Fetched(NamedTuple):
    """`next_offset` is past any aborted messages and transaction markers that follow the deliveries."""

    deliveries: list[Delivery]
    next_offset: int


class _Repeats(logging.Filter):
    """While Kafka is down, aiokafka logs the same few errors hundreds of times a second. One of each will do."""

    _until = 0.0

    def filter(self, record: logging.LogRecord) -> bool:
        if (now := time.monotonic()) >= self._until:
            self._said = set[str]()
            self._until = now + _QUIET_SECONDS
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
        variables = "NIRKH_KAFKA_CA_FILE, _CERT_FILE or _KEY_FILE"
        raise Refusal(f"The files named by {variables} cannot be used: {error}") from None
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
    own = {name: int(text) for name, text in headers or () if name in (NUMBER, RECEIVED, _WRITTEN) and _is_count(text)}
    account = key.decode(errors="replace")[:64] if key else None
    return Delivery(offset, value or b"", account, own.get(NUMBER), own.get(RECEIVED, timestamp_ms), own.get(_WRITTEN))


def _is_count(header: bytes | None) -> bool:
    return bool(header and header.isdigit() and len(header) < 19)


def _headers(message: Outgoing) -> list[tuple[str, bytes]]:
    if message.attributes is None:
        counts = {NUMBER: message.number, RECEIVED: message.received_ms, _WRITTEN: message.written_ms}
        return [(name, b"%d" % count) for name, count in counts.items() if count is not None]
    attributes = [(f"ce_{name}", value.encode()) for name, value in json.loads(message.attributes).items()]
    return [*attributes, ("content-type", b"application/json"), (NUMBER, b"%d" % message.number)]


class Broker:
    """Its clients live on an event loop of their own, and are made anew after any failure."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._options = client_options(settings)
        for name in _NOISY_LOGGERS:
            logging.getLogger(f"aiokafka{name}").addFilter(_REPEATS)
        self._clients: dict[str, Any] = {}
        self._loop = asyncio.new_event_loop()
        self._lock = threading.Lock()
        threading.Thread(target=self._loop.run_forever, name="kafka", daemon=True).start()

    def send(self, topic: str, partition: int, messages: Sequence[Outgoing]) -> int:
        """Returns the last one's offset, once the brokers have all of them."""
        return self._call(self._send(self._settings.topic(topic), partition, messages))

    def fetch(self, topic: str, partition: int, offset: int, most: int) -> list[Delivery]:
        return self.read(topic, partition, offset, most).deliveries

    def read(self, topic: str, partition: int, offset: int, most: int) -> Fetched:
        """Committed messages from `offset` on. It waits for none, and gives at least two if there are and may be."""
        return self._call(self._read(TopicPartition(self._settings.topic(topic), partition), offset, most))

    def start_offset(self, topic: str, partition: int) -> int:
        return self._call(self._start_offset(TopicPartition(self._settings.topic(topic), partition)))

    def end_offsets(self, topic: str, partitions: Iterable[int], *, committed: bool = True) -> dict[int, int]:
        """What is `committed` ends where the first open transaction begins."""
        wanted = [TopicPartition(self._settings.topic(topic), number) for number in partitions]
        return self._call(self._end_offsets(wanted, committed))

    def ensure_topics(self, partitions: int, *, create: bool) -> list[str]:
        """Returns those that it made. With `create` it refuses a topic that is unfit, and without it only warns."""
        return self._call(self._ensure_topics(partitions, create))

    def session_seconds(self) -> float:
        """NIRKH_SESSION_SECONDS, or the shortest session that the brokers let a consumer have."""
        return max(self._settings.session_seconds, self._call(self._shortest_session_ms()) / 1000)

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

        with self._lock:
            return asyncio.run_coroutine_threadsafe(guarded(), self._loop).result()

    async def _stop_clients(self) -> None:
        while self._clients:
            _, client = self._clients.popitem()
            with suppress(Exception, asyncio.CancelledError):
                await asyncio.wait_for(client.close() if isinstance(client, AIOKafkaAdminClient) else client.stop(), 2)

    async def _client(self, kind: type, **options: Any) -> Any:
        name = f"{kind.__name__} {options}"
        if name not in self._clients:
            self._clients[name] = kind(**self._options, **options)
            await self._clients[name].start()
        return self._clients[name]

    async def _consumer(self, *, committed: bool = True) -> Any:
        return await self._client(
            AIOKafkaConsumer,
            enable_auto_commit=False,
            auto_offset_reset="none",
            isolation_level="read_committed" if committed else "read_uncommitted",
            fetch_max_wait_ms=0,
        )

    async def _send(self, topic: str, partition: int, messages: Sequence[Outgoing]) -> int:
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
        first = await (await producer.send_batch(batch, topic, partition=partition))
        return int(first.offset + batch.record_count() - 1)

    async def _read(self, where: Any, offset: int, most: int) -> Fetched:
        consumer = await self._consumer()
        consumer.assign([where])
        consumer.seek(where, offset)
        records: list[Any] = []
        try:
            while True:
                records += (await consumer.getmany(timeout_ms=_POLL_MS, max_records=most - len(records))).get(where, [])
                position = await consumer.position(where)
                end = consumer.last_stable_offset(where)
                if len(records) >= min(most, 2) or (end is not None and position >= end):
                    break
        except OffsetOutOfRangeError:
            place = f"{where.topic} partition {where.partition}"
            raise BrokenLane(f"Kafka no longer has offset {offset} of {place}") from None
        finally:
            consumer.unsubscribe()
        return Fetched([delivery_of(r.offset, r.key, r.value, r.headers, r.timestamp) for r in records], position)

    async def _start_offset(self, where: Any) -> int:
        return int((await (await self._consumer()).beginning_offsets([where]))[where])

    async def _end_offsets(self, wanted: list[Any], committed: bool) -> dict[int, int]:
        ends = await (await self._consumer(committed=committed)).end_offsets(wanted)
        return {where.partition: offset for where, offset in ends.items()}

    async def _config(self, kind: Any, name: str) -> dict[str, str]:
        """Empty if Kafka's ACLs do not allow it to be read."""
        (answer,) = await (await self._client(AIOKafkaAdminClient)).describe_configs([ConfigResource(kind, name)])
        return {setting: value for *_, entries in answer.resources for setting, value, *_ in entries}

    async def _shortest_session_ms(self) -> int:
        broker, *_ = (await (await self._client(AIOKafkaAdminClient)).describe_cluster())["brokers"]
        config = await self._config(ConfigResourceType.BROKER, str(broker["node_id"]))
        return int(config.get("group.min.session.timeout.ms", _USUAL_SHORTEST_SESSION_MS))

    async def _ensure_topics(self, partitions: int, create: bool) -> list[str]:
        admin = await self._client(AIOKafkaAdminClient)
        names = [self._settings.topic(name) for name in TOPICS]
        made = await self._create_missing(admin, names, partitions) if create else []
        # A new topic takes a moment to reach the brokers' metadata.
        for _ in range(50 if create else 1):
            found = {topic["topic"]: topic["partitions"] for topic in await admin.describe_topics()}
            if all(found.get(name) for name in names):
                break
            await asyncio.sleep(0.1)
        faults: list[str] = []
        for name in names:
            if name not in found:
                raise Refusal(f"Kafka has no topic {name}; run `nirkh setup`")
            if (count := len(found[name])) != partitions:
                raise Refusal(f"{name} has {count} partitions, but the database was set up for {partitions}")
            config = topics.CONFIG if name in made else await self._config(ConfigResourceType.TOPIC, name)
            copies = min(len(partition["replicas"]) for partition in found[name])
            for doubt in topics.doubts(config):
                log.warning("%s %s", name, doubt)
            unfit = topics.faults(config, copies=copies, replication=self._settings.replication)
            faults += [f"{name} {fault}" for fault in unfit]
        if faults and create:
            raise Refusal("\n".join(["Mend these topics, and run this again:", *faults]))
        for fault in faults:
            log.warning(fault)
        return made

    async def _create_missing(self, admin: Any, names: list[str], partitions: int) -> list[str]:
        existing = await admin.list_topics()
        missing = [name for name in names if name not in existing]
        new = [NewTopic(name, partitions, self._settings.replication, topic_configs=topics.CONFIG) for name in missing]
        for name, code, *why in (await admin.create_topics(new)).topic_errors if new else ():
            if code and for_code(code) is not TopicAlreadyExistsError:
                raise Refusal(f"Kafka would not create {name}: {why[0] if why else for_code(code).__name__}")
        return missing
