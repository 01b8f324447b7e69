"""What an upgrade must do on either database. `place` is a folder or a PostgreSQL URL that holds the in_flight data."""

import json
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from itertools import count

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, inspect, select, text
from sqlalchemy.exc import DatabaseError

from nirkh.runtime.store import database
from nirkh.runtime.store.tables import metadata
from nirkh_gateway import tables  # noqa: F401
from tests.examples import ROOT
from tests.formats.in_flight.stored import CORRECTED, HEALTHY, ON_THE_WAY, REACHED
from tests.formats.migrating import engine_for


@contextmanager
def opened(place):
    engine = engine_for(place)
    try:
        yield engine
    finally:
        engine.dispose()


def contents(place, like=None):
    """Each table's key, columns and rows. With `like`, only the tables and columns of that earlier result."""
    with opened(place) as engine, database.reading(engine) as connection:
        (stored := MetaData()).reflect(connection)
        found = {}
        for name in like or stored.tables:
            table = stored.tables[name]
            columns = like[name]["columns"] if like else table.c.keys()
            rows = connection.execute(select(*(table.c[column] for column in columns)))
            key = like[name]["key"] if like else inspect(connection).get_pk_constraint(name)["constrained_columns"]
            found[name] = {"key": key, "columns": columns, "rows": set(rows)}
    return found


def is_migrated_whole(place, before):
    kept = {name: table for name, table in before.items() if name != "alembic_version"}
    assert contents(place, like=kept) == kept
    with opened(place) as engine:
        assert database.schema_version(engine) == database.SCHEMA_VERSION
        with database.reading(engine) as connection:
            assert compare_metadata(MigrationContext.configure(connection), metadata) == []
            for name, table in metadata.tables.items():
                key = inspect(connection).get_pk_constraint(name)["constrained_columns"]
                assert set(key) == set(table.primary_key.columns.keys())
    is_append_only(place)


def is_append_only(place):
    with opened(place) as engine:
        for table in ("surcharge_bills", "surcharge_ledger", "surcharge_events"):
            for change in (f"UPDATE {table} SET account = account", f"DELETE FROM {table}"):
                with pytest.raises(DatabaseError, match=f"{table} is append-only"), engine.begin() as connection:
                    connection.execute(text(change))


def migrating(place, when):
    command = [sys.executable, "-m", "tests.formats.migrating", str(place), str(when)]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def survives_a_kill_after_each_write(place):
    before = contents(place)
    for writes in count(1):
        with migrating(place, writes) as process:
            if process.wait() == 0:
                break
        assert process.returncode == -signal.SIGKILL
        assert contents(place) == before
        is_append_only(place)
    assert writes > 5
    is_migrated_whole(place, before)


def is_migrated_once_by_several_at_a_time(place):
    before = contents(place)
    with ExitStack() as stack:
        processes = [stack.enter_context(migrating(place, "together")) for _ in range(3)]
        assert [process.stdout.readline() for process in processes] == ["0001\n"] * 3
        for process in processes:
            process.stdin.close()
    assert [process.returncode for process in processes] == [0] * 3
    is_migrated_whole(place, before)


def goes_on_and_revises_nothing(then, nirkh, bill_up_to, tmp_path):
    """`nirkh` runs a command on the upgraded system. `bill_up_to` takes a day and options, as `run` and `send` do."""

    def bills():
        return [json.loads(row) for row in nirkh("bills", "--all-revisions", "--format", "jsonl").stdout.splitlines()]

    def entries(account):
        return json.loads(nirkh("statement", account, "--format", "json").stdout)["entries"]

    def new_bills():
        found = bills()
        assert [bill for bill in found if bill in then["bills"]] == then["bills"]
        return [bill for bill in found if bill not in then["bills"] and not bill.get("supplement")]

    def revised(found):
        return [(bill["account"], bill["bill_month"], bill["kwh"]) for bill in found if bill["revision"] > 1]

    assert bills() == then["bills"]

    # Nothing falls due on the day already reached, so whatever is posted was on its way.
    bill_up_to(REACHED)
    for account in then["statements"].keys() - {CORRECTED, *ON_THE_WAY}:
        assert entries(account) == then["statements"][account]["entries"], account

    bill_up_to("2026-08-21")
    arrived = new_bills()
    assert revised(arrived) == [(CORRECTED, "2026-08", str(2450 - 2150))]
    for account in ON_THE_WAY:
        assert [bill["kwh"] for bill in arrived if bill["account"] == account] == [str(950 - 720)]
        assert [Decimal(entry["amount"]) for entry in entries(account) if entry["kind"] == "payment"] == [-1000]

    read = {"paid-in-full": 2700, "part-paid": 2700, "unpaid": 2700, "split-cycle": 2860, "gap-billed": 1860}
    read |= {"surcharge-levied": 3260, "surcharge-reversed": 3260, "bounce-covers-next": 2860}
    rows = "".join(f"{account},2026-09-10,{kwh}\n" for account, kwh in read.items())
    (tmp_path / "september.csv").write_text(f"account,read_at,register_kwh\n{rows}")
    bill_up_to("2026-09-12", "--readings", "september.csv")
    later = new_bills()
    assert revised(later) == revised(arrived)
    september = {bill["account"]: bill["kwh"] for bill in later if bill["bill_month"] == "2026-09"}
    assert {account: september.get(account) for account in read} == dict.fromkeys(read, "260")
    problems = map(json.loads, nirkh("problems", "list", "--format", "jsonl").stdout.splitlines())
    assert [problem for problem in problems if problem["account"] in HEALTHY] == []
