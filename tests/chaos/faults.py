"""The faults. Each takes aim, yields, and then strikes and puts back what it took away."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from random import Random
from urllib.request import urlopen

import psycopg
import redis
from psycopg import sql

from deploy.local import Child, Worker, start_all
from nirkh.runtime.store.lane import ADJUSTED, INPUTS, RATED
from nirkh_app.wiring import SERVICES
from nirkh_surcharge.tables import bills
from tests.chaos import outsider
from tests.chaos.poison import poison
from tests.chaos.rig import PARTITIONS, SESSION_S, Broken, Rig

Fault = Callable[[Rig, str, Random], Iterator[None]]
_WRITTEN_BY = {service.name: service.table for service in SERVICES} | {"surcharge": bills}
_BLOCKED = "SELECT application_name FROM pg_stat_activity WHERE %s = ANY(pg_blocking_pids(pid))"
_DUPLICATES_A_TOPIC = 200


def kill_a_worker_before_its_commit(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    with _caught_writing(rig, service, draw) as worker:
        yield
        worker.kill()
    worker.start()


def kill_a_worker(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    worker = draw.choice(rig.workers_of(service))
    yield
    worker.kill()
    worker.start()


def freeze_a_worker(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    """It holds its lane's lock, and wakes in the middle of work that another has since done."""
    with _caught_writing(rig, service, draw) as worker:
        yield
        worker.freeze()
    time.sleep(SESSION_S + 2)
    worker.thaw()


def add_a_worker(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    """It joins while another is in the middle of a transaction."""
    with _caught_writing(rig, service, draw):
        yield
        rig.new_worker(service).start()


def remove_a_worker(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    worker = draw.choice(rig.workers_of(service))
    yield
    _stop(worker)
    rig.workers.remove(worker)
    if not rig.workers_of(service):
        rig.new_worker(service).start()


def restart_kafka(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    _outage(rig.kafka, rig.kafka.stop, draw)


def kill_kafka(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    _outage(rig.kafka, rig.kafka.kill, draw)


def restart_postgres(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    _outage(rig.postgres, rig.postgres.stop, draw)


def kill_postgres(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    _outage(rig.postgres, rig.postgres.kill, draw)


def flush_redis(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    with redis.Redis.from_url(rig.redis.url) as client:
        client.flushall()
    _forget_tariffs(rig, service)


def stop_redis(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    rig.redis.stop()
    _forget_tariffs(rig, service)
    rig.redis.start()


def replay_from_offset_zero(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    yield
    stopped, rig.workers = rig.workers, []
    _stop(*stopped)
    for each in SERVICES:
        rig.wait_until("the group to empty", partial(outsider.rewind, rig.cluster.settings, each.name, each.reads))
    rig.workers = stopped
    start_all(stopped)
    for each in SERVICES:
        rig.wait_until(f"{each.name} to see old messages", partial(_has_replayed, rig, each.name))


def send_duplicates(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    """Copies of what the topics hold, ticks included, so none can go ahead of its original."""
    held = {topic: outsider.read(rig.cluster.settings, topic) for topic in (INPUTS, RATED, ADJUSTED)}
    yield
    for topic, records in held.items():
        outsider.write(rig.cluster.settings, topic, draw.sample(records, min(len(records), _DUPLICATES_A_TOPIC)))


def send_poison(rig: Rig, service: str, draw: Random) -> Iterator[None]:
    account, mark = f"{draw.randrange(10):010}", f"poison-{len(rig.poison)}"
    yield
    for topic, record in poison(account=account, mark=mark, partitions=PARTITIONS):
        outsider.write(rig.cluster.settings, topic, [record])
        rig.poison.append(record.value or b"")


KINDS: tuple[Fault, ...] = (
    kill_a_worker_before_its_commit,
    kill_a_worker,
    freeze_a_worker,
    add_a_worker,
    remove_a_worker,
    restart_kafka,
    kill_kafka,
    restart_postgres,
    kill_postgres,
    flush_redis,
    stop_redis,
    replay_from_offset_zero,
    send_duplicates,
    send_poison,
)


def plan(count: int, draw: Random) -> list[tuple[Fault, str]]:
    """Rounds of every kind, shuffled. Each round aims at another service, the ledger's first."""
    planned: list[tuple[Fault, str]] = []
    while len(planned) < count:
        service = SERVICES[-1 - len(planned) // len(KINDS) % len(SERVICES)].name
        kinds = list(KINDS[: count - len(planned)])
        draw.shuffle(kinds)
        planned += [(kind, service) for kind in kinds]
    return planned


@contextmanager
def _caught_writing(rig: Rig, service: str, draw: Random) -> Iterator[Worker]:
    """A worker in the middle of a transaction, kept there by a lock on a table that it writes."""
    spare = draw.choice(rig.workers_of(service))
    with psycopg.connect(rig.database_url) as trap, psycopg.connect(rig.database_url, autocommit=True) as watch:
        trap.execute(sql.SQL("LOCK {} IN EXCLUSIVE MODE").format(sql.Identifier(_WRITTEN_BY[service].name)))
        caught: list[Worker] = []

        def sprung() -> bool:
            ports = {port for (port,) in watch.execute(_BLOCKED, [trap.info.backend_pid])}
            caught.extend(worker for worker in rig.workers if str(worker.port) in ports)
            if caught or not rig.feeder.idle or rig.backlog() != 0:
                return bool(caught)
            # Nothing that was fed writes there. At the end of the script nothing will.
            rig.feeder.allow(3)
            return rig.feeder.idle

        rig.wait_until(f"{service} to write", sprung)
        yield caught[0] if caught else spare


def _outage(server: Child, end: Callable[[], object], draw: Random) -> None:
    end()
    time.sleep(draw.uniform(0, 1))
    server.start()


def _stop(*workers: Worker) -> None:
    with ThreadPoolExecutor(len(workers)) as pool:
        statuses = list(pool.map(Worker.stop, workers))
    for worker, status in zip(workers, statuses, strict=True):
        if status != 0:
            raise Broken(f"{worker.name} ended with status {status} on SIGTERM. {worker.log_tail()}")


def _forget_tariffs(rig: Rig, service: str) -> None:
    """A running worker has its own copy, so only a new one misses Redis."""
    worker = rig.workers_of(service)[0]
    _stop(worker)
    worker.start()


def _has_replayed(rig: Rig, service: str) -> bool:
    for worker in rig.workers_of(service):
        with urlopen(f"{worker.url}/metrics", timeout=30) as response:
            if b'type="replay"' in response.read():
                return True
    return False
