"""The rating handler: messages in, rated periods out."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import get_args

from pydantic import TypeAdapter

from nirkh.catalogue.compare import first_difference
from nirkh.metering.interval_days import IntervalDays
from nirkh.metering.merging import Merged
from nirkh.metering.readings import StoredReading, reading_key
from nirkh.model.days import DAY, month_of
from nirkh.model.errors import Refusal
from nirkh.model.fields import Record
from nirkh.model.inputs import (
    Account,
    History,
    Input,
    Intervals,
    LedgerCommand,
    Payment,
    Register,
    Rework,
    WithdrawReading,
)
from nirkh.model.interval_runs import IntervalRun
from nirkh.runtime.messages import AccountOpened, reader
from nirkh.runtime.service import Outcome, Service, Work
from nirkh.runtime.store.account_states import NEXT_TICK, AccountRow
from nirkh.runtime.store.lane import INPUTS, RATED
from nirkh_rating import directory, tables
from nirkh_rating.closing import Closing
from nirkh_rating.problems import hold_reason, report, report_notices
from nirkh_rating.recording import Recorder, opening_balance
from nirkh_rating.state import ClosedPeriod, RatingState
from nirkh_rating.stored_readings import RatingDocuments, StoredReadings
from nirkh_rating.withdrawals import withdraw

Own = Account | History | Intervals | Register | Rework | WithdrawReading


class Rating(Service[RatingState]):
    name = "rating"
    reads = INPUTS
    writes = RATED
    table = tables.accounts
    forwards = get_args(Payment | LedgerCommand)
    reviews_on_new_catalogue = True

    def __init__(self, work: Work) -> None:
        super().__init__(work, RatingState)
        self._documents = RatingDocuments(
            intervals=work.documents(tables.intervals, IntervalDays),
            registers=work.documents(tables.registers, StoredReading),
            periods=work.documents(tables.periods, ClosedPeriod),
        )
        self._listed: dict[str, list[Account]] = {}

    @staticmethod
    def reader() -> TypeAdapter[Record]:
        return reader(Input, IntervalRun)

    def prefetch(self, messages: Sequence[Own | IntervalRun]) -> None:
        days = []
        months = []
        readings = []
        closing = []
        for message in messages:
            state = self.accounts[message.account].state
            if not state.interval_days:
                self._documents.intervals.starts_empty(message.account)
            if not state.read_between:
                self._documents.registers.starts_empty(message.account)
            if isinstance(message, Intervals | IntervalRun) and state.interval_days:
                day = message.first if isinstance(message, IntervalRun) else message.start.date()
                if day <= (
                    state.interval_days[1] if isinstance(message, IntervalRun) else state.runs_through or date.min
                ):
                    months.append((message.account, month_of(day)))
                elif day <= state.interval_days[1]:
                    days.append((message.account, day.isoformat()))
                if isinstance(message, Intervals) and _may_close(state, message):
                    closing.append(message.account)
            elif isinstance(message, Register) and state.read_between:
                if message.read_at <= state.read_between[1]:
                    readings.append((message.account, reading_key(message.read_at, message.meter)))
                if _may_close(state, message):
                    closing.append(message.account)
        self._prefetch_open_periods(closing)
        self._documents.intervals.prefetch_groups(months)
        self._documents.intervals.prefetch(days)
        self._documents.registers.prefetch(readings)

    def prefetch_for_waking(self, accounts: Sequence[str]) -> None:
        self.accounts.prefetch(accounts)
        self._prefetch_open_periods(accounts)

    def _prefetch_open_periods(self, accounts: Sequence[str]) -> None:
        days = {}
        readings = {}
        for account in accounts:
            state = self.accounts[account].state
            if state.terms:
                position = state.checkpoint and state.checkpoint.position
                if state.interval_days:
                    days[account] = position.start.isoformat() if position else ""
                if state.read_between:
                    readings[account] = position.read_through.date().isoformat() if position else ""
        self._documents.intervals.prefetch_from(days)
        self._documents.registers.prefetch_from(readings)

    def handle(self, slot: AccountRow[RatingState], message: Own | IntervalRun) -> Outcome:
        if isinstance(message, IntervalRun):
            return self._handle_run(slot, message)
        try:
            merged = self._record(slot, message)
        except Refusal as refusal:
            return self.work.set_aside(message, str(refusal))
        if merged.changed:
            self._after_change(slot, message)
        outcome = Outcome.APPLIED if merged.changed else Outcome.DUPLICATE
        if merged.conflict:
            outcome = self.work.set_aside(message, merged.conflict)
        if isinstance(message, Intervals | Register):
            self.work.tally["readings", outcome] += len(message.wh) if isinstance(message, Intervals) else 1
        return outcome

    def _handle_run(self, slot: AccountRow[RatingState], run: IntervalRun) -> Outcome:
        if merged := Recorder(slot.state, self._documents, self.work.catalogue(), self.work.today).record_run(run):
            if merged.changed:
                self._after_change(slot, run)
            outcome = Outcome.APPLIED if merged.changed else Outcome.DUPLICATE
            self.work.tally["readings", outcome] += run.count
            return outcome
        outcomes = {self.handle(slot, block) for block in run.blocks()}
        return next(each for each in (Outcome.SET_ASIDE, Outcome.APPLIED, Outcome.DUPLICATE) if each in outcomes)

    def _record(self, slot: AccountRow[RatingState], message: Own) -> Merged:
        catalogue = self.work.catalogue()
        recorder = Recorder(slot.state, self._documents, catalogue, self.work.today)
        match message:
            case Intervals():
                return recorder.record_intervals(message)
            case Register():
                return recorder.record_register(message)
            case History():
                return recorder.record_history(message)
            case WithdrawReading():
                return withdraw(StoredReadings(slot.account, slot.state, self._documents), message)
            case Account():
                catalogue.require_known(message.disco, message.tariff, message.underlying_tariff)
                if (merged := recorder.record_terms(message)).changed:
                    self._announce(slot)
                return merged
        if not slot.state.terms:
            raise Refusal(f"There is no account {message.account}")
        if message.command_id in slot.state.rework_ids:
            return Merged()
        slot.state.rework_ids = [*slot.state.rework_ids[-7:], message.command_id]
        # Notices are listed afresh, since retrying one took it off the list.
        slot.state.notices = dict.fromkeys(slot.state.notices or (), "") or None
        slot.state.note_change("an operator asked for it", day=date.min)
        self._announce(slot, rework=True)
        return Merged(changed=True)

    def _announce(self, slot: AccountRow[RatingState], *, rework: bool | None = None) -> None:
        terms = self._listed[slot.account] = slot.state.terms
        opened = AccountOpened(
            account=slot.account, since=terms[0].since, opening_balance=opening_balance(terms), rework=rework
        )
        self.work.pass_on(slot.account, opened)

    def _after_change(self, slot: AccountRow[RatingState], message: Own | IntervalRun) -> None:
        state = slot.state
        self._review(state)
        if not state.terms:
            slot.held = hold_reason(state, None, StoredReadings(slot.account, state, self._documents))
        elif state.rework:
            slot.wake_on = NEXT_TICK
        elif not isinstance(message, Intervals | Register) or _may_close(state, message):
            self._close(slot)
        elif isinstance(message, Register) and state.checkpoint:
            # It closes nothing. It is checked against the others once its day is over, however often ticks come.
            slot.wake_on = min(slot.wake_on or date.max, (message.read_at + DAY - timedelta.resolution).date())
        elif slot.wake_on is None or (isinstance(message, Intervals) and message.start.date() < state.terms[0].since):
            slot.wake_on = NEXT_TICK

    def _review(self, state: RatingState) -> None:
        """Note what has changed without a message for this account."""
        # A reading that came ahead of its day may since have been passed by estimates, which it must true up.
        estimating = state.checkpoint if state.heeds_until == datetime.max else None
        if estimating and state.read_between and state.read_between[1] > estimating.position.read_through:
            state.note_change("a reading came in", reading=state.read_between[1])
        active = self.work.catalogue()
        if state.catalogue != active.version:
            if state.catalogue and (day := first_difference(self.work.catalogue(state.catalogue), active)):
                state.note_change("a notification was added or revised", day=day)
            state.catalogue = active.version

    def wake(self, slot: AccountRow[RatingState]) -> None:
        slot.wake_on = None
        if slot.state.terms:
            self._review(slot.state)
            self._close(slot)

    def _close(self, slot: AccountRow[RatingState]) -> None:
        readings = StoredReadings(slot.account, slot.state, self._documents)
        work = self.work
        notices = slot.state.notices or {}
        progress = Closing(readings, work.catalogue(), work.today).run()
        slot.wake_on = progress.wake_on
        slot.held = hold_reason(slot.state, progress.waiting, readings)
        report_notices(slot.account, notices, slot.state.notices or {}, work)
        report(readings, progress, work)
        if progress.rated:
            work.pass_on(slot.account, progress.rated)

    def flush(self) -> None:
        super().flush()
        directory.write(self.work.connection, self._listed)


def _may_close(state: RatingState, reading: Intervals | Register) -> bool:
    """A cheap test that spares most readings the work of closing."""
    if not state.terms:
        return False
    if state.due_on is None:
        return True
    if isinstance(reading, Register):
        latest = max(reading.read_at, state.read_between[1]) if state.read_between else reading.read_at
        # A lone reading within the first cycle only opens it, which can wait until the account is next looked at.
        lone = state.read_between == (latest, latest) and latest.date() >= state.terms[0].since
        return bool(reading.closing) or latest.date() >= state.due_on or not (state.checkpoint or lone)
    day = reading.start.date()
    first, last = state.interval_days or (day, day)
    # Until a period has closed, the earliest reading decides where billing starts.
    return (state.due_on - max(day, last)).days <= 1 or (day <= first and not state.checkpoint)
