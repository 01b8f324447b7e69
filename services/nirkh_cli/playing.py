"""Take files into a system, play them up to a day, and say what came of it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import date
from itertools import chain
from pathlib import Path

from sqlalchemy import Connection

from nirkh.catalogue.lookup import Catalogue
from nirkh.ingest import BadRow, Kind, Layout, read
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Input
from nirkh.model.interval_runs import IntervalRun
from nirkh.runtime import intake, pending_rows
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.store.lane import INTAKE
from nirkh.runtime.system import System
from nirkh_app.clock import refuse_far_future
from nirkh_app.precedence import Precedence
from nirkh_cli.dry_run import report_dry_run
from nirkh_cli.outcome import report, settle
from nirkh_cli.terminal import Status, errors
from nirkh_surcharge.queries import count_bills, event_positions

_BAD_ROWS_A_WRITE = 1000
_MESSAGES_A_REPORT = 2000


def play_files(
    system: System,
    files: Sequence[tuple[Kind, Path]],
    layout: Layout,
    as_of: date,
    catalogue: Catalogue | None,
    *,
    data: Path | None = None,
    wait: bool = True,
    on_a_copy: bool = False,
) -> int:
    """Returns the exit status. `on_a_copy` is for a dry run, whose bills and problems cannot be listed afterwards."""
    refuse_far_future(as_of)
    started_ms = now_ms()
    with Status() as status:
        # One transaction, so that a file which cannot be read leaves nothing of the others behind.
        with system.engine.begin() as connection:
            if (today := intake.read_clock(connection).today) and as_of < today:
                raise Refusal(f"Billing has reached {today}, so --as-of cannot be {as_of}")
            before = event_positions(connection)
            _spool_files(connection, files, layout, as_of, status)
            if catalogue:
                intake.activate(connection, catalogue, system.tariffs)
            first = min(pending_rows.first_day(connection) or as_of, as_of)
        for day in pending_rows.play(system.engine, as_of):
            done = (day - first).days / max((as_of - first).days, 1)
            for _ in chain([None], system.push()):
                status.show(f"Billing up to {day}: {_events_since(system, before):,} events", done)
        if wait:
            settle(system, status)
    if on_a_copy:
        return report_dry_run(system, as_of, before, started_ms)
    with reading(system.engine) as connection:
        issued, corrected = count_bills(connection, before)
        later = pending_rows.waiting(connection)
    done_so_far = f"{issued:,} bills issued, {corrected:,} corrected" if wait else "sent"
    errors.print(f"Up to {as_of}: {done_so_far}." + (f" {later:,} messages wait for a later day." if later else ""))
    # While the workers are still at it, an account may be held only because its record is next in the lane.
    return report(system, started_ms, data, holds=wait)


def _events_since(system: System, before: Mapping[int, int]) -> int:
    """From the store, because other processes do some or all of the work."""
    with reading(system.engine) as connection:
        return sum(event_positions(connection).values()) - sum(before.values())


def _spool_files(
    connection: Connection, files: Sequence[tuple[Kind, Path]], layout: Layout, as_of: date, status: Status
) -> None:
    for kind in dict.fromkeys(kind for kind, _ in files):
        paths = [path for other, path in files if other == kind]
        with closing(Precedence(connection, len(paths))) as precedence:
            for path in paths:
                items = _reported(read(kind, path, layout, runs_before=as_of), path, status)
                pending_rows.add(connection, _messages(connection, precedence.next_file(items)))


def _reported(
    items: Iterable[Input | IntervalRun | BadRow], path: Path, status: Status
) -> Iterator[Input | IntervalRun | dead_letters.DeadLetter]:
    for count, item in enumerate(items):
        if not count % _MESSAGES_A_REPORT:
            status.show(f"Reading {path.name}: {count:,} messages")
        yield _as_aside(item) if isinstance(item, BadRow) else item


def _as_aside(bad: BadRow) -> dead_letters.DeadLetter:
    row = json.dumps(bad.row).encode()
    identity = dead_letters.dead_letter_id(INTAKE, bad.kind.encode() + row)
    return dead_letters.DeadLetter(identity, INTAKE, bad.account, bad.origin, bad.reason, bad.kind, row)


def _messages(
    connection: Connection, items: Iterable[Input | IntervalRun | dead_letters.DeadLetter]
) -> Iterator[Input | IntervalRun]:
    """The messages among the items. The rest are kept as they come."""
    bad: list[dead_letters.DeadLetter] = []
    for item in items:
        if not isinstance(item, dead_letters.DeadLetter):
            yield item
            continue
        bad.append(item)
        if len(bad) == _BAD_ROWS_A_WRITE:
            dead_letters.keep(connection, bad)
            bad = []
    dead_letters.keep(connection, bad)
