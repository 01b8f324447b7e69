"""Files are not in time order, and may be larger than memory. Their rows wait here, to be released day by day."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import islice

from sqlalchemy import BigInteger, ColumnElement, Connection, Engine, func, literal, select

from nirkh.model.inputs import Account, History, Input, Intervals, Register, day_of_input
from nirkh.model.interval_runs import IntervalRun
from nirkh.runtime.intake import numbered_ticks, read_clock, tick
from nirkh.runtime.store.bulk import insert_all
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.lane import INPUTS, INTAKE, Lane, partition_of
from nirkh.runtime.store.tables import lanes, outbox, pending

_ROWS_A_WRITE = 500
_MESSAGES_A_ROUND = 20_000
_AHEAD = -(2**40)


def add(connection: Connection, messages: Iterable[Input | IntervalRun]) -> None:
    # The lock keeps rows from appearing in the middle of another command's move.
    partitions = read_clock(connection, lock=True).partitions
    remaining = iter(messages)
    while chunk := list(islice(remaining, _ROWS_A_WRITE)):
        insert_all(connection, pending, [_row(message, partitions) for message in chunk])


def _row(message: Input | IntervalRun, partitions: int) -> dict[str, object]:
    day, by_start = (message.first, False) if isinstance(message, IntervalRun) else day_of_input(message)
    return {
        "day": day or date.min,
        "by_start": by_start,
        "rank": _rank(message),
        "partition": partition_of(message.account, partitions),
        "account": message.account,
        "value": message.to_json(),
    }


def _rank(message: Input | IntervalRun) -> int:
    """The order within a day, as it would be live. A higher version goes first, so nothing is billed and corrected."""
    if isinstance(message, Register):
        second = 1 + message.read_at.hour * 3600 + message.read_at.minute * 60 + message.read_at.second
    elif isinstance(message, Account | History):
        second = 0
    elif isinstance(message, Intervals | IntervalRun):
        second = 100_000
    else:
        second = 90_000
    return second * 2**30 - getattr(message, "version", 1)


def first_day(connection: Connection) -> date | None:
    """The day from which billing goes on."""
    earliest = select(func.min(pending.c.day)).where(pending.c.day > date.min)
    return read_clock(connection).today or connection.scalar(earliest)


def waiting(connection: Connection) -> int:
    return connection.scalar(select(func.count()).select_from(pending)) or 0


def submit_day_by_day(engine: Engine, as_of: date) -> Iterator[date]:
    """Move rows and ticks to the outbox, up to the start of `as_of`. Yields the day reached after each commit."""
    finished = False
    while not finished:
        with engine.begin() as connection:
            today = read_clock(connection, lock=True).today
            ready = (pending.c.day <= as_of) & ((pending.c.day < as_of) | pending.c.by_start)
            days = _next_days(connection, ready)
            finished = not days
            if finished:
                _finish(connection, _days_to(as_of, as_of, today) or [as_of])
            else:
                dated = [day for day in days if day > date.min]
                _add_ticks(connection, _days_to(dated[0], dated[-1], today) if dated else [])
                _move(connection, (pending.c.day <= days[-1]) & ready)
            reached = read_clock(connection).today
        yield reached or as_of


def _next_days(connection: Connection, ready: ColumnElement[bool]) -> list[date]:
    """The days of the next rows. A day is released whole, however many it has."""
    rows = select(pending.c.day).where(ready).order_by(pending.c.day).limit(_MESSAGES_A_ROUND).subquery()
    return list(connection.scalars(select(rows.c.day).distinct().order_by(rows.c.day)))


def _days_to(first: date, last: date, today: date | None) -> list[date]:
    """The days still to be ticked. The clock starts on `first` if it has not yet."""
    first = today + timedelta(1) if today else first
    return [first + timedelta(step) for step in range((last - first).days + 1)]


def _add_ticks(connection: Connection, days: list[date]) -> None:
    """Each goes ahead of its day's rows."""
    if days:
        common = {"by_start": True, "rank": _AHEAD, "account": None}
        ticks = [common | {"day": each.day, "value": each.to_json()} for each in numbered_ticks(connection, days)]
        partitions = range(read_clock(connection).partitions)
        insert_all(connection, pending, [row | {"partition": number} for number in partitions for row in ticks])


def _finish(connection: Connection, days: list[date]) -> None:
    tick(connection, days)
    # The same later rows come again with each run of the same file.
    firsts = select(func.min(pending.c.id)).group_by(pending.c.value)
    connection.execute(pending.delete().where(pending.c.id.in_(select(pending.c.id).except_(firsts))))


def _move(connection: Connection, which: ColumnElement[bool]) -> None:
    counted = select(pending.c.partition, func.count()).where(which).group_by(pending.c.partition).order_by("partition")
    counts = [(Lane.locked(connection, INTAKE, number), count) for number, count in connection.execute(counted).all()]
    place = func.row_number().over(
        partition_by=pending.c.partition, order_by=(pending.c.day, pending.c.rank, pending.c.id)
    )
    at = literal(now_ms(), BigInteger)
    numbered = lanes.c.last_written + place
    rows = select(literal(INPUTS), pending.c.partition, numbered, pending.c.account, pending.c.value, at, at)
    rows = rows.join_from(pending, lanes, (lanes.c.service == INTAKE) & (lanes.c.partition == pending.c.partition))
    names = ["topic", "partition", "number", "account", "value", "received_ms", "written_ms"]
    connection.execute(outbox.insert().from_select(names, rows.where(which)))
    connection.execute(pending.delete().where(which))
    for lane, count in counts:
        lane.last_written += count
        lane.save(connection)
