"""Prometheus metrics. No label holds an account: their number must not grow with the consumers'."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from itertools import product
from time import monotonic
from typing import Any, get_args

import prometheus_client as prometheus
from prometheus_client import Counter, Gauge, Histogram
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import Connection, Engine, func, select
from sqlalchemy.exc import SQLAlchemyError

from nirkh.catalogue.schedule import Category
from nirkh.model.days import PAKISTAN
from nirkh.runtime.holds import count_held
from nirkh.runtime.service import Outcome, Service, Tally
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.store.lane import BILLS, INPUTS, INTAKE, first_unsent, lanes_of
from nirkh.runtime.store.tables import catalogues, lanes, set_aside
from nirkh.runtime.store.tariff_cache import TariffCache

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_LATENCY_BUCKETS = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15, 60, 300, 1800)
_ENTRY_KINDS = ("opening", "bill", "correction", "payment", "late_surcharge", "reversal")
_DIRECTIONS = ("debit", "credit")
_PROBES = ("/healthz", "/readyz", "/metrics")
_SLOW_COUNT_SECONDS = 0.25
_RESTS_A_SLOW_COUNT = 100

Sample = tuple[str, dict[str, str], float]


class Metrics:
    """Counters are shown at zero before their first increment, which rate() would otherwise never see."""

    def __init__(self, services: Sequence[type[Service[Any]]], engine: Engine, tariffs: TariffCache) -> None:
        prometheus.disable_created_metrics()  # type: ignore[no-untyped-call]
        self._registry = registry = prometheus.CollectorRegistry()
        prometheus.ProcessCollector(namespace="nirkh", registry=registry)
        registry.register(_DatabaseGauges(services, engine, tariffs, self._expect_bills))

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(f"nirkh_{name}", meaning, labels, registry=registry)

        def gauge(name: str, meaning: str, *labels: str) -> Gauge:
            return Gauge(f"nirkh_{name}", meaning, labels, registry=registry)

        self._messages = counter("messages", "Messages handled", "service", "type", "outcome")
        self._readings = counter("readings", "Intervals and register readings handled", "outcome")
        self._bills = counter("bills", "Bills issued and corrected", "disco", "category", "kind")
        self._billed = counter("billed_rupees", "Charges on bills and corrections", "disco", "category", "direction")
        self._ledger = counter("ledger_rupees", "Amounts posted to receivables", "kind", "direction")
        self.retries = counter("retries", "Work begun again because a dependency failed", "service")
        self.requests = counter("http_requests", "Requests to the gateway", "route", "status")
        self.up = gauge("dependency_up", "Whether a dependency last answered", "dependency")
        self._lag = gauge("consumer_lag", "Messages not yet applied", "service", "partition")
        self._lagging: set[int] | None = None
        meaning = "When the worker last committed or measured its lag"
        self._progress = gauge("progress_timestamp_seconds", meaning, "service")
        meaning = "From the input that closed a period to its bill's event"
        self._latency = Histogram("nirkh_reading_to_bill_seconds", meaning, buckets=_LATENCY_BUCKETS, registry=registry)
        for service in services:
            self._expect(service)
        # A worker runs one service; the gateway runs none or all.
        if len(services) != 1:
            self.retries.labels("gateway")
            registry.register(_Responses(self.requests))

    def _expect(self, service: type[Service[Any]]) -> None:
        self.retries.labels(service.name)
        types = service.reader().json_schema()["discriminator"]["mapping"]
        _start_at_zero(self._messages, [service.name], types, Outcome)
        self._messages.labels(service.name, "unreadable", Outcome.SET_ASIDE)
        self._messages.labels(service.name, "replay", Outcome.DUPLICATE)
        if service.reads == INPUTS:
            _start_at_zero(self._readings, (Outcome.APPLIED, Outcome.DUPLICATE, Outcome.SET_ASIDE))
        if service.writes == BILLS:
            _start_at_zero(self._ledger, _ENTRY_KINDS, _DIRECTIONS)

    def _expect_bills(self, companies: Sequence[str]) -> None:
        _start_at_zero(self._bills, companies, get_args(Category), ("issued", "corrected"))
        _start_at_zero(self._billed, companies, get_args(Category), _DIRECTIONS)

    def count(self, service: str, tally: Tally) -> None:
        if self._lagging is not None:
            self._progress.labels(service).set_to_current_time()
        for (name, *labels), amount in tally.items():
            match name:
                case "messages":
                    self._messages.labels(service, *labels).inc(amount)
                case "readings" | "bills":
                    (self._readings if name == "readings" else self._bills).labels(*labels).inc(amount)
                case "billed" | "ledger":
                    (self._billed if name == "billed" else self._ledger).labels(*labels).inc(amount / 100)

    def observe_latency(self, tally: Tally) -> None:
        now = now_ms()
        for (name, *labels), bills in tally.items():
            for _ in range(bills if name == "received" else 0):
                self._latency.observe(max(now - int(labels[0]), 0) / 1000)

    def set_lag(self, service: str, lags: Mapping[int, int]) -> None:
        # Not cleared and refilled: a scrape in between would see no lag, and restart its alerts' wait.
        for partition in (self._lagging or set()) - lags.keys():
            self._lag.remove(service, partition)
        for partition, lag in lags.items():
            # Below zero means that Kafka has lost messages. That must not offset other partitions' lag.
            self._lag.labels(service, partition).set(max(lag, 0))
        self._lagging = set(lags)
        self._progress.labels(service).set_to_current_time()

    def exposition(self) -> bytes:
        return prometheus.generate_latest(self._registry)


def _start_at_zero(counter: Counter, *values: Iterable[str]) -> None:
    for labels in product(*values):
        counter.labels(*labels)


class _Responses(Collector):
    """Routes times statuses are too many to start at zero, so alerts use these sums. Probes are left out."""

    def __init__(self, requests: Counter) -> None:
        self._requests = requests

    def collect(self) -> Iterator[Metric]:
        samples = [s for each in self._requests.collect() for s in each.samples if s.labels["route"] not in _PROBES]
        family = CounterMetricFamily("nirkh_http_responses", "The gateway's answers, but to probes", labels=["class"])
        for digit in "2345":
            family.add_metric([f"{digit}xx"], sum(s.value for s in samples if s.labels["status"][0] == digit))
        yield family


@dataclass(eq=False)
class _DatabaseGauges(Collector):
    """Read at each scrape. Every worker of a service reports the same values."""

    _services: Sequence[type[Service[Any]]]
    _engine: Engine
    _tariffs: TariffCache
    _expect_bills: Callable[[Sequence[str]], None]
    _counted: Sequence[Sample] = ()
    _count_again_at: float = 0

    def collect(self) -> Iterator[Metric]:
        loads = CounterMetricFamily("nirkh_catalogue_loads", "Catalogue versions fetched", labels=["source"])
        for source, count in self._tariffs.loads.items():
            loads.add_metric([source], count)
        yield loads
        families: dict[str, GaugeMetricFamily] = {}
        try:
            with reading(self._engine) as connection:
                samples = [sample for service in self._services for sample in _gauges(connection, service)]
                samples += self._counts(connection)
                self._expect_bills(self._companies(connection))
        except SQLAlchemyError:
            return
        for name, labels, value in samples:
            family = GaugeMetricFamily(f"nirkh_{name}", _MEANINGS[name], labels=list(labels))
            families.setdefault(name, family).add_metric(list(labels.values()), value)
        yield from families.values()

    def _counts(self, connection: Connection) -> Sequence[Sample]:
        """Only these cost more as problems pile up. Once slow, they get a hundredth of the time."""
        if (began := monotonic()) >= self._count_again_at:
            self._counted = [sample for service in self._services for sample in _problems(connection, service)]
            if (took := monotonic() - began) > _SLOW_COUNT_SECONDS:
                self._count_again_at = began + took * _RESTS_A_SLOW_COUNT
        return self._counted

    def _companies(self, connection: Connection) -> list[str]:
        issuers = [service.name for service in self._services if service.writes == BILLS]
        versions = {lane.catalogue for name in issuers for lane in lanes_of(connection, name)}
        return [company for version in versions for company in self._tariffs.get(connection, version).companies]


_MEANINGS = {
    "held_accounts": "Accounts that cannot be billed",
    "set_aside": "Messages and rows waiting for an operator",
    "outbox_age_seconds": "Age of the oldest unsent message",
    "catalogue_info": "Partitions on each catalogue version",
    "catalogue_age_seconds": "Time since the version in force was published",
    "billing_day_age_seconds": "Time since the start of the last day ticked",
}


def _problems(connection: Connection, service: type[Service[Any]]) -> Iterator[Sample]:
    yield "held_accounts", {"service": service.name}, count_held(connection, service)
    waiting = select(set_aside.c.service, func.count()).where(set_aside.c.dismissed.is_(None))
    counts = dict(connection.execute(waiting.group_by(set_aside.c.service)).all())
    for name in (service.name, *([INTAKE] if service.reads == INPUTS else [])):
        yield "set_aside", {"service": name}, counts.get(name, 0)


def _gauges(connection: Connection, service: type[Service[Any]]) -> Iterator[Sample]:
    """Each reads a row or two for each partition, however many accounts and messages there are."""
    own = {"service": service.name}
    now = now_ms()
    for topic in (service.writes, *([INPUTS] if service.reads == INPUTS else [])):
        head_ms = first_unsent(topic, "written_ms")
        oldest = connection.scalar(select(func.min(head_ms)).select_from(lanes).where(lanes.c.service == INTAKE))
        yield "outbox_age_seconds", {"topic": topic}, (now - (oldest or now)) / 1000
    places = lanes_of(connection, service.name)
    versions = [lane.catalogue for lane in places]
    for version in set(versions):
        yield "catalogue_info", own | {"version": version}, versions.count(version)
    published = connection.scalar(select(func.min(catalogues.c.published_ms)).where(catalogues.c.version.in_(versions)))
    yield "catalogue_age_seconds", own, (now - (published or now)) / 1000
    if days := [lane.today for lane in places if lane.today]:
        yield "billing_day_age_seconds", own, now / 1000 - datetime.combine(min(days), time.min, PAKISTAN).timestamp()
