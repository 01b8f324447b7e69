import re
import subprocess

import pytest
import yaml

from tests.runtime.monitoring.shipped import ALERTS, OPERATIONS, PANELS, PROMETHEUS, RULES, require

FROM_THE_DATABASE = r"nirkh_(held_accounts|set_aside|outbox_age_seconds|catalogue_info|\w+_age_seconds|consumer_lag)\b"


def promtool(*arguments):
    require("promtool")
    done = subprocess.run(["promtool", *arguments], cwd=PROMETHEUS, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.server
def test_promtool_accepts_both_configurations():
    promtool("check", "config", "cluster.yml", "compose.yml")


@pytest.mark.server
def test_the_alerts_pass_their_unit_tests():
    promtool("test", "rules", "alerts.test.yml")


def test_every_alert_is_tested_both_firing_and_quiet():
    tests = yaml.safe_load((PROMETHEUS / "alerts.test.yml").read_text())["tests"]
    tested = {(check["alertname"], bool(check["exp_alerts"])) for test in tests for check in test["alert_rule_test"]}
    assert tested == {(name, fires) for name in ALERTS for fires in (True, False)}


def test_every_alert_links_to_its_own_entry_in_the_runbook():
    assert set(re.findall(r"^### (Nirkh\w+)\n\n[^#\s]", OPERATIONS.read_text(), re.MULTILINE)) == set(ALERTS)
    for name, alert in ALERTS.items():
        assert alert["annotations"]["runbook"] == f"docs/operations.md#{name.lower()}"


@pytest.mark.parametrize("source", [RULES, [target for panel in PANELS for target in panel["targets"]]])
def test_no_query_adds_up_a_gauge_that_several_workers_report(source):
    for query in source:
        assert not re.search(rf"sum( by \([^)]*\) )?\({FROM_THE_DATABASE}", query["expr"])
