import decimal
import doctest
import json
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal
from types import MappingProxyType

import numpy as np
import pytest

import nirkh as api
from nirkh.model.events import EVENT_DATA, cloud_event
from nirkh.runtime.store.database import reading
from nirkh_app.wiring import open_embedded
from nirkh_surcharge.views import events_after
from tests import examples

HOME = {"disco": "LESCO", "tariff": "A-1(a)", "phase": 1, "sanctioned_load_kw": 2}
MARCH = {"bill_month": "2019-03", "period_start": "2019-03-01", "period_end": "2019-04-01"}
REQUEST = {"account": HOME, "kwh": 350, **MARCH}
POSTING = {"account": "A", "date": "2026-09-10", "amount": "-10.50", "balance": "0.00", "reference": "P1"}
PAID = cloud_event("nirkh.payment.applied.v1", "A", 7, date(2026, 9, 10)) | {"data": POSTING}
HEAVY = {"aiokafka", "alembic", "fastapi", "faust", "numpy", "polars", "psycopg", "redis", "sqlalchemy", "sqlite3"}


def as_kafka_record(event):
    headers = [(f"ce_{name}", value.encode()) for name, value in event.items() if name != "data"]
    return json.dumps(event["data"]).encode(), [*headers, ("nirkh_number", b"3"), ("traceparent", None)]


def modules_after(code):
    program = f"import sys, nirkh\n{code}\nprint(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-W", "error", "-c", program], text=True).split())


def test_the_manuals_examples_print_what_it_shows(monkeypatch):
    monkeypatch.chdir(examples.ROOT)
    result = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert result.attempted > 15
    assert result.failed == 0


def test_a_quote_is_the_bill_that_the_command_prints(nirkh):
    bill = api.quote(REQUEST)
    # 300 x 10.20 + 50 x 17.60
    assert sum(line.amount for line in bill.lines if line.code == "energy") == Decimal("3940.00")
    printed = nirkh("quote", "-", "--format", "json", stdin=json.dumps(REQUEST)).stdout
    assert api.Bill.model_validate_json(printed) == bill


@pytest.mark.parametrize(
    "change",
    [
        {"kwh": np.int64(350), "arrears": np.int64(0)},
        {"kwh": 350.0, "arrears": np.float64(0)},
        {"kwh": Decimal(350)},
        {"period_start": date(2019, 3, 1), "period_end": datetime(2019, 4, 1)},
        {"account": MappingProxyType(HOME | {"tax_filer": np.True_})},
    ],
)
def test_a_notebooks_values_give_the_same_bill(change):
    assert api.quote(REQUEST | change) == api.quote(REQUEST)


def test_the_callers_decimal_precision_changes_no_bill():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        bill = api.quote(REQUEST)
    assert bill == api.quote(REQUEST)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: api.quote(json.dumps(REQUEST)), "must be a dict, not str"),
        (lambda: api.quote({}), "account is missing"),
        (lambda: api.quote(REQUEST | {"units": 5}), "units is not a known field"),
        (lambda: api.quote(REQUEST | {"kwh": float("nan")}), 'kwh "nan"'),
        (lambda: api.quote(REQUEST | {(1, 2): 3}), "cannot be read"),
        (lambda: api.quote(REQUEST | {"account": HOME | {"disco": "NOPE"}}), '"NOPE" is not a company'),
        (lambda: api.quote(REQUEST, "mine.yaml"), "nirkh.load_catalogue"),
        (lambda: api.load_catalogue("absent.yaml"), "absent.yaml: No such file"),
        (lambda: api.load_catalogue(["a.yaml"]), "a path of its own"),
        (lambda: api.read_event(b"\xff{"), "expected one JSON object"),
        (lambda: api.read_event([PAID]), "expected one JSON object"),
        (lambda: api.read_event(None), "expected one JSON object"),
        (lambda: api.read_event({"events": [PAID], "next": ""}), "one event of the feed at a time"),
        (lambda: api.read_event(json.dumps(POSTING)), "id is missing.*value and headers"),
        (lambda: api.read_event(b"{}", "ce_id"), "headers must be"),
        (lambda: api.read_event(b"{}", {"ce_id": "A:1"}), "type is missing"),
        (lambda: api.read_event(PAID | {"data": None}), "A:7.*not a JSON object"),
        (lambda: api.read_event(PAID | {"data": POSTING | {"amount": "ten"}}), 'A:7.*amount "ten"'),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(api.Refusal, match=cause):
        call()


def test_every_event_of_a_run_reads_the_same_in_each_form(nirkh, tmp_path):
    nirkh("run", *examples.FILES, "--as-of", examples.AS_OF, "--data", tmp_path / "data")
    system = open_embedded(tmp_path / "data")
    with reading(system.engine) as connection:
        published, _ = events_after(connection, {}, 1000)
    system.close()
    assert {EVENT_DATA[each["type"]] for each in published} >= {api.Bill, api.Posted}
    for each in published:
        event = api.read_event(each)
        assert type(event.data) is EVENT_DATA[each["type"]]
        assert json.loads(event.to_json()) == each
        assert api.read_event(json.dumps(each)) == event
        assert api.read_event(json.dumps(each).encode(), {"content-type": "application/json"}) == event
        assert api.read_event(*as_kafka_record(each)) == event


def test_a_later_releases_fields_are_left_out_at_every_depth():
    bill = api.quote(REQUEST)
    data = json.loads(bill.to_json())
    for part in (data, data["lines"][0], data["late_steps"][0]):
        part["added"] = "later"
    assert api.read_event(PAID | {"type": "nirkh.bill.issued.v1", "added": 1, "data": data}).data == bill


@pytest.mark.parametrize(("value", "data"), [(json.dumps(POSTING), POSTING), (b"\x00\xff", None), (None, None)])
def test_an_unknown_type_keeps_its_id_and_whatever_object_it_holds(value, data):
    event = api.read_event(value, {"ce_id": "A:8", "ce_type": "nirkh.payment.applied.v2"})
    assert (event.id, event.data) == ("A:8", data)


def test_importing_nirkh_loads_only_the_hook():
    loaded = modules_after("")
    assert {name for name in loaded if "nirkh" in name} == {"nirkh", "nirkh.import_hook", "nirkh.moved_names"}
    assert not loaded & {"pydantic", "yaml", *HEAVY}


def test_using_all_of_the_api_loads_no_kafka_sql_web_or_arrays():
    loaded = modules_after(f"from nirkh import *\nquote({REQUEST}, load_catalogue())\nread_event({PAID})")
    assert "nirkh.billing.quote" in loaded
    assert not loaded & HEAVY


def test_mypy_sees_the_types_and_a_misspelt_name(tmp_path):
    lines = ["import nirkh", *(f"nirkh.{name}" for name in api.__all__)]
    lines += ["reveal_type(nirkh.quote({}).payable)", "reveal_type(nirkh.read_event('').data)", "nirkh.qoute"]
    command = [sys.executable, "-m", "mypy", "--strict", "-c", "\n".join(lines)]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert '"decimal.Decimal"' in said
    assert "nirkh.model.bills.Bill | nirkh.model.events.Posted" in said
    assert 'no attribute "qoute"' in said
    assert "Found 1 error" in said
