"""Close and price every period that an account's readings allow. A correction is the same work, begun earlier."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime

from nirkh.billing.basis import NO_BALANCES, Period
from nirkh.billing.pricing import Priced
from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.advances import exports_by_scheme
from nirkh.metering.checks import usage_fault
from nirkh.metering.cycles import first_position, next_step
from nirkh.metering.periods import REGISTER_GRACE, Metered, Metering, MeteringResult
from nirkh.metering.readings import StoredReading
from nirkh.metering.step_checks import step_fault
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.accounts import PastBill
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.runtime.messages import Closure, Inherited, Rated, Revision
from nirkh_rating.period_pricing import priced_period
from nirkh_rating.state import BILLS_REMEMBERED, Checkpoint, ClosedPeriod, PendingRework, RatingState
from nirkh_rating.stored_readings import StoredReadings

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
        self._readings = readings
        self._state = readings.state
        self._catalogue = catalogue
        self._today = today
        self._account = readings.account
        self._periods = readings.shelves.periods
        self._timeline = Timeline(self._state.terms)
        self._reopened: dict[date, ClosedPeriod] = {}
        self._settled: list[Period] = []
        self._priced: list[Priced] = []
        self._kept: list[date] = []
        self._barred_until: date | None = None

    def run(self) -> Progress:
        state = self._state
        progress = Progress()
        pending = state.rework
        state.rework = None
        revised_from = self._rewind(pending) if pending else None
        from_the_start = state.checkpoint is None
        if state.checkpoint:
            progress.judged_after = state.checkpoint.position.read_through
        self._advance(progress)
        closure = closure_of(state)
        closed_on = closure.day if closure else None
        told = state.closed_on
        state.closed_on = closed_on
        hands_on_history = from_the_start and state.checkpoint and state.history
        if self._priced or revised_from or hands_on_history or closed_on != told:
            revision = None
            if pending and revised_from:
                reason = "; ".join(pending.reasons)
                revision = Revision(start=revised_from, kept=self._kept, reason=reason[:1].upper() + reason[1:])
            inherited = None
            if from_the_start and state.history:
                inherited = Inherited(terms=state.terms[0], history=state.inherited())
            progress.rated = Rated(
                account=self._account, periods=self._priced, revision=revision, inherited=inherited, closure=closure
            )
        return progress

    def _rewind(self, pending: PendingRework) -> date | None:
        """Go back to before the first period in doubt, and return its start."""
        state = self._state
        closed = list(self._periods.between(self._account).values())
        first = next((index for index, each in enumerate(closed) if _in_doubt(each, pending)), None)
        if first is None:
            return None
        # What split a cycle into two bills may no longer do so.
        month = closed[first].period.bill_month
        while first and (closed[first].before is None or closed[first - 1].period.bill_month == month):
            first -= 1
        for each in closed[first:]:
            period = each.period
            if each.billed and pending.bars_period(period):
                if not each.awaits_reading:
                    each.barred = True
                elif pending.old_terms:
                    each.billed_terms = each.billed_terms or Timeline(pending.old_terms).on(period.last_day)
            self._reopened[period.start] = each
            self._periods.put(self._account, period.start.isoformat(), None)
        following = [*closed[first + 1 :], None]
        self._settled = [
            each.period
            for each, then in zip(closed[first:], following, strict=True)
            if each.barred or (then and then.barred)
        ]
        state.checkpoint = None
        state.past = []
        state.last_starts = []
        state.due_on = state.heeds_until = state.heeds_days_until = None
        start = closed[first].period.start
        state.held_periods = {day: why for day, why in state.held_periods.items() if day < start}
        state.notices = {day: text for day, text in (state.notices or {}).items() if day < start} or None
        if first:
            state.checkpoint = closed[first].before
            state.past = state.inherited()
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
            checkpoint = Checkpoint(position=position)
            state.opened_at = position.read_through
        while True:
            step = next_step(self._metering(), checkpoint.position)
            progress.refused += step.refused
            if not step.closed:
                progress.wake_on = step.wake_on
                state.due_on = min(step.position.cycle_end, self._timeline.end_of_supply(step.position.start))
                return
            after = replace(checkpoint, position=step.position)
            self._check(checkpoint, step)
            for metered in step.closed:
                self._close(metered, checkpoint if metered is step.closed[0] else None, after)
            state.checkpoint = checkpoint = after

    def _metering(self) -> Metering:
        return Metering(self._timeline, self._readings, self._state.past, self._catalogue, self._today, self._settled)

    def _await_first_reading(self, progress: Progress) -> None:
        metering = self._metering()
        since = self._timeline.since
        self._state.due_on = min(metering.cycle_after(since), self._timeline.end_of_supply(since))
        deadline = self._state.due_on + REGISTER_GRACE
        if metering.reached(deadline):
            progress.waiting = (
                f"No reading has come since {since}, and there is no history to estimate from; send either"
            )
        else:
            progress.wake_on = deadline

    def _check(self, before: Checkpoint, step: MeteringResult) -> None:
        """Hold each period that fails a check."""
        fault = step_fault(before.position, step, self._timeline)
        for metered in step.closed:
            if metered.usage and not metered.held:
                brought = before.position.carried.whole_kwh
                metered.held = fault or usage_fault(metered.period, metered.usage, self._timeline, brought_kwh=brought)

    def _close(self, metered: Metered, before: Checkpoint | None, after: Checkpoint) -> None:
        period = metered.period
        usage = metered.usage
        held = metered.held
        closed = ClosedPeriod(
            period=period,
            usage=usage,
            before=before,
            heeds_until=metered.heeds_until,
            heeds_days_until=metered.heeds_days_until,
            trued_up_wh=metered.trued_up_wh,
            brought=None if after.balances == NO_BALANCES else after.balances,
        )
        priced = None
        limited = next((each for each in self._reopened_in(period) if each.billed_terms), None)
        closed.billed_terms = limited.billed_terms if limited else None
        if usage and not held:
            brought_kwh = metered.brought.exported_kwh
            usage.exports_by_scheme = exports_by_scheme(period, usage, metered.exports, self._timeline, brought_kwh)
            closed.past = PastBill(period.bill_month, usage.kwh, usage.max_demand_kw, usage.peak_kwh)
            try:
                priced, after.balances = priced_period(closed, self._readings, self._timeline, self._catalogue)
                closed.past = _as_past_bill(priced)
                closed.joined = True if priced.cycle else None
            except Refusal as refusal:
                held = str(refusal)
        if limited and limited.period == period and closed.awaits_reading:
            priced = None
        if old := self._bill_that_stands(metered, priced):
            self._kept.append(old.period.start)
            closed.period = old.period
            closed.billed = True
            closed.barred = old.barred
            if old.barred:
                closed.usage_billed = old.usage_billed or old.usage
                held = None
                self._barred_until = old.period.end
        elif priced:
            priced.warnings = metered.warnings + priced.warnings + self._notes(period.bill_month)
            priced.readings = metered.readings
            self._priced.append(priced)
            closed.billed = True
        self._report(metered, held, after)
        self._periods.put(self._account, closed.period.start.isoformat(), closed)
        self._remember(closed)

    def _reopened_in(self, period: Period) -> list[ClosedPeriod]:
        """The periods that this one is, whether or not its dates have moved."""
        days = Span(period.start, period.end)
        same_month = (each for each in self._reopened.values() if each.period.bill_month == period.bill_month)
        return [each for each in same_month if days.days_shared(Span(each.period.start, each.period.end))]

    def _bill_that_stands(self, metered: Metered, priced: Priced | None) -> ClosedPeriod | None:
        """The issued bill that stays in this period's place: one beyond the limit, or any while the period is held."""
        period = metered.period
        for each in self._reopened_in(period):
            if each.barred and each.period.start not in self._kept:
                return each
        old = self._reopened.get(period.start)
        if priced or not (old and old.billed and old.period.end == period.end):
            return None
        # A bill from before there were checks may rest on the very readings that fail them.
        unchecked = old.period.cycle_end is None and metered.usage and metered.held
        return None if unchecked or metered.lapses else old

    def _report(self, metered: Metered, held: str | None, after: Checkpoint) -> None:
        state = self._state
        period = metered.period
        notices = [metered.notice]
        if held and metered.lapses:
            after.unbilled = after.unbilled[0] if after.unbilled else period.start, held
        elif held:
            state.held_periods[period.start] = f"{period.bill_month}: {held}"
        if after.unbilled and metered.usage:
            (first, why) = after.unbilled
            after.unbilled = None
            cause = "" if metered.notice else f" {why.partition(';')[0]}."
            notices.insert(0, f"No bill covers the days from {first} to {period.start}.{cause}")
        if notice := " ".join(filter(None, notices)):
            state.notices = (state.notices or {}) | {period.start: f"{period.bill_month}: {notice}"}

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
            state.past = [*(earlier[:-1] if closed.joined else earlier), closed.past][-BILLS_REMEMBERED:]
        state.last_starts = [*state.last_starts, closed.period.start][-_STARTS_REMEMBERED:]
        state.heeds_until = max(filter(None, (state.heeds_until, closed.heeds_until)), default=None)
        state.heeds_days_until = max(filter(None, (state.heeds_days_until, closed.heeds_days_until)), default=None)


def closure_of(state: RatingState) -> Closure | None:
    """The end of supply that rating has reached, until a period after a reconnection closes."""
    if state.checkpoint is None or not any(terms.until for terms in state.terms):
        return None
    timeline = Timeline(state.terms)
    day = state.checkpoint.position.start
    ended = [span.end for span in timeline.supply if span.end <= day and not timeline.supplied_on(day)]
    return Closure(day=ended[-1], terms=timeline.on(ended[-1] - DAY)) if ended else None


def _as_past_bill(priced: Priced) -> PastBill:
    usage = priced.cycle.whole.usage if priced.cycle else priced.usage
    imported = None if usage.kwh == priced.levied_kwh else usage.kwh
    return PastBill(priced.period.bill_month, priced.levied_kwh, usage.max_demand_kw, usage.peak_kwh, imported)


def _in_doubt(closed: ClosedPeriod, pending: PendingRework) -> bool:
    if pending.from_day and max(closed.period.end, closed.heeds_days_until or date.min) > pending.from_day:
        return True
    return bool(pending.from_reading and closed.heeds_until and pending.from_reading <= closed.heeds_until)
