"""Rewrites a row's cells in Nirkh's own form: ISO dates, plain decimals, true and false."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import lru_cache, partial

from nirkh.days import DAY, month_of
from nirkh.errors import Refusal
from nirkh.fields import FIRST_YEAR, LAST_YEAR
from nirkh_cli.files.bad_row import UNREADABLE, printable
from nirkh_cli.files.conventions import Ambiguous, Convention
from nirkh_cli.files.dates import named_month, readings_of_moment
from nirkh_cli.files.forms import Form, Holds
from nirkh_cli.files.numbers import readings_of_number

_BLANKS = frozenset(("", "-", "NULL", "Null", "null", "NA", "na", "N/A", "n/a", "None", "\\N"))
_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), "true") | dict.fromkeys(("no", "n", "false", "0"), "false")
_INVISIBLE = dict.fromkeys((0xAD, 0x61C, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF, *range(0x202A, 0x202F)))
_EASTERN_DIGITS = {zero + digit: str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([0-9]+)""")
_ROUNDED_ID = re.compile(r"[0-9](?:[.,][0-9]+[eE]\+?|[eE]\+)[0-9]+")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,20})?")
_MAY_BE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_DAY_COUNT = re.compile(r"[3-5][0-9]{4}(?:[.,][0-9]+)?")
_ISO_MOMENT = re.compile(r"20[0-9]{2}-[0-9]{2}-[0-9]{2}(?:[T ][01][0-9]:[0-5][0-9](?::[0-5][0-9])?)?")


def tidy(text: str) -> str:
    """Drop padding, invisible marks and the wrapping that keeps zeros in a spreadsheet. No value at all is ""."""
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    text = " ".join(text.split())
    if text[:1] in "='" and (match := _KEPT_AS_TEXT.fullmatch(text)):
        text = match[match.lastindex or 0].strip()
    return "" if text in _BLANKS else text


class Cells:
    """Reads the cells of one file. Each of `readers` returns the new text, or raises ValueError with the cause."""

    def __init__(self, form: Form, *, order: Convention, mark: Convention, digits: Mapping[str, int]) -> None:
        self.order, self.mark = order, mark
        by_content: dict[Holds, Callable[[str], str]] = {
            Holds.TEXT: str,
            Holds.CHOICE: lambda text: re.sub("[- ]", "_", text.lower()),
            Holds.FLAG: _flag,
            Holds.WHOLE: partial(self._number, Holds.WHOLE),
            Holds.QUANTITY: partial(self._number, Holds.QUANTITY),
            Holds.RUPEES: partial(self._number, Holds.RUPEES),
            Holds.DAY: lambda text: self._moment(text).date().isoformat(),
            Holds.MOMENT: lambda text: self._moment(text).isoformat(),
            Holds.MONTH: self._month,
        }
        self.readers = {
            column: _cell_reader(partial(_id, digits.get(column, 0)) if holds is Holds.ID else by_content[holds])
            for column, holds in form.columns.items()
        }

    def rewrite(self, raw: Mapping[str, str], origin: str) -> tuple[dict[str, str], dict[str, str]]:
        """Give the row, in which a bad cell stays as it was written, and the cause for each bad cell."""
        row, causes = {}, {}
        for column, text in raw.items():
            try:
                row[column] = self.readers[column](text)
            except ValueError as error:
                row[column] = text = tidy(text)
                causes[column] = f'{column} "{printable(text)}" {error}'
            except Ambiguous as doubt:
                raise Refusal(f'{origin}: {column} "{printable(tidy(text))}" {doubt}') from None
        return row, causes

    def _number(self, holds: Holds, text: str) -> str:
        if _PLAIN_NUMBER.fullmatch(text) and (self.mark.choice == "point" or not _MAY_BE_THOUSANDS.fullmatch(text)):
            return text
        readings = readings_of_number(text, rupees=holds is Holds.RUPEES)
        if not readings:
            raise ValueError("is not a number")
        if len(readings) == 2:
            if readings["point"] == readings["comma"]:
                return readings["point"]
            # Counts and rupees never have three decimals, so there 1,500 can only be thousands.
            if holds is not Holds.QUANTITY and "," in text and not self.mark.choice:
                return readings["point"]
        elif "comma" in readings and not self.mark.choice:
            raise ValueError("has a decimal comma, but other values have a point")
        return self.mark.pick(readings)

    def _moment(self, text: str) -> datetime:
        if _ISO_MOMENT.fullmatch(text):
            try:
                return datetime.fromisoformat(text)
            except ValueError:
                raise ValueError("is not a date") from None
        readings = readings_of_moment(text)
        if not readings:
            serial = _DAY_COUNT.fullmatch(text)
            raise ValueError("is not a date" + ("; in the spreadsheet, format the column as dates" if serial else ""))
        agreed = len(readings) > 1 and len(set(readings.values())) == 1
        at = next(iter(readings.values())) if agreed else self.order.pick(readings)
        if not FIRST_YEAR <= at.year <= LAST_YEAR:
            raise ValueError(f"is not in the years {FIRST_YEAR} to {LAST_YEAR}")
        return at

    def _month(self, text: str) -> str:
        if month := named_month(text):
            return month
        if not readings_of_moment(text):
            raise ValueError("is not a month; write it as YYYY-MM")
        day = self._moment(text).date()
        # A spreadsheet takes a typed Jan-26 for 26 January of this year, so only a month's ends stand for it.
        if day.day != 1 and (day + DAY).day != 1:
            raise ValueError("is a day, not a month; write it as YYYY-MM")
        return month_of(day)


def _cell_reader(rewrite: Callable[[str], str]) -> Callable[[str], str]:
    @lru_cache(maxsize=1 << 16)
    def read(text: str) -> str:
        text = tidy(text)
        if not text.isascii():
            if UNREADABLE in text:
                raise ValueError("holds bytes that are not text; if the file is in a code page, give --encoding")
            if rewrite is not str:
                text = text.translate(_EASTERN_DIGITS)
        return rewrite(text) if text else ""

    return read


def _id(digits: int, text: str) -> str:
    if text.isdigit():
        return text.zfill(digits)
    if _ROUNDED_ID.fullmatch(text):
        raise ValueError("was rounded by a spreadsheet; save the column as text")
    return text


def _flag(text: str) -> str:
    if text.lower() not in _FLAGS:
        raise ValueError("is neither yes nor no")
    return _FLAGS[text.lower()]
