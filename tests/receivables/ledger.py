"""Hand the surcharge service bills of round sums, as the fca service would, and read what it made of them."""

from collections import Counter
from decimal import Decimal
from uuid import uuid4

from nirkh.model.audit_report import AuditReport
from nirkh.model.bills import Charges, Line
from nirkh.model.days import DAY, month_of
from nirkh.model.inputs import ReversePayment
from nirkh.runtime.messages import Adjusted, Completed, Revision
from nirkh.runtime.service import Work
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import ADJUSTED, Lane
from nirkh_surcharge.audit import audit_books, latest_bills
from nirkh_surcharge.views import statement
from tests.office import ID, SHIPPED, day, payment


def charges(start, end, rupees, *, code="energy", disco="LESCO", month=None, **fields):
    """One line and no tax, so the full late surcharge is a tenth of `rupees`."""
    amount = Decimal(rupees).quantize(Decimal("0.01"))
    made = Charges(
        disco=disco,
        tariff="A-1(a)",
        category="residential",
        bill_month=month or month_of(day(end) - DAY),
        period_start=day(start),
        period_end=day(end),
        kwh=0,
        lines=[Line(code, "A charge", Decimal(1), "month", amount, amount, "Made up for a test")],
        current=amount,
        warnings=[],
        catalogue=SHIPPED.version,
        **fields,
    )
    return Completed(charges=made, tags=[disco])


def supplement(on, number, rupees, **fields):
    return charges(on, on, rupees, code="fca", supplement=number, **fields)


def from_fca(office, message):
    with office.system.engine.begin() as connection:
        work = Work(connection, Lane.locked(connection, "fca", 0), ADJUSTED, office.system.tariffs)
        work.pass_on(message.account, message)
        work.flush()
    list(office.system.push())


def bill(office, *bills, revising=None, kept=()):
    revision = revising and Revision(start=day(revising), kept=[day(each) for each in kept], reason="A reading came")
    from_fca(office, Adjusted(account=ID, bills=list(bills), revision=revision))


def faults(office):
    findings = AuditReport()
    with reading(office.system.engine) as connection:
        audit_books(connection, [ID], latest_bills(connection, [ID])[ID].values(), findings)
    return findings.faults


def surcharges(office):
    """By the end of the bill's id, net of reversals."""
    sums = Counter()
    for entry in office.statement().entries:
        if entry.kind in ("late_surcharge", "reversal") and entry.reference.startswith(f"{ID}:"):
            sums[entry.reference.removeprefix(f"{ID}:")] += entry.amount
    return {start: amount for start, amount in sums.items() if amount}


def unpaid(office):
    with reading(office.system.engine) as connection:
        items = statement(connection, ID).unpaid
    return [(item.reference.removeprefix(f"{ID}:"), item.kind, item.amount) for item in items]


def act(office, kind, **fields):
    office.send(kind(account=ID, command_id=uuid4().hex, by="Revenue officer", why="A complaint", **fields))


def pay(office, on, rupees, name=None):
    """Move on to the day, and pay."""
    office.until(on)
    office.send(payment(on, rupees, name or uuid4().hex))


def bounce(office, on, name):
    office.until(on)
    act(office, ReversePayment, payment_id=name)


def issue(office, start, end, rupees, **fields):
    """Move on to the end of the period, and bill it."""
    office.until(end)
    bill(office, charges(start, end, rupees, **fields))
