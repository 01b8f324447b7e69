"""What the rating service shows of itself: see `nirkh.runtime.views.Rating`."""

from collections import Counter
from collections.abc import Collection

from sqlalchemy import Connection, or_, select

from nirkh.runtime.store.bulk import in_chunks
from nirkh.runtime.store.documents import load
from nirkh.runtime.views import AccountTerms, DirectoryEntry
from nirkh_rating.state import RatingState
from nirkh_rating.tables import accounts, directory
from nirkh_rating.usage_to_date import usage_to_date

__all__ = ["listings", "profile", "search", "usage_to_date"]


def listings(connection: Connection, column: str, values: Collection[str]) -> list[DirectoryEntry]:
    query = select(directory).order_by(directory.c.account, directory.c.starts)
    chunks = (query.where(directory.c[column].in_(chunk)) for chunk in in_chunks(list(values)))
    found = [DirectoryEntry(**row) for chunk in chunks for row in connection.execute(chunk).mappings()]
    holders = Counter(value for value, _ in {(getattr(each, column), each.account) for each in found})
    return [
        each._replace(starts=max(each.starts, each.first_starts)) if holders[getattr(each, column)] > 1 else each
        for each in found
    ]


def search(connection: Connection, words: str, limit: int) -> list[DirectoryEntry]:
    """An exact id, reference or meter is found by index. Only otherwise are ids and names scanned."""
    columns = directory.c
    later = directory.alias("later")
    changed = select(later.c.starts).where(later.c.account == columns.account, later.c.starts > columns.starts)
    query = select(directory).order_by(columns.account).limit(limit)
    exact = query.where(or_(columns.account == words, columns.reference == words, columns.meter == words))
    partly = or_(columns.account.contains(words, autoescape=True), columns.name.icontains(words, autoescape=True))
    rows = connection.execute(exact).mappings().all()
    rows = rows or connection.execute(query.where(partly, ~changed.exists())).mappings().all()
    return list({row["account"]: DirectoryEntry(**row) for row in rows}.values())


def profile(connection: Connection, account: str) -> AccountTerms | None:
    text = connection.scalar(select(accounts.c.state).where(accounts.c.account == account))
    state = load(RatingState, text) if text else RatingState()
    return AccountTerms(state.terms, state.inherited()) if state.terms else None
