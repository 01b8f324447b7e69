"""Close and price every period that an account's readings allow. A correction is the same work, begun earlier."""

from dataclasses import dataclass, field
from datetime import date, datetime

from nirkh.accounts import PastBill
from nirkh.billing.basis import Balances, Basis
from nirkh.billing.pricing import Priced, price
from nirkh.catalogue.lookup import Catalogue
from nirkh.errors import Refusal
from nirkh.events import Inherited, Rated, Revision
from nirkh.fields import MOST_UNITS
from nirkh.metering.cycles import first_position, next_step
from nirkh.metering.periods import REGISTER_GRACE, Metered, Metering
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Timeline
from nirkh_rating.state import BILLS_REMEMBERED, Checkpoint, ClosedPeriod, PendingRework
from nirkh_rating.stored import StoredReadings

_STARTS_REMEMBERED = 12


@dataclass(slots=True)
class Progress:
    rated: Rated | None = None
    wake_on: date | None = None
    waiting: str | None = None
    # Readings after this moment were judged afresh.
    judged_after: datetime = datetime.min
    refused: list[tuple[StoredReading, str]] = field(default_factory=list)


class Closing:
    def __init__(self, readings: StoredReadings, catalogue: Catalogue, today: date | None) -> None:
        self._readings, self._state, self._catalogue, self._today = readings, readings.state, catalogue, today
        self._account, self._shelf = readings.account, readings.shelves.periods
        self._timeline = Timeline(self._state.terms)
        self._reopened: dict[date, ClosedPeriod] = {}
        self._priced: list[Priced] = []
        self._kept: list[date] = []
        self._barred_until: date | None = None

    def run(self) -> Progress:
        state, progress = self._state, Progress()
        pending, state.rework = state.rework, None
        revised_from = self._rewind(pending) if pending else None
        from_the_start = state.checkpoint is None
        if state.checkpoint:
            progress.judged_after = state.checkpoint.position.read_through
        self._advance(progress)
        if self._priced or revised_from or (from_the_start and state.checkpoint and state.history):
            revision = None
            if pending and revised_from:
                revision = Revision(start=revised_from, kept=self._kept, reason="; ".join(pending.reasons).capitalize())
            inherited = None
            if from_the_start and state.history:
                inherited = Inherited(terms=state.terms[0], history=state.inherited())
            progress.rated = Rated(account=self._account, periods=self._priced, revision=revision, inherited=inherited)
        return progress

    def _rewind(self, pending: PendingRework) -> date | None:
        """Go back to before the first period in doubt, and return its start."""
        state, closed = self._state, list(self._shelf.between(self._account).values())
        first = next((index for index, each in enumerate(closed) if _in_doubt(each, pending)), None)
        if first is None:
            return None
        # What split a cycle into two bills may no longer do so.
        month = closed[first].period.bill_month
        while first and (closed[first].before is None or closed[first - 1].period.bill_month == month):
            first -= 1
        for each in closed[first:]:
            period = each.period
            out_of_reach = any(start < period.end <= end for start, end in pending.bars)
            # An estimate that awaits its true-up was never a settled bill.
            each.barred |= out_of_reach and each.billed and not _awaits_reading(each)
            self._reopened[period.start] = each
            self._shelf.put(self._account, period.start.isoformat(), None)
        state.checkpoint, state.past, state.last_starts = None, [], []
        state.due_on = state.heeds_until = None
        start = closed[first].period.start
        state.held_periods = {day: why for day, why in state.held_periods.items() if day < start}
        if first:
            state.checkpoint, state.past = closed[first].before, state.inherited()
            for each in closed[:first]:
                self._remember(each)
        return start

    def _advance(self, progress: Progress) -> None:
        state = self._state
        checkpoint = state.checkpoint
        if checkpoint is None:
            state.past = state.inherited()[-BILLS_REMEMBERED:]
            if not (position := first_position(self._metering())):
                self._await_first_reading(progress)
                return
            checkpoint, state.opened_at = Checkpoint(position=position), position.read_through
        while True:
            step = next_step(self._metering(), checkpoint.position)
            progress.refused += step.refused
            if not step.closed:
                progress.wake_on = step.wake_on
                state.due_on = min(checkpoint.position.cycle_end, self._timeline.until)
                return
            after = Checkpoint(position=step.position, balances=checkpoint.balances)
            for metered in step.closed:
                self._close(metered, checkpoint if metered is step.closed[0] else None, after)
            state.checkpoint = checkpoint = after

    def _metering(self) -> Metering:
        return Metering(self._timeline, self._readings, self._state.past, self._catalogue, self._today)

    def _await_first_reading(self, progress: Progress) -> None:
        metering, since = self._metering(), self._timeline.since
        self._state.due_on = min(metering.cycle_after(since), self._timeline.until)
        deadline = self._state.due_on + REGISTER_GRACE
        if metering.reached(deadline):
            progress.waiting = f"No reading has come since {since}, and there is no history to estimate from"
        else:
            progress.wake_on = deadline

    def _close(self, metered: Metered, before: Checkpoint | None, after: Checkpoint) -> None:
        period, usage, held = metered.period, metered.usage, metered.held
        closed = ClosedPeriod(period=period, usage=usage, before=before, heeds_until=metered.heeds_until)
        priced = None
        if usage:
            closed.past = PastBill(period.bill_month, usage.kwh, usage.max_demand_kw, usage.peak_kwh)
            past = [bill for bill in self._state.past if bill.month <= period.bill_month]
            basis = Basis(period, self._timeline.during(period.start, period.end), usage, past, after.balances)
            try:
                priced, after.balances = _priced(basis, self._catalogue)
                closed.past = closed.past._replace(kwh=priced.levied_kwh)
            except Refusal as refusal:
                held = str(refusal)
        old = self._reopened.get(period.start)
        if old and old.billed and old.period.end == period.end and (old.barred or not priced):
            self._kept.append(period.start)
            closed.billed, closed.barred = True, old.barred
            held, self._barred_until = (None, period.end) if old.barred else (held, self._barred_until)
        elif priced:
            priced.warnings = metered.warnings + priced.warnings + self._notes(period.bill_month)
            priced.readings = metered.readings
            self._priced.append(priced)
            closed.billed = True
        if held:
            self._state.held_periods[period.start] = f"{period.bill_month}: {held}"
        self._shelf.put(self._account, period.start.isoformat(), closed)
        self._remember(closed)

    def _notes(self, bill_month: str) -> list[str]:
        notes = []
        if self._barred_until:
            notes.append(f"Bills before {self._barred_until} stand as issued: they are beyond the back-billing limit.")
            self._barred_until = None
        if bill_month in self._state.history:
            notes.append(f"The history also has {bill_month}; check that the previous system did not bill these days.")
        return notes

    def _remember(self, closed: ClosedPeriod) -> None:
        state = self._state
        if closed.past:
            month = closed.past.month
            # Our own bill for a month takes the place of the history's, and of any that the history has after it.
            earlier = state.past if state.last_starts else [bill for bill in state.past if bill.month < month]
            state.past = [*earlier, closed.past][-BILLS_REMEMBERED:]
        state.last_starts = [*state.last_starts, closed.period.start][-_STARTS_REMEMBERED:]
        state.heeds_until = max(filter(None, (state.heeds_until, closed.heeds_until)), default=None)


def _priced(basis: Basis, catalogue: Catalogue) -> tuple[Priced, Balances]:
    usage = basis.usage
    if max(usage.kwh, usage.export_peak_kwh + usage.export_off_peak_kwh, usage.max_demand_kw or 0) >= MOST_UNITS:
        raise Refusal(f"{usage.kwh} units are more than any supply can take; check the readings and the multiplier")
    return price(basis, catalogue)


def _awaits_reading(closed: ClosedPeriod) -> bool:
    return closed.heeds_until == datetime.max


def _in_doubt(closed: ClosedPeriod, pending: PendingRework) -> bool:
    if pending.from_day and closed.period.end > pending.from_day:
        return True
    return bool(pending.from_reading and closed.heeds_until and pending.from_reading <= closed.heeds_until)
