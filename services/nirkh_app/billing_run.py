"""Bill files: store their rows, release them day by day up to a date, and count what came of it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import date
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.catalogue.lookup import Catalogue
from nirkh.ingest import BadRow, Kind, Layout, read
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Input
from nirkh.model.interval_runs import IntervalRun
from nirkh.runtime import intake, pending_rows
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.store.dead_letters import DeadLetter, dead_letter_id
from nirkh.runtime.store.lane import INTAKE
from nirkh.runtime.system import System
from nirkh_app import ShowProgress, no_progress
from nirkh_app.clock import refuse_far_future
from nirkh_app.precedence import Item, Precedence
from nirkh_app.waiting import wait_until_idle
from nirkh_surcharge.queries import count_bills, event_positions

Files = Sequence[tuple[Kind, Path]]
_BAD_ROWS_A_WRITE = 1000
_MESSAGES_A_REPORT = 2000


class BillingRun(NamedTuple):
    """The run's problems are those since `started_ms`, and its events those after `positions_before`."""

    started_ms: int
    positions_before: Mapping[int, int]
    issued: int
    corrected: int
    left_for_later: int


def bill_files(
    system: System,
    files: Files,
    layout: Layout,
    as_of: date,
    catalogue: Catalogue | None = None,
    *,
    wait: bool = True,
    status: ShowProgress = no_progress,
) -> BillingRun:
    refuse_far_future(as_of)
    started_ms = now_ms()
    # One transaction, so that a file which cannot be read leaves nothing of the others behind.
    with system.engine.begin() as connection:
        if (reached := intake.read_clock(connection).today) and as_of < reached:
            raise Refusal(f"Billing has reached {reached}, so --as-of cannot be {as_of}")
        before = event_positions(connection)
        _store_files(connection, files, layout, as_of, status)
        if catalogue:
            intake.activate(connection, catalogue, system.tariffs)
        first = min(pending_rows.first_day(connection) or as_of, as_of)
    for day in pending_rows.submit_day_by_day(system.engine, as_of):
        done = (day - first).days / max((as_of - first).days, 1)
        for _ in chain([None], system.push()):
            status(f"Billing up to {day}: {_events_since(system, before):,} events", done)
    if wait:
        wait_until_idle(system, status)
    with reading(system.engine) as connection:
        return BillingRun(started_ms, before, *count_bills(connection, before), pending_rows.waiting(connection))


def _events_since(system: System, before: Mapping[int, int]) -> int:
    """From the store, because other processes do some or all of the work."""
    with reading(system.engine) as connection:
        return sum(event_positions(connection).values()) - sum(before.values())


def _store_files(connection: Connection, files: Files, layout: Layout, as_of: date, status: ShowProgress) -> None:
    for kind in dict.fromkeys(kind for kind, _ in files):
        paths = [path for other, path in files if other == kind]
        with closing(Precedence(connection, len(paths))) as precedence:
            for path in paths:
                items = precedence.next_file(_read_file(kind, path, layout, as_of, status))
                pending_rows.add(connection, _setting_aside_dead_letters(connection, items))


def _read_file(kind: Kind, path: Path, layout: Layout, as_of: date, status: ShowProgress) -> Iterator[Item]:
    for count, item in enumerate(read(kind, path, layout, runs_before=as_of)):
        if not count % _MESSAGES_A_REPORT:
            status(f"Reading {path.name}: {count:,} messages")
        yield _dead_letter(item) if isinstance(item, BadRow) else item


def _dead_letter(bad: BadRow) -> DeadLetter:
    row = json.dumps(bad.row).encode()
    identity = dead_letter_id(INTAKE, bad.kind.encode() + row)
    return DeadLetter(identity, INTAKE, bad.account, bad.origin, bad.reason, bad.kind, row)


def _setting_aside_dead_letters(connection: Connection, items: Iterable[Item]) -> Iterator[Input | IntervalRun]:
    bad: list[DeadLetter] = []
    for item in items:
        if not isinstance(item, DeadLetter):
            yield item
            continue
        bad.append(item)
        if len(bad) == _BAD_ROWS_A_WRITE:
            dead_letters.keep(connection, bad)
            bad = []
    dead_letters.keep(connection, bad)
