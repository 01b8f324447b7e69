"""What banks have told us was paid."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from nirkh.model.inputs import Payment
from nirkh.model.money import rupees
from nirkh.runtime.views import FROM_BANK
from nirkh_gateway.tables import receipts

EXPORTED = ("bank", "key", "paid_on", "paid_time", "consumer_number", "account", "tran_auth_id", "amount", "payment_id")


class Received(NamedTuple):
    payment: Payment
    auth_id: str


def _payment(row: Any) -> Payment:
    amount = rupees(row.paisa)
    return Payment(account=row.account, payment_id=row.payment_id, paid_on=row.paid_on, amount=amount, origin=FROM_BANK)


def of_account(connection: Connection, account: str) -> dict[str, Received]:
    """By payment id, in the order in which they came."""
    rows = connection.execute(select(receipts).where(receipts.c.account == account).order_by(receipts.c.received_ms))
    return {row.payment_id: Received(_payment(row), row.auth_id) for row in rows}


def of_accounts(connection: Connection, accounts: Sequence[str]) -> dict[tuple[str, str], Payment]:
    """By account and payment id."""
    rows = connection.execute(select(receipts).where(receipts.c.account.in_(accounts)))
    return {(row.account, row.payment_id): _payment(row) for row in rows}


def exists(connection: Connection, consumer_number: str, payment_id: str, accounts: Collection[str] = ()) -> bool:
    """Under that number, or under any for one of the `accounts`."""
    query = select(receipts.c.account).where(receipts.c.payment_id == payment_id)
    either = (receipts.c.consumer_number == consumer_number, receipts.c.account.in_(accounts))
    return any(connection.scalar(query.where(same)) is not None for same in either)


def of_day(
    connection: Connection, day: date, *, bank: str | None, key: str | None = None
) -> Iterator[tuple[object, ...]]:
    """Rows under the headers `EXPORTED`, by the day from which they count."""
    c = receipts.c
    columns = (c.bank, c.key_name, c.paid_on, c.paid_time, c.consumer_number, c.account, c.auth_id)
    query = select(*columns, c.paisa, c.payment_id).where(c.paid_on == day).order_by(c.bank, c.paid_time, c.account)
    query = query if bank is None else query.where(c.bank == bank.upper())
    query = query if key is None else query.where(c.key_name == key)
    for *cells, paisa, payment_id in connection.execute(query.execution_options(yield_per=1000)):
        yield *cells, rupees(paisa), payment_id
