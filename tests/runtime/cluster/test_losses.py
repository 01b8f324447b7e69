"""Kafka loses messages: the lane stops, stays stopped, and after `nirkh recover` takes each message once."""

import subprocess
from dataclasses import replace

import pytest
from aiokafka import TopicPartition
from aiokafka.admin import RecordsToDelete
from sqlalchemy import text

from deploy.local import Postgres
from nirkh.model.errors import Refusal
from nirkh.model.inputs import ReversePayment
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.store.database import postgres_engine, reading
from nirkh.runtime.store.lane import TOPICS, lanes_of
from nirkh_app import recovery
from nirkh_app.recovery import restart_lanes
from tests.office import ID, account, monthly
from tests.runtime.cluster.lanes import Lanes, administer, delete_topic, paid, rewrite
from tests.runtime.cluster.running import eventually, metric, produce, published, workers


def recovered(lanes):
    restart_lanes(lanes.cluster)
    lanes.work()
    assert (lanes.cluster.losses(), lanes.cluster.backlog()) == ([], 0)
    return lanes.payments()


def test_outsiders_payments_on_offsets_that_were_read_before_are_not_taken_for_replays(lanes):
    lanes.send_from_outside(paid(1), paid(2), paid(3))
    lanes.work()
    lanes.lose("inputs", 2)
    lanes.send_from_outside(paid(4), paid(5), paid(6))
    with pytest.raises(BrokenLane, match="inputs partition 0 has other messages up to stored offset 3"):
        lanes.deliver("rating")
    assert recovered(lanes) == [1, 2, 3, 4, 5, 6]


def test_a_loss_is_found_when_new_messages_fill_it_exactly(lanes):
    lanes.send(paid(1))
    lanes.work()
    lanes.lose("inputs", 1)
    lanes.send_from_outside(paid(2))
    assert lanes.stops("rating")
    assert recovered(lanes) == [1, 2]


def test_a_lane_stays_stopped_when_the_topic_grows_again(lanes):
    lanes.send(paid(1), paid(2))
    lanes.work()
    lanes.lose("inputs", 3)
    assert lanes.stops("rating")
    lanes.send(*map(paid, range(3, 8)))
    assert lanes.stops("rating")
    with pytest.raises(BrokenLane, match="ends before stored offset 2"):
        lanes.deliver("rating")
    with pytest.raises(Refusal, match="waits for `nirkh recover`"):
        lanes.cluster.backlog()
    assert recovered(lanes) == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("more_follow", [False, True])
@pytest.mark.parametrize(
    ("topic", "earlier", "reader"),
    [("inputs", [], "rating"), ("rated", ["rating"], "fca"), ("adjusted", ["rating", "fca"], "surcharge")],
)
def test_what_was_acknowledged_but_not_read_is_sent_again_in_order(lanes, topic, earlier, reader, more_follow):
    lanes.send(paid(1), paid(2), paid(3))
    for name in earlier:
        lanes.work(name)
    lanes.lose(topic, 2)
    if more_follow:
        # It would be refused for good if it came before its payment.
        lanes.send(ReversePayment(account=ID, command_id="1", by="A", why="Bounced", payment_id="P3"))
        for name in earlier:
            lanes.work(name)
    else:
        lanes.work(reader)
    assert lanes.stops(reader)
    assert recovered(lanes) == [1, 2, 3]
    assert published(lanes.env)[-1][2]["balance"] == ("-3.00" if more_follow else "-6.00")


def test_recovery_reads_again_only_from_a_message_that_outlived_the_loss(lanes, monkeypatch):
    monkeypatch.setattr(recovery, "MESSAGES_A_SEND", 2)
    lanes.send(*map(paid, range(1, 6)))
    lanes.work()
    lanes.lose("inputs", 3)
    lanes.send_from_outside(paid(6))
    restart_lanes(lanes.cluster)
    assert lanes.lane("rating").last_offset == 2
    lanes.work()
    assert lanes.payments() == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("more_follow", [False, True])
def test_lost_events_are_published_again_as_they_were(lanes, more_follow):
    lanes.send(*monthly("2019-03-01", 0, 100), paid(1), paid(2))
    lanes.work()
    before = published(lanes.env)
    lanes.lose("bills", 3)
    if more_follow:
        lanes.send(paid(3), paid(4), paid(5))
        lanes.work("rating", "fca")
        with pytest.raises(BrokenLane, match="bills partition 0 lacks event 3"):
            lanes.deliver("surcharge")
    assert lanes.stops("surcharge")
    recovered(lanes)
    after = published(lanes.env)
    assert after[:3] == before
    assert [headers["ce_id"] for headers, _, _ in after] == [f"{ID}:{n}" for n in range(1, 7 if more_follow else 4)]


def test_old_messages_that_were_read_may_be_deleted_but_not_unread_ones(lanes):
    def delete_before(offset):
        wanted = {TopicPartition(f"{lanes.env['NIRKH_PREFIX']}.inputs", 0): RecordsToDelete(offset)}
        administer(lanes.env, lambda admin: admin.delete_records(wanted))

    delete_before(1)
    lanes.send(paid(1))
    lanes.work()
    lanes.send(paid(2), paid(3))
    delete_before(3)
    assert lanes.stops("rating")
    assert recovered(lanes) == [1, 2, 3]


@pytest.mark.parametrize("also_lost", [False, True])
def test_a_restored_database_gives_its_numbers_again_and_nothing_is_dropped(
    lanes, postgres, tmp_path, monkeypatch, also_lost
):
    dump = tmp_path / "nirkh.dump"
    lanes.send(paid(1))
    subprocess.run([Postgres.program("pg_dump"), "-Fc", "-f", dump, lanes.env["NIRKH_DATABASE_URL"]], check=True)
    lanes.send(paid(2), paid(3), paid(4))
    lanes.work()
    url = postgres.create_database(f"{lanes.env['NIRKH_PREFIX']}_restored")
    subprocess.run([Postgres.program("pg_restore"), "-d", url, dump], check=True)
    monkeypatch.setenv("NIRKH_DATABASE_URL", url)
    if also_lost:
        lanes.lose("inputs", 1)
    restored = Lanes(lanes.env | {"NIRKH_DATABASE_URL": url})
    restored.send(paid(5), paid(6))
    restored.work("surcharge", "fca")
    restored.work()
    assert restored.payments() == ([1, 2, 3, 5, 6] if also_lost else [1, 2, 3, 4, 5, 6])
    assert (restored.cluster.losses(), restored.cluster.backlog()) == ([], 0)
    restored.cluster.close()


def as_format_0001_left_it(lanes):
    """No copy of what was sent, no anchor, no number in rating's lane, and none of the later headers."""
    with lanes.cluster.engine.begin() as connection:
        connection.execute(text("DELETE FROM outbox; DELETE FROM relayed"))
        connection.execute(text("UPDATE lanes SET anchor_offset = NULL, anchor_digest = NULL"))
        connection.execute(text("UPDATE lanes SET last_read = 0 WHERE service = 'rating'"))
    for topic in TOPICS:
        later = "nirkh_number" if topic == "bills" else "nirkh_written_ms"

        def without(records, later=later):
            return [replace(r, headers=[each for each in r.headers if each[0] != later]) for r in records]

        rewrite(lanes.env, topic, without)


@pytest.mark.parametrize(
    ("lost", "reader", "left"),
    [
        (None, None, [1, 2, 3, 4, 5, 6]),
        ("inputs", "rating", [1, 2, 3, 4, 6]),
        ("rated", "fca", [1, 2, 4, 5, 6]),
        ("bills", "surcharge", [1, 2, 3, 4, 5, 6]),
    ],
)
def test_messages_in_flight_at_an_upgrade_are_taken_and_their_loss_is_found(lanes, lost, reader, left):
    lanes.send(paid(1))
    lanes.work()
    lanes.send(paid(2), paid(3))
    lanes.work("rating")
    lanes.send(paid(4), paid(5))
    as_format_0001_left_it(lanes)
    assert lanes.cluster.losses() == []
    if lost:
        lanes.lose(lost, 1)
    lanes.send(paid(6))
    if lost:
        assert any(lanes.stops(name) and name == reader for name in lanes.services)
        restart_lanes(lanes.cluster)
    lanes.work()
    assert lanes.payments() == left
    assert [value["reference"] for _, _, value in published(lanes.env)] == [f"P{number}" for number in left]


def test_running_workers_stop_the_lane_say_so_and_go_on_after_recovery(cluster_env, nirkh, tmp_path, monkeypatch):
    env = cluster_env | {"NIRKH_PARTITIONS": "1"}
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    lanes = Lanes(env)
    with workers(env, tmp_path, ["rating"]) as running:
        lanes.send(account("2019-03-01"), paid(1), paid(2))
        eventually(lambda: lanes.lane("rating").last_offset == 2)
        delete_topic(env, "inputs")
        set_up = nirkh("setup", env=env)
        assert f"made anew: {env['NIRKH_PREFIX']}.inputs" in set_up.stderr
        assert set_up.stdout.startswith("Not ready")
        lanes.send_from_outside(*map(paid, range(3, 8)))
        eventually(lambda: "A lane has stopped until `nirkh recover`" in running["rating"].output())
        assert metric(running["rating"], "nirkh_dependency_up", dependency="lanes") == 0
        running["rating"].stop()
        nirkh("recover", env=env)
        running["rating"].start()
        eventually(lambda: lanes.lane("rating").last_offset == 4)
    lanes.work("fca", "surcharge")
    assert lanes.payments() == [1, 2, 3, 4, 5, 6, 7]
    lanes.cluster.close()


def test_a_stopped_lane_holds_up_no_other(cluster_env, tmp_path):
    engine = postgres_engine(cluster_env["NIRKH_DATABASE_URL"])

    def offsets():
        with reading(engine) as connection:
            return [lane.last_offset for lane in lanes_of(connection, "rating")]

    with workers(cluster_env, tmp_path, ["rating"]):
        with engine.begin() as connection:
            connection.execute(text("UPDATE lanes SET stopped = 'Lost' WHERE service = 'rating' AND partition = 0"))
        for offset in range(2):
            produce(cluster_env, [(ID, paid(1).to_json(), partition) for partition in range(3)])
            eventually(lambda offset=offset: offsets() == [-1, offset, offset])
    engine.dispose()
