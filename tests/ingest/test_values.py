from datetime import date, datetime
from decimal import Decimal

import pytest

from nirkh.model.errors import Refusal


def registers(*rows, delimiter=","):
    lines = [("account", "read_at", "register_kwh"), *(("1", f'"{at}"', f'"{kwh}"') for at, kwh in rows)]
    return "\n".join(map(delimiter.join, lines))


def dated(*texts):
    return registers(*((text, 5) for text in texts))


def numbered(*texts, delimiter=","):
    return registers(*(("2019-01-01", text) for text in texts), delimiter=delimiter)


@pytest.mark.parametrize(
    "text",
    [
        "2019-03-25T14:30",
        "2019-03-25 14:30:00.0000000",
        "2019/3/25 14:30",
        "25/03/2019 14:30",
        "25/03/19 14:30",
        "25.3.2019 2:30 PM",
        "3/25/2019 2:30:00 pm",
        "25-Mar-19 14:30",
        "Monday, 25th March 2019, 14:30",
        "Mar 25, 2019 14:30",
        "25 مارچ 2019 14:30",
        "2019-03-25T09:30Z",
        "2019-03-25T05:30:00-04:00",
        "2019-03-25 14:30 PKT",
    ],
)
def test_a_time_is_read_however_it_is_spelt(load, text):
    [reading], [] = load("readings", dated(text))
    assert reading.read_at == datetime(2019, 3, 25, 14, 30)


def test_twelve_am_and_24_00_are_midnights(load):
    readings, [] = load("readings", dated("2019-03-25 12:00 AM", "2019-03-24 24:00"))
    assert [reading.read_at for reading in readings] == [datetime(2019, 3, 25)] * 2


@pytest.mark.parametrize(("witness", "month"), [("13/02/2019", 2), ("02/13/2019", 1)])
def test_a_later_row_settles_the_order_of_day_and_month(load, witness, month):
    readings, [] = load("readings", dated(*["01/02/2019"] * 3000, witness))
    assert readings[0].read_at.month == month


def test_dates_that_nothing_settles_are_refused_until_the_option_is_given(load):
    with pytest.raises(Refusal, match=r'readings.csv:2: read_at "01/02/2019" may be .* --date-order dmy'):
        load("readings", dated("01/02/2019"))
    [reading], [] = load("readings", dated("01/02/2019"), date_order="dmy")
    assert reading.read_at.date() == date(2019, 2, 1)


def test_a_file_that_mixes_orders_is_refused_and_with_the_option_the_odd_row_is_set_aside(load):
    text = dated("01/02/2019", "13/02/2019", "02/14/2019")
    with pytest.raises(Refusal, match='line 3 has "13/02/2019", line 4 has "02/14/2019"'):
        load("readings", text)
    readings, [bad] = load("readings", text, date_order="dmy")
    assert ([reading.read_at.day for reading in readings], bad.origin) == ([1, 13], "readings.csv:4")


def test_an_option_that_the_whole_file_contradicts_is_refused(load):
    with pytest.raises(Refusal, match="against --date-order dmy"):
        load("readings", dated("01/02/2019", "02/14/2019"), date_order="dmy")


def test_a_short_year_between_dashes_may_come_first(load):
    with pytest.raises(Refusal, match="--date-order ymd"):
        load("readings", dated("19-01-13"))
    [reading], [] = load("readings", dated("19-01-13"), date_order="ymd")
    assert reading.read_at.date() == date(2019, 1, 13)


@pytest.mark.parametrize("text", ["2026-01", "Jan-26", "JANUARY 2026", "01/2026", "202601", "2026-01-01"])
def test_a_month_is_read_however_it_is_spelt(load, text):
    [history], [] = load("history", f"account,month,kwh\n1,{text},5\n")
    assert history.months[0].month == "2026-01"


def test_a_month_that_a_spreadsheet_took_for_a_day_is_set_aside(load):
    [], [bad] = load("history", "account,month,kwh\n1,2025-01-26,5\n")
    assert "is a day, not a month" in bad.reason


@pytest.mark.parametrize(
    "text",
    [
        "1234567.5",
        "1,234,567.5",
        "12,34,567.50",
        "1.234.567,5",
        "1 234 567,5",
        "1.2345675E+06",
        "\u06f1\u06f2\u06f3\u06f4\u06f5\u06f6\u06f7\u066b\u06f5",
    ],
)
def test_a_number_is_read_however_it_is_grouped(load, text):
    [reading], [] = load("readings", numbered(text))
    assert reading.register_kwh == Decimal("1234567.5")


@pytest.mark.parametrize("text", ["NaN", "inf", "1e999", "1e99", "-1", "1_000", "1,2,3", "#DIV/0!", "."])
def test_what_is_no_quantity_is_set_aside(load, text):
    [good], [bad] = load("readings", numbered(text, "7"))
    assert (good.register_kwh, bad.origin) == (7, "readings.csv:2")
    assert bad.reason.startswith("register_kwh")


@pytest.mark.parametrize(
    ("text", "witness", "value"),
    [("1,234", "0.5", "1234"), ("1,234", "0,5", "1.234"), ("1.234", "0,5", "1234"), ("1.234", "7", "1.234")],
)
def test_other_values_settle_the_decimal_mark(load, text, witness, value):
    readings, [] = load("readings", numbered(text, witness))
    assert readings[0].register_kwh == Decimal(value)


@pytest.mark.parametrize(("text", "delimiter", "value"), [("1,234", ",", "1.234"), ("1.234", ";", "1234")])
def test_a_mark_that_nothing_settles_is_refused_until_the_option_is_given(load, text, delimiter, value):
    with pytest.raises(Refusal, match=r"readings.csv:2: .* --decimal-mark comma"):
        load("readings", numbered(text, delimiter=delimiter))
    [reading], [] = load("readings", numbered(text, delimiter=delimiter), decimal_mark="comma")
    assert reading.register_kwh == Decimal(value)


def test_a_stray_decimal_comma_among_points_is_set_aside(load):
    readings, [bad] = load("readings", numbered("0.5", "1,50", "2.25"))
    assert (len(readings), bad.origin) == (2, "readings.csv:3")


@pytest.mark.parametrize(("text", "value"), [("1,500", 1500), ("Rs. 1,500/-", 1500), ("(1,500.00)", -1500)])
def test_rupees_are_read_as_a_ledger_writes_them(load, text, value):
    header = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since,opening_balance"
    [account], [] = load("accounts", f'{header}\n1,LESCO,B3,3,700,1,2019-01-01,"{text}"\n')
    assert account.opening_balance == value


@pytest.mark.parametrize(("account", "meter"), [("1", "5,001"), ("1", "5 001"), ("1", "5.001"), ("110,000,001", "5")])
def test_an_id_with_thousands_marks_is_not_another_id(load, account, meter):
    [], [bad] = load("readings", f'account,read_at,register_kwh,meter\n"{account}",2019-01-01,5,"{meter}"\n')
    assert "thousands marks" in bad.reason
