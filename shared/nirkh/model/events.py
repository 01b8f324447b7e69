"""The events that Nirkh publishes."""

from datetime import date
from decimal import Decimal

from pydantic import Field

from nirkh.model.bills import Bill, LateStep, Published


class Posted(Published):
    """A ledger entry. `amount` is positive where the consumer owes more."""

    account: str
    date: date
    amount: Decimal
    balance: Decimal = Field(description="What the account owes after this entry.")
    reference: str = Field(description="The bill's id, the payment's id or the command's id.")
    by: str | None = None
    why: str | None = None


class DueDateMoved(Published):
    account: str
    bill_id: str
    last_day_to_pay: date
    late_steps: list[LateStep]
    by: str
    why: str


BILL_ISSUED = "nirkh.bill.issued.v1"
BILL_CORRECTED = "nirkh.bill.corrected.v1"
DUE_DATE_MOVED = "nirkh.bill.due_date_moved.v1"
SURCHARGE_LEVIED = "nirkh.surcharge.levied.v1"
SURCHARGE_REVERSED = "nirkh.surcharge.reversed.v1"
PAYMENT_APPLIED = "nirkh.payment.applied.v1"
PAYMENT_REVERSED = "nirkh.payment.reversed.v1"
CREDIT_PAID_OUT = "nirkh.credit.paid_out.v1"
BALANCE_OPENED = "nirkh.balance.opened.v1"

EVENT_DATA: dict[str, type[Published]] = {
    BILL_ISSUED: Bill,
    BILL_CORRECTED: Bill,
    DUE_DATE_MOVED: DueDateMoved,
    SURCHARGE_LEVIED: Posted,
    SURCHARGE_REVERSED: Posted,
    PAYMENT_APPLIED: Posted,
    PAYMENT_REVERSED: Posted,
    CREDIT_PAID_OUT: Posted,
    BALANCE_OPENED: Posted,
}


def cloud_event(event_type: str, account: str, number: int, day: date) -> dict[str, str]:
    """CloudEvents attributes. The time is the billing day's start, so a redelivery repeats the event exactly."""
    return {
        "specversion": "1.0",
        "id": f"{account}:{number}",
        "source": "/nirkh/surcharge",
        "type": event_type,
        "subject": account,
        "time": f"{day}T00:00:00+05:00",
    }
