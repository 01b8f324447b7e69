"""From rows of several tables to the right bill."""

from decimal import Decimal
from itertools import permutations

import pytest

from tests.gateway.udil.meter import APRIL, DAILY, MARCH, MAY, MONTHLY, MSN, PROFILE, factory, home, row, send
from tests.office import register

ONE_MOMENT = {
    PROFILE: row(APRIL, "1999.999", active_mdi_pos_tl="3"),
    DAILY: row(APRIL, "2000.001", "400.001", "1600", active_mdi_pos_tl="0"),
    MONTHLY: row(APRIL, "2000.000", "400", "1600", active_mdi_pos_t1="30", active_mdi_pos_t2="42"),
}


def figures(office):
    return [(bill.peak_kwh, bill.off_peak_kwh, bill.max_demand_kw) for bill in office.bills()]


@pytest.mark.parametrize("order", list(permutations(ONE_MOMENT)), ids="-".join)
def test_one_moment_in_three_tables_gives_one_bill_in_any_order(office, order):
    office.send(factory())
    send(office, DAILY, row(MARCH, 1000, 200, 800))
    for table in order * 2:
        send(office, table, ONE_MOMENT[table])
        office.until(APRIL)
    assert figures(office) == [(200, 800, 42)]
    assert len(office.bills(all_revisions=True)) == 1
    assert office.reasons() == office.holds() == []


def test_an_operators_version_3_outranks_every_table_and_version_2_is_told_so(office):
    office.send(home())
    send(office, MONTHLY, row(MARCH, 1000), row(APRIL, 1350))
    office.send(register(APRIL, 1300, meter=MSN, version=2))
    assert "send it with version 3" in office.reasons()[0]
    office.send(register(APRIL, 1300, meter=MSN, version=3))
    send(office, MONTHLY, row(APRIL, 1350))
    office.until(APRIL)
    assert office.units() == [300]


def test_demand_stays_in_its_own_month_when_the_reset_follows_the_daily_reading(office):
    office.send(factory())
    send(office, DAILY, row(MARCH, 0, 0, 0), row(APRIL, 1000, 200, 800, active_mdi_pos_tl="80"))
    send(office, PROFILE, row(f"{APRIL} 00:30:00", 1001, active_mdi_pos_tl="80"))
    reset = {"mdi_reset_datetime": f"{APRIL} 00:45:00", "active_mdi_pos_tl": "80", "cumulative_mdi_pos_tl": "900"}
    send(office, MONTHLY, row("2019-04-02 09:00:00", 1002, 200, 802, **reset))
    send(office, MONTHLY, row(MAY, 1500, 300, 1200, active_mdi_pos_tl="20"))
    office.until(MAY)
    assert figures(office) == [(200, 800, 80), (100, 400, 20)]


def test_a_reset_a_few_days_early_closes_the_cycle(office):
    office.send(home())
    send(office, MONTHLY, row(MARCH, 1000), row("2019-03-29 14:00:00", 1280))
    assert [(str(bill.period_end), bill.kwh) for bill in office.bills()] == [("2019-03-29", 280)]


def test_the_rates_other_than_the_peak_one_are_off_peak_together(office):
    office.send(factory(multiplier=2))
    opening = row(MARCH, None, 0, 0, 0, 0, reactive_energy_pos_tl="0")
    closing = row(APRIL, None, 100, 200, 300, 400, reactive_energy_pos_tl="750", active_mdi_pos_tl="10")
    send(office, MONTHLY, opening, closing, peak_rate="t2")
    assert figures(office) == [(400, 1600, 20)]
    assert office.bills()[0].power_factor == Decimal("0.80")


def test_a_row_that_lacks_a_rate_or_fills_them_with_zeros_makes_no_register_fall(office):
    office.send(factory())
    send(office, MONTHLY, row(MARCH, 600, 100, 200, 300), row(APRIL, 900, 200, 300, 400, active_mdi_pos_tl="10"))
    send(office, PROFILE, row("2019-03-10", 700, 130, 230), row("2019-03-20", 800, 0, 0))
    office.until(APRIL)
    assert (figures(office), office.reasons()) == ([(100, 200, 10)], [])


def test_export_given_as_a_total_on_some_rows_and_by_rate_on_others_is_counted_once(office):
    def exported(peak, off_peak):
        return {"active_energy_neg_t1": peak, "active_energy_neg_t2": off_peak, "active_energy_neg_tl": peak + off_peak}

    office.send(home("2025-08-01", tariff="A-1(b)", phase=3, sanctioned_load_kw=10, export_scheme="net_metering"))
    send(office, MONTHLY, row("2025-08-01", 1000, 200, 800, **exported(100, 500)))
    send(office, PROFILE, row("2025-08-02", 1010, active_energy_neg_tl=601), row("2025-09-01", 1500))
    send(office, PROFILE, row("2025-09-01", 1500, active_energy_neg_tl=910))
    send(office, MONTHLY, row("2025-09-01", 1500, 300, 1200, active_mdi_pos_tl="4", **exported(110, 800)))
    office.until("2025-09-01")
    assert [(bill.export_peak_kwh, bill.export_off_peak_kwh) for bill in office.bills()] == [(10, 300)]
    assert office.reasons() == []


def test_a_meter_that_gives_export_only_as_a_total_is_credited(office):
    office.send(home("2025-08-01", export_scheme="net_metering"))
    ends = row("2025-08-01", 1000, active_energy_neg_tl="5"), row("2025-09-01", 1300, active_energy_neg_tl="125")
    send(office, DAILY, *ends)
    assert [(bill.kwh, bill.export_off_peak_kwh) for bill in office.bills()] == [(300, 120)]


def test_tables_that_differ_in_the_last_digit_set_nothing_aside(office):
    office.send(home())
    send(office, DAILY, row(MARCH, 1000), row("2019-03-31", "1100.001"), row("2019-04-01", "1100.000"))
    assert (office.units(), office.set_aside()) == ([100], [])
