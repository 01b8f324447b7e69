"""A meter-year of half hours to twelve bills, with no store: the same functions that the services call."""

import statistics
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

import numpy as np

from benchmarks.result import Result
from benchmarks.sam import OFF_PEAK_RATE, PEAK_RATE, Sam, meter_year, per_cpu_second
from nirkh.billing.basis import Basis, Period
from nirkh.billing.completion import complete
from nirkh.billing.fuel import BilledMonth
from nirkh.billing.pricing import price
from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.intervals import measure
from nirkh.metering.profile import Grid, Profile
from nirkh.metering.quantities import Energy, whole_units
from nirkh.metering.timeline import Timeline
from nirkh.model.accounts import PastBill
from nirkh.model.bills import Charges, totals_by_code
from nirkh.model.days import month_of, months_after
from nirkh.model.inputs import Account

_FIRST = date(2019, 1, 1)
_MONTHS = list(pairwise(months_after(_FIRST, count) for count in range(13)))
_TERMS = {"account": "1", "disco": "LESCO", "tariff": "B-2(b)", "phase": 3, "sanctioned_load_kw": 100, "cycle_day": 1}
_TIMELINE = Timeline([Account.model_validate(_TERMS | {"since": _FIRST})])


def twelve_bills(wh: Grid, catalogue: Catalogue) -> list[Charges]:
    """Whole bills: levies, relief, the fuel adjustment and taxes, each line with its working."""
    days, carried, past, priced_in, bills = wh.reshape(-1, 48), Energy(), list[PastBill](), {}, []
    for start, end in _MONTHS:
        profile = Profile(start, 30, 30, days[(start - _FIRST).days : (end - _FIRST).days])
        usage, carried = whole_units(measure(profile, _TIMELINE, catalogue), carried)
        period = Period(bill_month=month_of(start), start=start, end=end, cycle_days=(end - start).days)
        priced = priced_in[period.bill_month] = price(
            Basis(period, _TIMELINE.during(start, end), usage, past), catalogue
        )[0]
        notices = [each for each in catalogue.document.fuel_adjustments if each.bill_month == period.bill_month]
        bills.append(
            complete(priced, [(n, BilledMonth.of(priced_in[n.consumption_month])) for n in notices], catalogue)
        )
        past.append(PastBill(period.bill_month, usage.kwh, usage.max_demand_kw, usage.peak_kwh))
    return bills


def run(sam: Sam) -> Iterator[Result]:
    catalogue, worst_units = load(), 0.0
    for seed in range(20):
        wh = meter_year(seed)
        for bill, (energy, demand) in zip(twelve_bills(np.array(wh), catalogue), sam.charges(wh), strict=True):
            ours = totals_by_code(bill.lines)
            if abs(float(ours["fixed"]) - demand) > 0.01:
                raise SystemExit(f"{bill.bill_month}: our demand charge is {ours['fixed']}, and SAM's {demand}")
            worst_units = max(worst_units, abs(float(ours["energy"]) - energy) / (PEAK_RATE + OFF_PEAK_RATE))
    yield Result(
        "Energy charge against SAM's, worst of 240 bills",
        "demand charges equal",
        worst_units,
        1,
        "units a register",
        True,
    )

    # They take turns, because even CPU time drifts on a shared machine.
    ready = np.array(meter_year(0))
    rounds = [(per_cpu_second(lambda: twelve_bills(ready, catalogue)), per_cpu_second(sam.rate)) for _ in range(25)]
    ours_ms, sams_ms = (1000 / statistics.median(each) for each in zip(*rounds, strict=True))
    ratio = statistics.median(ours / sams for ours, sams in rounds)
    yield Result("A meter-year to twelve bills, in memory", f"{ours_ms:.2f} ms; SAM {sams_ms:.2f} ms", ratio, 1.5)
