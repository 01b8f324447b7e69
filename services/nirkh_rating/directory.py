"""Find accounts by id, name, reference or meter."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import zip_longest

from sqlalchemy import Connection

from nirkh.metering.timeline import Timeline
from nirkh.model.inputs import Account
from nirkh.runtime.store.bulk import in_chunks, insert_all
from nirkh_rating.tables import directory


def write(connection: Connection, changed: Mapping[str, Sequence[Account]]) -> None:
    for chunk in in_chunks(list(changed)):
        connection.execute(directory.delete().where(directory.c.account.in_(chunk)))
    insert_all(connection, directory, [row for records in changed.values() for row in _rows(records)])


def _rows(records: Sequence[Account]) -> Iterator[dict[str, object]]:
    """A row for each span of terms that has a supply."""
    timeline = Timeline(records)
    for terms, following in zip_longest(records, records[1:]):
        first = terms is records[0]
        if first or timeline.supplied_on(terms.starts):
            supply_ends = timeline.end_of_supply(timeline.since if first else terms.starts)
            ends = min(following.starts if following else date.max, supply_ends)
            days = {"starts": date.min if first else terms.starts, "ends": None if ends == date.max else ends}
            fields = {
                name: getattr(terms, name) for name in ("account", "name", "reference", "meter", "disco", "tariff")
            }
            yield days | fields | {"first_starts": records[0].starts}
