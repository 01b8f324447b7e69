"""A reading that its neighbours contradict is set aside, and a blank one is made up from them."""

import pytest

from tests.office import account, days_of, line, monthly, register


def test_a_high_slip_gives_way_to_two_later_readings_that_agree(office):
    office.live(account("2026-03-10"), monthly("2026-03-10", 1000, 1300, 6100, 1900, 2200, 2500), until="2026-08-22")
    (reason,) = office.reasons()
    assert sum(office.units()) == 1500
    assert "is 6100 at 2026-05-10 00:00:00, but the readings after it show 1900 and 2200" in reason


def test_another_meter_read_beside_the_accounts_own_adds_nothing(office):
    own = monthly("2026-03-10", 1000, 1300, 1600, 1900, 2200, meter="A")
    office.live(account("2026-03-10"), own, monthly("2026-05-10", 50_000, 50_900, meter="N"), until="2026-07-12")
    assert (office.units(), len(office.set_aside())) == ([300] * 4, 2)


def test_a_replaced_meter_that_runs_on_elsewhere_adds_nothing(office):
    terms = [account("2019-03-01", meter="A"), account("2019-03-01", meter="B", effective_from="2019-04-01")]
    old = monthly("2019-03-01", 0, 100, 700, meter="A")
    office.live(terms, old, monthly("2019-04-01", 0, 120, meter="B"), until="2019-05-02")
    assert office.units() == [100, 120]
    assert "Meter A was replaced by B" in office.reasons()[0]


def test_an_opening_reading_with_a_mistyped_number_is_the_accounts_own_meter(office):
    readings = [register("2026-03-10", 1000, meter="12354"), *monthly("2026-04-10", 1300, 1600, meter="12345")]
    office.live(account("2026-03-10", meter="12345"), readings, until="2026-05-12")
    assert (office.units(), office.set_aside()) == ([300, 300], [])


def exporting(*exports):
    shown = zip(monthly("2026-03-10", *range(0, 300 * len(exports), 300)), exports, strict=True)
    return [register(each.read_at, each.register_kwh, register_export_kwh=kwh) for each, kwh in shown]


def test_a_blank_export_is_shared_by_days_once_the_next_is_read(office):
    office.live(account("2026-03-10", export_scheme="net_metering"), exporting(0, 200, None, 810), until="2026-05-12")
    assert "The closing reading has no export" in " ".join(office.bills()[-1].warnings)
    office.live(until="2026-06-12")
    assert [bill.export_off_peak_kwh for bill in office.bills()] == [200, 300, 310]  # 610 over 30 and 31 days


def test_exports_that_have_no_opening_reading_are_listed(office):
    office.live(account("2026-03-10", export_scheme="net_metering"), exporting(None, 200), until="2026-04-12")
    assert "Export is first read on 2026-04-10" in office.reasons()[0]
    office.live(register("2026-03-10", register_export_kwh=0), until="2026-04-13")
    assert (office.bills()[0].export_off_peak_kwh, office.set_aside()) == (200, [])


def test_a_final_estimate_is_never_above_what_the_meter_later_shows(office):
    terms = account("2026-03-10", until="2026-04-25")
    office.live(terms, monthly("2026-03-10", 1000, 1300, 1320), until="2026-05-20")
    assert (office.units()[:2], office.holds()) == ([300, 20], [])


def test_a_final_bill_takes_the_unit_that_two_registers_fractions_make(office):
    shown = {"2019-03-01": ("0", "0"), "2019-04-01": ("30.6", "100.4")}
    readings = [register(on, register_peak_kwh=peak, register_off_peak_kwh=rest) for on, (peak, rest) in shown.items()]
    office.live(account("2019-03-01", "A-1(b)", until="2019-04-01"), readings, until="2019-04-02")
    assert office.units() == [131]


def test_registers_true_up_a_short_gap_in_the_intervals(office):
    days = days_of("2019-04-01", 10, 250) + days_of("2019-04-13", 18, 250)
    office.live(account("2019-04-01"), days, register("2019-04-01", 0), until="2019-05-05")
    assert office.units() == [360]
    office.live(register("2019-05-01", 340), until="2019-05-06")
    assert [(bill.kwh, bill.estimated_kwh) for bill in office.bills()] == [(340, None)]


def test_a_reading_a_day_after_a_reconnection_does_not_bill_the_use_in_the_gap(office):
    terms = [account("2019-03-10", until="2019-04-10"), account("2019-03-10", effective_from="2019-06-10")]
    shown = {"2019-03-10": 1000, "2019-04-10": 1300, "2019-06-11": 3010, "2019-07-10": 3300}
    office.live(terms, [register(*each) for each in shown.items()], until="2019-07-12")
    assert office.units() == [300, 290]
    assert "1710 units" in office.reasons()[0]


def test_the_days_up_to_a_moved_cycle_day_pay_only_their_share_of_monthly_charges(office):
    terms = [
        account("2025-09-10", "A-2(a)"),
        account("2025-09-10", "A-2(a)", cycle_day=13, effective_from="2025-10-10"),
    ]
    shown = {"2025-09-10": 0, "2025-10-10": 300, "2025-10-13": 330}
    office.live(terms, [register(*each) for each in shown.items()], until="2025-10-14")
    assert [line(bill, "fixed") for bill in office.bills()] == [1000, 100]  # 3 of 30 days


@pytest.mark.parametrize(
    ("own", "stray"),
    [
        (monthly("2019-01-01", 1000, 1300, 1600, 1900, 2200), monthly("2019-01-01", 50_000, 50_500)),
        (monthly("2019-01-01", 1000, 1300, 1600, 1900, 2200), monthly("2019-01-01", *range(50_000, 52_500, 500))),
        (monthly("2019-01-01", *[1000] * 5), monthly("2019-02-01", 50_000, 50_500)),
        ([register("2019-01-01", 1000), *monthly("2019-04-01", 1900, 2200)], monthly("2019-02-01", 50_000, 50_900)),
    ],
    ids=["at the opening", "every month", "beside an idle meter", "in its place"],
)
@pytest.mark.parametrize("number", ["A", "X"])
def test_a_stray_meter_is_never_billed_beside_the_accounts_own(office, own, stray, number):
    meters = (("M", own), (number, stray))
    numbered = [each.model_copy(update={"meter": meter}) for meter, some in meters for each in some]
    office.live(account("2019-01-01", meter="M"), numbered, until="2019-05-02")
    assert sum(office.units()) == own[-1].register_kwh - 1000
    assert f"Meter {number} is not on this account" in office.reasons()[0]


def test_a_high_slip_that_first_looked_like_a_rollover_is_judged_again(office):
    terms = account("2019-01-01", dials=4, sanctioned_load_kw=5)
    office.live(terms, monthly("2019-01-01", 100, 200, 9300, 400, 500), until="2019-05-02")
    assert (sum(office.units()), len(office.set_aside())) == (400, 1)


def test_a_high_slip_does_not_stay_in_a_gap_of_the_intervals(office):
    days = days_of("2019-04-01", 10, 250) + days_of("2019-04-13", 79, 250)
    office.live(account("2019-04-01"), days, monthly("2019-04-01", 1000, 2360, 1732, 2092), until="2019-07-02")
    assert office.units() == [360, 372, 360]


def test_a_high_export_after_a_blank_one_is_not_shared_out(office):
    readings = exporting(0, 200, None, 6000, 800, 1000)
    office.live(account("2026-03-10", export_scheme="net_metering"), readings, until="2026-08-12")
    assert sum(bill.export_off_peak_kwh for bill in office.bills()) == 1000
    assert (sum(office.units()), len(office.set_aside())) == (1500, 1)


def test_a_gap_in_the_hours_before_a_reading_takes_what_the_register_shows(office):
    days = days_of("2019-04-01", 30, 250)
    days[14] = days[14].model_copy(update={"wh": [250] * 4 + [None] * 12 + [250] * 32})
    shown = {"2019-04-01": 0, "2019-04-15T12:00": 174 + 20, "2019-05-01": 360 + 20}
    office.live(account("2019-04-01"), days, [register(*each) for each in shown.items()], until="2019-05-05")
    assert office.units() == [380]


def test_the_bill_in_which_net_metering_ends_takes_the_unit_that_two_export_fractions_make(office):
    terms = [
        account("2026-04-01", "A-1(b)", export_scheme="net_metering"),
        account("2026-04-01", "A-1(b)", effective_from="2026-04-11"),
    ]
    shown = {"2026-04-01": (0, "0", "0"), "2026-04-11": (50, "2.7", "10.7"), "2026-05-01": (150, "2.7", "10.7")}
    names = ("register_off_peak_kwh", "register_export_peak_kwh", "register_export_off_peak_kwh")
    readings = [register(on, register_peak_kwh=0, **dict(zip(names, kwh, strict=True))) for on, kwh in shown.items()]
    office.live(terms, readings, until="2026-05-02")
    assert sum(each.quantity for each in office.bills()[0].lines if each.code == "energy") == 150 - 13
