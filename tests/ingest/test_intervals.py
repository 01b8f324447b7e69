import random
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal

import pytest

from nirkh.ingest import read, read_row
from nirkh.ingest.files import delimited
from nirkh.ingest.intervals import partitions
from nirkh.model.errors import Refusal

HEADER = "account,start,minutes,kwh,export_kwh,version,reason\n"
NEW_YEAR = datetime(2019, 1, 1)


def row(at, kwh="", export="", *, account="00001", minutes=30, version="", reason=""):
    start = f"2019-01-01T{at}" if isinstance(at, str) else at.isoformat()
    return f"{account},{start},{minutes},{kwh},{export},{version},{reason}\n"


def every(minutes, count):
    return [NEW_YEAR + timedelta(minutes=minutes * step) for step in range(count)]


def test_rows_in_any_order_make_one_block_with_its_gaps_open(load):
    [block], [] = load("readings", HEADER + row("02:00", "3") + row("00:30", "1") + row("01:00", "2"))
    assert (block.start, block.minutes) == (datetime(2019, 1, 1, 0, 30), 30)
    assert (block.wh, block.export_wh, block.origin) == ([1000, 2000, None, 3000], None, "readings.csv:2-4")


def test_account_day_length_version_and_reason_each_start_a_block(load):
    rows = [
        row("00:00", 1),
        row("00:00", 2, account="00002"),
        row(NEW_YEAR + timedelta(days=1), 3),
        row("06:00", 4, minutes=15),
        row("00:00", 5, version=2),
        row("00:30", 6, reason="Slow meter"),
        row("01:00", 7),
    ]
    blocks, [] = load("readings", HEADER + "".join(rows))
    assert sorted((block.wh, block.version, block.reason) for block in blocks) == [
        ([1000, None, 7000], 1, None),
        ([2000], 1, None),
        ([3000], 1, None),
        ([4000], 1, None),
        ([5000], 2, None),
        ([6000], 1, "slow_meter"),
    ]


def test_energy_is_rounded_half_up_from_its_digits(load):
    values = {"1.9220001": 1922, "0.0005": 1, "1.0005": 1001, "0.00049999999999999999": 0, "2.5e-3": 3, "0": 0}
    [block], [] = load("readings", HEADER + "".join(map(row, every(30, 6), values)))
    assert block.wh == list(values.values())


def test_bulk_rounding_agrees_with_decimal_arithmetic(load):
    chance = random.Random(1)
    tails = ["5", "499999", "500001", "4999999999"]
    values = [f"{chance.randrange(10 ** chance.randrange(7))}.{n % 1000:03}{chance.choice(tails)}" for n in range(1440)]
    [block], [] = load(
        "readings", HEADER + "".join(row(at, v, minutes=1) for at, v in zip(every(1, 1440), values, strict=True))
    )
    assert block.wh == [int((Decimal(value) * 1000).quantize(1, ROUND_HALF_UP)) for value in values]


def test_a_utc_time_falls_in_its_pakistani_day(load):
    [block], [] = load("readings", "account,start,minutes,kwh\n1,2026-06-30T19:30Z,30,1\n")
    assert block.start == datetime(2026, 7, 1, 0, 30)


def test_import_and_export_on_separate_rows_are_both_kept_and_duplicates_collapse(load):
    rows = row("00:00", 100) + row("00:30", 300) + row("00:30", "", 120) + row("00:30", "300.0")
    [block], [] = load("readings", HEADER + rows)
    assert (block.wh, block.export_wh) == ([100_000, 300_000], [None, 120_000])


def test_of_two_values_for_a_slot_the_first_stands(load):
    [block], [bad] = load("readings", HEADER + row("00:00", 1) + row("00:30", 2) + row("00:00", "0.5"))
    assert block.wh == [1000, 2000]
    assert bad.origin == "readings.csv:4"
    assert bad.reason.startswith("line 4 gives another kwh than line 2")
    correction = read_row("readings", bad.row | {"version": "2"}, bad.origin)
    assert (correction.start, correction.wh, correction.version) == (NEW_YEAR, [500], 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (row("00:30"), "a blank is not a zero"),
        (row("00:30", "Null"), "a blank is not a zero"),
        (row("00:30", "NA", reason="holiday"), "a blank is not a zero"),
        (row("00:30", "NaN"), 'kwh "NaN" is not a number'),
        (row("00:30", "1e999"), 'kwh "1e999" is not a number'),
        (row("00:30", "-0.0001"), "is negative"),
        (row("00:30", "10000001"), "more than an interval can hold"),
        (row("00:37", 1), "not the start of a 30-minute interval"),
        (row("00:30", 1, minutes=7), 'minutes "7" must divide an hour'),
        (row("00:30", 1, minutes=0), 'minutes "0" must divide an hour'),
        (row("00:30", 1, version="1.5"), "version"),
        (row("00:30", 1, account=""), "account is missing"),
        (row("25:00", 1), "is not a date"),
        ("00001,31/02/2019,30,1,,,\n", 'start "31/02/2019" is not a date'),
        ("00001,2019-02-31T00:00,30,1,,,\n", "is not a date"),
        ("00001,2019-01-01T00:30,30,1,234,,,\n", "8 cells for 7 columns"),
    ],
)
def test_a_bad_row_gives_its_cause_and_leaves_the_others(load, text, cause):
    [block], [bad] = load("readings", HEADER + row("00:00", 1) + text + row("01:00", 2))
    assert block.wh == [1000, None, 2000]
    assert bad.origin == "readings.csv:3"
    assert cause in bad.reason
    with pytest.raises(Refusal):
        read_row("readings", bad.row, bad.origin)


@pytest.mark.parametrize("long_first", [True, False])
def test_a_long_row_is_not_hidden_by_a_short_one(load, long_first):
    rows = ["00001,2019-01-01T00:00,30,1,234,,,\n", "00001,2019-01-01T00:30,30,2,,\n"]
    [block], [bad] = load("readings", HEADER + "".join(rows if long_first else reversed(rows)))
    assert block.wh == [2000]
    assert "8 cells" in bad.reason


def test_an_outage_needs_no_value(load):
    [block], [] = load("readings", HEADER + row("00:00", reason="Outage") + row("00:30", "Null", reason="outage"))
    assert (block.wh, block.reason) == ([None, None], "outage")


def test_a_day_of_half_hours_that_holds_96_values_is_refused_whole(load):
    [block], bad = load("readings", HEADER + "".join(row(at, 1) for at in every(15, 97)))
    assert (block.start, len(bad)) == (datetime(2019, 1, 2), 96)
    assert {row.reason for row in bad} == {
        "the day is refused whole: it is declared as 30-minute intervals, but 48 of its 96 rows start inside "
        "another row's interval; check minutes"
    }


@pytest.mark.parametrize("later_first", [False, True])
def test_a_whole_day_is_screened_against_rows_elsewhere_in_the_file(load, monkeypatch, later_first):
    monkeypatch.setattr(delimited, "BATCH_CHARACTERS", 5000)
    days, other = [row(at, 1) for at in every(30, 48 * 6)], [row("00:30", 7)]
    blocks, [bad] = load("readings", HEADER + "".join(other + days if later_first else days + other))
    assert [block.wh for block in blocks] == [[1000, 7000 if later_first else 1000, *[1000] * 46], *[[1000] * 48] * 5]
    assert bad.reason.startswith("line 4 gives another kwh than line 2" if later_first else "line 290 gives another")


def test_a_whole_day_listed_twice_is_one_block_and_only_its_differences_are_refused(load):
    first, again = ([row(at, kwh if at.hour == 23 else 1) for at in every(30, 48)] for kwh in (1, 2))
    [block], bad = load("readings", HEADER + "".join(first + again))
    assert (block.wh, [each.origin for each in bad]) == ([1000] * 48, ["readings.csv:96", "readings.csv:97"])


def test_a_day_of_rows_that_all_start_between_the_intervals_is_refused(load):
    blocks, bad = load("readings", HEADER + "".join(row(at + timedelta(minutes=10), 1) for at in every(30, 48)))
    assert (blocks, len(bad)) == ([], 48)


def test_a_channel_that_only_some_days_have_stays_with_its_days(tmp_path):
    rows = [row(at, at.day, at.day * 10 if at.day in (2, 4) else "") for at in every(30, 48 * 5)]
    (path := tmp_path / "readings.csv").write_text(HEADER + "".join(rows))
    blocks = [block for run in read("readings", path, runs_before=date.max) for block in run.blocks()]
    assert [(block.wh, block.export_wh) for block in blocks] == [
        ([day * 1000] * 48, [day * 10_000] * 48 if day in (2, 4) else None) for day in range(1, 6)
    ]


def test_a_long_file_sorted_by_time_still_gives_one_block_a_day(load, monkeypatch):
    monkeypatch.setattr(delimited, "BATCH_CHARACTERS", 2000)
    monkeypatch.setattr(partitions, "TEXT_BYTES_IN_A_PART", 10_000)
    rows = [row(at, number, account=f"{number:05}") for at in every(30, 96) for number in range(10)]
    blocks, [bad] = load("readings", HEADER + "".join(rows) + "\n" + row("00:00", 7, account="00003"))
    assert sorted((block.account, block.start.day, block.wh) for block in blocks) == [
        (f"{number:05}", day, [number * 1000] * 48) for number in range(10) for day in (1, 2)
    ]
    assert bad.reason.startswith("line 963 gives another kwh than line 5")


@pytest.mark.parametrize("reason", ["storm", "storm, then flood"])
def test_quoted_cells_read_as_plain_ones(load, reason):
    rows = "".join(f'"00001","2019-01-01T00:{at}","30","1.5","","","{reason}"\n' for at in ("00", "30"))
    [block], [] = load("readings", HEADER + rows)
    assert (block.account, block.wh, block.reason) == ("00001", [1500, 1500], reason)
