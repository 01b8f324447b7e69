"""Makes one message from one row in Nirkh's own notation."""

from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from pydantic import ValidationError

from nirkh.ingest import columns
from nirkh.ingest.bad_row import UNSPLIT, printable
from nirkh.ingest.cells import CellReader
from nirkh.ingest.cells.conventions import Convention
from nirkh.ingest.cells.directions import move_by_type
from nirkh.ingest.columns import CHANNELS, GENERATION, TYPE, Form
from nirkh.ingest.layout import Kind
from nirkh.model.accounts import HistoryMonth
from nirkh.model.errors import Refusal, explain
from nirkh.model.inputs import DEFECTIVE, MAX_INTERVAL_WH, OUTAGE, Account, History, Input, Intervals, Payment, Register

REASONS_FOR_NO_VALUE = (OUTAGE, DEFECTIVE)
MAX_INTERVAL_KWH = MAX_INTERVAL_WH // 1000
_MODELS: dict[Kind, type[Input]] = {"accounts": Account, "payments": Payment, "readings": Register}


def from_row(form: Form, row: dict[str, str], origin: str) -> Input:
    """Raise a Refusal with the cause if the row makes no message."""
    values: dict[str, Any] = {column: text for column, text in row.items() if text}
    values["origin"] = origin
    try:
        if form is columns.INTERVALS:
            return _interval(values)
        if form is columns.HISTORY:
            month = {column: values.pop(column) for column in ("month", "kwh", "max_demand_kw") if column in values}
            return History(months=[HistoryMonth(**month)], **values)
        return _MODELS[form.kind].model_validate(values)
    except ValidationError as error:
        raise Refusal(explain(error)) from None


def from_kept_row(kind: Kind, kept: dict[str, str], origin: str) -> Input:
    form = columns.REGISTERS if kind == "readings" and "read_at" in kept else columns.FORMS[kind][0]
    if kept.get(UNSPLIT):
        raise Refusal(f"the row could not be split into columns; check each value, then clear {UNSPLIT}")
    raw = {column: text for column, text in kept.items() if column != UNSPLIT}
    known = {*form.columns, TYPE} if kind == "readings" else set(form.columns)
    if unknown := raw.keys() - known:
        raise Refusal(f'"{printable(min(unknown))}" is not a column; the columns are {", ".join(form.columns)}')
    row, causes = CellReader(form, order=_OWN_DATES, mark=_OWN_NUMBERS, digits={}).rewrite(raw, origin)
    if causes:
        raise Refusal("; ".join(causes.values()))
    move_by_type(row)
    return from_row(form, row, origin)


class _NoGuessing(Convention):
    """The file is no longer there to say what 01/02/2019 or 1,234 means, so a kept row may hold neither."""

    def pick(self, readings: object) -> Any:
        raise ValueError(f"must be written as {self.option}")


_OWN_DATES = _NoGuessing("YYYY-MM-DD", None)
_OWN_NUMBERS = _NoGuessing("a plain number, such as 1234.5", "point")


def _interval(values: dict[str, Any]) -> Intervals:
    if GENERATION in values:
        raise Refusal(f"{GENERATION} could not be netted; put the net figures in kwh and export_kwh, and clear it")
    series = {name: [_wh(column, values.pop(column))] for column, name in CHANNELS.items() if column in values}
    block = Intervals.model_validate({"wh": [None]} | series | values)
    if not series and block.reason not in REASONS_FOR_NO_VALUE:
        raise Refusal("the reading is blank, and a blank is not a zero; give a value, or outage or defective as reason")
    return block


def _wh(column: str, text: str) -> int:
    kwh = Decimal(text)
    if kwh < 0:
        advice = "write it without a sign" if column == "export_kwh" else "energy sent to the grid goes in export_kwh"
        raise Refusal(f'{column} "{text}" is negative; {advice}')
    if kwh > MAX_INTERVAL_KWH:
        raise Refusal(f'{column} "{text}" is more than an interval can hold, {MAX_INTERVAL_KWH:,}')
    return int(kwh.quantize(Decimal("0.001"), ROUND_HALF_UP) * 1000)
