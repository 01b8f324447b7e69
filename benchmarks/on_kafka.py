"""Three workers on real Kafka, Redis and PostgreSQL, all on this machine."""

import asyncio
import json
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from datetime import date, timedelta
from pathlib import Path

import psutil
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from sqlalchemy import Engine, text

from benchmarks.result import Result
from deploy.local import SERVICES, Kafka, Postgres, Redis, Worker, run_nirkh, start_all
from nirkh.runtime.store.database import postgres_engine

_PARTITIONS = 4
_METERS, _DAYS = 2000, 28
_BARE_READINGS = 150_000
_HOMES = 12_000
_LONGEST_SECONDS = 600
Message = dict[str, object]


def run(folder: Path) -> Iterator[Result]:
    kafka, redis, postgres = servers = Kafka(folder / "kafka"), Redis(folder / "redis"), Postgres(folder / "postgres")
    with ExitStack() as stack:
        for server in servers:
            stack.callback(server.stop)
        start_all(servers)
        env = {"NIRKH_KAFKA": kafka.address, "NIRKH_REDIS_URL": redis.url, "NIRKH_PARTITIONS": str(_PARTITIONS)}
        env["NIRKH_DATABASE_URL"] = postgres.create_database("bench")
        run_nirkh("setup", env=env)
        workers, store = [Worker(name, env, folder) for name in SERVICES], postgres_engine(env["NIRKH_DATABASE_URL"])
        for worker in workers:
            stack.callback(worker.stop)
        stack.callback(store.dispose)
        yield _readings_into_the_store(kafka.address, store, workers)
        yield _reading_to_bill(kafka.address, store)
        most = max(psutil.Process(worker.pid).memory_info().rss for worker in workers) / 2**20
        yield Result("Memory of the largest worker afterwards", "", most, 1024, "MiB", at_most=True)


def _terms(account: str, since: str) -> Message:
    supply = {"disco": "LESCO", "tariff": "A-1(a)", "phase": 1, "sanctioned_load_kw": "2", "cycle_day": 1}
    return {"type": "account", "account": account, "since": since, **supply}


def _readings_into_the_store(brokers: str, store: Engine, workers: list[Worker]) -> Result:
    """Both read a topic that is already full, and are timed from their first message to their last."""
    asyncio.run(_create(brokers, "bare"))
    single = ({"account": f"M{n % _METERS}", "start": "2026-03-01T00:00", "wh": n % 900} for n in range(_BARE_READINGS))
    asyncio.run(_produce(brokers, single, "bare"))
    agent = [sys.executable, "-m", "benchmarks.bare_agent", brokers, "bare", str(_BARE_READINGS)]
    bare = float(subprocess.run(agent, capture_output=True, check=True, timeout=_LONGEST_SECONDS).stdout)

    chance, meters = random.Random(1), [f"M{n}" for n in range(_METERS)]
    blocks: Iterable[Message] = (
        {"type": "intervals", "account": meter, "start": str(date(2026, 3, 1) + timedelta(day)), "minutes": 30}
        | {"wh": chance.choices(range(900), k=48)}
        for day in range(_DAYS)
        for meter in meters
    )
    asyncio.run(_produce(brokers, [_terms(meter, "2026-03-01") for meter in meters]))
    asyncio.run(_produce(brokers, blocks))
    workers[0].launch()
    first, started = _applied(store, "rating", "last_offset + 1", 1)
    last, ended = _applied(store, "rating", "last_offset + 1", _METERS * (_DAYS + 1))
    start_all(workers)
    ours = (last - max(first, _METERS)) * 48 / (ended - started)
    return Result(
        "Readings through Kafka into the rating store", f"{ours:,.0f}/s; bare Faust {bare:,.0f}/s", ours / bare, 10
    )


def _reading_to_bill(brokers: str, store: Engine) -> Result:
    """Full load is the rate at which a burst of closing readings becomes bill events."""
    homes = [f"H{n}" for n in range(_HOMES)]

    def readings(month: int) -> list[Message]:
        shown = {"type": "register", "read_at": f"2026-{month:02}-01"}
        return [shown | {"account": home, "register_kwh": month * (80 + n % 300)} for n, home in enumerate(homes)]

    asyncio.run(_produce(brokers, [*(_terms(home, "2026-03-01") for home in homes), *readings(3)]))
    _applied(store, "rating", "last_offset + 1", _METERS * (_DAYS + 1) + 2 * _HOMES)
    _applied(store, "surcharge", "last_read", _METERS + _HOMES)
    full = _HOMES / asyncio.run(_bill(brokers, readings(4), rate=None))[1]
    waits, _ = asyncio.run(_bill(brokers, readings(5), rate=full / 2))
    p99, measured = statistics.quantiles(waits, n=100)[-1], f"{full / 2:,.0f} of {full:,.0f} bills/s"
    return Result(
        "Closing reading to bill event at half load, p99",
        f"{measured}; median {statistics.median(waits):.2f} s",
        p99,
        2,
        "s",
        True,
    )


def _applied(store: Engine, service: str, progress: str, wanted: int) -> tuple[int, float]:
    query, deadline = (
        text(f"SELECT sum({progress}) FROM lanes WHERE service = '{service}'"),
        time.monotonic() + _LONGEST_SECONDS,
    )
    while time.monotonic() < deadline:
        with store.connect() as connection:
            if (reached := int(connection.scalar(query))) >= wanted:
                return reached, time.perf_counter()
        time.sleep(0.05)
    raise SystemExit(f"{service} did not reach {wanted} messages")


async def _create(brokers: str, topic: str) -> None:
    admin = AIOKafkaAdminClient(bootstrap_servers=brokers)
    await admin.start()
    await admin.create_topics([NewTopic(topic, _PARTITIONS, 1)])
    await admin.close()


async def _produce(
    brokers: str, messages: Iterable[Message], topic: str = "nirkh.model.inputs", rate: float | None = None
) -> dict[str, float]:
    """Returns when each account's last message was due to be sent, so that a slow sender hides no delay."""
    due, started = {}, time.perf_counter()
    async with AIOKafkaProducer(bootstrap_servers=brokers, enable_idempotence=True, linger_ms=5) as producer:
        for index, message in enumerate(messages):
            account = str(message["account"])
            due[account] = started + (index / rate if rate else 0)
            if (early := due[account] - time.perf_counter()) > 0:
                await asyncio.sleep(early)
            await producer.send(topic, json.dumps(message).encode(), account.encode())
    return due


async def _bill(brokers: str, readings: list[Message], rate: float | None) -> tuple[list[float], float]:
    """Each reading's wait for its bill, and the time for them all."""
    seen: dict[str, float] = {}
    async with AIOKafkaConsumer(bootstrap_servers=brokers) as consumer, asyncio.timeout(_LONGEST_SECONDS):
        consumer.assign([TopicPartition("nirkh.model.bills", number) for number in range(_PARTITIONS)])
        await consumer.seek_to_end()
        sending = asyncio.create_task(_produce(brokers, readings, rate=rate))
        while len(seen) < len(readings):
            record = await consumer.getone()
            if dict(record.headers)["ce_type"] == b"nirkh.bill.issued.v1":
                seen[record.key.decode()] = time.perf_counter()
        due = await sending
    return [at - due[account] for account, at in seen.items()], max(seen.values()) - min(due.values())
