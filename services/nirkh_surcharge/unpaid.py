"""What is still to be paid: of each bill, for the statement, and in all, for a bank."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from nirkh.billing.issuing import bill_id
from nirkh.model.days import DAY
from nirkh.model.inputs import Payment
from nirkh.model.money import ZERO
from nirkh.receivables import Allocation
from nirkh.runtime.views import Owing, Unpaid
from nirkh_surcharge.receivable import Receivable, surcharge_to_post
from nirkh_surcharge.state import Receipt


def unpaid_items(account: Receivable, today: date) -> list[Unpaid]:
    """Of an account with nothing archived. They add up to its balance, unless it is in credit."""
    allocation = account.allocate(today, as_posted=True)
    dues = {status.debt: due for due, status in zip(account.state.dues, allocation.demands, strict=True)}
    billed = {account.bill_of(due) for due in account.state.dues}
    sums: dict[tuple[str, str, date | None], Decimal] = {}

    def add(reference: str, kind: str, last_day: date | None, amount: Decimal) -> None:
        sums[reference, kind, last_day] = sums.get((reference, kind, last_day), ZERO) + amount

    for debt in allocation.debts:
        if (due := dues.get(debt)) is None:
            other = "payout" if debt.at.day > date.min else "opening"
            add(debt.reference, "late_surcharge" if debt.reference in billed else other, None, debt.unpaid)
            continue
        paid = sum((max(share.amount, ZERO) for share in due.shares), -debt.unpaid)
        for share in due.shares:
            left = max(share.amount - paid, ZERO)
            paid -= max(share.amount, ZERO) - left
            add(bill_id(account.account, share.start, due.supplement), "bill", account.last_day(due), left)
    return [
        Unpaid(reference=reference, kind=kind, last_day_to_pay=last_day, amount=amount)
        for (reference, kind, last_day), amount in sums.items()
        if amount
    ]


def owing_on(account: Receivable, today: date, received: Sequence[Payment]) -> Owing:
    """`received` are counted whether the ledger has applied them or not."""
    state = account.state
    pending = _not_yet_applied(account, received, today)
    reaches_back = any(receipt.at.day < (state.shelved_through or date.min) for receipt in pending)
    if reaches_back or all(due.cancelled for due in state.dues):
        account.load_archive()
    state.receipts += pending
    state.balance -= sum(receipt.amount for receipt in pending)
    now = account.allocate(today)
    balance = _balance(account, now)
    standing = [(due, status) for due, status in zip(state.dues, now.demands, strict=True) if not due.cancelled]
    if not standing:
        return Owing(None, None, balance, balance, balance <= 0, _payments(account, after=0))
    latest = standing[-1][0]
    terms = account.terms(latest)
    last_day = account.last_day(latest)
    # Bills that went out together fall due together.
    together = [(due, status) for due, status in standing if account.last_day(due) == last_day]
    in_time = balance - sum(due.levied + surcharge_to_post(due, status) for due, status in together)
    # Until it is late, its late amount is what the first late day costs.
    late = balance if today > last_day else _balance(account, account.allocate(last_day + DAY))
    # Rounding must never leave a bill a few paisa short, and so late.
    short = max((status.short for _, status in standing if status.next_step), default=ZERO)

    def payable(owed: Decimal) -> Decimal:
        return max(terms.payable(owed), min(short, owed)) if short else terms.payable(owed)

    return Owing(
        bill_month=latest.shares[-1].bill_month,
        due_date=last_day,
        in_time=payable(in_time),
        late=payable(late),
        settled=payable(balance) <= 0,
        payments=_payments(account, after=latest.entry),
    )


def _balance(account: Receivable, allocation: Allocation) -> Decimal:
    """Once the ledger has posted what the allocation calls for."""
    return sum(map(surcharge_to_post, account.state.dues, allocation.demands), account.state.balance)


def _payments(account: Receivable, *, after: int) -> list[Payment]:
    return [
        Payment(account=account.account, payment_id=each.payment_id, paid_on=each.paid_on, amount=each.amount)
        for each in account.state.receipts
        if each.entry > after and not each.reversed
    ]


def _not_yet_applied(account: Receivable, received: Sequence[Payment], today: date) -> list[Receipt]:
    receipts = account.records.receipts
    entries = account.state.entries
    receipts.prefetch((account.account, payment.payment_id) for payment in received)
    # One that was applied after the state was read is not in its balance either.
    return [
        Receipt(payment_id=each.payment_id, paid_on=min(each.paid_on, today), amount=each.amount, entry=entries + 1)
        for each in received
        if (applied := receipts.get(account.account, each.payment_id)) is None or applied.entry > entries
    ]
