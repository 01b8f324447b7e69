"""For one holder on one tariff, the parts of a cycle add up to what the whole would have cost."""

from decimal import Decimal

import pytest

from nirkh.model.bills import totals_by_code
from tests.office import account, history, line, register

KINDS = {
    "a protected home that crosses 200": {},
    "a non-filer who crosses the income tax threshold": {"tax_filer": False, "multiplier": 2},
    "K-Electric": {"disco": "KE"},
    "a shop": {"tariff": "A-2(a)", "gst_registered": False},
    "a factory with a low power factor": {"tariff": "B-2(b)", "phase": 3, "sanctioned_load_kw": 40},
    "a solar home that banks": {"tariff": "A-1(b)", "disco": "PESCO", "export_scheme": "net_metering"},
}


def life(name, terms, marked, last_read="2026-04-10"):
    own = {"account": name}
    shown = [
        ("2026-03-10", 0, 0, 0),
        ("2026-03-18", 95, 10, 3),
        ("2026-03-25", 190, 400, 9),
        (last_read, 430, 500, 5),
        ("2026-05-10", 600, 500, 4),
        ("2026-06-10", 780, 600, 4),
    ]
    readings = [
        register(
            read_on,
            register_peak_kwh=kwh // 5,
            register_off_peak_kwh=kwh * 4 // 5,
            register_export_off_peak_kwh=exported if "export_scheme" in terms else None,
            register_kvarh=kwh * kwh // 700,
            max_demand_kw=kw,
            closing=read_on in marked,
            **own,
        )
        for read_on, kwh, exported, kw in shown
    ]
    return [account("2026-03-10", meter_rent=25, **terms, **own), history("2026-03", 150, 150, 150, **own), *readings]


def by_month(office, name):
    bills = office.bills(account=name)
    months = {month: [b for b in bills if b.bill_month == month] for month in {bill.bill_month for bill in bills}}
    sums = {month: totals_by_code(each for bill in own for each in bill.lines) for month, own in months.items()}
    return {month: {code: amount for code, amount in own.items() if amount} for month, own in sums.items()}


@pytest.mark.parametrize("marked", [["2026-03-25"], ["2026-03-18", "2026-03-25"]])
@pytest.mark.parametrize("terms", KINDS.values(), ids=KINDS)
def test_the_parts_add_up_to_the_whole_line_by_line_and_later_bills_are_the_same(office, terms, marked):
    office.live(life("whole", terms, []), life("split", terms, marked), until="2026-06-11")
    assert len(office.bills(account="split")) == 3 + len(marked)
    assert by_month(office, "split") == by_month(office, "whole")


def test_a_split_cycle_that_closes_late_is_prorated_as_the_whole(office):
    late = "2026-04-14"
    office.live(life("whole", {}, [], late), life("split", {}, ["2026-03-25"], late), until="2026-06-11")
    assert [bill.kwh for bill in office.bills(account="split")][:2] == [190, 381 - 190]  # 430 x 31 / 35 days
    assert by_month(office, "split") == by_month(office, "whole")


def test_430_units_in_two_parts_all_pay_the_slab_that_430_reach(office):
    office.live(life("split", {}, ["2026-03-25"]), until="2026-04-11")
    first, second = office.bills()
    assert (first.status, second.status, line(second, "meter_rent")) == ("protected", "unprotected", 0)
    assert line(first, "energy") + line(second, "energy") == 430 * Decimal("38.95")


def test_a_few_days_disconnected_do_not_make_two_months_of_one_cycle(office):
    terms = [
        account("2025-09-01", "A-2(a)", meter_rent=25, until="2025-09-10"),
        account("2025-09-01", "A-2(a)", meter_rent=25, effective_from="2025-09-15"),
    ]
    shown = {"2025-09-01": 0, "2025-09-10": 50, "2025-09-15": 50, "2025-10-01": 150}
    office.live(terms, [register(*each) for each in shown.items()], until="2025-10-02")
    assert [(bill.kwh, line(bill, "fixed"), line(bill, "meter_rent")) for bill in office.bills()] == [
        (50, 1000, 25),
        (100, 0, 0),
    ]


def test_a_closure_days_after_an_early_reading_starts_no_new_cycle(office):
    readings = [register("2025-09-01", 0), register("2025-09-25", 100, closing=True), register("2025-09-29", 120)]
    office.live(account("2025-09-01", "A-2(a)"), readings, until="2025-09-30")
    office.live(account("2025-09-01", "A-2(a)", until="2025-09-29", version=2), until="2025-09-30")
    assert [(bill.bill_month, line(bill, "fixed")) for bill in office.bills()] == [("2025-09", 1000), ("2025-09", 0)]


def test_parts_on_two_tariffs_keep_their_own_units_and_share_the_monthly_charges_by_days(office):
    terms = [
        account("2025-09-01", "A-2(a)", meter_rent=30),
        account("2025-09-01", "A-3", meter_rent=30, effective_from="2025-09-11"),
    ]
    readings = [register("2025-09-01", 0), register("2025-09-11", 200, closing=True), register("2025-10-01", 250)]
    office.live(terms, readings, until="2025-10-02")
    assert [(bill.tariff, bill.kwh, line(bill, "meter_rent")) for bill in office.bills()] == [
        ("A-2(a)", 200, 10),
        ("A-3", 50, 20),
    ]
    assert line(office.bills()[0], "fixed") == Decimal("333.33")
