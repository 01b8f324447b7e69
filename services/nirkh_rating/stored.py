"""One account's readings and closed periods, as the rules want to see them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from nirkh.days import DAY, month_of
from nirkh.metering.days import IntervalDays
from nirkh.metering.readings import StoredReading, reading_key
from nirkh.runtime.shelf import Shelf
from nirkh_rating.state import ClosedPeriod, RatingState


@dataclass(frozen=True, slots=True)
class Shelves:
    intervals: Shelf[IntervalDays]
    registers: Shelf[StoredReading]
    periods: Shelf[ClosedPeriod]


@dataclass(frozen=True, slots=True)
class StoredReadings:
    account: str
    state: RatingState
    shelves: Shelves

    @property
    def interval_days(self) -> tuple[date, date] | None:
        return self.state.interval_days

    def days(self, start: date, end: date) -> Mapping[date, IntervalDays]:
        if self.interval_days is None:
            return {}
        return {
            max(first, start): held.part(max((start - first).days, 0), min((end - first).days, held.days))
            for first, held in reaching_into(self.shelves.intervals, self.account, start, end)
        }

    def registers(self, after: datetime) -> Sequence[StoredReading]:
        if self.state.read_between is None or self.state.read_between[1] <= after:
            return []
        found = self.shelves.registers.between(self.account, reading_key(after, None))
        return [reading for reading in found.values() if reading.at > after]


def reaching_into(
    shelf: Shelf[IntervalDays], account: str, start: date, end: date
) -> Iterator[tuple[date, IntervalDays]]:
    """Each with its first day. The key is its last day, and none runs past the end of a month."""
    for key, held in shelf.between(account, start.isoformat(), f"{month_of(end - DAY)}-32").items():
        if (first := date.fromisoformat(key) - (held.days - 1) * DAY) < end and start < end:
            yield first, held
