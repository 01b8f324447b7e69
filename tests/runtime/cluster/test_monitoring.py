"""A worker's probes, its stop and its passwords, against servers that really go down and really ask."""

import secrets
from contextlib import contextmanager

import httpx
import psycopg
import pytest
import redis

from deploy.local import Gateway, Worker, start_all
from tests.runtime.cluster.running import eventually, metric, workers


def probe(worker, path="/readyz"):
    response = httpx.get(worker.url + path, timeout=60, trust_env=False)
    return response.status_code, response.json()


def reports(worker, status, **dependencies):
    found, body = probe(worker)
    return found == status and dependencies.items() <= body.items()


@contextmanager
def down(server):
    server.kill()
    try:
        yield
    finally:
        server.start()


def test_readiness_follows_the_dependencies_and_sigterm_needs_none_of_them(
    cluster_env, tmp_path, kafka, postgres, redis_server
):
    with workers(cluster_env, tmp_path, names=("rating", "fca")) as running:
        worker = running["rating"]
        with down(redis_server):
            eventually(lambda: reports(worker, 200, redis=False))
            assert metric(worker, "nirkh_dependency_up", dependency="redis") == 0
        eventually(lambda: reports(worker, 200, redis=True))

        with down(postgres):
            eventually(lambda: reports(worker, 503, database=False))
            assert probe(worker, "/healthz")[0] == 200
            assert metric(worker, "nirkh_dependency_up", dependency="redis") == 1
        eventually(lambda: reports(worker, 200, database=True))

        with down(kafka):
            assert running["fca"].stop() == 0
            eventually(lambda: reports(worker, 503, kafka=False))
            assert probe(worker, "/healthz")[0] == 200
        eventually(lambda: reports(worker, 200, kafka=True))
        assert worker.stop() == 0


@pytest.fixture
def postgres_password(cluster_env, postgres):
    """The owner of this test's database is a role of the same name, which the server asks for its password."""
    name, password = cluster_env["NIRKH_PREFIX"], secrets.token_hex(16)
    rules = postgres.dir / "data" / "pg_hba.conf"
    rules.write_text(f"host all {name} 127.0.0.1/32 scram-sha-256\n{rules.read_text()}")
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        connection.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{password}'")
        connection.execute(f"ALTER DATABASE {name} OWNER TO {name}")
        connection.execute("SELECT pg_reload_conf()")
    return password


def test_passwords_come_from_the_environment_are_required_and_are_never_logged(
    cluster_env, nirkh, tmp_path, postgres, redis_server, postgres_password
):
    def logging_in(to_postgres, to_redis):
        name = cluster_env["NIRKH_PREFIX"]
        return cluster_env | {
            "NIRKH_DATABASE_URL": f"postgresql://{name}:{to_postgres}@127.0.0.1:{postgres.port}/{name}",
            "NIRKH_REDIS_URL": f"redis://:{to_redis}@127.0.0.1:{redis_server.port}/0",
        }

    wrong, env = "not-the-password", logging_in(postgres_password, redis_server.password)
    said = [nirkh("setup", env=env).stderr]
    said.append(nirkh("worker", "fca", env=logging_in(wrong, redis_server.password), status=2).stderr)
    assert "password authentication failed" in said[-1]
    with redis.Redis("127.0.0.1", redis_server.port) as stranger, pytest.raises(redis.AuthenticationError):
        stranger.ping()

    worker = Worker("fca", env, tmp_path)
    gateway = Gateway(logging_in(postgres_password, wrong), tmp_path, "--tick-seconds", "0")
    start_all([worker, gateway])
    with worker, gateway:
        assert reports(worker, 200, database=True, redis=True)
        assert reports(gateway, 200, database=True, redis=False)
        # An outage is when a connection's details would be logged.
        with down(postgres):
            for each in (worker, gateway):
                eventually(lambda each=each: "Will try again" in each.output())
                said += [str(probe(each)), httpx.get(f"{each.url}/metrics", timeout=60, trust_env=False).text]
    everything = "".join([*said, worker.output(), gateway.output()])
    assert [word for word in (postgres_password, redis_server.password, wrong) if word in everything] == []
