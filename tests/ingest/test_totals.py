import pytest

ACCOUNTS = "account,name,disco,tariff,phase,sanctioned_load_kw,cycle_day,since"
TABLES = [
    ("accounts", ACCOUNTS, "007,A,LESCO,B3,3,700,1,2019-01-01", "{},,,,3,700,1,"),
    ("accounts", ACCOUNTS, "007,A,LESCO,B3,3,700,1,2019-01-01", ",{},,,,700,,"),
    ("history", "account,month,kwh", "007,2019-01,5", "{},,5"),
    ("history", "account,month,kwh", "007,2019-01,5", "007,{},5"),
    ("payments", "no,account,payment_id,paid_on,amount", "1,007,P1,2019-02-01,5", "{},,,,Rs 5"),
    ("readings", "account,read_at,register_kwh", "007,2019-01-01,5", "{},,5 kWh"),
    ("readings", "account,start,minutes,kwh", "007,2019-01-01 00:00,30,5", "{},,30,5"),
]


@pytest.mark.parametrize("label", ["Total", "GRAND TOTAL:", "میزان"])
@pytest.mark.parametrize(("kind", "header", "row", "total"), TABLES)
def test_a_total_row_is_passed_over(load_table, kind, header, row, total, label):
    clean, [] = load_table(kind, header, row)
    assert load_table(kind, header, row, total.format(label)) == (clean, [])


def test_an_account_called_total_is_an_account(load_table):
    [account], [] = load_table("accounts", ACCOUNTS, "Total,Total,LESCO,B3,3,700,1,2019-01-01")
    [block], [] = load_table("readings", "account,start,minutes,kwh", "Total,2019-01-01 00:00,30,5")
    assert account.account == block.account == "Total"


@pytest.mark.parametrize(
    "row",
    ["Total,,LESCO,B3,3,700,1,", "007,Total,,,3,700,1,", "Total Parco,,,,,700,,", "Total,,,,,7,,soon", ",,,,,7,,"],
)
def test_a_faulty_row_that_may_be_an_account_is_set_aside(load_table, row):
    [], [bad] = load_table("accounts", ACCOUNTS, row)
    assert bad.origin == "accounts.csv:2"


def test_a_totals_thousands_comma_does_not_put_the_decimals_in_doubt(load):
    [block], [] = load("readings", 'account,start,minutes,kwh\n007,2019-01-01 00:00,30,1.234\nTotal,,,"1,234"\n')
    assert block.wh == [1234]
