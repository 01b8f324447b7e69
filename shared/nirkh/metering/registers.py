"""Walk register readings in time order, adding up each meter's advance and refusing a register that falls."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.fixed import power_factor
from nirkh.metering.advances import Advance
from nirkh.metering.checks import impossible, most_kw
from nirkh.metering.exchanges import Shown, continued, most_advance
from nirkh.metering.lookahead import DEMAND, OFF_PEAK, PEAK, TOTAL, Lookahead, register_values
from nirkh.metering.quantities import IMPLAUSIBLE_LOAD, Energy, Measured, reactive_ratio
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.bills import MeterRead
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Account, same_meter
from nirkh.model.money import ZERO, nearest, plain

__all__ = ["OFF_PEAK", "PEAK", "TOTAL", "Gap", "Meters", "Walk"]

_EXPORT_PEAK = "register_export_peak_kwh"
_EXPORT_OFF_PEAK = "register_export_off_peak_kwh"
_EXPORT = "register_export_kwh"
_EXPORTS = (_EXPORT_PEAK, _EXPORT_OFF_PEAK, _EXPORT)
_KVARH = "register_kvarh"
# Three registers, each read to the whole unit at both ends, can disagree by this much.
_SLACK_KWH = 2
# A head-end's tables round differently, so an idle register can seem to fall by its last digit.
_JITTER_KWH = Decimal("0.01")

_OR_THE_EARLIER = "if it is the earlier reading that is wrong, correct or withdraw that"
# A blank export register is looked for in this long a time.
_EXPORT_AWAITED = 62 * DAY

# The last accepted value of each register of each meter. A meter without a number is "".
Meters = Mapping[str, Mapping[str, Shown]]


class Gap(NamedTuple):
    """Days that no reading measures. A `cause` is for operators; a defective meter was reported on `found_on`.

    While they are `awaited`, the next reading can still measure them.
    """

    days: Span
    defective: bool = False
    found_on: date | None = None
    cause: str | None = None
    awaited: bool = False


class Walk:
    """It looks `ahead`, at all the readings still to come, to tell an exchange from a mistyped meter number."""

    def __init__(
        self, meters: Meters, defective: bool, timeline: Timeline, ahead: Sequence[StoredReading] = ()
    ) -> None:
        self.meters = {meter: dict(registers) for meter, registers in meters.items()}
        self.defective = self.was_defective = defective
        self.stopped = False
        self.refused: list[tuple[StoredReading, str]] = []
        self.imports: list[Advance] = []
        self._timeline = timeline
        self._ahead = Lookahead(ahead, timeline)
        self._exports: list[Advance] = []
        self._exports_by_rate = any(_EXPORT_PEAK in shown or _EXPORT_OFF_PEAK in shown for shown in meters.values())
        self._advance: dict[str, Decimal] = {}
        self._total_of: dict[str, Decimal] = {}
        self._opening: dict[tuple[str, str], tuple[Decimal, Decimal]] = {}
        self._demand: Decimal | None = None
        # Each new meter, when it was first read, and the meters that were known then.
        self._installed: list[tuple[str, datetime, list[str]]] = []
        self._gaps = [Gap(Span(date.min, date.max), defective=True)] if defective else []
        self._warnings: list[str] = []
        self._faults: list[str] = []
        self._notices: list[str] = []

    def take(self, reading: StoredReading) -> bool:
        """Whether the reading was accepted, and is of a kind that can close a period."""
        if reading.defective:
            self._found_defective(reading.at.date())
            return True
        terms = self._timeline.on(reading.at.date())
        values = register_values(reading, terms)
        meter = self._meter_of(reading, terms, values.get(TOTAL))
        try:
            if TOTAL in values and self.meters and meter not in self.meters:
                meter = self._new_meter(meter, reading, values[TOTAL])
            shown = self.meters.get(meter, {}).get(TOTAL)
            if shown and (shown.at > reading.at or shown == (reading.at, values.get(TOTAL))):
                # It was taken early, as the last reading of a meter that had been replaced.
                return False
            self._refuse_stray(meter, reading, values)
            self._add(meter, reading, values, reading.at.date())
        except Refusal as refusal:
            self.refused.append((reading, str(refusal)))
            return False
        if self.defective and TOTAL in values:
            self.defective = False
            self._gaps[-1] = self._gaps[-1]._replace(days=Span(self._gaps[-1].days.start, reading.at.date()))
        return TOTAL in values

    def stop(self, *, defective: bool = False, cause: str | None = None, for_good: bool = False) -> None:
        """No reading closes the period, so the days since the last are unmeasured."""
        self.stopped = True
        if defective:
            self._found_defective(date.max)
        elif not self.defective:
            self._gaps.append(Gap(Span(self._last_read(self.meters), date.max), cause=cause, awaited=not for_good))

    def fill_blank_exports(self, at: datetime) -> datetime:
        """Give a closing reading its share of the exports that a later one shows. Returns the last moment it heeds."""
        heeds_until = at
        terms = self._timeline.on(at.date() - DAY)
        for meter, shown in self.meters.items() if terms.export_scheme else ():
            read_now = TOTAL in shown and shown[TOTAL].at == at
            for name in [name for name in _EXPORTS if read_now and name in shown and shown[name].at.date() < at.date()]:
                old = shown[name]
                heeds_until = at + _EXPORT_AWAITED
                later = self._ahead.following(meter, name, at, 1)
                if later and later[0][0].at <= heeds_until and later[0][1] >= old.value:
                    share = Decimal((at - old.at).days) / (later[0][0].at - old.at).days
                    value = old.value + nearest((later[0][1] - old.value) * share)
                    filled = StoredReading(at=at, values={name: (value, 1)})
                    self._add(meter, filled, {name: min(value, later[0][1])}, at.date())
                    self._warnings.append("The closing reading has no export, so a later one's is shared by days.")
                else:
                    self._warnings.append("The closing reading has no export. It will be credited when it is read.")
        return heeds_until

    def gaps(self) -> list[Gap]:
        """Besides a defective meter's days, use is lost where a meter was replaced without change-day readings."""
        found = list(self._gaps)
        for meter, at, earlier in self._installed:
            days = Span(self._last_read(earlier), at.date())
            if days.end - days.start > DAY:
                cause = (
                    f"Meter {meter or 'without a number'} starts on {days.end}, but the old meter has no reading "
                    f"after {days.start}; its last reading and the new meter's first would measure the days between."
                )
                found.append(Gap(days, cause=cause))
        return found

    def gap_on(self, day: date) -> Gap | None:
        return next((gap for gap in self.gaps() if gap.days.start < day < gap.days.end), None)

    def _last_read(self, meters: Iterable[str]) -> date:
        shown = [self.meters[meter].get(TOTAL) for meter in meters if meter in self.meters]
        return max((each.at.date() for each in shown if each), default=date.min)

    def _found_defective(self, day: date) -> None:
        """Nothing that the meter shows from its last good reading to its next can be trusted."""
        if not self.defective:
            defect = Gap(Span(self._last_read(self.meters), date.max), defective=True, found_on=day)
            self._gaps = [*self.gaps(), defect]
            self._installed = []
        self.meters = {}
        self._opening = {}
        self._total_of = {}
        self.defective = self.was_defective = True

    def _new_meter(self, meter: str, reading: StoredReading, total: Decimal) -> str:
        """The meter that a reading with an unknown number is of. The old meter's later readings, if any, decide."""
        old = max(self.meters, key=lambda known: self._last_read([known]))
        shown = self.meters[old].get(TOTAL)
        if old and shown:
            if self._was_mistyped(old, shown, meter, Shown(reading.at, total)):
                self._warnings.append(f"The reading of meter {old} on {shown.at.date()} is taken as {meter}'s.")
                self._renumber(old, meter)
                return meter
            if later := self._ahead.following(old, TOTAL, reading.at, 1):
                next_reading, next_total = later[0]
                on_record = self._timeline.has_meter(meter)
                in_doubt = not on_record and next_reading.at.date() > reading.at.date()
                if in_doubt and shown.value <= total <= next_total:
                    self._warnings.append(f"The reading of meter {meter} on {reading.at.date()} is taken as {old}'s.")
                    return old
                read_once = not self._ahead.following(meter, TOTAL, reading.at, 1)
                if (in_doubt and read_once) or (not on_record and self._ahead.runs_on(old, shown, reading.at)):
                    raise Refusal(
                        f"Meter {meter} is not on this account, whose meter {old} was read again afterwards; "
                        "if it is a new meter, send an accounts row for it, and otherwise withdraw the reading"
                    )
                # Read on the day of the exchange, it has only that day's units left to give.
                read_that_day = shown.at.date() == reading.at.date()
                if next_total >= shown.value and not (read_that_day and self._over_a_days_use(old, shown, next_total)):
                    terms = self._timeline.on(next_reading.at.date())
                    self._add(old, next_reading, register_values(next_reading, terms), reading.at.date())
        self._installed.append((meter, reading.at, list(self.meters)))
        return meter

    def _over_a_days_use(self, meter: str, shown: Shown, value: Decimal) -> bool:
        terms = self._timeline.of(meter, shown.at.date())
        return value - shown.value > most_advance(terms, shown, Shown(shown.at + DAY, value))

    def _was_mistyped(self, old: str, shown: Shown, meter: str, new: Shown) -> bool:
        """Whether the known meter is on no accounts row, and the account's own continues its register."""
        terms = self._timeline.on(shown.at.date())
        on_record = self._timeline.has_meter(old)
        continues = 0 <= new.value - shown.value <= most_advance(terms, shown, new)
        return not on_record and same_meter(terms.meter or "", meter) and continues and new.at - shown.at > DAY

    def _renumber(self, old: str, new: str) -> None:
        self.meters[new] = self.meters.pop(old)
        self._total_of = {new if meter == old else meter: kwh for meter, kwh in self._total_of.items()}
        self._opening = {(new if meter == old else meter, name): v for (meter, name), v in self._opening.items()}

    def _refuse_stray(self, meter: str, reading: StoredReading, values: Mapping[str, Decimal]) -> None:
        last = self.meters.get(meter, {})
        for name in filter(last.__contains__, values):
            if later := self._ahead.contradicts(meter, name, last[name], Shown(reading.at, values[name])):
                raise Refusal(
                    f"{name} is {values[name]} at {reading.at}, but the readings after it show {later[0]} and "
                    f"{later[1]}; correct it with a higher version, or withdraw it"
                )
        if len(self.meters) > 1 and TOTAL in last and values.get(TOTAL, ZERO) > last[TOTAL].value:
            # Its last reading, taken on or after the exchange, has been counted already.
            fitted = [self._timeline.on(at.date()).meter or "" for at in (last[TOTAL].at, reading.at)]
            replaced = all(each and not same_meter(each, meter) for each in fitted)
            successor_read = any(same_meter(known, fitted[1]) for known in self.meters)
            was_fitted = self._timeline.has_meter(meter, by=reading.at.date())
            if replaced and successor_read and was_fitted and reading.at.date() > last[TOTAL].at.date():
                raise Refusal(f"Meter {meter} was replaced by {fitted[1]}; withdraw its later readings")

    def _note_first_exports(self, last: Mapping[str, Shown], values: Mapping[str, Decimal], day: date) -> None:
        first = last and not any(name in last for name in _EXPORTS) and any(values.get(name) for name in _EXPORTS)
        if first and self._timeline.on(day - DAY).export_scheme and day > self._timeline.since:
            self._notices.append(
                f"Export is first read on {day}, so what it shows earns nothing; send its opening reading to credit it."
            )

    def _add(self, meter: str, reading: StoredReading, values: dict[str, Decimal], used_by: date) -> None:
        """Count a reading's advances as energy used up to a day."""
        last = self.meters.get(meter, {})
        values |= {n: old.value for n, old in last.items() if n in values and 0 < old.value - values[n] <= _JITTER_KWH}
        steps = self._steps(meter, reading, values)
        for name, (advance, multiplier) in sorted(steps.items()):
            kwh = advance * multiplier
            self._advance[name] = self._advance.get(name, ZERO) + kwh
            self._opening.setdefault((meter, name), (last[name].value, multiplier))
            if name == TOTAL:
                self._total_of[meter] = self._total_of.get(meter, ZERO) + kwh
                self.imports.append(Advance(Span(last[name].at.date(), used_by), kwh))
            elif name in (_EXPORT_PEAK, _EXPORT_OFF_PEAK) or (name == _EXPORT and not self._exports_by_rate):
                self._exports.append(Advance(Span(last[name].at.date(), used_by), kwh, name == _EXPORT_PEAK))
        if DEMAND in reading.values and last:
            multiplier = steps[TOTAL][1] if TOTAL in steps else self._timeline.on(reading.at.date()).multiplier
            self._demand = max(self._demand or ZERO, plain(reading.values[DEMAND][0] * multiplier))
        self._note_first_exports(last, values, reading.at.date())
        if values:
            self.meters[meter] = last | {name: Shown(reading.at, value) for name, value in values.items()}

    def _meter_of(self, reading: StoredReading, terms: Account, total: Decimal | None) -> str:
        named = reading.meter or terms.meter or ""
        if named in self.meters:
            return named
        if respelt := next((meter for meter in self.meters if same_meter(meter, named)), None):
            return respelt
        if total is None:
            return named
        totals = {meter: shown[TOTAL] for meter, shown in self.meters.items() if TOTAL in shown}
        known = continued(totals, Shown(reading.at, total), number=reading.meter, timeline=self._timeline)
        if known != "":
            return known or named
        if reading.meter is None and terms.meter != self._timeline.on(reading.at.date() - DAY).meter:
            return known
        # The meter had no number until now.
        self._renumber(known, named)
        return named

    def _steps(
        self, meter: str, reading: StoredReading, values: Mapping[str, Decimal]
    ) -> dict[str, tuple[Decimal, Decimal]]:
        """Each register's advance and its multiplier: the one in force when the advance began."""
        last = self.meters.get(meter, {})
        steps = dict[str, tuple[Decimal, Decimal]]()
        for name, value in values.items():
            if old := last.get(name):
                terms = self._timeline.of(meter, old.at.date())
                new = Shown(reading.at, value)
                if name not in reading.values and all(n in steps and last[n].at == old.at for n in (PEAK, OFF_PEAK)):
                    # A total that we added up has no dials of its own to roll over.
                    advance = steps[PEAK][0] + steps[OFF_PEAK][0]
                else:
                    advance = _advance(name, old, new, terms)
                steps[name] = advance, terms.multiplier
                self._judge(name, advance, old, new, terms)
        return steps

    def _judge(self, name: str, advance: Decimal, old: Shown, new: Shown, terms: Account) -> None:
        if advance <= most_advance(terms, old, new) + _SLACK_KWH or name == _KVARH:
            return
        if name == TOTAL:
            self._warnings.append(
                f"Use up to {new.at.date()} is over {IMPLAUSIBLE_LOAD} times what the sanctioned load can draw."
            )
        # A reading without a time of day may have been taken at any hour of it.
        hours = int((new.at - old.at + DAY).total_seconds()) // 3600
        most = max(most_kw(terms), most_kw(self._timeline.on(new.at.date())))
        if (advance - _SLACK_KWH) * terms.multiplier > most * hours:
            kwh = plain(advance * terms.multiplier)
            self._faults.append(impossible(f"{name} gives {kwh} units from {old.at} to {new.at}"))

    def measured(self, time_of_use: bool) -> Measured:
        wh = {name: nearest(advance * 1000) for name, advance in self._advance.items()}
        total = wh.get(TOTAL, 0)
        peak = wh.get(PEAK)
        unsplit = 0 if peak is None else self._unsplit_wh()
        off_peak = wh.get(OFF_PEAK, total - unsplit - (peak or 0))
        if peak is not None and unsplit and off_peak >= 0:
            # Time of use begins or ends with an exchange, so the plain meter's units are split as the other's are.
            moved = unsplit * peak // max(peak + off_peak, 1)
            peak = peak + moved
            off_peak = off_peak + unsplit - moved
        slack = _SLACK_KWH * 1000 * sum(scale for (_, name), (_, scale) in self._opening.items() if name == TOTAL)
        exports = wh.get(_EXPORT_PEAK, 0), wh.get(_EXPORT_OFF_PEAK, 0)
        warnings = list(dict.fromkeys(self._warnings))[:2]
        faults = list(self._faults)
        if _EXPORT in wh and not self._exports_by_rate:
            exports = 0, wh[_EXPORT]
            warnings += ["The meter gives export only as a total, so it counts as off-peak."] if time_of_use else []
        adds_up = peak is not None and off_peak >= 0 and abs(peak + off_peak - total) <= slack
        # A meter that is not set to time of use may show rate registers that never move.
        if peak is not None and not adds_up and (time_of_use or (OFF_PEAK in wh and peak + off_peak)):
            faults.append(_not_adding_up("Peak and off-peak", peak + max(off_peak, 0), total))
        if _EXPORT in wh and _EXPORT_PEAK in wh and _EXPORT_OFF_PEAK in wh and abs(sum(exports) - wh[_EXPORT]) > slack:
            faults.append(_not_adding_up("Peak and off-peak export", sum(exports), wh[_EXPORT]))
        # With nothing measured, units that were carried keep their own registers.
        split = time_of_use and (adds_up or not wh)
        return Measured(
            energy=Energy(peak or 0, off_peak, *exports) if split else Energy(0, total, 0, sum(exports)),
            split=split,
            max_demand_kw=self._demand,
            power_factor=power_factor(wh=total, varh=wh[_KVARH]) if _KVARH in wh else None,
            readings=[self._read(meter, name) for meter, name in self._opening],
            warnings=warnings,
            faults=faults,
            notices=self._notices,
            exports=self._exports,
            kvarh_per_kwh=reactive_ratio(wh=total, varh=wh[_KVARH]) if _KVARH in wh else None,
        )

    def _unsplit_wh(self) -> int:
        """What the meters that have no peak register measured."""
        plain_kwh = [kwh for meter, kwh in self._total_of.items() if PEAK not in self.meters[meter]]
        return nearest(sum(plain_kwh, ZERO) * 1000)

    def _read(self, meter: str, name: str) -> MeterRead:
        (previous, multiplier) = self._opening[meter, name]
        shown = self.meters[meter][name]
        return MeterRead(
            meter=meter or None,
            name=name.removeprefix("register_"),
            previous=previous,
            present=shown.value,
            multiplier=multiplier,
            read_at=shown.at,
        )


def _not_adding_up(parts: str, wh: int, total_wh: int) -> str:
    shown = [plain(Decimal(each) / 1000) for each in (wh, total_wh)]
    return (
        f"{parts} registers give {shown[0]} units, but the total gives {shown[1]}; "
        "correct the wrong reading with a higher version, or withdraw it with `nirkh record withdrawal`"
    )


def _advance(name: str, old: Shown, new: Shown, terms: Account) -> Decimal:
    if (advance := new.value - old.value) >= 0:
        return advance
    fell = f"{name} fell from {old.value} to {new.value} at {new.at}"
    if terms.dials is None:
        advice = "if it rolled over, give the account's dials, and if it is a new meter, its number"
        raise Refusal(f"{fell}; {advice}; {_OR_THE_EARLIER}")
    full: int = 10**terms.dials
    at_the_ends = full * 9 <= old.value * 10 < full * 10 and new.value * 10 < full
    if at_the_ends and advance + full < most_advance(terms, old, new):
        return advance + full
    raise Refusal(f"{fell}, which cannot be a rollover of {terms.dials} dials; {_OR_THE_EARLIER}")
