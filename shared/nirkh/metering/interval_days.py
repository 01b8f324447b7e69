"""One meter's stored intervals, and how a block of intervals is merged into its day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import gcd
from typing import Self

from pydantic import with_config

from nirkh.metering.merging import Merged
from nirkh.model.days import DAY, MINUTES_A_DAY
from nirkh.model.inputs import DEFECTIVE, OUTAGE, Intervals
from nirkh.model.interval_runs import CHANNELS
from nirkh.model.packing import IN_BASE64, pack, share, unpack

MISSING = -1
FAULTY = -2
WITHDRAWN = -3


@with_config(IN_BASE64)
@dataclass(slots=True, kw_only=True)
class IntervalDays:
    """Whole-day series by channel, packed. `versions` holds a channel only once one of its values is not version 1.

    Where a day has intervals of several lengths, `lengths` has the one that each value came in.
    It is of one day, or of a run's `days` for as long as nothing has been merged into them.
    """

    minutes: int = MINUTES_A_DAY
    coarsest: int = 0
    days: int = 1
    series: dict[str, bytes]
    versions: dict[str, list[int]] | None = None
    outages: list[tuple[int, int]] | None = None
    lengths: dict[str, list[int]] | None = None

    @property
    def count(self) -> int:
        return self.days * MINUTES_A_DAY // self.minutes

    def values(self, name: str) -> list[int]:
        return unpack(self.series[name], self.count).tolist() if name in self.series else [MISSING] * self.count

    def lengths_of(self, name: str) -> list[int]:
        return list((self.lengths or {}).get(name) or [self.coarsest] * self.count)

    def part(self, first: int, end: int) -> Self:
        """Its days from one index up to another."""
        if end - first == self.days:
            return self
        series = {name: share(data, first, end, of=self.days) for name, data in self.series.items()}
        return replace(self, days=end - first, series=series)

    def each_day(self, first: date) -> Iterator[tuple[date, Self]]:
        return ((first + index * DAY, self.part(index, index + 1)) for index in range(self.days))


def spread(values: Sequence[int], parts: int) -> list[int]:
    """Divide each interval into equal parts without losing a watt-hour."""
    return [
        value if value < 0 else value * (part + 1) // parts - value * part // parts
        for value in values
        for part in range(parts)
    ]


def merge_block(day: IntervalDays | None, block: Intervals) -> tuple[IntervalDays, Merged]:
    if day is None and block.version == 1 and block.reason is None:
        series = {name: pack(_whole_day(block, values)) for name in CHANNELS if (values := getattr(block, name))}
        return IntervalDays(minutes=block.minutes, coarsest=block.minutes, series=series), Merged(changed=True)
    # On a copy, so that a block which is refused leaves no finer grid behind it.
    day = replace(day, series=dict(day.series)) if day else IntervalDays(series={})
    merged = Merged()
    if block.reason == OUTAGE:
        _note_outage(day, block, merged)
    for name in CHANNELS:
        values = getattr(block, name) or []
        if block.reason == DEFECTIVE and name == "wh":
            values = [FAULTY] * len(values)
        if any(value is not None for value in values):
            _refine(day, gcd(day.minutes, block.minutes))
            _merge_series(day, name, spread(_whole_day(block, values), block.minutes // day.minutes), block, merged)
    _note_coarsest(day)
    return day, merged


def withdrawn(day: IntervalDays, first_minute: int, end_minute: int) -> IntervalDays | None:
    """The day without the intervals that start in those minutes, or None if it has none. Their versions stay."""
    chosen = range(-(-first_minute // day.minutes), -(-end_minute // day.minutes))
    series = {}
    for name in day.series:
        values = day.values(name)
        lengths = day.lengths_of(name)
        # A value that was spread over a finer grid goes with all its parts.
        starts = [index - index % max(length // day.minutes, 1) for index, length in enumerate(lengths)]
        series[name] = pack(
            [WITHDRAWN if v != MISSING and s in chosen else v for v, s in zip(values, starts, strict=True)]
        )
    if all(unpack(data, day.count).tolist() == day.values(name) for name, data in series.items()):
        return None
    _note_coarsest(without := replace(day, series=series))
    return without


def _note_coarsest(day: IntervalDays) -> None:
    """Only the values that stand count, so a day's total is forgotten once finer intervals have replaced it."""
    lengths = {name: day.lengths_of(name) for name in day.series}
    standing = {
        length
        for name, own in lengths.items()
        for length, value in zip(own, day.values(name), strict=True)
        if value >= 0 or value == FAULTY
    }
    day.coarsest = max(standing, default=0)
    day.lengths = lengths if len(standing) > 1 else None


def _whole_day(block: Intervals, values: list[int | None]) -> list[int]:
    before = block.start_minute // block.minutes
    after = MINUTES_A_DAY // block.minutes - before - len(values)
    return [MISSING] * before + [MISSING if value is None else value for value in values] + [MISSING] * after


def _note_outage(day: IntervalDays, block: Intervals, merged: Merged) -> None:
    span = block.start_minute, block.start_minute + len(block.wh) * block.minutes
    if span not in (day.outages or []):
        day.outages = sorted([*(day.outages or []), span])
        merged.changed = True


def _refine(day: IntervalDays, minutes: int) -> None:
    """A meter can be set to another interval in the middle of a day, so both lengths go on one finer grid."""
    if (parts := day.minutes // minutes) > 1:
        day.series = {name: pack(spread(day.values(name), parts)) for name in day.series}
        if day.versions:
            day.versions = {name: [v for v in held for _ in range(parts)] for name, held in day.versions.items()}
        if day.lengths:
            day.lengths = {name: [n for n in held for _ in range(parts)] for name, held in day.lengths.items()}
        day.minutes = minutes


def _merge_series(day: IntervalDays, name: str, values: list[int], block: Intervals, merged: Merged) -> None:
    held = day.values(name)
    versions = list((day.versions or {}).get(name) or [1] * len(values))
    lengths = day.lengths_of(name)
    for index, value in enumerate(values):
        old = held[index]
        if value == old != MISSING and block.version == versions[index] and block.minutes < lengths[index]:
            lengths[index] = block.minutes
            merged.changed = True
        if value == MISSING or (old in (value, WITHDRAWN) and block.version <= versions[index]):
            continue
        if block.version == versions[index] and FAULTY in (old, value):
            # A report that the meter is defective outranks what it measured, whichever came first.
            takes = value == FAULTY
            merged.changed |= takes
        else:
            minute = index * day.minutes
            where = f"at {block.start.date()} {minute // 60:02}:{minute % 60:02}"
            known = None if old in (MISSING, WITHDRAWN) else (old, versions[index])
            takes = merged.takes(name, held=known, new=(value, block.version), where=where)
        if takes:
            held[index] = value
            versions[index] = block.version
            lengths[index] = block.minutes
    day.series[name] = pack(held)
    day.lengths = (day.lengths or {}) | {name: lengths}
    if any(version != 1 for version in versions):
        day.versions = (day.versions or {}) | {name: versions}
