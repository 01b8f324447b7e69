"""`nirkh run` and the commands around it, as a user meets them."""

import csv
import json
import os
import socket
import subprocess
import sys
from decimal import Decimal

import pytest

from nirkh.ingest import Layout
from nirkh_cli.outcome import bill_and_report
from tests import examples
from tests.office import day, history

ACCOUNTS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since\n007,LESCO,A-1(a),1,2,1,2019-03-01\n"
READINGS = "account,read_at,register_kwh\n007,2019-03-01,0\n007,2019-04-01,100\n007,2019-05-01,200\n"
PAYMENTS = "account,payment_id,paid_on,amount\n007,P1,2019-04-20,783\n"


@pytest.fixture
def run(nirkh, tmp_path):
    def run(as_of, status=0, data="data", **files):
        for kind, content in files.items():
            (tmp_path / f"{kind}.csv").write_text(content)
        named = [part for kind in files for part in (f"--{kind}", f"{kind}.csv")]
        return nirkh("run", *named, "--as-of", as_of, "--data", data, status=status)

    return run


def rows(done):
    return [json.loads(row) for row in done.stdout.splitlines()]


def test_files_are_played_in_time_order_and_later_rows_wait_for_a_later_run(run, nirkh):
    run("2019-05-02", data="at-once", accounts=ACCOUNTS, readings=READINGS, payments=PAYMENTS)
    first = run("2019-04-10", accounts=ACCOUNTS, readings=READINGS, payments=PAYMENTS)
    assert (first.stdout, "1 bills issued" in first.stderr, "2 messages wait" in first.stderr) == ("", True, True)
    run("2019-05-02")
    assert "0 bills issued, 0 corrected" in run("2019-05-02", readings=READINGS, payments=PAYMENTS).stderr

    bills = rows(nirkh("bills", "--data", "data", "--format", "jsonl"))
    assert bills == rows(nirkh("bills", "--data", "at-once", "--format", "jsonl"))
    assert [(b["account"], b["arrears"], b["payable"]) for b in bills] == [
        ("007", "0.00", "783"),
        ("007", "63.00", "846"),
    ]
    assert bills[0]["late_steps"] == [{"from": "2019-04-16", "surcharge": "63", "payable": "846"}]
    statement = json.loads(nirkh("statement", "007", "--data", "data", "--format", "json").stdout)
    assert [entry["kind"] for entry in statement["entries"]] == ["bill", "late_surcharge", "payment", "bill"]
    assert sum(Decimal(entry["amount"]) for entry in statement["entries"]) == Decimal(statement["balance"]) == 846


def test_a_bad_row_is_named_kept_and_can_be_mended_while_the_others_are_billed(run, nirkh):
    done = run("2019-05-02", 1, accounts=ACCOUNTS, readings=READINGS.replace("2019-05-01", "2019-04-31"))
    assert 'readings.csv:4: read_at "2019-04-31" is not a date' in done.stderr
    assert "1 bills issued" in done.stderr
    (problem,) = rows(nirkh("problems", "list", "--data", "data", "--format", "jsonl"))
    nirkh("problems", "retry", problem["id"], "--data", "data", status=1)
    nirkh("problems", "retry", problem["id"], "--set", "read_at=2019-05-01", "--data", "data")
    assert len(rows(nirkh("bills", "--data", "data", "--format", "jsonl"))) == 2
    assert "Nothing is set aside" in nirkh("problems", "list", "--data", "data").stdout


def test_a_conflict_names_its_line_and_stays_quiet_once_dismissed(run, nirkh):
    conflicting = READINGS + "007,2019-04-01,170\n"
    assert "readings.csv:5: register_kwh" in run("2019-05-02", 1, accounts=ACCOUNTS, readings=conflicting).stderr
    nirkh("problems", "dismiss", "--all", "--why", "A typing slip", "--data", "data")
    run("2019-05-02", 0, readings=conflicting)


def test_a_held_account_makes_the_run_exit_1_with_the_reason(run):
    done = run("2023-05-02", 1, accounts=ACCOUNTS.replace("2019", "2023"), readings=READINGS.replace("2019", "2023"))
    assert "account 007 is held: 2023-03: No schedule covers 2023-03-01" in done.stderr


def test_a_file_that_cannot_be_read_stops_the_run_before_anything_is_stored(run, nirkh):
    assert "readings.csv" in run("2019-05-02", 2, accounts=ACCOUNTS, readings="account,kwh\n007,1\n").stderr
    run("2019-05-02")
    assert "There is no account 007" in nirkh("statement", "007", "--data", "data", status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run --accounts none.csv --as-of 2019-05-01", "none.csv"),
        ("run --as-of 01/05/2019", "YYYY-MM-DD"),
        ("run --as-of 2019-05-01 --data a-file", "a-file"),
        ("run --as-of 2019-05-01 --catalogue nowhere", "nowhere"),
        ("bills --data nowhere", "holds no Nirkh data"),
        ("bills --data damaged", "not a database"),
        ("send --as-of 2019-05-01", "NIRKH_KAFKA is not set"),
    ],
)
def test_a_mistake_gets_its_cause_and_exit_status_2(nirkh, tmp_path, arguments, cause):
    (tmp_path / "a-file").touch()
    (tmp_path / "damaged").mkdir()
    (tmp_path / "damaged" / "nirkh.db").write_text("This is not a database file at all.")
    assert cause in nirkh(*arguments.split(), status=2).stderr


def test_the_clock_cannot_go_back(run):
    run("2019-05-02")
    assert "Billing has reached 2019-05-02" in run("2019-05-01", 2).stderr


def test_a_users_catalogue_stays_in_force_on_later_runs(run, nirkh, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "own.yaml").write_text(
        "holidays: [{id: h, days: [2019-05-15], source: A test, confidence: ours}]"
    )
    nirkh("run", "--as-of", "2019-03-01", "--data", "data", "--catalogue", "own")
    run("2019-05-02", accounts=ACCOUNTS, readings=READINGS)
    table = list(csv.DictReader(nirkh("bills", "--data", "data", "--format", "csv").stdout.splitlines()))
    assert [row["due_date"] for row in table] == ["2019-04-15", "2019-05-16"]


def test_an_operators_acts_are_recorded_with_who_and_why(run, nirkh):
    run("2019-04-21", accounts=ACCOUNTS, readings=READINGS, payments=PAYMENTS.replace("783", "900"))
    who = ("--by", "Revenue office", "--why", "Ticket 12", "--data", "data")
    assert "Rs -54.00" in nirkh("record", "delivery", "007", "--month", "2019-03", "--on", "2019-04-10", *who).stdout
    assert "Rs -117.00" in nirkh("record", "extension", "007", "--month", "2019-03", "--to", "2019-04-20", *who).stdout
    assert "credit is Rs 117.00" in nirkh("record", "payout", "007", "--amount", "200", *who, status=1).stderr
    assert "Rs 0.00" in nirkh("record", "payout", "007", "--amount", "117", *who).stdout
    assert "Rs 963.00" in nirkh("record", "bounce", "007", "--payment", "P1", *who).stdout
    assert "Revenue office: Ticket 12" in nirkh("statement", "007", "--data", "data").stdout


def test_an_account_id_cannot_become_a_formula_in_exported_csv(run, nirkh):
    run("2019-04-02", accounts=ACCOUNTS.replace("007", "=1+1"), readings=READINGS.replace("007", "=1+1"))
    (row,) = csv.DictReader(nirkh("bills", "--data", "data", "--format", "csv").stdout.splitlines())
    assert row["account"] == "'=1+1"


def test_the_demonstration_prints_a_2026_bill_and_the_command_for_your_own_files():
    shown = subprocess.run(
        [sys.executable, examples.FOLDER / "demo.py"], capture_output=True, text=True, check=True
    ).stdout
    assert "LESCO bill for 2026-09" in shown
    assert "271 kWh × Rs 33.10" in shown
    assert "run --accounts accounts.csv" in shown


def test_a_quotes_errors_name_the_options_that_were_typed(nirkh):
    options = ("quote", "--disco", "LESCO", "--tariff", "A-1a", "--month", "2026-09")
    assert '--load "2kW"' in nirkh(*options, "--load", "2kW", "--units", "9", status=2).stderr
    assert "give --units, or both --peak-units" in nirkh(*options, "--load", "2", status=2).stderr
    assert "not both" in nirkh("quote", "-", "--arrears", "500", stdin="{}", status=2).stderr


def test_the_demonstration_names_the_port_setting_if_its_port_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = subprocess.run(
            [sys.executable, examples.FOLDER / "demo.py", "serve"],
            env=os.environ | {"PORT": str(taken.getsockname()[1])},
            capture_output=True,
            text=True,
        )
    assert (done.returncode, done.stdout, "make serve PORT=" in done.stderr) == (1, "", True)


@pytest.mark.parametrize(("wait", "status"), [(True, 1), (False, 0)])
def test_held_accounts_are_reported_only_once_the_work_has_been_waited_for(office, wait, status):
    office.send(history("2019-02", 100))
    assert bill_and_report(office.system, [], Layout(), day("2019-03-01"), None, wait=wait) == status
