"""Walk register readings in time order, adding up each meter's advance and refusing a register that falls."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal

from nirkh.billing.fixed import power_factor
from nirkh.bills import MeterRead
from nirkh.days import DAY
from nirkh.errors import Refusal
from nirkh.inputs import Account
from nirkh.metering.exchanges import Shown, continued, most_advance
from nirkh.metering.quantities import IMPLAUSIBLE_LOAD, Energy, Measured
from nirkh.metering.readings import StoredReading
from nirkh.metering.timeline import Timeline
from nirkh.money import ZERO, nearest, plain

TOTAL, PEAK, OFF_PEAK = "register_kwh", "register_peak_kwh", "register_off_peak_kwh"
_EXPORT_PEAK, _EXPORT_OFF_PEAK = "register_export_peak_kwh", "register_export_off_peak_kwh"
_EXPORT, _KVARH, _DEMAND = "register_export_kwh", "register_kvarh", "max_demand_kw"
# Three registers, each read to the whole unit at both ends, can disagree by this much.
_SLACK_KWH = 2
# A head-end's tables round differently, so an idle register can seem to fall by its last digit.
_JITTER_KWH = Decimal("0.01")

# The last accepted value of each register of each meter. A meter without a number is "".
Meters = Mapping[str, Mapping[str, Shown]]


class Walk:
    def __init__(self, meters: Meters, defective: bool, timeline: Timeline) -> None:
        self.meters = {meter: dict(registers) for meter, registers in meters.items()}
        self.defective = self.was_defective = defective
        self.refused: list[tuple[StoredReading, str]] = []
        self._timeline = timeline
        self._exports_by_rate = any(_EXPORT_PEAK in shown or _EXPORT_OFF_PEAK in shown for shown in meters.values())
        self._advance: dict[str, Decimal] = {}
        self._total_of: dict[str, Decimal] = {}
        self._opening: dict[tuple[str, str], tuple[Decimal, Decimal]] = {}
        self._demand: Decimal | None = None
        self._installed: list[tuple[str, datetime]] = []
        self._spikes: list[str] = []

    def take(self, reading: StoredReading) -> bool:
        """Whether the reading was accepted, and is of a kind that can close a period."""
        if reading.defective:
            # Nothing that the meter shows from its last good reading to its next can be trusted.
            self.meters, self._opening, self._total_of = {}, {}, {}
            self.defective = self.was_defective = True
            return True
        terms = self._timeline.on(reading.at.date())
        values = _registers(reading, terms)
        meter = self._meter_of(reading, terms, values.get(TOTAL))
        last = self.meters.get(meter, {})
        values |= {n: old.value for n, old in last.items() if n in values and 0 < old.value - values[n] <= _JITTER_KWH}
        try:
            steps = self._steps(meter, reading, values)
        except Refusal as refusal:
            self.refused.append((reading, str(refusal)))
            return False
        if not last and self.meters:
            self._installed.append((meter, reading.at))
        for name, (advance, multiplier) in sorted(steps.items()):
            self._advance[name] = self._advance.get(name, ZERO) + advance * multiplier
            self._opening.setdefault((meter, name), (last[name].value, multiplier))
        if TOTAL in steps:
            self._total_of[meter] = self._total_of.get(meter, ZERO) + steps[TOTAL][0] * steps[TOTAL][1]
        if _DEMAND in reading.values and last:
            multiplier = steps[TOTAL][1] if TOTAL in steps else terms.multiplier
            self._demand = max(self._demand or ZERO, plain(reading.values[_DEMAND][0] * multiplier))
        if values:
            self.meters[meter] = last | {name: Shown(reading.at, value) for name, value in values.items()}
        self.defective = self.defective and TOTAL not in values
        return TOTAL in values

    def _meter_of(self, reading: StoredReading, terms: Account, total: Decimal | None) -> str:
        named = reading.meter or terms.meter or ""
        if named in self.meters or total is None:
            return named
        totals = {meter: shown[TOTAL] for meter, shown in self.meters.items() if TOTAL in shown}
        known = continued(totals, Shown(reading.at, total), number=reading.meter, timeline=self._timeline)
        if known != "":
            return known or named
        if reading.meter is None and terms.meter != self._timeline.on(reading.at.date() - DAY).meter:
            return known
        # The meter had no number until now.
        self.meters[named] = self.meters.pop(known)
        self._total_of = {meter or named: kwh for meter, kwh in self._total_of.items()}
        self._opening = {(meter or named, name): opening for (meter, name), opening in self._opening.items()}
        return named

    def _steps(
        self, meter: str, reading: StoredReading, values: Mapping[str, Decimal]
    ) -> dict[str, tuple[Decimal, Decimal]]:
        """Each register's advance and its multiplier: the one in force when the advance began."""
        last, steps = self.meters.get(meter, {}), dict[str, tuple[Decimal, Decimal]]()
        for name, value in values.items():
            if old := last.get(name):
                terms, new = self._timeline.of(meter, old.at.date()), Shown(reading.at, value)
                if name not in reading.values and all(n in steps and last[n].at == old.at for n in (PEAK, OFF_PEAK)):
                    # A total that we added up has no dials of its own to roll over.
                    advance = steps[PEAK][0] + steps[OFF_PEAK][0]
                else:
                    advance = _advance(name, old, new, terms)
                steps[name] = advance, terms.multiplier
                if name == TOTAL and advance > most_advance(terms, old, new) + _SLACK_KWH:
                    self._spikes.append(
                        f"Use up to {new.at.date()} is over {IMPLAUSIBLE_LOAD} times what the sanctioned load can draw."
                    )
        return steps

    def _unread_exchanges(self) -> list[str]:
        """Use is lost where a meter was replaced without a last reading."""
        return [
            f"Meter {new or 'without a number'} starts on {at.date()}, but the old meter has no reading for that day."
            for new, at in self._installed
            if not any(
                shown.at.date() >= at.date()
                for meter, registers in self.meters.items()
                for shown in registers.values()
                if meter != new
            )
        ]

    def measured(self, time_of_use: bool) -> Measured:
        wh = {name: nearest(advance * 1000) for name, advance in self._advance.items()}
        total, peak = wh.get(TOTAL, 0), wh.get(PEAK)
        unsplit = 0 if peak is None else self._unsplit_wh()
        off_peak = wh.get(OFF_PEAK, total - unsplit - (peak or 0))
        if peak is not None and unsplit and off_peak >= 0:
            # Time of use begins or ends with an exchange, so the plain meter's units are split as the other's are.
            moved = unsplit * peak // max(peak + off_peak, 1)
            peak, off_peak = peak + moved, off_peak + unsplit - moved
        slack = _SLACK_KWH * 1000 * sum(scale for (_, name), (_, scale) in self._opening.items() if name == TOTAL)
        exports = wh.get(_EXPORT_PEAK, 0), wh.get(_EXPORT_OFF_PEAK, 0)
        warnings = self._spikes[:1] + self._unread_exchanges()
        if _EXPORT in wh and not self._exports_by_rate:
            exports = 0, wh[_EXPORT]
            warnings += ["The meter gives export only as a total, so it counts as off-peak."] if time_of_use else []
        split = time_of_use and peak is not None and off_peak >= 0 and abs(peak + off_peak - total) <= slack
        return Measured(
            energy=Energy(peak or 0, off_peak, *exports) if split else Energy(0, total, 0, sum(exports)),
            split=split,
            max_demand_kw=self._demand,
            power_factor=power_factor(wh=total, varh=wh[_KVARH]) if _KVARH in wh else None,
            readings=[self._read(meter, name) for meter, name in self._opening],
            warnings=warnings,
        )

    def _unsplit_wh(self) -> int:
        """What the meters that have no peak register measured."""
        plain_kwh = [kwh for meter, kwh in self._total_of.items() if PEAK not in self.meters[meter]]
        return nearest(sum(plain_kwh, ZERO) * 1000)

    def _read(self, meter: str, name: str) -> MeterRead:
        (previous, multiplier), shown = self._opening[meter, name], self.meters[meter][name]
        return MeterRead(
            meter=meter or None,
            name=name.removeprefix("register_"),
            previous=previous,
            present=shown.value,
            multiplier=multiplier,
            read_at=shown.at,
        )


def _advance(name: str, old: Shown, new: Shown, terms: Account) -> Decimal:
    if (advance := new.value - old.value) >= 0:
        return advance
    fell = f"{name} fell from {old.value} to {new.value} at {new.at}"
    if terms.dials is None:
        raise Refusal(f"{fell}; if it rolled over, give the account's dials, and if it is a new meter, its number")
    full: int = 10**terms.dials
    at_the_ends = full * 9 <= old.value * 10 < full * 10 and new.value * 10 < full
    if at_the_ends and advance + full < most_advance(terms, old, new):
        return advance + full
    raise Refusal(f"{fell}, which cannot be a rollover of {terms.dials} dials")


def _registers(reading: StoredReading, terms: Account) -> dict[str, Decimal]:
    values = {name: value for name, (value, _) in reading.values.items() if name != _DEMAND}
    if TOTAL not in values and PEAK in values and OFF_PEAK in values:
        both = values[PEAK] + values[OFF_PEAK]
        values[TOTAL] = both % 10**terms.dials if terms.dials else both
    return values
