"""Files in which a row is a message: accounts, register readings, payments and history."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nirkh.ingest.bad_row import UNREADABLE, BadRow, make_bad_row, printable
from nirkh.ingest.cells import CellReader
from nirkh.ingest.cells.directions import move_by_type
from nirkh.ingest.columns import DATES, TYPE
from nirkh.ingest.messages import from_row
from nirkh.ingest.non_data_rows import is_non_data
from nirkh.ingest.table import Table
from nirkh.model.accounts import HistoryMonth
from nirkh.model.errors import Refusal
from nirkh.model.inputs import REGISTER_VALUES, History, Input

_MONTHS_IN_A_MESSAGE = 600
_STARTS_AS_DATE = re.compile(r"[0-9]+[-/.][0-9]")


class _Record(NamedTuple):
    """A row in our own notation, with the cause for each bad cell."""

    origin: str
    row: dict[str, str]
    causes: list[str]


def read_records(table: Table, cells: CellReader) -> Iterator[Input | BadRow]:
    form = table.header.form
    records = _records(table, cells)
    for record in _paired(records) if TYPE in table.header.positions else records:
        if isinstance(record, BadRow):
            yield record
            continue
        try:
            if record.causes:
                raise Refusal("; ".join(record.causes))
            yield from_row(form, record.row, record.origin)
        except Refusal as cause:
            yield make_bad_row(form.kind, record.origin, str(cause), record.row)


def _records(table: Table, cells: CellReader) -> Iterator[_Record | BadRow]:
    form = table.header.form
    dated = next(column for column in form.required if form.columns[column] in DATES)
    for found in table.rows():
        raw = table.pick(found.cells)
        is_plainly_data = not found.fault and _STARTS_AS_DATE.match(raw[dated])
        if not is_plainly_data and is_non_data(table, cells.notation, found):
            continue
        if found.fault:
            kept = {column: cells.as_written(column, text) for column, text in raw.items()}
            move_by_type(kept)
            yield table.unsplit(found, kept)
            continue
        origin = table.origin(found.line)
        row, causes = cells.rewrite(raw, origin)
        if table.code_page_unknown and causes.keys() == {"name"} and UNREADABLE in row["name"]:
            raise Refusal(
                f'{origin}: name "{printable(row["name"])}" is in a code page that the file does not name; '
                "give --encoding, such as cp1256 for Urdu or cp1252 for Western European"
            )
        yield _Record(origin, row, list(causes.values()))


def _paired(records: Iterable[_Record | BadRow]) -> Iterator[_Record | BadRow]:
    """Join the import and export rows of each register reading, wherever in the file they are."""
    readings: dict[tuple[str | None, ...], list[_Record]] = {}
    for record in records:
        if isinstance(record, BadRow):
            yield record
            continue
        move_by_type(record.row)
        values = {column: text for column, text in record.row.items() if text}
        # A blank row, or one of unknown type, must be refused by itself.
        if TYPE in values or not values.keys() & REGISTER_VALUES:
            yield record
            continue
        found = readings.setdefault((values.get("account"), values.get("read_at"), values.get("version", "1")), [])
        for other in found:
            if all(other.row.get(column) in (None, "", text) for column, text in values.items()):
                other.row.update(values)
                other.causes.extend(cause for cause in record.causes if cause not in other.causes)
                break
        else:
            found.append(record)
    for found in readings.values():
        yield from found


def join_history(messages: Iterable[Input | BadRow]) -> Iterator[Input | BadRow]:
    """Join an account's consecutive months of one version into one message."""
    months: dict[str, History] = {}
    key = None
    for message in messages:
        if not isinstance(message, History):
            yield message
            continue
        if months and (key != (message.account, message.version) or len(months) == _MONTHS_IN_A_MESSAGE):
            yield _as_one(list(months.values()))
            months = {}
        key = message.account, message.version
        [month] = message.months
        first = months.setdefault(month.month, message)
        if first is not message and first.months != message.months:
            yield _contradiction(message, month, first)
    if months:
        yield _as_one(list(months.values()))


def _as_one(messages: list[History]) -> History:
    return messages[0].model_copy(update={"months": [message.months[0] for message in messages]})


def _contradiction(message: History, month: HistoryMonth, first: History) -> BadRow:
    values = {"account": message.account, **month.model_dump(), "version": message.version}
    row = {column: "" if value is None else str(value) for column, value in values.items()}
    reason = f"{month.month} has other figures at {first.origin}; if this row corrects them, give it a higher version"
    return make_bad_row("history", message.origin or "", reason, row)
