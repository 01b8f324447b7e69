"""Record what a message says of an account, and note which closed periods it puts in doubt."""

from datetime import date, datetime, time
from decimal import Decimal

from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.interval_days import IntervalDays, merge_block
from nirkh.metering.merging import Merged
from nirkh.metering.readings import StoredReading, merge_reading, reading_key
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY, months_after, previous_cycle_day
from nirkh.model.inputs import (
    FAST_METER,
    SLOW_METER,
    Account,
    History,
    Intervals,
    Reading,
    Register,
)
from nirkh.model.interval_runs import IntervalRun
from nirkh_rating.reopening import judge_earlier_again, refuse_at_limit
from nirkh_rating.state import RatingState
from nirkh_rating.stored_readings import RatingDocuments, StoredReadings

_NOT_CONTENT = {"origin", "version", "effective_from"}
# A mistake in one of these is put right only as far back as the limit for records.
_LIMITED_TERMS = {"tariff", "underlying_tariff", "multiplier", "sanctioned_load_kw"}


class Recorder:
    def __init__(self, state: RatingState, shelves: RatingDocuments, catalogue: Catalogue, today: date | None) -> None:
        self._state = state
        self._documents = shelves
        self._catalogue = catalogue
        self._today = today

    def record_terms(self, record: Account) -> Merged:
        state = self._state
        record = self._as_reconnection(record)
        held = next((terms for terms in state.terms if _change_day(terms) == _change_day(record)), None)
        if held and record.version <= held.version:
            return Merged(conflict=_difference(held, record) if record.version == held.version else None)
        kept = record.model_copy(update={"origin": None})
        records = sorted([*(terms for terms in state.terms if terms is not held), kept], key=_change_day)
        if state.terms and state.checkpoint:
            was = Timeline(state.terms)
            day = _change_day(record)
            limited = any(getattr(was.on(record.starts), name) != getattr(record, name) for name in _LIMITED_TERMS)
            now = Timeline(records)
            reach = _reach(day, was, now)
            # An earlier period may have been measured by a reading that the supply's dates now share out otherwise.
            read_from = datetime.combine(reach, time.min) if was.supply != now.supply else None
            if state.note_change("the account's terms changed", day=reach, reading=read_from) and limited:
                self._bar_old_records(day)
                if state.rework and not state.rework.old_terms:
                    state.rework.old_terms = state.terms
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
        merged = Merged()
        history = self._state.history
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
        state = self._state
        day = block.start.date()
        readings = StoredReadings(block.account, state, self._documents)
        stored, merged = merge_block(readings.day(day), block)
        if merged.changed:
            readings.put_day(day, stored)
            first, last = state.interval_days or (day, day)
            state.interval_days = min(first, day), max(last, day)
            if state.checkpoint and state.note_change(_why(block, merged), day=day):
                self._bar(block, merged, day)
        return merged

    def record_run(self, run: IntervalRun) -> Merged | None:
        """None unless it repeats a stored run, or lies after all that is stored and all that is closed."""
        state = self._state
        days = IntervalDays(minutes=run.minutes, coarsest=run.minutes, days=len(run.origins), series=run.series)
        first, last = state.interval_days or (run.first, date.min)
        if run.first <= last or run.first < state.closed_until:
            stored = StoredReadings(run.account, state, self._documents).run_with(run.first)
            return Merged() if stored == (run.first, days) else None
        self._documents.intervals.put(run.account, run.last.isoformat(), days)
        state.interval_days = (first, run.last)
        state.runs_through = run.last
        return Merged(changed=True)

    def record_register(self, reading: Register) -> Merged:
        state = self._state
        at = reading.read_at
        registers = self._documents.registers
        first, last = state.read_between or (at, at)
        key = reading_key(at, reading.meter)
        held = registers.get(reading.account, key) if state.read_between and first <= at <= last else None
        readings = StoredReadings(reading.account, state, self._documents)
        is_correction = held is not None and _corrects_dials(held, reading)
        if is_correction or (held is None and at < last):
            refuse_at_limit(readings, at, is_correction=is_correction)
        stored, merged = merge_reading(held, reading)
        if merged.changed:
            why = _why(reading, merged)
            judge_earlier_again(readings, reading, why, in_order=at >= last and not merged.corrected)
            registers.put(reading.account, key, stored)
            state.read_between = min(first, at), max(last, at)
            if state.note_change(why, reading=at):
                self._bar(reading, merged, at.date() - DAY)
        return merged

    def _bar(self, reading: Reading, merged: Merged, day: date) -> None:
        if merged.corrected and reading.reason in (SLOW_METER, FAST_METER):
            limit = self._limits()[0]
            starts = self._state.last_starts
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


def _corrects_dials(held: StoredReading, reading: Register) -> bool:
    """A slow or fast meter's correction has a limit of its own."""
    sent = {name: getattr(reading, name) for name in held.values if name != "max_demand_kw"}
    differs = any(value not in (None, held.values[name][0]) for name, value in sent.items())
    return differs and reading.version > held.version and reading.reason not in (SLOW_METER, FAST_METER)


def _change_day(record: Account) -> date:
    """The row that opens an account is one row whatever its `since`, so that `since` can be corrected."""
    return record.starts if record.starts > record.since else date.min


def _reach(day: date, old: Timeline, new: Timeline) -> date:
    """The start of the first cycle that a change of terms from this day, or of the supply's dates, can touch."""
    edges = [{edge for span in timeline.supply for edge in span} for timeline in (old, new)]
    day = min([day, *(edge - DAY for edge in edges[0] ^ edges[1])])
    return day if day <= new.since else previous_cycle_day(day + DAY, new.on(day).cycle_day)


def _difference(held: Account, new: Account) -> str | None:
    old = held.model_dump(exclude=_NOT_CONTENT)
    now = new.model_dump(exclude=_NOT_CONTENT)
    changes = [f"{name} is {now[name]}, but {old[name]} is on record" for name in old if old[name] != now[name]]
    advice = f"for a change, give a later effective_from; for a correction, version {held.version + 1}"
    return f"{', '.join(changes[:3])}; {advice}" if changes else None


def _described(kwh: int, demand: Decimal | None) -> str:
    return f"{kwh} units" + ("" if demand is None else f" and {demand} kW")


def _why(reading: Reading, merged: Merged) -> str:
    what = "a reading was corrected" if merged.corrected else "a reading came in"
    return f"{what} ({reading.reason})" if reading.reason else what
