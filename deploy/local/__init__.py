"""Real Kafka, Redis, PostgreSQL and Nirkh workers as child processes on loopback, without Docker.

`make cluster` and the cluster tests use it. It runs the `nirkh` command and imports none of the product.
"""

from deploy.local.child import Child, StartError, start_all
from deploy.local.java import missing_for_kafka
from deploy.local.kafka import Kafka
from deploy.local.postgres import Postgres
from deploy.local.redis import Redis
from deploy.local.sasl import SaslListener
from deploy.local.worker import SERVICES, Gateway, Worker, run_nirkh

__all__ = [
    "SERVICES",
    "Child",
    "Gateway",
    "Kafka",
    "Postgres",
    "Redis",
    "SaslListener",
    "StartError",
    "Worker",
    "missing_for_kafka",
    "run_nirkh",
    "start_all",
]
