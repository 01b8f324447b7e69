"""The poller, between a head-end's tables on real PostgreSQL and an embedded Nirkh."""

import json
import secrets
import signal
import subprocess
import sys
from contextlib import closing, nullcontext
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import psycopg
import pytest

from nirkh.model.errors import Refusal
from nirkh.runtime.errors import KafkaUnavailable
from nirkh_gateway.udil.head_end import HeadEnd
from nirkh_gateway.udil.poller import Poller
from nirkh_rating import views
from tests.gateway.udil.meter import APRIL, MARCH, MSN, factory, home

PASSWORD = "made-up-password"
SCHEMA = """
    CREATE TABLE billing_data (
        id serial PRIMARY KEY, msn text, meter_datetime timestamp, active_energy_pos_tl numeric(15, 3),
        active_energy_pos_t1 numeric(15, 3), active_energy_pos_t2 numeric(15, 3), active_mdi_pos_tl real,
        is_synced smallint DEFAULT 0
    );
    CREATE TABLE "Monthly_Billing_Data" (LIKE billing_data INCLUDING ALL);
    CREATE TABLE load_profile_data (
        id serial, "MSN" char(20), meter_datetime text, active_energy_pos_tl float8, "IS_SYNCED" boolean DEFAULT false
    );
    CREATE TABLE events (id serial, msn bigint, event_datetime timestamp, event_code int, is_synced char DEFAULT '0');
"""


@pytest.fixture
def url(postgres):
    postgres.start()
    return postgres.create_database(f"head_end{secrets.token_hex(4)}").replace("@", f":{PASSWORD}@")


@pytest.fixture
def database(url):
    with closing(psycopg.connect(url, autocommit=True)) as connection:
        connection.execute(SCHEMA)
        yield connection


@pytest.fixture
def poller(url):
    with closing(HeadEnd(url)) as head_end:
        yield Poller(head_end, views, "t1", rows_a_batch=2)


def daily(database, *rows):
    statement = "INSERT INTO billing_data (msn, meter_datetime, active_energy_pos_tl) VALUES (%s, %s, %s)"
    database.cursor().executemany(statement, rows)


def flags(database):
    return [flag for (flag,) in database.execute("SELECT is_synced FROM billing_data ORDER BY id")]


def test_a_month_in_all_four_tables_becomes_one_bill(database, url, office, nirkh):
    office.send(factory())
    insert, start = database.cursor().executemany, datetime.fromisoformat(MARCH)
    profile = [(MSN, str(start + timedelta(minutes=30 * step)), 5 * step + 0.001) for step in range(31 * 48 + 1)]
    days = [(MSN, start + timedelta(day), 240 * day, 40 * day, 200 * day, 12.1) for day in range(32)]
    insert("INSERT INTO load_profile_data VALUES (DEFAULT, %s, %s, %s)", profile)
    insert("INSERT INTO billing_data VALUES (DEFAULT, %s, %s, %s, %s, %s, %s)", days)
    insert('INSERT INTO "Monthly_Billing_Data" VALUES (DEFAULT, %s, %s, %s, %s, %s, %s)', [days[0], days[-1]])
    insert("INSERT INTO events VALUES (DEFAULT, %s, %s, %s)", [(MSN, start, 111), (MSN, start, 112)])
    for taken in (1489 + 32 + 2 + 2, 0):
        done = nirkh("poll", "--once", "--data", office.folder, env={"NIRKH_UDIL_URL": url})
        assert done.stdout == f"Rows taken: {taken}. Refused: 0.\n"
    office.until(APRIL)
    (bill,) = office.bills(all_revisions=True)
    assert (bill.peak_kwh, bill.off_peak_kwh, bill.max_demand_kw) == (1240, 6200, Decimal("12.1"))
    assert office.reasons() == office.holds() == []


def test_a_crash_between_the_two_commits_only_resends(database, poller, office, monkeypatch):
    def crash(*_):
        raise SystemExit

    office.send(home())
    daily(database, (MSN, MARCH, 1000), (MSN, APRIL, 1350))
    with monkeypatch.context() as patch:
        patch.setattr(poller.head_end, "mark_synced", crash)
        with pytest.raises(SystemExit):
            poller.one_pass(office.system)
    assert (flags(database), office.system.backlog()) == ([0, 0], 2)
    assert poller.one_pass(office.system) == (2, 0)
    office.until(APRIL)
    assert [bill.kwh for bill in office.bills(all_revisions=True)] == [350]
    assert (flags(database), office.reasons()) == ([1, 1], [])


def test_no_row_is_marked_when_nirkh_cannot_commit(database, poller, office):
    office.send(home())
    daily(database, (MSN, MARCH, 1000))
    with office.system.engine.begin() as connection:
        connection.exec_driver_sql("CREATE TRIGGER no BEFORE INSERT ON outbox BEGIN SELECT RAISE(FAIL, 'full'); END")
    with pytest.raises(Refusal, match="The pass failed: full"):
        poller.run_once(lambda: nullcontext(office.system))
    assert flags(database) == [0]


def test_refused_rows_wait_listed_once_without_holding_up_later_ones(database, url, poller, office, nirkh):
    office.send(home())
    daily(database, ("LATE", MARCH, 0), ("LATE", "2019-03-02", 4), ("LATE", APRIL, 90), (MSN, MARCH, 1000))
    assert poller.one_pass(office.system) == (1, 3)
    nirkh("poll", "--once", "--data", office.folder, "--url", url, status=1)
    assert flags(database) == [0, 0, 0, 1]
    listed = [(item.kind, item.origin) for item in office.set_aside()]
    assert sorted(listed) == [("udil", f"UDIL billing_data, id {number}") for number in (1, 2, 3)]
    office.send(home(account="0200", meter="LATE"))
    assert poller.one_pass(office.system) == (3, 0)
    assert (flags(database), office.reasons(), office.units()) == ([1] * 4, [], [90])


def test_rows_taken_while_kafka_is_down_are_pushed_when_it_is_back(database, poller, office, monkeypatch, caplog):
    office.send(home())
    daily(database, (MSN, MARCH, 1000), (MSN, APRIL, 1350))
    push = office.system.push

    def down():
        monkeypatch.setattr(office.system, "push", back)
        raise KafkaUnavailable(f"no broker, says {PASSWORD}")

    def back():
        yield from push()
        poller.stop.set()

    monkeypatch.setattr(office.system, "push", down)
    poller.run(lambda: nullcontext(office.system), 1)
    assert office.units() == [350]
    assert "no broker, says ***" in caplog.text


def test_the_command_waits_out_an_outage_of_the_head_end_and_stops_on_sigterm(database, url, postgres, office):
    office.send(home())
    daily(database, (MSN, MARCH, 1000), (MSN, APRIL, 1350))
    postgres.stop()
    command = [Path(sys.executable).with_name("nirkh"), "poll", "--data", office.folder, "--url", url]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            lines = [process.stderr.readline()]
            postgres.start()
            while "tried again" in lines[-1]:
                lines.append(process.stderr.readline())
            process.send_signal(signal.SIGTERM)
            assert process.wait(60) == 0
        finally:
            process.kill()
    assert "tried again" in lines[0]
    assert json.loads(lines[-1])["taken"] == 2
    assert PASSWORD not in "".join(lines)
    assert office.units() == [350]


def test_a_database_without_the_tables_or_their_flag_is_refused(url, poller, office):
    with pytest.raises(Refusal, match="none of the tables"):
        poller.run(lambda: nullcontext(office.system), 1)
    with psycopg.connect(url) as connection:
        connection.execute("CREATE TABLE events (id int)")
    with pytest.raises(Refusal, match="events has no column is_synced"):
        poller.one_pass(office.system)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (f"mysql://reader:{PASSWORD}@127.0.0.1/udil", "`mysql` extra"),
        (f"nosuch://reader:{PASSWORD}@127.0.0.1/udil", "knows no database called nosuch"),
        (f"postgresql://reader:a@{PASSWORD}@127.0.0.1/udil", "as %40"),
        (PASSWORD, "must look like"),
    ],
)
def test_an_unusable_url_is_refused_without_its_password(monkeypatch, given, reason):
    monkeypatch.setitem(sys.modules, "pymysql", None)
    with pytest.raises(Refusal, match=reason) as refusal:
        HeadEnd(given)
    assert PASSWORD not in str(refusal.value)
