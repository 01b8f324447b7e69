"""Money in and out: opening balances, payments, bounced payments and paid-out credit."""

from datetime import date

from nirkh.errors import Refusal
from nirkh.events import BALANCE_OPENED, CREDIT_PAID_OUT, PAYMENT_APPLIED, PAYMENT_REVERSED, AccountOpened
from nirkh.inputs import Payment, PayOutCredit, ReversePayment
from nirkh.runtime.service import Outcome
from nirkh_surcharge.entries import CASH, OPENING, Entry
from nirkh_surcharge.standing import Standing
from nirkh_surcharge.state import Receipt


def open_account(standing: Standing, message: AccountOpened) -> None:
    state = standing.state
    state.since = message.since
    if difference := message.opening_balance - state.opening_balance:
        day = max(message.since, standing.work.today or date.min) if state.entries else message.since
        entry = Entry(day, "opening", "opening balance", difference, {OPENING: difference})
        standing.books.post(standing.slot, entry, BALANCE_OPENED)
        state.opening_balance = message.opening_balance
        standing.recall()
        for due in state.dues:
            due.earlier_changes += difference
    waiting, state.waiting = state.waiting, []
    for payment in waiting:
        pay(standing, payment)


def pay(standing: Standing, payment: Payment) -> Outcome:
    state, account = standing.state, payment.account
    waiting = next((other for other in state.waiting if other.payment_id == payment.payment_id), None)
    if held := standing.receipts.get(account, payment.payment_id) or waiting:
        if (held.paid_on, held.amount) == (payment.paid_on, payment.amount):
            return Outcome.DUPLICATE
        conflict = f"payment_id {payment.payment_id} is on record as Rs {held.amount} on {held.paid_on}"
        return standing.work.set_aside(payment, f"{conflict}; another payment needs another id")
    if state.since is None:
        state.waiting.append(payment)
        return Outcome.APPLIED
    if state.shelved_through and payment.paid_on < state.shelved_through:
        standing.recall()
    entry = Entry(payment.paid_on, "payment", payment.payment_id, -payment.amount, {CASH: -payment.amount})
    standing.books.post(standing.slot, entry, PAYMENT_APPLIED)
    receipt = Receipt(
        payment_id=payment.payment_id, paid_on=payment.paid_on, amount=payment.amount, entry=state.entries
    )
    standing.receipts.put(account, payment.payment_id, receipt)
    state.receipts.append(receipt)
    return Outcome.APPLIED


def reverse(standing: Standing, command: ReversePayment) -> None:
    receipt = standing.receipts.get(command.account, command.payment_id)
    if receipt is None or receipt.reversed:
        problem = "has been reversed already" if receipt else "is not on record"
        raise Refusal(f"Payment {command.payment_id} {problem}")
    receipt.reversed = True
    standing.receipts.put(command.account, command.payment_id, receipt)
    standing.recall()
    day, amount = max(standing.work.today or date.min, receipt.paid_on), receipt.amount
    entry = Entry(day, "reversal", command.payment_id, amount, {CASH: amount}, command.by, command.why)
    standing.books.post(standing.slot, entry, PAYMENT_REVERSED)


def pay_out(standing: Standing, command: PayOutCredit) -> None:
    state, amount = standing.state, command.amount
    if state.since is None or amount > -state.balance:
        raise Refusal(f"Rs {amount} cannot be paid out: the account's credit is Rs {max(-state.balance, 0)}")
    day = standing.work.today or state.since
    entry = Entry(day, "payment", command.command_id, amount, {CASH: amount}, command.by, command.why)
    standing.books.post(standing.slot, entry, CREDIT_PAID_OUT)
