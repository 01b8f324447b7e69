"""Three worker processes on real Kafka, Redis and PostgreSQL."""

import json
from decimal import Decimal

import redis
import yaml

from tests import examples
from tests.office import account, monthly, payment
from tests.runtime.cluster.running import eventually, metric, produce, published, workers


def jsonl(done):
    return [json.loads(row) for row in done.stdout.splitlines()]


def test_a_cluster_issues_the_same_bills_and_ledger_as_the_embedded_runner(cluster_env, nirkh, tmp_path):
    late = tmp_path / "late.csv"
    late.write_text("account,read_at,register_kwh,version\n0110000002,2026-07-08,6240,2\n")
    runs = [[*examples.FILES, "--as-of", examples.AS_OF], ["--readings", late, "--as-of", "2026-09-26"]]
    with workers(cluster_env, tmp_path) as running:
        for files in runs:
            nirkh("run", *files, "--data", "embedded")
            nirkh("send", *files, env=cluster_env)
        assert metric(running["surcharge"], "nirkh_bills_total", kind="issued") == 13
        assert metric(running["fca"], "nirkh_messages_total", type="payment", outcome="forwarded") == 9
        assert metric(running["rating"], "nirkh_readings_total", outcome="applied") == 16 + 31 * 48 + 1
        assert [worker.stop() for worker in running.values()] == [0, 0, 0]

    expected = jsonl(nirkh("bills", "--data", "embedded", "--all-revisions", "--format", "jsonl"))
    events = published(cluster_env)
    received = [value for headers, _, value in events if headers["ce_type"].startswith("nirkh.bill.")]
    assert {bill["revision"] for bill in expected} == {1, 2}
    assert sorted(received, key=lambda b: (b["period_start"], b["account"], b["revision"])) == expected
    assert jsonl(nirkh("bills", "--all-revisions", "--format", "jsonl", env=cluster_env)) == expected
    for name in ("0110000002", "0120000004"):
        statement = ("statement", name, "--format", "json")
        assert nirkh(*statement, env=cluster_env).stdout == nirkh(*statement, "--data", "embedded").stdout

    for headers, key, value in events:
        assert key == value["account"] == headers["ce_id"].rpartition(":")[0]
        assert (headers["ce_specversion"], headers["content-type"]) == ("1.0", "application/json")
        assert headers["ce_source"] == "/nirkh/surcharge"
        assert headers["ce_time"].endswith("+05:00")
    assert len({headers["ce_id"] for headers, _, _ in events}) == len(events)
    for worker in running.values():
        assert all(json.loads(row)["service"] for row in worker.output().splitlines())


def test_a_tariff_published_to_redis_reaches_running_workers(cluster_env, nirkh, tmp_path):
    cited = {"source": "Made up for a test", "confidence": "gazette"}
    own = {"schedules": [{"id": "schedule-2019", "tariffs": {"A-3": {"rate": "20.00"}}} | cited]}
    (tmp_path / "own.yaml").write_text(yaml.safe_dump(own))
    shared = redis.Redis.from_url(cluster_env["NIRKH_REDIS_URL"])

    def energy_on_a_new_account(name):
        messages = [account("2019-03-01", "A-3", account=name), *monthly("2019-03-01", 0, 100, account=name)]
        produce(cluster_env, [(name, message.to_json()) for message in messages])
        bill = eventually(lambda: next((value for _, key, value in published(cluster_env) if key == name), None))
        return bill["catalogue"], Decimal(bill["lines"][0]["amount"])

    with workers(cluster_env, tmp_path) as running:
        assert energy_on_a_new_account("before")[1] == Decimal("1756")  # 100 x 17.56
        version = nirkh("tariffs", "publish", "own.yaml", env=cluster_env).stdout.strip()
        assert shared.exists(f"{cluster_env['NIRKH_PREFIX']}:catalogue:{version}")
        assert energy_on_a_new_account("after") == (version, Decimal("2000"))
        for worker in running.values():
            eventually(lambda worker=worker: metric(worker, "nirkh_catalogue_info", version=version) == 3)
            assert metric(worker, "nirkh_catalogue_loads_total", source="redis") == 2
            assert metric(worker, "nirkh_catalogue_loads_total", source="sql") == 0

        shared.flushall()
        running["rating"].stop()
        running["rating"].start()
        assert energy_on_a_new_account("flushed") == (version, Decimal("2000"))
        assert shared.exists(f"{cluster_env['NIRKH_PREFIX']}:catalogue:{version}")


def test_bad_messages_on_the_input_topic_are_set_aside_and_block_nothing(cluster_env, nirkh, tmp_path):
    # One copy goes to each partition, so two of the three are misplaced.
    paid = payment("2019-04-05", 500).to_json()
    good = [account("2019-03-01"), *monthly("2019-03-01", 0, 100)]
    bad = [
        b"\xff\x00 not JSON",
        None,
        b'{"type": "rated", "account": "0100"}',
        b'{"type": "payment", "account": "0100"}',
    ]
    with workers(cluster_env, tmp_path):
        produce(cluster_env, [("0100", value) for value in bad] + [("0100", paid, number) for number in range(3)])
        # A transactional producer leaves holes in the offsets.
        produce(cluster_env, [("0100", message.to_json()) for message in good], transactional_id="head-end")
        eventually(lambda: len(published(cluster_env)) == 2)
        problems = jsonl(nirkh("problems", "list", "--format", "jsonl", env=cluster_env))
        reasons = " | ".join(problem["reason"] for problem in problems)
        assert len(problems) == 5
        for cause in ("Invalid JSON", "amount is missing", "'rated'", "murmur2"):
            assert cause in reasons

        misplaced = next(problem["id"] for problem in problems if "murmur2" in problem["reason"])
        nirkh("problems", "retry", misplaced, env=cluster_env)
    entries = json.loads(nirkh("statement", "0100", "--format", "json", env=cluster_env).stdout)["entries"]
    assert [entry["kind"] for entry in entries] == ["payment", "bill"]


def test_workers_use_sasl_over_tls_and_a_wrong_password_is_a_clear_error(cluster_env, kafka, nirkh, tmp_path):
    secured = cluster_env | {
        "NIRKH_KAFKA": kafka.sasl.address,
        "NIRKH_KAFKA_USERNAME": kafka.sasl.username,
        "NIRKH_KAFKA_PASSWORD": kafka.sasl.password,
        "NIRKH_KAFKA_CA_FILE": str(kafka.sasl.ca_file),
    }
    with workers(secured, tmp_path):
        assert "13 bills issued" in nirkh("send", *examples.FILES, "--as-of", examples.AS_OF, env=secured).stderr
    refused = nirkh("worker", "fca", env=secured | {"NIRKH_KAFKA_PASSWORD": "not-the-password"}, status=2).stderr
    assert "Kafka at" in refused
    assert "not-the-password" not in refused
