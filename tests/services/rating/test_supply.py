"""Closure and reconnection follow from the account's rows, in whatever order they came."""

from decimal import Decimal
from itertools import permutations

import pytest

from tests.office import account, day, days_of, fuel_notice, history, line, monthly, register


def periods(office):
    return [(str(b.period_start), str(b.period_end), b.kwh, b.final) for b in office.bills() if not b.supplement]


def supplements(office):
    return [bill for bill in office.bills() if bill.supplement]


def test_a_closure_on_the_opening_row_stands_though_a_later_row_has_none(office):
    raised = account("2026-03-10", sanctioned_load_kw=3, effective_from="2026-04-10")
    office.live(account("2026-03-10"), raised, monthly("2026-03-10", 1000, 1300, 1600), until="2026-05-01")
    office.live(account("2026-03-10", until="2026-05-10", version=2), until="2026-08-25")
    assert periods(office) == [("2026-03-10", "2026-04-10", 300, False), ("2026-04-10", "2026-05-10", 300, True)]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_days_between_a_closure_and_a_reconnection_are_not_billed(office, order):
    rows = [
        account("2019-03-10"),
        account("2019-03-10", effective_from="2019-04-10", until="2019-04-10"),
        account("2019-03-10", effective_from="2019-07-10"),
    ]
    office.send(monthly("2019-03-10", 1000, 1300), monthly("2019-07-10", 1300, 1600))
    for index in order:
        office.send(rows[index])
        office.until("2019-08-12")
    assert periods(office) == [("2019-03-10", "2019-04-10", 300, True), ("2019-07-10", "2019-08-10", 300, False)]
    assert (office.holds(), office.set_aside()) == ([], [])


@pytest.mark.parametrize("step", [1, -1])
def test_a_row_with_its_own_since_after_a_closure_reconnects(office, step):
    rows = [account("2019-03-10", until="2019-04-10"), account("2019-07-10")][::step]
    office.send(rows, rows, monthly("2019-03-10", 1000, 1300), monthly("2019-07-10", 1300, 1600))
    office.until("2019-08-12")
    assert (office.units(), office.set_aside()) == ([300, 300], [])


def closed_and_reconnected(until="2019-04-10", reconnected="2019-07-10"):
    return [account("2019-03-10", until=until), account("2019-03-10", effective_from=reconnected)]


def test_use_while_there_was_no_supply_is_listed_and_not_billed(office):
    readings = monthly("2019-03-10", 1000, 1300) + monthly("2019-07-10", 1350, 1650)
    office.live(closed_and_reconnected(), readings, until="2019-08-12")
    assert office.units() == [300, 300]
    assert "50 units from 2019-04-10 to 2019-07-10, when there was no supply" in office.reasons()[0]


def test_intervals_go_on_after_a_reconnection_in_mid_cycle(office):
    days = days_of("2019-03-10", 31, 250) + days_of("2019-07-20", 21, 250)
    office.live(closed_and_reconnected(reconnected="2019-07-20"), days, until="2019-08-12")
    assert periods(office) == [("2019-03-10", "2019-04-10", 372, True), ("2019-07-20", "2019-08-10", 252, False)]


def test_without_a_reading_on_the_day_of_reconnection_the_dial_goes_on_from_the_closure(office):
    office.live(
        closed_and_reconnected(), monthly("2019-03-10", 1000, 1300), register("2019-08-10", 1580), until="2019-08-12"
    )
    assert office.units() == [300, 280]


@pytest.mark.parametrize(
    ("readings", "units"),
    [({"2019-07-10": 1500, "2019-08-10": 1800}, [300, 200, 300]), ({"2019-08-10": 1750}, [300, 150, 300])],
)
def test_a_reconnected_meter_trues_up_the_estimate_on_its_final_bill(office, readings, units):
    office.live(closed_and_reconnected("2019-04-25"), monthly("2019-03-10", 1000, 1300), until="2019-07-01")
    assert [kwh for _, _, kwh, _ in periods(office)] == [300, 150]  # 300 x 15 / 30 days
    office.live([register(*each) for each in readings.items()], until="2019-08-12")
    assert ([kwh for _, _, kwh, _ in periods(office)], office.holds()) == (units, [])


def test_an_unread_final_bill_takes_what_was_measured_and_estimates_only_the_last_day(office):
    readings = [*monthly("2026-03-10", 1000, 1250), register("2026-05-04", 2050)]
    office.live(account("2026-03-10", until="2026-05-05"), readings, until="2026-05-25")
    assert office.units() == [250, 800 + 8]  # 250 / 30 days


def test_an_unread_final_bill_takes_the_units_that_were_carried(office):
    readings = [register("2026-03-10", 1000), register("2026-04-19", 1800)]
    office.live(account("2026-03-10", until="2026-04-21"), readings, until="2026-05-15")
    assert office.units() == [620, 180 + 41]  # 800 x 31 / 40 days; 620 x 2 / 30 days


def test_a_final_bill_with_nothing_to_estimate_from_still_takes_what_was_measured(office):
    readings = [register("2019-03-10", 1000), register("2019-03-30", 1200)]
    office.live(account("2019-03-10", until="2019-04-01"), readings, until="2019-04-20")
    assert periods(office) == [("2019-03-10", "2019-04-01", 200, True)]
    assert "only the units that were measured" in office.reasons()[0]


def test_a_final_bill_on_intervals_estimates_the_missing_days_on_top_of_the_measured(office):
    terms = account("2019-04-01", until="2019-04-21")
    office.live(terms, history("2019-03", 90), days_of("2019-04-01", 10, 1000), until="2019-04-25")
    assert office.units() == [480 + 30]  # 90 x 10 / 30 days


def solar(read_on, imported, exported):
    return register(
        read_on,
        register_peak_kwh=imported // 5,
        register_off_peak_kwh=imported * 4 // 5,
        register_export_peak_kwh=0,
        register_export_off_peak_kwh=exported,
    )


def credited(office):
    lines = [each for bill in office.bills() for each in bill.lines if each.band == "export"]
    return [(-each.quantity, each.rate) for each in lines]


PESCO = {"tariff": "A-1(b)", "disco": "PESCO", "phase": 3, "sanctioned_load_kw": 7}


@pytest.mark.parametrize(
    "change",
    [
        {"export_scheme": "net_billing", "until": "2026-06-10"},
        {"export_scheme": "net_billing"},
        {"export_scheme": None},
        {"export_scheme": "net_metering", "until": "2026-06-10"},
    ],
)
def test_the_bank_is_paid_out_when_net_metering_or_the_supply_ends(office, change):
    terms = [
        account("2026-03-10", export_scheme="net_metering", **PESCO),
        account("2026-03-10", effective_from="2026-05-10", **PESCO, **change),
    ]
    shown = {"03": (0, 0), "04": (250, 1000), "05": (500, 2000), "06": (750, 2000)}
    office.live(terms, [solar(f"2026-{month}-10", *each) for month, each in shown.items()], until="2026-06-15")
    assert credited(office) == [(2000 - 600, Decimal("25.32"))]


def test_exports_known_to_follow_the_start_of_net_metering_all_count(office):
    home = {"tariff": "A-1(b)", "phase": 3, "sanctioned_load_kw": 7}
    terms = [
        account("2025-10-01", **home),
        account("2025-10-01", effective_from="2025-10-22", export_scheme="net_metering", **home),
    ]
    readings = [solar("2025-10-01", 0, 0), solar("2025-10-22", 525, 40), solar("2025-11-01", 775, 350)]
    office.live(terms, readings, until="2025-11-03")
    (bill,) = office.bills()
    assert sum(each.quantity for each in bill.lines if each.code == "energy") == 775 - 310
    assert "40 exported units earn nothing" in " ".join(bill.warnings)


def test_intervals_put_each_days_exports_under_that_days_scheme(office):
    terms = [
        account("2026-04-01", "A-3", export_scheme="net_metering"),
        account("2026-04-01", "A-3", export_scheme="net_billing", effective_from="2026-04-21"),
    ]
    days = days_of("2026-04-01", 20, 500, export_wh=[125] * 48) + days_of("2026-04-21", 10, 500, export_wh=[1000] * 48)
    office.live(terms, days, until="2026-05-02")
    energy = [each.quantity for each in office.bills()[0].lines if each.code == "energy"]
    assert (energy, credited(office)) == ([720 - 120, -480], [(480, Decimal("8.13"))])


def closed_in_july(office, **terms):
    office.live(
        account("2019-05-01", "A-3", until="2019-07-01", **terms),
        monthly("2019-05-01", 0, 400, 500),
        until="2019-07-01",
    )


def test_a_closed_account_is_billed_its_last_fuel_adjustments_when_their_months_come(office):
    office.publish(fuel_adjustments=[fuel_notice("2019-05", "2019-07", "2"), fuel_notice("2019-06", "2019-08", "-1")])
    closed_in_july(office)
    office.until("2019-07-31")
    assert len(supplements(office)) == 1
    office.until("2019-12-01")
    # 800 + 1.5% duty + 17% GST on both, and the same on -100.
    assert [(b.issue_date, b.kwh, line(b, "fca"), b.current) for b in supplements(office)] == [
        (day("2019-07-01"), 0, 800, 950),
        (day("2019-08-01"), 0, -100, -119),
    ]


def test_an_adjustment_notified_long_after_the_closure_is_billed_once(office):
    office.live(account("2019-01-01", "A-3", until="2019-02-01"), monthly("2019-01-01", 0, 200), until="2019-04-20")
    office.publish(fuel_adjustments=[fuel_notice("2019-01", "2019-03", "1.5")])
    reconnection = account("2019-01-01", "A-3", effective_from="2019-05-01")
    office.live(reconnection, monthly("2019-05-01", 200, 300), until="2019-06-02")
    assert [(bill.supplement, line(bill, "fca")) for bill in office.bills()] == [(None, 0), (1, 300), (None, 0)]


def test_a_correction_after_a_supplementary_bill_brings_another_for_the_difference(office):
    office.publish(fuel_adjustments=[fuel_notice("2019-05", "2019-07", "2"), fuel_notice("2019-06", "2019-08", "1")])
    closed_in_july(office)
    office.until("2019-08-02")
    office.live(register("2019-07-01", 560, version=2), until="2019-08-03")
    assert [(bill.supplement, line(bill, "fca")) for bill in supplements(office)] == [(1, 800), (2, 100), (3, 60)]
