import re
from datetime import date, datetime, time
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest

from nirkh.model.errors import Refusal
from tests.ingest.workbooks import edited, with_shared_text, workbook

PAYMENTS = ["Account", "Payment ID", "Paid on", "Amount"]
PAID = date(2019, 2, 1)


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


OPENING = ["account", "disco", "tariff", "phase", "sanctioned_load_kw", "cycle_day", "since", "opening_balance"]


def with_formula(saved):
    content = workbook(Sheet=[OPENING, ["007", "LESCO", "A-1(a)", 1, 2, 1, PAID, "=1000+350"]])
    return edited(content, "</f><v />", f"</f><v>{saved}</v>")


@pytest.mark.parametrize("setting", ['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'])
def test_the_zero_saved_by_a_program_that_cannot_calculate_is_not_a_result(load, setting):
    [], [bad] = load("accounts", edited(with_formula(0), 'fullCalcOnLoad="1"', setting, "xl/workbook.xml"))
    assert bad.reason == 'opening_balance "#UNCALCULATED" is not a number'


def test_a_zero_that_a_spreadsheet_calculated_is_a_result(load):
    [account], [] = load("accounts", edited(with_formula(0), ' fullCalcOnLoad="1"', "", "xl/workbook.xml"))
    assert account.opening_balance == 0


def test_every_cell_of_an_uncalculated_array_formula_lacks_its_result(load):
    content = workbook(Sheet=[PAYMENTS, ["007", "P1", PAID, "=X"], ["007", "P2", PAID, 0], ["007", "P3", PAID, 5]])
    content = edited(content, "<f>X</f><v />", '<f t="array" ref="D2:D3">F2:F3*2</f><v>0</v>')
    [payment], bad = load("payments", content)
    assert (payment.payment_id, [row.row["amount"] for row in bad]) == ("P3", ["#UNCALCULATED"] * 2)


@pytest.mark.parametrize(("cell", "cause"), [("=A1", "formula with no result"), ("#N/A", "spreadsheet's error")])
def test_a_failed_formula_is_not_an_id(load, cell, cause):
    [], [bad] = load("payments", workbook(Sheet=[PAYMENTS, [cell, "P1", PAID, 5]]))
    assert cause in bad.reason


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize(
    ("saved", "account"),
    [("A2_x000D_\n", "A2"), ("A_x005F_x000D_", "A_x000D_"), ("A_xD83D__xDE00_", "A\U0001f600"), ("A_x2", "A_x2")],
)
def test_escaped_characters_are_restored(load, shared, saved, account):
    content = workbook(Sheet=[PAYMENTS, ["ID", "P1", PAID, 5]])
    text = f"<t>{saved}</t>"
    content = with_shared_text(content, "ID", text) if shared else edited(content, "<t>ID</t>", text)
    [payment], [] = load("payments", content)
    assert payment.account == account


def test_text_in_several_fonts_is_one_text(load):
    runs = "<r><t>00</t></r><r><rPr><b/></rPr><t>7</t></r>"
    [payment], [] = load("payments", with_shared_text(workbook(Sheet=[PAYMENTS, ["ID", "P1", PAID, 5]]), "ID", runs))
    assert payment.account == "007"


def test_a_date_left_as_a_number_counts_from_the_workbooks_own_first_day(load):
    content = workbook(Sheet=[PAYMENTS, ["007", "P1", 43497, 5]])
    assert load("payments", content)[0][0].paid_on == PAID
    mac = edited(edited(content, "43497", "42035"), "<workbookPr ", '<workbookPr date1904="1" ', "xl/workbook.xml")
    assert load("payments", edited(mac, "42035", "42035.5"))[0][0].paid_on == PAID


@pytest.mark.parametrize(("shown", "kwh"), [('0 "Wh"', 2), ('#,##0" kWh"', 2000), ('0.0,"MWh"', 2000)])
def test_a_unit_that_the_cells_format_shows_is_the_values_unit(load, shown, kwh):
    rows = [["account", "read_at", "register_kwh"], ["007", PAID, 2000]]
    [reading], [] = load("readings", workbook({"C2": shown}, Sheet=rows))
    assert reading.register_kwh == kwh


def test_a_total_row_may_hold_an_uncalculated_sum(load):
    content = workbook(Sheet=[PAYMENTS, ["007", "P1", PAID, 5], ["Total", None, None, "=SUM(D2:D2)"]])
    [payment], [] = load("payments", content)
    assert payment.amount == 5
