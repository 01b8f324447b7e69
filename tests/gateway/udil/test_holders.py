"""Whose meter it is."""

from tests.gateway.udil.meter import APRIL, DAILY, MARCH, MAY, MONTHLY, MSN, PROFILE, home, offer, row, send
from tests.office import ID

NEXT, MID = "0200", "2019-03-15"


def units(office, account):
    return [bill.kwh for bill in office.bills(account=account)]


def test_a_meter_is_found_by_its_device_id_when_no_account_has_its_serial(office):
    office.send(home(meter="m97000111"))
    send(office, DAILY, row(MARCH, 1000), row(APRIL, 1100))
    assert office.units() == [100]


def test_an_unknown_meter_and_one_on_two_accounts_are_refused_with_what_to_do(office):
    assert "send an account record with this meter" in offer(office, DAILY, row(MARCH, 1))[0]
    office.send(home(), home(account=NEXT))
    assert f"is on accounts {ID}, {NEXT} on {MARCH}; correct" in offer(office, DAILY, row(MARCH, 1))[0]


def test_on_the_day_of_an_exchange_both_meters_count_and_afterwards_only_the_new(office):
    office.send(home(), home(effective_from=MID, meter="NEW"))
    send(office, DAILY, row(MARCH, 1000), row(APRIL, 70, msn="NEW"))
    send(office, PROFILE, row(f"{MID} 11:00:00", 1130), row(f"{MID} 11:30:00", 0, msn="NEW"))
    office.until(APRIL)
    assert office.units() == [200]
    assert f"check the dates of account {ID}" in offer(office, DAILY, row("2019-03-16", 1130))[0]


def test_the_reading_on_the_day_of_closure_makes_the_final_bill_and_the_days_profile_holds_nothing(office):
    office.send(home(until=MID))
    send(office, DAILY, row(MARCH, 1000), row(MID, 1130))
    send(office, PROFILE, row(f"{MID} 09:00:00", 1133))
    office.until(APRIL)
    assert (office.units(), office.holds()) == ([130], [])


def test_one_reading_ends_a_tenants_use_and_begins_the_next_tenants(office):
    office.send(home(until=APRIL), home(APRIL, account=NEXT))
    send(office, PROFILE, row(f"{APRIL} 00:30:00", 1295))
    send(office, MONTHLY, row(MARCH, 1000), row(f"{APRIL} 10:00:00", 1300), row(MAY, 1420))
    office.until(MAY)
    assert (units(office, ID), units(office, NEXT)) == ([300], [120])
    assert office.reasons() == office.holds() == []


def test_a_meter_moved_to_another_account_counts_for_the_first_until_it_is_reset(office):
    office.send(home(), home(effective_from=MID, meter="NEW"), home(MID, account=NEXT, cycle_day=1))
    send(office, DAILY, row(MARCH, 1000), row(MID, 1100), row(APRIL, 1150))
    send(office, MONTHLY, row(f"{MID} 10:00:00", 1110))
    office.until(APRIL)
    assert (units(office, ID), units(office, NEXT)) == ([110], [40])
    assert {read.meter for bill in office.bills() for read in bill.readings} == {MSN}
