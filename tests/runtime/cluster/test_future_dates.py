"""The way back from a date past today, as docs/backup.md gives it for a cluster."""

import json
import subprocess
from datetime import timedelta

from deploy.local import Postgres
from nirkh_app.clock import today
from tests.runtime.cluster.running import workers


def test_a_cluster_is_warned_and_returns_to_its_dump_under_a_new_prefix(cluster_env, postgres, nirkh, tmp_path):
    since = today() - timedelta(5)
    (tmp_path / "a.csv").write_text(
        f"account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since\n7,LESCO,A-1(a),1,2,{since.day},{since}\n"
    )
    for name in ("before", "after"):
        (tmp_path / f"{name}.csv").write_text(f"account,payment_id,paid_on,amount\n7,{name},{since},50\n")
    dump, restored = tmp_path / "nirkh.dump", postgres.create_database(f"{cluster_env['NIRKH_PREFIX']}_restored")
    with workers(cluster_env, tmp_path):
        sent = nirkh("send", "--accounts", "a.csv", "--payments", "before.csv", "--as-of", since, env=cluster_env)
        assert "past today" not in sent.stderr
        subprocess.run([Postgres.program("pg_dump"), "-Fc", "-f", dump, cluster_env["NIRKH_DATABASE_URL"]], check=True)
        sent = nirkh("send", "--payments", "after.csv", "--as-of", today() + timedelta(9), env=cluster_env)
        assert "keeps no copy of a cluster's database" in sent.stderr

    subprocess.run([Postgres.program("pg_restore"), "-d", restored, dump], check=True)
    env = cluster_env | {"NIRKH_DATABASE_URL": restored, "NIRKH_PREFIX": f"{cluster_env['NIRKH_PREFIX']}_anew"}
    nirkh("recover", env=env)
    with workers(env, tmp_path):
        nirkh("send", "--as-of", today(), env=env)
    entries = json.loads(nirkh("statement", "7", "--format", "json", env=env).stdout)["entries"]
    assert [entry["reference"] for entry in entries] == ["before"]
