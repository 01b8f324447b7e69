"""Read the cells of one UDIL row, whether it came as JSON or from a database."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Literal

from nirkh.model.days import local
from nirkh.model.errors import Refusal
from nirkh.model.fields import FIRST_YEAR, LAST_YEAR, MOST_UNITS
from nirkh.runtime.store.dead_letters import printable

TableName = Literal["billing_data", "monthly_billing_data", "load_profile_data", "events"]
PeakRate = Literal["t1", "t2", "t3", "t4"]

_LONGEST = 64
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9]{2}:[0-9]{2}.*")
_MYSQL_NO_DATE = "0000-00-00 00:00:00"
# Further apart than this, the reset named is taken to be another month's.
_RESET_TO_READING = timedelta(days=10)


class UdilRow:
    """A cell is checked only when it is asked for, so a column that Nirkh does not use cannot refuse a row."""

    def __init__(self, table: TableName, cells: object) -> None:
        if not isinstance(cells, Mapping):
            raise Refusal("A row must be an object of column names and values")
        self.table = table
        self._cells: dict[str, list[object]] = {}
        for name, value in cells.items():
            if isinstance(name, str):
                self._cells.setdefault(name.strip().lower(), []).append(value)
        self.meters = [name for column in ("msn", "global_device_id") if (name := self.text(column))]
        if not self.meters:
            raise Refusal("The row names no meter; give msn or global_device_id")
        self.at = self._when()

    def _when(self) -> datetime:
        column = "event_datetime" if self.table == "events" else "meter_datetime"
        if (at := self.moment(column)) is None:
            raise Refusal(f"{column} is missing")
        # The month's registers are frozen at the reset, though the head-end may fetch them later.
        reset = self.moment("mdi_reset_datetime") if self.table == "monthly_billing_data" else None
        return reset if reset and abs(at - reset) <= _RESET_TO_READING else at

    def text(self, column: str) -> str | None:
        given = {text for value in self._cells.get(column, ()) if (text := _as_text(column, value))}
        if len(given) > 1:
            raise Refusal(f"{column} is given twice, with different values")
        return given.pop() if given else None

    def number(self, column: str) -> Decimal | None:
        if (text := self.text(column)) is None:
            return None
        if not _NUMBER.fullmatch(text):
            raise Refusal(f'{column} "{text}" is not a number')
        if not 0 <= (number := Decimal(text)) < MOST_UNITS:
            raise Refusal(f'{column} "{text}" must be at least 0 and under {MOST_UNITS:,}')
        return abs(number)

    def moment(self, column: str) -> datetime | None:
        if (text := self.text(column)) is None or text == _MYSQL_NO_DATE:
            return None
        try:
            at = datetime.fromisoformat(text) if _MOMENT.fullmatch(text) else None
        except ValueError:
            at = None
        if at is None or not FIRST_YEAR < at.year < LAST_YEAR:
            raise Refusal(f'{column} "{text}" is not a usable time; write it as yyyy-mm-dd hh:mm:ss')
        return local(at)


def _as_text(column: str, value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | datetime):
        raise Refusal(f"{column} must be text or a number")
    # Python itself refuses to write out an integer of thousands of digits.
    huge = isinstance(value, int) and abs(value) >= 10**_LONGEST
    if huge or len(text := str(value).strip()) > _LONGEST:
        raise Refusal(f"{column} is over {_LONGEST} characters long")
    if printable(text) != text:
        raise Refusal(f"{column} holds a control character")
    return text
