"""Answer an inquiry, and take a payment once."""

from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.model.inputs import Payment
from nirkh.model.money import rupees
from nirkh.runtime import intake
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.store.lane import INTAKE, Lane, partition_of
from nirkh.runtime.views import FROM_BANK, DirectoryEntry, Owing
from nirkh_gateway import receipts, tables
from nirkh_gateway.account_views import bills_of
from nirkh_gateway.context import Gateway
from nirkh_gateway.onebill.holders import NumberHolders, holders_on
from nirkh_gateway.onebill.messages import BillPayment, Inquiry, InquiryAnswer, PaymentAnswer, signed_paisa

DONE = "00"
NO_SUCH_CONSUMER = "01"
DUPLICATE = "03"
BAD_DATA = "04"
OUTAGE = "05"
ALREADY_PAID = "06"


class _Dues(NamedTuple):
    owing: Owing | None
    received: dict[str, receipts.Received]


def inquire(gateway: Gateway, request: Inquiry) -> InquiryAnswer:
    with reading(gateway.system.engine) as connection:
        holders = holders_on(gateway.today(connection), request.consumer_number, gateway.views.rating, connection)
        consumer = _billed_holder(gateway, connection, holders)
        owing, received = _dues(gateway, connection, consumer.account) if consumer else (None, {})
    if consumer is None or owing is None:
        return InquiryAnswer(response_Code=NO_SUCH_CONSUMER)
    due_date = owing.due_date or gateway.today()
    unpaid_status = "T" if gateway.part_payments else "U"
    answer = InquiryAnswer(
        response_Code=DONE,
        consumer_Detail=(consumer.name or consumer.account)[:30].ljust(30),
        bill_status="P" if owing.settled else unpaid_status,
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
    system = gateway.system
    if not (paisa := int(request.transaction_amount)):
        return PaymentAnswer(response_Code=BAD_DATA)
    with system.engine.begin() as connection:
        # Money that has come was not paid on a later day. The id keeps the bank's date, so a repeat is still known.
        paid_on = min(request.paid_on, gateway.today(connection))
        holders = holders_on(paid_on, request.consumer_number, gateway.views.rating, connection)
        # The first copy may have gone to an account that has since given up the number.
        if receipts.exists(connection, request.consumer_number, request.payment_id, holders.accounts):
            return PaymentAnswer(response_Code=DUPLICATE)
        if (consumer := _payer(gateway, connection, holders, rupees(paisa))) is None:
            return PaymentAnswer(response_Code=NO_SUCH_CONSUMER)
        account = consumer.account
        # Copies that reach different gateways take turns here, so the second sees the first's receipt.
        Lane.locked(connection, INTAKE, partition_of(account, system.partitions))
        owing, received = _dues(gateway, connection, account)
        if request.payment_id in received:
            return PaymentAnswer(response_Code=DUPLICATE)
        if owing is None or owing.settled:
            return PaymentAnswer(response_Code=ALREADY_PAID if owing else NO_SUCH_CONSUMER)
        shared = {"account": account, "payment_id": request.payment_id, "paid_on": paid_on}
        row = tables.receipts.insert().values(
            **shared,
            consumer_number=request.consumer_number,
            bank=request.bank_mnemonic,
            key_name=key_name,
            auth_id=request.tran_auth_id,
            paid_time=request.tran_time,
            paisa=paisa,
            received_ms=now_ms(),
        )
        connection.execute(row)
        payment = Payment.model_validate(shared | {"amount": rupees(paisa), "origin": FROM_BANK})
        intake.submit(connection, [payment], system.partitions)
    gateway.submitted.set()
    confirmation = request.tran_date + request.tran_time + request.tran_auth_id
    return PaymentAnswer(response_Code=DONE, Identification_parameter=confirmation)


def _billed_holder(gateway: Gateway, connection: Connection, holders: NumberHolders) -> DirectoryEntry | None:
    """Until the present holder has something to pay, only an earlier one's bill can bear the number."""
    if holders.present and holders.earlier:
        owing = _dues(gateway, connection, holders.present.account).owing
        nothing_to_pay_yet = owing is None or (owing.settled and owing.bill_month is None)
        if nothing_to_pay_yet:
            for earlier in holders.earlier:
                if _sums_asked(gateway, connection, earlier.account):
                    return earlier
    return holders.present


def _payer(gateway: Gateway, connection: Connection, holders: NumberHolders, amount: Decimal) -> DirectoryEntry | None:
    """A bill that is already in an earlier holder's hands bears the same number. Only its amount tells it apart."""
    if holders.present and holders.earlier:
        for holder in (holders.present, *holders.earlier):
            if amount in _sums_asked(gateway, connection, holder.account):
                return holder
    return _billed_holder(gateway, connection, holders)


def _sums_asked(gateway: Gateway, connection: Connection, account: str) -> set[Decimal]:
    """What an inquiry gives and its last bills print, in time or late. Nothing, if it is settled."""
    owing = _dues(gateway, connection, account).owing
    if owing is None or owing.settled:
        return set()
    sums = {owing.in_time, owing.late}
    bills = bills_of(gateway, connection, account, all_revisions=True)
    last_end = max((bill.period_end for bill in bills if not bill.cancelled), default=None)
    for bill in bills:
        if bill.period_end == last_end:
            sums |= {bill.payable, *(step.payable for step in bill.late_steps)}
    return sums


def _dues(gateway: Gateway, connection: Connection, account: str) -> _Dues:
    received = receipts.of_account(connection, account)
    payments = [each.payment for each in received.values()]
    return _Dues(gateway.views.ledger.owing(gateway.looking_at(connection, account), account, payments), received)
