"""Open-access and Bahria Town accounts, through the three services."""

import json
from decimal import Decimal
from pathlib import Path

from sqlalchemy import select
from typer.testing import CliRunner

from nirkh.model.bills import Bill
from nirkh_cli.main import app
from nirkh_surcharge import tables
from tests.office import account, history, line, register

EXAMPLES = Path(__file__).parents[2] / "examples"
MILL = {"disco": "QESCO", "phase": 3, "sanctioned_load_kw": 2000}
HYBRID = {"wheeling_rates": "qesco-proposal-2", "wheeling_option": "hybrid"}


def test_an_open_access_bill_is_issued_owed_to_its_payees_and_surcharged_when_late(office):
    readings = [
        register("2025-11-01", 0, register_kvarh=0),
        register("2025-12-01", 400000, register_kvarh=300000, max_demand_kw=1500),
    ]
    mill = account("2025-11-01", "B-3", **MILL, **HYBRID)
    office.live(mill, history("2025-10", 400000, 400000), readings, until="2025-12-24")
    [bill] = office.bills()
    # 1500 kW x 168.19 and 1924.15; 400000 units x 0.230, 2.661 and 13.264
    assert [(each.payee, each.amount) for each in bill.lines if each.code == "wheeling"] == [
        ("NTDC", 252285),
        ("NTDC", 92000),
        ("distribution_licensee", 2886225),
        ("distribution_licensee", 1064400),
        ("supplier_of_last_resort", 5305600),
    ]
    assert {each.code for each in bill.lines} == {"wheeling", "power_factor", "gst", "income_tax"}
    assert line(bill, "power_factor") == 375000  # 0.80 is ten points short: 20% of 1500 x 1250
    assert line(bill, "gst") == 1795592  # 18% of 9975510
    assert "proposal" in bill.warnings[0]
    assert sum(amount for _, amount in office.entries("late_surcharge")) == 997551
    with office.system.engine.connect() as connection:
        paisa = json.loads(
            connection.scalars(select(tables.ledger.c.postings).order_by(tables.ledger.c.number)).first()
        )
    assert paisa["payable:NTDC"] == -34428500
    assert paisa["revenue:distribution_licensee"] == -395062500
    assert paisa["revenue:supplier_of_last_resort"] == -530560000


def test_after_a_switch_the_fuel_adjustment_falls_only_on_the_days_supplied(office):
    days = ["2025-09-01", "2025-10-01", "2025-11-01", "2025-12-01", "2026-01-01"]
    readings = [
        register(day, register_peak_kwh=0, register_off_peak_kwh=30000 * index, max_demand_kw=1000)
        for index, day in enumerate(days)
    ]
    switch = account("2025-09-01", "B-3", effective_from="2025-09-11", **MILL, **HYBRID)
    office.live(account("2025-09-01", "B-3", **MILL), switch, readings, until="2026-01-02")
    september, _, november, december = office.bills()
    assert line(september, "energy") == 282400  # 10/30 x 30000 x 28.24
    assert line(november, "fca") == -4812  # 10000 x -0.4812
    assert line(december, "fca") == 0


def test_an_unread_open_access_meter_is_estimated_from_its_wheeled_units(office):
    readings = [register("2025-09-01", 0), register("2025-10-01", 30000, max_demand_kw=1000)]
    office.live(account("2025-09-01", "B-3", **MILL, **HYBRID), readings, until="2025-11-15")
    assert office.units() == [30000, 30000]


def test_an_account_that_its_wheeling_rates_do_not_cover_is_held(office):
    readings = [register("2025-09-01", 0), register("2025-10-01", 30000, max_demand_kw=1000)]
    office.live(account("2025-09-01", "H", **MILL, **HYBRID), readings, until="2025-10-02")
    assert office.bills() == []
    assert "do not cover H in QESCO" in office.holds()[0]


def test_bahria_town_is_billed_on_its_own_schedule_with_the_fuel_adjustment_grossed_up(tmp_path):
    def nirkh(*arguments):
        done = CliRunner().invoke(app, [*map(str, arguments), "--data", str(tmp_path / "data")], catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done

    folder = EXAMPLES / "bahria-town"
    files = ["--accounts", folder / "accounts.csv", "--readings", folder / "readings.csv"]
    nirkh("run", "--catalogue", folder / "catalogue.yaml", *files, "--as-of", "2025-12-02")
    listed = nirkh("bills", "--format", "jsonl").stdout.splitlines()
    september, _, november = map(Bill.model_validate_json, listed)
    assert line(september, "energy") == 16000  # 400 x 40
    assert line(november, "fca") == Decimal("-199.36")  # 400 x -0.4984, which is -0.4812 / 0.9655
    entries = json.loads(nirkh("statement", "0900000001", "--format", "json").stdout)["entries"]
    late = [Decimal(entry["amount"]) for entry in entries if entry["kind"] == "late_surcharge"]
    assert sum(late[:2]) == round((16000 + 400 * Decimal("3.23") + line(september, "qta")) / 10)
