"""A bill whose dates move is still the same bill. A bill of 2019 that is late bears a tenth of itself."""

import pytest

from nirkh.model.inputs import ExtendDueDate, RecordDelivery
from tests.office import account, day, register
from tests.receivables.ledger import act, bill, bounce, charges, issue, pay, surcharges, unpaid

MARCH, APRIL, MAY, JUNE, JULY = (f"2019-0{month}-01" for month in (3, 4, 5, 6, 7))
MOVED, SPLIT = "2019-03-30", "2019-03-15"


def move_the_day_between(books, *later):
    """Rs 100 passes from March's Rs 1,000 to April's Rs 800."""
    bill(books, charges(MARCH, MOVED, 900), charges(MOVED, MAY, 900), *later, revising=MARCH)


@pytest.mark.parametrize("corrected_on", ["2019-06-12", "2019-07-01"])
def test_a_missed_reading_leaves_only_the_unpaid_bill_surcharged(office, corrected_on):
    readings = {"2019-03-10": 1000, "2019-04-12": 1500, "2019-05-10": 2100, "2019-06-10": 2400}
    terms = account("2019-03-10", "A-2(a)", sanctioned_load_kw=4)
    office.live(terms, [register(*each) for each in readings.items()], until="2019-04-15")
    for paid_on, next_day in (("2019-04-16", "2019-05-15"), ("2019-05-16", corrected_on)):
        pay(office, paid_on, office.bills()[-1].payable)
        office.live(until=next_day)
    office.live(register("2019-04-10", 1470), until="2019-07-08")
    assert [str(each.period_start) for each in office.bills()] == ["2019-03-10", "2019-04-10", "2019-05-10"]
    # A tenth of 300 units at 18.00, 0.43 and 0.10.
    assert surcharges(office) == {"2019-05-10": 556}


def test_an_unpaid_bill_that_moves_is_not_surcharged_again_or_for_more(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    books.until(JUNE)
    move_the_day_between(books)
    books.until(JULY)
    moved = books.bills()[1]
    assert (moved.due_date, moved.arrears, moved.payable) == (day("2019-05-15"), -100, 800)
    assert [step.surcharge for step in moved.late_steps] == [80]
    assert books.entries("late_surcharge", "reversal") == [("2019-05-16", 80)]
    assert unpaid(books) == [(MOVED, "bill", 800), (MOVED, "late_surcharge", 80)]


@pytest.mark.parametrize(
    ("kind", "fields"), [(ExtendDueDate, {"due_date": "2019-05-20"}), (RecordDelivery, {"delivered_on": "2019-05-13"})]
)
def test_it_keeps_its_extension_and_its_delivery(books, kind, fields):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    books.until("2019-05-13")
    act(books, kind, bill_month="2019-04", **fields)
    move_the_day_between(books)
    books.until(JUNE)
    assert (books.entries("late_surcharge"), surcharges(books)) == ([("2019-05-21", 80)], {MOVED: 80})


def test_it_keeps_its_payment_and_loses_it_when_that_bounces(books):
    for start, end, rupees in ((MARCH, APRIL, 1000), (APRIL, MAY, 800), (MAY, JUNE, 500)):
        issue(books, start, end, rupees)
        pay(books, end, rupees, start)
    move_the_day_between(books, charges(MAY, JUNE, 500))
    books.until(JULY)
    assert (surcharges(books), unpaid(books)) == ({}, [])
    bounce(books, JULY, APRIL)
    assert surcharges(books) == {MOVED: 80}


def test_a_bill_that_moves_back_is_still_the_same(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    books.until(JUNE)
    move_the_day_between(books)
    bill(books, charges(MARCH, APRIL, 1000), charges(APRIL, MAY, 800), revising=MARCH)
    books.until(JULY)
    back = books.bills()[1]
    assert (back.revision, back.due_date, surcharges(books)) == (3, day("2019-05-15"), {APRIL: 80})


@pytest.mark.parametrize(("paid", "levied"), [(1000, {}), (400, {MARCH: 100})])
def test_a_bill_that_splits_has_one_due_date_and_one_surcharge(books, paid, levied):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, paid)
    books.until("2019-04-20")
    bill(books, charges(MARCH, SPLIT, 500), charges(SPLIT, APRIL, 700), revising=MARCH)
    books.until(JUNE)
    assert [(each.due_date, each.payable) for each in books.bills()] == [(day("2019-04-15"), rs) for rs in (500, 1200)]
    assert surcharges(books) == levied
    assert [item for item in unpaid(books) if item[1] == "bill"][-1] == (SPLIT, "bill", min(1200 - paid, 700))


@pytest.mark.parametrize(("merged", "levied"), [(1000, 60), (1500, 60), (700, 30), (400, 0)])
def test_bills_that_merge_bear_surcharge_only_on_the_part_that_was_late(books, merged, levied):
    issue(books, MARCH, SPLIT, 400)
    pay(books, SPLIT, 400)
    issue(books, SPLIT, APRIL, 600)
    books.until("2019-04-20")
    bill(books, charges(MARCH, APRIL, merged), revising=MARCH)
    books.until(JUNE)
    assert sum(surcharges(books).values()) == levied


def test_the_later_part_of_a_merged_bill_keeps_its_days_to_pay(books):
    issue(books, MARCH, SPLIT, 400)
    pay(books, SPLIT, 400)
    issue(books, SPLIT, APRIL, 600)
    bill(books, charges(MARCH, APRIL, 1000), revising=MARCH)
    pay(books, "2019-04-15", 600)
    books.until(JUNE)
    assert (surcharges(books), unpaid(books)) == ({}, [])


def test_a_new_month_that_takes_two_days_of_the_last_is_a_new_bill(books):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, 1000)
    books.until(MAY)
    move_the_day_between(books)
    books.until(JUNE)
    assert (books.bills()[1].due_date, surcharges(books)) == (day("2019-05-15"), {MOVED: 90})


def test_a_cancelled_bill_takes_only_its_own_surcharge_with_it(books):
    issue(books, MARCH, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    books.until(JUNE)
    bill(books, revising=MARCH, kept=[APRIL])
    assert unpaid(books) == [(APRIL, "bill", 800), (APRIL, "late_surcharge", 80)]


def test_a_second_correction_does_not_undo_what_the_first_lowered(books):
    issue(books, MARCH, APRIL, 1000)
    bill(books, charges(MARCH, APRIL, 600), revising=MARCH)
    pay(books, "2019-04-05", 300)
    bill(books, charges(MARCH, APRIL, 1000), revising=MARCH)
    pay(books, "2019-04-15", 300)
    books.until(MAY)
    assert (surcharges(books), unpaid(books)) == ({}, [(MARCH, "bill", 400)])


def test_taking_back_a_later_credit_does_not_make_an_earlier_bill_late(books):
    issue(books, MARCH, "2019-03-25", 1000)
    issue(books, "2019-03-25", APRIL, -200)
    pay(books, APRIL, 800)
    books.until(MAY)
    bill(books, charges("2019-03-25", APRIL, 50), revising="2019-03-25")
    assert (surcharges(books), books.statement().balance) == ({}, 250)


@pytest.mark.parametrize("times", [1, 2])
def test_a_bill_that_splits_and_merges_at_once_keeps_its_old_amount_between_its_parts(books, times):
    issue(books, MARCH, APRIL, 1000)
    pay(books, APRIL, 1000)
    issue(books, APRIL, MAY, 800)
    issue(books, MAY, JUNE, 600)
    books.until(JULY)
    # April's bill gives Rs 500 to a bill for March's last days, and takes in May's. The sum is the same.
    parts = charges(MARCH, SPLIT, 1000), charges(SPLIT, APRIL, 500, month="2019-04"), charges(APRIL, JUNE, 900)
    for _ in range(times):
        bill(books, *parts, revising=MARCH)
    assert surcharges(books) == {APRIL: 80, MAY: 60}
