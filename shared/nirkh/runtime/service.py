"""What a service is: a handler of messages, working inside one transaction that the runner commits."""

import json
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from enum import StrEnum
from typing import Any, ClassVar, Generic, TypeVar

from pydantic import TypeAdapter
from sqlalchemy import Connection, Table

from nirkh.catalogue.lookup import Catalogue
from nirkh.fields import Record
from nirkh.inputs import AccountMessage
from nirkh.runtime import aside
from nirkh.runtime.bulk import insert_all
from nirkh.runtime.lane import Lane
from nirkh.runtime.shelf import Shelf
from nirkh.runtime.states import Slot, States
from nirkh.runtime.store import now_ms
from nirkh.runtime.tables import outbox
from nirkh.runtime.tariff_cache import TariffCache

S = TypeVar("S")
D = TypeVar("D")
# A metric's name and label values, and how much to add to it once the transaction has committed.
Tally = Counter[tuple[str, ...]]


class Outcome(StrEnum):
    APPLIED = "applied"
    DUPLICATE = "duplicate"
    FORWARDED = "forwarded"
    SET_ASIDE = "set_aside"


class Work:
    """One transaction on one lane. Nothing in it is seen until all of it is."""

    def __init__(self, connection: Connection, lane: Lane, topic: str | None, tariffs: TariffCache) -> None:
        self.connection, self.lane, self.tally = connection, lane, Tally()
        self.started_ms = self.received_ms = now_ms()
        self.passed_on: dict[bytes, Record] = {}
        self._topic, self._tariffs = topic, tariffs
        self._outgoing: list[dict[str, Any]] = []
        self._aside: dict[str, aside.Aside | None] = {}
        self._shelves: list[Shelf[Any]] = []

    @property
    def today(self) -> date | None:
        return self.lane.today

    def catalogue(self, version: str | None = None) -> Catalogue:
        """The lane's active version, or a named one."""
        return self._tariffs.get(self.connection, version or self.lane.catalogue)

    def shelf(self, table: Table, model: type[D]) -> Shelf[D]:
        self._shelves.append(shelf := Shelf(self.connection, table, model))
        return shelf

    def send(self, account: str | None, value: bytes, attributes: Mapping[str, str] | None = None) -> int:
        """Returns the message's number on the lane."""
        row = self.lane.next_row(
            self._topic or "", account, value, received_ms=self.received_ms, written_ms=self.started_ms
        )
        if self._topic:
            self._outgoing.append(row | {"attributes": json.dumps(attributes)} if attributes else row)
        return self.lane.last_written

    def pass_on(self, account: str, message: Record) -> None:
        """Send a message to the next service. Nothing in it may be changed afterwards."""
        self.send(account, value := message.to_json())
        self.passed_on[value] = message

    def set_aside(self, message: AccountMessage, reason: str, *, identity: str | None = None) -> Outcome:
        """`identity` names a finding that a later message may `withdraw`."""
        content = identity or message.model_dump_json(exclude={"origin"})
        where = aside.aside_id(self.lane.service, content.encode()), self.lane.service, message.account, message.origin
        return self.keep(aside.Aside(*where, reason, aside.INPUT, message.to_json()))

    def keep(self, item: aside.Aside) -> Outcome:
        self._aside[item.id] = item
        return Outcome.SET_ASIDE

    def withdraw(self, identity: str) -> None:
        self._aside[aside.aside_id(self.lane.service, identity.encode())] = None

    def flush(self) -> None:
        for shelf in self._shelves:
            shelf.flush()
        insert_all(self.connection, outbox, self._outgoing)
        self.tally["sent",] = len(self._outgoing)
        aside.keep(self.connection, [item for item in self._aside.values() if item])
        aside.remove(self.connection, [name for name, item in self._aside.items() if item is None])
        self.lane.save(self.connection)


class Service(ABC, Generic[S]):
    """Made anew for each transaction. It must give the same result however the same messages are batched."""

    name: ClassVar[str]
    reads: ClassVar[str]
    writes: ClassVar[str]
    table: ClassVar[Table]
    forwards: ClassVar[tuple[type[Record], ...]] = ()
    reviews_on_new_catalogue: ClassVar[bool] = False

    def __init__(self, work: Work, state: type[S]) -> None:
        self.work = work
        self.accounts = States(work.connection, self.table, state, work.lane.partition)

    @staticmethod
    @abstractmethod
    def reader() -> TypeAdapter[Record]:
        """Parses the topic that it reads."""

    @abstractmethod
    def prefetch(self, messages: Sequence[Any]) -> None:
        """Read in bulk what these messages will need. Their accounts are already loaded."""

    @abstractmethod
    def handle(self, slot: Slot[S], message: Any) -> Outcome: ...

    def wake(self, slot: Slot[S]) -> None:
        """The account's `wake_on` has come. It must be left later than today, or None."""
        slot.wake_on = None

    def prefetch_for_waking(self, accounts: Sequence[str]) -> None:
        self.accounts.prefetch(accounts)

    def flush(self) -> None:
        self.accounts.flush()
