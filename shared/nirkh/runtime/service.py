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
from nirkh.model.fields import Record
from nirkh.model.inputs import AccountMessage
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.account_states import AccountRow, AccountStates
from nirkh.runtime.store.bulk import insert_all
from nirkh.runtime.store.database import now_ms
from nirkh.runtime.store.dead_letters import INPUT, DeadLetter, dead_letter_id
from nirkh.runtime.store.document_cache import DocumentCache
from nirkh.runtime.store.lane import Lane
from nirkh.runtime.store.tables import outbox
from nirkh.runtime.store.tariff_cache import TariffCache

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
    """One transaction on one lane: a unit of work. Nothing in it is seen until all of it is."""

    def __init__(self, connection: Connection, lane: Lane, topic: str | None, tariffs: TariffCache) -> None:
        self.connection = connection
        self.lane = lane
        self.tally = Tally()
        self.started_ms = self.received_ms = now_ms()
        self.passed_on: dict[bytes, Record] = {}
        self._topic = topic or ""
        self._tariffs = tariffs
        self._outgoing: list[dict[str, Any]] = []
        self._dead_letters: dict[str, DeadLetter | None] = {}
        self._document_caches: list[DocumentCache[Any]] = []

    @property
    def today(self) -> date | None:
        return self.lane.today

    def catalogue(self, version: str | None = None) -> Catalogue:
        """The lane's active version, or a named one."""
        return self._tariffs.get(self.connection, version or self.lane.catalogue)

    def documents(self, table: Table, model: type[D]) -> DocumentCache[D]:
        self._document_caches.append(cache := DocumentCache(self.connection, table, model))
        return cache

    def send(self, account: str | None, value: bytes, attributes: Mapping[str, str] | None = None) -> int:
        """Returns the message's number on the lane."""
        row = self.lane.next_row(self._topic, account, value, received_ms=self.received_ms, written_ms=self.started_ms)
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
        name = self.lane.service
        key = dead_letter_id(name, content.encode())
        return self.keep(DeadLetter(key, name, message.account, message.origin, reason, INPUT, message.to_json()))

    def keep(self, item: DeadLetter) -> Outcome:
        self._dead_letters[item.id] = item
        return Outcome.SET_ASIDE

    def withdraw(self, identity: str) -> None:
        self._dead_letters[dead_letter_id(self.lane.service, identity.encode())] = None

    def flush(self) -> None:
        for cache in self._document_caches:
            cache.flush()
        insert_all(self.connection, outbox, self._outgoing)
        self.tally["sent",] = len(self._outgoing)
        dead_letters.keep(self.connection, [item for item in self._dead_letters.values() if item])
        dead_letters.remove(self.connection, [name for name, item in self._dead_letters.items() if item is None])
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
        self.accounts = AccountStates(work.connection, self.table, state, work.lane.partition)

    @staticmethod
    @abstractmethod
    def reader() -> TypeAdapter[Record]:
        """Parses the topic that it reads."""

    @abstractmethod
    def prefetch(self, messages: Sequence[Any]) -> None:
        """Read in bulk what these messages will need. Their accounts are already loaded."""

    @abstractmethod
    def handle(self, slot: AccountRow[S], message: Any) -> Outcome:
        """Apply one message. `slot` is the row of its account."""

    def wake(self, slot: AccountRow[S]) -> None:
        """The account's `wake_on` has come. It must be left later than today, or None."""
        slot.wake_on = None

    def prefetch_for_waking(self, accounts: Sequence[str]) -> None:
        self.accounts.prefetch(accounts)

    def flush(self) -> None:
        self.accounts.flush()
