"""The model of units: what a household's standing bills must say, given what its meters really did."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import yaml

from tests.lives.household import CALM, DAY, LAST_DAY, day_in, days

NOTICES = yaml.safe_load((Path(__file__).parents[2] / "shared/nirkh/catalogue/data/fuel-adjustments.yaml").read_text())[
    "fuel_adjustments"
]
SCHEDULE_2026 = date(2026, 2, 12)
# S.R.O. 279(I)/2026, by hundreds of units.
UNPROTECTED = [Decimal(rate) for rate in ("22.44", "28.91", "33.10", "36.46", "38.95", "40.22", "41.85", "47.20")]
PROTECTED = Decimal("10.54"), Decimal("13.01")
# Lines that are weighted by days have rounded quantities.
NEARLY = Decimal("0.1")


def quantity(bills, code, words=""):
    return sum(line.quantity for bill in bills for line in bill.lines if line.code == code and words in line.words)


def amount(bills, code, words=""):
    return sum(line.amount for bill in bills for line in bill.lines if line.code == code and words in line.words)


def always(home, bills):
    """What holds even while readings are wrong or missing. `bills` are the standing ones with days, oldest first."""
    for one, then in pairwise(bills):
        if then.start < one.end:
            yield "tiling", f"the bills from {one.start} and {then.start} overlap"
    for bill in bills:
        if min(bill.peak, bill.kwh - bill.peak, bill.exported) < 0:
            yield "negative part", f"the bill from {bill.start} has {bill.kwh} units, {bill.peak} at peak"
        if bill.kwh > 70 * 24 * max((bill.end - bill.start).days, 31):
            yield "impossible use", f"the bill from {bill.start} has {bill.kwh} units"


def in_the_end(home, bills, supplements, *, barred, held, listed):
    """`barred` are the bills that were over six months old when the multiplier was corrected."""
    unmeasured = _unmeasured_days(home)
    billed_days = {day for bill in bills for day in days(bill.start, bill.end)}
    end = _billed_until(home, bills)
    supplied = {day for start, until in home.supply for day in days(start, min(until, end))}
    holes = supplied - billed_days
    # With nothing to estimate from, the first unmeasured days cannot be billed.
    helpless = not home.history and holes & unmeasured and min(holes) < (bills[0].start if bills else date.max)
    if extra := billed_days - supplied:
        yield "gap billed", f"{len(extra)} days without supply are billed, from {min(extra)}"
    explained = held or any("No bill covers" in reason for reason in listed)
    excused = helpless or (holes and _defective_over_two_cycles(home, bills, holes))
    if holes and not (explained and excused):
        yield "tiling", f"{len(holes)} days from {min(holes)} have no bill"
    if held and not (helpless or (holes and excused and max(holes) == max(supplied))):
        yield "hold outlives its cause", held
    for bill in bills:
        if bill.final != any(bill.end == until for _, until in home.supply):
            yield "tiling", f"the bill to {bill.end} is wrongly {'' if bill.final else 'not '}final"
    # An estimate is still trued up.
    for old in (each for each in barred if not each.estimated):
        if not any((bill.start, bill.end, bill.kwh) == (old.start, old.end, old.kwh) for bill in bills):
            yield "back-billing limit", f"the bill from {old.start} changed"
    yield from _listed(home, listed, unmeasured & supplied)
    if not (held and holes):
        yield from _units(home, bills, barred, supplied, unmeasured)
    months = defaultdict(list)
    for bill in bills:
        months[bill.month].append(bill)
    if not barred:
        yield from _exports(home, months)
    for own in months.values():
        yield from _cycle(home, own)
    yield from _fuel(home, months, bills + supplements, closed=not home.supplied and not held)


def _billed_until(home, bills):
    """Missing intervals are awaited for three days."""
    last = day_in(home.cycle_after(LAST_DAY), home.cycle_day, later=-1)
    if home.smart and last + 3 * DAY > LAST_DAY and bills and bills[-1].end < last:
        last = day_in(last, home.cycle_day, later=-1)
    return last if home.supplied else LAST_DAY


def _unmeasured_days(home):
    """Days that lie neither between two good readings of one meter, nor have intervals."""
    measured = set()
    for (start, meter, good), (end, same, still_good) in pairwise(sorted(home.readings, key=_in_order)):
        if good and still_good and meter == same:
            measured.update(days(start, end))
    for start, until in home.supply if home.smart else ():
        while start < min(until, LAST_DAY):
            period = days(start, min(home.cycle_after(start), until))
            missing = set(period) - home.interval_days
            if len(missing) * 10 <= len(period):
                # A short gap is filled from the week before, whatever the registers say.
                measured -= missing
            start = period[-1] + DAY
    return home.used.keys() - measured - home.interval_days


def _in_order(reading):
    return reading[0], int(reading[1][1:])


def _defective_over_two_cycles(home, bills, holes):
    """Whether the first day without a bill follows two whole cycles that were estimated, with a defect reported."""
    first = min(holes)
    months = {bill.month for bill in bills if bill.estimated and bill.end <= first}
    cycle_end = home.cycle_after(first)
    begun = any(bill.end == first and bill.month == f"{cycle_end - DAY:%Y-%m}" for bill in bills)
    cut_short = begun and cycle_end - first > 10 * DAY
    return len(months) >= 2 and not cut_short and not all(good for _, _, good in home.readings)


def _listed(home, listed, unmeasured):
    gaps = [days(one[1], then[0]) for one, then in pairwise(home.supply)]
    used_in_gap = any(day in home.used for gap in gaps for day in gap)
    for reason in listed:
        if not (used_in_gap if "no supply" in reason else unmeasured or _lost_between_meters(home)):
            yield "listed without cause", reason
        elif not reason[:4].isdigit():
            yield "still set aside", reason
    if used_in_gap and not home.smart and not any("no supply" in reason for reason in listed):
        yield "not listed", "use without supply"
    working = all(good for _, _, good in home.readings)
    if working and not home.smart and _lost_between_meters(home) and not listed:
        yield "not listed", "an exchange without change-day readings"


def _lost_between_meters(home):
    readings = sorted(home.readings, key=_in_order)
    return any(one[1] != then[1] and then[0] - one[0] > DAY for one, then in pairwise(readings))


def _used(home, some_days, registers=slice(0, 2)):
    tenths = sum(sum(home.used[day][registers]) for day in some_days if day in home.used)
    return Decimal(tenths) / 10 * home.terms["multiplier"] / home.multiplier


def _units(home, bills, barred, supplied, unmeasured):
    read_on = {day for day, _, good in home.readings if good}
    if barred:
        exact = [
            bill.end for bill in bills if bill.end >= barred[-1].end and _carries_nothing(home, bill, bills, read_on)
        ]
        if not exact:
            return
        bills = [bill for bill in bills if bill.start >= exact[0]]
        supplied = {day for day in supplied if day >= exact[0]}
    unmeasured = unmeasured & supplied
    # Each register keeps its fraction of a unit.
    fraction = 2 if home.time_of_use else 1
    billed, measured = sum(bill.kwh for bill in bills), _used(home, supplied - unmeasured)
    exported, fed_in = sum(bill.exported for bill in bills), _used(home, supplied - unmeasured, slice(2, 4))
    over = fraction if barred else 0
    if billed <= measured - fraction:
        yield "units lost", f"{billed} units are billed, but {measured} were measured"
    if not unmeasured and billed > measured + over:
        yield "units invented", f"{billed} units are billed, but {measured} were used"
    if exported <= fed_in - fraction or exported > _used(home, supplied, slice(2, 4)) + over:
        yield "exports", f"{exported} exported units are on the bills, but {fed_in} were measured"
    if unmeasured:
        yield from _estimates(home, bills, billed - measured, unmeasured)
    elif not barred and not home.smart:
        yield from _carried(home, bills, supplied, read_on)


def _carries_nothing(home, bill, bills, read_on):
    first_of_cycle = not any(other.month == bill.month and other.start < bill.start for other in bills)
    return (
        first_of_cycle and {bill.start, bill.end} <= read_on and (bill.end - bill.start).days <= _cycle_days(home, bill)
    )


def _estimates(home, bills, estimated, unmeasured):
    """An estimate lies between a small share of the leanest month and the most that the household could use."""
    months = [*home.history.values(), home.appetite * home.multiplier * Decimal("0.15") * 62]
    whole_cycles = sum(not good for _, _, good in home.readings) + (home.smart and max(unmeasured) >= CALM)
    if estimated > max(months) * (Decimal(len(unmeasured)) / 28 + whole_cycles) + 1:
        yield "estimate", f"{estimated} units are estimated for {len(unmeasured)} days"
    covered = sum(any(bill.start <= day < bill.end for bill in bills) for day in unmeasured)
    from_history = home.history and not (home.solar or home.smart)
    if from_history and covered > 5 and estimated < min(months) * covered / 31 / 8:
        yield "estimate", f"only {estimated} units are estimated for {covered} days"


def _cycle_days(home, bill):
    end = day_in(date.fromisoformat(f"{bill.month}-01"), home.cycle_day, later=home.cycle_day == 1)
    return (end - day_in(end, home.cycle_day, later=-1)).days


def _carried(home, bills, supplied, read_on):
    """After each whole cycle between two readings, units billed plus units carried equal units used."""
    billed = 0
    for bill in bills:
        billed += bill.kwh
        whole_cycle = sum(other.month == bill.month for other in bills) == 1
        reconnected = any(bill.start == start for start, _ in home.supply[1:])
        if whole_cycle and {bill.start, bill.end} <= read_on and not reconnected:
            own = days(bill.start, bill.end)
            extra_days = 0 if bill.final else max(len(own) - _cycle_days(home, bill), 0)
            carried = _used(home, own) * extra_days / len(own)
            used = _used(home, [day for day in supplied if day < bill.end])
            if abs(billed + carried - used) > 3:
                yield "carried units", f"by {bill.end}, {billed} are billed and {carried:.0f} carried of {used} used"


def _schemes(home, bills):
    return {home.terms_on(day)["export_scheme"] for bill in bills for day in days(bill.start, bill.end)}


def _exports(home, months):
    """The energy lines charge for imports less exports. Only PESCO may put a surplus off, to the quarter's end."""
    banked = 0
    for month, own in months.items():
        banked += quantity(own, "energy") - sum(bill.kwh - bill.exported for bill in own)
        last = own[-1]
        banks = home.terms["disco"] == "PESCO" and home.terms_on(last.end - DAY)["export_scheme"] == "net_metering"
        may_bank = banks and int(month[5:]) % 3 and not last.final
        if banked < -NEARLY or (banked > NEARLY and not may_bank):
            yield "exports", f"after {month}, {banked} exported units are neither netted nor paid"
            return


def _levied(home, own):
    """The units that levies and the fuel adjustment fall on. Where a bank or two schemes decide it, the bill's word."""
    imported, schemes = sum(bill.kwh for bill in own), _schemes(home, own)
    if not any(row["export_scheme"] == "net_metering" for row in home.rows.values()):
        return imported
    if (
        schemes == {"net_metering"} == {row["export_scheme"] for row in home.rows.values()}
        and home.terms["disco"] != "PESCO"
    ):
        return max(imported - sum(bill.exported for bill in own), 0)
    return round(quantity(own, "fc_surcharge"))


def _cycle(home, own):
    """However many bills a cycle has, together they cost what one would."""
    month, kwh = own[0].month, _levied(home, own)
    if abs(amount(own, "meter_rent") - 25) > NEARLY:
        yield "charged twice", f"{month} pays Rs {amount(own, 'meter_rent')} of meter rent"
    if own[0].start < SCHEDULE_2026:
        return
    loads = [
        home.terms_on(day)["sanctioned_load_kw"] / (1 + home.time_of_use) for day in (own[0].start, own[-1].end - DAY)
    ]
    if not loads[0] - 0.01 < quantity(own, "fixed") < loads[1] + 0.01:
        yield "charged twice", f"{month} pays a fixed charge on {quantity(own, 'fixed')} kW"
    if not (home.time_of_use or home.solar):
        price = kwh * UNPROTECTED[min(max(kwh - 1, 0) // 100, 7)]
        if own[-1].status == "protected":
            price = min(kwh, 100) * PROTECTED[0] + max(kwh - 100, 0) * PROTECTED[1]
        if abs(amount(own, "energy") - price) > NEARLY:
            yield "slabs", f"{month} pays Rs {amount(own, 'energy')} for {kwh} units, not {price}"


def _fuel(home, months, bills, *, closed):
    """Each adjustment is billed once, on the units of its own month."""
    for notice in NOTICES if months else ():
        month, rate = notice["consumption_month"], Decimal(str(notice["rate"]))
        own = months.get(month)
        kwh = _levied(home, own) if own else home.history.get(month, 0)
        due = notice["bill_month"] <= (f"{LAST_DAY:%Y-%m}" if closed else max(months))
        right = {kwh} if due else {0, kwh}
        if notice["bill_month"] < min(months) or (own and own[-1].status in notice["exempt"]):
            right = {0}
        elif not own and kwh <= 200 and "protected" in notice["exempt"]:
            right.add(0)
        billed = amount(bills, "fca", month)
        if not any(abs(billed - units * rate) <= NEARLY for units in right):
            yield (
                "fuel adjustment",
                f"Rs {billed} is billed for {month}, on {quantity(bills, 'fca', month)} of {kwh} units",
            )
