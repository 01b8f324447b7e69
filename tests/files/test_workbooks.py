import re
from datetime import date, datetime, time
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from nirkh.errors import Refusal

PAYMENTS = ["Account", "Payment ID", "Paid on", "Amount"]
PAID = date(2019, 2, 1)


def workbook(formats=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    book.save(saved := BytesIO())
    return saved.getvalue()


def test_dates_and_numbers_are_read_from_their_cells(load):
    [payment], [] = load("payments", workbook(Sheet=[["Receipts"], [], PAYMENTS, [], ["007", "P1", PAID, 0.1 + 0.2]]))
    assert (payment.account, payment.paid_on, payment.amount) == ("007", PAID, Decimal("0.30"))
    assert payment.origin == "payments.csv:5"


def test_intervals_are_read_from_cells_that_are_a_hair_early(load):
    rows = [
        ["account", "start", "minutes", "kwh"],
        ["007", datetime(2019, 1, 1), 30, 1.234],
        ["007", datetime(2019, 1, 1, 0, 29, 59, 997000), 30, 0.0005],
        ["007", datetime(2019, 1, 1, 1), 30, "0,5"],
    ]
    [block], [] = load("readings", workbook(Sheet=rows))
    assert block.wh == [1234, 1, 500]


def test_a_date_cell_and_a_time_cell_make_one_moment(load):
    rows = [["account", "read_at", "time", "register_kwh"], ["007", PAID, time(9, 30), 397]]
    [reading], [] = load("readings", workbook(Sheet=rows))
    assert reading.read_at == datetime(2019, 2, 1, 9, 30)


def test_an_id_stored_as_a_number_needs_its_length_from_the_format_or_the_option(load):
    rows = [PAYMENTS, [7, "P1", PAID, 5]]
    with pytest.raises(Refusal, match=r"payments.csv:2: account 7 is stored as a number.* --digits account=N"):
        load("payments", workbook(Sheet=rows))
    assert load("payments", workbook(Sheet=rows), digits={"account": 3})[0][0].account == "007"
    assert load("payments", workbook({"A2": "0000"}, Sheet=rows))[0][0].account == "0007"


def test_an_id_too_long_for_a_number_cell_is_set_aside(load):
    [], [bad] = load(
        "payments", workbook(Sheet=[PAYMENTS, [1234567890123456789, "P1", PAID, 5]]), digits={"account": 1}
    )
    assert "rounded by a spreadsheet" in bad.reason


def test_a_formula_without_a_saved_result_is_not_a_blank(load):
    rows = [["account", "month", "kwh", "max_demand_kw"], ["007", date(2026, 1, 1), 5, "=2*3"]]
    [], [bad] = load("history", workbook(Sheet=rows))
    assert bad.reason == 'max_demand_kw "#UNCALCULATED" is not a number'


def test_the_sheet_with_the_right_header_is_read_and_a_choice_needs_the_option(load):
    january, february = ([PAYMENTS, ["007", name, PAID, 5]] for name in ("P1", "P2"))
    [payment], [] = load("payments", workbook(Notes=[["Read me"]], Jan=january))
    assert payment.origin == "payments.csv[Jan]:2"
    with pytest.raises(Refusal, match="Jan, Feb all hold payments; give --sheet"):
        load("payments", workbook(Jan=january, Feb=february))
    assert load("payments", workbook(Jan=january, Feb=february), sheet="Feb")[0][0].payment_id == "P2"


def test_an_empty_or_damaged_workbook_is_refused(load):
    with pytest.raises(Refusal, match="empty"):
        load("payments", workbook(Sheet=[]))
    with pytest.raises(Refusal, match="damaged"):
        load("payments", workbook(Sheet=[PAYMENTS])[:500])


def test_a_formula_gives_its_saved_result(load):
    unsaved = ZipFile(BytesIO(workbook(Sheet=[PAYMENTS, ["007", "P1", PAID, 1], ["007", "P2", PAID, "=2*3"]])))
    with ZipFile(saved := BytesIO(), "w") as archive:
        for name in unsaved.namelist():
            archive.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>6</v>", unsaved.read(name)))
    payments, [] = load("payments", saved.getvalue())
    assert [payment.amount for payment in payments] == [1, 6]
