"""Sum a period's intervals into energy by register, maximum demand and power factor."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from math import gcd

import numpy as np

from nirkh.billing.fixed import power_factor
from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.advances import Advance
from nirkh.metering.checks import impossible, most_demand_kw, most_kw
from nirkh.metering.interval_days import spread
from nirkh.metering.profile import Grid, Profile
from nirkh.metering.quantities import IMPLAUSIBLE_LOAD, Energy, Measured, reactive_ratio
from nirkh.metering.timeline import Span, Timeline
from nirkh.model.days import next_cycle_day
from nirkh.model.inputs import Account
from nirkh.model.money import ZERO, nearest, plain


def measure(profile: Profile, timeline: Timeline, catalogue: Catalogue, filled: Grid | None = None) -> Measured:
    """Energy counts the `filled` gaps. Demand and power factor count only what was measured."""
    end = profile.start + timedelta(len(profile.wh))
    spans = list(_spans(profile.start, end, timeline, catalogue))
    split = profile.coarsest <= 60 and timeline.time_of_use(profile.start, end, catalogue)
    split = split and all(hours for _, _, hours in spans)
    seen = np.maximum(profile.wh, 0)
    exported = None if profile.export_wh is None else np.maximum(profile.export_wh, 0)
    sums = [ZERO] * 4
    demand = ZERO
    estimated = ZERO
    warnings = {}
    faults = []
    exports = []
    for rows, terms, hours in spans:
        days = Span(profile.start + timedelta(rows.start), profile.start + timedelta(rows.stop))
        peak = slice(hours[0] * 60 // profile.minutes, hours[1] * 60 // profile.minutes) if split and hours else None
        for index, grid in ((0, seen if filled is None else filled), (2, exported)):
            if grid is not None:
                in_peak = int(grid[rows, peak].sum()) if peak else 0
                wh = in_peak * terms.multiplier, (int(grid[rows].sum()) - in_peak) * terms.multiplier
                sums[index] += wh[0]
                sums[index + 1] += wh[1]
                if grid is exported:
                    exports += [Advance(days, wh[0] / 1000, peak=True), Advance(days, wh[1] / 1000)]
                if grid is not seen:
                    faults += _too_high(grid[rows], profile.minutes, days, terms)
        if filled is not None:
            estimated += int((filled[rows] - seen[rows]).sum()) * terms.multiplier
        window = 15 if terms.arc_furnace else 30
        highest = plain(_highest_kw(seen[rows], profile.minutes, window) * terms.multiplier)
        demand = max(demand, highest)
        if highest > most_kw(terms):
            faults += _too_high(seen[rows], profile.minutes, days, terms)
        if window < profile.coarsest <= 60:
            warnings["coarse"] = f"Maximum demand is taken from {profile.coarsest}-minute intervals, not {window}."
        if demand == highest > IMPLAUSIBLE_LOAD * terms.sanctioned_load_kw:
            warnings["spike"] = f"Demand reached {highest} kW, over {IMPLAUSIBLE_LOAD} times the sanctioned load."
    reactive = _reactive(profile)
    return Measured(
        energy=Energy(*map(nearest, sums)),
        split=split,
        max_demand_kw=demand if profile.coarsest <= 60 else None,
        power_factor=power_factor(wh=reactive[0], varh=reactive[1]) if reactive else None,
        estimated_wh=None if filled is None else nearest(estimated),
        warnings=list(warnings.values()),
        faults=faults,
        exports=exports,
        kvarh_per_kwh=reactive_ratio(wh=reactive[0], varh=reactive[1]) if reactive else None,
    )


def _too_high(wh: Grid, minutes: int, days: Span, terms: Account) -> list[str]:
    kw = plain(round(_highest_kw(wh, minutes, 30) * terms.multiplier, 3))
    if kw <= (most_demand_kw(terms) if minutes <= 60 else most_kw(terms)):
        return []
    at = datetime.combine(days.start, time.min) + timedelta(minutes=minutes * int(wh.argmax()))
    return [impossible(f"The interval at {at:%Y-%m-%d %H:%M} means {kw} kW")]


def _spans(
    start: date, end: date, timeline: Timeline, catalogue: Catalogue
) -> Iterator[tuple[slice, Account, tuple[int, int] | None]]:
    """Runs of days with the same terms and peak hours."""
    edges = {end, *(day for day, _ in timeline.during(start, end)), *catalogue.boundaries_within(start, end)}
    month = start
    while (month := next_cycle_day(month, 1)) < end:
        edges.add(month)
    for first, last in pairwise(sorted(edges)):
        terms = timeline.on(first)
        schedule = catalogue.find_schedule(terms.disco, first)
        hours = schedule.peak_in(first.month) if schedule else None
        yield slice((first - start).days, (last - start).days), terms, hours


def _highest_kw(wh: Grid, minutes: int, window: int) -> Decimal:
    """The highest average over the clock's windows."""
    if minutes < window:
        if window % minutes:
            finer = gcd(minutes, window)
            wh = np.array(spread(wh.ravel().tolist(), minutes // finer))
            minutes = finer
        wh = wh.reshape(-1, window // minutes).sum(axis=1)
        minutes = window
    return Decimal(int(wh.max()) * 60) / (minutes * 1000)


def _reactive(profile: Profile) -> tuple[int, int] | None:
    """Active and reactive energy, of the intervals that have both."""
    if profile.varh is None:
        return None
    both = (profile.wh >= 0) & (profile.varh >= 0)
    return int(profile.wh[both].sum()), int(profile.varh[both].sum())
