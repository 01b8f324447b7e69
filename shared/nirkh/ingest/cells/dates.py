"""Dates, times and months as people write them."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone

from nirkh.model.days import PAKISTAN, local

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "جنوری فروری مارچ اپریل مئی جون جولائی اگست ستمبر اکتوبر نومبر دسمبر",
)
_MONTHS = {name: number for names in _MONTH_NAMES for number, name in enumerate(names.split(), 1)} | {"sept": 9}
_ORDERS = ("dmy", "mdy", "ymd")
_NAME = r"(?P<m>[^\W\d_]+)"
_GAP = r"[-/., ]*"
_YEAR = r"'?(?P<y>\d{4}|\d\d)"
_ORDINAL = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,. ]+")
_CLEAR_DAYS = (
    re.compile(r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)"),
    re.compile(r"(?P<y>(?:19|20|21)\d\d)(?P<m>\d\d)(?P<d>\d\d)"),
    re.compile(rf"{_ORDINAL}{_GAP}{_NAME}{_GAP}{_YEAR}"),
    re.compile(rf"{_NAME}{_GAP}{_ORDINAL}[-/., ]+{_YEAR}"),
    re.compile(rf"(?P<y>\d{{4}}){_GAP}{_NAME}{_GAP}{_ORDINAL}"),
)
_NUMERIC_DAY = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_CLEAR_MONTHS = (
    re.compile(r"(?P<y>\d{4})[-/](?P<m>\d\d?)"),
    re.compile(r"(?P<y>(?:19|20|21)\d\d)\.?(?P<m>\d\d)"),
    re.compile(r"(?P<m>\d\d?)[-/.](?P<y>\d{4})"),
    re.compile(rf"{_NAME}{_GAP}{_YEAR}"),
    re.compile(rf"(?P<y>\d{{4}}){_GAP}{_NAME}"),
)
_TIME = re.compile(
    r"(?:t|,? )(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>z|utc|gmt|pkt)?(?: ?(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>[0-5]\d)?)?$"
)


def possible_moments(text: str, zone: timezone = PAKISTAN) -> dict[str, datetime]:
    """The Pakistan time that the text is under each order of day, month and year that makes sense of it.

    `zone` is that of a time without an offset.
    """
    if len(text) > 80:
        return {}
    text = _WEEKDAY.sub("", text.lower())
    clock = _TIME.search(text)
    moments = {}
    for order, (year, month, day) in _days(text[: clock.start()] if clock else text).items():
        with suppress(ValueError, OverflowError):
            midnight = datetime(_year(year), _month(month), int(day))
            moments[order] = _at(midnight, clock, zone) if clock else local(midnight.replace(tzinfo=zone))
    return moments


def has_time_without_zone(text: str) -> bool:
    clock = _TIME.search(text.lower())
    return bool(clock and not clock["zone"] and not clock["sign"])


def named_month(text: str) -> str | None:
    """YYYY-MM for a month written without a day, such as Jan-26."""
    for pattern in _CLEAR_MONTHS:
        if (match := pattern.fullmatch(text.lower())) and 1 <= _month(match["m"]) <= 12:
            return f"{_year(match['y']):04}-{_month(match['m']):02}"
    return None


def _days(text: str) -> dict[str, tuple[str, str, str]]:
    if match := _NUMERIC_DAY.fullmatch(text):
        first, _, second, last = match.groups()
        days = {"dmy": (last, second, first), "mdy": (last, first, second)}
        return days | {"ymd": (first, second, last)} if len(first) == len(last) else days
    for pattern in _CLEAR_DAYS:
        if match := pattern.fullmatch(text):
            return dict.fromkeys(_ORDERS, (match["y"], match["m"], match["d"]))
    return {}


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _month(text: str) -> int:
    return int(text) if text.isdecimal() else _MONTHS.get(text, 0)


def _at(midnight: datetime, clock: re.Match[str], zone: timezone) -> datetime:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    microsecond = int((clock["fraction"] or "")[:6].ljust(6, "0"))
    if clock["half"]:
        if hour > 12:
            raise ValueError("not an hour of the twelve-hour clock")
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    if (hour, minute, second, microsecond) == (24, 0, 0, 0):
        at = midnight + timedelta(days=1)
    else:
        at = midnight.replace(hour=hour, minute=minute, second=second, microsecond=microsecond)
    if not clock["zone"] and not clock["sign"]:
        return local(at.replace(tzinfo=zone))
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    zone = PAKISTAN if clock["zone"] == "pkt" else timezone(-offset if clock["sign"] == "-" else offset)
    return local(at.replace(tzinfo=zone))
