"""One account's readings and closed periods, as the rules want to see them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from nirkh.metering.days import IntervalDay
from nirkh.metering.readings import StoredReading, reading_key
from nirkh.runtime.shelf import Shelf
from nirkh_rating.state import ClosedPeriod, RatingState


@dataclass(frozen=True, slots=True)
class Shelves:
    intervals: Shelf[IntervalDay]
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

    def days(self, start: date, end: date) -> Mapping[date, IntervalDay]:
        if self.interval_days is None:
            return {}
        found = self.shelves.intervals.between(self.account, start.isoformat(), end.isoformat())
        return {date.fromisoformat(key): day for key, day in found.items()}

    def registers(self, after: datetime) -> Sequence[StoredReading]:
        if self.state.read_between is None or self.state.read_between[1] <= after:
            return []
        found = self.shelves.registers.between(self.account, reading_key(after, None))
        return [reading for reading in found.values() if reading.at > after]
