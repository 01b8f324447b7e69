"""What the surcharge service shows of itself: see `nirkh.views.Ledger`."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from sqlalchemy import Connection, func, select

from nirkh.billing.issuing import PaymentTerms
from nirkh.events import cloud_event
from nirkh.inputs import Payment
from nirkh.money import ZERO
from nirkh.runtime.service import Work
from nirkh.views import Owing
from nirkh_surcharge import tables
from nirkh_surcharge.queries import bill_documents, event_positions, find_state, statement
from nirkh_surcharge.standing import last_day_of, steps_of, surcharge_on
from nirkh_surcharge.state import Due, LedgerState, Receipt
from nirkh_surcharge.totals import totals

__all__ = ["bill_documents", "events_after", "owing", "statement", "totals"]


def owing(work: Work, account: str, received: Sequence[Payment]) -> Owing | None:
    if (state := find_state(work.connection, account)) is None:
        return None
    pending = _not_yet_applied(work, account, state, received)
    if not state.dues or any(receipt.paid_on < (state.shelved_through or date.min) for receipt in pending):
        _recall(work, account, state)
    receipts, today = [*state.receipts, *pending], work.today or date.min
    balance = state.balance - sum(receipt.amount for receipt in pending)
    dues = [due for due in state.dues if not due.cancelled]
    if not dues:
        return Owing(None, None, balance, balance, balance <= 0, _payments(account, receipts, after=0))
    moved = ZERO
    for due in dues:
        # As the ledger will: a surcharge lifted from one bill lowers what each later one asked for.
        due.earlier_changes += moved
        terms = PaymentTerms.of(due.tags, due.period_end, work.catalogue(due.catalogue))
        steps = steps_of(due, terms)
        reached = surcharge_on(today, due, steps, receipts)
        moved += (surcharge := reached.surcharge if reached else ZERO) - due.levied
    balance += moved
    # From here on these are the latest bill's. Until it is late, its late amount is what the first late day costs.
    coming = reached or surcharge_on(date.max, due, steps[:1], receipts)
    in_time = balance - surcharge
    return Owing(
        bill_month=due.bill_month,
        due_date=last_day_of(due, terms),
        in_time=terms.payable(in_time),
        late=terms.payable(in_time + (coming.surcharge if coming else ZERO)),
        settled=terms.payable(balance) <= 0,
        payments=_payments(account, receipts, after=due.entry),
    )


def _payments(account: str, receipts: Sequence[Receipt], *, after: int) -> list[Payment]:
    return [
        Payment(account=account, payment_id=receipt.payment_id, paid_on=receipt.paid_on, amount=receipt.amount)
        for receipt in receipts
        if receipt.entry > after and not receipt.reversed
    ]


def _recall(work: Work, account: str, state: LedgerState) -> None:
    """Bring shelved bills and payments into this copy of the state, which is never saved."""
    dues = [*work.shelf(tables.dues, Due).between(account).values(), *state.dues]
    state.dues = sorted({due.key: due for due in dues}.values(), key=lambda due: due.entry)
    receipts = work.shelf(tables.payments, Receipt).between(account).values()
    state.receipts = sorted((each for each in receipts if each.entry <= state.entries), key=lambda each: each.entry)


def _not_yet_applied(work: Work, account: str, state: LedgerState, received: Sequence[Payment]) -> list[Receipt]:
    shelf = work.shelf(tables.payments, Receipt)
    shelf.prefetch((account, payment.payment_id) for payment in received)
    # One that was applied after `state` was read is not in its balance either.
    return [
        Receipt(payment_id=payment.payment_id, paid_on=payment.paid_on, amount=payment.amount, entry=state.entries + 1)
        for payment in received
        if (applied := shelf.get(account, payment.payment_id)) is None or applied.entry > state.entries
    ]


def events_after(
    connection: Connection, positions: Mapping[int, int], limit: int
) -> tuple[list[dict[str, Any]], dict[int, int]]:
    """A partition's events are numbered under its lock, so none can appear behind a position already passed."""
    events, bills = tables.events.c, tables.bills.c
    named = (
        (bills.account == events.account)
        & (bills.period_start == events.period_start)
        & (bills.supplement == func.coalesce(events.supplement, 0))
        & (bills.revision == events.revision)
    )
    data = func.coalesce(events.data, bills.document)
    query = select(events.number, events.account, events.sequence, events.type, events.day, data)
    query = query.outerjoin(tables.bills, named).order_by(events.number)
    found: list[dict[str, Any]] = []
    reached = {}
    for partition, last in event_positions(connection).items():
        reached[partition] = positions.get(partition, 0)
        if len(found) < limit and reached[partition] < last:
            later = query.where(events.partition == partition, events.number > reached[partition])
            for number, account, sequence, kind, day, text in connection.execute(later.limit(limit - len(found))):
                found.append(cloud_event(kind, account, sequence, day) | {"data": json.loads(text)})
                reached[partition] = number
    return found, reached
