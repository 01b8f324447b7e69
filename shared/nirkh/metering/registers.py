"""Walk register readings in order, deciding whose each is, which to believe, and which days none measures."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from nirkh.metering.exchanges import Shown, continued, most_advance
from nirkh.metering.lookahead import OFF_PEAK, PEAK, TOTAL, register_values
from nirkh.metering.readings import StoredReading
from nirkh.metering.register_sums import Meters, RegisterSums
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Account, same_meter
from nirkh.model.money import ZERO

__all__ = ["OFF_PEAK", "PEAK", "TOTAL", "Gap", "Meters", "Walk"]


class Gap(NamedTuple):
    """Days that no reading measures. A `cause` is for operators; a defective meter was reported on `found_on`.

    While they are `awaited`, the next reading can still measure them.
    """

    days: Span
    defective: bool = False
    found_on: date | None = None
    cause: str | None = None
    awaited: bool = False


class Walk(RegisterSums):
    """It looks `ahead`, at all the readings still to come, to tell an exchange from a mistyped meter number."""

    def __init__(
        self, meters: Meters, defective: bool, timeline: Timeline, ahead: Sequence[StoredReading] = ()
    ) -> None:
        super().__init__(meters, timeline, ahead)
        self.defective = self.was_defective = defective
        self.stopped = False
        self.refused: list[tuple[StoredReading, str]] = []
        # Each new meter, when it was first read, and the meters that were known then.
        self._installed: list[tuple[str, datetime, list[str]]] = []
        self._gaps = [Gap(Span(date.min, date.max), defective=True)] if defective else []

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
                second = self._ahead.following(meter, TOTAL, reading.at, 1)
                if (in_doubt and not second) or (not on_record and self._ahead.runs_on(old, shown, reading.at)):
                    raise Refusal(
                        f"Meter {meter} is not on this account, whose meter {old} was read again afterwards; "
                        "if it is a new meter, send an accounts row for it, and otherwise withdraw the reading"
                    )
                if in_doubt and self._timeline.has_meter(old) and second[0][0].at < next_reading.at:
                    self._notices.append(
                        f"Meter {meter} is billed from {reading.at.date()}, though it is on no accounts row and {old} "
                        "was read later; send a row for it, or withdraw its readings."
                    )
                # Read on the day of the exchange, it has only that day's units left to give.
                read_that_day = shown.at.date() == reading.at.date()
                too_much = read_that_day and self._over_a_days_use(old, shown, next_total)
                if shown.at < reading.at and next_total >= shown.value and not too_much:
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
