"""`nirkh serve` as a process."""

import json
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import psutil
import pytest

from deploy.local import Gateway
from nirkh.model.days import PAKISTAN
from tests import examples, journey
from tests.calls import Callers, add_keys
from tests.office import Office
from tests.runtime.cluster.running import eventually, metric


@pytest.mark.server
def test_readings_over_http_become_a_bill_that_a_bank_pays_once(office, tmp_path):
    with Gateway({}, tmp_path, "--data", office.folder, "--as-of", journey.AS_OF, command="serve") as server:
        feed = journey.readings_to_a_zero_balance(Callers(server.url, add_keys(office.system.engine)))
        assert [event["type"] for event in feed] == ["nirkh.bill.issued.v1", "nirkh.payment.applied.v1"]
        assert metric(server, "nirkh_billed_rupees_total", disco="LESCO", category="residential") == 783
        listening = {c.laddr.ip for c in psutil.Process(server.pid).net_connections() if c.status == "LISTEN"}
        assert (listening, server.stop()) == ({"127.0.0.1"}, 0)
    assert [json.loads(row)["event"] for row in server.output().splitlines()] == ["Serving", "Stopped"]


@pytest.mark.server
def test_what_was_accepted_survives_a_kill_and_without_as_of_the_clock_is_todays(office, tmp_path):
    rows = [{"account": "0100", "read_at": f"2026-0{month}-01", "register_kwh": month * 100} for month in (3, 4)]
    secrets, terms = add_keys(office.system.engine), journey.TERMS | {"account": "0100", "since": "2026-03-01"}
    before = datetime.now(PAKISTAN).date()
    with Gateway({}, tmp_path, "--data", office.folder, command="serve") as server:
        callers = Callers(server.url, secrets)
        assert [
            callers.post(path, body).status_code
            for path, body in {"/v1/accounts": [terms], "/v1/readings": rows}.items()
        ] == [200] * 2
        server.kill()
    assert office.system.clock().today >= before
    office.until(office.system.clock().today)
    assert office.units()[0] == 100


@pytest.mark.server
def test_schemathesis_finds_no_server_error(nirkh, tmp_path):
    nirkh("run", *examples.FILES, "--as-of", examples.AS_OF, "--data", "data")
    secrets = add_keys(Office(tmp_path / "data").system.engine)
    headers = {"Authorization": f"Bearer {secrets['operator']}", "username": "bank", "password": secrets["bank"]}
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    with Gateway({}, tmp_path, "--data", "data", "--as-of", examples.AS_OF, command="serve") as server:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{server.url}/openapi.json",
            "--checks",
            checks,
        ]
        command += [
            "--phases",
            "coverage,fuzzing",
            "--max-examples",
            "25",
            "--seed",
            "1",
            "--suppress-health-check",
            "all",
        ]
        command += [part for name, value in headers.items() for part in ("--header", f"{name}: {value}")]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stdout
        assert eventually(lambda: metric(server, "nirkh_http_requests_total", route="/v1/readings") > 25)
    assert '"level": "error"' not in server.output()
