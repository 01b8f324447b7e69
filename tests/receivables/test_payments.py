"""Payments, credit and bounces. A bill of 2019 that is late bears a tenth of itself.

The bills issued on 1 April and 1 May are due on the 15th. That of 1 June is due on Monday the 17th.
"""

from decimal import Decimal
from itertools import pairwise

import pytest

from nirkh.model.inputs import ExtendDueDate, PayOutCredit, RecordDelivery, ReversePayment
from nirkh.runtime.store.database import reading
from nirkh_surcharge.queries import ledger_state
from nirkh_surcharge.totals import totals
from tests.office import ID, account, day, monthly, payment
from tests.receivables.ledger import act, bill, bounce, charges, issue, pay, supplement, surcharges, unpaid

MARCH, APRIL, MAY, JUNE = (f"2019-0{month}-01" for month in (3, 4, 5, 6))


@pytest.fixture
def by_cheque(books):
    """March's Rs 1,000 is paid by cheque, and April's Rs 800 is issued."""
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", 1000, "cheque")
    issue(books, APRIL, MAY, 800)
    return books


def test_part_payments_go_to_the_oldest_debt(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", 300)
    issue(books, APRIL, MAY, 800)
    assert unpaid(books) == [(MARCH, "bill", 700), (MARCH, "late_surcharge", 100), (APRIL, "bill", 800)]
    pay(books, "2019-05-10", 850)
    assert unpaid(books) == [(APRIL, "bill", 750)]


@pytest.mark.parametrize(("paid", "levied"), [(1900, {MARCH: 100}), (1800, {MARCH: 100, APRIL: 80})])
def test_earlier_surcharge_is_part_of_what_must_be_paid_in_time(books, paid, levied):
    issue(books, MARCH, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    pay(books, "2019-05-15", paid)
    books.until(JUNE)
    assert surcharges(books) == levied


@pytest.mark.parametrize(("made_good", "levied"), [(1000, {MARCH: 100, APRIL: 80}), (1800, {MARCH: 100})])
def test_making_a_cheque_good_does_not_pay_the_next_bill(by_cheque, made_good, levied):
    bounce(by_cheque, "2019-05-03", "cheque")
    pay(by_cheque, "2019-05-05", made_good)
    by_cheque.until(JUNE)
    assert surcharges(by_cheque) == levied


@pytest.mark.parametrize("bounced_on", ["2019-05-05", "2019-05-20", "2019-09-01"])
def test_a_bounce_leaves_paid_the_bill_that_was_paid_before_it(by_cheque, bounced_on):
    pay(by_cheque, "2019-05-05", 800)
    bounce(by_cheque, bounced_on, "cheque")
    by_cheque.until("2019-09-02")
    assert unpaid(by_cheque) == [(MARCH, "bill", 1000), (MARCH, "late_surcharge", 100)]


def test_a_payment_made_before_a_bounce_but_reported_after_it_pays_its_own_bill(by_cheque):
    bounce(by_cheque, "2019-05-20", "cheque")
    by_cheque.send(payment("2019-05-10", 800))
    assert surcharges(by_cheque) == {MARCH: 100}


def test_two_cheques_that_bounce_each_reopen_their_own_bill(by_cheque):
    pay(by_cheque, "2019-05-02", 800, "second")
    bounce(by_cheque, "2019-05-03", "cheque")
    pay(by_cheque, "2019-05-04", 1100)
    bounce(by_cheque, "2019-05-20", "second")
    assert unpaid(by_cheque) == [(APRIL, "bill", 800), (APRIL, "late_surcharge", 80)]


@pytest.mark.parametrize(("cash_on", "bounced_on"), [("2019-04-11", "2019-05-03"), ("2019-04-15", "2019-04-15")])
def test_a_cheque_made_good_in_time_draws_nothing(books, cash_on, bounced_on):
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", 1000, "cheque")
    pay(books, cash_on, 1000)
    bounce(books, bounced_on, "cheque")
    books.until(JUNE)
    assert (surcharges(books), unpaid(books)) == ({}, [])


def test_a_bounce_before_the_next_bill_is_in_its_arrears(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", 1000, "cheque")
    bounce(books, "2019-04-20", "cheque")
    issue(books, APRIL, MAY, 800)
    pay(books, "2019-05-15", 1900)
    books.until(JUNE)
    assert (books.bills()[1].payable, surcharges(books), unpaid(books)) == (1900, {MARCH: 100}, [])


def test_an_advance_that_bounces_reopens_every_bill_that_it_paid(books):
    pay(books, "2019-03-05", 5000, "cheque")
    issue(books, MARCH, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    books.until("2019-05-20")
    assert surcharges(books) == {}
    bounce(books, "2019-05-21", "cheque")
    assert surcharges(books) == {MARCH: 100, APRIL: 80}


def test_credit_that_was_paid_out_pays_no_bill(books):
    pay(books, "2019-03-05", 1000)
    act(books, PayOutCredit, amount=600)
    issue(books, MARCH, APRIL, 1000)
    books.until(MAY)
    assert unpaid(books) == [(MARCH, "bill", 600), (MARCH, "late_surcharge", 100)]


@pytest.mark.parametrize(
    ("first", "corrected", "paid", "levied"),
    [(500, 900, 1500, {}), (500, 200, 1200, {}), (500, 900, 1400, {MARCH: 100}), (-1000, 0, 1, {})],
)
def test_a_corrected_opening_balance_can_lift_a_surcharge_but_brings_none(books, first, corrected, paid, levied):
    books.send(account(MARCH, version=2, opening_balance=first))
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", paid)
    books.until("2019-04-20")
    books.send(account(MARCH, version=3, opening_balance=corrected))
    assert surcharges(books) == levied


@pytest.mark.parametrize(("opening", "payable"), [("0.40", 1000), ("0.50", 1001)])
def test_paying_the_rounded_payable_is_never_late(books, opening, payable):
    books.send(account(MARCH, version=2, opening_balance=opening))
    for start, end in ((MARCH, APRIL), (APRIL, MAY), (MAY, JUNE)):
        issue(books, start, end, 1000)
        pay(books, end, books.bills()[-1].payable)
    books.until("2019-07-01")
    assert (books.bills()[0].payable, surcharges(books)) == (payable, {})


@pytest.mark.parametrize(("paid", "levied"), [(1001, {}), (1000, {"2026-03-01": Decimal("100.02")})])
def test_k_electric_asks_for_the_paisa_too(office, paid, levied):
    office.live(account("2026-03-01"), until="2026-03-01")
    issue(office, "2026-03-01", "2026-04-01", "1000.20", disco="KE")
    pay(office, "2026-04-10", paid)
    office.until("2026-04-30")
    assert surcharges(office) == levied


@pytest.mark.parametrize(("paid", "levied"), [(1800, {}), (1000, {APRIL: 80}), (999, {MARCH: 100, APRIL: 80})])
def test_bills_issued_on_one_day_are_paid_in_their_order(books, paid, levied):
    books.until(MAY)
    bill(books, charges(MARCH, APRIL, 1000), charges(APRIL, MAY, 800))
    pay(books, "2019-05-15", paid)
    books.until(JUNE)
    assert surcharges(books) == levied


@pytest.mark.parametrize(("split_on", "levied"), [("2019-03-25", {}), ("2019-03-12", {MARCH: 100})])
def test_a_negative_bill_is_credit_from_the_day_it_is_issued(books, split_on, levied):
    issue(books, MARCH, split_on, 1000)
    issue(books, split_on, APRIL, -200)
    pay(books, APRIL, 800)
    books.until(MAY)
    assert surcharges(books) == levied


def test_a_supplementary_bill_is_late_like_any_other(books):
    books.until(APRIL)
    bill(books, charges(APRIL, APRIL, 300, supplement=1), supplement(APRIL, 2, 50))
    books.until(MAY)
    # The second is all fuel adjustment, which bears none.
    assert surcharges(books) == {f"{APRIL}/S1": 30}


def test_a_payment_dated_in_the_future_counts_from_the_day_it_came(books):
    issue(books, MARCH, APRIL, 1000)
    books.send(payment("2091-04-10", 1000))
    books.until(MAY)
    books.send(payment("2091-04-10", 1000))
    assert (surcharges(books), books.statement().balance, books.set_aside()) == ({}, 0, [])
    bounce(books, "2019-05-02", "P1")
    assert books.entries("reversal", "late_surcharge") == [("2019-05-02", 1000), ("2019-04-16", 100)]


@pytest.mark.parametrize(
    ("on", "reason"),
    [
        ("2091-04-12", "The bill cannot have been delivered on 2091-04-12: billing has only reached 2019-04-25"),
        ("2019-04-26", "The bill cannot have been delivered on 2019-04-26: billing has only reached 2019-04-25"),
        ("2019-04-02", "The bill cannot have been delivered on 2019-04-02, before it was issued on 2019-04-03"),
    ],
)
def test_a_delivery_in_the_future_or_before_its_bill_is_refused(books, on, reason):
    books.until("2019-04-03")
    bill(books, charges(MARCH, APRIL, 1000))
    books.until("2019-04-25")
    act(books, RecordDelivery, bill_month="2019-03", delivered_on=on)
    assert (books.reasons(), surcharges(books)) == ([reason], {MARCH: 100})


def test_an_extension_covers_the_months_bills_that_went_out_together(books):
    books.until(APRIL)
    bill(books, charges(MARCH, "2019-03-10", 300), charges("2019-03-10", APRIL, 700))
    act(books, ExtendDueDate, bill_month="2019-03", due_date="2019-04-25")
    pay(books, "2019-04-25", 1000)
    books.until(MAY)
    assert surcharges(books) == {}


def test_what_is_overdue_is_the_bill_that_a_bounce_reopened(by_cheque):
    pay(by_cheque, "2019-05-05", 800)
    bounce(by_cheque, "2019-05-06", "cheque")
    with reading(by_cheque.system.engine) as connection:
        assert totals(connection).overdue == 1100


def test_a_stray_payment_is_withdrawn_as_its_hold_says(office):
    office.send(payment("2019-03-05", 100))
    assert f"`nirkh record bounce {ID} --payment P1 --by WHO --why TEXT`" in office.holds()[0]
    act(office, ReversePayment, payment_id="P1")
    office.send(payment("2019-03-05", 100))
    assert (office.holds(), office.set_aside()) == ([], [])
    office.live(account(MARCH), monthly(MARCH, 0, 100), until=APRIL)
    assert office.statement().balance == 783


@pytest.mark.parametrize(("paid", "kept"), [(1, 2), (1000, 1)])
def test_an_accounts_state_does_not_grow_with_its_age(books, paid, kept):
    starts = [f"{2019 + month // 12}-{month % 12 + 1:02}-01" for month in range(2, 14)]
    for start, end in pairwise(starts):
        issue(books, start, end, 1000)
        pay(books, end, paid)
    with reading(books.system.engine) as connection:
        state = ledger_state(connection, ID)
    assert [due.period_start for due in state.dues] == [day(start) for start in starts[-1 - kept : -1]]
    assert (len(state.receipts), state.charges) == (kept, [])


def test_credit_goes_to_the_oldest_reopened_bill_that_it_was_in_time_for(books):
    issue(books, "2019-02-01", MARCH, 500)
    books.until(MAY)
    bill(books, charges(MARCH, APRIL, 1000), charges(APRIL, MAY, 800))
    pay(books, "2019-05-05", 2350, "cheque")
    pay(books, "2019-05-15", 1550)
    bounce(books, "2019-05-20", "cheque")
    # As without the cheque: Rs 1,550 is enough for February, its surcharge and March.
    assert surcharges(books) == {"2019-02-01": 50, APRIL: 80}


def test_a_payment_that_a_late_reported_cheque_moves_on_does_not_pay_two_bills(books):
    issue(books, MARCH, APRIL, 1000)
    bill(books, charges(APRIL, "2019-04-02", 1000))
    pay(books, "2019-04-10", 1000)
    bill(books, charges(APRIL, "2019-04-02", 900), revising=APRIL)
    books.until(MAY)
    books.send(payment("2019-04-05", 1000, "cheque"))
    bounce(books, "2019-05-02", "cheque")
    # The cheque came first, so it paid March, and the cash paid the next bill.
    assert surcharges(books) == {MARCH: 100}


def test_credit_stays_with_its_reopened_bill_as_the_days_pass(books):
    books.until(MAY)
    bill(books, charges(MARCH, APRIL, 1000), charges(APRIL, MAY, 800))
    pay(books, "2019-05-05", 1800, "cheque")
    pay(books, "2019-05-06", 1000)
    bounce(books, "2019-05-20", "cheque")
    issue(books, MAY, JUNE, 500)
    assert (surcharges(books), books.bills()[-1].arrears) == ({APRIL: 80}, 880)


def test_a_cheque_that_covers_part_of_what_a_correction_added_does_not_make_the_bill_late(by_cheque):
    bill(by_cheque, charges(MARCH, APRIL, 900), charges(APRIL, MAY, 1100), revising=MARCH)
    pay(by_cheque, "2019-05-15", 800)
    bounce(by_cheque, "2019-05-20", "cheque")
    assert surcharges(by_cheque) == {MARCH: 90}


def test_credit_that_came_too_late_for_a_reopened_bill_stays_with_the_bill_that_it_paid(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, "2019-04-10", 1000, "cheque")
    pay(books, "2019-04-25", 800)
    issue(books, APRIL, MAY, 800)
    bounce(books, "2019-05-20", "cheque")
    issue(books, MAY, JUNE, 500)
    assert surcharges(books) == {MARCH: 100}


def test_a_step_that_a_second_cheque_was_in_time_for_arises_only_when_that_bounces(books):
    issue(books, "2026-03-01", "2026-04-01", 1000)
    pay(books, "2026-04-10", 1000, "first")
    pay(books, "2026-04-17", 1000, "second")
    bounce(books, "2026-04-25", "first")
    # The first step of 50, and the next bill in advance.
    pay(books, "2026-04-28", 50 + 800)
    issue(books, "2026-04-01", "2026-05-01", 800)
    bounce(books, "2026-05-05", "second")
    books.until("2026-06-01")
    assert surcharges(books) == {"2026-03-01": 100}
