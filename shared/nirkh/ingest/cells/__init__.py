"""Rewrites a row's cells in Nirkh's own notation: ISO dates, plain decimals, true and false.

`dates` and `numbers` give every meaning that a text can have, and the file's `conventions` pick one.
"""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import cache, lru_cache, partial

from nirkh.ingest.bad_row import UNREADABLE, printable
from nirkh.ingest.cells.conventions import Ambiguous, Convention
from nirkh.ingest.cells.dates import has_time_without_zone, named_month, possible_moments
from nirkh.ingest.cells.directions import direction_of
from nirkh.ingest.cells.notation import OWN_NOTATION, Notation
from nirkh.ingest.cells.numbers import possible_numbers
from nirkh.ingest.cells.serial_dates import EXCEL_EPOCH, is_surely_serial, spelt_out
from nirkh.ingest.cells.units import converted, split_unit
from nirkh.ingest.columns import TYPE, CellType, Form
from nirkh.model.days import DAY, month_of
from nirkh.model.errors import Refusal
from nirkh.model.fields import FIRST_YEAR, LAST_YEAR

__all__ = ["CellReader", "tidy"]

# Stands for a workbook's formula that has no result.
UNCALCULATED = "#UNCALCULATED"
_SPREADSHEET_ERRORS = frozenset(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"))
_BLANKS = frozenset(("", "-", "NULL", "Null", "null", "NA", "na", "N/A", "n/a", "None", "\\N"))
_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), "true") | dict.fromkeys(("no", "n", "false", "0"), "false")
_INVISIBLE = dict.fromkeys((0xAD, 0x61C, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF, *range(0x202A, 0x202F)))
_EASTERN_DIGITS = {zero + digit: str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([0-9]+)""")
_ROUNDED_ID = re.compile(r"[0-9](?:[.,][0-9]+[eE]\+?|[eE]\+)[0-9]+")
_GROUPED_ID = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[,. ])[0-9]{3}(?:(?P=mark)[0-9]{3})*")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_MAY_BE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_ISO_MOMENT = re.compile(r"20[0-9]{2}-[0-9]{2}-[0-9]{2}(?:[T ][01][0-9]:[0-5][0-9](?::[0-5][0-9])?)?")


def tidy(text: str) -> str:
    """Drop padding, invisible marks and the wrapping that keeps zeros in a spreadsheet. No value at all is ""."""
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    text = " ".join(text.split())
    if text[:1] in "='" and (match := _KEPT_AS_TEXT.fullmatch(text)):
        text = match[match.lastindex or 0].strip()
    return "" if text in _BLANKS else text


class CellReader:
    """Reads the cells of one file. Each of `readers` returns the new text, or raises ValueError with the cause."""

    def __init__(
        self,
        form: Form,
        *,
        order: Convention,
        mark: Convention,
        digits: Mapping[str, int],
        notation: Notation = OWN_NOTATION,
        types: Mapping[str, str] | None = None,
        epoch: datetime = EXCEL_EPOCH,
        has_serials: Callable[[], bool] = bool,
    ) -> None:
        """`has_serials` says whether some date of the file can only be a serial number, counted from `epoch`."""
        self.order = order
        self.mark = mark
        self.notation = notation
        self._types = types or {}
        self._epoch = epoch
        self._has_serials = cache(has_serials)
        self.readers = {
            column: _tidied_and_cached(self._reader(column, cell_type, digits.get(column, 0)))
            for column, cell_type in form.columns.items()
        }
        self.readers[TYPE] = self._direction

    def rewrite(self, raw: Mapping[str, str], origin: str) -> tuple[dict[str, str], dict[str, str]]:
        """Give the row, in which a bad cell stays as it was written, and the cause for each bad cell."""
        row = {}
        causes = {}
        for column, text in raw.items():
            try:
                row[column] = self.readers[column](text)
            except ValueError as error:
                row[column] = self.as_written(column, text)
                causes[column] = f'{column} "{printable(tidy(text))}" {error}'
            except Ambiguous as doubt:
                raise Refusal(f'{origin}: {column} "{printable(tidy(text))}" {doubt}') from None
        return row, causes

    def as_written(self, column: str, text: str) -> str:
        """A cell to be kept unread, in a form that a retry cannot mistake."""
        if column == TYPE:
            return direction_of(tidy(text), self._types) or tidy(text) or "unknown"
        return self.notation.labelled(column, tidy(text))

    def _reader(self, column: str, cell_type: CellType, digits: int) -> Callable[[str], str]:
        readers: dict[CellType, Callable[[str], str]] = {
            CellType.ID: partial(_id, column, digits),
            CellType.TEXT: _text,
            CellType.CHOICE: lambda text: re.sub("[- ]", "_", text.lower()),
            CellType.FLAG: _flag,
            CellType.DAY: partial(self._day, column),
            CellType.MOMENT: lambda text: self._moment(column, text).isoformat(),
            CellType.MONTH: partial(self._month, column),
        }
        return readers.get(cell_type, partial(self._measured, column, cell_type))

    def _direction(self, text: str) -> str:
        direction = direction_of(tidy(text), self._types)
        if not direction:
            raise ValueError("is neither import nor export; a file's other words for them need --type")
        return direction

    def _measured(self, column: str, cell_type: CellType, text: str) -> str:
        number, typed = (text, None) if text[-1].isdigit() and text[0].isdigit() else split_unit(text)
        unit = typed or self.notation.units.get(column)
        if not unit:
            return self._number(cell_type, text)
        wanted = self.notation.wanted(column)
        # A count of kWh has no decimals, but the same in MWh has.
        is_larger = wanted is not None and unit.power > wanted.power
        return converted(self._number(CellType.QUANTITY if is_larger else cell_type, number), unit, wanted)

    def _number(self, cell_type: CellType, text: str) -> str:
        if _PLAIN_NUMBER.fullmatch(text) and (self.mark.choice == "point" or not _MAY_BE_THOUSANDS.fullmatch(text)):
            return text
        meanings = possible_numbers(text, rupees=cell_type is CellType.RUPEES)
        if not meanings:
            raise ValueError("is not a number")
        if len(meanings) == 2:
            if meanings["point"] == meanings["comma"]:
                return meanings["point"]
            # Counts and rupees never have three decimals, so there 1,500 can only be thousands.
            if cell_type is not CellType.QUANTITY and "," in text and not self.mark.choice:
                return meanings["point"]
        elif "comma" in meanings and not self.mark.choice:
            raise ValueError("has a decimal comma, but other values have a point")
        return self.mark.pick(meanings)

    def _moment(self, column: str, text: str) -> datetime:
        text = self._spelt_out(text)
        if self.notation.zone_doubt and has_time_without_zone(text):
            raise Ambiguous(
                f'has no offset, and the file mentions "{self.notation.zone_doubt}"; '
                "give --time-zone UTC, or --time-zone PKT if the times are Pakistan's"
            )
        if _ISO_MOMENT.fullmatch(text):
            try:
                at = datetime.fromisoformat(text)
            except ValueError:
                raise ValueError("is not a date") from None
            return at + self.notation.shift(column) if self.notation.zones else at
        meanings = possible_moments(text, self.notation.zone(column))
        if not meanings:
            raise ValueError("is not a date")
        agreed = len(meanings) > 1 and len(set(meanings.values())) == 1
        at = next(iter(meanings.values())) if agreed else self.order.pick(meanings)
        if not FIRST_YEAR <= at.year <= LAST_YEAR:
            raise ValueError(f"is not in the years {FIRST_YEAR} to {LAST_YEAR}")
        return at

    def _day(self, column: str, text: str) -> str:
        # A date with no time of day is the same date in every zone.
        needs_zone = has_time_without_zone(self._spelt_out(text))
        return self._moment(column if needs_zone else "", text).date().isoformat()

    def _spelt_out(self, text: str) -> str:
        spelt = spelt_out(text, self._epoch)
        if not spelt:
            return text
        if not is_surely_serial(text) and not self._has_serials():
            raise ValueError(
                f"may be a spreadsheet's number for {spelt[:10]}, but no other date shows that; write it as YYYY-MM-DD"
            )
        return spelt.removesuffix("T00:00:00")

    def _month(self, column: str, text: str) -> str:
        if month := named_month(text):
            return month
        if not possible_moments(self._spelt_out(text)):
            raise ValueError("is not a month; write it as YYYY-MM")
        day = self._moment(column, text).date()
        # A spreadsheet takes a typed Jan-26 for 26 January of this year, so only a month's ends stand for it.
        if day.day != 1 and (day + DAY).day != 1:
            raise ValueError("is a day, not a month; write it as YYYY-MM")
        return month_of(day)


def _tidied_and_cached(rewrite: Callable[[str], str]) -> Callable[[str], str]:
    @lru_cache(maxsize=1 << 16)
    def read(text: str) -> str:
        text = tidy(text)
        if not text.isascii():
            if UNREADABLE in text:
                raise ValueError("holds bytes that are not text; if the file is in a code page, give --encoding")
            if rewrite is not _text:
                text = text.translate(_EASTERN_DIGITS)
        return rewrite(text) if text else ""

    return read


def _text(text: str) -> str:
    if text == UNCALCULATED:
        raise ValueError("is a formula with no result; open the workbook in a spreadsheet and save it")
    return text


def _id(column: str, digits: int, text: str) -> str:
    if text.isdigit():
        return text.zfill(digits)
    if text in _SPREADSHEET_ERRORS:
        raise ValueError("is a spreadsheet's error, not an id")
    grouped = _GROUPED_ID.fullmatch(text)
    # An account or a receipt may really be written with spaces or points.
    if grouped and (grouped["mark"] == "," or column in ("meter", "reference")):
        raise ValueError("was given thousands marks by a spreadsheet; write its digits alone")
    if _ROUNDED_ID.fullmatch(text):
        raise ValueError("was rounded by a spreadsheet; save the column as text")
    return _text(text)


def _flag(text: str) -> str:
    if text.lower() not in _FLAGS:
        raise ValueError("is neither yes nor no")
    return _FLAGS[text.lower()]
