"""A meter's later readings, by which a stray or mistyped one is known."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import islice

from nirkh.metering.exchanges import Shown
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Timeline
from nirkh.model.inputs import Account, same_meter

TOTAL = "register_kwh"
PEAK = "register_peak_kwh"
OFF_PEAK = "register_off_peak_kwh"
DEMAND = "max_demand_kw"


def register_values(reading: StoredReading, terms: Account) -> dict[str, Decimal]:
    """With a total, where peak and off-peak give one."""
    values = {name: value for name, (value, _) in reading.values.items() if name != DEMAND}
    if TOTAL not in values and PEAK in values and OFF_PEAK in values:
        both = values[PEAK] + values[OFF_PEAK]
        values[TOTAL] = both % 10**terms.dials if terms.dials else both
    return values


class Lookahead:
    def __init__(self, readings: Sequence[StoredReading], timeline: Timeline) -> None:
        self._readings = readings
        self._timeline = timeline

    def of(self, meter: str, name: str, start: datetime) -> Iterator[tuple[StoredReading, Decimal]]:
        """A meter's readings of one register from a moment on, until it is reported defective."""
        first = bisect_left(self._readings, start, key=lambda reading: reading.at)
        for reading in islice(self._readings, first, None):
            terms = self._timeline.on(reading.at.date())
            if reading.defective:
                return
            own = same_meter(reading.meter or terms.meter or "", meter)
            if own and (value := register_values(reading, terms).get(name)) is not None:
                yield reading, value

    def following(self, meter: str, name: str, after: datetime, count: int) -> list[tuple[StoredReading, Decimal]]:
        if not self._readings or self._readings[-1].at <= after:
            return []
        return list(islice((each for each in self.of(meter, name, after) if each[0].at > after), count))

    def contradicts(self, meter: str, name: str, old: Shown, new: Shown) -> list[Decimal]:
        """The next two values, if they agree with each other and with the old one, and are both below the new."""
        later = [value for _, value in self.following(meter, name, new.at, 2)]
        return later if len(later) == 2 and old.value <= later[0] <= later[1] < new.value - 1 else []

    def believed(self, meter: str, name: str, old: Shown, after: datetime) -> Shown | None:
        """The next value that neither falls nor is contradicted."""
        for reading, value in self.of(meter, name, after):
            new = Shown(reading.at, value)
            if reading.at > after and value >= old.value and not self.contradicts(meter, name, old, new):
                return new
        return None

    def runs_on(self, meter: str, last: Shown, at: datetime) -> bool:
        """Whether a meter has not been replaced: it goes on advancing, or being read as the account's own."""
        by_day = {last.at.date(): last.value} if last.at.date() == at.date() else {}
        for reading, value in self.of(meter, TOTAL, at):
            if by_day and reading.at.date() not in by_day:
                own = self._timeline.on(reading.at.date()).meter or ""
                return value > max(by_day.values()) or same_meter(own, meter)
            by_day[reading.at.date()] = value
        return False
