from datetime import datetime

import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

BY_POSITION = {"columns": {"start": "1", "kwh": "2"}, "account": "007", "minutes": 30}
NETTED = BY_POSITION | {"columns": {"start": "1", "kwh": "Load", "generation": "Solar"}, "unit": "kW"}
ENDS = BY_POSITION | {"stamp": "end"}


def test_columns_are_found_by_header_or_position_and_the_time_may_stand_apart(load):
    text = "Meter;Day;Clock;Energy (Wh)\nM1;13/1/2019;00:30;250\nM1;13/1/2019;01:00;0,5\n"
    columns = {"account": "meter", "start": "Day", "time": "Clock", "kwh": "4"}
    [block], [] = load("readings", text, columns=columns, minutes=30, unit="Wh")
    assert (block.account, block.start, block.wh) == ("M1", datetime(2019, 1, 13, 0, 30), [250, 1])


@pytest.mark.parametrize("header", ["", "when,what\n", "Site 4,export\n\nwhen,what\n"])
def test_a_file_read_by_position_needs_no_header(load, header):
    [block], [] = load("readings", header + "2019-01-01 00:00,1\n2019-01-01 00:30,2\n", **BY_POSITION)
    assert (block.account, block.wh) == ("007", [1000, 2000])


def test_average_power_is_rounded_on_the_running_total(load):
    # 0.1 kW for a minute is 1.67 Wh, so rounding each would give 120 Wh an hour.
    text = "".join(f"2019-01-01 00:{minute:02},0.1\n" for minute in range(60))
    [block], [] = load("readings", text, **BY_POSITION | {"minutes": 1, "unit": "kW"})
    assert (block.wh[:3], sum(block.wh)) == ([2, 1, 2], 100)


def test_generation_is_netted_against_load_in_each_interval(load):
    text = ",Load,Solar\n2019-01-01 12:00,3,1\n2019-01-01 12:30,0.45399999999999996,2\n"
    [block], [] = load("readings", text, **NETTED)
    assert (block.wh, block.export_wh) == ([1000, 0], [0, 773])


def test_load_without_its_generation_is_not_billed_as_import(load):
    [], [bad] = load("readings", ",Load,Solar\n2019-01-01 12:00,3,\n", **NETTED)
    assert "needs both load and generation" in bad.reason
    with pytest.raises(Refusal):
        read_row("readings", bad.row, bad.origin)


def test_a_kept_row_is_already_netted_and_in_kwh(load):
    [], [bad] = load("readings", ",Load,Solar\nnoon,1,3\n", **NETTED)
    block = read_row("readings", bad.row | {"start": "2019-01-01T12:00"}, bad.origin)
    assert (block.account, block.wh, block.export_wh) == ("007", [0], [1000])


def test_an_interval_stamped_at_midnight_ends_the_day_before(load):
    text = "2019-01-01 23:30,1\n2019-01-02 00:00,2\n2019-01-02 00:30,x\n"
    [block], [bad] = load("readings", text, **ENDS)
    assert (block.start, block.wh) == (datetime(2019, 1, 1, 23), [1000, 2000])
    assert bad.row["start"] == "2019-01-02T00:00:00"


def test_a_midnight_dated_with_the_day_it_ends_is_refused_until_the_option_is_given(load):
    text = "2019-01-01 23:00,1\n2019-01-01 23:30,2\n2019-01-01 00:00,3\n"
    with pytest.raises(Refusal, match=r"readings.csv:3: the last interval of 2019-01-01 .* --midnight-ends-day"):
        load("readings", text, **ENDS)
    [block], [] = load("readings", text, **ENDS, midnight_ends_day=True)
    assert (block.start, block.wh) == (datetime(2019, 1, 1, 22, 30), [1000, 2000, 3000])


def test_the_options_of_an_export_leave_other_kinds_of_file_alone(load):
    [payment], [] = load("payments", "account,payment_id,paid_on,amount\n1,P1,2019-02-01,5\n", **NETTED)
    assert (payment.account, payment.amount) == ("1", 5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"kwh": "Usage"}}, "--column kwh=Usage matches none of"),
        ({"columns": {"kw": "4"}}, "--column names kw, but"),
        ({"minutes": 7}, "--minutes 7 must divide an hour"),
        ({"encoding": "urdu"}, "is not an encoding"),
        ({"digits": {"kwh": 3}}, "--digits names kwh"),
    ],
)
def test_a_wrong_option_is_named(load, options, cause):
    with pytest.raises(Refusal, match=cause):
        load("readings", "account,start,minutes,kwh\n", **options)
