"""A meter exchange loses no units, however its readings are labelled."""

import pytest

from tests.office import account, register


def exchanged(**new):
    return [account("2019-03-01", meter="A"), account("2019-03-01", meter="B", effective_from="2019-03-16", **new)]


@pytest.mark.parametrize("old_last_read", ["2019-03-15T18:00", "2019-03-16T10:00"])
def test_an_exchange_can_be_told_by_the_accounts_rows_alone(office, old_last_read):
    values = {"2019-03-01": 8000, old_last_read: 8070, "2019-03-16T11:00": 3, "2019-04-01": 43}
    office.live(exchanged(multiplier=2), [register(*each) for each in values.items()], until="2019-04-02")
    assert (office.units(), office.set_aside()) == ([70 + 40 * 2], [])


@pytest.mark.parametrize("last", ["B", None])
def test_meter_numbers_given_only_on_the_day_of_the_exchange_lose_no_units(office, last):
    exchange = [register("2019-03-16", 8070, meter="A"), register("2019-03-16", 0, meter="B")]
    readings = [register("2019-03-01", 8000), *exchange, register("2019-04-01", 40, meter=last)]
    office.live(account("2019-03-01"), readings, until="2019-04-02")
    assert (office.units(), office.set_aside()) == ([70 + 40], [])


def test_a_meter_that_is_given_its_number_later_is_the_same_meter(office):
    readings = [register("2019-03-01", 8000), register("2019-03-10", 8030), register("2019-04-01", 8100, meter="A")]
    office.live(account("2019-03-01"), readings, until="2019-04-02")
    assert office.units() == [100]


@pytest.mark.parametrize("exchanged_at", ["2019-03-15T18:00", "2019-03-16T10:00"])
def test_a_meter_keeps_its_own_multiplier_either_side_of_the_accounts_change(office, exchanged_at):
    old = {"2019-03-01": 8000, exchanged_at[:10]: 8065, exchanged_at: 8070}
    new = [register(exchanged_at, 0, meter="B"), register("2019-04-01", 2, meter="B")]
    readings = [register(*each, meter="A") for each in old.items()]
    office.live(exchanged(multiplier=40), readings, new, until="2019-04-02")
    assert office.units() == [70 + 2 * 40]


def test_a_move_to_time_of_use_splits_the_old_meters_units_as_the_new_meter_does(office):
    old = [register("2019-03-01", 8000), register("2019-03-16", 8100, meter="A")]
    new = [
        register("2019-03-16", meter="B", register_peak_kwh=0, register_off_peak_kwh=0),
        register("2019-04-01", meter="B", register_peak_kwh=40, register_off_peak_kwh=160),
    ]
    office.live(exchanged(tariff="A-1(b)"), old, new, until="2019-04-02")
    assert ([(bill.kwh, bill.peak_kwh) for bill in office.bills()], office.holds()) == ([(300, 60)], [])


def test_an_exchange_at_the_opening_reading_loses_none_of_the_new_meters_units(office):
    opening = [register("2019-03-01", 8000, meter="A"), register("2019-03-01", 0, meter="B")]
    later = [register("2019-03-02", 12, meter="B"), register("2019-04-01", 300, meter="B")]
    rows = [account("2019-03-01", meter="B"), account("2019-03-01", meter="A", effective_from="2019-06-01")]
    office.live(rows, opening, later, until="2019-04-02")
    assert (office.units(), office.set_aside()) == ([300], [])
