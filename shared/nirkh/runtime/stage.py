"""Run one service over a partition's messages, so that each takes effect once. Both runners use this."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import ValidationError
from sqlalchemy import Connection, Engine
from sqlalchemy.exc import SQLAlchemyError

from nirkh.model.errors import Refusal, explain
from nirkh.model.fields import Record
from nirkh.runtime.errors import BrokenLane
from nirkh.runtime.messages import CatalogueActivated, Control, Tick
from nirkh.runtime.sequence_check import SequenceCheck
from nirkh.runtime.service import Outcome, Service, Tally, Work
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.lane import BILLS, INPUTS, Delivery, Lane, partition_of
from nirkh.runtime.store.tariff_cache import TariffCache

WAKES_A_TRANSACTION = 1000
_CONTROLS = (Tick, CatalogueActivated)
_OUTAGES = (SQLAlchemyError, MemoryError, OSError)
_BYTES_AT_ONCE = 8 * 2**20
# A message's offset, the account that was being woken, or None for a read in bulk.
_Culprit = int | str | None
log = logging.getLogger(__name__)


class Behind(Exception):
    """The store has not seen all the messages before these. They must be fetched first."""


@dataclass
class _Failed(Exception):
    """A handler raised."""

    culprit: _Culprit
    reason: str


class Stage:
    """One service's step in the pipeline: it parses a batch, calls the handler, and commits."""

    def __init__(
        self, service: type[Service[Any]], engine: Engine, tariffs: TariffCache, *, partitions: int, publishes: bool
    ) -> None:
        """Unless it `publishes`, bill events stay in the surcharge service's log and skip the outbox."""
        self.service = service
        self.engine = engine
        self.tariffs = tariffs
        self.partitions = partitions
        self._topic = service.writes if publishes or service.writes != BILLS else None
        self._reader = service.reader()
        # The last commit's messages by their bytes. A stage in the same process that is given them need not parse.
        self.passed_on: dict[bytes, Record] = {}
        self.upstream: Stage | None = None
        self.sequence_check = SequenceCheck

    def process(self, partition: int, deliveries: Sequence[Delivery], *, after: int = -1) -> Iterator[Tally]:
        """Take all the messages that follow offset `after`. Yields after each commit; at its end, acknowledge them."""
        # Parsed intervals take several times the memory of their text.
        start = size = 0
        for index, delivery in enumerate(deliveries):
            size += len(delivery.value)
            if size > _BYTES_AT_ONCE and index > start:
                yield from self._process(partition, deliveries[start:index], after)
                start = index
                size = len(delivery.value)
                after = deliveries[index - 1].offset
        yield from self._process(partition, deliveries[start:], after)

    @contextmanager
    def transaction(self, partition: int) -> Iterator[tuple[Connection, Lane]]:
        with self.engine.begin() as connection:
            yield connection, Lane.locked(connection, self.service.name, partition)

    def _process(self, partition: int, deliveries: Sequence[Delivery], after: int) -> Iterator[Tally]:
        pending = [(delivery, self._parse(delivery, partition)) for delivery in deliveries]
        failures: dict[_Culprit, str] = {}
        while True:
            try:
                with self.transaction(partition) as (connection, lane):
                    if lane.stopped:
                        raise BrokenLane(lane.stopped)
                    if lane.last_offset < after:
                        raise Behind
                    work = Work(connection, lane, self._topic, self.tariffs)
                    # Naming it puts off freeing its many objects until the locks are released.
                    service = self.service(work)  # type: ignore[call-arg]
                    sequence = self.sequence_check(connection, lane, self.service.reads, deliveries)
                    _Transaction(service, sequence, failures).run(pending)
            except _Failed as failed:
                # The handler may have half changed its account, so everything is done again without the culprit.
                failures[failed.culprit] = failed.reason
                continue
            self.passed_on = work.passed_on
            yield work.tally
            after = lane.last_offset
            pending = [(delivery, message) for delivery, message in pending if delivery.offset > after]
            if not pending and not lane.sweeping:
                return

    def _parse(self, delivery: Delivery, partition: int) -> Record | str:
        """The message, or the reason why it cannot be one."""
        if self.upstream and (known := self.upstream.passed_on.get(delivery.value)):
            return known
        try:
            message = self._reader.validate_json(delivery.value)
        except ValidationError as error:
            return explain(error, skip=1)
        account = getattr(message, "account", None)
        if account and (right := partition_of(account, self.partitions)) != partition:
            return f"It came on partition {partition}, not {right}: key it by account, with the murmur2 partitioner"
        return message


class _Transaction:
    def __init__(self, service: Service[Any], sequence: SequenceCheck, failures: dict[_Culprit, str]) -> None:
        self.service = service
        self.work = service.work
        self.lane = service.work.lane
        self.failures = failures
        self.sequence = sequence
        self.wakes_left = WAKES_A_TRANSACTION

    def run(self, pending: list[tuple[Delivery, Record | str]]) -> None:
        fresh = [(delivery, message) for delivery, message in pending if delivery.offset > self.lane.last_offset]
        if replayed := len(pending) - len(fresh):
            self.work.tally["messages", "replay", Outcome.DUPLICATE] += replayed
        if self._wake_due_accounts():
            self._prefetch([message for _, message in fresh])
            for delivery, message in fresh:
                self.work.received_ms = delivery.received_ms
                outcome = self._take(delivery, message)
                self.work.tally["messages", getattr(message, "type", "unreadable"), outcome] += 1
                self.lane.last_offset = delivery.offset
                if self.lane.sweeping and not self._wake_due_accounts():
                    break
        self.sequence.finish()
        self.service.flush()
        self.work.flush()

    def _prefetch(self, messages: list[Any]) -> None:
        # If reading in bulk fails, each account is read alone, which finds the one at fault.
        if None not in self.failures:
            with _Blaming(None):
                others = {str, *_CONTROLS, *self.service.forwards}
                own = [message for message in messages if type(message) not in others]
                self.service.accounts.prefetch(message.account for message in own)
                self.service.prefetch(own)

    def _take(self, delivery: Delivery, message: Any) -> Outcome:
        if not self.sequence.admits(delivery):
            return Outcome.DUPLICATE
        if self.service.reads != INPUTS and delivery.number is None:
            return self._set_aside(delivery, f"Only Nirkh may write to the {self.service.reads} topic")
        if isinstance(message, str) or delivery.offset in self.failures:
            return self._set_aside(delivery, self.failures.get(delivery.offset) or message, message)
        if type(message) in self.service.forwards:
            self.work.send(message.account, delivery.value)
            return Outcome.FORWARDED
        with _Blaming(delivery.offset):
            if type(message) in _CONTROLS:
                return self._control(message, delivery)
            return self.service.handle(self.service.accounts[message.account], message)

    def _control(self, message: Control, delivery: Delivery) -> Outcome:
        if message.number <= self.lane.control:
            return Outcome.DUPLICATE
        self.lane.control = message.number
        if isinstance(message, Tick):
            self.lane.today = max(message.day, self.lane.today or message.day)
            self.lane.sweeping = True
        elif isinstance(message, CatalogueActivated):
            self.lane.catalogue = self.work.catalogue(message.version).version
            if self.service.reviews_on_new_catalogue:
                self.service.accounts.wake_all()
        # It goes ahead of what it causes, so that the next service dates those bills on this day.
        if self.service.writes != BILLS:
            self.work.send(None, delivery.value)
        return Outcome.APPLIED

    def _wake_due_accounts(self) -> bool:
        """Wake the accounts that the last tick is due to. False if some are left for the next transaction."""
        today = self.lane.today or date.min
        while self.lane.sweeping and self.wakes_left:
            due = self.service.accounts.due(today, self.wakes_left)
            self.lane.sweeping = len(due) == self.wakes_left
            self.wakes_left -= len(due)
            if due and None not in self.failures:
                with _Blaming(None):
                    self.service.prefetch_for_waking(due)
            for account in due:
                self._wake(account, today)
        return not self.lane.sweeping

    def _wake(self, account: str, today: date) -> None:
        if account in self.failures:
            remedy = "once that is mended, run `nirkh problems retry --account`"
            self.service.accounts.suspend(account, f"{dead_letters.printable(self.failures[account])}; {remedy}")
            return
        with _Blaming(account):
            self.service.wake(row := self.service.accounts[account])
            if row.wake_on and row.wake_on <= today:
                raise RuntimeError(f"woken on {today} and still due on {row.wake_on}")

    def _set_aside(self, delivery: Delivery, reason: str, message: object = None) -> Outcome:
        name = self.service.name
        kind = dead_letters.INPUT if self.service.reads == INPUTS else dead_letters.INTERNAL
        origin = getattr(message, "origin", None)
        origin = origin or f"{self.service.reads} partition {self.lane.partition} offset {delivery.offset}"
        account = getattr(message, "account", delivery.account)
        identity = dead_letters.dead_letter_id(name, delivery.value)
        return self.work.keep(dead_letters.DeadLetter(identity, name, account, origin, reason, kind, delivery.value))


class _Blaming:
    """Turns a handler's error into `_Failed`. An outage is nobody's fault: it passes through, to be retried."""

    def __init__(self, culprit: _Culprit) -> None:
        self._culprit = culprit

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, Refusal):
            raise _Failed(self._culprit, str(error)) from error
        if isinstance(error, Exception) and not isinstance(error, _OUTAGES):
            log.error("A handler failed", exc_info=error)
            raise _Failed(self._culprit, f"Nirkh failed on this: {type(error).__name__}: {error}") from error
