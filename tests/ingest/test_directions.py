import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

HEADER = "account,start,minutes,kwh"
FIRST, SECOND = "007,2019-01-01 12:00,30,", "007,2019-01-01 12:30,30,"
TYPED = {"columns": {"type": "Flow"}}


def test_import_and_export_rows_make_one_interval(load_table):
    rows = FIRST + "1,Import", FIRST + "1,Export", SECOND + "4,EXP", SECOND + "3,imp"
    [block], [] = load_table("readings", HEADER + ",Flow", *rows, **TYPED)
    assert (block.wh, block.export_wh) == ([1000, 3000], [1000, 4000])


def test_a_day_of_import_may_be_followed_by_its_day_of_export(load_table):
    rows = [f"007,2019-01-01 {hour:02}:00,60,{value}" for value in ("1,import", "2,export") for hour in range(24)]
    [block], [] = load_table("readings", HEADER + ",Flow", *rows, **TYPED)
    assert (block.wh, block.export_wh) == ([1000] * 24, [2000] * 24)


def test_other_words_are_named_by_the_option(load_table):
    rows = FIRST + "1,0.5,DEL", FIRST + "2,0.1,rec"
    types = {"import": "DEL", "export": "REC"}
    [block], [] = load_table("readings", HEADER + ",kvarh,Flow", *rows, types=types, **TYPED)
    assert (block.wh, block.export_wh, block.varh) == ([1000], [2000], [500])


@pytest.mark.parametrize("word", ["received", ""])
def test_a_row_of_unknown_type_is_not_billed_until_its_type_is_given(load_table, word):
    [], [bad] = load_table("readings", HEADER + ",Flow", FIRST + f"2,{word}", **TYPED)
    with pytest.raises(Refusal, match="neither import nor export"):
        read_row("readings", bad.row, bad.origin)
    block = read_row("readings", bad.row | {"type": "export"}, bad.origin)
    assert (block.wh, block.export_wh) == ([None], [2000])


def test_an_export_row_that_is_set_aside_stays_export(load):
    rows = "007,noon,30,500,export\n007,2019-01-01 12:00,30,500,export,x\n"
    [], bad = load("readings", f"{HEADER},Flow\n{rows}", unit="Wh", **TYPED)
    blocks = [read_row("readings", row.row | {"start": "2019-01-01T12:00", "unsplit": ""}, row.origin) for row in bad]
    assert [(block.wh, block.export_wh) for block in blocks] == [([None], [500])] * 2


def test_export_rows_are_never_billed_as_import_for_want_of_the_option(load_table):
    imports = [f"007,2019-01-{day:02} {hour:02}:00,60,1,import" for day in range(1, 6) for hour in range(24)]
    assert len(load_table("readings", HEADER + ",Flow", *imports)[0]) == 5
    with pytest.raises(Refusal, match=r"readings.csv:122: .* --column type=5"):
        load_table("readings", HEADER + ",Flow", *imports, FIRST + "1,export")


def test_a_misdated_midnight_is_noticed_among_alternate_rows(load_table):
    rows = [f"007,2019-01-01 {at},30,1,{flow}" for at in ("23:00", "23:30", "00:00") for flow in ("import", "export")]
    with pytest.raises(Refusal, match="--midnight-ends-day"):
        load_table("readings", HEADER + ",Flow", *rows, stamp="end", **TYPED)


def test_import_and_export_rows_make_one_register_reading(load_table):
    rows = "007,2019-01-01,40,9,export", "008,2019-01-01,7,,import", "007,2019-01-01,100,3,import"
    readings, [] = load_table("readings", "account,read_at,register_kwh,max_demand_kw,Flow", *rows, **TYPED)
    found = [(r.account, r.register_kwh, r.register_export_kwh, r.max_demand_kw) for r in readings]
    assert found == [("007", 100, 40, 3), ("008", 7, None, None)]


def test_a_register_reading_with_one_bad_row_is_set_aside_whole(load_table):
    rows = "007,2019-01-01,100,import", "007,2019-01-01,4O,export"
    [], [bad] = load_table("readings", "account,read_at,register_kwh,Flow", *rows, **TYPED)
    reading = read_row("readings", bad.row | {"register_export_kwh": "40"}, bad.origin)
    assert (reading.register_kwh, reading.register_export_kwh) == (100, 40)


@pytest.mark.parametrize("negative", ["-0.25", "(0.25)", "-250 Wh"])
def test_a_signed_column_is_split_by_its_sign(load_table, negative):
    lines = HEADER, FIRST + "1.5", SECOND + negative
    [block], [] = load_table("readings", *lines, signed="import")
    assert (block.wh, block.export_wh) == ([1500, 0], [0, 250])
    [block], [] = load_table("readings", *lines, signed="export")
    assert (block.wh, block.export_wh) == ([0, 250], [1500, 0])


def test_a_signed_column_may_be_in_another_unit(load_table):
    rows = FIRST + "300", SECOND + "-100"
    [block], [] = load_table("readings", HEADER, ",,,Wh", *rows, signed="import")
    assert (block.wh, block.export_wh) == ([300, 0], [0, 100])
    [block], [] = load_table("readings", HEADER, ",,,W", *rows, signed="import", unit="kW")
    assert (block.wh, block.export_wh) == ([150, 0], [0, 50])


def test_a_signed_row_that_is_set_aside_is_already_split(load_table):
    [], [bad, blank] = load_table("readings", HEADER, "007,noon,30,2", FIRST, signed="export")
    block = read_row("readings", bad.row | {"start": "2019-01-01T12:00"}, bad.origin)
    assert (block.wh, block.export_wh) == ([0], [2000])
    assert "a blank is not a zero" in blank.reason


@pytest.mark.parametrize(
    ("header", "options", "cause"),
    [
        (HEADER + ",export_kwh", {"signed": "import"}, "has export_kwh too"),
        (HEADER + ",export_kwh,Flow", TYPED, "has export_kwh too"),
        (HEADER + ",Flow", TYPED | {"signed": "import"}, "give only one"),
        ("account,read_at,register_kwh", {"signed": "import"}, "--signed describes intervals"),
        (HEADER, {"types": {"import": "DEL"}}, "give --column type=HEADER"),
        (HEADER + ",Flow", TYPED | {"types": {"solar": "S"}}, "--type names solar"),
    ],
)
def test_options_that_do_not_fit_are_refused(load, header, options, cause):
    with pytest.raises(Refusal, match=cause):
        load("readings", header, **options)
