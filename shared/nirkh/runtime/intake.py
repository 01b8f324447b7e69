"""Where messages enter: inputs, day ticks and catalogue activations are committed to the outbox."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from nirkh.catalogue.lookup import Catalogue
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Input
from nirkh.runtime.messages import CatalogueActivated, Tick
from nirkh.runtime.store.bulk import insert_all
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.lane import INPUTS, INTAKE, Lane, partition_of
from nirkh.runtime.store.tables import clock, lanes, outbox
from nirkh.runtime.store.tariff_cache import TariffCache


class Clock(NamedTuple):
    """The billing day and catalogue version in force. `control` numbers the last tick or activation."""

    partitions: int
    today: date | None
    catalogue: str
    control: int


def find_clock(connection: Connection, *, lock: bool = False) -> Clock | None:
    query = select(*(clock.c[name] for name in Clock._fields))
    row = connection.execute(query.with_for_update() if lock else query).first()
    return Clock(*row) if row else None


def read_clock(connection: Connection, *, lock: bool = False) -> Clock:
    if found := find_clock(connection, lock=lock):
        return found
    raise Refusal("The database has not been set up; run `nirkh setup`")


def open_lanes(
    connection: Connection, services: Sequence[str], partitions: int, catalogue: Catalogue, tariffs: TariffCache
) -> None:
    """Lanes start with a catalogue, so that no message can arrive before one."""
    tariffs.add(connection, catalogue)
    connection.execute(clock.insert().values(id=1, partitions=partitions, catalogue=catalogue.version, control=0))
    new_lanes = [Lane(name, number, catalogue.version) for name in (INTAKE, *services) for number in range(partitions)]
    insert_all(connection, lanes, [asdict(lane) for lane in new_lanes])


def submit(connection: Connection, messages: Iterable[Input], partitions: int) -> None:
    by_partition: dict[int, list[tuple[str | None, bytes]]] = defaultdict(list)
    for message in messages:
        by_partition[partition_of(message.account, partitions)].append((message.account, message.to_json()))
    for partition in sorted(by_partition):
        _append(connection, partition, by_partition[partition])


def numbered_ticks(connection: Connection, days: Sequence[date]) -> list[Tick]:
    """Move the clock on. The caller must write the ticks to every partition, in this transaction."""
    now = read_clock(connection, lock=True)
    if now.today and days[0] < now.today:
        raise Refusal(f"Billing has reached {now.today}, and cannot go back to {days[0]}")
    ticks = [Tick(number=number, day=day) for number, day in enumerate(days, _next_number(now))]
    connection.execute(clock.update().values(today=days[-1], control=ticks[-1].number))
    return ticks


def tick(connection: Connection, days: Sequence[date]) -> None:
    _broadcast(connection, numbered_ticks(connection, days))


def tick_again(connection: Connection) -> None:
    """Issue the corrections gathered so far, without moving the day on."""
    if today := read_clock(connection, lock=True).today:
        tick(connection, [today])


def activate(connection: Connection, catalogue: Catalogue, tariffs: TariffCache) -> bool:
    """False if that version is already in force."""
    now = read_clock(connection, lock=True)
    if now.catalogue == catalogue.version:
        return False
    tariffs.add(connection, catalogue)
    activation = CatalogueActivated(number=_next_number(now), version=catalogue.version)
    connection.execute(clock.update().values(catalogue=catalogue.version, control=activation.number))
    _broadcast(connection, [activation])
    return True


def _next_number(now: Clock) -> int:
    # Going by the wall clock keeps numbers rising even after the database is restored from a backup.
    return max(now.control + 1, now_ms() * 1000)


def _broadcast(connection: Connection, messages: Sequence[Tick | CatalogueActivated]) -> None:
    for partition in range(read_clock(connection).partitions):
        _append(connection, partition, [(None, message.to_json()) for message in messages])


def _append(connection: Connection, partition: int, values: Sequence[tuple[str | None, bytes]]) -> None:
    lane = Lane.locked(connection, INTAKE, partition)
    at = now_ms()
    insert_all(connection, outbox, [lane.next_row(INPUTS, *value, received_ms=at, written_ms=at) for value in values])
    lane.save(connection)
