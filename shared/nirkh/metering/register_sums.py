"""Add up what each register of each meter has advanced, refusing a register that falls."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from nirkh.billing.fixed import power_factor
from nirkh.metering.advances import Advance
from nirkh.metering.checks import impossible, most_kw
from nirkh.metering.exchanges import Shown, most_advance
from nirkh.metering.lookahead import DEMAND, OFF_PEAK, PEAK, TOTAL, Lookahead
from nirkh.metering.quantities import IMPLAUSIBLE_LOAD, Energy, Measured, reactive_ratio
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.bills import MeterRead
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Account
from nirkh.model.money import ZERO, nearest, plain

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


class RegisterSums:
    def __init__(self, meters: Meters, timeline: Timeline, ahead: Sequence[StoredReading]) -> None:
        self.meters = {meter: dict(registers) for meter, registers in meters.items()}
        self.imports: list[Advance] = []
        self._timeline = timeline
        self._ahead = Lookahead(ahead, timeline)
        self._exports: list[Advance] = []
        self._exports_by_rate = any(_EXPORT_PEAK in shown or _EXPORT_OFF_PEAK in shown for shown in meters.values())
        self._advance: dict[str, Decimal] = {}
        self._total_of: dict[str, Decimal] = {}
        self._opening: dict[tuple[str, str], tuple[Decimal, Decimal]] = {}
        self._demand: Decimal | None = None
        self._warnings: list[str] = []
        self._faults: list[str] = []
        self._notices: list[str] = []

    def fill_blank_exports(self, at: datetime) -> datetime:
        """Give a closing reading its share of the exports that a later one shows. Returns the last moment it heeds."""
        heeds_until = at
        terms = self._timeline.on(at.date() - DAY)
        for meter, shown in self.meters.items() if terms.export_scheme else ():
            read_now = TOTAL in shown and shown[TOTAL].at == at
            for name in [name for name in _EXPORTS if read_now and name in shown and shown[name].at.date() < at.date()]:
                old = shown[name]
                heeds_until = at + _EXPORT_AWAITED
                later = self._ahead.believed(meter, name, old, at)
                if later and later.at <= heeds_until:
                    share = Decimal((at - old.at).days) / max((later.at - old.at).days, 1)
                    value = min(old.value + nearest((later.value - old.value) * share), later.value)
                    self._add(meter, StoredReading(at=at, values={name: (value, 1)}), {name: value}, at.date())
                    self._warnings.append("The closing reading has no export, so a later one's is shared by days.")
                else:
                    self._warnings.append(
                        "The closing reading has no export. It is credited if this meter is read again."
                    )
        return heeds_until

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

    def _note_first_exports(self, last: Mapping[str, Shown], values: Mapping[str, Decimal], day: date) -> None:
        first = last and not any(name in last for name in _EXPORTS) and any(values.get(name) for name in _EXPORTS)
        if first and self._timeline.on(day - DAY).export_scheme and day > self._timeline.since:
            self._notices.append(
                f"Export is first read on {day}, so what it shows earns nothing; send its opening reading to credit it."
            )

    def _renumber(self, old: str, new: str) -> None:
        self.meters[new] = self.meters.pop(old)
        self._total_of = {new if meter == old else meter: kwh for meter, kwh in self._total_of.items()}
        self._opening = {(new if meter == old else meter, name): v for (meter, name), v in self._opening.items()}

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
