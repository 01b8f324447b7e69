from pathlib import Path

import pytest

from nirkh.ingest.files import limits
from nirkh.ingest.files.workbook_cells import Book
from nirkh.model.errors import Refusal
from tests.ingest.workbooks import edited, with_shared_text, workbook

PAYMENTS = [["account", "payment_id", "paid_on", "amount", "note"], ["007", "P1", "2019-02-01", "5", "NOTE"]]


def test_a_stray_cell_in_the_last_corner_is_passed_over_without_visiting_the_cells_between(load):
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    [payment], [] = load("payments", edited(workbook(Sheet=PAYMENTS), "</sheetData>", stray))
    assert payment.amount == 5
    assert [len(cells) for _, cells in Book(Path("payments.csv")).rows("Sheet")] == [5, 5, 1]


def test_a_row_that_slid_out_from_under_the_header_is_set_aside(load):
    [_], [bad] = load("payments", workbook(Sheet=[*PAYMENTS, [None] * 300 + PAYMENTS[1]]))
    assert bad.origin == "payments.csv:3"


@pytest.mark.parametrize("shared", [True, False])
def test_an_endless_cell_refuses_the_workbook(load, shared):
    text = f"<t>{'x' * 5 * limits.MIB}</t>"
    content = workbook(Sheet=PAYMENTS)
    content = with_shared_text(content, "NOTE", text) if shared else edited(content, "<t>NOTE</t>", text)
    with pytest.raises(Refusal, match="one row or cell unpacks to more than the limit of 4 MiB"):
        load("payments", content)


@pytest.mark.parametrize("limit", ["FILE_BYTES", "WORKBOOK_BYTES", "SHARED_TEXT_BYTES", "OTHER_PART_BYTES"])
def test_a_file_over_a_limit_is_refused(load, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 50)
    with pytest.raises(Refusal, match=r"payments.csv: .*limit"):
        load("payments", with_shared_text(workbook(Sheet=PAYMENTS), "NOTE", "<t>x</t>"))


def test_a_workbook_that_defines_entities_is_refused(load):
    with pytest.raises(Refusal, match="damaged"):
        load("payments", edited(workbook(Sheet=PAYMENTS), "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'))


def test_a_long_cell_in_a_workbook_costs_only_its_row(load):
    content = workbook(Sheet=[*PAYMENTS, ["007", "P2", "2019-02-01", "5"]])
    [payment], [bad] = load("payments", edited(content, "NOTE", "x" * 32_768))
    assert (payment.payment_id, bad.reason) == ("P2", "a cell is too long: the limit is 32,767 characters")


@pytest.mark.parametrize(("length", "cause"), [(32_768, "limit is 32,767"), (70_000, "limit is 65,536")])
def test_a_long_cell_or_line_costs_only_its_row(load, length, cause):
    rows = f"007,2019-01-01 00:00,30,1,{'x' * length}\n007,2019-01-01 00:30,30,2,{'x' * 32_767}\n"
    [block], [bad] = load("readings", "account,start,minutes,kwh,note\n" + rows)
    assert block.wh == [2000]
    assert cause in bad.reason


def test_a_row_of_many_long_cells_is_set_aside(load_table):
    [], [bad] = load_table(
        "payments", "account,payment_id,paid_on,amount,a,b,c", "7,P1,2019-02-01,5" + f",{'x' * 30_000}" * 3
    )
    assert "limit is 65,536" in bad.reason
