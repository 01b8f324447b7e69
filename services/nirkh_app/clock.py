"""Billing cannot go back, so a day to bill up to is held against the calendar first."""

from datetime import date, datetime

from nirkh.model.days import PAKISTAN, months_after
from nirkh.model.errors import Refusal

_MOST_YEARS_AHEAD = 5


def today() -> date:
    return datetime.now(PAKISTAN).date()


def refuse_far_future(as_of: date) -> None:
    if as_of > months_after(today(), 12 * _MOST_YEARS_AHEAD):
        raise Refusal(
            f"--as-of {as_of} is more than {_MOST_YEARS_AHEAD} years past today, {today()}, "
            "and billing cannot go back; check the year"
        )


def moves_past_today(as_of: date, *, reached: date | None) -> bool:
    return as_of > max(today(), reached or date.min)
