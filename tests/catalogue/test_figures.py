"""The shipped catalogue holds the figures in figures/*.csv: all of them, and no others."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from nirkh.catalogue.tags import tariff_tags

MINIMUM_BASIS = {"per_month": "month", "per_day": "day", "per_kw_lamp_capacity_per_month": "lamp_kw_month"}


def rows(name):
    with (Path(__file__).with_name("figures") / f"{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def number(cell):
    return Decimal(cell) if cell else None


def key_of(row):
    return row["tariff"], " ".join(filter(None, (row.get("group"), row["slab"]))), row["period"]


def schedule_named(catalogue, name):
    return next(schedule for schedule in catalogue.document.schedules if schedule.id == name)


def bands(schedule):
    """Each rate under the key of its CSV row, with the slab or tariff that holds its fixed charges."""
    for code, tariff in schedule.tariffs.items():
        for group in tariff.groups:
            for index, slab in enumerate(group.slabs):
                yield (code, group.band(index), "all"), slab.rate, slab
        for period, rate in {"all": tariff.rate, "peak": tariff.peak, "off_peak": tariff.off_peak}.items():
            if rate is not None:
                yield (code, "", period), rate, tariff


def rate_card(catalogue, name):
    schedule = schedule_named(catalogue, name)
    return {key: (rate, held.fixed_per_consumer, held.fixed_per_kw) for key, rate, held in bands(schedule)}


def printed_card(name):
    columns = ("variable_rs_per_kwh", "fixed_rs_per_consumer_month", "fixed_rs_per_kw_month")
    return {key_of(row): tuple(number(row[column]) for column in columns) for row in rows(name)}


def test_the_schedules_cover_their_days_and_companies(shipped):
    ten = {"FESCO", "GEPCO", "HESCO", "IESCO", "LESCO", "MEPCO", "PESCO", "QESCO", "SEPCO", "TESCO"}
    assert {s.id: (str(s.start), s.until and str(s.until), set(s.companies)) for s in shipped.document.schedules} == {
        "schedule-2019": ("2019-01-01", "2021-02-12", ten),
        "schedule-2025": ("2025-07-01", "2026-02-12", ten | {"HAZECO", "KE"}),
        "schedule-2026": ("2026-02-12", None, ten | {"HAZECO", "KE"}),
    }


def test_the_2019_rates_and_fixed_charges_are_the_gazettes(shipped):
    printed = {
        key_of(row): (Decimal(row["applicable_rs_per_kwh"]), None, number(row["fixed_rs_per_kw_month"]))
        for row in rows("schedule-2019")
        if not row["percent_of_industrial"]
    }
    printed["A-1(a)", "lifeline 1-50", "all"] = printed.pop(("A-1(a)", "lifeline", "all"))
    assert rate_card(shipped, "schedule-2019") == printed


def test_the_2025_rates_and_fixed_charges_are_the_petitions(shipped):
    printed, later = printed_card("schedule-2025"), printed_card("schedule-2026")
    for key in [key for key in printed if key[0].startswith("C-")]:
        # The petition prints these to one decimal.
        assert round(later[key][0], 1) == printed[key][0]
        printed[key] = (later[key][0], *printed[key][1:])
    # It prints this tariff's fixed charge on the peak row alone.
    printed["B-1(b)", "", "off_peak"] = (printed["B-1(b)", "", "off_peak"][0], *printed["B-1(b)", "", "peak"][1:])
    assert rate_card(shipped, "schedule-2025") == printed


def test_the_2026_rates_and_fixed_charges_are_those_reported(shipped):
    assert rate_card(shipped, "schedule-2026") == printed_card("schedule-2026")


def test_each_2026_rate_is_as_confident_as_its_evidence(shipped):
    schedule = schedule_named(shipped, "schedule-2026")
    held = {key: rates.confidence or schedule.confidence for key, _, rates in bands(schedule)}
    assert held == {key_of(row): row["confidence"] for row in rows("schedule-2026")}


@pytest.mark.parametrize("name", ["schedule-2019", "schedule-2025", "schedule-2026"])
def test_every_schedule_keeps_the_gazettes_seasonal_tariff_and_peak_hours(shipped, name):
    schedule = schedule_named(shipped, name)
    printed = {
        r["tariff"]: Decimal(share) / 100 for r in rows("schedule-2019") if (share := r["percent_of_industrial"])
    }
    assert {code: t.times_underlying for code, t in schedule.tariffs.items() if t.times_underlying} == printed
    starts = [17, 17, 18, 18, 18, 19, 19, 19, 18, 18, 18, 17]
    assert [schedule.peak_in(month) for month in range(1, 13)] == [(hour, hour + 4) for hour in starts]


def minimums(catalogue, name):
    schedule = schedule_named(catalogue, name)
    return {
        code: (rule.amount, rule.three_phase, rule.per, rule.whole_supply)
        for code, tariff in schedule.tariffs.items()
        if (rule := catalogue.rules(frozenset(tariff_tags(code, tariff)), schedule.start).minimum)
    }


def test_the_2019_minimum_charges_are_the_gazettes(shipped):
    assert minimums(shipped, "schedule-2019") == {
        row["tariff"]: (
            Decimal(row["minimum_rs"] or row["minimum_single_phase_rs"]),
            number(row["minimum_three_phase_rs"]),
            MINIMUM_BASIS[row["minimum_basis"]],
            number(row["minimum_whole_period_rs"]),
        )
        for row in rows("schedule-2019")
        if row["minimum_basis"]
    }


@pytest.mark.parametrize("name", ["schedule-2025", "schedule-2026"])
def test_from_2025_only_homes_and_farms_have_a_minimum(shipped, name):
    homes = dict.fromkeys(["A-1(a)", "A-1(b)"], (75, 150, "month", None))
    farms = dict.fromkeys(["D-1(a)", "D-1(b)", "D-2(a)", "D-2(b)"], (2000, None, "month", None))
    assert minimums(shipped, name) == homes | farms


def printed_adjustment(row):
    return Decimal(row["rs_per_kwh"]), sorted(row["exempt"].split(";")), row["confidence"]


def held_adjustment(entry):
    assert not entry.any_of + entry.only
    return entry.rate, sorted(entry.exempt), entry.confidence


def test_the_fuel_adjustments_are_those_reported(shipped):
    held = [(e.consumption_month, e.bill_month, *held_adjustment(e)) for e in shipped.document.fuel_adjustments]
    assert held == [(r["consumption_month"], r["bill_month"], *printed_adjustment(r)) for r in rows("fuel-adjustments")]


def test_the_quarterly_adjustments_are_those_reported(shipped):
    held = [(str(e.start), str(e.until), *held_adjustment(e)) for e in shipped.document.quarterly_adjustments]
    assert held == [(r["from"], r["until_exclusive"], *printed_adjustment(r)) for r in rows("quarterly-adjustments")]


def test_the_catalogue_claims_to_be_complete_only_as_far_as_its_adjustments_go(shipped):
    (span,) = shipped.document.completeness
    assert span.fuel_through == rows("fuel-adjustments")[-1]["bill_month"]
    assert str(span.until) == rows("quarterly-adjustments")[-1]["until_exclusive"]
