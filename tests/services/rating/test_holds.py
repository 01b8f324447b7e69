"""A period that fails a check is held with the reason, and what the hold names really ends it."""

import json
from decimal import Decimal

import pytest

from nirkh.model.inputs import Intervals, WithdrawReading
from tests.office import ID, account, days_of, history, monthly, register

ERROR_CODE = 2**24 - 1


def withdrawal(at, command_id="W1", **fields):
    return WithdrawReading(**{"account": ID} | fields, at=at, command_id=command_id, by="Meter office", why="A stray")


def april_with(name, value):
    days = days_of("2026-04-01", 30, export_wh=[0] * 48)
    days[9] = days[9].model_copy(update={name: [*getattr(days[9], name)[:20], value, *getattr(days[9], name)[21:]]})
    return days


@pytest.mark.parametrize("channel", ["wh", "export_wh"])
def test_an_interval_that_no_such_supply_could_draw_holds_its_month_until_it_is_withdrawn(office, channel):
    days = april_with(channel, ERROR_CODE)
    office.live(account("2026-04-01", export_scheme="net_metering"), days, until="2026-05-06")
    assert office.bills() == []
    assert "The interval at 2026-04-10 10:00 means 33554.43 kW" in office.holds()[0]
    office.live(withdrawal("2026-04-10T10:00"), until="2026-05-07")
    office.live(days, until="2026-05-08")
    assert (office.units(), office.holds(), office.set_aside()) == ([144], [], [])


def test_a_withdrawn_interval_comes_back_with_a_higher_version(office):
    office.live(account("2026-04-01"), april_with("wh", ERROR_CODE), until="2026-05-06")
    office.live(withdrawal("2026-04-10T10:00"), until="2026-05-07")
    office.live(Intervals(account=ID, start="2026-04-10T10:00", minutes=30, wh=[2100], version=2), until="2026-05-08")
    assert office.units() == [146]


@pytest.mark.parametrize("stray", [{"kwh": 130_000}, {"kwh": 1300, "max_demand_kw": 9999}])
@pytest.mark.parametrize("cure", ["withdraw", "correct"])
def test_an_impossible_register_reading_is_held_and_spoils_no_later_bill(office, stray, cure):
    readings = [*monthly("2026-02-01", 700, 1000), register("2026-04-01", **stray), register("2026-05-01", 1600)]
    office.live(account("2026-02-01"), readings, until="2026-05-20")
    assert max(office.units()) == 300
    assert "could not draw" in office.holds()[0]
    right = register("2026-04-01", 1300, max_demand_kw=2, version=2)
    office.live(withdrawal("2026-04-01") if cure == "withdraw" else right, until="2026-05-21")
    assert (office.units(), office.holds(), office.set_aside()) == ([300] * 3, [], [])


def test_a_jump_within_a_day_is_not_hidden_by_the_length_of_the_month(office):
    shown = {"2019-03-01": 1000, "2019-03-14": 1100, "2019-03-15": 9100, "2019-04-01": 9200}
    office.live(account("2019-03-01"), [register(*each) for each in shown.items()], until="2019-04-02")
    assert (office.bills(), "gives 8000 units" in office.holds()[0]) == ([], True)


@pytest.mark.parametrize("tariff", ["A-1(a)", "A-1(b)"])
def test_registers_that_do_not_add_up_hold_the_bill(office, tariff):
    def read(on, total, version=1):
        rates = {"register_peak_kwh": 0, "register_off_peak_kwh": 0}
        return register(on, total, version=version, **(dict.fromkeys(rates, 150) if total else rates))

    office.live(account("2019-03-01", tariff), read("2019-03-01", 0), read("2019-04-01", 3000), until="2019-04-02")
    assert "registers give 300 units, but the total gives 3000" in office.holds()[0]
    office.live(read("2019-04-01", 300, version=2), until="2019-04-03")
    assert (office.units(), office.holds()) == ([300], [])


@pytest.mark.parametrize("version", [1, 2])
def test_half_hours_end_the_hold_on_a_time_of_use_month_of_daily_totals(office, version):
    office.live(account("2026-04-01", "A-1(b)"), days_of("2026-04-01", 30, 24_000, minutes=1440), until="2026-05-02")
    assert "send the peak register's readings, or intervals" in office.holds()[0]
    office.live(days_of("2026-04-01", 30, 500, version=version), until="2026-05-08")
    assert ([(bill.kwh, bill.peak_kwh) for bill in office.bills()], office.holds()) == ([(720, 120)], [])


@pytest.mark.parametrize(
    "stray",
    [[register("2018-03-01", 5)], [register("2019-08-01", 900)], days_of("2018-03-01", 2), days_of("2019-08-01", 2)],
)
def test_withdrawing_readings_from_outside_the_supply_ends_their_hold(office, stray):
    office.send(account("2019-03-01", until="2019-04-01"), monthly("2019-03-01", 100, 200), stray)
    office.until("2019-08-05")
    assert "nirkh record withdrawal" in office.holds()[0]
    year = "2018" if "before" in office.holds()[0] else "2019"
    office.send(withdrawal(f"{year}-03-01" if year == "2018" else "2019-08-01", until=f"{year}-09-01"))
    office.until("2019-08-06")
    assert ([(bill.kwh, bill.estimated_kwh) for bill in office.bills()], office.holds()) == ([(100, None)], [])


def test_withdrawing_all_that_came_for_a_mistyped_account_ends_its_hold(office):
    office.send(register("2019-03-01", 5), days_of("2019-03-01", 2), history("2019-02", 100))
    office.send(withdrawal("2019-01-01", until="2019-04-01"))
    assert (office.holds(), office.set_aside()) == ([], [])


def test_a_withdrawal_is_safe_to_repeat_and_the_revision_says_who_and_why(office):
    readings = [register("2019-03-01", 0), register("2019-04-01", 900), register("2019-04-02", 120)]
    office.live(account("2019-03-01"), readings, until="2019-04-03")
    office.live(withdrawal("2019-04-01"), withdrawal("2019-04-01"), readings, until="2019-04-04")
    (bill,) = office.bills()
    assert (bill.kwh, office.set_aside()) == (120, [])
    assert "withdrawn by Meter office (A stray)" in bill.reason


def test_a_withdrawal_that_names_no_reading_is_refused(office):
    office.send(account("2019-03-01"), register("2019-03-01T09:00", 0), withdrawal("2019-03-01"))
    assert "no reading at 2019-03-01 00:00:00" in office.reasons()[0]


def test_the_command_withdraws_a_reading_and_issues_the_correction(office, nirkh):
    readings = [register("2019-03-01", 0), register("2019-04-01", 900), register("2019-04-02", 120)]
    office.live(account("2019-03-01"), readings, until="2019-04-03")
    who = ("--by", "Meter office", "--why", "Misread", "--data", office.folder)
    assert "not a date" in nirkh("record", "withdrawal", ID, "--at", "April", *who, status=2).stderr
    nirkh("record", "withdrawal", ID, "--at", "2019-04-01", *who)
    listed = nirkh("bills", "--format", "jsonl", "--data", office.folder).stdout
    assert Decimal(json.loads(listed)["kwh"]) == 120
