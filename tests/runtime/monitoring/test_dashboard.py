"""A real Prometheus scrapes what `make cluster` runs, while the example files go through it."""

import csv
import math
import re
from contextlib import ExitStack

import pytest

from deploy.local import StartError, missing_for_kafka, run_nirkh
from deploy.local.cluster import Cluster
from deploy.local.prometheus import Prometheus
from tests import examples
from tests.calls import Callers
from tests.runtime.cluster.running import eventually
from tests.runtime.monitoring.shipped import ALERTS, OPERATIONS, PANELS, RULES, give_up, require

# On a time-of-use tariff, with readings that give no peak units.
HELD_ACCOUNT = "0110000009,Held home,LESCO,A-1(b),3,8,15,2026-08-15,5009,,,,\n"
MORE_READINGS = """account,read_at,register_kwh
0110000009,2026-08-15,100
0110000009,2026-09-15,400
0110000001,31/02/2026,1
"""


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    require("prometheus")
    if problem := missing_for_kafka():
        give_up(problem)
    folder = tmp_path_factory.mktemp("monitored")
    cluster = Cluster(folder)
    with ExitStack() as stack:
        stack.callback(cluster.stop)
        cluster.start_servers()
        cluster.set_up()
        server = stack.enter_context(Prometheus(folder / "prometheus", cluster.workers, interval="1s"))
        cluster.start_workers()
        eventually(lambda: server.values("sum(up)") == [4])
        send_files(cluster, folder)
        call_gateway(cluster)
        eventually(lambda: server.values("sum(nirkh_bills_total)") == [13])
        eventually(lambda: server.values('count_over_time(nirkh_http_requests_total{route="/v1/events"}[1m]) > 1'))
        eventually(lambda: server.values("count(nirkh_billing_day_age_seconds)") == [3])
        yield server


def send_files(cluster, folder):
    accounts, readings = folder / "accounts.csv", folder / "more.csv"
    accounts.write_bytes((examples.FOLDER / accounts.name).read_bytes() + HELD_ACCOUNT.encode())
    readings.write_text(MORE_READINGS)
    files = [accounts if part == examples.FOLDER / accounts.name else part for part in examples.FILES]
    with pytest.raises(StartError, match="failed with status 1:"):
        run_nirkh("send", *files, "--readings", readings, "--as-of", examples.AS_OF, env=cluster.env)


def call_gateway(cluster):
    secret = run_nirkh("keys", "add", "me", "--role", "operator", env=cluster.env)
    callers = Callers(cluster.workers[-1].url, {"operator": max(secret.split(), key=len)})
    with callers.http:
        assert callers.get("/v1/accounts/0110000001/bills").status_code == 200
        assert callers.get("/v1/accounts/0110000404/statement").status_code == 404
        assert callers.get("/v1/events").status_code == 200


def answers(prometheus, panel):
    queries = [re.sub(r"\$__(rate_interval|range)", "10m", target["expr"]) for target in panel["targets"]]
    return [prometheus.values(query) for query in queries]


def shown(prometheus, title):
    return answers(prometheus, next(panel for panel in PANELS if panel["title"] == title))[0]


def stored_names(prometheus):
    return set(prometheus.api("label/__name__/values"))


@pytest.mark.parametrize("panel", PANELS, ids=lambda panel: panel["title"])
def test_every_query_of_the_dashboard_returns_numbers(prometheus, panel):
    assert not any("vector(" in target["expr"] for target in panel["targets"])
    for values in answers(prometheus, panel):
        assert values
        assert all(map(math.isfinite, values))


def test_the_dashboard_shows_the_held_account_the_bad_row_and_each_companys_first_bills(prometheus):
    assert eventually(lambda: shown(prometheus, "Held accounts") == [1])
    assert eventually(lambda: shown(prometheus, "Set aside") == [1])
    for title in ("Bills by company", "Rupees billed by company"):
        assert sum(value != 0 for value in shown(prometheus, title)) == 5


def test_every_series_that_the_alerts_select_exists(prometheus):
    pattern = r"(?<![\w:])(?:up|(?:service:)?nirkh_[\w:]+)\b(?:\{[^}]*\})?"
    for rule in RULES:
        selectors = re.findall(pattern, rule["expr"])
        assert selectors
        assert [selector for selector in selectors if not prometheus.values(selector)] == []


def test_prometheus_evaluates_every_alert_and_those_with_a_cause_are_pending(prometheus):
    def active():
        return {alert["labels"]["alertname"] for alert in prometheus.api("alerts")["alerts"]}

    rules = [rule for group in prometheus.api("rules", type="alert")["groups"] for rule in group["rules"]]
    assert {rule["name"]: rule["health"] for rule in rules} == dict.fromkeys(ALERTS, "ok")
    eventually(lambda: {"NirkhAccountsHeld", "NirkhInputSetAside"} <= active())
    eventually(
        lambda: not {"NirkhServiceDown", "NirkhDependencyDown", "NirkhLaneStopped", "NirkhNoReadings"} & active()
    )


def test_no_label_holds_an_account(prometheus):
    with (examples.FOLDER / "accounts.csv").open(encoding="utf-8") as file:
        accounts = [row["account"] for row in csv.DictReader(file)] + ["0110000009", "0110000404"]
    labels = str(prometheus.api("series", **{"match[]": '{job="nirkh"}'}))
    assert [account for account in accounts if account in labels] == []


def test_the_table_of_metrics_lists_those_that_are_served_and_no_others(prometheus):
    served = {re.sub(r"_(bucket|count|sum)$", "", name) for name in stored_names(prometheus)}
    listed = set(re.findall(r"^\| `(nirkh_\w+)`", OPERATIONS.read_text(), re.MULTILINE))
    assert listed == {name for name in served if re.match("nirkh_(?!process_)", name)}
