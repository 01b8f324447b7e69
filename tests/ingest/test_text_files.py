import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nirkh.ingest import read, read_row
from nirkh.ingest.files import delimited
from nirkh.model.errors import Refusal

ACCOUNTS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since"
NAMED = ACCOUNTS + ",name\n01,LESCO,A-1(a),1,2,1,2019-01-01,{}\n"
PAYMENTS = "account,payment_id,paid_on,amount,note\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256"])
def test_an_urdu_name_survives_every_encoding_that_can_hold_it(load, encoding):
    [account], [] = load("accounts", NAMED.format("محمد اکرم").encode(encoding))
    assert account.name == "محمد اکرم"


def test_another_code_page_needs_the_option_only_where_it_matters(load):
    content = NAMED.format("Zoë").encode("cp1252")
    with pytest.raises(Refusal, match=r"accounts.csv:2: name .* --encoding"):
        load("accounts", content)
    assert load("accounts", content, encoding="cp1252")[0][0].name == "Zoë"
    assert load("accounts", content, ignore=("name",))[0][0].account == "01"


def test_unicode_is_still_read_when_a_code_page_is_given_for_another_file(load):
    assert load("accounts", NAMED.format("Zoë"), encoding="cp1256")[0][0].name == "Zoë"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Account\tPayment ID\tPAID-ON\tAmount \r\n01\tP1\t2019-02-01\t5\r\n", 2),
        ("account|payment_id|paid_on|amount\r01 | P1 | 2019-02-01 | 5", 2),
        ("sep=~\naccount~payment_id~paid_on~amount\n01~P1~2019-02-01~5\n", 3),
        ("Receipts, February\n\n;account;payment_id;paid_on;amount\n;;;;\n\n;01;P1;2019-02-01;5\n\x1a", 6),
        ('account,"payment\nid",paid_on,amount\n"01" , "P1","2019-02-01","5"\n', 3),
        (PAYMENTS + PAYMENTS + "01,P1,2019-02-01,5\n", 3),
    ],
)
def test_the_table_is_found_however_the_file_is_laid_out(load, text, line):
    [payment], [] = load("payments", text)
    assert (payment.account, payment.payment_id, payment.amount) == ("01", "P1", 5)
    assert payment.origin == f"payments.csv:{line}"


@pytest.mark.parametrize("batch", [10, 1000])
def test_a_line_break_inside_quotes_does_not_put_the_line_numbers_out(load, monkeypatch, batch):
    monkeypatch.setattr(delimited, "BATCH_CHARACTERS", batch)
    payments, [] = load("payments", PAYMENTS + '1,P1,2019-02-01,5,"Mall Road,\nLahore"\n1,P2,2019-02-01,5,\n')
    assert [payment.origin for payment in payments] == ["payments.csv:2", "payments.csv:4"]


def test_stray_quotes_do_not_swallow_the_rows_between_them(load):
    rows = '1,P1,2019-02-01,5,"open\n1,P2,2019-02-01,5,\n1,P3,2019-02-01,5,shut"\n'
    payments, [bad] = load("payments", PAYMENTS + rows)
    assert [payment.payment_id for payment in payments] == ["P2", "P3"]
    assert (bad.origin, bad.reason) == ("payments.csv:2", "the row has a quotation mark that is not closed")


def test_junk_costs_only_its_own_line_and_is_kept_printable(load):
    content = PAYMENTS.encode() + b"\x00\x01\xff,P1,2019-02-01,5\n" + b"x" * 100_000 + b"\n1,P2,2019-02-01,5\n"
    [payment], bad = load("payments", content)
    assert payment.origin == "payments.csv:4"
    assert [(row.origin, row.account) for row in bad] == [("payments.csv:2", None), ("payments.csv:3", None)]
    assert all(text.isprintable() for row in bad for text in (row.reason, *row.row.values()))


def test_a_header_alone_gives_nothing(load):
    assert load("payments", PAYMENTS) == load("readings", "account,start,minutes,kwh") == ([], [])


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("payments", "\n \n", "payments.csv: the file is empty"),
        ("payments", bytes(range(256)) * 4, "not text or a workbook"),
        ("payments", b"\xd0\xcf\x11\xe0", "xls workbook"),
        ("payments", "Title\naccount,paid_on,amount\n", "payments.csv:2: there is no payment_id column"),
        ("payments", PAYMENTS.replace("note", "Amount"), 'two columns are headed "Amount"'),
        ("readings", "account,start,kwh\n", "--minutes N"),
        ("readings", "account,read_at,kwh\n", "no register_kwh column"),
        ("readings", "account,start,minutes,kwh,read_at,register_kwh\n", "both interval and register"),
    ],
)
def test_a_fault_of_the_whole_file_is_refused_with_its_cause(load, kind, content, cause):
    with pytest.raises(Refusal, match=cause):
        load(kind, content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    with pytest.raises(Refusal, match="no such file"):
        list(read("accounts", tmp_path / "absent.csv"))
    with pytest.raises(Refusal, match="a folder"):
        list(read("accounts", tmp_path))


def test_a_misspelt_column_is_refused_until_it_is_ignored(load):
    text = f"{ACCOUNTS},multipler,address\n01,LESCO,A-1(a),1,2,1,2019-01-01,40,Lahore\n"
    with pytest.raises(Refusal, match='looks like multiplier; rename it, or give --ignore-column "multipler"'):
        load("accounts", text)
    assert load("accounts", text, ignore=("Multipler",))[0][0].multiplier == 1


ROWS = {
    "account,start,minutes,kwh,export_kwh,version,reason": ("readings", "00001,2019-01-01T00:00,30,1.5,,1,"),
    "account,read_at,register_kwh,closing": ("readings", "1,2019-01-01,5,no"),
    "account,month,kwh": ("history", "1,2019-01,5"),
    PAYMENTS.strip(): ("payments", "1,P1,2019-01-01,5,"),
    ACCOUNTS: ("accounts", "1,LESCO,B3,3,700,1,2019-01-01"),
}
ODD_CELLS = st.one_of(
    st.text(max_size=6),
    st.text('0123456789.,-:/eT "\0', max_size=20),
    st.sampled_from(["9" * 40, "1e99", "-0", "1440", "9999-12-31 24:00", "0001-01-01T00:00+14:00", "1947-01-01", "²"]),
    st.sampled_from(["5 MWh", "1e99 Wh", "kWh", "Total", "43466.5", "59999 24:00", "UTC"]),
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None, max_examples=200)
@given(
    header=st.sampled_from(list(ROWS)),
    edits=st.lists(st.dictionaries(st.integers(0, 6), ODD_CELLS, max_size=2), min_size=1, max_size=4),
    options=st.sampled_from([{}, {"unit": "kW", "stamp": "end"}, {"unit": "Wh"}, {"time_zone": "UTC", "stamp": "end"}]),
)
def test_no_content_raises_anything_but_a_refusal(load, header, edits, options):
    kind, row = ROWS[header]
    rows = [",".join(edit.get(at, cell) for at, cell in enumerate(row.split(","))) for edit in edits]
    try:
        _, bad = load(kind, "\n".join([header, *rows]), **options)
        for row in bad:
            assert row.origin.startswith(f"{kind}.csv:")
            read_row(kind, row.row, row.origin)
    except Refusal:
        pass
