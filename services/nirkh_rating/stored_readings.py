"""One account's readings and closed periods, as the rules want to see them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from nirkh.metering.interval_days import IntervalDays
from nirkh.metering.readings import StoredReading, reading_key
from nirkh.model.days import DAY, month_of
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh_rating.state import ClosedPeriod, RatingState


@dataclass(frozen=True, slots=True)
class RatingDocuments:
    intervals: DocumentCache[IntervalDays]
    registers: DocumentCache[StoredReading]
    periods: DocumentCache[ClosedPeriod]


@dataclass(frozen=True, slots=True)
class StoredReadings:
    account: str
    state: RatingState
    shelves: RatingDocuments

    @property
    def interval_days(self) -> tuple[date, date] | None:
        if not (self.state.withdrawals and self.state.interval_days):
            return self.state.interval_days
        stored = with_first_days(self.shelves.intervals.between(self.account))
        standing = [(first, held) for first, held in stored if held.coarsest or held.outages]
        return (standing[0][0], standing[-1][0] + (standing[-1][1].days - 1) * DAY) if standing else None

    def days(self, start: date, end: date) -> Mapping[date, IntervalDays]:
        if self.state.interval_days is None:
            return {}
        # A run that begins before `end` may last to the end of that month.
        found = self.shelves.intervals.between(self.account, start.isoformat(), f"{month_of(end - DAY)}-32")
        return {
            max(first, start): held.part(max((start - first).days, 0), min((end - first).days, held.days))
            for first, held in with_first_days(found)
            if max(first, start) < end
        }

    def registers(self, after: datetime) -> Sequence[StoredReading]:
        if self.state.read_between is None or self.state.read_between[1] <= after:
            return []
        found = self.shelves.registers.between(self.account, reading_key(after, None))
        return [reading for reading in found.values() if reading.at > after and not reading.withdrawn]


def with_first_days(stored: Mapping[str, IntervalDays]) -> Iterator[tuple[date, IntervalDays]]:
    """The key is the last day, so that reading from a day on finds the run which that day is in."""
    return ((date.fromisoformat(key) - (held.days - 1) * DAY, held) for key, held in stored.items())
