"""One mechanism for every correction: work the bills out again, and post the difference."""

from decimal import Decimal

import pytest

from nirkh.model.inputs import History, Rework, WithdrawReading
from tests.office import ID, account, day, days_of, fuel_notice, history, line, monthly, payment, register

CITED = {"source": "Made up for a test", "confidence": "gazette"}


def revisions(office):
    return [bill.revision for bill in office.bills()]


def test_five_late_units_cost_a_home_its_protection_and_later_bills_follow(office):
    march = days_of("2026-03-01", 30, 6600, minutes=1440) + days_of("2026-03-31", 1, 0, minutes=1440)
    office.live(account("2026-03-01"), march, days_of("2026-04-01", 61, 5000, minutes=1440), until="2026-06-01")
    assert [(bill.kwh, bill.status) for bill in office.bills()] == [(k, "protected") for k in (198, 150, 155)]

    late = days_of("2026-03-31", 1, 5000, minutes=1440, version=2)
    office.send(late, late)
    assert revisions(office) == [1, 1, 1]
    office.until("2026-06-02")
    march, april, may = office.bills()
    assert [(bill.status, bill.revision) for bill in (march, april, may)] == [("unprotected", 2)] * 3
    assert (line(march, "energy"), line(april, "energy")) == (203 * Decimal("33.10"), 150 * Decimal("28.91"))
    assert line(may, "fca") == Decimal("-2.07")  # 203 x -0.0102, from which a protected home was exempt
    assert len(office.entries("correction")) == 3


def test_corrections_are_gathered_into_one_revision_and_the_first_stays_readable(office):
    office.live(account("2019-03-01", "A-3"), monthly("2019-03-01", 0, 100), until="2019-04-03")
    (issued,) = office.bills()
    office.send(register("2019-04-01", 150, version=2), register("2019-04-01", 120, version=3, reason="misread"))
    office.until("2019-04-04")
    first, second = office.bills(all_revisions=True)
    assert first == issued
    assert (second.id, second.revision, second.kwh, second.due_date) == (first.id, 2, 120, first.due_date)
    assert "misread" in second.reason
    assert office.entries("correction") == [("2019-04-04", second.current - first.current)]


def test_a_rework_that_changes_nothing_issues_nothing(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100, 250), until="2019-05-02")
    office.live(
        register("2019-03-15", 50), Rework.of(ID), account("2019-03-01", version=2, name="X"), until="2019-05-03"
    )
    assert (revisions(office), office.entries("correction")) == ([1, 1], [])


def test_a_rework_delivered_again_does_not_put_off_the_next_bill(office):
    rework = Rework.of(ID)
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), until="2019-04-02")
    office.live(rework, until="2019-05-01")
    office.send(rework, register("2019-05-01", 200))
    assert office.bills()[1].issue_date == day("2019-05-01")


def test_late_intervals_replace_the_filled_gap(office):
    days = days_of("2019-03-01", 31, 1000)
    office.live(account("2019-03-01"), days[:20] + days[21:], until="2019-04-05")
    office.live(days_of("2019-03-21", 1, 2000), until="2019-04-06")
    assert [(bill.kwh, bill.estimated_kwh) for bill in office.bills(all_revisions=True)] == [(1488, 48), (1536, None)]


def test_a_wrong_multiplier_is_corrected_six_months_back_and_no_further(office):
    office.live(account("2019-01-01", "A-3"), monthly("2019-01-01", *range(0, 1000, 100)), until="2019-10-05")
    office.live(account("2019-01-01", "A-3", multiplier=2, version=2), until="2019-10-06")
    assert office.units() == [100] * 3 + [200] * 6
    assert "beyond the back-billing limit" in " ".join(office.bills()[3].warnings)
    office.live(Rework.of(ID), register("2019-11-01", 1000), until="2019-11-01")
    assert office.units() == [100] * 3 + [200] * 7


def test_a_wrong_tariff_is_corrected_six_months_back(office):
    office.live(account("2019-01-01", "A-3"), monthly("2019-01-01", *range(0, 900, 100)), until="2019-09-05")
    office.live(account("2019-01-01", "A-2(a)", version=2), until="2019-09-06")
    assert [bill.tariff for bill in office.bills()] == ["A-3"] * 2 + ["A-2(a)"] * 6


def test_a_slow_meter_is_corrected_two_cycles_back_without_sweeping_in_older_units(office):
    office.live(account("2019-01-01", "A-3"), monthly("2019-01-01", 0, 100, 200, 300, 400), until="2019-05-05")
    office.live(monthly("2019-02-01", 150, 300, 450, 600, version=2, reason="slow meter"), until="2019-05-06")
    assert office.units() == [100, 100, 150, 150]


def test_a_fast_interval_meter_is_corrected_two_cycles_back(office):
    office.live(account("2019-01-01", "A-3"), days_of("2019-01-01", 90, 2000, minutes=1440), until="2019-04-05")
    office.live(days_of("2019-01-01", 90, 1000, minutes=1440, version=2, reason="fast_meter"), until="2019-04-06")
    assert office.units() == [62, 28, 31]


def demand_readings(first, *demands):
    readings = monthly(first, *range(0, 1000 * (len(demands) + 1), 1000))
    return readings[:1] + [
        r.model_copy(update={"max_demand_kw": Decimal(kw)}) for r, kw in zip(readings[1:], demands, strict=True)
    ]


def test_a_wrong_maximum_demand_is_corrected_in_the_sixty_month_history_too(office):
    terms = account("2025-08-01", "B-2(a)", sanctioned_load_kw=40)
    office.live(terms, demand_readings("2025-08-01", 400, 30, 30), until="2025-11-02")
    assert [line(bill, "fixed") / 1250 for bill in office.bills()] == [400, 100, 100]
    office.live(register("2025-09-01", max_demand_kw=40, version=2), until="2025-11-03")
    assert [line(bill, "fixed") / 1250 for bill in office.bills()] == [40, 30, 30]


def test_a_wrong_demand_beyond_the_limit_leaves_its_bill_but_stops_inflating_recent_ones(office):
    terms = account("2025-08-01", "B-2(a)", sanctioned_load_kw=40)
    office.live(terms, demand_readings("2025-08-01", 400, *[30] * 7), until="2026-04-02")
    office.live(register("2025-09-01", max_demand_kw=40, version=2), until="2026-04-03")
    assert [line(bill, "fixed") / 1250 for bill in office.bills()] == [400, 100] + [30] * 6


def test_a_wrong_demand_in_the_loaded_history_is_corrected_by_a_higher_version(office):
    def past(kw, version):
        return History(account=ID, months=[{"month": "2024-01", "kwh": 900, "max_demand_kw": kw}], version=version)

    office.live(account("2025-08-01", "B-2(a)"), past(400, 1), demand_readings("2025-08-01", 30), until="2025-09-02")
    office.live(past(40, 2), until="2025-09-03")
    assert [line(bill, "fixed") / 1250 for bill in office.bills(all_revisions=True)] == [100, 30]


def test_history_that_comes_late_corrects_status_and_the_fuel_adjustment(office):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 100), until="2026-04-02")
    office.live(history("2026-02", 300, 100), until="2026-04-03")
    (bill,) = office.bills()
    assert (bill.revision, bill.status, line(bill, "fca")) == (2, "unprotected", 300 * Decimal("1.6274"))


def test_a_revised_rate_corrects_only_the_bills_that_it_covers(office):
    office.live(account("2026-05-01"), monthly("2026-05-01", 0, 100, 200), until="2026-07-02")
    office.publish(quarterly_adjustments=[{"id": "qta-2026-06", "rate": "-1"} | CITED])
    office.until("2026-07-03")
    assert (revisions(office), line(office.bills()[1], "qta")) == ([1, 2], -100)


def test_a_revised_fuel_adjustment_corrects_the_bill_that_carried_it(office):
    office.live(account("2019-05-01"), monthly("2019-05-01", 0, 400, 500, 600, 700), until="2019-09-02")
    office.publish(fuel_adjustments=[fuel_notice("2019-05", "2019-07", "0.5")])
    office.until("2019-09-03")
    assert [(bill.revision, line(bill, "fca")) for bill in office.bills()] == [(1, 0), (1, 0), (2, 200), (1, 0)]


def test_a_bill_whose_schedule_is_withdrawn_stands_while_its_account_is_held(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), until="2019-04-02")
    office.publish(schedules=[{"id": "schedule-2019", "until": "2019-02-01"}])
    office.until("2019-04-03")
    assert (revisions(office), office.statement().balance) == ([1], 783)
    assert "No schedule covers 2019-03-01" in office.holds()[0]


def test_a_lower_bill_lowers_its_late_surcharge(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 300), until="2019-04-20")
    office.live(register("2019-04-01", 100, version=2), until="2019-04-21")
    assert office.statement().balance == 783 + 63


def test_a_surcharge_is_reversed_if_what_was_paid_in_time_covers_the_corrected_bill(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 300), payment("2019-04-10", 783), until="2019-04-20")
    office.live(register("2019-04-01", 100, version=2), until="2019-04-21")
    assert (len(office.entries("late_surcharge")), office.statement().balance) == (1, 0)


def test_a_higher_bill_brings_no_surcharge_on_a_consumer_who_paid_what_was_asked(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), payment("2019-04-10", 783), until="2019-04-20")
    office.live(register("2019-04-01", 300, version=2), register("2019-05-01", 400), until="2019-05-01")
    march, april = office.bills()
    assert (office.entries("late_surcharge"), april.arrears) == ([], march.current - 783)
    assert march.issue_date == day("2019-04-21")


def test_a_cancelled_bill_is_issued_again_with_its_own_days_to_pay(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 500, 600), until="2019-04-02")
    office.live(register("2019-04-01", 0, version=2), until="2019-04-03")
    assert office.bills() == []
    office.live(register("2019-04-25", 680), until="2019-04-26")
    (bill,) = office.bills()
    assert (bill.kwh, bill.revision, bill.due_date) == (180, 3, day("2019-05-10"))
    assert (office.statement().balance, len(office.set_aside())) == (bill.current, 1)


def test_a_bill_that_a_correction_brings_back_is_not_overdue_at_once(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 500, 600), until="2019-04-02")
    office.live(account("2019-03-01", version=2).model_copy(update={"since": day("2019-04-01")}), until="2019-04-03")
    office.until("2019-04-25")
    office.live(account("2019-03-01", version=3), until="2019-04-25")
    assert (office.units(), office.entries("late_surcharge")) == ([100], [])
    office.until("2019-05-10")
    assert [on for on, _ in office.entries("late_surcharge")] == ["2019-05-10"]


def test_late_intervals_join_a_cycle_that_a_register_reading_had_split(office):
    readings = [register("2019-04-05", 1000), register("2019-05-01", 1130)]
    office.live(account("2019-03-01"), days_of("2019-03-01", 35, 5000, minutes=1440), readings, until="2019-05-04")
    assert office.units() == [155, 20, 130]
    office.live(days_of("2019-04-05", 26, 5000, minutes=1440), until="2019-05-05")
    assert office.units() == [155, 150]


@pytest.mark.parametrize("correction", [{"multiplier": 2}, {"tariff": "A-2(a)"}])
@pytest.mark.parametrize("month", ["02", "04"], ids=["between two old bills", "at the limit"])
def test_a_bill_beyond_the_limit_stands_even_when_a_late_reading_would_move_its_dates(office, correction, month):
    readings = monthly("2019-01-01", *range(0, 3000, 300))
    readings[int(month) - 1] = register(f"2019-{month}-04", 300 * (int(month) - 1))
    office.live(account("2019-01-01", "A-3"), readings, until="2019-10-05")
    office.live(account("2019-01-01", **{"tariff": "A-3", "version": 2} | correction), until="2019-10-06")
    corrected = office.bills()
    office.live(register(f"2019-{month}-01", 300 * (int(month) - 1) - 30), until="2019-10-07")
    assert office.bills() == corrected
    assert [bill.revision for bill in corrected] == [1] * 3 + [2] * 6


def corrected_six_months_back(office):
    office.live(account("2019-01-01", "A-3"), monthly("2019-01-01", *range(0, 1000, 100)), until="2019-10-05")
    office.live(account("2019-01-01", "A-3", multiplier=2, version=2), until="2019-10-06")


def withdrawal(at):
    return WithdrawReading(account=ID, at=at, command_id="W1", by="Meter office", why="A stray")


def test_withdrawing_a_reading_between_two_bills_beyond_the_limit_moves_no_dates(office):
    corrected_six_months_back(office)
    office.live(withdrawal("2019-03-01"), until="2019-10-07")
    assert (office.units(), office.set_aside()) == ([100] * 3 + [200] * 6, [])


@pytest.mark.parametrize("change", [withdrawal("2019-04-01"), register("2019-04-01", 250, version=2)])
def test_the_reading_between_a_bill_beyond_the_limit_and_the_next_cannot_be_changed(office, change):
    corrected_six_months_back(office)
    office.live(change, until="2019-10-07")
    assert office.units() == [100] * 3 + [200] * 6
    assert "the bill for 2019-03 rests on it" in office.reasons()[0]


def test_an_estimate_beyond_the_limit_is_trued_up_on_the_terms_that_it_was_billed_on(office):
    office.live(account("2019-01-01", "A-3"), monthly("2019-01-01", 0, 100), until="2019-10-15")
    office.live(account("2019-01-01", "A-2(a)", multiplier=2, version=2), until="2019-10-16")
    assert office.units()[:3] == [100] * 3
    office.live(register("2019-11-01", 100 + 9 * 150), until="2019-11-02")
    billed = [(bill.tariff, bill.kwh) for bill in office.bills()]
    assert billed == [("A-3", 100)] + [("A-3", 150)] * 2 + [("A-2(a)", 300)] * 7


def test_a_late_reading_at_an_unread_edge_of_the_limit_doubles_no_units(office):
    readings = [each for each in monthly("2019-01-01", *range(0, 1000, 100)) if each.read_at.month != 4]
    office.live(account("2019-01-01", "A-3"), readings, until="2019-10-05")
    office.live(account("2019-01-01", "A-3", sanctioned_load_kw=3, version=2), until="2019-10-06")
    office.live(register("2019-04-01", 220), until="2019-10-07")
    assert (sum(office.units()), "rests on it" in office.reasons()[0]) == (900, True)


def test_a_correction_to_a_bill_that_stands_is_listed_and_not_dropped(office):
    corrected_six_months_back(office)
    office.live(register("2019-02-01", 40, version=2), until="2019-10-07")
    assert (office.units()[:3], "stands as issued" in office.reasons()[0]) == ([100] * 3, True)
