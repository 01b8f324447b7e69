import csv
import re
from decimal import Decimal
from pathlib import Path

import pytest
from pydantic import ValidationError
from typer.testing import CliRunner

from nirkh.billing.quote import quote
from nirkh.catalogue.loader import load, read_yaml
from nirkh.model.bills import totals_by_code
from nirkh.model.errors import Refusal
from nirkh.regulator.use_of_system import Order, use_of_system
from nirkh.regulator.wheeling import Petition, catalogue_entries, wheeling
from nirkh_cli.main import app
from nirkh_cli.regulator.inputs import read_rows
from tests.billing.given import request_from

ROOT = Path(__file__).parents[2]
QESCO = read_yaml(ROOT / "examples/regulator/wheeling-qesco-2025.yaml")
PESCO = read_yaml(ROOT / "examples/regulator/wheeling-pesco-2023.yaml")
COLUMNS = {
    "mdi": "mdi_rs_per_kw",
    "volumetric": "volumetric_rs_per_kwh",
    "hybrid_kw": "hybrid_rs_per_kw",
    "hybrid_kwh": "hybrid_rs_per_kwh",
}
PAISA = Decimal("0.01")


def charges(petition):
    return {(row["tariff"], row["component"]): row for row in wheeling(Petition(**petition)).tables["charges"]}


def test_the_2019_formula_gives_each_companys_three_charges():
    worked = {}
    for row in use_of_system(read_rows(ROOT / "examples/regulator/use-of-system-2019.csv", Order)).tables["charges"]:
        worked.setdefault(f"{row['disco']} {row['fiscal_year']}", []).append(str(row["charge_rs_per_kwh"]))
    assert worked == {
        "QESCO 2016-17": ["0.4684", "0.8613", "1.4121"],  # 2.18 x 0.825 / 0.96 x 0.25, and so on
        "QESCO 2017-18": ["0.4383", "0.8060", "1.3214"],
        "HESCO 2017-18": ["0.3364", "1.3460", "1.7508"],
        "GEPCO 2017-18": ["0.4379", "0.4502", "0.9148"],
        "MEPCO 2017-18": ["0.3011", "0.4655", "0.8118"],
        "SEPCO 2017-18": ["0.3094", "1.2293", "1.6073"],
        "PESCO 2017-18": ["0.3557", "0.6681", "1.1263"],
        "TESCO 2017-18": ["0.9579", "0.5314", "1.5653"],
    }


# Proposal 2's factor is the ratio of the two proposals' printed rates, so it shows only where the factor applies.
@pytest.mark.parametrize(("proposal", "factor", "per_kw"), [("1", "1", PAISA), ("2", "1.10156", 2 * PAISA)])
def test_qescos_charges_are_as_printed(proposal, factor, per_kw):
    # C-3's average tariff is illegible, and only its cross subsidy depends on it.
    c3 = {"tariff": "C-3", "voltage_kv": 132, "like": "C-2(b)", "average_tariff_rs_per_kwh": 0}
    worked = charges(QESCO | {"per_kw_factor": factor, "classes": [*QESCO["classes"], c3]})
    with (ROOT / "tests/catalogue/figures/wheeling-qesco-2025.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["proposal"] == proposal and row["component"] != "total"]
    assert len(rows) == 12
    for row in rows:
        key = row["tariff"], row["component"]
        for option, column in COLUMNS.items() if key != ("C-3", "cross_subsidy") else ():
            printed, ours = Decimal(row[option] or 0), worked[key][column]
            if column.endswith("kwh"):
                assert ours.quantize(printed) == printed, (key, option)
            else:
                assert abs(ours - printed) <= (printed / 10000 if "cross_subsidy" in key else per_kw), (key, option)


@pytest.mark.parametrize(
    ("tariff", "printed", "within"),
    [
        ("B-3", "1.23 16.72 1.35 3.18 3.86 5.19", PAISA),
        # B-4's printed energy losses and cross subsidy use the 11 kV energy cost.
        ("B-4", "0.173 18.033 1.459 2.763 0.571", PAISA),
        ("C-2(b)", "1.227 15.898 1.287 3.058 3.674 9.775", PAISA),
        ("C-3(b)", "0.173 17.765 1.438 2.732 0.562 12.234", 2 * PAISA),
    ],
)
def test_pescos_volumetric_charges_are_as_printed(tariff, printed, within):
    worked = charges(PESCO)
    for component, rate in zip(PESCO["charged"], printed.split(), strict=False):
        assert abs(worked[tariff, component]["volumetric_rs_per_kwh"] - Decimal(rate)) <= within, component


def test_pescos_hybrid_keeps_energy_losses_and_cross_subsidy_per_unit():
    worked = charges(PESCO)
    assert [worked["C-2(b)", name]["hybrid_rs_per_kw"] for name in ("energy_losses", "cross_subsidy")] == [0, 0]
    assert abs(worked["C-2(b)", "total"]["hybrid_rs_per_kwh"] - Decimal("27.743")) < PAISA
    # 34.918 - 15.898 - 9.775
    assert abs(worked["C-2(b)", "total_if_captive"]["volumetric_rs_per_kwh"] - Decimal("9.245")) < PAISA


def with_study(**changes):
    first = QESCO["classes"][0]
    return {"classes": [first | {"study": first["study"] | changes}]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (with_study(demand_mw=0), "demand_mw"),
        (with_study(sales_gwh=0), "sales_gwh"),
        (with_study(sales_gwh="0.001", demand_mw="999999"), "check the units"),
        (with_study(costs={"energy": 1}), "lack distribution, transmission"),
        (with_study(revenue_rs_m=None), "give average_tariff_rs_per_kwh"),
        ({"classes": QESCO["classes"][1:]}, "not a class with a study"),
        ({"classes": QESCO["classes"] * 2}, "each class once"),
        ({"until": "2025-07-01"}, "after from"),
        ({"charged": {"transmission": None}}, "needs a payee for transmission"),
    ],
)
def test_a_petition_that_gives_no_usable_rates_is_refused(changes, words):
    with pytest.raises((Refusal, ValidationError), match=words):
        catalogue_entries(Petition(**(QESCO | changes)))


def test_the_pages_commands_run_and_the_rates_that_they_write_price_a_bill(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    commands = re.findall(r"^nirkh (.*)", (ROOT / "docs/wheeling.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert len(commands) == 8
    for command in commands:
        done = CliRunner().invoke(app, command, catch_exceptions=False)
        assert done.exit_code == 0, done.output
    again = next(command for command in commands if "--write" in command)
    with pytest.raises(Refusal, match="--overwrite"):
        CliRunner().invoke(app, again, catch_exceptions=False)

    mill = {
        "disco": "QESCO",
        "tariff": "B-3",
        "sanctioned_load_kw": 1000,
        "bill_month": "2025-11",
        "max_demand_kw": 100,
    }
    request = request_from(mill | {"kwh": 1000, "wheeling_rates": "qesco-worked-out", "wheeling_option": "hybrid"})
    bill = quote(request, load([tmp_path / "rates"]))
    assert totals_by_code(bill.lines)["wheeling"] == 189943 + 16155  # 100 x 1899.43 + 1000 x 16.155
    assert "proposal" in bill.warnings[0]
