"""What the rating service remembers of an account and of each period that it has closed."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from nirkh.billing.basis import NO_BALANCES, Balances, Period, Usage
from nirkh.metering.periods import Position
from nirkh.model.accounts import PastBill
from nirkh.model.inputs import Account, WithdrawReading

BILLS_REMEMBERED = 60


@dataclass(slots=True, kw_only=True)
class Checkpoint:
    """`unbilled` is the first of the days just before it that cannot even be estimated, and the latest reason."""

    position: Position
    balances: Balances = NO_BALANCES
    unbilled: tuple[date, str] | None = None


@dataclass(slots=True, kw_only=True)
class ClosedPeriod:
    """`before` lets work restart here. Periods that one reading closed together share the first one's."""

    period: Period
    usage: Usage | None = None
    past: PastBill | None = None
    before: Checkpoint | None = None
    heeds_until: datetime | None = None
    billed: bool = False
    barred: bool = False
    heeds_days_until: date | None = None
    trued_up_wh: int | None = None
    # The balances that it was priced with, if any.
    brought: Balances | None = None
    # Whether it was priced as one with the period before it, which its `past` then takes in.
    joined: bool | None = None
    # An estimate beyond the back-billing limit is still trued up, but on the terms that it was billed on.
    billed_terms: Account | None = None
    # What its bill is for, if that is barred. The rest of its cycle is priced with this.
    usage_billed: Usage | None = None

    @property
    def awaits_reading(self) -> bool:
        """Whether it is mostly an estimate, which the next reading will true up."""
        usage = self.usage
        return self.heeds_until == datetime.max and (usage is None or 2 * (usage.estimated_kwh or 0) >= usage.kwh)


@dataclass(slots=True, kw_only=True)
class PendingRework:
    """What has changed since the last tick. `bars` are spans of days that a back-billing limit puts out of reach."""

    from_day: date | None = None
    from_reading: datetime | None = None
    reasons: list[str] = field(default_factory=list)
    bars: list[tuple[date, date]] = field(default_factory=list)
    # The account's rows before a correction that such a limit applies to.
    old_terms: list[Account] | None = None

    def bars_period(self, period: Period) -> bool:
        return any(start < period.end <= end for start, end in self.bars)


@dataclass(slots=True, kw_only=True)
class RatingState:
    terms: list[Account] = field(default_factory=list)
    # By month: units, maximum demand and version.
    history: dict[str, tuple[int, Decimal | None, int]] = field(default_factory=dict)
    past: list[PastBill] = field(default_factory=list)
    checkpoint: Checkpoint | None = None
    # The day on which the open period is due to close.
    due_on: date | None = None
    # The moment from which the first period is metered.
    opened_at: datetime | None = None
    last_starts: list[date] = field(default_factory=list)
    heeds_until: datetime | None = None
    heeds_days_until: date | None = None
    interval_days: tuple[date, date] | None = None
    # Later days are stored one to a row.
    runs_through: date | None = None
    read_between: tuple[datetime, datetime] | None = None
    catalogue: str | None = None
    rework: PendingRework | None = None
    # The ids of the last few requests to rework, by which a resend is known.
    rework_ids: list[str] = field(default_factory=list)
    held_periods: dict[date, str] = field(default_factory=dict)
    # The keys of stored readings that are set aside.
    refused: list[str] = field(default_factory=list)
    # By period start, what operators have been told that no bill could put right.
    notices: dict[date, str] | None = None
    # The latest reading's meter and registers, by which one that does not follow from it is known without a query.
    last_shown: tuple[str, dict[str, Decimal]] | None = None
    # After such a reading: the moment from which readings are judged again, and for how many more.
    judging: tuple[datetime, int] | None = None
    withdrawals: list[WithdrawReading] | None = None
    # The end of supply that the next service was last told of.
    closed_on: date | None = None

    def inherited(self) -> list[PastBill]:
        return [PastBill(month, kwh, demand) for month, (kwh, demand, _) in sorted(self.history.items())]

    @property
    def closed_until(self) -> date:
        """What happened before this day can change a closed period."""
        return max(self.checkpoint.position.start if self.checkpoint else date.min, self.heeds_days_until or date.min)

    def note_change(self, reason: str, *, day: date | None = None, reading: datetime | None = None) -> bool:
        """Ask for a rework if what changed from that day, or that reading, has been closed already."""
        reaches_day = day and day < self.closed_until
        if not (reaches_day or (reading and self.heeds_until and reading <= self.heeds_until)):
            return False
        pending = self.rework = self.rework or PendingRework()
        pending.from_day = min(filter(None, (pending.from_day, day)), default=None)
        pending.from_reading = min(filter(None, (pending.from_reading, reading)), default=None)
        pending.reasons = list(dict.fromkeys([*pending.reasons, reason]))[:5]
        return True
