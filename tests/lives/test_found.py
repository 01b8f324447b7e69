"""Faults that the run of whole lives found, each reduced to its few messages."""

from decimal import Decimal

from nirkh.model.inputs import ReversePayment
from tests.office import ID, account, day, days_of, history, line, monthly, payment, register


def surcharged(office):
    return sum(amount for _, amount in office.entries("late_surcharge"))


def exports_paid(bills):
    paid = {}
    for each in (each for bill in bills for each in bill.lines if each.band == "export"):
        paid[each.rate] = paid.get(each.rate, 0) - each.quantity
    return paid


def test_the_final_reading_of_an_interval_meter_does_not_hold_the_account(office):
    closed = account("2026-04-01", until="2026-04-11")
    office.live(
        closed, days_of("2026-04-01", 10), register("2026-04-01", 0), register("2026-04-11", 48), until="2026-05-01"
    )
    assert office.units() == [48]
    assert office.holds() == []


def test_a_new_meter_first_read_just_after_closure_does_not_hold_the_account(office):
    readings = register("2026-04-01", 0, meter="A"), register("2026-04-18", 50, meter="B")
    office.live(account("2026-04-01", until="2026-04-16"), history("2026-03", 300), *readings, until="2026-05-01")
    assert office.units()[0] == 150  # 300 a month, for 15 days of 30
    assert office.holds() == []


def test_exports_carried_from_a_long_period_are_paid_under_their_own_scheme(office):
    office.live(
        account("2026-04-01", export_scheme="net_metering"),
        account("2026-04-01", effective_from="2026-05-11"),
        register("2026-04-01", 0, register_export_kwh=0),
        [register(read_on, 0, register_export_kwh=400) for read_on in ("2026-05-11", "2026-06-01")],
        until="2026-06-02",
    )
    assert exports_paid(office.bills()) == {Decimal("25.32"): 400}


def test_a_long_period_that_changes_scheme_carries_no_exports(office):
    office.live(
        account("2026-04-01", export_scheme="net_metering"),
        account("2026-04-01", effective_from="2026-04-21", export_scheme="net_billing"),
        register("2026-04-01", 0, register_export_kwh=0),
        register("2026-04-21", 0, register_export_kwh=300),
        [register(read_on, 0, register_export_kwh=400) for read_on in ("2026-05-11", "2026-06-01")],
        until="2026-06-02",
    )
    assert exports_paid(office.bills()) == {Decimal("25.32"): 300, Decimal("8.13"): 100}


def test_a_split_cycle_pays_its_rent_once_though_its_last_reading_is_very_late(office):
    readings = register("2026-04-01", 0), register("2026-04-05", 40, closing=True), register("2026-05-26", 550)
    office.live(account("2026-04-01", meter_rent=25), *readings, until="2026-05-27")
    assert [line(bill, "meter_rent") for bill in office.bills()] == [25, 0]


def test_an_exchange_is_not_estimated_below_what_intervals_measured(office):
    office.live(
        account("2026-04-01"),
        history("2026-03", 30),
        register("2026-04-01", 0, meter="A"),
        days_of("2026-04-01", 10, wh=500),
        register("2026-05-01", 0, meter="B"),
        until="2026-05-12",
    )
    assert office.units() == [240]


def test_a_bill_that_gains_as_many_days_as_it_had_keeps_its_due_date(office):
    readings = register("2026-05-21", 0), register("2026-06-27", 370), register("2026-07-03", 430)
    office.live(account("2026-05-21", until="2026-07-03"), *readings, until="2026-07-30")
    due_dates = [bill.due_date for bill in office.bills()]
    office.send(register("2026-06-21", 310))
    office.until("2026-07-31")
    assert [bill.period_start for bill in office.bills()] == [day("2026-05-21"), day("2026-06-21")]
    assert [bill.due_date for bill in office.bills()] == due_dates


def test_a_bounce_brings_its_surcharge_after_an_earlier_bill_was_raised(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 300), until="2026-04-02")
    office.live(payment("2026-04-03", office.bills()[0].payable), register("2026-05-01", 550), until="2026-05-02")
    april = office.bills()[1]
    office.live(payment("2026-05-03", april.payable, "cheque"), until="2026-05-25")
    office.send(account("2026-03-01", meter_rent=20000, version=2))
    office.until("2026-05-26")
    office.send(ReversePayment(account=ID, payment_id="cheque", command_id="B", by="clerk", why="bounced"))
    # A tenth of 250 units at Rs 33.10, 2 kW at Rs 350, and the other charges as first billed.
    assert surcharged(office) == april.late_steps[-1].surcharge > (250 * Decimal("33.10") + 700) / 10


def test_a_defective_meter_is_estimated_for_two_cycles_though_one_is_split(office):
    reports = [register("2026-05-01", reason="defective"), register("2026-05-04", reason="defective", closing=True)]
    reports += monthly("2026-06-01", None, None, reason="defective")
    office.live(account("2026-04-01"), history("2026-03", 300), register("2026-04-01", 0), reports, until="2026-07-02")
    assert sum(office.units()) == 600
    assert office.bills()[-1].period_end == day("2026-06-01")


def test_peak_units_that_were_carried_stay_at_peak_in_an_estimate(office):
    opening = register("2026-04-01", register_peak_kwh=0, register_off_peak_kwh=0)
    late = register("2026-05-11", register_peak_kwh=400, register_off_peak_kwh=0)
    home = account("2026-04-01", "A-1(b)", until="2026-05-12")
    office.live(home, history("2026-03", 300), opening, late, until="2026-05-25")
    assert [(bill.kwh, bill.peak_kwh) for bill in office.bills()] == [(300, 300), (110, 110)]


def test_a_bounce_does_not_reach_a_bill_that_other_money_had_paid_before_a_correction(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 290), until="2026-04-02")
    march = office.bills()[0]
    office.live(payment("2026-04-03", march.payable, "cheque"), register("2026-05-01", 520), until="2026-05-02")
    office.live(payment("2026-05-03", office.bills()[1].payable, "cash"), until="2026-05-25")
    office.send(register("2026-04-01", 280, version=2))
    office.until("2026-05-26")
    office.send(ReversePayment(account=ID, payment_id="cheque", command_id="B", by="clerk", why="bounced"))
    assert {entry.reference for entry in office.statement().entries if entry.kind == "late_surcharge"} == {march.id}


def test_a_correction_does_not_take_the_place_of_a_surcharge_that_is_reversed(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 290, 520), until="2026-05-02")
    march, april = office.bills()
    office.live(payment("2026-05-03", april.current, "April"), until="2026-05-25")
    office.send(account("2026-03-01", meter_rent=2000, version=2))
    office.until("2026-05-26")
    office.send(payment("2026-04-03", march.current, "March"))
    assert surcharged(office) > 0
    assert sum(amount for _, amount in office.entries("late_surcharge", "reversal")) == 0


def test_a_barred_part_of_a_cycle_is_not_billed_again_through_the_rest(office):
    readings = register("2026-01-10", 0), register("2026-01-20", 100, closing=True), register("2026-02-10", 300)
    office.live(account("2026-01-10", until="2026-02-10"), *readings, until="2026-08-01")
    office.send(account("2026-01-10", until="2026-02-10", multiplier=2, version=2))
    office.until("2026-08-02")
    assert office.units()[:2] == [100, 400]
    fuel = [each for bill in office.bills() for each in bill.lines if each.code == "fca"]
    assert sum(each.quantity for each in fuel) == 500


def test_a_bounce_reaches_a_bill_that_credit_had_paid_before_a_correction(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 290), until="2026-04-02")
    twice = [payment("2026-04-03", office.bills()[0].payable, name) for name in ("cheque", "cash")]
    office.live(twice, register("2026-05-01", 520), until="2026-05-25")
    office.send(register("2026-05-01", 521, version=2))
    office.until("2026-05-26")
    office.send(ReversePayment(account=ID, payment_id="cheque", command_id="B", by="clerk", why="bounced"))
    surcharges = [entry for entry in office.statement().entries if entry.kind == "late_surcharge"]
    assert {entry.reference for entry in surcharges} == {office.bills()[1].id}


def test_a_reconnection_that_is_reported_late_takes_its_share_of_a_reading(office):
    office.live(
        account("2026-04-01", until="2026-04-11"),
        history("2026-03", 300),
        account("2026-04-01", effective_from="2026-06-11"),
        register("2026-04-01", 0),
        register("2026-06-11", 200),
        until="2026-06-20",
    )
    office.send(account("2026-04-01", effective_from="2026-06-01"), register("2026-07-01", 400))
    office.until("2026-07-02")
    assert [bill.kwh for bill in office.bills() if not bill.supplement] == [100, 300]


def test_exports_that_registers_add_to_intervals_keep_their_own_days(office):
    office.live(
        account("2026-04-01", export_scheme="net_metering"),
        account("2026-04-01", effective_from="2026-04-11"),
        register("2026-04-01", 0, register_export_kwh=0),
        register("2026-04-11", 0, register_export_kwh=90),
        days_of("2026-04-11", 20, wh=0),
        until="2026-05-12",
    )
    assert exports_paid(office.bills()) == {Decimal("25.32"): 90}


def test_a_cheque_that_covers_only_what_a_correction_moved_to_a_bill_does_not_make_it_late(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 290), until="2026-04-02")
    march = office.bills()[0]
    office.live(payment("2026-04-03", march.payable, "cheque"), register("2026-05-01", 520), until="2026-05-02")
    asked = office.bills()[1].payable
    office.send(register("2026-04-01", 280, version=2))
    office.live(payment("2026-05-05", asked, "cash"), until="2026-05-25")
    office.send(ReversePayment(account=ID, payment_id="cheque", command_id="B", by="clerk", why="bounced"))
    assert {entry.reference for entry in office.statement().entries if entry.kind == "late_surcharge"} == {march.id}


def test_late_intervals_complete_a_cycle_that_an_early_reading_had_closed(office):
    readings = register("2026-04-01", 0), register("2026-04-26", 120, closing=True)
    office.live(account("2026-04-01"), days_of("2026-04-01", 25), *readings, until="2026-05-05")
    assert office.units() == [120]
    office.send(days_of("2026-04-26", 5))
    office.until("2026-05-06")
    assert office.units() == [144]
