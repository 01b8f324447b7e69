"""A cluster of release 5606446, with its own database and topics, is upgraded by `nirkh setup`."""

from functools import partial

import pytest

from tests.formats import upgrade
from tests.formats.in_flight import stored
from tests.runtime.cluster.running import produce, published, workers


@pytest.fixture
def database(postgres, request):
    postgres.start()
    url = postgres.create_database(request.node.name[:60])
    stored.load_postgresql(url)
    return url


def test_a_killed_migration_loses_nothing(database):
    upgrade.survives_a_kill_after_each_write(database)


def test_several_processes_may_set_up_an_old_database_at_once(database):
    upgrade.is_migrated_once_by_several_at_a_time(database)


def test_messages_in_flight_arrive_once_and_no_issued_bill_is_revised(database, cluster_env, nirkh, tmp_path):
    # Setting up the empty database makes the topics, which are then filled as the old release left them.
    env = cluster_env | {"NIRKH_PARTITIONS": str(stored.PARTITIONS)}
    nirkh("setup", env=env)
    for topic, records in stored.topics().items():
        produce(env, records, topic)
    env["NIRKH_DATABASE_URL"] = database
    command = partial(nirkh, env=env)
    assert "run `nirkh setup`" in command("worker", "rating", status=2).stderr
    command("setup")

    def bill_up_to(*arguments):
        with workers(env, tmp_path):
            command("send", "--as-of", *arguments, status=(0, 1))

    upgrade.goes_on_and_revises_nothing(stored.then("cluster"), command, bill_up_to, tmp_path)
    ids = [headers["ce_id"] for headers, _, _ in published(env)]
    assert len(ids) == len(set(ids)) > len(stored.topics()["bills"])
