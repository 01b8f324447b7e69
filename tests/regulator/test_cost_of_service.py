import csv
from decimal import Decimal
from pathlib import Path

import pytest
from pydantic import ValidationError

from nirkh.model.errors import Refusal
from nirkh.regulator.cost_of_service import CustomerClass, Study, cost_of_service
from nirkh_cli.regulator.inputs import read_document, read_rows

EXAMPLES = Path(__file__).parents[2] / "examples" / "regulator"
STUDY = {
    "name": "Made up",
    "requirement": [
        {"item": "Fuel", "function": "energy", "rs_m": 900},
        {"item": "Plants", "function": "capacity", "rs_m": 600},
        {"item": "Wires", "function": "distribution", "rs_m": 500, "customer_pct": 40},
        {"item": "Last year", "function": "prior_year", "rs_m": 200},
    ],
    "losses": [{"voltage_kv": 11, "loss_pct": 0}, {"voltage_kv": "0.4", "loss_pct": 20}],
    "distribution_rates": [
        {"voltage_kv": 11, "demand_rs_per_kw_month": 1000, "customer_rs_per_kwh": 1},
        {"voltage_kv": "0.2", "demand_rs_per_kw_month": 2000, "customer_rs_per_kwh": 2},
    ],
}
MILLS = {"tariff": "Mills", "voltage_kv": 11, "sales_gwh": 50, "demand_mw": 10, "revenue_rs_m": 1000}
HOMES = {"tariff": "Homes", "voltage_kv": "0.2", "sales_gwh": 80, "demand_mw": 8, "revenue_rs_m": 1000}


def studied(name):
    study = read_document(EXAMPLES / f"cost-of-service-{name}.yaml", Study)
    return cost_of_service(study, read_rows(EXAMPLES / f"classes-{name}.csv", CustomerClass))


def made_up(*classes, **changes):
    return cost_of_service(Study(**(STUDY | changes)), [CustomerClass(**each) for each in classes])


@pytest.mark.parametrize(("name", "within", "large"), [("qesco-2025", "0.0012", 10), ("pesco-2023", "0.009", 10)])
def test_the_cost_of_each_large_class_is_as_published(name, within, large):
    with (Path(__file__).with_name("figures") / f"class-costs-{name[:5]}.csv").open(newline="") as file:
        printed = {row["tariff"]: Decimal(row["total_cost_rs_m"]) for row in csv.DictReader(file)}
    worked = {row["tariff"]: row["cost_rs_m"] for row in studied(name).tables["classes"]}
    errors = [abs(worked[tariff] / cost - 1) for tariff, cost in printed.items() if cost > sum(printed.values()) / 100]
    assert len(errors) == large
    assert max(errors) <= Decimal(within)


def test_pescos_requirement_and_pools_are_as_published():
    working = studied("pesco-2023")
    pools = {row["function"]: round(row["pool_rs_m"]) for row in working.tables["functions"] if row["pool_rs_m"]}
    assert pools == {"energy": 103812, "capacity": 218625, "transmission": 17693}
    assert working.results["revenue_requirement_rs_m"] == 390643


def test_a_low_voltage_class_pays_for_its_losses():
    # The pools are 990 and 660 with the prior year. Homes need 100 of 150 GWh bought, and 10 of 20 MW.
    working = made_up(MILLS, HOMES)
    costs = [(row["fixed_rs_m"], row["variable_rs_m"], row["cross_subsidy_rs_m"]) for row in working.tables["classes"]]
    assert costs == [(330 + 120, 330 + 50, 170), (330 + 192, 660 + 160, -342)]
    assert working.results["unallocated_rs_m"] == 2200 - 830 - 1342
    assert list(working.tables["classification"][2].values())[2:] == [0, 300, 200]


def test_a_class_with_no_sales_has_no_cost_per_unit():
    assert made_up(MILLS, HOMES | {"sales_gwh": 0}).tables["classes"][1]["cost_rs_per_kwh"] is None


@pytest.mark.parametrize(
    ("classes", "changes", "words"),
    [
        ([MILLS, MILLS], {}, "given twice"),
        ([MILLS | {"demand_mw": 0}], {}, "No class has any demand_mw"),
        ([MILLS | {"sales_gwh": 0}], {}, "No class has any sales_gwh"),
        ([MILLS | {"voltage_kv": 66}], {}, "no distribution rate"),
        ([MILLS], {"requirement": STUDY["requirement"][3:]}, "bear the prior-year"),
        ([MILLS], {"pools_rs_m": {"transmission": 1}}, "no such cost"),
        ([MILLS], {"losses": [{"voltage_kv": 11, "loss_pct": 100}]}, "loss_pct"),
        ([MILLS], {"losses": STUDY["losses"] * 2}, "each voltage once"),
    ],
)
def test_a_study_that_cannot_be_allocated_is_refused(classes, changes, words):
    with pytest.raises((Refusal, ValidationError), match=words):
        made_up(*classes, **changes)
