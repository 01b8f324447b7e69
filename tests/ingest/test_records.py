from datetime import date, datetime
from decimal import Decimal

import pytest

from nirkh.ingest import read_row
from nirkh.model.errors import Refusal

ACCOUNTS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since"
PAYMENTS = "account,payment_id,paid_on,amount\n"


def test_an_account_keeps_its_zeros_and_a_blank_means_the_default(load):
    text = f"{ACCOUNTS},multiplier,tax_filer,export_scheme\n007,lesco,A-1a(01),1,2.5,5,2019-01-05,,,Net Metering\n"
    [account], [] = load("accounts", text)
    assert (account.account, account.disco, account.tariff) == ("007", "LESCO", "A-1(a)")
    assert (account.sanctioned_load_kw, account.since) == (Decimal("2.5"), date(2019, 1, 5))
    assert (account.multiplier, account.tax_filer, account.export_scheme) == (1, True, "net_metering")
    assert account.origin == "accounts.csv:2"


def test_flags_are_read_in_any_usual_spelling(load):
    flags = ["Yes", "y", "TRUE", "1", "no", "N", "False", "0", "maybe"]
    rows = "".join(f"1,LESCO,B3,3,700,1,2019-01-01,{flag}\n" for flag in flags)
    accounts, [bad] = load("accounts", f"{ACCOUNTS},retailer\n{rows}")
    assert [account.retailer for account in accounts] == [True] * 4 + [False] * 4
    assert bad.reason == 'retailer "maybe" is neither yes nor no'


def test_a_blank_register_reading_is_set_aside_and_not_read_as_zero(load):
    text = "account,read_at,register_kwh\n1,2019-01-01,10\n1,2019-02-01,\n1,2019-03-01 09:30,20\n"
    readings, [bad] = load("readings", text)
    assert [(r.read_at, r.register_kwh) for r in readings] == [
        (datetime(2019, 1, 1), 10),
        (datetime(2019, 3, 1, 9, 30), 20),
    ]
    assert (bad.origin, bad.account) == ("readings.csv:3", "1")
    assert "a blank is not a zero" in bad.reason
    assert read_row("readings", bad.row | {"register_kwh": "15"}, bad.origin).register_kwh == 15


def test_history_joins_consecutive_months_of_one_account_and_version(load):
    text = "account,month,kwh,version\n1,Jan-26,100,\n1,Feb-26,x,\n1,Mar-26,120,\n1,Mar-26,125,2\n2,Jan-26,50,2\n"
    histories, [bad] = load("history", text)
    assert [(h.account, h.version, [(m.month, m.kwh) for m in h.months]) for h in histories] == [
        ("1", 1, [("2026-01", 100), ("2026-03", 120)]),
        ("1", 2, [("2026-03", 125)]),
        ("2", 2, [("2026-01", 50)]),
    ]
    assert bad.origin == "history.csv:3"


def test_a_month_given_twice_collapses_unless_its_figures_differ(load):
    [history], [bad] = load("history", "account,month,kwh\n1,2026-01,100\n1,2026-01,100\n1,2026-01,101\n")
    assert [month.kwh for month in history.months] == [100]
    assert bad.origin == "history.csv:4"
    assert "history.csv:2" in bad.reason


def test_a_kept_row_holds_its_good_cells_in_our_own_form(load):
    _, [bad] = load("payments", "account;payment_id;paid_on;amount\n01;P1;31/02/2019;1.200,50\n01;P2;13/02/2019;5\n")
    assert bad.reason == 'paid_on "31/02/2019" is not a date'
    assert bad.row == {"account": "01", "payment_id": "P1", "paid_on": "31/02/2019", "amount": "1200.50"}
    payment = read_row("payments", bad.row | {"paid_on": "2019-02-28"}, bad.origin)
    assert (payment.paid_on, payment.amount, payment.origin) == (date(2019, 2, 28), Decimal("1200.5"), "payments.csv:2")


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"paid_on": "01/02/2019"}, "must be written as YYYY-MM-DD"),
        ({"amount": "1,234"}, "must be written as a plain number"),
        ({"amount": "-5"}, "greater than 0"),
        ({"amuont": "5"}, '"amuont" is not a column'),
    ],
)
def test_a_retried_row_is_refused_with_its_cause(edit, cause):
    row = {"account": "1", "payment_id": "P1", "paid_on": "2019-02-01", "amount": "5"}
    with pytest.raises(Refusal, match=cause):
        read_row("payments", row | edit, "payments.csv:2")


def test_an_unquoted_thousands_separator_is_not_retried_as_one_rupee(load):
    [], [bad] = load("payments", PAYMENTS + "1,P1,2019-02-01,1,200\n")
    assert "5 cells for 4 columns" in bad.reason
    with pytest.raises(Refusal, match="clear unsplit"):
        read_row("payments", bad.row, bad.origin)
    assert read_row("payments", bad.row | {"amount": "1200", "unsplit": ""}, bad.origin).amount == 1200


def test_ids_are_unwrapped_or_padded_but_never_taken_once_rounded(load):
    rows = '="0042",P1,2019-02-01,5\n42,P2,2019-02-01,5\n1.23457E+13,P3,2019-02-01,5\n'
    payments, [bad] = load("payments", PAYMENTS + rows, digits={"account": 4})
    assert [payment.account for payment in payments] == ["0042", "0042"]
    assert "rounded by a spreadsheet" in bad.reason
