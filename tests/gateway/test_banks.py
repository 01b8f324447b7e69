"""1BILL. The ledger applies nothing here until a test says so."""

import csv
import tracemalloc
from itertools import repeat

import pytest

from nirkh.model.inputs import ReversePayment
from nirkh_gateway import receipts
from tests.office import account, monthly, payment, register


def amounts(answer):
    return answer["bill_status"], int(answer["amount_within_dueDate"]), int(answer["amount_after_dueDate"])


def test_an_inquiry_gives_every_field_in_1bills_form(api, billed):
    assert api.inquire("11220100") == {
        "response_Code": "00",
        "consumer_Detail": "A home" + " " * 24,
        "bill_status": "U",
        "due_date": "20190415",
        "amount_within_dueDate": "+0000000078300",
        "amount_after_dueDate": "+0000000084600",
        "billing_month": "1903",
        "date_paid": "",
        "amount_paid": "",
        "tran_auth_Id": "",
        "reserved": "",
    }


def test_an_inquiry_shows_a_payment_before_the_ledger_has_it_and_the_same_after(api, billed):
    assert api.pay("11220100", 78300) == "00"
    before = api.inquire("11220100")
    assert (billed.entries("payment"), amounts(before)) == ([], ("P", 0, 0))
    assert (before["date_paid"], before["amount_paid"], before["tran_auth_Id"]) == (
        "20190410",
        "000000078300",
        "123456",
    )
    billed.send()
    assert (billed.statement().balance, api.inquire("11220100")) == (0, before)


def test_a_banks_amount_is_in_paisa(api, billed):
    assert api.pay("0100", 0, transaction_amount="000000012000") == "00"
    billed.send()
    assert (billed.entries("payment"), amounts(api.inquire("0100"))) == ([("2019-04-10", -120)], ("U", 66300, 72600))


@pytest.mark.parametrize("differs", [{"tran_date": "20190409"}, {"tran_time": "101501"}, {"tran_auth_id": "123457"}])
def test_two_honest_payments_that_share_an_authorisation_id_or_a_moment_are_both_posted(api, billed, differs):
    assert (api.pay("0100", 10000), api.pay("0100", 10000, **differs)) == ("00", "00")
    billed.send()
    assert billed.statement().balance == 583


def test_a_duplicate_is_known_before_already_paid_and_under_either_number(api, billed):
    codes = [api.pay("11220100", 78300), api.pay("11220100", 78300), api.pay("0100", 78300)]
    assert [*codes, api.pay("0100", 78300, tran_auth_id="999999")] == ["00", "03", "03", "06"]


def test_a_resend_is_a_duplicate_even_after_a_correction_gives_its_number_to_another_account(api, billed):
    assert api.pay("11220100", 10000) == "00"
    other = account("2019-03-01", account="0200", reference="11220100", opening_balance=500)
    billed.send(account("2019-03-01", version=2), other)
    assert api.pay("11220100", 10000) == "03"


def test_a_payment_counts_from_its_own_date_not_from_when_the_bank_calls(api, billed):
    billed.until("2019-04-20")
    assert amounts(api.inquire("0100")) == ("U", 78300, 84600)
    api.pay("0100", 78300, tran_date="20190415")
    assert amounts(api.inquire("0100")) == ("P", 0, 0)
    billed.send()
    assert billed.statement().balance == 0


def test_paying_only_the_lower_amount_late_leaves_the_surcharge_unpaid(api, billed):
    billed.until("2019-04-20")
    api.pay("0100", 78300, tran_date="20190420")
    assert amounts(api.inquire("0100")) == ("U", 0, 6300)


@pytest.mark.parametrize(("today", "surcharge"), [("2026-04-10", 77), ("2026-04-20", 77), ("2026-04-21", 153)])
def test_the_after_due_amount_is_the_step_in_force_at_the_inquiry(api, office, today, surcharge):
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 100), until=today)
    _, in_time, late = amounts(api.inquire("0100"))
    assert (in_time, late - in_time) == (office.bills()[0].payable * 100, surcharge * 100)


def test_credit_is_negative_and_a_bounce_or_a_correction_shows_at_once(api, billed):
    billed.send(payment("2019-04-10", 1000))
    assert (api.inquire("0100")["amount_within_dueDate"], api.inquire("0100")["bill_status"]) == ("-0000000021700", "P")
    billed.send(ReversePayment(account="0100", command_id="1", by="A", why="B", payment_id="P1"))
    billed.live(register("2019-04-01", 0, version=2), until="2019-04-11")
    assert amounts(api.inquire("0100"))[:2] == ("U", 12300)  # 75 minimum, 13 GST and 35 TV fee


def test_keys_may_be_in_any_case_and_an_unknown_consumer_is_01(api, billed):
    assert api.bank("BillInquiry", {"Consumer_Number": "0100 ", "BANK_MNEMONIC": "x"})["response_Code"] == "00"
    assert (api.inquire("100")["response_Code"], api.pay("100", 100)) == ("01", "01")


@pytest.mark.parametrize(
    "bad",
    [
        {"transaction_amount": "783"},
        {"transaction_amount": "000000000000"},
        {"transaction_amount": "-00000012000"},
        {"transaction_amount": 78300},
        {"tran_date": "20190231"},
        {"tran_time": "250000"},
        {"tran_auth_id": "1"},
        {"consumer_number": "01\u000000"},
    ],
)
def test_bad_data_is_04_and_posts_nothing(api, billed, bad):
    assert api.pay("0100", 78300, **bad) == "04"
    assert amounts(api.inquire("0100"))[1] == 78300


def test_bad_credentials_or_a_body_that_is_not_json_are_04(api, billed):
    body = {"consumer_number": "0100", "bank_mnemonic": "X"}
    for headers in (
        {"password": "no"},
        {"username": "meter"},
        {"username": "operator", "password": api.secrets["operator"]},
    ):
        assert api.bank("BillInquiry", body, **headers)["response_Code"] == "04"
    credentials = {"username": "bank", "password": api.secrets["bank"]}
    response = api.http.post("/api/1.0/Payments/BillPayment", content=b"{", headers=credentials)
    assert (response.status_code, response.json()["response_Code"]) == (200, "04")


def test_the_payers_identity_is_neither_stored_nor_logged(api, billed, caplog):
    caplog.set_level("DEBUG")
    assert (api.pay("0100", 100, reserved="CNIC-3520212345671"), api.pay("0100", 0, reserved="CNIC-3520212345671")) == (
        "00",
        "04",
    )
    billed.send()
    assert "3520212345671" not in caplog.text
    assert not any(b"3520212345671" in path.read_bytes() for path in billed.folder.iterdir())


def test_each_bank_gets_its_own_receipts_for_a_day(api, billed, nirkh):
    other = nirkh("keys", "add", "other", "--role", "bank", "--data", billed.folder).stdout.strip()
    api.pay("0100", 10000)
    api.pay("0100", 20000, tran_date="20190409")
    theirs = {"consumer_number": "0100", "transaction_amount": "000000030050", "tran_auth_id": "654321"}
    theirs |= {"tran_date": "20190410", "tran_time": "120000", "bank_mnemonic": "=cmd"}
    api.bank("BillPayment", theirs, username="other", password=other)

    def exported(text):
        return [(row["bank"], row["amount"]) for row in csv.DictReader(text.splitlines())]

    assert exported(api.get("/v1/receipts", "bank", day="2019-04-10").text) == [("TESTBANK", "100.00")]
    assert exported(api.get("/v1/receipts", day="2019-04-10").text) == [("'=CMD", "300.50"), ("TESTBANK", "100.00")]
    listed = nirkh("receipts", "--day", "2019-04-09", "--bank", "testbank", "--data", billed.folder).stdout
    assert exported(listed) == [("TESTBANK", "200.00")]


def test_an_opening_balance_paid_before_any_bill_shows_its_payment(api, office):
    office.live(account("2019-04-01", opening_balance="350.40"), until="2019-04-10")
    assert (amounts(api.inquire("0100")), api.pay("0100", 35040)) == (("U", 35040, 35040), "00")
    before = api.inquire("0100")
    paid = [before[field] for field in ("bill_status", "date_paid", "amount_paid", "tran_auth_Id")]
    assert paid == ["P", "20190410", "000000035040", "123456"]
    office.send()
    assert api.inquire("0100") == before


def test_a_payment_reported_months_late_lifts_an_old_bills_surcharge_at_once(api, billed):
    billed.live(monthly("2019-05-01", 200, 300), until="2019-06-10")
    api.pay("0100", 78300, tran_date="20190415")
    before = api.inquire("0100")
    billed.send()
    assert (billed.entries("reversal"), api.inquire("0100")) == ([("2019-06-10", -63)], before)


def test_a_surcharge_that_is_lifted_no_longer_counts_against_the_next_bill(api, billed):
    billed.live(register("2019-05-01", 200), until="2019-05-20")
    api.pay("0100", 156600, tran_date="20190415")
    assert amounts(api.inquire("0100")) == ("P", 0, 0)
    billed.send()
    assert billed.statement().balance == 0


def pass_the_reference_on(office, on):
    closed = account("2019-03-01", reference="11220100", until=on, version=2)
    office.live(closed, account(on, account="0200", reference="11220100", opening_balance=500), until="2019-04-12")


def test_a_payment_goes_to_whoever_had_the_reference_on_the_day_it_was_made(api, billed):
    pass_the_reference_on(billed, "2019-04-11")
    assert api.pay("11220100", 10000, tran_date="20190410") == "00"
    billed.send()
    assert (billed.entries("payment"), billed.statement("0200").balance) == ([("2019-04-10", -100)], 500)


def test_a_reference_passes_when_the_new_record_takes_effect_not_when_its_supply_began(api, billed):
    billed.send(account("2019-03-01", account="0200", reference="11220100", effective_from="2019-05-01"))
    assert api.pay("11220100", 10000, tran_date="20190410") == "00"
    billed.send()
    assert billed.entries("payment") == [("2019-04-10", -100)]


def test_a_payment_sent_again_after_its_reference_has_passed_on_is_a_duplicate(api, billed):
    assert api.pay("11220100", 10000) == "00"
    pass_the_reference_on(billed, "2019-04-10")
    assert api.pay("11220100", 10000) == "03"


def test_a_days_receipts_are_exported_without_being_held_in_memory(api, monkeypatch):
    count, row = 20_000, ["x" * 1000]
    monkeypatch.setattr(receipts, "of_day", lambda *_, **__: repeat(row, count))
    tracemalloc.start()
    try:
        with api.http.stream("GET", "/v1/receipts?day=2019-04-10", headers=api.auth("bank")) as response:
            lines = sum(piece.count(b"\n") for piece in response.iter_bytes())
        _, peak_bytes = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert (lines, peak_bytes < count * len(row[0])) == (count + 1, True)
