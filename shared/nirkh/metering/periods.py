"""Where metering stands between two periods, and what closing a period gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Protocol

from nirkh.accounts import PastBill
from nirkh.billing.basis import Period, Usage
from nirkh.bills import MeterRead
from nirkh.catalogue.lookup import Catalogue, Rules
from nirkh.days import DAY, month_of, next_cycle_day, previous_cycle_day
from nirkh.errors import Refusal
from nirkh.metering.days import IntervalDays
from nirkh.metering.estimates import DEFECTIVE_BILLS, estimate
from nirkh.metering.exchanges import Shown
from nirkh.metering.quantities import Energy
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Timeline

INTERVAL_GRACE = 3 * DAY
REGISTER_GRACE = 10 * DAY
NO_ENERGY = Energy()


@dataclass(slots=True, kw_only=True)
class Position:
    """The start of the open period. Readings after `read_through` are still to be walked."""

    start: date
    cycle_end: date
    read_through: datetime
    meters: dict[str, dict[str, Shown]] = field(default_factory=dict)
    carried: Energy = NO_ENERGY
    defective: bool = False
    defective_bills: int = 0
    # The start of days just before this, if no reading accounts for them and the next register reading will not.
    unmeasured_from: date | None = None


@dataclass(slots=True)
class Metered:
    """A closed period, with its usage or the reason it has none. A reading up to `heeds_until` could change it."""

    period: Period
    usage: Usage | None
    heeds_until: datetime | None = None
    held: str | None = None
    readings: list[MeterRead] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Step:
    """The periods that closed and where that leaves metering, or else the day on which to look again."""

    position: Position
    closed: list[Metered] = field(default_factory=list)
    wake_on: date | None = None
    refused: list[tuple[StoredReading, str]] = field(default_factory=list)


class Readings(Protocol):
    """One account's stored readings."""

    @property
    def interval_days(self) -> tuple[date, date] | None:
        """The first and last day that have intervals."""

    def days(self, start: date, end: date) -> Mapping[date, IntervalDays]:
        """Each by its first day, and none reaching outside these."""

    def registers(self, after: datetime) -> Sequence[StoredReading]:
        """In time order."""


@dataclass(frozen=True, slots=True)
class Metering:
    """Everything that closing a period goes by. Before the first tick, `today` is None and no deadline passes."""

    timeline: Timeline
    readings: Readings
    past: Sequence[PastBill]
    catalogue: Catalogue
    today: date | None

    def reached(self, day: date) -> bool:
        return self.today is not None and self.today >= day

    def too_early_for(self, day: date) -> bool:
        """A mistyped year must not close periods that have yet to happen."""
        return self.today is not None and day > self.today + DAY

    def rules(self, day: date) -> Rules:
        return self.catalogue.rules(frozenset({self.timeline.on(day).disco}), day)

    def cycle_after(self, day: date) -> date:
        return next_cycle_day(day, self.timeline.on(day).cycle_day)

    def period(self, start: date, end: date, cycle_end: date) -> Period:
        end, cycle_day = min(end, self.timeline.until), self.timeline.on(start).cycle_day
        # Where the cycle day has changed, the cycle that is ending still goes by the old one.
        cycle_day = cycle_day if next_cycle_day(cycle_end - DAY, cycle_day) == cycle_end else cycle_end.day
        return Period(
            bill_month=month_of(cycle_end - DAY),
            start=start,
            end=end,
            cycle_days=(cycle_end - previous_cycle_day(cycle_end, cycle_day)).days,
            final=end == self.timeline.until,
        )

    def estimated(self, period: Period, position: Position, seen: Usage, *, defective: bool) -> Metered:
        if defective and position.defective_bills >= DEFECTIVE_BILLS:
            return Metered(period, None, held=f"The meter has been defective for over {DEFECTIVE_BILLS} months")
        split = self.timeline.time_of_use(period.start, period.end, self.catalogue)
        try:
            usage, note = estimate(period, past=self.past, seen=seen, defective=defective, time_of_use=split)
        except Refusal as refusal:
            return Metered(period, None, held=str(refusal))
        return Metered(period, usage, warnings=[note])
