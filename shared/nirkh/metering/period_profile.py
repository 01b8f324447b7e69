"""One period's stored intervals, and whether there are enough of them to bill it."""

from datetime import date

from nirkh.metering.periods import Metering
from nirkh.metering.profile import Grid, Profile, filled
from nirkh.model.days import DAY

_WEEK = 7 * DAY


def profile_of(metering: Metering, start: date, end: date) -> Profile | None:
    span = metering.readings.interval_days
    days = metering.readings.days(start, end) if span and span[0] < end and span[1] >= start else None
    return Profile.of(days, start, end) if days else None


def is_read(profile: Profile | None) -> bool:
    """With over a tenth of the period missing, the meter counts as unread."""
    return profile is not None and profile.missing * 10 <= profile.wh.size


def gaps_filled(metering: Metering, profile: Profile) -> Grid | None:
    """None where there are no gaps."""
    if not profile.missing:
        return None
    start = profile.start
    before = metering.readings.days(start - _WEEK, start)
    return filled(profile, Profile.of(before, start - _WEEK, start, profile.minutes))
