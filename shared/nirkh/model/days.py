"""Days, months and billing cycles. Times are Pakistan time without an offset; a month is "YYYY-MM"."""

from calendar import monthrange
from datetime import date, datetime, timedelta, timezone
from functools import lru_cache

DAY = timedelta(days=1)
MINUTES_A_DAY = 1440
# Asia/Karachi has kept this offset since 2009.
PAKISTAN = timezone(timedelta(hours=5))


def local(at: datetime) -> datetime:
    return at.astimezone(PAKISTAN).replace(tzinfo=None) if at.tzinfo else at


@lru_cache(maxsize=4096)
def month_of(day: date) -> str:
    return day.isoformat()[:7]


@lru_cache(maxsize=4096)
def add_months(month: str, count: int) -> str:
    year, index = divmod(int(month[:4]) * 12 + int(month[5:]) - 1 + count, 12)
    return f"{year:04}-{index + 1:02}"


@lru_cache(maxsize=4096)
def day_in(month: str, day: int) -> date:
    """That day of the month, or its last day if it has no such day."""
    first = date(int(month[:4]), int(month[5:]), 1)
    return first.replace(day=min(day, monthrange(first.year, first.month)[1]))


def months_after(day: date, count: int) -> date:
    return day_in(add_months(month_of(day), count), day.day)


@lru_cache(maxsize=4096)
def next_cycle_day(after: date, cycle_day: int) -> date:
    month = month_of(after)
    this_month = day_in(month, cycle_day)
    return this_month if this_month > after else day_in(add_months(month, 1), cycle_day)


@lru_cache(maxsize=4096)
def previous_cycle_day(before: date, cycle_day: int) -> date:
    month = month_of(before)
    this_month = day_in(month, cycle_day)
    return this_month if this_month < before else day_in(add_months(month, -1), cycle_day)


def cycle_end_of(bill_month: str, cycle_day: int) -> date:
    """The cycle day that closes a bill month: the day after the cycle's last."""
    return next_cycle_day(day_in(bill_month, 1), cycle_day)
