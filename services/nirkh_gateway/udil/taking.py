"""Take a batch of one table's rows into the store."""

import json
from collections.abc import Sequence
from datetime import datetime, time
from decimal import Decimal

from pydantic import ValidationError
from sqlalchemy import Connection

from nirkh.model.errors import Refusal, explain
from nirkh.model.inputs import Register
from nirkh.runtime import intake
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.lane import INTAKE
from nirkh.runtime.views import RatingViews
from nirkh_gateway.udil import events
from nirkh_gateway.udil.holders import Holder, MeterHolders
from nirkh_gateway.udil.registers import Registers, registers_of
from nirkh_gateway.udil.rows import PeakRate, TableName, UdilRow

NOTICE = "notice"
# Tables that report one moment differ in the last digit. Ranked, they settle on one value in any order.
_VERSIONS = {"load_profile_data": 0, "billing_data": 1, "monthly_billing_data": 2}


def take(
    connection: Connection,
    table: TableName,
    rows: Sequence[object],
    *,
    rating: RatingViews,
    partitions: int,
    peak_rate: PeakRate,
) -> dict[int, str]:
    """Works in the caller's write transaction, and returns the reason for each refused row by its index."""
    refused: dict[int, str] = {}
    readable: dict[int, UdilRow] = {}
    for index, cells in enumerate(rows):
        try:
            readable[index] = UdilRow(table, cells)
        except Refusal as refusal:
            refused[index] = str(refusal)
    batch = _Batch(
        MeterHolders(connection, rating, {meter for row in readable.values() for meter in row.meters}), peak_rate
    )
    add = batch.add_event if table == "events" else batch.add_reading
    for index, row in readable.items():
        try:
            add(row)
        except Refusal as refusal:
            refused[index] = str(refusal)
        except ValidationError as error:
            refused[index] = explain(error)
    intake.submit(connection, batch.readings, partitions)
    events.record(connection, batch.events)
    dead_letters.keep(connection, sorted(batch.notices, key=lambda notice: notice.id))
    return dict(sorted(refused.items()))


class _Batch:
    def __init__(self, holders: MeterHolders, peak_rate: PeakRate) -> None:
        self._holders = holders
        self._peak_rate = peak_rate
        self.readings: list[Register] = []
        self.events: set[events.MeterEvent] = set()
        self.notices: list[dead_letters.DeadLetter] = []

    def add_event(self, row: UdilRow) -> None:
        code = events.code_of(row)
        holder = self._holders.of_event(row)
        self.events.add(events.MeterEvent(holder.account, row.at, holder.meter, code))
        if code in events.TAMPERING:
            advice = f"Event {code} at {row.at} suggests tampering; have the meter inspected"
            self._notify(holder, advice, event_code=str(code), event_datetime=str(row.at))

    def add_reading(self, row: UdilRow) -> None:
        registers = registers_of(row, self._peak_rate)
        holders = self._holders.of_reading(row)
        self.readings += [message for holder in holders for message in _messages(row, registers, holder)]

    def _notify(self, holder: Holder, reason: str, **about: str) -> None:
        value = json.dumps({"account": holder.account, "meter": holder.meter} | about).encode()
        origin = f"account {holder.account}, meter {holder.meter}"
        identity = dead_letters.dead_letter_id(INTAKE, value)
        self.notices.append(dead_letters.DeadLetter(identity, INTAKE, holder.account, origin, reason, NOTICE, value))


def _messages(row: UdilRow, registers: Registers, holder: Holder) -> list[Register]:
    closes = row.table == "monthly_billing_data" and not holder.joins
    moments: dict[datetime, dict[str, Decimal | bool]] = {}
    if closes and registers.max_demand_kw is not None:
        # The day's first reading may close the period before the reset does, and the demand must not miss it.
        moments[datetime.combine(row.at.date(), time.min)] = {"max_demand_kw": registers.max_demand_kw}
    if registers.energy:
        moments.setdefault(row.at, {}).update(registers.energy, **({"closing": True} if closes else {}))
    common = {"account": holder.account, "meter": holder.meter, "version": _VERSIONS[row.table]}
    common["origin"] = f"UDIL {row.table}, meter {holder.meter} at {row.at}"
    return [Register.model_validate({"read_at": at, **common, **values}) for at, values in moments.items()]
