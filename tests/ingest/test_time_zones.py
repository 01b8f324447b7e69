from datetime import date, datetime

import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

HEADER = "account,start,minutes,kwh"
ROWS = "007,2019-01-01 12:00,30,1", "007,2019-01-01 12:30,30,2"
FIVE_PM = datetime(2019, 1, 1, 17)


@pytest.mark.parametrize("noon", ["2019-01-01T12:00", "1 Jan 2019 12:00 PM", "43466.5", "2019-01-01T17:00+05:00"])
def test_the_option_moves_times_without_an_offset_to_pakistan_time(load_table, noon):
    [block], [] = load_table("readings", HEADER, f"007,{noon},30,1", ROWS[1], time_zone="UTC")
    [reading], [] = load_table("readings", "account,read_at,register_kwh", f"007,{noon},1", time_zone="UTC")
    assert (block.start, block.wh, reading.read_at) == (FIVE_PM, [1000, 2000], FIVE_PM)


@pytest.mark.parametrize(
    ("title", "hour"),
    [("start (UTC)", 17), ("start_utc", 17), ("StartGMT", 17), ("Start (UTC+05:00)", 12), ("start GMT+1", 16)],
)
def test_a_header_that_names_a_zone_needs_no_option(load_table, title, hour):
    for columns in ({}, {"start": title}, {"start": "2"}, {"account": "1", "start": "2", "minutes": "3", "kwh": "4"}):
        [block], [] = load_table("readings", HEADER.replace("start", title), *ROWS, columns=columns)
        assert block.start == datetime(2019, 1, 1, hour)


def test_the_zone_may_be_over_the_time_column_or_in_the_row_of_units(load_table):
    [reading], [] = load_table("readings", "account,read_at,Time (UTC),register_kwh", "007,2019-01-01,12:00,5")
    [block], [] = load_table("readings", HEADER, ",UTC,min,kWh", *ROWS)
    assert reading.read_at == block.start == FIVE_PM


def test_a_utc_column_beside_the_local_time_is_left_alone(load_table):
    [block], [] = load_table("readings", HEADER + ",start_utc,time_utc", ROWS[0] + ",2019-01-01 07:00,07:00")
    assert block.start.hour == 12


@pytest.mark.parametrize(
    "lines", [("All times are in UTC", HEADER, ROWS[0]), (HEADER + ",zone", ROWS[0] + ",UTC")], ids=["title", "column"]
)
def test_a_mention_of_utc_elsewhere_needs_the_option(load_table, lines):
    with pytest.raises(Refusal, match=r"has no offset, and the file mentions .* --time-zone UTC"):
        load_table("readings", *lines)
    assert load_table("readings", *lines, time_zone="UTC")[0][0].start.hour == 17
    assert load_table("readings", *lines, time_zone="PKT")[0][0].start.hour == 12


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        (("account,start (UTC),minutes,kwh", *ROWS), {"time_zone": "PKT"}, "another time zone than --time-zone"),
        (("account,when (CET),minutes,kwh", *ROWS), {"columns": {"start": "2"}}, "cannot be read"),
        ((HEADER, ROWS[0], "account,start (UTC),minutes,kwh", ROWS[1]), {}, "start changes here"),
    ],
)
def test_a_zone_that_cannot_be_followed_refuses_the_file(load_table, lines, options, cause):
    with pytest.raises(Refusal, match=cause):
        load_table("readings", *lines, **options)


def test_a_payment_follows_its_own_header_and_not_the_readings_option(load_table):
    rows = "007,P1,2019-02-01 20:00,5", "007,P2,2019-02-01,5"
    payments, [] = load_table("payments", "account,payment_id,paid_on (UTC),amount", *rows)
    assert [payment.paid_on for payment in payments] == [date(2019, 2, 2), date(2019, 2, 1)]
    payments, [] = load_table("payments", "account,payment_id,paid_on,amount", *rows, time_zone="UTC")
    assert [payment.paid_on for payment in payments] == [date(2019, 2, 1)] * 2


def test_a_row_that_is_set_aside_is_moved_once(load):
    text = f"{HEADER}\n007,2019-01-01 12:00,30,x\n007,2019-01-01 12:00,30,1,extra\n"
    [], bad = load("readings", text, time_zone="UTC")
    assert [read_row("readings", row.row | {"kwh": "1", "unsplit": ""}, "here").start for row in bad] == [FIVE_PM] * 2


def test_the_midnight_that_ends_a_day_is_the_files_own(load_table):
    lines = HEADER, "007,2019-01-01 23:00,30,1", "007,2019-01-01 23:30,30,2", "007,2019-01-01 00:00,30,3"
    with pytest.raises(Refusal, match="--midnight-ends-day"):
        load_table("readings", *lines, stamp="end", time_zone="UTC")
    [block], [] = load_table("readings", *lines, stamp="end", time_zone="UTC", midnight_ends_day=True)
    assert (block.start, block.wh) == (datetime(2019, 1, 2, 3, 30), [1000, 2000, 3000])
