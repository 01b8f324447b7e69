"""Dates as a spreadsheet stores them: a count of days, with the time as a fraction."""

import re
from datetime import datetime, timedelta
from decimal import Decimal

EXCEL_EPOCH = datetime(1899, 12, 30)
# From 1982 to 2064. The time may follow from a column of its own, where 0.30 could also be half past midnight.
_SERIAL = re.compile(
    r"(?P<days>[3-5][0-9]{4})"
    r"(?:[.,](?P<fraction>[0-9]{1,20})| 0(?:[.,](?P<apart>0+|50?|[27]5|[0-9]{3,20}))?| (?P<clock>.{2,40}))?"
)
# From 2000 to 2036.
_USUAL_DAYS = range(36_526, 50_000)
# 40126 may be 040126, which lost its zero in a spreadsheet.
_DIGITS_OF_A_DATE = re.compile(r"[0-9](?:0[1-9]|[12][0-9]|3[01])[0-6][0-9]")
_SECONDS_A_DAY = 86_400
_DECIMALS_THAT_FIX_A_MINUTE = 4


def spelt_out(text: str, epoch: datetime) -> str | None:
    """The date and time that a serial number stands for, as text, or None if the text is no such number."""
    match = _SERIAL.fullmatch(text)
    if not match:
        return None
    day = epoch + timedelta(days=int(match["days"]))
    if match["clock"]:
        return f"{day.date()} {match['clock']}"
    return (day + _time_of_day(match["fraction"] or match["apart"] or "0")).isoformat()


def is_surely_serial(text: str) -> bool:
    """Whether a number can be taken for a date without the support of the file's other dates."""
    match = _SERIAL.fullmatch(text)
    if not match or int(match["days"]) not in _USUAL_DAYS:
        return False
    has_time = int(match["fraction"] or match["apart"] or 0) > 0
    return has_time or not _DIGITS_OF_A_DATE.fullmatch(match["days"])


def _time_of_day(decimals: str) -> timedelta:
    """Half past midnight is saved as .0208 or .02083, so a whole minute that rounds to the decimals is meant."""
    seconds = Decimal(f"0.{decimals}") * _SECONDS_A_DAY
    on_the_minute = round(seconds / 60) * 60
    rounding = Decimal(_SECONDS_A_DAY).scaleb(-len(decimals)) / 2
    if len(decimals) >= _DECIMALS_THAT_FIX_A_MINUTE and abs(seconds - on_the_minute) <= rounding:
        return timedelta(seconds=on_the_minute)
    return timedelta(seconds=round(seconds))
