"""Each effect happens once, nothing vanishes, and one bad account blocks nothing."""

import pytest
from sqlalchemy import event, select
from sqlalchemy.exc import OperationalError

from nirkh.runtime import stage
from nirkh.runtime.embedded import runner
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.messages import Tick
from nirkh.runtime.retry import retry
from nirkh.runtime.stage import Behind, Stage
from nirkh.runtime.store.lane import Delivery, partition_of
from nirkh_app.wiring import read_kept_row
from nirkh_fca import handler as fca
from nirkh_rating import tables as rating_tables
from nirkh_rating.handler import Rating
from nirkh_surcharge import tables
from tests.office import Office, account, days_of, monthly, payment, register


def stage_of(office, service):
    return Stage(service, office.system.engine, office.system.tariffs, partitions=1, publishes=False)


def everything_issued(office):
    with office.system.engine.connect() as connection:
        return [
            connection.execute(select(t).order_by(*t.primary_key)).all()
            for t in (tables.bills, tables.ledger, tables.events)
        ]


def test_a_reading_whose_first_write_fails_is_counted_once_when_sent_again(office):
    office.send(account("2019-03-01"), register("2019-03-01", 0))

    def fail(connection, cursor, statement, *_):
        if statement.startswith("INSERT INTO rating_registers"):
            raise OperationalError(statement, None, OSError("disk I/O error"))

    event.listen(office.system.engine, "before_cursor_execute", fail)
    with pytest.raises(OperationalError):
        office.send(register("2019-04-01", 100))
    assert (office.bills(), office.set_aside()) == ([], [])
    event.remove(office.system.engine, "before_cursor_execute", fail)
    office.send(register("2019-04-01", 100))
    assert [(bill.kwh, bill.revision) for bill in office.bills(all_revisions=True)] == [(100, 1)]


def test_the_size_of_batches_changes_no_bill_entry_or_event(tmp_path, monkeypatch):
    def issued(name):
        office = Office(tmp_path / name)
        for number in range(7):
            own = {"account": f"A{number}"}
            office.send(account("2026-03-01", **own), days_of("2026-03-01", 30, 100 + number, **own))
            office.send(payment("2026-04-10", 500, **own))
        office.until("2026-03-31")
        office.until("2026-05-20")
        office.live(days_of("2026-03-31", 1, 900, account="A3"), until="2026-05-21")
        return everything_issued(office)

    in_bulk = issued("bulk")
    monkeypatch.setattr(runner, "_MESSAGES_A_BATCH", 3)
    monkeypatch.setattr(stage, "WAKES_A_TRANSACTION", 2)
    assert len(in_bulk[0]) > 14
    assert issued("dribble") == in_bulk


def test_a_tick_that_was_cut_short_goes_on_before_any_later_message(office, monkeypatch):
    monkeypatch.setattr(stage, "WAKES_A_TRANSACTION", 2)
    for name in "ABCDE":
        office.send(account("2019-03-01", account=name), days_of("2019-03-01", 30, account=name))
    rating, tick = stage_of(office, Rating), Tick(number=1, day="2019-04-04").to_json()
    late = days_of("2019-03-31", 1, account="E")[0].to_json()
    deliveries = [Delivery(1000, tick, None, None, 0), Delivery(1001, late, "E", None, 0)]
    next(rating.process(0, deliveries))
    list(office.system.push())
    assert len(office.bills()) == 2
    list(rating.process(0, deliveries))
    list(office.system.push())
    assert [bill.estimated_kwh for bill in office.bills()] == [5] * 5


def test_a_redelivered_tick_is_ignored(office):
    ticks = [Tick(number=2, day="2019-04-01"), Tick(number=2, day="2019-04-01"), Tick(number=1, day="2019-03-31")]
    (tally,) = stage_of(office, Rating).process(
        0, [Delivery(n, t.to_json(), None, None, 0) for n, t in enumerate(ticks)]
    )
    assert (tally["messages", "tick", "applied"], tally["messages", "tick", "duplicate"]) == (1, 2)


def test_a_message_that_its_writer_sent_twice_is_taken_once_and_a_hole_stops_the_lane(office):
    paid, service = payment("2019-04-01", 5).to_json(), stage_of(office, fca.Fca)
    (tally,) = service.process(
        0, [Delivery(offset, paid, "0100", number, 0) for offset, number in enumerate([1, 2, 1, 2])]
    )
    assert (tally["messages", "payment", "forwarded"], tally["messages", "payment", "duplicate"]) == (2, 2)
    with pytest.raises(BrokenLane, match="skips from message 2 to 4"):
        list(service.process(0, [Delivery(4, paid, "0100", 4, 0)]))
    with pytest.raises(Behind):
        list(service.process(0, [Delivery(9, paid, "0100", 3, 0)], after=8))


def test_a_handler_that_fails_on_one_account_blocks_no_other_and_can_be_retried(office, monkeypatch):
    complete = fca.complete

    def fail_on_one(priced, *rest):
        return 1 / 0 if priced.usage.kwh == 13 else complete(priced, *rest)

    monkeypatch.setattr(fca, "complete", fail_on_one)
    office.until("2019-04-01")
    for name, kwh in {"A": 100, "B": 13, "C": 200}.items():
        office.system.submit([account("2019-03-01", account=name), *monthly("2019-03-01", 0, kwh, account=name)])
    list(office.system.push())
    (item,) = office.set_aside()
    assert (office.units(), item.account, "ZeroDivisionError" in item.reason) == ([100, 200], "B", True)

    monkeypatch.setattr(fca, "complete", complete)
    with office.system.engine.begin() as connection:
        retry(connection, item.id, {}, read_kept_row)
    office.until("2019-04-01")
    assert (office.units(), office.set_aside()) == ([100, 13, 200], [])


def test_an_account_whose_stored_state_is_damaged_is_held_and_the_tick_goes_on(office):
    for name in "ABC":
        office.send(account("2019-03-01", account=name), days_of("2019-03-01", 30, account=name))
    with office.system.engine.begin() as connection:
        connection.execute(
            rating_tables.accounts.update().where(rating_tables.accounts.c.account == "B").values(state="{")
        )
    office.until("2019-04-04")
    assert [bill.account for bill in office.bills()] == ["A", "C"]
    assert office.holds()[0].startswith("Nirkh failed on this")


def test_accounts_are_partitioned_as_kafkas_java_client_does():
    # Murmur2 values from the Apache Kafka project's UtilsTest.
    for key, murmur2 in {"21": -973932308, "foobar": -790332482, "abc": 479470107}.items():
        assert partition_of(key, 1000) == (murmur2 & 0x7FFFFFFF) % 1000
