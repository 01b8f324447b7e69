"""The servers that the other cluster tests stand on."""

import asyncio
import socket
import ssl

import psutil
import psycopg
import pytest
import redis
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic

from deploy.local import Postgres, Redis, StartError


async def publish(topic, value, **connection):
    admin = AIOKafkaAdminClient(**connection)
    await admin.start()
    await admin.create_topics([NewTopic(topic, num_partitions=1, replication_factor=1)])
    await admin.close()
    async with AIOKafkaProducer(acks="all", **connection) as producer:
        await producer.send_and_wait(topic, value)


async def first_value(topic, **connection):
    async with AIOKafkaConsumer(auto_offset_reset="earliest", **connection) as consumer:
        consumer.assign([TopicPartition(topic, 0)])
        return (await asyncio.wait_for(consumer.getone(), timeout=60)).value


@pytest.mark.parametrize("fixture", ["kafka", "redis_server", "postgres"])
@pytest.mark.server
def test_a_server_listens_on_loopback_only(fixture, request):
    server = request.getfixturevalue(fixture)
    sockets = psutil.Process(server.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_kafka_keeps_a_message_sent_over_sasl_through_a_crash(kafka):
    secure = {
        "bootstrap_servers": kafka.sasl.address,
        "security_protocol": "SASL_SSL",
        "ssl_context": ssl.create_default_context(cafile=kafka.sasl.ca_file),
        "sasl_plain_username": kafka.sasl.username,
        "sasl_plain_password": kafka.sasl.password,
    }
    asyncio.run(publish("kept", b"350 units", **secure))
    kafka.kill()
    kafka.start()
    assert asyncio.run(first_value("kept", **secure)) == b"350 units"


def test_redis_keeps_a_key_through_a_restart(redis_server):
    with redis.Redis.from_url(redis_server.url) as client:
        client.set("kept", "350 units")
    assert redis_server.stop() == 0
    redis_server.start()
    with redis.Redis.from_url(redis_server.url) as client:
        assert client.get("kept") == b"350 units"


@pytest.mark.parametrize("end", [Postgres.stop, Postgres.kill])
def test_postgres_keeps_a_committed_row_through_a_restart(postgres, end):
    url = postgres.create_database(f"kept_through_{end.__name__}")
    with psycopg.connect(url) as connection:
        connection.execute("CREATE TABLE kept AS SELECT 'نرخ' AS word")
    end(postgres)
    postgres.start()
    with psycopg.connect(url) as connection:
        assert connection.execute("SELECT word, length(word) FROM kept").fetchall() == [("نرخ", 3)]


@pytest.mark.server
def test_a_server_that_cannot_start_says_why_from_its_log(tmp_path):
    (tmp_path / "appendonlydir").write_text("not a folder")
    with pytest.raises(StartError, match=r"(?s)redis exited with status 1.*appendonlydir"):
        Redis(tmp_path).start()


@pytest.mark.server
def test_a_server_does_not_take_another_listener_on_its_port_for_itself(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(StartError, match="is in use"):
        Redis(tmp_path, port=other.getsockname()[1]).start()
