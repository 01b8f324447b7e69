"""released.txt is what has been promised. Add to it with `python -m tests.contracts.promises`; never take from it."""

import json
from decimal import Decimal
from pathlib import Path

import jsonschema
import pytest
from pydantic import create_model

from nirkh.model import schemas
from nirkh.model.inputs import ExtendDueDate
from nirkh.runtime.store.database import reading
from nirkh_surcharge.views import events_after
from tests.contracts.promises import promises, promises_of
from tests.examples import ROOT
from tests.office import ID, account, days_of, history, monthly, payment, register


def test_no_message_or_event_has_changed_incompatibly():
    assert set(Path(__file__).with_name("released.txt").read_text().splitlines()) - promises() == set()


@pytest.mark.parametrize(
    ("fields", "breaks_producers", "breaks_consumers"),
    [
        ({"amount": (Decimal, ...), "note": (str, ""), "new": (int, 0)}, False, False),
        ({"amount": (Decimal, ...), "note": (str, ""), "new": (int, ...)}, True, False),
        ({"amount": (Decimal, ...)}, True, True),
        ({"amount": (bool, ...), "note": (str, "")}, True, True),
        ({"amount": (Decimal, Decimal(0)), "note": (str, "")}, True, True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(fields, breaks_producers, breaks_consumers):
    old, new = create_model("M", amount=(Decimal, ...), note=(str, "")), create_model("M", **fields)
    for sent_to_us, breaks in ((True, breaks_producers), (False, breaks_consumers)):
        before, after = (
            set(promises_of(model.model_json_schema(), "M", sent_to_us=sent_to_us)) for model in (old, new)
        )
        assert bool(before - after) == breaks


def test_the_published_schemas_are_those_of_the_models():
    published = {path.name: path.read_text() for path in (ROOT / "docs" / "schemas").iterdir()}
    assert published == schemas.documents(), "run `make schemas`"


def test_real_messages_and_events_fit_the_asyncapi_document(office):
    channels = schemas.asyncapi()["channels"]
    extension = ExtendDueDate(account=ID, command_id="1", by="A", why="B", bill_month="2026-03", due_date="2026-04-30")
    sent = [account("2026-03-01", opening_balance=5), history("2026-02", 9), *monthly("2026-03-01", 0, 100)]
    later = [payment("2026-04-18", 10), extension, register("2026-04-01", 120, version=2)]
    office.live(sent, until="2026-04-20")
    office.live(later, until="2026-04-21")
    for message in (*sent, *later, *days_of("2026-03-01", 1)):
        jsonschema.validate(json.loads(message.to_json()), channels["inputs"]["messages"][message.type]["payload"])
    with reading(office.system.engine) as connection:
        events, _ = events_after(connection, {}, 100)
    assert len({event["type"] for event in events}) == 7
    for event in events:
        jsonschema.validate(event["data"], channels["bills"]["messages"][event["type"]]["payload"])
