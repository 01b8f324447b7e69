"""`nirkh tariffs show|check` and `nirkh quote`, through the entry point that turns a mistake into a message."""

import io
import json
import shlex
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest

from nirkh_cli.main import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "catalogue"
HOME = "quote --disco LESCO --tariff A-1a --load 2"
REQUEST = json.dumps(
    {
        "account": {"disco": "LESCO", "tariff": "A-1(a)", "phase": 1, "sanctioned_load_kw": 2},
        "bill_month": "2019-03",
        "period_start": "2019-03-01",
        "period_end": "2019-04-01",
        "kwh": 350,
    }
)


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    def amount(self, code):
        return sum(Decimal(line["amount"]) for line in json.loads(self.out)["lines"] if line["code"] == code)


@pytest.fixture
def nirkh(monkeypatch, capsys):
    """Runs in this process, for speed. Any exception that a user would see as a traceback fails the test."""

    def run(command, *paths, stdin=""):
        monkeypatch.setattr("sys.argv", ["nirkh", *shlex.split(command), *map(str, paths)])
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as ended:
            main()
        return Ran(ended.value.code, *capsys.readouterr())

    return run


def test_show_lists_the_rates_and_rules_of_a_day(nirkh, shipped):
    ran = nirkh("tariffs show --on 2026-04-01")
    assert ran.status == 0
    assert all(text in ran.out for text in (shipped.version, "36.46", "0.3504", "1.4235"))
    assert "37.99" not in ran.out


def test_show_takes_a_tariff_as_bills_print_it(nirkh):
    ran = nirkh("tariffs show --on 2019-03-01 --tariff B3")
    assert "12.98" in ran.out
    assert "B-4" not in ran.out


def test_show_as_json_gives_the_whole_catalogue_with_a_users_files(nirkh):
    ran = nirkh("tariffs show --format json --catalogue", EXAMPLE)
    assert json.loads(ran.out)["fuel_adjustments"][-1]["rate"] == "1.2345"


def test_check_passes_a_catalogue_that_only_has_gaps(nirkh):
    ran = nirkh("tariffs check", EXAMPLE)
    assert ran.status == 0
    assert "gap: No schedule from 2021-02-12 to 2025-06-30" in ran.out
    assert "faults 0, gaps 1" in ran.out


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("levies: [{id: financing-cost-2019, until: 2025-08-01}]", "both cover 2025-07-01"),
        ("holidays: [{id: own, days: [], confidence: ours}]", "source is missing"),
        ("levies:\n\t- id: own", "own-1.yaml:2: not valid YAML"),
    ],
)
def test_check_fails_on_a_fault_and_names_it(nirkh, written, text, fault):
    ran = nirkh("tariffs check", written(text))
    assert ran.status == 1
    assert ran.out.startswith("fault: ")
    assert fault in ran.out


def test_a_file_stdin_and_plain_options_give_the_same_bill(nirkh, tmp_path):
    (tmp_path / "request.json").write_text(REQUEST)
    from_file = nirkh("quote --format json", tmp_path / "request.json")
    assert (from_file.status, json.loads(from_file.out)["payable"]) == (0, "4925")
    assert nirkh("quote - --format json", stdin=REQUEST) == from_file
    assert nirkh(f"{HOME} --month 2019-03 --units 350 --format json") == from_file


def test_a_quote_shows_each_lines_arithmetic_and_source(nirkh):
    words = " ".join(nirkh(f"{HOME} --month 2019-03 --units 350").out.split())
    assert all(text in words for text in ("300 kWh × Rs 10.20", "3,060.00", "S.R.O. 01(I)/2019", "4,925"))


def test_the_reading_day_sets_the_period(nirkh):
    bill = json.loads(nirkh(f"{HOME} --month 2026-06 --units 300 --reading-day 16 --format json").out)
    assert (bill["period_start"], bill["period_end"]) == ("2026-05-16", "2026-06-16")


def test_plain_options_describe_a_solar_home(nirkh):
    ran = nirkh(
        "quote --disco lesco --tariff A-1b --load 10 --month 2026-04 --peak-units 100 --off-peak-units 400 "
        "--demand 7 --export-scheme net_metering --export-units 300 --format json"
    )
    assert (ran.amount("energy"), ran.amount("fixed")) == (8138, 4725)  # 100 x 46.85 + 100 x 34.53; 7 x 675


def test_the_example_notification_reaches_the_bill_and_ends_the_warning(nirkh):
    command = f"{HOME} --month 2026-11 --units 250 --earlier 300,280 --format json"
    without, with_it = nirkh(command), nirkh(f"{command} --catalogue", EXAMPLE)
    assert (without.amount("fca"), with_it.amount("fca")) == (0, Decimal("370.35"))  # 300 x 1.2345
    assert "may lack fuel" in without.out
    assert "may lack" not in with_it.out


MISTAKES = {
    "quote --units 100": "--disco, --tariff, --load, --month",
    f"{HOME} --month 2026-04": "give --units",
    f"{HOME} --month April --units 100": "YYYY-MM",
    f"{HOME} --month 2023-05 --units 100": "No schedule covers 2023-05-01",
    f"{HOME} --month 2026-04 --units -5": "greater than or equal to 0",
    f"{HOME} --month 2026-04 --units 100 --earlier 10,many": '"many"',
    f"{HOME} --month 2026-04 --units 100 --arrears NaN": "arrears",
    f"{HOME} --month 2026-04 --units 100 --phase 2": "1 or 3 phases",
    f"{HOME} --month 2026-04 --units 100 --catalogue no-such-folder": "no-such-folder: No such file",
    "quote --disco LESCO --tariff A-1a --load 2kW --month 2026-04 --units 100": '"2kW"',
    "quote --disco LESCO --tariff Z-9 --load 2 --month 2026-04 --units 100": '"Z-9" is in no schedule',
    "quote no-such-request.json": "no-such-request.json: No such file",
    "quote - --units 100": "not both",
    "tariffs show --on 2023-05-01": "No schedule covers 2023-05-01",
    "tariffs show --on 31/02/2019": "YYYY-MM-DD",
    "tariffs show --on 2026-04-01 --tariff I": "has tariff I",
}


@pytest.mark.parametrize("command", MISTAKES)
def test_a_mistake_on_the_command_line_gets_a_message_and_no_output(nirkh, command):
    ran = nirkh(command)
    assert (ran.status, ran.out) == (2, "")
    assert MISTAKES[command] in ran.err


@pytest.mark.parametrize(
    ("request_text", "cause"),
    [
        ("", "-:1: not JSON"),
        ('{\n"kwh": 1,\noops}', "-:3: not JSON"),
        ("[]", "valid dictionary"),
        (REQUEST.replace('"kwh"', '"units"'), "units is not a known field"),
        (REQUEST.replace("2019-04-01", "2019-02-31"), 'period_end "2019-02-31"'),
        (REQUEST.replace("350", "350.5"), 'kwh "350.5"'),
    ],
    ids=["empty", "broken", "a list", "unknown field", "no such day", "part of a unit"],
)
def test_a_bad_request_gets_a_message_and_no_output(nirkh, request_text, cause):
    ran = nirkh("quote -", stdin=request_text)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err
