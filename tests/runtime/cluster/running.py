"""A cluster's workers, and plain aiokafka clients such as an outside system would use."""

import asyncio
import json
import time
from contextlib import ExitStack, contextmanager, nullcontext
from urllib.request import urlopen

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from prometheus_client.parser import text_string_to_metric_families

from deploy.local import SERVICES, Worker, run_nirkh, start_all


@contextmanager
def workers(env, folder, names=SERVICES):
    run_nirkh("setup", env=env)
    with ExitStack() as stack:
        started = [Worker(name, env, folder) for name in names]
        for worker in started:
            stack.callback(worker.stop)
        start_all(started)
        yield dict(zip(names, started, strict=True))


def published(env, topic="bills"):
    """Every record on a topic, as (headers, key, value)."""

    async def read():
        name = f"{env['NIRKH_PREFIX']}.{topic}"
        parts = [TopicPartition(name, number) for number in range(int(env["NIRKH_PARTITIONS"]))]
        async with AIOKafkaConsumer(bootstrap_servers=env["NIRKH_KAFKA"], auto_offset_reset="earliest") as consumer:
            consumer.assign(parts)
            count, records = sum((await consumer.end_offsets(parts)).values()), []
            while len(records) < count:
                records.append(await asyncio.wait_for(consumer.getone(), 30))
        return [({k: v.decode() for k, v in r.headers}, r.key and r.key.decode(), json.loads(r.value)) for r in records]

    return asyncio.run(read())


def produce(env, records, topic="inputs", **options):
    """Write (key, value), with a partition and headers after them if need be. The partitioner is the default."""

    async def write():
        async with AIOKafkaProducer(bootstrap_servers=env["NIRKH_KAFKA"], **options) as producer:
            for record in records:
                key, value, partition, headers = (*record, None, None)[:4]
                listed = [(name, text.encode()) for name, text in (headers or {}).items()]
                async with producer.transaction() if "transactional_id" in options else nullcontext():
                    name = f"{env['NIRKH_PREFIX']}.{topic}"
                    await producer.send_and_wait(name, value, key and key.encode(), partition, headers=listed)

    asyncio.run(write())


def metric(server, name, **labels):
    """The sum of a metric's samples that have these labels."""
    with urlopen(f"{server.url}/metrics", timeout=30) as response:
        families = text_string_to_metric_families(response.read().decode())
    return sum(s.value for f in families for s in f.samples if s.name == name and labels.items() <= s.labels.items())


def eventually(look, seconds=90):
    """The deadline only ends a test that would otherwise hang."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return found
