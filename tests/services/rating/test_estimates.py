"""Only days that no reading measures are estimated, and an estimate gives way to whatever later measures them."""

from decimal import Decimal

import pytest

from tests.office import account, days_of, history, monthly, register

A_YEAR_OF_300 = history("2026-03", *[300] * 12)


def test_a_period_that_opened_early_is_prorated_as_one_that_closed_late(office):
    readings = [*monthly("2026-04-01", 1000, 1180), register("2026-05-29", 1350, closing=True)]
    office.live(account("2026-04-01"), readings, monthly("2026-07-01", 1558, 1718), until="2026-08-03")
    assert [(bill.kwh, bill.status) for bill in office.bills()] == [(kwh, "protected") for kwh in (180, 170, 189, 179)]


def test_a_solar_homes_estimate_takes_the_peak_share_of_its_imports(office):
    terms = account("2026-03-10", "A-1(b)", phase=3, sanctioned_load_kw=7, export_scheme="net_metering")
    readings = [
        register("2026-03-10", register_peak_kwh=0, register_off_peak_kwh=0, register_export_off_peak_kwh=0),
        register("2026-04-10", register_peak_kwh=150, register_off_peak_kwh=350, register_export_off_peak_kwh=495),
    ]
    office.live(terms, history("2026-03", *[500] * 10), readings, until="2026-05-25")
    bill = office.bills()[-1]
    assert (bill.kwh, bill.peak_kwh) == (455, 137)  # (10 x 500 + 5) / 11, and 150 / 500 of that


def test_a_meter_found_defective_at_a_late_visit_is_estimated_for_every_day(office):
    visits = [register("2026-03-10", 1000), *(register(on, reason="defective") for on in ("2026-04-27", "2026-05-10"))]
    office.live(account("2026-03-10"), A_YEAR_OF_300, visits, until="2026-05-12")
    assert [(str(bill.period_end), bill.kwh) for bill in office.bills()] == [("2026-04-10", 300), ("2026-05-10", 300)]


def test_the_month_in_which_a_defective_meter_is_replaced_adds_an_estimate_for_the_days_before(office):
    readings = [register("2026-03-10", 1000, meter="A"), register("2026-04-10", reason="defective")]
    new = [register("2026-04-20", 0, meter="B"), register("2026-05-10", 500, meter="B")]
    office.live(account("2026-03-10"), A_YEAR_OF_300, readings, new, until="2026-05-12")
    assert office.units() == [300, 100 + 500]


def defective_for_three_months(**terms):
    defects = monthly("2026-03-10", None, None, reason="defective")
    return [account("2026-01-10", **terms), *monthly("2026-01-10", 1000, 1300, meter="A"), *defects]


def test_a_new_meter_ends_the_hold_and_the_month_that_could_not_be_billed_is_listed(office):
    office.live(defective_for_three_months(), until="2026-05-25")
    assert "a reading of the repaired meter, or of a new one, ends this" in office.holds()[0]
    office.live(monthly("2026-05-10", 0, 310, 630, meter="B"), until="2026-07-12")
    assert (office.units(), office.holds()) == ([300, 300, 300, 310, 320], [])
    assert "No bill covers the days from 2026-04-10 to 2026-05-10" in office.reasons()[0]


def test_what_a_new_meter_measures_is_billed_even_in_a_third_defective_month(office):
    new = [register("2026-04-20", 0, meter="B"), register("2026-05-10", 210, meter="B")]
    office.live(defective_for_three_months(), new, until="2026-05-12")
    assert (office.units(), office.holds(), len(office.set_aside())) == ([300, 300, 300, 210], [], 1)


def test_an_account_closed_with_its_meter_long_defective_still_gets_a_final_bill(office):
    office.live(defective_for_three_months(until="2026-05-01"), until="2026-05-12")
    assert ([(bill.kwh, bill.final) for bill in office.bills()][-1], office.holds()) == ((0, True), [])


def test_a_meter_defective_from_its_first_month_holds_nothing_once_it_is_replaced(office):
    readings = [register("2019-03-01", 0), register("2019-04-01", reason="defective")]
    office.live(account("2019-03-01"), readings, monthly("2019-05-01", 0, 120, meter="B"), until="2019-06-02")
    assert (office.units(), office.holds(), len(office.set_aside())) == ([120], [], 1)


def test_after_twelve_unread_months_the_account_is_held_until_it_is_read(office):
    office.live(account("2019-01-01"), monthly("2019-01-01", 0, 100), until="2020-06-20")
    assert office.units() == [100] * 13
    assert "unread for over 12 months; a reading of the meter ends this" in office.holds()[0]
    office.live(register("2020-07-01", 100 + 17 * 80), until="2020-07-02")
    assert (office.units(), office.holds(), office.set_aside()) == ([100] + [80] * 17, [], [])


def test_the_catalogue_says_how_many_unread_months_are_estimated(office):
    office.publish(conventions=[{"id": "conventions", "unread_months": 2, "source": "A test", "confidence": "ours"}])
    office.live(account("2019-01-01"), days_of("2019-01-01", 31, 250), until="2019-07-20")
    assert (office.units(), len(office.holds())) == ([372] * 3, 1)


def test_a_new_meter_without_change_day_readings_leaves_the_estimates_and_is_listed(office):
    readings = monthly("2026-02-10", 1000, 1300, meter="A") + monthly("2026-07-10", 0, 280, meter="B")
    office.live(account("2026-02-10"), readings, until="2026-08-12")
    assert [(bill.kwh, bill.revision) for bill in office.bills()] == [(300, 1)] * 5 + [(280, 1)]
    assert "Meter B starts on 2026-07-10, but the old meter has no reading after 2026-03-10" in office.reasons()[0]


@pytest.mark.parametrize("last_read_on", ["2019-04-16", "2019-06-20"])
def test_the_old_meters_last_reading_replaces_the_estimate_whenever_it_was_taken(office, last_read_on):
    new = [register("2019-04-16", 0, meter="B"), *monthly("2019-05-01", 140, 440, meter="B")]
    office.live(account("2019-03-01"), monthly("2019-03-01", 1000, 1300, meter="A"), new, until="2019-06-20")
    assert office.units() == [300, 150 + 140, 300]
    office.live(register(last_read_on, 1400, meter="A"), register("2019-07-01", 700, meter="B"), until="2019-07-02")
    assert (office.units(), office.set_aside()) == ([300, 100 + 140, 300, 260], [])


@pytest.mark.parametrize("slip", ["12345", "12345.0", "0012346"])
def test_a_mistyped_meter_number_is_no_exchange(office, slip):
    readings = monthly("2026-04-01", 1000, 1150, 1300, 1450, 1600, meter="0012345")
    readings[2:4] = [each.model_copy(update={"meter": slip}) for each in readings[2:4]]
    office.live(account("2026-04-01", meter="0012345"), readings, until="2026-08-03")
    assert (office.units(), office.set_aside()) == ([150] * 4, [])


def test_another_accounts_meter_read_once_by_mistake_is_set_aside(office):
    readings = [*monthly("2019-03-01", 0, 100, meter="A"), register("2019-05-01", 7000, meter="Z")]
    office.live(account("2019-03-01"), readings, register("2019-06-01", 340, meter="A"), until="2019-06-02")
    (reason,) = office.reasons()
    assert (office.units(), "Meter Z is not on this account" in reason) == ([100, 120, 120], True)


@pytest.mark.parametrize(
    ("days", "units"),
    [
        ([("2019-04-01", 30)], [360, 170, 170]),
        ([("2019-06-01", 30)], [170, 170, 360]),
        ([("2019-04-01", 30), ("2019-06-01", 20)], [360, 76, 264]),  # 100 units in 31 + 10 missing days
    ],
    ids=["they stop", "they start late", "they come and go"],
)
def test_registers_true_up_the_months_that_intervals_left_out(office, days, units):
    intervals = [block for first, count in days for block in days_of(first, count, 250)]
    office.live(
        account("2019-04-01"), history("2019-03", 360), register("2019-04-01", 1000), intervals, until="2019-07-01"
    )
    office.live(register("2019-07-01", 1700), until="2019-07-05")
    assert sum(office.units()) == 700
    assert all(abs(billed - wanted) <= 3 for billed, wanted in zip(office.units(), units, strict=True))
    assert [bill.estimated_kwh for bill in office.bills()] == [None] * 3


def test_a_true_up_follows_intervals_that_come_after_it(office):
    readings = [register("2019-04-10T12:00", 1000), register("2019-06-20", 1900)]
    office.live(account("2019-04-01"), days_of("2019-04-01", 30, 250), readings, until="2019-06-21")
    office.live(days_of("2019-06-01", 30, 250), until="2019-07-05")
    # 20.5 days of April and 19 of June, at 12 units, leave May the rest of 900.
    assert office.units() == [360, 900 - 246 - 228, 360]


def test_a_time_of_use_true_up_takes_peak_units_from_the_peak_register(office):
    shown = {"2019-04-01": (0, 0), "2019-06-01": (60 + 90, 300 + 110)}
    readings = [register(on, register_peak_kwh=peak, register_off_peak_kwh=rest) for on, (peak, rest) in shown.items()]
    office.live(account("2019-04-01", "A-1(b)"), days_of("2019-04-01", 30, 250), readings, until="2019-06-05")
    assert [(bill.kwh, bill.peak_kwh) for bill in office.bills()] == [(360, 60), (200, Decimal(90))]
