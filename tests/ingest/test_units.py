from decimal import Decimal

import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

INTERVALS = "account,start,minutes,kwh"
REGISTERS = "account,read_at,register_kwh"
ACCOUNTS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since"
ONE_METER = {"account": "007", "minutes": 30}
FIRST, SECOND = "007,2019-01-01 00:00,30,", "007,2019-01-01 00:30,30,"


@pytest.mark.parametrize(
    "text", ["1263 kWh", "1263KWH", "1263 units", "kWh 1263", "1263 (kW h)", "1263000 Wh", "1.263 MWh"]
)
def test_energy_typed_with_its_unit_is_converted_in_every_kind_of_file(load_table, text):
    [reading], [] = load_table("readings", REGISTERS, f"007,2019-01-01,{text}")
    [history], [] = load_table("history", "account,month,kwh", f"007,2019-01,{text}")
    [block], [] = load_table("readings", INTERVALS, FIRST + text, SECOND + "2")
    assert (reading.register_kwh, history.months[0].kwh, block.wh) == (1263, 1263, [1_263_000, 2000])


@pytest.mark.parametrize("text", ["5 kW", "5 kvarh", "5 kVAh", "5 mWh", "5 kJ", "Rs 5", "5 kWh Wh", "kWh"])
def test_a_unit_that_cannot_be_converted_sets_the_row_aside_and_its_retry_too(load_table, text):
    for lines in ((REGISTERS, "007,2019-01-01,1", "007,2019-02-01,"), (INTERVALS, FIRST + "1", SECOND)):
        [_], [bad] = load_table("readings", *lines[:2], lines[2] + text)
        assert text in bad.reason
        with pytest.raises(Refusal):
            read_row("readings", bad.row, bad.origin)


def test_power_minutes_and_rupees_may_have_units_too(load_table):
    [account], [] = load_table("accounts", ACCOUNTS, "007,LESCO,B3,3,0.7 MW,1,2019-01-01")
    [block], [] = load_table("readings", INTERVALS + ",kvarh", "007,2019-01-01 00:00,30 min,1 kWh,250 varh")
    assert (account.sanctioned_load_kw, block.minutes, block.varh) == (700, 30, [250])


@pytest.mark.parametrize("text", ["Rs. 1500", "Rs.1500", "Rs 1500/-", "1500 rupees", "1500 PKR", "PKR 1500.00"])
def test_rupees_may_be_named_on_either_side(load_table, text):
    [payment], [] = load_table("payments", "account,payment_id,paid_on,amount", f"007,P1,2019-02-01,{text}")
    assert payment.amount == 1500


@pytest.mark.parametrize("row", ["007,LESCO,B3,3,700 kVA,1,2019-01-01", "007,LESCO,B3,3 kW,700,1,2019-01-01"])
def test_an_account_with_the_wrong_unit_is_set_aside(load_table, row):
    [], [bad] = load_table("accounts", ACCOUNTS, row)
    assert "is in k" in bad.reason


def test_a_cells_own_unit_outranks_the_files(load_table):
    lines = FIRST + "1.5 kWh", SECOND + "250"
    assert load_table("readings", INTERVALS, *lines, unit="Wh")[0][0].wh == [1500, 250]
    assert load_table("readings", INTERVALS, ",,,Wh", *lines)[0][0].wh == [1500, 250]
    [block], [bad] = load_table("readings", INTERVALS, lines[0], SECOND + "500 W", unit="kW")
    assert (block.wh, bad.origin) == ([250], "readings.csv:2")


def test_a_number_with_a_unit_obeys_the_files_decimal_mark(load):
    with pytest.raises(Refusal, match="--decimal-mark"):
        load("history", 'account,month,kwh\n007,2019-01,"1,263 MWh"\n')
    readings, [] = load("readings", "account;read_at;register_kwh\n7;2019-01-01;1.263 kWh\n7;2019-02-01;0,5 kWh\n")
    assert [reading.register_kwh for reading in readings] == [1263, Decimal("0.5")]


def test_a_retried_row_may_be_mended_with_a_unit(load_table):
    [], [bad] = load_table("readings", INTERVALS, FIRST + "x")
    assert read_row("readings", bad.row | {"kwh": "250 Wh"}, bad.origin).wh == [250]


@pytest.mark.parametrize(
    ("units", "wh"),
    [(",,min,kWh", 2000), ("-,YYYY-MM-DD hh:mm,-,[kWh]", 2000), ("Unit,,,(Wh)", 2), ("id,date,,MWh", 2_000_000)],
)
def test_a_row_of_units_applies_to_the_rows_under_it(load_table, units, wh):
    [block], [] = load_table("readings", INTERVALS, units, FIRST + "2", SECOND + "4")
    assert block.wh == [wh, 2 * wh]


def test_a_row_of_units_is_read_in_every_kind_of_file(load_table):
    [account], [] = load_table("accounts", ACCOUNTS, ",,,-,W,day,", "007,LESCO,A-1(a),1,2000,1,2019-01-01")
    [history], [] = load_table("history", "account,month,kwh", ",,MWh", "007,2019-01,0.31")
    [reading], [] = load_table("readings", REGISTERS, ",,Wh", "007,2019-01-01,1500")
    [payment], [] = load_table("payments", "account,payment_id,paid_on,amount", ",,,Rs.", "007,P1,2019-02-01,5")
    assert (account.sanctioned_load_kw, history.months[0].kwh) == (2, 310)
    assert (reading.register_kwh, payment.amount) == (Decimal("1.5"), 5)


@pytest.mark.parametrize(
    ("unit", "options", "cause"),
    [
        ("kW", {}, "give --unit kW"),
        ("kVAh", {}, "cannot be converted to kWh"),
        ("kJ", {}, "not a known unit"),
        ("kWh x 1000", {}, "not a known unit"),
        ("kWh", {"unit": "Wh"}, "contradicts --unit Wh"),
        ("kWh", {"unit": "kW"}, "contradicts --unit kW"),
    ],
)
def test_a_row_of_units_that_cannot_be_followed_refuses_the_file(load_table, unit, options, cause):
    with pytest.raises(Refusal, match=cause):
        load_table("readings", INTERVALS, f",,,{unit}", FIRST + "2", **options)


def test_joined_files_must_keep_to_one_unit(load_table):
    first = INTERVALS, ",,,Wh", FIRST + "2"
    assert load_table("readings", *first, INTERVALS, ",,,Wh", SECOND + "4")[0][0].wh == [2, 4]
    with pytest.raises(Refusal, match=r'readings.csv:5: kwh changes here to "kWh"'):
        load_table("readings", *first, INTERVALS, ",,,kWh", SECOND + "4")


@pytest.mark.parametrize("title", ["Energy (Wh)", "usage_wh", "EnergyWh", "Wh per 30 min"])
@pytest.mark.parametrize("by_position", [True, False])
def test_a_unit_in_a_foreign_header_is_converted(load_table, title, by_position):
    columns = {"start": "1", "kwh": "2"} if by_position else {"start": "When", "kwh": title}
    [block], [] = load_table("readings", f"When,{title}", "2019-01-01 00:00,250", columns=columns, **ONE_METER)
    assert block.wh == [250]


def test_a_file_read_by_position_may_have_a_row_of_units(load_table):
    columns = {"start": "1", "kwh": "2"}
    [block], [] = load_table("readings", "When,Use", "UTC,Wh", "2019-01-01 00:00,250", columns=columns, **ONE_METER)
    assert (block.start.hour, block.wh) == (5, [250])


def test_our_own_header_may_be_followed_by_a_unit(load_table):
    [block], [] = load_table("readings", INTERVALS + " (kWh),kvarh (varh)", FIRST + "1,250")
    assert (block.wh, block.varh) == ([1000], [250])
    with pytest.raises(Refusal, match="amount in paisa"):
        load_table("payments", "account,payment_id,paid_on,amount (paisa)", "007,P1,2019-02-01,500")


def test_a_column_of_units_must_agree_with_what_is_read(load_table):
    with pytest.raises(Refusal, match='the column "UOM" says Wh'):
        load_table("readings", INTERVALS + ",UOM", FIRST + "250,Wh")
    assert load_table("readings", INTERVALS + ",UOM", FIRST + "250,Wh", unit="Wh")[0][0].wh == [250]


def test_rows_set_aside_under_a_row_of_units_are_retried_in_that_unit(load):
    rows = "7,noon,30,250", "7,2019-01-01 01:00,30,250,extra"
    [], bad = load("readings", "\n".join([INTERVALS, ",,,Wh", *rows]))
    mended = [row.row | {"start": "2019-01-01T00:00", "unsplit": ""} for row in bad]
    assert [read_row("readings", row, "here").wh for row in mended] == [[250], [250]]
