"""Read every account's stored state and closed periods, a few hundred accounts at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from nirkh.metering.interval_days import IntervalDays
from nirkh.metering.readings import StoredReading
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh.runtime.store.documents import load
from nirkh_rating import tables
from nirkh_rating.state import ClosedPeriod, RatingState
from nirkh_rating.stored_readings import RatingDocuments, StoredReadings

_ACCOUNTS_A_PAGE = 500


class StoredAccount(NamedTuple):
    account: str
    state: RatingState
    periods: list[ClosedPeriod]


def documents_on(connection: Connection) -> RatingDocuments:
    return RatingDocuments(
        DocumentCache(connection, tables.intervals, IntervalDays),
        DocumentCache(connection, tables.registers, StoredReading),
        DocumentCache(connection, tables.periods, ClosedPeriod),
    )


def account_pages(connection: Connection) -> Iterator[list[str]]:
    query = select(tables.accounts.c.account).order_by(tables.accounts.c.account).limit(_ACCOUNTS_A_PAGE)
    last = ""
    while page := list(connection.scalars(query.where(tables.accounts.c.account > last))):
        yield page
        last = page[-1]


def stored_accounts(connection: Connection, accounts: Sequence[str]) -> Iterator[StoredAccount]:
    """Accounts whose record has not come are left out."""
    columns = tables.accounts.c
    periods = documents_on(connection).periods
    periods.prefetch_from(dict.fromkeys(accounts, ""))
    query = select(columns.account, columns.state).where(columns.account.in_(accounts)).order_by(columns.account)
    for account, text in connection.execute(query).all():
        if (state := load(RatingState, text)).terms:
            yield StoredAccount(account, state, list(periods.between(account).values()))


def readings_of(connection: Connection, held: StoredAccount) -> StoredReadings:
    return StoredReadings(held.account, held.state, documents_on(connection))
