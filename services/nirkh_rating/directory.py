"""Find accounts by id, name, reference or meter."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import zip_longest

from sqlalchemy import Connection

from nirkh.inputs import Account
from nirkh.runtime.bulk import in_chunks, insert_all
from nirkh_rating.tables import directory


def write(connection: Connection, changed: Mapping[str, Sequence[Account]]) -> None:
    for chunk in in_chunks(list(changed)):
        connection.execute(directory.delete().where(directory.c.account.in_(chunk)))
    rows = [
        {"account": account, "starts": date.min if terms is records[0] else terms.starts}
        | {"ends": following.starts if following else terms.until, "first_starts": records[0].starts}
        | {name: getattr(terms, name) for name in ("name", "reference", "meter", "disco", "tariff")}
        for account, records in changed.items()
        for terms, following in zip_longest(records, records[1:])
    ]
    insert_all(connection, directory, rows)
