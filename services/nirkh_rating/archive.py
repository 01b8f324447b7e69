"""Read every account's stored state and closed periods, a few hundred accounts at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from nirkh.metering.days import IntervalDays
from nirkh.metering.readings import StoredReading
from nirkh.runtime.documents import load
from nirkh.runtime.shelf import Shelf
from nirkh_rating import tables
from nirkh_rating.state import ClosedPeriod, RatingState
from nirkh_rating.stored import Shelves, StoredReadings

_ACCOUNTS_A_PAGE = 500


class Archived(NamedTuple):
    account: str
    state: RatingState
    periods: list[ClosedPeriod]


def shelves_on(connection: Connection) -> Shelves:
    return Shelves(
        Shelf(connection, tables.intervals, IntervalDays),
        Shelf(connection, tables.registers, StoredReading),
        Shelf(connection, tables.periods, ClosedPeriod),
    )


def account_pages(connection: Connection) -> Iterator[list[str]]:
    query, last = select(tables.accounts.c.account).order_by(tables.accounts.c.account).limit(_ACCOUNTS_A_PAGE), ""
    while page := list(connection.scalars(query.where(tables.accounts.c.account > last))):
        yield page
        last = page[-1]


def archived(connection: Connection, accounts: Sequence[str]) -> Iterator[Archived]:
    """Accounts whose record has not come are left out."""
    columns, periods = tables.accounts.c, shelves_on(connection).periods
    periods.prefetch_from(dict.fromkeys(accounts, ""))
    query = select(columns.account, columns.state).where(columns.account.in_(accounts)).order_by(columns.account)
    for account, text in connection.execute(query).all():
        if (state := load(RatingState, text)).terms:
            yield Archived(account, state, list(periods.between(account).values()))


def readings_of(connection: Connection, held: Archived) -> StoredReadings:
    return StoredReadings(held.account, held.state, shelves_on(connection))
