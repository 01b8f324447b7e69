"""The processes that run until they are stopped: a gateway, a worker and a poller. Each loads only what it needs."""

import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date

from nirkh.runtime.embedded.runner import Embedded
from nirkh.runtime.monitoring.logs import log_as_json
from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.stage import Stage
from nirkh.runtime.system import System
from nirkh_app import wiring
from nirkh_gateway.udil import PeakRate
from nirkh_gateway.udil.head_end import HeadEnd
from nirkh_gateway.udil.poller import Poller

_FIRST_WORKER_PORT = 9101


def serve(system: System, host: str, port: int, as_of: date | None, tick_seconds: int, peak_rate: PeakRate) -> None:
    from nirkh_gateway import server
    from nirkh_gateway.context import Gateway

    log_as_json("gateway")
    metrics = Metrics(system.services if isinstance(system, Embedded) else (), system.engine, system.tariffs)
    handed = (system, wiring.views(), metrics, wiring.read_kept_row)
    gateway = Gateway(*handed, as_of, peak_rate, tick_seconds, operations=wiring.operations())
    server.serve(gateway, host=host, port=port)


def work(service: str, port: int | None) -> bool:
    """Returns whether the worker stopped cleanly."""
    from nirkh.runtime.cluster.worker import Worker

    index = [each.name for each in wiring.SERVICES].index(service)
    log_as_json(service)
    with closing(wiring.open_cluster(serving=True)) as cluster:
        cluster.broker.ensure_topics(cluster.partitions, create=False)
        handler = wiring.SERVICES[index]
        stage = Stage(handler, cluster.engine, cluster.tariffs, partitions=cluster.partitions, publishes=True)
        return Worker(stage, cluster.broker, cluster.settings).run(port or _FIRST_WORKER_PORT + index)


@contextmanager
def poller_of(url: str, peak_rate: PeakRate) -> Iterator[Poller]:
    """SIGTERM and SIGINT stop it between two batches."""
    log_as_json("poller")
    with closing(HeadEnd(url)) as head_end:
        poller = Poller(head_end, wiring.views().rating, peak_rate)
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: poller.stop.set())
        yield poller
