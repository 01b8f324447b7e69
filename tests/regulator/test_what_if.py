import json
import re
import shlex
from decimal import Decimal
from xml.etree import ElementTree

import pytest
import yaml

from tests.examples import ROOT
from tests.office import account, days_of, monthly

CITED = {"source": "Made up for a test", "confidence": "proposed"}


@pytest.fixture
def what_if(office, nirkh, tmp_path):
    def run(*schedules, options=()):
        (tmp_path / "proposal.yaml").write_text(yaml.safe_dump({"schedules": list(schedules)}))
        command = ("regulator", "what-if", "--catalogue", "proposal.yaml", "--data", office.folder, "--format", "json")
        return json.loads(nirkh(*command, *options).stdout)

    return run


def test_revenue_winners_losers_and_lost_protection_are_counted_and_nothing_is_changed(office, what_if):
    for name, tariff, kwh in [("small", "A-1(a)", 100), ("edge", "A-1(a)", 190), ("shop", "A-2(a)", 500)]:
        office.send(account("2026-03-01", tariff, account=name), monthly("2026-03-01", 0, kwh, account=name))
    protected = {"status": "protected", "slabs": [{"up_to": 150, "rate": "10.54", "fixed_per_kw": 200}]}
    others = {"status": "unprotected", "slabs": [{"rate": 30, "fixed_per_kw": 300}]}
    tariffs = {"A-1(a)": {"groups": [protected, others]}, "A-2(a)": {"rate": "35.44"}}
    before = office.bills(all_revisions=True), office.system.clock()

    found = what_if({"id": "schedule-2026", "tariffs": tariffs} | CITED)
    changes = {row["category"]: Decimal(row["change_rs"]) for row in found["tables"]["revenue"]}
    # 190 x 30 against 100 x 10.54 + 90 x 13.01, and the financing surcharge rises from 0.43 to 3.23.
    assert changes == {"commercial": -2 * 500, "residential protected": 5700 - Decimal("2224.90") + 532}
    assert [found[f"accounts_{name}"] for name in ("paying_more", "paying_less", "unchanged")] == [1, 1, 1]
    assert (found["homes_losing_protection"], found["homes_gaining_protection"]) == (1, 0)
    bands = {row["pays"]: row["accounts"] for row in found["tables"]["accounts"] if row["accounts"]}
    assert bands == {"2 to 5% less": 1, "the same": 1, "over 20% more": 1}
    assert (office.bills(all_revisions=True), office.system.clock(), office.system.backlog()) == (*before, 0)


def test_new_peak_hours_meter_the_intervals_again(office, what_if):
    at_noon = [1000 if hour == 12 else 0 for hour in range(24)]
    office.send(account("2026-04-01", "A-1(b)"), days_of("2026-04-01", 30, at_noon, minutes=60))
    found = what_if({"id": "schedule-2026", "peak_hours": [{"months": list(range(1, 13)), "hours": [12, 16]}]} | CITED)
    assert Decimal(found["revenue_change_rs"]) == 30 * (Decimal("46.85") - Decimal("34.53"))


def test_a_future_proposal_is_tried_on_past_usage_at_its_own_days_rates(office, what_if):
    office.send(account("2019-03-01", "A-3"), monthly("2019-03-01", 0, 100, 300))
    future = {
        "id": "next",
        "from": "2027-01-01",
        "companies": ["LESCO"],
        "tariffs": {"A-3": {"category": "general", "rate": 50}},
    }
    proposal = (
        {"id": "schedule-2026", "until": "2027-01-01"},
        future | CITED | {"peak_hours": [{"months": list(range(1, 13)), "hours": [18, 22]}]},
    )
    assert what_if(*proposal)["revenue_change_rs"] == "0.00"
    found = what_if(*proposal, options=("--on", "2027-01-01", "--from", "2019-04"))
    assert Decimal(found["revenue_change_rs"]) == 200 * (50 - Decimal("42.48")) - 1000


def test_the_pages_example_runs_and_draws_a_chart(nirkh, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for command in re.findall(r"^nirkh (.*)", (ROOT / "docs/what-if.md").read_text(), re.MULTILINE):
        shown = nirkh(*shlex.split(command)).stdout
    assert re.search(r"homes_losing_protection +1", shown)
    assert "over 20% more" in [element.text for element in ElementTree.parse(tmp_path / "what-if.svg").iter()]
