"""The determined rates are LESCO's in S.R.O. 05(I)/2019."""

from decimal import Decimal

from tests.office import account, fuel_notice, monthly, register
from tests.regulator.calculator import refusal, worked

WORKSHOP = {"phase": 3, "sanctioned_load_kw": 10}


def command(office, month, disco="LESCO"):
    return "subsidy", "--disco", disco, "--month", month, "--data", office.folder


def claim(office, month, *options):
    return worked(*command(office, month), *options)


def test_each_slab_is_a_claim_or_a_deposit_and_falls_due_the_next_month(office):
    other = [account("2019-03-01", account="2", disco="IESCO"), *monthly("2019-03-01", 0, 90, account="2")]
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 350, 500), other, until="2019-05-02")
    result = claim(office, "2019-03")
    # 300 × (15.27 - 10.20), and 50 × (16.91 - 17.60).
    assert result["tables"]["categories"] == [
        {"category": "residential", "kwh": "350", "claims_rs": "1521.00", "deposits_rs": "34.50", "net_rs": "1486.50"}
    ]
    assert (result["bills"], result["net_claim"], result["corrections_rs"]) == (1, "1486.50", "0.00")
    assert [result[step] for step in ("invoice_by", "verified_by", "paid_by")] == [
        "2019-04-05",
        "2019-04-10",
        "2019-04-25",
    ]


def test_a_lifeline_home_is_claimed_at_the_lifeline_rate(office):
    office.live(account("2019-03-01", sanctioned_load_kw=1), monthly("2019-03-01", 0, 40), until="2019-04-02")
    assert claim(office, "2019-03")["net_claim"] == "80.00"  # 40 × (4 - 2)


def test_peak_and_off_peak_are_claimed_apart_and_exports_not_at_all(office):
    def read(at, peak, off_peak, exported):
        exports = {"register_export_peak_kwh": 0, "register_export_off_peak_kwh": exported}
        return register(at, register_peak_kwh=peak, register_off_peak_kwh=off_peak, **exports)

    office.publish(
        export_rates=[
            {"id": "e", "from": "2019-01-01", "until": "2020-01-01", "for": ["net_billing"], "rate": 10}
            | {"taxed_on": "net", "source": "Made up", "confidence": "ours"}
        ]
    )
    home = account("2019-03-01", "A-1(b)", export_scheme="net_billing", **WORKSHOP)
    office.live(home, read("2019-03-01", 0, 0, 0), read("2019-04-01", 100, 400, 200), until="2019-04-02")
    assert "export" in [each.band for each in office.bills()[0].lines]
    assert claim(office, "2019-03")["net_claim"] == "-941.00"  # 100 × (18.81 - 20.70) + 400 × (12.50 - 14.38)


def test_the_prior_year_part_lapses_on_its_anniversary(office):
    office.live(account("2019-11-17", "A-2(a)"), monthly("2019-11-17", 0, 310, 620, 930), until="2020-02-18")
    # 310 × (16.85 - 18.00) = -356.50, plus 2.23 on all the units, on 15 of 31 days' units, and on none.
    claims = [claim(office, month)["net_claim"] for month in ("2019-12", "2020-01", "2020-02")]
    assert claims == ["334.80", "-22.00", "-356.50"]


def test_industrial_and_zero_rated_relief_are_claimed(office):
    office.publish(
        dollar_rates=[{"id": "d", "month": "2019-02", "rate": 140, "source": "Made up", "confidence": "ours"}]
    )
    mill = account("2019-03-01", "B-1(a)", zero_rated=True, **WORKSHOP)
    office.live(mill, monthly("2019-03-01", 0, 1000), until="2019-04-02")
    result = claim(office, "2019-03")
    # The cap is 0.075 × 140 = 10.50, which is 1.78 under 15.28 - 3. The differential is 17.59 - 15.28.
    assert (result["industrial_relief_rs"], result["zero_rated_relief_rs"]) == ("3000.00", "1780.00")
    assert result["net_claim"] == "7090.00"


def test_a_negative_fuel_adjustment_reduces_the_relief_owed(office):
    office.publish(fuel_adjustments=[fuel_notice("2019-03", "2019-04", "-0.5")])
    office.live(account("2019-03-01", "B-1(a)", **WORKSHOP), monthly("2019-03-01", 0, 1000, 1200), until="2019-05-02")
    result = claim(office, "2019-04")
    assert (result["relief_taken_back_rs"], result["net_claim"]) == ("500.00", "562.00")  # 200 × (2.31 + 3) - 500


def test_a_seasonal_supplys_determined_rate_is_also_a_quarter_higher(office):
    ginner = account("2019-03-01", "F", underlying_tariff="B-1(a)", season_start=3, **WORKSHOP)
    office.live(ginner, monthly("2019-03-01", 0, 1000), until="2019-04-02")
    assert claim(office, "2019-03")["net_claim"] == "2887.50"  # 1000 × 1.25 × 2.31


def test_a_correction_is_claimed_once_and_shown_apart(office):
    office.live(account("2019-03-01", "A-2(a)"), monthly("2019-03-01", 0, 200), until="2019-04-10")
    office.send(register("2019-04-01", 150, version=2, reason="Misread"))
    office.until("2019-04-11")
    result = claim(office, "2019-03")
    # 1.08 a unit.
    assert (result["first_issued_rs"], result["corrections_rs"], result["net_claim"]) == ("216.00", "-54.00", "162.00")


def test_a_bill_that_replaces_a_cancelled_one_is_not_a_second_first_issue(office):
    readings = [register("2019-03-01", 0), register("2019-04-03", 200), register("2019-05-01", 300)]
    office.live(account("2019-03-01", "A-2(a)"), readings, until="2019-05-10")
    office.send(register("2019-04-01", 180))
    office.until("2019-05-11")
    assert any(bill.cancelled for bill in office.bills(all_revisions=True))
    result = claim(office, "2019-04")
    assert (result["first_issued_rs"], result["net_claim"]) == ("108.00", "129.60")  # 100 units, then 120


def test_a_month_or_company_with_no_determined_rates_is_refused_even_without_bills(office):
    assert "--rates" in refusal(*command(office, "2026-03"))
    assert "--rates" in refusal(*command(office, "2019-03", "KE"))
    assert Decimal(claim(office, "2019-03")["net_claim"]) == 0


def test_a_users_rates_fill_a_gap_but_must_cover_every_line(office, tmp_path):
    office.live(account("2025-08-01", "A-2(a)"), monthly("2025-08-01", 0, 100), until="2025-09-02")
    paid = next(each.rate for each in office.bills()[0].lines if each.code == "energy")
    path, header = tmp_path / "rates.csv", "disco,tariff,from,base_rs_per_kwh,pya_rs_per_kwh\n"
    path.write_text(f"{header}LESCO,A-2a,2025-07-01,{paid + 1},0.5\n")
    assert claim(office, "2025-08", "--rates", path)["net_claim"] == "150.00"
    path.write_text(f"{header}LESCO,A-3,2025-07-01,40,\n")
    assert "no determined rate for A-2(a)" in refusal(*command(office, "2025-08"), "--rates", path)
    path.write_text(f"{header}LESCO,A-2a,2025-07-01,40,\nLESCO,A-2a,2025-08-01,41,\n")
    assert "two determined rates" in refusal(*command(office, "2025-08"), "--rates", path)
