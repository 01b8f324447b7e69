"""Arrears, payments and the late payment surcharge.

The 2019 bill is for 100 units: 579.00 energy, 43.00 and 10.00 of surcharges, 8.69 duty, 107 GST and 35 TV fee,
which is Rs 783. Its late surcharge is 10% of 632. It is issued on Monday 1 April and due on the 15th.
"""

import json
from decimal import Decimal

import pytest
from sqlalchemy import select
from sqlalchemy.exc import DatabaseError

from nirkh.model.inputs import ExtendDueDate, PayOutCredit, RecordDelivery, ReversePayment
from nirkh.runtime.retry import retry
from nirkh.runtime.store.database import reading
from nirkh_app.wiring import read_kept_row
from nirkh_surcharge import tables
from nirkh_surcharge.entries import LedgerEntry
from nirkh_surcharge.totals import totals
from tests.office import ID, account, day, monthly, payment, register

BY = {"account": ID, "command_id": "C1", "by": "Revenue officer", "why": "A complaint"}


@pytest.fixture
def billed(office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), until="2019-04-01")
    return office


def surcharge(office):
    entries = office.statement().entries
    return [(str(e.date), e.amount) for e in entries if e.kind in ("late_surcharge", "reversal") and ":" in e.reference]


def test_a_bill_says_what_is_due_and_what_paying_late_costs(billed):
    (bill,) = billed.bills()
    assert (bill.payable, bill.issue_date, bill.due_date) == (783, day("2019-04-01"), day("2019-04-15"))
    assert [(step.start, step.surcharge, step.payable) for step in bill.late_steps] == [(day("2019-04-16"), 63, 846)]


def test_a_payment_on_the_due_date_draws_no_surcharge(billed):
    billed.live(payment("2019-04-15", 783), until="2019-04-30")
    assert (surcharge(billed), billed.statement().balance) == ([], 0)


@pytest.mark.parametrize(("paid_on", "amount"), [("2019-04-16", 783), ("2019-04-10", "782.99")])
def test_a_bill_not_paid_in_full_by_its_due_date_draws_the_surcharge_once(billed, paid_on, amount):
    billed.live(payment(paid_on, amount), until="2019-05-05")
    assert surcharge(billed) == [("2019-04-16", 63)]


def test_what_is_unpaid_becomes_arrears_and_bears_no_second_surcharge(billed):
    billed.live(payment("2019-04-10", 300), register("2019-05-01", 200), until="2019-05-20")
    second = billed.bills()[1]
    assert (second.arrears, second.payable) == (783 - 300 + 63, 783 - 300 + 63 + 783)
    assert surcharge(billed) == [("2019-04-16", 63), ("2019-05-16", 63)]


def test_an_overpayment_is_the_next_bills_credit_and_a_bill_in_credit_has_no_surcharge(billed):
    billed.live(payment("2019-04-10", 2000), register("2019-05-01", 200), until="2019-05-30")
    second = billed.bills()[1]
    assert (second.payable, second.late_steps, surcharge(billed)) == (2 * 783 - 2000, [], [])


def test_a_payment_made_in_time_but_reported_late_reverses_the_surcharge(billed):
    billed.until("2019-04-20")
    billed.send(payment("2019-04-15", 783))
    assert (surcharge(billed), billed.statement().balance) == ([("2019-04-16", 63), ("2019-04-20", -63)], 0)


def test_a_payment_reported_months_late_also_reverses_the_surcharges_that_its_absence_caused(billed):
    later = [payment("2019-05-10", 783, "P2"), payment("2019-06-10", 783, "P3")]
    billed.live(monthly("2019-05-01", 200, 300), later, until="2019-06-30")
    assert len(surcharge(billed)) == 3
    billed.send(payment("2019-04-15", 783))
    assert (sum(amount for _, amount in surcharge(billed)), billed.statement().balance) == (0, 0)


def test_a_payment_is_posted_once_and_another_amount_under_its_id_is_a_conflict(billed):
    billed.send(payment("2019-04-10", 783), payment("2019-04-10", "783.00"), payment("2019-04-10", 900))
    assert billed.entries("payment") == [("2019-04-10", -783)]
    assert "is on record as Rs 783.00" in billed.reasons()[0]


def test_a_payment_that_comes_before_its_account_waits_for_it(office):
    office.send(payment("2019-03-05", 100), payment("2019-03-05", 100))
    (hold,) = office.holds()
    assert hold.startswith("Payments have come, but not the account record. Send the account's row")
    office.send(account("2019-03-01"))
    assert (office.statement().balance, office.holds()) == (-100, [])


@pytest.mark.parametrize(("delivered_on", "levied_on"), [("2019-04-08", "2019-04-16"), ("2019-04-12", "2019-04-20")])
def test_a_bill_delivered_late_leaves_seven_days_to_pay(billed, delivered_on, levied_on):
    billed.until(delivered_on)
    billed.send(RecordDelivery(bill_month="2019-03", delivered_on=delivered_on, **BY))
    billed.until("2019-04-30")
    assert surcharge(billed) == [(levied_on, 63)]


def test_extending_the_due_date_reverses_a_surcharge_and_moves_it(billed):
    billed.until("2019-04-18")
    extension = ExtendDueDate(bill_month="2019-03", due_date="2019-04-25", **BY)
    billed.send(extension, extension)
    billed.until("2019-04-30")
    assert surcharge(billed) == [("2019-04-16", 63), ("2019-04-18", -63), ("2019-04-26", 63)]
    assert billed.set_aside() == []


def test_a_bounced_payment_is_owed_again_with_its_surcharge_and_says_who_reversed_it(billed):
    billed.live(payment("2019-04-10", 783), until="2019-04-22")
    billed.send(ReversePayment(payment_id="P1", **BY), payment("2019-04-10", 783))
    billed.send(ReversePayment(payment_id="P1", **BY | {"command_id": "C2"}))
    reversal = next(entry for entry in billed.statement().entries if entry.kind == "reversal")
    assert (reversal.amount, reversal.by, reversal.why) == (783, "Revenue officer", "A complaint")
    assert (billed.statement().balance, billed.reasons()) == (846, ["Payment P1 has been reversed already"])


def test_credit_that_was_paid_out_is_not_taken_off_the_next_bill(billed):
    billed.live(payment("2019-04-10", 1783), until="2019-04-20")
    billed.send(PayOutCredit(amount=1001, **BY | {"command_id": "C0"}), *[PayOutCredit(amount=1000, **BY)] * 2)
    billed.live(register("2019-05-01", 200), until="2019-05-01")
    assert (billed.bills()[1].arrears, billed.bills()[1].payable) == (0, 783)
    assert billed.reasons() == ["Rs 1001.00 cannot be paid out: the account's credit is Rs 1000.00"]


@pytest.mark.parametrize(
    ("paid_on", "total"), [("2026-04-15", 0), ("2026-04-16", 77), ("2026-04-20", 77), ("2026-04-21", 153)]
)
def test_the_surcharge_is_halved_within_three_days_which_run_on_from_a_weekend(office, paid_on, total):
    # 10% of 1,054 + 400 + 35.04 + 43 is 153. The bill is due on a Wednesday, so the third day is a Saturday.
    office.live(account("2026-03-01"), monthly("2026-03-01", 0, 100), until="2026-04-01")
    office.live(payment(paid_on, office.bills()[0].payable), until="2026-04-30")
    assert sum(amount for _, amount in surcharge(office)) == total == office.statement().balance


def test_k_electric_rounds_the_payable_up_and_carries_the_paisa_as_credit(office):
    office.live(
        account("2026-02-28", disco="KE", cycle_day=31),
        register("2026-02-28", 0),
        register("2026-03-31", 100),
        until="2026-04-01",
    )
    # 1,532.04 of charges, 16.98 duty on all but the fixed 400, and 278.82 GST.
    assert (office.bills()[0].current, office.bills()[0].payable) == (Decimal("1827.84"), 1828)
    office.live(payment("2026-04-10", 1828), register("2026-04-30", 200), until="2026-05-01")
    assert office.bills()[1].arrears == Decimal("-0.16")


def test_each_entry_sets_the_receivable_against_revenue_taxes_subsidy_and_cash(office):
    office.live(
        account("2019-03-01", "B-1(a)"), monthly("2019-03-01", 0, 100), payment("2019-04-02", 500), until="2019-04-03"
    )
    with office.system.engine.connect() as connection:
        bill, paid = map(
            json.loads, connection.scalars(select(tables.ledger.c.postings).order_by(tables.ledger.c.number))
        )
    assert bill == {
        "receivable": 151_500,
        "revenue:energy": -152_800,
        "levy:fc_surcharge": -4_300,
        "levy:nj_surcharge": -1_000,
        "subsidy": 30_000,
        "tax:duty": -1_528,
        "tax:gst": -21_900,  # 17% of 1,528 + 43 - 300 + 15.28
        "revenue:rounding": 28,
    }
    assert paid == {"receivable": -50_000, "cash": 50_000}


def test_a_refused_command_is_not_obeyed_when_delivered_again_but_can_be_retried_once(billed):
    both = [PayOutCredit(amount=100, **BY), payment("2019-04-01", 1283)]
    billed.send(both, both)
    assert billed.statement().balance == -500
    for _ in range(2):
        with billed.system.engine.begin() as connection:
            retry(connection, billed.set_aside()[0].id, {}, read_kept_row)
        billed.send(both)
    assert billed.statement().balance == -400


def test_the_totals_count_a_bill_as_overdue_only_after_its_due_date(billed):
    def now():
        with reading(billed.system.engine) as connection:
            return tuple(totals(connection))

    billed.live(payment("2019-04-10", 83), until="2019-04-15")
    assert now() == (783, 0, 83, 700, 0)
    billed.live(register("2019-05-01", 200), until="2019-05-02")
    assert now() == (2 * 783, 63, 83, 763 + 783, 763)


def test_an_unbalanced_entry_cannot_be_made():
    with pytest.raises(ValueError, match="does not balance"):
        LedgerEntry(day("2019-04-01"), "bill", "x", Decimal(10), {"cash": Decimal(9)})


@pytest.mark.parametrize("table", [tables.bills, tables.ledger, tables.events], ids=lambda table: table.name)
def test_the_database_refuses_to_change_what_was_issued(billed, table):
    for statement in (table.delete(), table.update().values(account="another")):
        with pytest.raises(DatabaseError, match="append-only"), billed.system.engine.begin() as connection:
            connection.execute(statement)
