"""The whole system in one folder: three servers, then `nirkh setup`, then three workers and the gateway."""

import os
import shlex
from collections.abc import Sequence
from pathlib import Path

from deploy.local.child import Child
from deploy.local.kafka import Kafka
from deploy.local.ports import HOST, free_port
from deploy.local.postgres import Postgres
from deploy.local.record import ProcessRecord
from deploy.local.redis import Redis
from deploy.local.worker import SERVICES, Gateway, Worker, run_nirkh

_DATABASE = "nirkh"
# deploy/prometheus/cluster.yml scrapes these.
GATEWAY_PORT, WORKER_PORTS = 19100, (19101, 19102, 19103)


class Cluster:
    def __init__(self, dir: Path) -> None:
        self.env_file = dir / "env"
        self.record = ProcessRecord(dir / "processes.json")
        # The same ports each time where they are free, so a sourced env file outlives a restart.
        self.postgres = Postgres(dir / "postgres", port=free_port(preferred=15432))
        self.redis = Redis(dir / "redis", port=free_port(preferred=16379))
        self.kafka = Kafka(dir / "kafka", port=free_port(preferred=19092))
        self.env = {
            "NIRKH_KAFKA": self.kafka.address,
            "NIRKH_REDIS_URL": self.redis.url,
            "NIRKH_DATABASE_URL": self.postgres.url_of(_DATABASE),
            "NIRKH_PREFIX": "nirkh",
            "NIRKH_HOST": HOST,
        }
        if partitions := os.environ.get("NIRKH_PARTITIONS"):
            self.env["NIRKH_PARTITIONS"] = partitions
        self.workers = [
            Worker(name, self.env, dir / "workers", port=free_port(preferred=port))
            for port, name in zip(WORKER_PORTS, SERVICES, strict=True)
        ]
        # It sends no ticks, so that `nirkh send` can play files of any date.
        self.workers.append(
            Gateway(self.env, dir / "workers", "--tick-seconds", "0", port=free_port(preferred=GATEWAY_PORT))
        )
        self._servers = [self.postgres, self.redis, self.kafka]
        self.children: list[Child] = [*self._servers, *self.workers]

    def start_servers(self) -> None:
        self._start(self._servers)

    def set_up(self) -> None:
        self.postgres.create_database(_DATABASE)
        run_nirkh("setup", env=self.env)

    def start_workers(self) -> None:
        self._start(self.workers)
        self.env_file.write_text("".join(f"export {key}={shlex.quote(value)}\n" for key, value in self.env.items()))

    def stop(self) -> None:
        for child in reversed(self.children):
            child.stop()
        self.env_file.unlink(missing_ok=True)
        self.record.clear()

    def _start(self, children: Sequence[Child]) -> None:
        self._write_record()
        for child in children:
            # In sessions of their own, or Ctrl-C would stop the servers before the workers.
            child.launch(own_session=True)
            self._write_record()
        for child in children:
            child.wait_until_ready()

    def _write_record(self) -> None:
        """In the order to stop them: this process first, since it stops the rest if it is still there."""
        self.record.write([os.getpid(), *(child.pid for child in reversed(self.children) if child.running)])
