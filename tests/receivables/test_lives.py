"""What must hold of any life. Give `LIVES` a larger range for a longer run."""

from decimal import Decimal

from sqlalchemy import select

from nirkh.model.audit_report import AuditReport
from nirkh.model.bills import Bill
from nirkh.model.inputs import Payment
from nirkh.runtime.messages import AccountOpened, Adjusted
from nirkh_surcharge import tables
from nirkh_surcharge.audit import audit_books, latest_bills
from nirkh_surcharge.queries import bill_documents
from nirkh_surcharge.views import statement
from tests.office import Office
from tests.receivables.lives import START, Life, service, step

LIVES = range(40)


def levied(connection, name):
    entries = statement(connection, name).entries
    return sum(entry.amount for entry in entries if entry.kind in ("late_surcharge", "reversal") and not entry.by)


def live_in_one_batch(connection, system, life):
    told = []
    with service(connection, system, START) as handler:
        for today in life.days():
            step(handler, life.name, today, [])
            messages = list(life.messages(today, handler.accounts[life.name].state.balance))
            step(handler, life.name, today, messages)
            told.append((today, messages))
    return told


def test_recent_bills_work_out_as_the_whole_life_does_and_what_is_unpaid_is_the_balance(office):
    with office.system.engine.begin() as connection:
        for life in map(Life, LIVES):
            live_in_one_batch(connection, office.system, life)
            findings = AuditReport()
            audit_books(connection, [life.name], latest_bills(connection, [life.name])[life.name].values(), findings)
            shown = statement(connection, life.name)
            assert findings.faults == []
            assert sum(item.amount for item in shown.unpaid) == max(shown.balance, 0), life.name


def test_batching_changes_nothing_and_no_correction_raises_the_surcharge(office, tmp_path):
    other = Office(tmp_path / "other")
    with office.system.engine.begin() as whole, other.system.engine.begin() as apart:
        for life in map(Life, LIVES[: len(LIVES) // 4]):
            for today, messages in live_in_one_batch(whole, office.system, life):
                with service(apart, other.system, today) as handler:
                    step(handler, life.name, today, [])
                for message in messages:
                    is_correction = today > START and (
                        isinstance(message, AccountOpened) or getattr(message, "revision", None)
                    )
                    before = levied(apart, life.name) if is_correction else None
                    with service(apart, other.system, today) as handler:
                        step(handler, life.name, today, [message])
                    assert before is None or levied(apart, life.name) <= before, life.name
        for table in (tables.ledger, tables.bills):
            query = select(table).order_by(*table.primary_key)
            assert whole.execute(query).all() == apart.execute(query).all()
    other.system.close()


def test_a_bill_bears_the_last_printed_step_that_began_before_its_payable_was_paid(office):
    with office.system.engine.begin() as connection:
        for life in (Life(seed, troubles=()) for seed in LIVES):
            told = live_in_one_batch(connection, office.system, life)
            sent = [message for _, messages in told for message in messages]
            # Money and credit by the day from which each counts, and debts by the day on which each arose.
            paid = [(message.paid_on, message.amount) for message in sent if isinstance(message, Payment)]
            bills = list(map(Bill.model_validate_json, bill_documents(connection, account=life.name)))
            paid += [(bill.issue_date, -bill.current) for bill in bills if bill.current < 0]
            owed = [(START, sent[0].opening_balance)]
            expected = Decimal(0)
            for bill in (bill for bill in bills if bill.current > 0):
                owed.append((bill.issue_date, bill.current))
                asked = sum(amount for on, amount in owed if on <= bill.issue_date)
                asked -= max(bill.current + bill.arrears - bill.payable, 0)
                surcharge = Decimal(0)
                for late in bill.late_steps:
                    if late.start <= told[-1][0] and sum(amount for on, amount in paid if on < late.start) < asked:
                        owed.append((late.start, late.surcharge - surcharge))
                        surcharge = late.surcharge
                expected += surcharge
            assert sum(isinstance(message, Adjusted) for message in sent) == len(bills)
            assert levied(connection, life.name) == expected, life.name
