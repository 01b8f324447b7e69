"""Prometheus metrics. No label holds an account: their number must not grow with the consumers'."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time
from typing import Any

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import Connection, Engine, func, select
from sqlalchemy.exc import SQLAlchemyError

from nirkh.days import PAKISTAN
from nirkh.runtime.holds import count_held
from nirkh.runtime.lane import INPUTS, INTAKE, first_unsent, lanes_of
from nirkh.runtime.service import Outcome, Service, Tally
from nirkh.runtime.store import now_ms, reading
from nirkh.runtime.tables import catalogues, lanes, set_aside
from nirkh.runtime.tariff_cache import TariffCache

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_LATENCY_BUCKETS = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15, 60, 300, 1800)


class Metrics:
    def __init__(self, services: Sequence[type[Service[Any]]], engine: Engine, tariffs: TariffCache) -> None:
        self._registry = registry = CollectorRegistry()
        ProcessCollector(namespace="nirkh", registry=registry)
        registry.register(_Stored(services, engine, tariffs))

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(f"nirkh_{name}", meaning, labels, registry=registry)

        self._messages = counter("messages", "Messages handled", "service", "type", "outcome")
        self._readings = counter("readings", "Intervals and register readings handled", "outcome")
        self._bills = counter("bills", "Bills issued and corrected", "disco", "category", "kind")
        self._billed = counter("billed_rupees", "Charges on bills and corrections", "disco", "category", "direction")
        self._ledger = counter("ledger_rupees", "Amounts posted to receivables", "kind", "direction")
        self.retries = counter("retries", "Work begun again because a dependency failed", "service")
        self.requests = counter("http_requests", "Requests to the gateway", "route", "status")
        self.up = Gauge("nirkh_dependency_up", "Whether a dependency last answered", ["dependency"], registry=registry)
        self._lag = Gauge("nirkh_consumer_lag", "Messages not yet applied", ["service", "partition"], registry=registry)
        self._latency = Histogram(
            "nirkh_reading_to_bill_seconds",
            "From the input that closed a period to its bill's event",
            buckets=_LATENCY_BUCKETS,
            registry=registry,
        )
        for service in services:
            self.retries.labels(service.name)
            for outcome in (Outcome.APPLIED, Outcome.DUPLICATE, Outcome.SET_ASIDE) if service.reads == INPUTS else ():
                self._readings.labels(outcome)

    def count(self, service: str, tally: Tally) -> None:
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
        self._lag.clear()
        for partition, lag in lags.items():
            self._lag.labels(service, partition).set(lag)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)


class _Stored(Collector):
    """Gauges read from the database at each scrape. Every worker of a service reports the same values."""

    def __init__(self, services: Sequence[type[Service[Any]]], engine: Engine, tariffs: TariffCache) -> None:
        self._services, self._engine, self._tariffs = services, engine, tariffs

    def collect(self) -> Iterator[Metric]:
        loads = CounterMetricFamily("nirkh_catalogue_loads", "Catalogue versions fetched", labels=["source"])
        for source, count in self._tariffs.loads.items():
            loads.add_metric([source], count)
        yield loads
        families: dict[str, GaugeMetricFamily] = {}
        try:
            with reading(self._engine) as connection:
                samples = [sample for service in self._services for sample in _gauges(connection, service)]
        except SQLAlchemyError:
            return
        for name, labels, value in samples:
            family = GaugeMetricFamily(f"nirkh_{name}", _MEANINGS[name], labels=list(labels))
            families.setdefault(name, family).add_metric(list(labels.values()), value)
        yield from families.values()


_MEANINGS = {
    "held_accounts": "Accounts that cannot be billed",
    "set_aside": "Messages and rows waiting for an operator",
    "outbox_age_seconds": "Age of the oldest unsent message",
    "catalogue_info": "Partitions on each catalogue version",
    "catalogue_age_seconds": "Time since the version in force was published",
    "billing_day_age_seconds": "Time since the start of the last day ticked",
}


def _gauges(connection: Connection, service: type[Service[Any]]) -> Iterator[tuple[str, dict[str, str], float]]:
    own, now, first = {"service": service.name}, now_ms(), service.reads == INPUTS
    yield "held_accounts", own, count_held(connection, service)
    for name in (service.name, *([INTAKE] if first else [])):
        waiting = select(func.count()).where(set_aside.c.service == name, set_aside.c.dismissed.is_(None))
        yield "set_aside", {"service": name}, connection.scalar(waiting) or 0
    for topic in (service.writes, *([INPUTS] if first else [])):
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
