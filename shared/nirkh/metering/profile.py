"""A period's intervals as arrays, and the filling of their gaps."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from math import gcd
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nirkh.metering.interval_days import FAULTY, MISSING, IntervalDays, spread
from nirkh.model.days import MINUTES_A_DAY
from nirkh.model.packing import unpack

Grid = NDArray[np.int64]
_LONGEST_INTERPOLATED_MINUTES = 120


@dataclass(frozen=True, slots=True)
class Profile:
    """A row a day and a column an interval. A negative value was not measured."""

    start: date
    minutes: int
    coarsest: int
    wh: Grid
    export_wh: Grid | None = None
    varh: Grid | None = None

    @classmethod
    def of(cls, days: Mapping[date, IntervalDays], start: date, end: date, minutes: int = MINUTES_A_DAY) -> Self:
        """On the finest grid that any of the days, or `minutes`, needs. `days` are by their first."""
        held = {(first - start).days: each for first, each in days.items()}
        minutes = gcd(minutes, *(each.minutes for each in held.values()))

        def grid(name: str) -> Grid:
            rows = np.full(((end - start).days, MINUTES_A_DAY // minutes), MISSING, dtype=np.int64)
            for row, each in held.items():
                if name in each.series:
                    rows[row : row + each.days] = _on_grid(each, name, minutes)
            return rows

        wh = grid("wh")
        names = {name for each in held.values() for name in each.series}
        for row, each in held.items():
            if each.outages:
                _zero_outages(wh[row], each.outages)
        coarsest = max((each.coarsest for each in held.values()), default=0) or minutes
        return cls(start, minutes, coarsest, wh, *(grid(n) if n in names else None for n in ("export_wh", "varh")))

    @property
    def missing(self) -> int:
        return int(np.count_nonzero(self.wh < 0))

    @property
    def faulty(self) -> bool:
        return bool((self.wh == FAULTY).any())


def _on_grid(held: IntervalDays, name: str, minutes: int) -> NDArray[np.signedinteger]:
    if held.minutes == minutes:
        return unpack(held.series[name], held.count).reshape(held.days, -1)
    return np.array(spread(held.values(name), held.minutes // minutes)).reshape(held.days, -1)


def _zero_outages(row: Grid, outages: list[tuple[int, int]]) -> None:
    dark = np.zeros(MINUTES_A_DAY, dtype=bool)
    for first, last in outages:
        dark[first:last] = True
    row[dark.reshape(len(row), -1).all(axis=1) & (row == MISSING)] = 0


def filled(profile: Profile, week_before: Profile) -> Grid:
    """Interpolate a short gap. A longer one takes the same slots of the week before, or else their period's mean."""
    lead = week_before.wh.size
    minutes = profile.minutes
    earlier = week_before.wh.reshape(lead * week_before.minutes // minutes, -1)
    earlier = np.where((earlier < 0).any(axis=1), MISSING, earlier.sum(axis=1))
    values = np.concatenate([earlier, profile.wh.ravel()])
    week = len(earlier)
    known = profile.wh >= 0
    counts = known.sum(axis=0)
    sums = np.where(known, profile.wh, 0).sum(axis=0)
    usual = np.where(counts > 0, sums // np.maximum(counts, 1), sums.sum() // max(int(counts.sum()), 1))

    edges = np.flatnonzero(np.diff(np.concatenate([[False], ~known.ravel(), [False]]))) + week
    for first, last in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        sides = [int(values[at]) for at in (first - 1, last) if at < len(values) and values[at] >= 0]
        if sides and (last - first) * minutes <= _LONGEST_INTERPOLATED_MINUTES:
            steps = last - first + 1
            values[first:last] = sides[0] + (sides[-1] - sides[0]) * np.arange(1, steps) // steps
            continue
        for at in range(first, last):
            values[at] = values[at - week] if values[at - week] >= 0 else usual[at % len(usual)]
    return values[week:].reshape(profile.wh.shape)
