"""Real servers for the cluster tests. They are always the tests' own, never ones that the environment names."""

import os
import secrets
from collections.abc import Iterator

import pytest

from deploy.local import Kafka, Postgres, Redis, missing_for_kafka
from tests.office import account
from tests.runtime.cluster.lanes import Lanes


@pytest.fixture(scope="session")
def kafka(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kafka]:
    if problem := missing_for_kafka():
        if os.environ.get("CI") == "true":
            pytest.fail(problem, pytrace=False)
        pytest.skip(problem)
    with Kafka(tmp_path_factory.mktemp("kafka"), sasl=True) as server:
        yield server


@pytest.fixture(scope="session")
def redis_server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Redis]:
    with Redis(tmp_path_factory.mktemp("redis"), password=secrets.token_hex(16)) as server:
        yield server


@pytest.fixture(scope="session")
def postgres(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Postgres]:
    with Postgres(tmp_path_factory.mktemp("postgres")) as server:
        yield server


@pytest.fixture
def cluster_env(kafka: Kafka, redis_server: Redis, postgres: Postgres) -> dict[str, str]:
    """Settings for a system that shares nothing with another test's but the servers."""
    name = f"test{secrets.token_hex(4)}"
    # An earlier test may have failed while one was down.
    for server in (kafka, redis_server, postgres):
        server.start()
    return {
        "NIRKH_KAFKA": kafka.address,
        "NIRKH_REDIS_URL": redis_server.url,
        "NIRKH_DATABASE_URL": postgres.create_database(name),
        "NIRKH_PREFIX": name,
        "NIRKH_PARTITIONS": "3",
        "NIRKH_HOST": "127.0.0.1",
    }


@pytest.fixture
def lanes(cluster_env: dict[str, str], monkeypatch: pytest.MonkeyPatch) -> Iterator[Lanes]:
    """One partition, with one account whose record has been through every service."""
    env = cluster_env | {"NIRKH_PARTITIONS": "1"}
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    made = Lanes(env)
    made.send(account("2019-03-01"))
    made.work()
    yield made
    made.cluster.close()
