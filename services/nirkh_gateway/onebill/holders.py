"""Which account a consumer number means, where a reference has passed between accounts, and which number to print."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.runtime.views import DirectoryEntry, RatingViews


class NumberHolders(NamedTuple):
    """`present` is None if no account has the number, or two share it. `earlier` has the most recent first."""

    present: DirectoryEntry | None
    earlier: list[DirectoryEntry]
    accounts: set[str]


def holders_on(day: date, number: str, rating: RatingViews, connection: Connection) -> NumberHolders:
    """A reference comes before an account id. Between two holders, the number is still the first one's."""
    spans = rating.listings(connection, "reference", [number]) or rating.listings(connection, "account", [number])
    accounts = {span.account for span in spans}
    begun = [span for span in spans if span.starts <= day]
    ended = sorted((span for span in begun if span.ends and span.ends <= day), key=lambda span: span.ends or day)
    running = [span for span in begun if span not in ended]
    last_to_end = [span for span in ended if span.ends == ended[-1].ends]
    first_to_begin = [span for span in spans if span.starts == min(each.starts for each in spans)]
    present = _sole(running or last_to_end or first_to_begin)
    earlier = {span.account: span for span in ended if present and span.account != present.account}
    return NumberHolders(present, sorted(earlier.values(), key=lambda span: span.ends or day, reverse=True), accounts)


def number_to_print(account: str, today: date, rating: RatingViews, connection: Connection) -> str:
    """Its reference, unless that may come to mean another account before the bill is paid. Its id never does."""
    spans = rating.listings(connection, "account", [account])
    reference = spans[-1].reference if spans else None
    if reference is None:
        return account
    others = [span for span in rating.listings(connection, "reference", [reference]) if span.account != account]
    passes_on = spans[-1].ends is not None or any(span.ends is None or span.ends > today for span in others)
    if passes_on and holders_on(today, account, rating, connection).accounts == {account}:
        return account
    return reference


def _sole(spans: Sequence[DirectoryEntry]) -> DirectoryEntry | None:
    return spans[-1] if len({span.account for span in spans}) == 1 else None
