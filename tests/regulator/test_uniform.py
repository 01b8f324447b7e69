"""Reproduce the tables of S.R.O. 01 to 10(I)/2019."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from tests.regulator.calculator import EXAMPLES, numbers, refusal, run, worked

SALES = EXAMPLES / "sales-2019.csv"
UNIFORM = Path(__file__).with_name("figures") / "uniform-rates-2019.csv"
MISREAD = {
    ("IESCO", "A-2(a)", "all"),
    ("IESCO", "B-2(a)", "all"),
    ("IESCO", "C-2(b)", "off_peak"),
    ("IESCO", "D-1(b)", "off_peak"),
    ("GEPCO", "A-2(c)", "peak"),
}
# Revenue and PYA, in Rs million. LESCO's PYA is from its Order.
TOTALS = {
    "QESCO": (77642, 6563),
    "HESCO": (78170, 19778),
    "FESCO": (184697, 37017),
    "IESCO": (138596, 18476),
    "LESCO": (292308, 52775),
    "GEPCO": (139692, 7675),
    "MEPCO": (235163, 49170),
    "SEPCO": (54922, 9547),
    "PESCO": (159359, 26207),
    "TESCO": (24341, -594),
}


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def missed(*options):
    result = worked("uniform-tariff", SALES, "--on", "2019-01-01", *options)["tables"]["rates"]
    ours = {(row["tariff"], row["band"]): Decimal(row["uniform_rs_per_kwh"]) for row in result}
    published = {(row["tariff"], row["band"]): Decimal(row["rs_per_kwh"]) for row in rows(UNIFORM)}
    assert len(published) == len(ours) == 64
    return {key for key, rate in published.items() if abs(ours[key] - rate) > Decimal("0.015")}


def sales_file(folder, text):
    (folder / "sales.csv").write_text(text)
    return folder / "sales.csv", "--on", "2019-01-01"


def test_every_uniform_rate_is_reproduced_from_the_sales_that_revenue_implies():
    assert not missed("--sales-from-revenue")


def test_sales_in_whole_gwh_reproduce_all_but_five_small_categories():
    assert missed() == {("C-1(a)", "all"), ("D-1(b)", "peak"), ("E-1(i)", "all"), ("E-2", "all"), ("H", "all")}


def test_every_legible_revenue_row_is_reproduced_within_its_printed_rounding():
    ours, compared = worked("revenue", SALES, "--on", "2019-01-01")["tables"]["rates"], 0
    for row, printed in zip(ours, rows(SALES), strict=True):
        revenue = Decimal(printed["variable_revenue_rs_m"] or 0)
        if revenue and (row["disco"], row["tariff"], row["band"]) not in MISREAD:
            gwh, rate, variable = numbers(row, "sales_gwh", "base_rs_per_kwh", "variable_rs_m")
            # Half a GWh, half a paisa and half a million rupees.
            assert abs(variable - revenue) <= (rate + gwh / 100 + 1) / 2, row
            compared += 1
    assert compared == 386


def test_each_companys_totals_are_reproduced_within_a_thousandth():
    companies = worked("revenue", SALES, "--on", "2019-01-01")["tables"]["companies"]
    assert [row["disco"] for row in companies] == list(TOTALS)
    for row in companies:
        assert (float(row["revenue_rs_m"]), float(row["pya_rs_m"])) == pytest.approx(TOTALS[row["disco"]], rel=0.001)


def test_the_prior_year_part_earns_nothing_after_its_year():
    assert worked("revenue", SALES, "--on", "2020-01-01", "--disco", "lesco")["pya_rs_m"] == "0.00"


def test_a_users_rate_replaces_the_shipped_one(tmp_path):
    rates = tmp_path / "rates.yaml"
    rates.write_text("- {disco: IESCO, tariff: A-3, from: 2019-01-01, base_rs_per_kwh: 20}")
    sales = sales_file(tmp_path, "disco,tariff,sales_gwh\nLESCO,A-3,300\nIESCO,A-3,100\n")
    assert worked("uniform-tariff", *sales, "--rates", rates)["average_rs_per_kwh"] == "18.2000"  # (3 × 17.60 + 20) / 4


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("disco,tariff,sales_gwh\nLESCO,A-3,1\nLESCO,A-3,2\n", "given 2 times"),
        ("disco,tariff,sales_gwh\nMEPCO,C-3(a),1\n", "no determined rate"),
        ("disco,tariff,sales_gwh\nLESCO,A-3,-1\n", "sales.csv:2: sales_gwh"),
        ("disco,tariff,sales_gwh,fixed_revenu_rs_m\nLESCO,A-3,1,5\n", "rename it fixed_revenue_rs_m"),
        ("disco,tariff,sales_gwh,Fixed revenue\nLESCO,A-3,1,5\n", "rename it fixed_revenue_rs_m"),
        ("disco,tariff,sales_gwh,sales_gwh\nLESCO,A-3,1,5\n", "given twice"),
    ],
)
def test_unsound_sales_are_refused(tmp_path, text, words):
    assert words in refusal("revenue", *sales_file(tmp_path, text))


def test_a_column_that_may_have_been_meant_as_an_optional_one_is_named(tmp_path):
    sales = sales_file(tmp_path, "disco,tariff,sales_gwh,standing,note\nLESCO,A-3,1,5,x\n")
    assert "ignored standing;" in run("regulator", "revenue", *sales).stderr
