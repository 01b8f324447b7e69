"""Keep what meters report besides readings. No event changes a bill."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection
from sqlalchemy.dialects import postgresql, sqlite

from nirkh.model.errors import Refusal
from nirkh_gateway.tables import meter_events
from nirkh_gateway.udil.rows import UdilRow

TAMPERING = (117, 118, 121, 206)
EVENT_NAMES: dict[int, str] = {111: "Power lost", 112: "Power back"} | dict.fromkeys(TAMPERING, "Possible tampering")
_HIGHEST_CODE = 2**31 - 1


class MeterEvent(NamedTuple):
    account: str
    at: datetime
    meter: str
    code: int


def code_of(row: UdilRow) -> int:
    code = row.number("event_code")
    if code is None or code != int(code) or code > _HIGHEST_CODE:
        raise Refusal(f"event_code must be a whole number up to {_HIGHEST_CODE}")
    return int(code)


def record(connection: Connection, events: Collection[MeterEvent]) -> None:
    if events:
        insert = sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert
        # In one order, so that two overlapping batches cannot deadlock.
        connection.execute(insert(meter_events).on_conflict_do_nothing(), [each._asdict() for each in sorted(events)])
