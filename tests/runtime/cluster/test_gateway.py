import json
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

from deploy.local import Gateway
from tests import examples, journey
from tests.calls import ROLES, Callers
from tests.runtime.cluster.running import eventually, metric, produce, published, workers


def test_readings_over_http_become_a_bill_that_a_bank_pays_once_through_two_gateways(
    cluster_env, nirkh, tmp_path, postgres
):
    gateways = [Gateway(cluster_env, tmp_path, "--as-of", journey.AS_OF) for _ in range(2)]
    with workers(cluster_env, tmp_path), gateways[0], gateways[1]:
        secrets = {role: nirkh("keys", "add", role, "--role", role, env=cluster_env).stdout.strip() for role in ROLES}
        callers = [Callers(gateway.url, secrets) for gateway in gateways]
        feed = journey.readings_to_a_zero_balance(*callers)
        on_kafka = eventually(lambda: len(found := published(cluster_env)) >= 2 and found)
        assert [(e["id"], e["type"], e["data"]) for e in feed] == [
            (h["ce_id"], h["ce_type"], v) for h, _, v in on_kafka
        ]

        postgres.stop()
        assert callers[0].inquire("11220100")["response_Code"] == "05"
        assert metric(gateways[0], "nirkh_http_responses_total", **{"class": "5xx"}) == 1
        assert callers[0].post("/v1/readings", [], "meter").status_code == 503
        assert (callers[0].http.get("/readyz").status_code, callers[0].http.get("/healthz").status_code) == (503, 200)
        postgres.start()
        eventually(lambda: callers[0].http.get("/readyz").status_code == 200)
        assert [gateway.stop() for gateway in gateways] == [0, 0]


def test_the_example_consumer_acts_once_on_an_event_delivered_twice(cluster_env, nirkh, tmp_path):
    with workers(cluster_env, tmp_path):
        nirkh("send", *examples.FILES, "--as-of", examples.AS_OF, env=cluster_env)
    events = published(cluster_env)
    again = [(key, json.dumps(value).encode(), None, headers) for headers, key, value in events]
    ends = [("end", b"{}", number, {"ce_id": f"end:{number}", "ce_type": "test.end"}) for number in range(3)]
    produce(cluster_env, again + ends, topic="bills")

    def count(table):
        with closing(sqlite3.connect(tmp_path / "reminders.db")) as database, suppress(sqlite3.OperationalError):
            return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]

    where = cluster_env["NIRKH_KAFKA"], f"{cluster_env['NIRKH_PREFIX']}.bills", tmp_path / "reminders.db"
    with subprocess.Popen([sys.executable, examples.FOLDER / "consumer.py", *where]) as consumer:
        try:
            eventually(lambda: count("seen") == len(events) + len(ends))
        finally:
            consumer.terminate()
    assert count("reminders") == 13
