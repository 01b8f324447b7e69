"""Answer an inquiry, and take a payment once."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.inputs import Payment
from nirkh.runtime import intake
from nirkh.runtime.lane import INTAKE, Lane, partition_of
from nirkh.runtime.store import now_ms, reading
from nirkh.views import Listing, Owing
from nirkh_gateway import receipts, tables
from nirkh_gateway.context import Gateway
from nirkh_gateway.onebill.messages import BillPayment, Inquiry, InquiryAnswer, PaymentAnswer, signed_paisa

DONE, NO_SUCH_CONSUMER, DUPLICATE, BAD_DATA, OUTAGE, ALREADY_PAID = "00", "01", "03", "04", "05", "06"


class _Standing(NamedTuple):
    owing: Owing | None
    received: dict[str, receipts.Received]


def inquire(gateway: Gateway, request: Inquiry) -> InquiryAnswer:
    with reading(gateway.system.engine) as connection:
        consumer = _holder_on(gateway.today(connection), _holders(gateway, connection, request.consumer_number))
        owing, received = _standing(gateway, connection, consumer.account) if consumer else (None, {})
    if consumer is None or owing is None:
        return InquiryAnswer(response_Code=NO_SUCH_CONSUMER)
    due_date = owing.due_date or gateway.today()
    answer = InquiryAnswer(
        response_Code=DONE,
        consumer_Detail=(consumer.name or consumer.account)[:30].ljust(30),
        bill_status="P" if owing.settled else "U",
        due_date=f"{due_date:%Y%m%d}",
        amount_within_dueDate=signed_paisa(owing.in_time),
        amount_after_dueDate=signed_paisa(owing.late),
        billing_month=owing.bill_month[2:].replace("-", "") if owing.bill_month else f"{due_date:%y%m}",
    )
    if owing.settled and owing.payments:
        last = owing.payments[-1]
        answer.date_paid = f"{last.paid_on:%Y%m%d}"
        answer.amount_paid = f"{int(sum(payment.amount for payment in owing.payments) * 100):012}"
        answer.tran_auth_Id = received[last.payment_id].auth_id if last.payment_id in received else "000000"
    return answer


def pay(gateway: Gateway, request: BillPayment, key_name: str) -> PaymentAnswer:
    """The receipt and its message to the ledger commit together, before the bank is answered."""
    paisa, system = int(request.transaction_amount), gateway.system
    if not paisa:
        return PaymentAnswer(response_Code=BAD_DATA)
    with system.engine.begin() as connection:
        # The first copy may have gone to an account that has since given up the number.
        if receipts.exists(connection, request.consumer_number, request.payment_id):
            return PaymentAnswer(response_Code=DUPLICATE)
        holders = _holders(gateway, connection, request.consumer_number)
        if (consumer := _holder_on(request.paid_on, holders)) is None:
            return PaymentAnswer(response_Code=NO_SUCH_CONSUMER)
        account = consumer.account
        # Copies that reach different gateways take turns here, so the second sees the first's receipt.
        Lane.locked(connection, INTAKE, partition_of(account, system.partitions))
        owing, received = _standing(gateway, connection, account)
        if request.payment_id in received:
            return PaymentAnswer(response_Code=DUPLICATE)
        if owing is None or owing.settled:
            return PaymentAnswer(response_Code=ALREADY_PAID if owing else NO_SUCH_CONSUMER)
        both = {"account": account, "payment_id": request.payment_id, "paid_on": request.paid_on}
        row = tables.receipts.insert().values(
            **both,
            consumer_number=request.consumer_number,
            bank=request.bank_mnemonic,
            key_name=key_name,
            auth_id=request.tran_auth_id,
            paid_time=request.tran_time,
            paisa=paisa,
            received_ms=now_ms(),
        )
        connection.execute(row)
        intake.submit(connection, [Payment.model_validate(both | {"amount": Decimal(paisa) / 100})], system.partitions)
    gateway.submitted.set()
    return PaymentAnswer(
        response_Code=DONE, Identification_parameter=request.tran_date + request.tran_time + request.tran_auth_id
    )


def _holders(gateway: Gateway, connection: Connection, number: str) -> list[Listing]:
    """A reference comes before an account id."""
    rating = gateway.views.rating
    return rating.listings(connection, "reference", [number]) or rating.listings(connection, "account", [number])


def _holder_on(day: date, holders: list[Listing]) -> Listing | None:
    """Where a reference has passed between accounts, the one that was open that day has it."""
    current = [each for each in holders if each.starts <= day and (each.ends is None or day < each.ends)] or holders
    return current[-1] if len({each.account for each in current}) == 1 else None


def _standing(gateway: Gateway, connection: Connection, account: str) -> _Standing:
    received = receipts.of_account(connection, account)
    payments = [each.payment for each in received.values()]
    return _Standing(gateway.views.ledger.owing(gateway.looking_at(connection, account), account, payments), received)
