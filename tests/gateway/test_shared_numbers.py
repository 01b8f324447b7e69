"""1BILL where a reference passes from one tenant to the next, and payments dated in the future.

Account 0100's final bill is Rs 783, or Rs 846 after 15 April. Account 0200 takes the reference over on 1 April.
"""

import re

import pytest

from nirkh.model.errors import Refusal
from nirkh_gateway.context import part_payments_setting
from tests.office import account, monthly, payment, register

NUMBER, NEXT = "11220100", {"account": "0200"}


@pytest.fixture
def left(office):
    office.live(
        account("2019-03-01", until="2019-04-01", reference=NUMBER, name="First"),
        monthly("2019-03-01", 0, 100),
        account("2019-04-01", reference=NUMBER, name="Next", **NEXT),
        register("2019-04-01", 100, **NEXT),
        until="2019-04-10",
    )
    return office


@pytest.fixture
def both_owe(left):
    left.live(register("2019-05-01", 250, **NEXT), until="2019-05-02")
    return left


def printed_number(api, name):
    page = api.http.get(api.get(f"/v1/accounts/{name}/bills").json()[-1]["link"]).text
    return re.search(r"Consumer no\D*(\d+)", re.sub(r"<[^>]*>", " ", page))[1]


def paid(office):
    office.send()
    entries = {name: office.statement(name).entries for name in ("0100", "0200")}
    return [-sum(entry.amount for entry in own if entry.kind == "payment") for own in entries.values()]


def test_any_payment_with_the_number_on_a_bill_reaches_that_bills_account(api, both_owe):
    numbers = [printed_number(api, name) for name in ("0100", "0200")]
    assert [api.inquire(number)["consumer_Detail"].strip() for number in numbers] == ["First", "Next"]
    assert api.pay(numbers[0], 10000, tran_date="20190502") == "00"
    assert api.pay(numbers[1], 20000, tran_date="20190502", tran_auth_id="654321") == "00"
    assert (numbers, paid(both_owe)) == (["0100", NUMBER], [100, 200])


@pytest.mark.parametrize("rupees", [783, 846])
def test_a_final_bill_that_bears_the_reference_is_known_by_its_amount(api, both_owe, rupees):
    assert api.pay(NUMBER, rupees * 100, tran_date="20190502") == "00"
    assert api.pay(NUMBER, rupees * 100, tran_date="20190502") == "03"
    assert paid(both_owe) == [rupees, 0]


def test_the_reference_is_the_leavers_until_the_next_tenant_has_something_to_pay(api, left):
    assert api.inquire(NUMBER)["amount_within_dueDate"] == "+0000000078300"
    assert (api.pay(NUMBER, 50000), paid(left)) == ("00", [500, 0])
    left.send(payment("2019-04-10", 283))
    assert api.inquire(NUMBER)["consumer_Detail"].strip() == "Next"


def test_a_tenant_who_has_paid_is_not_shown_or_charged_the_leavers_debt(api, both_owe):
    both_owe.send(payment("2019-05-02", both_owe.bills(account="0200")[0].payable, **NEXT))
    assert (api.inquire(NUMBER)["bill_status"], api.pay(NUMBER, 10000, tran_date="20190502")) == ("P", "06")


def test_a_repeat_under_the_shared_reference_is_a_duplicate(api, both_owe):
    assert [api.pay(number, 10000, tran_date="20190502") for number in ("0100", NUMBER)] == ["00", "03"]


def test_a_number_that_nobody_holds_now_is_its_last_holders(api, both_owe):
    both_owe.live(account("2019-04-01", until="2019-05-01", reference=NUMBER, version=2, **NEXT), until="2019-05-03")
    assert (api.pay(NUMBER, 10000, tran_date="20190503"), paid(both_owe)) == ("00", [0, 100])


def test_a_reconnected_account_has_its_reference_again(api, left):
    left.live(
        account("2019-04-01", until="2019-04-20", reference=NUMBER, version=2, opening_balance=50, **NEXT),
        account("2019-03-01", effective_from="2019-04-25", reference=NUMBER),
        until="2019-04-26",
    )
    assert printed_number(api, "0100") == NUMBER
    assert (api.pay(NUMBER, 10000, tran_date="20190426"), paid(left)) == ("00", [100, 0])


@pytest.mark.parametrize("tran_date", ["20190416", "20910410"])
def test_a_payment_dated_in_the_future_counts_from_the_day_it_came(api, billed, tran_date):
    assert api.pay(NUMBER, 78300, tran_date=tran_date) == "00"
    billed.until("2019-04-30")
    assert api.pay(NUMBER, 78300, tran_date=tran_date) == "03"
    assert (billed.entries("payment", "late_surcharge"), billed.statement().balance) == ([("2019-04-10", -783)], 0)


def test_an_inquiry_never_rounds_down_to_a_sum_that_would_be_late(api, billed):
    api.pay(NUMBER, 10060)
    assert api.inquire(NUMBER)["amount_within_dueDate"] == "+0000000068240"


def test_the_late_amount_has_the_surcharge_of_every_bill_that_falls_due_that_day(api, office):
    office.until("2019-05-01")
    office.send(account("2019-03-01"), monthly("2019-03-01", 0, 100, 200))
    answer = api.inquire("0100")
    assert (int(answer["amount_within_dueDate"]), int(answer["amount_after_dueDate"])) == (2 * 78300, 2 * 84600)


def test_the_statement_says_what_is_unpaid(api, billed):
    billed.send(payment("2019-04-10", 83))
    item = {"reference": "0100:2019-03-01", "kind": "bill", "amount": "700.00", "last_day_to_pay": "2019-04-15"}
    assert api.statement("0100")["unpaid"] == [item]


@pytest.fixture
def part_payments(monkeypatch):
    monkeypatch.setenv("NIRKH_ONEBILL_PART_PAYMENTS", "true")


def test_a_setting_tells_banks_that_part_payments_are_allowed(part_payments, api, billed):
    assert api.inquire(NUMBER)["bill_status"] == "T"
    api.pay(NUMBER, 78300)
    assert api.inquire(NUMBER)["bill_status"] == "P"


def test_a_setting_that_is_neither_true_nor_false_is_refused(monkeypatch):
    monkeypatch.setenv("NIRKH_ONEBILL_PART_PAYMENTS", "T?")
    with pytest.raises(Refusal, match="must be true or false"):
        part_payments_setting()
