"""The fca service: each adjustment falls once, on its own month's units."""

from decimal import Decimal

from tests.office import account, fuel_notice, history, line, monthly, register


def fuel(office):
    return {bill.bill_month: line(bill, "fca") for bill in office.bills() if line(bill, "fca")}


def test_the_adjustment_falls_on_its_own_months_units(office):
    office.live(account("2019-05-01"), monthly("2019-05-01", 0, 400, 500, 520, 600), until="2019-09-01")
    assert fuel(office) == {"2019-07": Decimal("39.96")}  # May's 400 x 0.0999


def test_one_bill_can_carry_two_months(office):
    office.live(account("2020-10-01"), monthly("2020-10-01", 0, 100, 300, 400, 500), until="2021-02-01")
    assert fuel(office) == {"2021-01": 100 * Decimal("0.2925") + 200 * Decimal("0.7696")}


def test_status_in_the_consumption_month_decides_the_exemption_from_a_negative_rate(office):
    office.live(account("2025-09-01"), monthly("2025-09-01", 0, 150, 400, 550, 700), until="2026-01-01")
    assert fuel(office) == {"2025-12": Decimal("-220.40")}  # September was protected; October is 250 x -0.8816


def test_a_lifeline_month_is_exempt(office):
    office.live(account("2019-05-01", sanctioned_load_kw=1), monthly("2019-05-01", 0, 40, 340, 640), until="2019-08-01")
    assert (len(office.bills()), fuel(office)) == (3, {})


def test_an_account_with_no_units_on_record_for_the_month_pays_none(office):
    office.live(account("2019-06-01"), monthly("2019-06-01", 0, 100, 200), until="2019-08-01")
    assert (len(office.bills()), fuel(office)) == (2, {})


def test_adjustments_that_the_previous_system_billed_are_not_billed_again(office):
    past = history("2026-03", *[300] * 6)
    office.live(account("2026-04-01"), past, monthly("2026-04-01", 0, 300), until="2026-05-01")
    assert fuel(office) == {"2026-04": 300 * Decimal("1.4235")}


def test_a_late_notification_goes_on_the_next_bill_once_even_through_a_correction(office):
    office.live(account("2019-01-01"), monthly("2019-01-01", 0, 200, 300, 400), until="2019-04-05")
    office.publish(fuel_adjustments=[fuel_notice("2019-01", "2019-03", "1.5")])
    office.live(monthly("2019-05-01", 500, 600), until="2019-06-01")
    assert fuel(office) == {"2019-04": 300}
    assert {bill.revision for bill in office.bills()} == {1}
    office.live(register("2019-02-01", 220, version=2), until="2019-06-02")
    assert fuel(office) == {"2019-04": 330}


def test_a_negative_adjustment_and_the_industrial_relief_do_not_stack(office):
    office.publish(fuel_adjustments=[fuel_notice("2019-01", "2019-03", "-1"), fuel_notice("2019-02", "2019-04", "-4")])
    office.live(account("2019-01-01", "B-1(a)"), monthly("2019-01-01", 0, 100, 200, 200, 200), until="2019-05-01")
    benefit = sum(line(bill, "fca") + line(bill, "relief") for bill in office.bills())
    assert benefit == -(100 * 3 + 100 * 4)


def test_what_a_cancelled_bill_carried_moves_to_the_bill_that_replaces_it(office):
    readings = [*monthly("2019-05-01", 0, 400), register("2019-07-05", 500), register("2019-08-01", 600)]
    office.live(account("2019-05-01"), readings, until="2019-08-02")
    office.live(register("2019-07-01", 490), until="2019-08-03")
    assert [bill.bill_month for bill in office.bills(all_revisions=True) if bill.cancelled] == ["2019-07"]
    assert (office.units(), fuel(office)) == ([400, 90, 110], {"2019-07": Decimal("39.96")})


def test_adjustments_stay_with_the_previous_system_when_it_turns_out_to_have_billed_their_months(office):
    office.live(account("2025-01-01"), history("2026-02", 300, 300, 300), until="2026-04-12")
    assert [bill.bill_month for bill in office.bills()] == ["2026-03"]
    office.live(history("2026-03", 300), monthly("2026-04-01", 0, 300), until="2026-05-02")
    (bill,) = office.bills()
    # January's adjustment belongs on the bill for March, and only February's on April's.
    assert [each.description for each in bill.lines if each.code == "fca"] == ["Fuel adjustment for 2026-02"]
