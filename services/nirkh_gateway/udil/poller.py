"""Copy a head-end's unsynced rows into Nirkh. A row is marked only once it is durable here, so a crash only resends."""

import json
import logging
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import partial
from threading import Event
from typing import Any, NamedTuple

from sqlalchemy.exc import SQLAlchemyError

from nirkh.model.errors import Refusal
from nirkh.runtime.errors import KafkaUnavailable
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.lane import INTAKE
from nirkh.runtime.system import System
from nirkh.runtime.views import RatingViews
from nirkh_gateway.udil.head_end import HeadEnd, PolledTable
from nirkh_gateway.udil.rows import PeakRate
from nirkh_gateway.udil.taking import take

REFUSED_ROW = "udil"
_LONGEST_PAUSE_SECONDS = 30
_LONGEST_CELL_KEPT = 100
log = logging.getLogger(__name__)

Opener = Callable[[], AbstractContextManager[System]]


class Counts(NamedTuple):
    taken: int
    refused: int


@dataclass(frozen=True)
class Poller:
    head_end: HeadEnd
    rating: RatingViews
    peak_rate: PeakRate
    rows_a_batch: int = 500
    stop: Event = field(default_factory=Event)

    def run_once(self, opened: Opener) -> Counts:
        try:
            with opened() as system:
                return self.one_pass(system)
        except (SQLAlchemyError, KafkaUnavailable) as error:
            raise Refusal(f"The pass failed: {self._cause(error)}. Nothing is lost; run it again.") from None

    def run(self, opened: Opener, every_seconds: float) -> None:
        """Until `stop` is set. The store is opened here so that an outage at the start is waited out too."""
        pause = 1
        refused_before = 0
        while not self.stop.is_set():
            try:
                with opened() as system:
                    while not self.stop.is_set():
                        counts = self.one_pass(system)
                        if counts.taken or counts.refused != refused_before:
                            log.info("Polled the head-end", extra=counts._asdict())
                        pause = 1
                        refused_before = counts.refused
                        self.stop.wait(every_seconds)
            except (SQLAlchemyError, KafkaUnavailable) as error:
                log.warning("The pass failed, and will be tried again in %s s: %s", pause, self._cause(error))
                self.stop.wait(pause)
                pause = min(pause * 2, _LONGEST_PAUSE_SECONDS)

    def one_pass(self, system: System) -> Counts:
        taken = refused = 0
        for source in self.head_end.sources():
            for rows in self.head_end.unsynced(source, self.rows_a_batch):
                if self.stop.is_set():
                    break
                ids = self._commit(system, source, rows)
                self.head_end.mark_synced(source, ids)
                taken += len(ids)
                refused += len(rows) - len(ids)
        for _ in system.push():
            if self.stop.is_set():
                break
        return Counts(taken, refused)

    def _commit(self, system: System, source: PolledTable, rows: Sequence[dict[str, Any]]) -> list[object]:
        """The ids of the rows that are now durable."""
        take_rows = partial(take, rating=self.rating, partitions=system.partitions, peak_rate=self.peak_rate)
        with system.engine.begin() as connection:
            reasons = take_rows(connection, source.name, rows)
            refused = [self._dead_letter(source, rows[index], reason) for index, reason in reasons.items()]
            accepted = [row for index, row in enumerate(rows) if index not in reasons]
            dead_letters.keep(connection, refused)
            dead_letters.remove(connection, [self._letter_id(source, row) for row in accepted])
        return [row[source.id] for row in accepted]

    def _letter_id(self, source: PolledTable, row: dict[str, Any]) -> str:
        identity = json.dumps([self.head_end.address, source.name, str(row[source.id])])
        return dead_letters.dead_letter_id(INTAKE, identity.encode())

    def _dead_letter(self, source: PolledTable, row: dict[str, Any], reason: str) -> dead_letters.DeadLetter:
        cells = {name: str(value)[:_LONGEST_CELL_KEPT] for name, value in row.items() if value is not None}
        origin = f"UDIL {source.name}, id {cells[source.id]}"
        value = json.dumps(cells).encode()
        return dead_letters.DeadLetter(self._letter_id(source, row), INTAKE, None, origin, reason, REFUSED_ROW, value)

    def _cause(self, error: Exception) -> str:
        """The driver's own first line: SQLAlchemy's adds the statement and its values."""
        text = self.head_end.without_password(str(getattr(error, "orig", None) or error))
        return dead_letters.printable(text.strip().partition("\n")[0])
