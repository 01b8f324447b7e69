"""Accounts that open, change and close, and those that cannot be billed."""

from decimal import Decimal

from tests.office import account, day, days_of, history, line, monthly, register


def test_an_account_that_uses_nothing_still_pays_its_minimum_or_fixed_charge(office):
    for name, since in (("then", "2019-03-01"), ("now", "2026-03-01")):
        office.send(account(since, account=name), monthly(since, 5, 5, account=name))
    then, now = office.bills()
    assert (line(then, "minimum"), line(now, "fixed")) == (75, 2 * 200)


def test_a_change_of_tariff_in_mid_cycle_is_split_by_days(office):
    terms = [account("2019-04-01", "A-3"), account("2019-04-01", "A-2(a)", effective_from="2019-04-11")]
    office.live(terms, monthly("2019-04-01", 0, 300), until="2019-05-01")
    (bill,) = office.bills()
    assert (bill.tariff, line(bill, "energy")) == ("A-2(a)", 100 * Decimal("17.56") + 200 * Decimal("18.00"))


def test_a_change_of_load_in_mid_cycle_is_split_by_days(office):
    terms = [account("2026-04-01"), account("2026-04-01", sanctioned_load_kw=4, effective_from="2026-04-16")]
    office.live(terms, monthly("2026-04-01", 0, 50), until="2026-05-01")
    assert line(office.bills()[0], "fixed") == 3 * 200


def test_an_account_moves_in_mid_cycle_and_closes_with_a_final_bill(office):
    terms = account("2019-03-20", cycle_day=1, until="2019-04-11")
    office.live(terms, days_of("2019-03-20", 22, 1000), until="2019-08-01")
    bills = [(str(bill.period_start), str(bill.period_end), bill.kwh, bill.final) for bill in office.bills()]
    assert bills == [("2019-03-20", "2019-04-01", 12 * 48, False), ("2019-04-01", "2019-04-11", 10 * 48, True)]
    assert office.holds() == []


def test_a_final_bill_takes_the_units_that_a_long_period_carried(office):
    readings = [register("2025-09-01", 0), register("2025-10-04", 208), register("2025-10-20", 250)]
    closing = account("2025-09-01", effective_from="2025-10-20", until="2025-10-20")
    office.live(account("2025-09-01"), closing, readings, until="2026-01-01")
    assert office.units() == [189, 19 + 42]


def test_a_closure_reported_late_cancels_the_estimates_made_since(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), until="2019-06-15")
    assert office.units() == [100, 100, 100]
    office.live(account("2019-03-01", version=2, until="2019-04-16"), register("2019-04-16", 140), until="2019-06-15")
    assert [(bill.kwh, bill.final) for bill in office.bills()] == [(100, False), (40, True)]
    assert [bill.bill_month for bill in office.bills(all_revisions=True) if bill.cancelled] == ["2019-05"]
    charged = sum(amount for _, amount in office.entries("bill", "correction"))
    assert charged == sum(bill.current for bill in office.bills())


def test_a_temporary_supply_pays_five_hundred_over_its_whole_length(office):
    terms = account("2019-03-28", "E-1(i)", cycle_day=1, until="2019-04-03")
    office.live(terms, days_of("2019-03-28", 6, 0), until="2019-04-04")
    assert [line(bill, "minimum") for bill in office.bills()] == [4 * 50, 500 - 200]


def test_readings_outside_the_supply_are_reported_and_billed_once_its_dates_are_corrected(office):
    office.live(account("2019-04-01"), days_of("2019-03-01", 61, 1000), until="2019-05-02")
    assert office.units() == [1440]
    assert "before the supply starts" in office.holds()[0]
    office.live(account("2019-03-01", version=2), until="2019-05-02")
    assert (office.units(), office.holds()) == ([1488, 1440], [])


def test_history_and_an_opening_balance_carry_on_from_the_previous_system(office):
    terms = account("2018-01-01", opening_balance="450.50")
    office.live(terms, history("2026-02", 250, 150, 150), monthly("2026-03-01", 0, 100), until="2026-04-01")
    (bill,) = office.bills()
    assert (bill.status, bill.arrears) == ("unprotected", Decimal("450.50"))
    assert line(bill, "fca") == Decimal("244.11")  # January's 150 x 1.6274


def test_an_opening_balance_is_posted_once_and_corrected_by_its_difference(office):
    first = account("2019-03-01", opening_balance=400)
    office.send(first, first, account("2019-03-01", opening_balance=400, effective_from="2019-05-01", name="New"))
    office.send(account("2019-03-01", opening_balance=250, version=2))
    assert [amount for _, amount in office.entries("opening")] == [400, -150]


def test_a_day_without_a_schedule_holds_the_bill_until_one_is_added(office):
    office.live(account("2023-05-01", "A-3"), monthly("2023-05-01", 0, 100), until="2023-06-02")
    assert office.bills() == []
    assert "No schedule covers 2023-05-01" in office.holds()[0]
    extended = [{"id": "schedule-2019", "until": "2024-01-01"}]
    office.publish(schedules=extended, late_surcharges=[{"id": "late-2019", "until": "2024-01-01"}])
    office.until("2023-06-03")
    assert [(line(bill, "energy"), bill.issue_date) for bill in office.bills()] == [(1756, day("2023-06-03"))]
    assert office.holds() == []


def test_an_account_with_an_unknown_tariff_is_set_aside_and_its_readings_wait(office):
    office.send(account("2019-03-01", "B2", origin="accounts.csv:2"), monthly("2019-03-01", 0, 100))
    assert (
        str(office.set_aside()[0]) == 'accounts.csv:2: tariff "B-2" is in no schedule; did you mean B-2(a) or B-2(b)?'
    )
    office.send(account("2019-03-01", "A-3"))
    assert office.units() == [100]


def test_other_terms_for_the_same_date_and_version_are_a_conflict(office):
    office.send(account("2019-03-01"), account("2019-03-01", "A-3"))
    assert office.reasons()[0].startswith("tariff is A-3, but A-1(a) is on record")


def test_an_account_that_is_never_read_is_held(office):
    office.live(account("2019-03-01"), until="2019-04-11")
    assert office.holds() == [
        "No reading has come since 2019-03-01, and there is no history to estimate from; send either"
    ]


def test_absurd_units_hold_the_account_and_do_not_overflow_the_ledger(office):
    office.send(account("2019-03-01", multiplier=10**7), monthly("2019-03-01", 0, 10**9))
    assert "check the readings and the multiplier" in office.holds()[0]


def test_pesco_banks_a_surplus_from_one_bill_to_the_next_and_settles_in_june(office):
    shown = zip(monthly("2026-04-01", 0, 100, 200, 300), (0, 400, 450, 500), strict=True)
    readings = [each.model_copy(update={"register_export_off_peak_kwh": Decimal(kwh)}) for each, kwh in shown]
    office.live(account("2026-04-01", disco="PESCO", export_scheme="net_metering"), readings, until="2026-07-01")
    assert [line(bill, "energy") for bill in office.bills()] == [0, 0, -200 * Decimal("25.32")]
