"""Where metering stands between two periods, and what closing a period gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, Protocol

from nirkh.billing.basis import Period, Usage
from nirkh.catalogue.lookup import Catalogue, Rules
from nirkh.metering.advances import Advance
from nirkh.metering.estimates import DEFECTIVE_BILLS, Unmeasured, estimate
from nirkh.metering.exchanges import Shown
from nirkh.metering.interval_days import IntervalDays
from nirkh.metering.quantities import Energy
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Timeline
from nirkh.model.accounts import PastBill
from nirkh.model.bills import MeterRead
from nirkh.model.days import DAY, month_of, next_cycle_day, previous_cycle_day
from nirkh.model.errors import Refusal

INTERVAL_GRACE = 3 * DAY
REGISTER_GRACE = 10 * DAY
NO_ENERGY = Energy()
_UNTIL_READ = "a reading of the meter ends this"
_UNTIL_REPAIRED = "a reading of the repaired meter, or of a new one, ends this"


class Part(NamedTuple):
    """What has been billed of a cycle that is not over."""

    days: int
    kwh: int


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
    # Periods in a row that no reading closed.
    unread_bills: int | None = None
    cycle_so_far: Part | None = None
    # The start of days just before this, if no reading accounts for them and the next register reading will not.
    unmeasured_from: date | None = None

    @property
    def defective_cycles(self) -> int:
        """How many cycles in a row before the open one were defective. The parts of one count once."""
        return max(self.defective_bills - bool(self.cycle_so_far), 0)


@dataclass(slots=True)
class Metered:
    """A closed period, with its usage or the reason why it is held. A reading up to `heeds_until` could change it.

    A hold that `lapses` ends when the meter is next measured, even if these days never are.
    A `notice` tells operators of something that the bill could not put right.
    """

    period: Period
    usage: Usage | None
    heeds_until: datetime | None = None
    held: str | None = None
    readings: list[MeterRead] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    lapses: bool = False
    notice: str | None = None
    exports: Sequence[Advance] = ()
    # What the bill before it carried.
    brought: Energy = NO_ENERGY
    # The imported energy that was measured for it, and how much of that registers gave where intervals are missing.
    wh: int = 0
    trued_up_wh: int | None = None
    # The units that an estimate added to that.
    estimate_kwh: int = 0
    # Intervals before this day could change it.
    heeds_days_until: date | None = None


@dataclass(slots=True)
class MeteringResult:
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
    """Everything that closing a period goes by. Before the first tick, `today` is None and no deadline passes.

    The `settled` periods must end where they did, because a bill that stands as issued ends or starts there.
    """

    timeline: Timeline
    readings: Readings
    past: Sequence[PastBill]
    catalogue: Catalogue
    today: date | None
    settled: Sequence[Period] = ()

    def reached(self, day: date) -> bool:
        return self.today is not None and self.today >= day

    def too_early_for(self, day: date) -> bool:
        """A mistyped year must not close periods that have yet to happen."""
        return self.today is not None and day > self.today + DAY

    def rules(self, day: date) -> Rules:
        return self.catalogue.rules(frozenset({self.timeline.on(day).disco}), day)

    def cycle_after(self, day: date) -> date:
        return next_cycle_day(day, self.timeline.on(day).cycle_day)

    def settled_end(self, start: date, cycle_end: date) -> date | None:
        month = month_of(cycle_end - DAY)
        return next((each.end for each in self.settled if each.bill_month == month and each.end > start), None)

    def period(self, start: date, end: date, cycle_end: date) -> Period:
        until = self.timeline.end_of_supply(start)
        cycle_day = self.timeline.on(start).cycle_day
        # Where the cycle day has changed, the cycle that is ending still goes by the old one.
        cycle_day = cycle_day if next_cycle_day(cycle_end - DAY, cycle_day) == cycle_end else cycle_end.day
        return Period(
            bill_month=month_of(cycle_end - DAY),
            start=start,
            end=min(end, until),
            cycle_days=(cycle_end - previous_cycle_day(cycle_end, cycle_day)).days,
            final=end >= until,
            cycle_end=cycle_end,
        )

    def after(self, position: Position, period: Period, *, ends_cycle: bool, kwh: int = 0) -> Position:
        """The position moved on to the period's end. `kwh` is what the period billed of its own days."""
        if ends_cycle:
            return replace(
                position, start=period.end, cycle_end=self.cycle_after(position.cycle_end), cycle_so_far=None
            )
        earlier = position.cycle_so_far or Part(0, 0)
        return replace(position, start=period.end, cycle_so_far=Part(earlier.days + period.days, earlier.kwh + kwh))

    def reconnected(self, position: Position) -> Position | None:
        """The same position, unless the supply has ended: then on the day when it starts again, if it does."""
        if position.start < self.timeline.since or self.timeline.supplied_on(position.start):
            return position
        if (start := self.timeline.reconnection(position.start)) is None:
            return None
        cycle_end = self.cycle_after(start)
        so_far = position.cycle_so_far if cycle_end == position.cycle_end else None
        return replace(position, start=start, cycle_end=cycle_end, cycle_so_far=so_far)

    def estimated(
        self, period: Period, position: Position, seen: Usage, *, defective: bool, unmeasured: Unmeasured | None = None
    ) -> Metered:
        """Without `unmeasured`, a later reading is expected to true the estimate up."""
        # The rest of a cycle is estimated for its own days only.
        rest_of_cycle = Unmeasured(Decimal(0), seen.kwh) if position.cycle_so_far else None
        too_long = self._too_long(period, position, defective=defective)
        try:
            if too_long:
                raise Refusal(too_long)
            usage, note = estimate(
                period,
                past=[bill for bill in self.past if bill.month < period.bill_month] or self.past,
                seen=seen,
                defective=defective,
                time_of_use=self.timeline.time_of_use(period.start, period.end, self.catalogue),
                unmeasured=unmeasured or rest_of_cycle,
            )
        except Refusal as refusal:
            measured = seen.kwh or seen.export_peak_kwh or seen.export_off_peak_kwh
            if unmeasured and (measured or (defective and period.final)):
                return self._measured_only(period, seen, str(refusal))
            if defective or too_long or (unmeasured and not period.final):
                remedy = _UNTIL_REPAIRED if defective else _UNTIL_READ
                return Metered(period, None, held=f"{refusal}; {remedy}", lapses=True)
            return Metered(period, None, held=f"{refusal}; send a history, or readings that measure these days")
        return Metered(period, usage, warnings=[note], estimate_kwh=usage.kwh - seen.kwh)

    def _too_long(self, period: Period, position: Position, *, defective: bool) -> str | None:
        if defective:
            over = position.defective_cycles >= DEFECTIVE_BILLS
            return f"The meter has been defective for over {DEFECTIVE_BILLS} months" if over else None
        conventions = self.rules(period.last_day).conventions
        if conventions and (position.unread_bills or 0) >= conventions.unread_months:
            return f"The meter has been unread for over {conventions.unread_months} months"
        return None

    def _measured_only(self, period: Period, seen: Usage, why: str) -> Metered:
        """What was measured is still owed, and a final bill must still settle the account."""
        if seen.peak_kwh is None and not seen.kwh:
            split = self.timeline.time_of_use(period.start, period.end, self.catalogue)
            seen = replace(seen, peak_kwh=0 if split else None)
        note = f"{why}, so only the units that were measured are billed."
        return Metered(period, seen, warnings=[note], notice=note)
