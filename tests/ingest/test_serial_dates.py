from datetime import date, datetime

import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

PAYMENTS = "account,payment_id,paid_on,amount"


def test_a_serial_number_is_a_date_in_every_kind_of_file(load_table):
    # Excel's day 43466 is 1 January 2019.
    header = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since,until"
    [account], [] = load_table("accounts", header, "007,LESCO,B3,3,700,1,43466,43831")
    [payment], [] = load_table("payments", PAYMENTS, "007,P1,43497,5")
    [history], [] = load_table("history", "account,month,kwh", "007,43497,5")
    [reading], [] = load_table("readings", "account,read_at,register_kwh", "007,43466.75,5")
    assert (account.since, account.until, payment.paid_on) == (date(2019, 1, 1), date(2020, 1, 1), date(2019, 2, 1))
    assert (history.months[0].month, reading.read_at) == ("2019-02", datetime(2019, 1, 1, 18))


@pytest.mark.parametrize("half_past", ["43466.0208", "43466.02083", "43466.0208333333"])
def test_a_rounded_fraction_is_the_minute_that_it_stands_for(load_table, half_past):
    [block], [] = load_table("readings", "account,start,minutes,kwh", "007,43466,30,1", f"007,{half_past},30,2")
    assert (block.start, block.wh) == (datetime(2019, 1, 1), [1000, 2000])


@pytest.mark.parametrize("time", ["00:30", "0.020833333"])
def test_the_time_may_stand_apart_from_a_serial_date(load_table, time):
    [block], [] = load_table("readings", "account,start,time,minutes,kwh", "007,43466,0,30,1", f"007,43466,{time},30,2")
    assert (block.start, block.wh) == (datetime(2019, 1, 1), [1000, 2000])


@pytest.mark.parametrize("text", ["15", "2019", "1500", "190201", "10219", "19032", "40126", "55000", "1548979200"])
def test_a_number_that_may_be_something_else_is_not_a_date(load_table, text):
    [], [bad] = load_table("payments", PAYMENTS, f"007,P1,{text},5")
    assert bad.row["paid_on"] == text
    with pytest.raises(Refusal, match="paid_on"):
        read_row("payments", bad.row, bad.origin)


def test_the_files_other_dates_can_show_that_a_number_is_a_serial(load_table):
    payments, [] = load_table("payments", PAYMENTS, "007,P1,42005,5", "007,P2,43466,5")
    assert payments[0].paid_on == date(2015, 1, 1)


def test_a_serial_in_the_middle_of_a_month_is_not_a_month(load_table):
    [], [bad] = load_table("history", "account,month,kwh", "007,43491,5")
    assert "is a day, not a month" in bad.reason


def test_a_row_that_was_set_aside_with_a_serial_can_be_retried():
    row = {"account": "007", "payment_id": "P1", "paid_on": "43497", "amount": "5"}
    assert read_row("payments", row, "payments.csv:2").paid_on == date(2019, 2, 1)
