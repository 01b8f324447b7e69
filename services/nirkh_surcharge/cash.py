"""Money in and out: opening balances, payments, bounced payments and paid-out credit."""

from contextlib import nullcontext

from nirkh.model.errors import Refusal
from nirkh.model.events import BALANCE_OPENED, CREDIT_PAID_OUT, PAYMENT_APPLIED, PAYMENT_REVERSED
from nirkh.model.inputs import Payment, PayOutCredit, ReversePayment
from nirkh.receivables import LedgerTime, PlainCharge
from nirkh.runtime.messages import AccountOpened
from nirkh.runtime.service import Outcome
from nirkh.runtime.views import FROM_BANK
from nirkh_surcharge.entries import CASH, OPENING, LedgerEntry
from nirkh_surcharge.late_surcharge import AccountLedger
from nirkh_surcharge.receivable import OPENING_BALANCE
from nirkh_surcharge.state import Receipt


def open_account(standing: AccountLedger, message: AccountOpened) -> None:
    state = standing.state
    state.since = message.since
    if difference := message.opening_balance - state.opening_balance:
        day = max(message.since, standing.today) if state.entries else message.since
        with standing.correcting():
            entry = LedgerEntry(day, "opening", OPENING_BALANCE, difference, {OPENING: difference})
            standing.books.post(standing.slot, entry, BALANCE_OPENED)
            state.opening_balance = message.opening_balance
        for due in state.dues:
            due.earlier_changes += difference
    if message.rework:
        standing.load_archive()
        for due in state.dues:
            due.unposted = None
    waiting = state.waiting
    state.waiting = []
    for payment in waiting:
        pay(standing, payment)


def pay(standing: AccountLedger, payment: Payment) -> Outcome:
    state = standing.state
    if held := standing.receipts.get(payment.account, payment.payment_id) or _waiting(standing, payment.payment_id):
        if (held.paid_on, held.amount) == (payment.paid_on, payment.amount):
            return Outcome.DUPLICATE
        conflict = f"payment_id {payment.payment_id} is on record as Rs {held.amount} on {held.paid_on}"
        return standing.work.set_aside(payment, f"{conflict}; another payment needs another id")
    if state.since is None:
        state.waiting.append(payment)
        return Outcome.APPLIED
    receipt = _receipt(payment, entry=state.entries + 1)
    # The gateway has dated a bank's payment by its own clock, which may be ahead of the last tick.
    if standing.work.today and payment.paid_on > standing.today and payment.origin != FROM_BANK:
        receipt.received_on = standing.today
    if state.shelved_through and receipt.at.day < state.shelved_through:
        standing.load_archive()
    entry = LedgerEntry(payment.paid_on, "payment", payment.payment_id, -payment.amount, {CASH: -payment.amount})
    standing.books.post(standing.slot, entry, PAYMENT_APPLIED)
    standing.keep(receipt)
    may_reverse = receipt.at.day < standing.today and any(due.levied for due in state.dues)
    with standing.backdating() if may_reverse else nullcontext():
        state.receipts.append(receipt)
    return Outcome.APPLIED


def _waiting(standing: AccountLedger, payment_id: str) -> Payment | None:
    return next((payment for payment in standing.state.waiting if payment.payment_id == payment_id), None)


def _receipt(payment: Payment, *, entry: int) -> Receipt:
    return Receipt(payment_id=payment.payment_id, paid_on=payment.paid_on, amount=payment.amount, entry=entry)


def reverse(standing: AccountLedger, command: ReversePayment) -> None:
    state = standing.state
    if stray := _waiting(standing, command.payment_id):
        # It was never posted, so there is no entry to undo. Its receipt keeps a resend from waiting again.
        state.waiting.remove(stray)
        unposted = _receipt(stray, entry=0)
        unposted.reversed = True
        standing.keep(unposted)
        return
    held = standing.receipts.get(command.account, command.payment_id)
    if held is None or held.reversed:
        problem = "has been reversed already" if held else "is not on record"
        raise Refusal(f"Payment {command.payment_id} {problem}")
    standing.load_archive()
    receipt = next(each for each in state.receipts if each.entry == held.entry)
    day = max(standing.today, receipt.at.day)
    _reopen(standing, receipt)
    amount = receipt.amount
    entry = LedgerEntry(day, "reversal", command.payment_id, amount, {CASH: amount}, command.by, command.why)
    standing.books.post(standing.slot, entry, PAYMENT_REVERSED)
    receipt.reversed = True
    receipt.bounced_at = LedgerTime(day, state.entries)
    standing.keep(receipt)


def _reopen(standing: AccountLedger, receipt: Receipt) -> None:
    """A bill that a correction left settled stays so, unless this payment may be what had settled it."""
    state = standing.state
    # One that was reported late has taken the place of those made after it.
    overtaken = {each.payment_id for each in state.receipts if each.entry < receipt.entry and each.at > receipt.at}
    for due, status in zip(state.dues, standing.allocate(standing.today).demands, strict=True):
        pays_it = any(reference == receipt.payment_id for reference, _ in status.debt.paid_by)
        payers = {receipt.payment_id, *overtaken} if pays_it else {receipt.payment_id}
        relied_on = due.settled_by is None or not payers.isdisjoint(due.settled_by)
        if due.settled_on and receipt.at.day <= due.settled_on and relied_on:
            due.settled_on = due.settled_by = None


def pay_out(standing: AccountLedger, command: PayOutCredit) -> None:
    state = standing.state
    amount = command.amount
    if state.since is None or amount > -state.balance:
        raise Refusal(f"Rs {amount} cannot be paid out: the account's credit is Rs {max(-state.balance, 0)}")
    day = standing.work.today or state.since
    entry = LedgerEntry(day, "payment", command.command_id, amount, {CASH: amount}, command.by, command.why)
    standing.books.post(standing.slot, entry, CREDIT_PAID_OUT)
    state.charges.append(PlainCharge(command.command_id, LedgerTime(day, state.entries), amount))
