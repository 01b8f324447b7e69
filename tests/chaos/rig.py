"""The cluster under test: its servers, its workers, and the feeder."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from deploy.local import SERVICES, Kafka, Postgres, Redis, Worker, run_nirkh, start_all
from deploy.local.java import ROOT
from nirkh.runtime.cluster.client import Cluster
from nirkh.runtime.cluster.redis_cache import RedisCache
from nirkh.runtime.cluster.settings import Settings
from nirkh.runtime.errors import KafkaUnavailable
from nirkh.runtime.store.database import postgres_engine
from nirkh.runtime.store.tariff_cache import TariffCache
from nirkh_app import wiring
from tests.chaos.feeder import Feeder
from tests.chaos.script import Step

SESSION_S = 4
PARTITIONS = 4
WORKERS_A_SERVICE = 2
_PATIENCE_S = 180
_POLL_S = 0.05


class Broken(Exception):
    """The run cannot go on: something died by itself, or never recovered."""


class _EarlyWorker(Worker):
    def _prepare(self) -> list[str | Path]:
        return [sys.executable, "-m", "tests.chaos.ack_early", *super()._prepare()[1:]]


class Rig:
    """All that it starts is stopped when `stack` closes."""

    def __init__(self, stack: ExitStack, folder: Path, script: Sequence[Step], *, ack_early: bool) -> None:
        self._stack, self._folder, self._kind = stack, folder, _EarlyWorker if ack_early else Worker
        self.kafka, self.postgres = Kafka(folder / "kafka"), Postgres(folder / "postgres")
        self.redis = Redis(folder / "redis")
        servers = [self.postgres, self.redis, self.kafka]
        for server in servers:
            stack.callback(server.kill)
        start_all(servers)
        self.database_url = self.postgres.create_database("nirkh")
        self.env = {
            "NIRKH_KAFKA": self.kafka.address,
            "NIRKH_REDIS_URL": self.redis.url,
            "NIRKH_DATABASE_URL": self.database_url,
            "NIRKH_PARTITIONS": str(PARTITIONS),
            "NIRKH_SESSION_SECONDS": str(SESSION_S),
        }
        run_nirkh("setup", env=self.env)
        self.cluster = stack.enter_context(closing(self._client()))
        self.feeder = stack.enter_context(Feeder(stack.enter_context(closing(self._client())), script))
        self.workers: list[Worker] = []
        self.poison: list[bytes] = []
        start_all([self.new_worker(service) for service in SERVICES for _ in range(WORKERS_A_SERVICE)])

    def _client(self) -> Cluster:
        # Every setting is given, so that the caller's own NIRKH_ variables play no part.
        given = {name.removeprefix("NIRKH_").lower(): value for name, value in self.env.items()}
        defaults = {name: field.default for name, field in Settings.model_fields.items()}
        settings = Settings.model_validate(defaults | given)
        tariffs = TariffCache(RedisCache(self.redis.url, settings.prefix))
        return Cluster(wiring.SERVICES, postgres_engine(self.database_url), tariffs, settings)

    def new_worker(self, service: str) -> Worker:
        """It is not yet started. PostgreSQL knows its connections by its port."""
        worker = self._kind(service, self.env, self._folder / "workers")
        path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
        worker.env |= {"PGAPPNAME": str(worker.port), "PYTHONPATH": path}
        self._stack.callback(worker.kill)
        self.workers.append(worker)
        return worker

    def workers_of(self, service: str) -> list[Worker]:
        return [worker for worker in self.workers if worker.name == service]

    def backlog(self) -> int | None:
        """None while it cannot be counted."""
        try:
            return self.cluster.backlog()
        except (DBAPIError, KafkaUnavailable):
            return None

    def require_life(self) -> None:
        if self.feeder.error:
            raise self.feeder.error
        for child in (*self.workers, self.kafka, self.postgres, self.redis):
            if not child.running:
                raise Broken(f"{child.name} died by itself, with status {child.exit_status}. {child.log_tail()}")

    def wait_until(self, what: str, happened: Callable[[], object]) -> None:
        deadline = time.monotonic() + _PATIENCE_S
        while not happened():
            self.require_life()
            if time.monotonic() > deadline:
                raise Broken(f"Waited {_PATIENCE_S} s for {what}; the backlog is {self.backlog()}")
            time.sleep(_POLL_S)

    def drain(self) -> None:
        self.wait_until("the workers to catch up", lambda: self.feeder.idle and self.backlog() == 0)
