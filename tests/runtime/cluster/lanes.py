"""A cluster whose workers take turns in the test's own process, and a Kafka that loses messages."""

import asyncio
from contextlib import suppress

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from sqlalchemy import select

from nirkh.runtime.cluster import topics
from nirkh.runtime.cluster.partitions import Partitions
from nirkh.runtime.errors import BrokenLane, KafkaUnavailable
from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.stage import Stage
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import lanes_of
from nirkh_app.wiring import open_cluster
from nirkh_surcharge.tables import ledger
from tests.office import ID, payment
from tests.runtime.cluster.running import eventually, produce


def paid(number):
    return payment("2019-03-05", number, f"P{number}")


def administer(env, act):
    async def run():
        admin = AIOKafkaAdminClient(bootstrap_servers=env["NIRKH_KAFKA"])
        await admin.start()
        try:
            return await act(admin)
        finally:
            await admin.close()

    return asyncio.run(run())


def make_topic(env, topic, config):
    name = f"{env['NIRKH_PREFIX']}.{topic}"
    new = NewTopic(name, int(env["NIRKH_PARTITIONS"]), 1, topic_configs=config)
    assert administer(env, lambda admin: admin.create_topics([new])).topic_errors[0][1] == 0
    eventually(lambda: name in administer(env, lambda admin: admin.list_topics()))


def delete_topic(env, topic):
    name = f"{env['NIRKH_PREFIX']}.{topic}"
    administer(env, lambda admin: admin.delete_topics([name]))
    eventually(lambda: name not in administer(env, lambda admin: admin.list_topics()))


def rewrite(env, topic, change):
    """Make a topic of one partition anew, with `change` of its records. A slice leaves it as a power cut does."""
    where = TopicPartition(f"{env['NIRKH_PREFIX']}.{topic}", 0)

    async def read():
        async with AIOKafkaConsumer(bootstrap_servers=env["NIRKH_KAFKA"], auto_offset_reset="earliest") as consumer:
            consumer.assign([where])
            return [await consumer.getone() for _ in range((await consumer.end_offsets([where]))[where])]

    async def write(records):
        async with AIOKafkaProducer(bootstrap_servers=env["NIRKH_KAFKA"], enable_idempotence=True) as producer:
            for r in records:
                await producer.send_and_wait(where.topic, r.value, r.key, 0, r.timestamp, list(r.headers))

    kept = change(asyncio.run(read()))
    delete_topic(env, topic)
    make_topic(env, topic, topics.CONFIG)
    asyncio.run(write(kept))


class Lanes:
    """The environment must be that of the process."""

    def __init__(self, env):
        self.env = env
        self.cluster = open_cluster(set_up=True)
        self.broker = self.cluster.broker
        self.broker.ensure_topics(1, create=True)
        self.services = {service.name: service for service in self.cluster.services}

    def worker(self, name):
        """A new one each time, so that nothing is remembered but what is stored."""
        cluster = self.cluster
        stage = Stage(self.services[name], cluster.engine, cluster.tariffs, partitions=1, publishes=True)
        return Partitions(stage, self.broker, Metrics([stage.service], cluster.engine, cluster.tariffs))

    def lane(self, name):
        with reading(self.cluster.engine) as connection:
            return lanes_of(connection, name)[0]

    def send(self, *messages):
        self.cluster.submit(messages)

        def pushed():
            with suppress(KafkaUnavailable):
                return list(self.cluster.push()) == []

        eventually(pushed)

    def send_from_outside(self, *messages):
        produce(self.env, [(ID, message.to_json()) for message in messages])

    def deliver(self, name):
        """As a consumer does that has noticed nothing: from the stored offset on, with no other check."""
        deliveries = self.broker.fetch(self.services[name].reads, 0, self.lane(name).last_offset + 1, 1000)
        list(self.worker(name).take(0, deliveries))

    def work(self, *names):
        for name in names or self.services:
            worker = self.worker(name)
            for _ in range(2):
                list(worker.tend({0}))

    def stops(self, name):
        try:
            self.work(name)
        except BrokenLane:
            return bool(self.lane(name).stopped)
        return False

    def lose(self, topic, count):
        rewrite(self.env, topic, lambda records: records[:-count])

    def payments(self):
        """In rupees, in the order in which they were posted."""
        query = select(ledger.c.paisa).where(ledger.c.kind == "payment").order_by(ledger.c.number)
        with reading(self.cluster.engine) as connection:
            return [-paisa // 100 for paisa in connection.scalars(query)]
