import pytest

from tests.regulator.calculator import EXAMPLES, changed, numbers, refusal, worked


def example(name):
    return worked(name, EXAMPLES / f"{name}.yaml")


def test_the_revenue_requirement_adds_the_drafts_items_and_takes_off_other_income():
    result = example("revenue-requirement")
    assert result["power_purchase_rs_m"] == "259100.00"  # 95000 + 150000 + 14000 + 100
    # 259100 + 30000 + 2000 × 0.145 + 150 + 4000 + 100 + 60 - 700 - 5000, over 9000 GWh.
    assert numbers(result, "revenue_requirement_rs_m", "average_tariff_rs_per_kwh") == [288000, 32]


@pytest.mark.parametrize(("equity", "rate"), [(-0.5, "0.120000"), (0.1, "0.110000"), (0.6, "0.130000")])
def test_negative_equity_counts_as_a_fifth_and_equity_over_three_tenths_as_debt(tmp_path, equity, rate):
    capital = {"equity_share": equity, "cost_of_equity": 0.2, "cost_of_debt": 0.1}
    path = changed("revenue-requirement.yaml", tmp_path, capital=capital)
    assert worked("revenue-requirement", path)["rate_of_return"] == rate


def test_a_stated_rate_of_return_is_used_as_it_is(tmp_path):
    path = changed("revenue-requirement.yaml", tmp_path, capital=None, rate_of_return=0.1)
    assert worked("revenue-requirement", path)["revenue_requirement_rs_m"] == "287910.00"


def test_the_pool_is_shared_by_demand_and_by_units():
    result = example("transfer-price")
    assert numbers(result, "capacity_rs_per_kw", "energy_with_gst_rs_per_kwh") == [4000, 9]
    # 12000 + 13500 + 750 + 930 + 15, and 8000 + 4500 + 250 + 350 + 600 + 6.
    assert [row["transfer_price_rs_m"] for row in result["tables"]["suppliers"]] == ["27195.00", "13706.00"]


def test_the_asset_base_is_the_mean_of_two_years():
    # 3400 - 1200 + 200 - 500, and 3900 - 1350 + 150 - 550 - 50.
    assert example("asset-base")["average_asset_base_rs_m"] == "2000.00"


def test_each_cost_follows_its_own_index():
    result = example("indexation")
    assert [numbers(row, "revised_rs_m")[0] for row in result["tables"]["items"]] == [319, 1090, 3300, 180, 820]
    assert numbers(result, "reference_rs_m", "revised_rs_m") == [3740, 4069]


def test_bahria_towns_tariff_mixes_its_sources_and_grosses_up_for_losses():
    # (16.16 + 360 / 365 + 0.60) × 0.9 + (12 + 1460 / 365) × 0.1 = 17.571671; / 0.9655 = 18.199556.
    result = example("bahria-tariff")
    assert (result["rs_per_kwh"], result["with_om_grossed_up_rs_per_kwh"]) == ("19.3996", "19.4424")


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("revenue-requirement", {"rate_of_return": 0.1}, "either rate_of_return or capital"),
        ("revenue-requirement", {"sales_gwh": 0}, "sales_gwh"),
        ("revenue-requirement", {"tax_rs_m": 1}, "not a known field"),
        ("transfer-price", {"suppliers": []}, "suppliers"),
        ("asset-base", {"opening_rs_m": 0}, "more than the assets' cost"),
        ("indexation", {"salaries": {"reference_rs_m": 1, "increase": 10}}, "increase"),
        ("bahria-tariff", {"load_factor": 0}, "load_factor"),
        ("bahria-tariff", {"loss_share": 1}, "loss_share"),
        ("bahria-tariff", {"om_rs_per_kwh": None}, "om_rs_per_kwh is missing"),
    ],
)
def test_unsound_inputs_are_refused(tmp_path, name, changes, words):
    assert words in refusal(name, changed(f"{name}.yaml", tmp_path, **changes))
