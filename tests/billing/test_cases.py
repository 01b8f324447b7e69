"""Run every case in cases/*.yaml. docs/catalogue.md says how to write one."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest
import yaml
from pydantic import ValidationError

from nirkh.billing.quote import quote
from nirkh.catalogue.loader import load, read_yaml
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.bills import Bill, Code, total, totals_by_code
from nirkh.model.errors import Refusal
from tests.billing.given import request_from

CASES = [case for path in sorted(Path(__file__).with_name("cases").glob("*.yaml")) for case in read_yaml(path)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_rule_holds(case: dict[str, Any], shipped: Catalogue, tmp_path: Path) -> None:
    assert case.keys() - {"catalogue"} == {"name", "given", "expect"}
    catalogue, expect = shipped, case["expect"]
    assert expect
    if "catalogue" in case:
        (tmp_path / "case.yaml").write_text(yaml.safe_dump(case["catalogue"]))
        catalogue = load([tmp_path])

    if expect.keys() == {"refusal"}:
        with pytest.raises((Refusal, ValidationError)) as refused:
            quote(request_from(case["given"]), catalogue)
        assert expect["refusal"] in str(refused.value)
        return

    bill = quote(request_from(case["given"]), catalogue)
    assert total(bill.lines) == bill.current
    for key, wanted in expect.items():
        check(bill, key, wanted, catalogue)


def check(bill: Bill, key: str, wanted: Any, catalogue: Catalogue) -> None:
    match key:
        case "current" | "payable":
            assert getattr(bill, key) == Decimal(wanted), key
        case "issue_date" | "due_date":
            assert getattr(bill, key) == date.fromisoformat(wanted), key
        case "status":
            assert bill.status == wanted
        case "late_steps":
            steps = {str(step.start): step.surcharge for step in bill.late_steps}
            assert steps == {day: Decimal(surcharge) for day, surcharge in wanted.items()}
        case "warning":
            assert wanted in " ".join(bill.warnings)
        case "no_warning":
            assert wanted not in " ".join(bill.warnings)
        case _:
            # A misspelt code would otherwise pass as a sum of nothing.
            assert key in {*Code, *(tax.code for tax in catalogue.document.taxes)}, f"{key} is not a line's code"
            assert totals_by_code(bill.lines).get(key, 0) == Decimal(wanted), key


def test_every_tariff_of_every_schedule_has_a_case_that_prices_its_energy(shipped: Catalogue) -> None:
    priced = [request_from(c["given"]) for c in CASES if "energy" in c["expect"] and "catalogue" not in c]
    covered = {(shipped.schedule(r.account.disco, r.period_start).id, r.account.tariff) for r in priced}
    held = {(schedule.id, code) for schedule in shipped.document.schedules for code in schedule.tariffs}
    assert held - covered == set()


def test_no_two_cases_share_a_name() -> None:
    names = [case["name"] for case in CASES]
    assert {name for name in names if names.count(name) > 1} == set()
