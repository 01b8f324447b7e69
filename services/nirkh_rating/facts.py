"""Record what a message says of an account, and note which closed periods it puts in doubt."""

from datetime import date
from decimal import Decimal

from nirkh.catalogue.lookup import Catalogue
from nirkh.days import DAY, month_of, months_after
from nirkh.inputs import FAST_METER, SLOW_METER, Account, History, Intervals, Reading, Register
from nirkh.metering.days import IntervalDays, merge_block
from nirkh.metering.merging import Merged
from nirkh.metering.readings import merge_reading, reading_key
from nirkh.metering.timeline import Timeline
from nirkh.runs import Run
from nirkh_rating.state import RatingState
from nirkh_rating.stored import Shelves, with_first_days

_NOT_CONTENT = {"origin", "version", "effective_from"}
# A mistake in one of these is put right only as far back as the limit for records.
_LIMITED_TERMS = {"tariff", "underlying_tariff", "multiplier", "sanctioned_load_kw"}


class Facts:
    def __init__(self, state: RatingState, shelves: Shelves, catalogue: Catalogue, today: date | None) -> None:
        self._state, self._shelves, self._catalogue, self._today = state, shelves, catalogue, today

    def record_terms(self, record: Account) -> Merged:
        state = self._state
        held = next((terms for terms in state.terms if _change_day(terms) == _change_day(record)), None)
        if held and record.version <= held.version:
            return Merged(conflict=_difference(held, record) if record.version == held.version else None)
        if state.terms and state.checkpoint:
            was = Timeline(state.terms).on(record.starts)
            day = _change_day(record)
            # A new end date moves the last period, wherever the row that brings it starts.
            ends = [until - DAY for until in (state.terms[-1].until, record.until) if until]
            if state.note_change("the account's terms changed", day=min(day, *ends) if ends else day) and any(
                getattr(was, name) != getattr(record, name) for name in _LIMITED_TERMS
            ):
                self._bar_old_records(day)
        kept = record.model_copy(update={"origin": None})
        state.terms = sorted([*(terms for terms in state.terms if terms is not held), kept], key=_change_day)
        return Merged(changed=True)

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
        state, day, shelf = self._state, block.start.date(), self._shelves.intervals
        begins, held = self._holding(block.account, day)
        index = (day - begins).days
        stored, merged = merge_block(held and held.part(index, index + 1), block)
        if merged.changed:
            if held and held.days > 1:
                # A run is broken up into its days. The last takes the run's own key.
                for each, one in held.each_day(begins):
                    shelf.put(block.account, each.isoformat(), one)
            shelf.put(block.account, day.isoformat(), stored)
            first, last = state.interval_days or (day, day)
            state.interval_days = min(first, day), max(last, day)
            if state.checkpoint and state.note_change(_why(block, merged), day=day):
                self._bar(block, merged, day)
        return merged

    def _holding(self, account: str, day: date) -> tuple[date, IntervalDays | None]:
        """What is stored with this day in it, and its first day."""
        state, shelf = self._state, self._shelves.intervals
        if not (state.interval_days and state.interval_days[0] <= day <= state.interval_days[1]):
            return day, None
        if state.runs_through and day <= state.runs_through:
            month = with_first_days(shelf.group(account, month_of(day)))
            return next(((first, held) for first, held in month if 0 <= (day - first).days < held.days), (day, None))
        return day, shelf.get(account, day.isoformat())

    def record_run(self, run: Run) -> Merged | None:
        """None unless it repeats a stored run, or lies after all that is stored and all that is closed."""
        state = self._state
        days = IntervalDays(minutes=run.minutes, coarsest=run.minutes, days=len(run.origins), series=run.series)
        first, last = state.interval_days or (run.first, date.min)
        if run.first <= last or (state.checkpoint and run.first < state.checkpoint.position.start):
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
        return merged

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
