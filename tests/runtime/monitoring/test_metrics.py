from itertools import count
from typing import get_args

import pytest
from prometheus_client.parser import text_string_to_metric_families

from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.store import dead_letters
from nirkh_surcharge.entries import Kind


@pytest.fixture
def metrics(office):
    return Metrics(office.system.services, office.system.engine, office.system.tariffs)


def scraped(metrics, name, *labels):
    families = text_string_to_metric_families(metrics.exposition().decode())
    return {tuple(s.labels[key] for key in labels): s.value for f in families for s in f.samples if s.name == name}


def test_counters_stand_at_zero_before_anything_has_happened(metrics):
    assert scraped(metrics, "nirkh_bills_total", "disco", "category", "kind")["KE", "commercial", "corrected"] == 0
    assert scraped(metrics, "nirkh_messages_total", "service", "type", "outcome")["fca", "payment", "forwarded"] == 0
    assert scraped(metrics, "nirkh_ledger_rupees_total", "kind") == {(kind,): 0 for kind in get_args(Kind)}


def test_a_failed_probe_is_not_a_gateway_error(metrics):
    metrics.requests.labels("/readyz", 503).inc()
    metrics.requests.labels("/v1/readings", 503).inc(2)
    answers = scraped(metrics, "nirkh_http_responses_total", "class")
    assert answers == {("2xx",): 0, ("3xx",): 0, ("4xx",): 0, ("5xx",): 2}


def test_lag_is_never_negative_and_leaves_with_its_partition(metrics):
    metrics.set_lag("fca", {0: 5, 1: 7})
    metrics.set_lag("fca", {1: 2, 2: -40})
    assert scraped(metrics, "nirkh_consumer_lag", "partition") == {("1",): 2, ("2",): 0}


@pytest.mark.parametrize(("seconds_a_count", "next_scrape_shows"), [(0.01, 1), (1, 0)])
def test_problems_are_counted_at_every_scrape_unless_that_is_slow(
    metrics, office, monkeypatch, seconds_a_count, next_scrape_shows
):
    monkeypatch.setattr("nirkh.runtime.monitoring.metrics.monotonic", count(0, seconds_a_count).__next__)
    assert scraped(metrics, "nirkh_set_aside", "service")["intake",] == 0
    with office.system.engine.begin() as connection:
        dead_letters.keep(
            connection, [dead_letters.DeadLetter("1", "intake", None, None, "unreadable", dead_letters.INPUT, b"")]
        )
    assert scraped(metrics, "nirkh_set_aside", "service")["intake",] == next_scrape_shows
    monkeypatch.setattr("nirkh.runtime.monitoring.metrics.monotonic", lambda: 1000)
    assert scraped(metrics, "nirkh_set_aside", "service")["intake",] == 1
