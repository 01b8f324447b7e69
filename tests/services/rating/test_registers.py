"""From register readings to billed units."""

from decimal import Decimal

import pytest
from pydantic import ValidationError

from tests.office import account, day, history, line, monthly, register


def test_a_false_zero_is_set_aside_and_not_billed_as_a_new_start(office):
    readings = [register("2019-03-01", 397), register("2019-03-15", 0), register("2019-04-01", 413)]
    office.live(account("2019-03-01"), readings, until="2019-04-02")
    assert office.units() == [16]
    assert "fell from 397 to 0" in office.reasons()[0]


def test_a_false_zero_on_the_cycle_day_leaves_the_next_reading_to_close(office):
    readings = [register("2019-03-01", 397), register("2019-04-01", 0), register("2019-04-02", 413)]
    office.live(account("2019-03-01"), readings, until="2019-04-03")
    assert [(bill.kwh, bill.period_end) for bill in office.bills()] == [(16, day("2019-04-02"))]


def test_a_reading_that_only_looked_wrong_is_taken_off_the_list(office):
    office.live(account("2019-03-01"), register("2019-03-01", 100), until="2019-03-20")
    office.live(register("2019-03-10", 9150), register("2019-03-15", 180), until="2019-03-20")
    assert len(office.set_aside()) == 1
    office.live(register("2019-03-10", 150, version=2), until="2019-03-20")
    assert office.set_aside() == []


def test_a_blank_reading_is_refused_and_is_not_a_zero(office):
    with pytest.raises(ValidationError, match="a blank is not a zero"):
        register("2019-03-15")
    only_demand = register("2019-03-15", max_demand_kw=1)
    values = {"2019-03-01": 10, "2019-03-08": 15, "2019-03-22": 20, "2019-04-01": 25}
    office.live(account("2019-03-01"), only_demand, [register(*each) for each in values.items()], until="2019-04-02")
    assert office.units() == [15]


@pytest.mark.parametrize(
    ("old", "new", "terms", "units"),
    [
        (99_990, 15, {"dials": 5}, [25]),
        (50_000, 15, {"dials": 5}, []),
        (99_990, 15, {}, []),
        (99_990, 20_000, {"dials": 5}, []),
        # 9,000 units are more than 3 x 2 kW x 744 hours.
        (95_000, 4_000, {"dials": 5}, []),
        (95_000, 4_000, {"dials": 5, "sanctioned_load_kw": 5}, [9_000]),
    ],
)
def test_a_register_has_rolled_over_only_if_that_is_believable(office, old, new, terms, units):
    office.live(account("2019-03-01", **terms), monthly("2019-03-01", old, new), until="2019-04-02")
    assert (office.units(), len(office.set_aside())) == (units, 0 if units else 1)


def test_a_rollover_is_judged_in_time_order_not_on_arrival(office):
    readings = [register("2019-04-01", 15), register("2019-03-20", 99_990), register("2019-03-01", 99_900)]
    office.send(readings, account("2019-03-01", dials=5))
    assert (office.units(), office.set_aside()) == ([115], [])


def test_the_multiplier_scales_units_and_demand_but_not_a_fixed_charge(office):
    readings = [register("2025-09-01", 100), register("2025-10-01", 110, max_demand_kw="0.05")]
    office.live(account("2025-09-01", "A-2(a)", multiplier=40), readings, until="2025-10-02")
    (bill,) = office.bills()
    assert (bill.kwh, bill.max_demand_kw, line(bill, "fixed")) == (400, 2, 1000)
    assert [(r.previous, r.present, r.multiplier) for r in bill.readings] == [(100, 110, 40)]


def test_each_registers_fraction_carries_into_the_next_period(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, "100.6", "201.2", "301.8"), until="2019-06-02")
    assert office.units() == [100, 101, 100]


def test_import_and_export_for_one_moment_are_both_kept(office):
    imports, exports = monthly("2026-03-01", 0, 300), {"2026-03-01": 0, "2026-04-01": 120}
    exported = [register(at, register_export_off_peak_kwh=kwh) for at, kwh in exports.items()]
    office.live(account("2026-03-01", export_scheme="net_metering"), imports, exported, until="2026-04-02")
    (bill,) = office.bills()
    assert (bill.kwh, bill.export_off_peak_kwh, office.set_aside()) == (300, 120, [])
    assert line(bill, "energy") == 100 * Decimal("10.54") + 80 * Decimal("13.01")


def test_a_meter_exchange_adds_each_meters_own_advance_at_its_own_multiplier(office):
    terms = [
        account("2019-03-01", meter="old"),
        account("2019-03-01", meter="new", multiplier=2, effective_from="2019-03-16"),
    ]
    old = [register("2019-03-01", 8000, meter="old"), register("2019-03-16T10:00", 8070, meter="old")]
    new = [register("2019-03-16T10:00", 3, meter="new"), register("2019-04-01", 43, meter="new")]
    office.live(terms, old, new, until="2019-04-02")
    (bill,) = office.bills()
    assert (bill.kwh, office.set_aside()) == (70 + 40 * 2, [])
    assert not any("old meter" in warning for warning in bill.warnings)


def test_an_exchange_without_the_old_meters_last_reading_is_a_warning(office):
    readings = [register("2019-03-01", 8000, meter="A"), register("2019-03-16", 0, meter="B")]
    office.live(account("2019-03-01"), readings, register("2019-04-01", 40, meter="B"), until="2019-04-02")
    assert "the old meter has no reading" in " ".join(office.bills()[0].warnings)


def test_time_of_use_registers_are_billed_each_on_its_own(office):
    readings = [
        register("2019-03-01", register_peak_kwh=99_990, register_off_peak_kwh=40_000),
        register("2019-04-01", register_peak_kwh=90, register_off_peak_kwh=40_400),
    ]
    office.live(account("2019-03-01", "A-1(b)", dials=5), readings, until="2019-04-02")
    assert line(office.bills()[0], "energy") == 100 * Decimal("20.70") + 400 * Decimal("14.38")


def test_a_time_of_use_account_without_peak_readings_is_held_until_they_come(office):
    office.live(account("2019-03-01", "A-1(b)"), monthly("2019-03-01", 0, 500), until="2019-04-02")
    assert "do not give peak and off-peak" in office.holds()[0]
    peaks = [register("2019-03-01", register_peak_kwh=0), register("2019-04-01", register_peak_kwh=100)]
    office.live(peaks, until="2019-04-03")
    assert ([(bill.peak_kwh, bill.off_peak_kwh) for bill in office.bills()], office.holds()) == ([(100, 400)], [])


def test_a_long_period_is_billed_for_its_cycle_and_stays_protected(office):
    readings = [register("2025-09-01", 0), register("2025-10-04", 208), register("2025-11-01", 308)]
    office.live(account("2025-09-01"), readings, until="2025-11-02")
    assert [(bill.kwh, bill.status) for bill in office.bills()] == [(189, "protected"), (119, "protected")]


@pytest.mark.parametrize(
    ("start", "read_on", "kwh"), [("2025-10-01", "2025-11-01", 205), ("2019-09-01", "2019-10-04", 208)]
)
def test_a_period_is_not_scaled_when_read_on_time_or_before_november_2024(office, start, read_on, kwh):
    office.live(account(start), register(start, 0), register(read_on, kwh), until=read_on)
    assert office.units() == [kwh]
    assert office.bills()[0].status != "protected"


def test_units_that_built_up_over_three_months_become_three_protected_bills(office):
    office.live(account("2025-08-01"), register("2025-08-01", 0), until="2025-10-20")
    assert "no history to estimate from" in office.holds()[0]
    office.live(register("2025-11-01", 305), until="2025-11-01")
    assert [(bill.kwh, bill.status) for bill in office.bills()] == [(kwh, "protected") for kwh in (101, 102, 102)]
    assert office.holds() == []


def test_an_unread_meter_is_billed_the_lower_estimate_and_trued_up_month_by_month(office):
    # March last year was 90, and April 160. The eleven months to February average (160 + 10 x 127) / 11 = 130.
    past = history("2019-02", 90, 160, *[127] * 10)
    office.live(account("2019-03-01"), past, register("2019-03-01", 1000), until="2019-04-10")
    assert office.bills() == []
    office.until("2019-05-11")
    # April's average is (10 x 127 + 90) / 11.
    assert [(bill.kwh, bill.estimated_kwh) for bill in office.bills()] == [(90, 90), (124, 124)]
    office.live(register("2019-06-01", 1600), until="2019-06-01")
    assert [(bill.kwh, bill.revision, bill.estimated_kwh) for bill in office.bills()] == [
        (200, 2, None),
        (200, 2, None),
        (200, 1, None),
    ]


def test_a_defective_meter_is_billed_the_higher_estimate_for_two_months_and_then_held(office):
    past = history("2019-02", 150, 90, *[134] * 10)
    readings = [register("2019-03-01", 1000), register("2019-03-20", reason="defective")]
    office.live(account("2019-03-01"), past, readings, until="2019-06-12")
    assert office.units() == [150, 135]  # March last year; then (10 x 134 + 150) / 11
    assert "defective for over 2 months" in office.holds()[0]


def test_a_new_meter_ends_the_estimates_and_the_defective_month_is_not_trued_up(office):
    readings = [register("2019-03-01", 1000), register("2019-03-20", reason="defective")]
    new = [register("2019-03-25", 0, meter="B"), *monthly("2019-04-01", 20, 190, meter="B")]
    office.live(account("2019-03-01"), history("2019-02", 120, 120), readings, new, until="2019-05-02")
    assert [(bill.kwh, bill.revision) for bill in office.bills()] == [(120, 1), (170, 1)]


def test_a_reading_marked_closing_just_before_the_cycle_day_stands_for_that_cycle(office):
    readings = [register("2019-03-01", 0), register("2019-03-30", 90, closing=True), register("2019-05-01", 200)]
    office.live(account("2019-03-01"), readings, until="2019-05-02")
    assert [(bill.bill_month, bill.kwh) for bill in office.bills()] == [("2019-03", 90), ("2019-04", 110)]


def test_at_k_electric_a_readings_day_belongs_to_the_period_that_it_closes(office):
    office.live(account("2026-03-03", disco="KE"), monthly("2026-03-03", 0, 151, 300), until="2026-05-04")
    periods = [(str(bill.period_start), str(bill.period_end), bill.kwh) for bill in office.bills()]
    assert periods == [("2026-03-04", "2026-04-04", 151), ("2026-04-04", "2026-05-04", 149)]


def test_a_reading_with_a_mistyped_year_closes_nothing(office):
    office.live(account("2019-03-01"), register("2019-03-01", 0), until="2019-04-01")
    office.send(register("2091-04-01", 100))
    office.until("2019-04-02")
    assert office.bills() == []


def test_a_reading_sent_ahead_of_its_day_trues_up_the_estimates_made_meanwhile(office):
    office.live(account("2019-03-01"), history("2019-02", 50), register("2019-03-01", 0), until="2019-03-02")
    office.send(register("2019-06-01", 300))
    office.until("2019-06-01")
    assert office.units() == [100, 100, 100]


@pytest.mark.parametrize(("first_read", "warned"), [("2019-03-04", False), ("2019-03-20", True)])
def test_a_bill_says_so_if_many_days_before_the_first_reading_are_not_billed(office, first_read, warned):
    office.live(account("2019-03-01"), register(first_read, 0), register("2019-04-01", 50), until="2019-04-02")
    assert ("No reading measures the days from 2019-03-01" in " ".join(office.bills()[0].warnings)) == warned


def test_the_same_reading_again_is_a_duplicate_and_another_value_is_a_conflict(office):
    readings = monthly("2019-03-01", 0, 100)
    office.send(account("2019-03-01"), readings, readings, register("2019-04-01", 170))
    office.until("2019-04-02")
    assert [(bill.kwh, bill.revision) for bill in office.bills()] == [(100, 1)]
    (reason,) = office.reasons()
    assert "is 170, but 100 is already on record" in reason


def test_peak_and_off_peak_may_add_up_to_more_than_the_dials_show(office):
    readings = [
        register("2019-03-01", register_peak_kwh=15_000, register_off_peak_kwh=70_000),
        register("2019-04-01", register_peak_kwh=18_000, register_off_peak_kwh=85_000, max_demand_kw=50),
    ]
    office.live(account("2019-03-01", "B-2(b)", sanctioned_load_kw=60, dials=5), readings, until="2019-04-02")
    assert (office.units(), office.set_aside()) == ([18_000], [])


@pytest.mark.parametrize("disco", ["LESCO", "KE"])
def test_a_reading_just_before_the_supply_starts_opens_it_if_none_is_nearer(office, disco):
    readings = [register("2026-02-28", 1000), register("2026-04-01", 1150)]
    office.live(account("2026-03-01", disco=disco), readings, until="2026-04-02")
    assert [(bill.period_start, bill.bill_month, bill.kwh) for bill in office.bills()] == [
        (day("2026-03-01"), "2026-03", 150)
    ]
    assert office.holds() == []


@pytest.mark.parametrize(("before", "first"), [("2026-02-25", "2026-03-02"), ("2026-02-15", "2026-03-20")])
def test_a_reading_from_further_back_is_not_billed(office, before, first):
    readings = [register(before, 900), register(first, 1000), register("2026-04-01", 1150)]
    office.live(account("2026-03-01"), readings, until="2026-04-02")
    assert office.units() == [150]
    assert "before the supply starts" in office.holds()[0]


def test_the_previous_systems_last_reading_may_be_a_little_early(office):
    readings = [register("2026-02-27", 0), *monthly("2026-04-01", 170, 300)]
    office.live(account("2020-01-01"), history("2026-02", 180, 180), readings, until="2026-05-02")
    assert [(bill.bill_month, bill.kwh, bill.revision) for bill in office.bills()] == [
        ("2026-03", 160, 1),  # 170 x 31 / 33 days
        ("2026-04", 140, 1),
    ]


@pytest.mark.parametrize(("read_on", "final_kwh", "held"), [("2019-04-26", 900, False), ("2019-04-27", 50, True)])
def test_a_reading_long_after_the_supply_ended_is_not_put_on_the_final_bill(office, read_on, final_kwh, held):
    readings = [*monthly("2019-03-01", 0, 100), register(read_on, 1000)]
    office.live(account("2019-03-01", until="2019-04-16"), readings, until="2019-05-01")
    assert (office.units(), bool(office.holds())) == ([100, final_kwh], held)
