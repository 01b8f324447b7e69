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

    def day(self, day: date) -> IntervalDays | None:
        first, run = self.run_with(day)
        index = (day - first).days
        return run and run.part(index, index + 1)

    def run_with(self, day: date) -> tuple[date, IntervalDays | None]:
        """What is stored with this day in it, and its first day."""
        state = self.state
        if not (state.interval_days and state.interval_days[0] <= day <= state.interval_days[1]):
            return day, None
        if state.runs_through and day <= state.runs_through:
            month = with_first_days(self.shelves.intervals.group(self.account, month_of(day)))
            return next(((first, run) for first, run in month if 0 <= (day - first).days < run.days), (day, None))
        return day, self.shelves.intervals.get(self.account, day.isoformat())

    def put_day(self, day: date, intervals: IntervalDays) -> None:
        first, run = self.run_with(day)
        if run and run.days > 1:
            # A run is broken up into its days. The last takes the run's own key.
            for each, one in run.each_day(first):
                self.shelves.intervals.put(self.account, each.isoformat(), one)
        self.shelves.intervals.put(self.account, day.isoformat(), intervals)

    def registers(self, after: datetime) -> Sequence[StoredReading]:
        if self.state.read_between is None or self.state.read_between[1] <= after:
            return []
        found = self.shelves.registers.between(self.account, reading_key(after, None))
        return [reading for reading in found.values() if reading.at > after and not reading.withdrawn]


def with_first_days(stored: Mapping[str, IntervalDays]) -> Iterator[tuple[date, IntervalDays]]:
    """The key is the last day, so that reading from a day on finds the run which that day is in."""
    return ((date.fromisoformat(key) - (held.days - 1) * DAY, held) for key, held in stored.items())
