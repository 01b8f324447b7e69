"""Record what a message says of an account, and note which closed periods it puts in doubt."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from math import ceil

from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.interval_days import IntervalDays, merge_block, withdrawn
from nirkh.metering.merging import Merged
from nirkh.metering.readings import merge_reading, reading_key
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY, day_in, month_of, months_after, previous_cycle_day
from nirkh.model.errors import Refusal
from nirkh.model.inputs import (
    FAST_METER,
    SLOW_METER,
    Account,
    History,
    Intervals,
    Reading,
    Register,
    WithdrawReading,
    same_meter,
)
from nirkh.model.interval_runs import IntervalRun
from nirkh_rating.state import RatingState
from nirkh_rating.stored_readings import RatingDocuments, with_first_days

_NOT_CONTENT = {"origin", "version", "effective_from"}
# A mistake in one of these is put right only as far back as the limit for records.
_LIMITED_TERMS = {"tariff", "underlying_tariff", "multiplier", "sanctioned_load_kw"}


class Recorder:
    def __init__(self, state: RatingState, shelves: RatingDocuments, catalogue: Catalogue, today: date | None) -> None:
        self._state, self._shelves, self._catalogue, self._today = state, shelves, catalogue, today

    def record_terms(self, record: Account) -> Merged:
        state = self._state
        record = self._as_reconnection(record)
        held = next((terms for terms in state.terms if _change_day(terms) == _change_day(record)), None)
        if held and record.version <= held.version:
            return Merged(conflict=_difference(held, record) if record.version == held.version else None)
        kept = record.model_copy(update={"origin": None})
        records = sorted([*(terms for terms in state.terms if terms is not held), kept], key=_change_day)
        if state.terms and state.checkpoint:
            was, day = Timeline(state.terms), _change_day(record)
            limited = any(getattr(was.on(record.starts), name) != getattr(record, name) for name in _LIMITED_TERMS)
            if state.note_change("the account's terms changed", day=_reach(day, was, Timeline(records))) and limited:
                self._bar_old_records(day)
        state.terms = records
        return Merged(changed=True)

    def _as_reconnection(self, record: Account) -> Account:
        """A row whose own `since` comes after a closure reconnects the account, whichever of the two came first."""
        terms = self._state.terms
        if not terms or _change_day(record) != date.min or _change_day(terms[0]) != date.min:
            return record
        first = terms[0]
        on_record = any(each.starts == record.since for each in terms[1:]) and record.version == 1
        after_closure = record.version == 1 and Timeline(terms).until <= record.since
        if record.since > first.since and (on_record or after_closure):
            return record.model_copy(update={"since": first.since, "effective_from": record.since})
        if record.version == first.version == 1 and record.until and record.until <= first.since:
            later = first.model_copy(update={"since": record.since, "effective_from": first.since})
            self._state.terms = [later, *terms[1:]]
        return record

    def record_history(self, message: History) -> Merged:
        merged, history = Merged(), self._state.history
        for past in message.months:
            held = history.get(past.month)
            known = (_described(*held[:2]), held[2]) if held else None
            new = _described(past.kwh, past.max_demand_kw), message.version
            if merged.takes("history", held=known, new=new, where=f"for {past.month}"):
                history[past.month] = past.kwh, past.max_demand_kw, message.version
        if merged.changed:
            self._state.note_change("the history changed", day=date.min)
        return merged

    def record_intervals(self, block: Intervals) -> Merged:
        state, day = self._state, block.start.date()
        begins, held = self._holding(block.account, day)
        index = (day - begins).days
        stored, merged = merge_block(held and held.part(index, index + 1), block)
        if merged.changed:
            self._put_day(block.account, day, stored, run=(begins, held))
            first, last = state.interval_days or (day, day)
            state.interval_days = min(first, day), max(last, day)
            if state.checkpoint and state.note_change(_why(block, merged), day=day):
                self._bar(block, merged, day)
        return merged

    def _put_day(self, account: str, day: date, stored: IntervalDays, *, run: tuple[date, IntervalDays | None]) -> None:
        (begins, held), shelf = run, self._shelves.intervals
        if held and held.days > 1:
            # A run is broken up into its days. The last takes the run's own key.
            for each, one in held.each_day(begins):
                shelf.put(account, each.isoformat(), one)
        shelf.put(account, day.isoformat(), stored)

    def _holding(self, account: str, day: date) -> tuple[date, IntervalDays | None]:
        """What is stored with this day in it, and its first day."""
        state, shelf = self._state, self._shelves.intervals
        if not (state.interval_days and state.interval_days[0] <= day <= state.interval_days[1]):
            return day, None
        if state.runs_through and day <= state.runs_through:
            month = with_first_days(shelf.group(account, month_of(day)))
            return next(((first, held) for first, held in month if 0 <= (day - first).days < held.days), (day, None))
        return day, shelf.get(account, day.isoformat())

    def record_run(self, run: IntervalRun) -> Merged | None:
        """None unless it repeats a stored run, or lies after all that is stored and all that is closed."""
        state = self._state
        days = IntervalDays(minutes=run.minutes, coarsest=run.minutes, days=len(run.origins), series=run.series)
        first, last = state.interval_days or (run.first, date.min)
        if run.first <= last or run.first < state.closed_until:
            return Merged() if self._holding(run.account, run.first) == (run.first, days) else None
        self._shelves.intervals.put(run.account, run.last.isoformat(), days)
        state.interval_days, state.runs_through = (first, run.last), run.last
        return Merged(changed=True)

    def record_register(self, reading: Register) -> Merged:
        state, at, shelf = self._state, reading.read_at, self._shelves.registers
        first, last = state.read_between or (at, at)
        key = reading_key(at, reading.meter)
        held = shelf.get(reading.account, key) if state.read_between and first <= at <= last else None
        stored, merged = merge_reading(held, reading)
        if merged.changed:
            shelf.put(reading.account, key, stored)
            state.read_between = min(first, at), max(last, at)
            if state.note_change(_why(reading, merged), reading=at):
                self._bar(reading, merged, at.date() - DAY)
            if day := self._exchange_in_doubt(reading):
                state.note_change(_why(reading, merged), day=day)
        return merged

    def _exchange_in_doubt(self, reading: Register) -> date | None:
        """A reading of a meter that seemed replaced, or of one that seemed stray, explains earlier days anew."""
        state = self._state
        if not (state.checkpoint and state.terms and (len(state.checkpoint.position.meters) > 1 or state.refused)):
            return None
        named = reading.meter or Timeline(state.terms).on(reading.read_at.date()).meter or ""
        meters = state.checkpoint.position.meters
        read_on = {meter: max(shown.at.date() for shown in registers.values()) for meter, registers in meters.items()}
        own = [day for meter, day in read_on.items() if same_meter(meter, named)]
        if own:
            return own[0] if own[0] < max(read_on.values()) else None
        refused = [key for key in state.refused if named and same_meter(key.partition(" ")[2], named)]
        return date.fromisoformat(refused[0][:10]) - DAY if refused else None

    def withdraw(self, command: WithdrawReading) -> Merged:
        state = self._state
        if held := next((each for each in state.withdrawals or () if each.command_id == command.command_id), None):
            same = held.model_dump(exclude={"origin"}) == command.model_dump(exclude={"origin"})
            return Merged(conflict=None if same else f"command_id {command.command_id} was used for another command")
        why = f"a reading was withdrawn by {command.by} ({command.why})"
        until = command.until or command.at + timedelta.resolution
        found = self._withdraw_registers(command, until, why)
        if not command.meter:
            found |= self._withdraw_intervals(command, until, why)
        if not state.terms:
            # It has no bills, so a history under a mistyped account number can go too.
            months = [month for month in state.history if command.at.date() <= day_in(month, 1) < until.date()]
            state.history = {month: past for month, past in state.history.items() if month not in months}
            found |= bool(months)
        if not found:
            when = f"from {command.at} to {command.until}" if command.until else f"at {command.at}"
            raise Refusal(f"The account has no reading {when} to withdraw; give the time that it was sent with")
        state.withdrawals = [*(state.withdrawals or ()), command]
        return Merged(changed=True)

    def _withdraw_registers(self, command: WithdrawReading, until: datetime, why: str) -> bool:
        shelf, found = self._shelves.registers, False
        for key, stored in shelf.between(command.account, reading_key(command.at, None)).items():
            own = not command.meter or same_meter(command.meter, stored.meter or "")
            if own and stored.at < until and not stored.withdrawn:
                stored.withdrawn = found = True
                shelf.put(command.account, key, stored)
                self._state.note_change(why, reading=stored.at, day=self._first_exchange())
        return found

    def _first_exchange(self) -> date | None:
        """A later reading can have decided how an exchange was billed."""
        checkpoint = self._state.checkpoint
        return date.min if checkpoint and len(checkpoint.position.meters) > 1 else None

    def _withdraw_intervals(self, command: WithdrawReading, until: datetime, why: str) -> bool:
        first, last = self._state.interval_days or (date.max, date.min)
        first, last, found = max(first, command.at.date()), min(last, until.date()), False
        for index in range((last - first).days + 1):
            day = first + index * DAY
            midnight = datetime.combine(day, time.min)
            minutes = [ceil((at - midnight) / timedelta(minutes=1)) for at in (command.at, until)]
            begins, held = self._holding(command.account, day)
            offset = (day - begins).days
            if held and (without := withdrawn(held.part(offset, offset + 1), *minutes)):
                self._put_day(command.account, day, without, run=(begins, held))
                self._state.note_change(why, day=day)
                found = True
        return found

    def _bar(self, reading: Reading, merged: Merged, day: date) -> None:
        if merged.corrected and reading.reason in (SLOW_METER, FAST_METER):
            limit, starts = self._limits()[0], self._state.last_starts
            if limit is not None and self._state.checkpoint and len(starts) >= limit:
                self._add_bar(day, starts[-limit] if limit else self._state.checkpoint.position.start)
        elif merged.corrected == {"max_demand_kw"}:
            self._bar_old_records(day)

    def _bar_old_records(self, day: date) -> None:
        if (months := self._limits()[1]) is not None and self._state.checkpoint:
            self._add_bar(day, months_after(self._today or self._state.checkpoint.position.start, -months))

    def _limits(self) -> tuple[int | None, int | None]:
        state = self._state
        day = self._today or (state.checkpoint.position.start if state.checkpoint else date.min)
        rule = self._catalogue.rules(frozenset({state.terms[-1].disco}), day).back_billing
        return (rule.meter_cycles, rule.record_months) if rule else (None, None)

    def _add_bar(self, start: date, end: date) -> None:
        if (pending := self._state.rework) and start < end:
            earliest = min([start, *(first for first, last in pending.bars if last == end)])
            pending.bars = [*(bar for bar in pending.bars if bar[1] != end), (earliest, end)]


def opening_balance(terms: list[Account]) -> Decimal:
    """The earliest row that states one counts, so a later row that repeats it does not post it again."""
    return next((record.opening_balance for record in terms if record.opening_balance is not None), Decimal(0))


def _change_day(record: Account) -> date:
    """The row that opens an account is one row whatever its `since`, so that `since` can be corrected."""
    return record.starts if record.starts > record.since else date.min


def _reach(day: date, old: Timeline, new: Timeline) -> date:
    """The start of the first cycle that a change of terms from this day, or of the supply's dates, can touch."""
    edges = [{edge for span in timeline.supply for edge in span} for timeline in (old, new)]
    day = min([day, *(edge - DAY for edge in edges[0] ^ edges[1])])
    return day if day <= new.since else previous_cycle_day(day + DAY, new.on(day).cycle_day)


def _difference(held: Account, new: Account) -> str | None:
    old, now = held.model_dump(exclude=_NOT_CONTENT), new.model_dump(exclude=_NOT_CONTENT)
    changes = [f"{name} is {now[name]}, but {old[name]} is on record" for name in old if old[name] != now[name]]
    advice = f"for a change, give a later effective_from; for a correction, version {held.version + 1}"
    return f"{', '.join(changes[:3])}; {advice}" if changes else None


def _described(kwh: int, demand: Decimal | None) -> str:
    return f"{kwh} units" + ("" if demand is None else f" and {demand} kW")


def _why(reading: Reading, merged: Merged) -> str:
    what = "a reading was corrected" if merged.corrected else "a reading came in"
    return f"{what} ({reading.reason})" if reading.reason else what
