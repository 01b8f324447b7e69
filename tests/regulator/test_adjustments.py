from decimal import Decimal

import pytest

from nirkh.catalogue import figures_2019
from nirkh.catalogue.loader import load
from tests.office import SHIPPED, account, line, monthly
from tests.regulator.calculator import changed, refusal, run, worked

MARCH = ("fuel-adjustment", "--disco", "LESCO", "--month", "2019-03", "--actual", "5.5")
# LESCO's references besides fuel are 6.1501, 7.6502 and 5.6128. These costs are 0.76, 1.52 and -0.38 a unit from them.
MONTHS = [
    {"month": "2019-01", "purchased_gwh": 1000, "invoiced_rs_m": 6910.1, "fca_rs_per_kwh": 0.76},
    {"month": "2019-02", "purchased_gwh": 1000, "invoiced_rs_m": 9270.2, "disallowed_rs_m": 100, "fca_rs_per_kwh": 0},
    {"month": "2019-03", "purchased_gwh": 2000, "invoiced_rs_m": 10465.6, "fca_rs_per_kwh": -0.19},
]


def quarter(folder, method, **changes):
    usual = {"loss_share": 0.2, "lifeline_share": 0.05, "projected_sales_gwh": 3200, "months": MONTHS}
    return "quarterly-adjustment", changed("quarter.yaml", folder, **usual | changes), "--method", method


@pytest.mark.parametrize(
    ("disco", "month", "actual", "expected"),
    [
        ("LESCO", "2019-03", "5.5", "0.4990"),
        ("qesco", "2020-07", "3", "-0.5420"),
        ("TESCO", "2019-01", "5.7576", "0.0000"),
    ],
)
def test_the_fuel_adjustment_is_the_actual_cost_less_that_months_reference(disco, month, actual, expected):
    assert worked("fuel-adjustment", "--disco", disco, "--month", month, "--actual", actual)["rs_per_kwh"] == expected


@pytest.mark.parametrize(("disco", "month"), [("LESCO", "2018-12"), ("LESCO", "2021-03"), ("KE", "2019-03")])
def test_other_dates_and_companies_need_their_own_reference(disco, month):
    command = ("fuel-adjustment", "--disco", disco, "--month", month, "--actual", "9")
    assert "--reference" in refusal(*command)
    assert worked(*command, "--reference", "8.25")["rs_per_kwh"] == "0.7500"


def test_the_shipped_figures_last_as_long_as_their_schedule():
    schedule = SHIPPED.schedule("LESCO", figures_2019.START)
    assert (schedule.start, schedule.until) == (figures_2019.START, figures_2019.UNTIL)


@pytest.mark.parametrize("actual", ["NaN", "-1", "1e40", "five"])
def test_a_fuel_cost_must_be_a_plausible_number(actual):
    assert "actual" in refusal(*MARCH[:-1], actual)


def test_the_2019_method_grosses_up_for_losses_and_lifeline_sales(tmp_path):
    # 0.8 × 0.95 = 0.76 of units pay. Price: (1 + 2 - 0.5 × 2) / 4. Fuel: (0.24 + 0 - 0.06 × 2) / 4.
    result = worked(*quarter(tmp_path, "2019"))
    assert (result["purchase_price_rs_per_kwh"], result["rs_per_kwh"]) == ("0.5000", "0.5300")


def test_the_2024_method_spreads_the_shortfall_over_projected_sales(tmp_path):
    # 760 + 1520 - 760, and 0.2 × (760 - 380), over 3200.
    result = worked(*quarter(tmp_path, "2024"))
    assert (result["to_recover_rs_m"], result["rs_per_kwh"]) == ("1596.00", "0.4988")


def test_the_2024_method_takes_a_stated_recovery_in_place_of_the_reference(tmp_path):
    months = [month | {"recovered_rs_m": 8000} for month in MONTHS]
    assert worked(*quarter(tmp_path, "2024", disco="KE", months=months))["to_recover_rs_m"] == "2621.90"  # 2545.9 + 76


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        ("2019", {"lifeline_share": None}, "needs lifeline_share"),
        ("2024", {"projected_sales_gwh": None}, "needs projected_sales_gwh"),
        ("2024", {"projected_sales_gwh": 0}, "projected_sales_gwh"),
        ("2019", {"loss_share": 1}, "loss_share"),
        ("2019", {"months": MONTHS[:2]}, "three months or six"),
        ("2024", {"months": MONTHS[::-1]}, "the one after the last"),
        ("2019", {"disco": "KE"}, "reference_rs_per_kwh"),
    ],
)
def test_a_quarter_that_cannot_be_worked_out_is_refused(tmp_path, method, changes, words):
    assert words in refusal(*quarter(tmp_path, method, **changes))


def test_a_fuel_cost_becomes_a_notification_that_a_bill_carries(office, tmp_path):
    worked(*MARCH, "--notify", tmp_path / "fuel.yaml", "--bill-month", "2019-05")
    run("tariffs", "publish", tmp_path / "fuel.yaml", "--data", office.folder)
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 350, 450, 550), until="2019-06-02")
    assert [line(bill, "fca") for bill in office.bills()] == [0, 0, Decimal("174.65")]  # March's 350 × 0.4990
    carried = next(each for each in office.bills()[-1].lines if each.code == "fca")
    assert carried.confidence == "ours"
    assert "not a NEPRA decision" in carried.source


def test_a_quarterly_notification_reaches_only_its_own_companys_bills(office, tmp_path):
    path = tmp_path / "notice.yaml"
    worked(*quarter(tmp_path, "2019"), "--notify", path, "--from", "2019-08-01", "--until", "2019-11-01")
    run("tariffs", "publish", path, "--data", office.folder)
    other = [account("2019-08-01", account="2", disco="IESCO"), *monthly("2019-08-01", 0, 200, account="2")]
    office.live(account("2019-08-01"), monthly("2019-08-01", 0, 200), other, until="2019-09-02")
    assert {bill.disco: line(bill, "qta") for bill in office.bills()} == {"LESCO": 106, "IESCO": 0}


def test_a_notification_revises_the_shipped_one_and_keeps_its_exemptions(tmp_path):
    command = ("fuel-adjustment", "--disco", "LESCO", "--month", "2026-01", "--actual", "12", "--reference", "10")
    cited = ("--source", "S.R.O. 1: made up", "--confidence", "gazette")
    worked(*command, *cited, "--notify", tmp_path / "fuel.yaml", "--bill-month", "2026-03")
    (entry,) = [each for each in load([tmp_path]).document.fuel_adjustments if each.consumption_month == "2026-01"]
    assert (entry.rate, entry.exempt, entry.confidence) == (2, ("lifeline", "ev_charging", "prepaid"), "gazette")


def test_one_companys_quarter_may_not_double_the_national_one(tmp_path):
    command = (
        *quarter(tmp_path, "2019"),
        "--notify",
        tmp_path / "n.yaml",
        "--from",
        "2026-03-01",
        "--until",
        "2026-07-01",
    )
    assert "would double" in refusal(*command)
    notes = " ".join(worked(*command, "--all-companies")["notes"])
    assert "revises qta-2026-03" in notes
    assert "adds to qta-2026-06" in notes


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "--bill-month"),
        (("--bill-month", "2019-03"), "must be after"),
        (("--bill-month", "2019-05", "--confidence", "gazette"), "--source"),
        (("--bill-month", "2019-05", "--exempt", "lifelin"), "lifelin"),
    ],
)
def test_an_unsound_notification_is_not_written(tmp_path, options, words):
    assert words in refusal(*MARCH, "--notify", tmp_path / "fuel.yaml", *options)
    assert not list(tmp_path.iterdir())


def test_a_file_is_replaced_only_when_asked(tmp_path):
    path = tmp_path / "fuel.yaml"
    path.write_text("mine")
    command = (*MARCH, "--notify", path, "--bill-month", "2019-05")
    assert "--overwrite" in refusal(*command)
    assert path.read_text() == "mine"
    worked(*command, "--overwrite")
    assert "fca-2019-03" in path.read_text()
