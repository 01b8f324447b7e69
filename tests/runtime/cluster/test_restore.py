"""The two procedures of docs/backup.md."""

import json
import subprocess

from deploy.local import Postgres
from tests import examples
from tests.runtime.cluster.running import eventually, metric, published, workers

BILLS = ("bills", "--all-revisions", "--format", "jsonl")


def test_a_restored_database_catches_up_from_kafka_and_repeats_the_same_events(cluster_env, postgres, nirkh, tmp_path):
    dump, restored = tmp_path / "nirkh.dump", postgres.create_database(f"{cluster_env['NIRKH_PREFIX']}_restored")
    with workers(cluster_env, tmp_path):
        nirkh("send", *examples.FILES, "--as-of", "2026-08-12", env=cluster_env)
        subprocess.run([Postgres.program("pg_dump"), "-Fc", "-f", dump, cluster_env["NIRKH_DATABASE_URL"]], check=True)
        nirkh("send", "--as-of", examples.AS_OF, env=cluster_env)
    before, events = nirkh(*BILLS, env=cluster_env).stdout, published(cluster_env)

    subprocess.run([Postgres.program("pg_restore"), "-d", restored, dump], check=True)
    env = cluster_env | {"NIRKH_DATABASE_URL": restored}
    assert nirkh(*BILLS, env=env).stdout != before
    with workers(env, tmp_path):
        nirkh("send", "--as-of", examples.AS_OF, env=env)
        nirkh("audit", env=env)
    assert nirkh(*BILLS, env=env).stdout == before
    assert len(again := published(env)) > len(events)
    assert all(event in events for event in again)


def test_after_kafka_is_lost_billing_goes_on_from_the_database(cluster_env, nirkh, tmp_path):
    # With the surcharge service away, its bills and payments are only in Kafka when that is lost.
    with workers(cluster_env, tmp_path, ("rating", "fca")) as running:
        nirkh("send", *examples.FILES, "--as-of", examples.AS_OF, "--no-wait", env=cluster_env)
        eventually(lambda: metric(running["fca"], "nirkh_messages_total", type="rated") == 13)
    assert "topics hold messages" in nirkh("recover", env=cluster_env, status=2).stderr

    env = cluster_env | {"NIRKH_PREFIX": f"{cluster_env['NIRKH_PREFIX']}_anew"}
    nirkh("recover", env=env)
    with workers(env, tmp_path):
        nirkh("send", *examples.FILES, "--as-of", examples.AS_OF, env=env)
        audited = json.loads(nirkh("audit", "--format", "json", env=env).stdout)
    nirkh("run", *examples.FILES, "--as-of", examples.AS_OF, "--data", "undisturbed")
    expected = json.loads(nirkh("audit", "--format", "json", "--data", "undisturbed").stdout)
    assert [audited[name] for name in ("bills", "rupees_on_bills")] == ["13", expected["rupees_on_bills"]]
    assert sum(headers["ce_type"] == "nirkh.payment.applied.v1" for headers, _, _ in published(env)) == 9
