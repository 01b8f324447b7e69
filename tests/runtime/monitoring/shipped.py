"""The monitoring files in deploy/, and the programs that check them."""

import json
import os
import shutil

import pytest
import yaml

from tests.examples import ROOT

PROMETHEUS = ROOT / "deploy" / "prometheus"
GRAFANA = ROOT / "deploy" / "grafana"
RULES = [rule for group in yaml.safe_load((PROMETHEUS / "alerts.yml").read_text())["groups"] for rule in group["rules"]]
ALERTS = {rule["alert"]: rule for rule in RULES if "alert" in rule}
PANELS = [p for p in json.loads((GRAFANA / "dashboards" / "nirkh.json").read_text())["panels"] if p["type"] != "row"]
OPERATIONS = ROOT / "docs" / "operations.md"


def give_up(problem):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(problem)


def require(program):
    if shutil.which(program) is None:
        give_up(f"{program} is not on PATH; run `apt-get install prometheus`, or `.ci/run`, which only unpacks it")
