"""Times as the published schemas describe them, held against a validator that checks formats."""

import json
from datetime import datetime

import jsonschema
import pytest

from nirkh.model import schemas
from tests.office import account, monthly

FORMATS = jsonschema.FormatChecker(["date"])


@FORMATS.checks("date-time", raises=ValueError)
def has_an_offset(text):
    return datetime.fromisoformat(text).tzinfo is not None


def test_a_bills_readings_fit_its_schema(office):
    office.live([account("2026-03-01"), *monthly("2026-03-01", 0, 100)], until="2026-04-02")
    bill = json.loads(office.bills()[0].to_json())
    assert bill["readings"][0]["read_at"] == "2026-04-01T00:00:00"
    jsonschema.validate(bill, schemas.event_schemas()["nirkh.bill.issued.v1"], format_checker=FORMATS)


@pytest.mark.parametrize("time", ["2026-08-01", "2026-08-01T00:00", "2026-07-31T19:00:00Z"])
def test_an_inputs_time_needs_neither_seconds_nor_an_offset(time):
    for message in (
        {"type": "intervals", "start": time, "minutes": 30, "wh": [412]},
        {"type": "register", "read_at": time, "register_kwh": "5"},
    ):
        schema = schemas.input_schemas()[message["type"]]
        jsonschema.validate(message | {"account": "0100"}, schema, format_checker=FORMATS)
