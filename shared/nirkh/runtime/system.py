"""A running Nirkh as commands and the gateway see it, whether embedded or a cluster."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import Engine

from nirkh.catalogue.lookup import Catalogue
from nirkh.model.inputs import Input
from nirkh.runtime import intake
from nirkh.runtime.service import Service, Tally
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.tariff_cache import TariffCache


class System(ABC):
    def __init__(self, services: Sequence[type[Service[Any]]], engine: Engine, tariffs: TariffCache) -> None:
        self.services = services
        self.engine = engine
        self.tariffs = tariffs
        self.partitions = self.clock().partitions

    def clock(self) -> intake.Clock:
        with reading(self.engine) as connection:
            return intake.read_clock(connection)

    def catalogue(self) -> Catalogue:
        """The version last activated."""
        with reading(self.engine) as connection:
            return self.tariffs.get(connection, intake.read_clock(connection).catalogue)

    def submit(self, messages: Iterable[Input]) -> None:
        """The messages are durable when this returns. `push` hurries them on."""
        with self.engine.begin() as connection:
            intake.submit(connection, messages, self.partitions)

    @abstractmethod
    def push(self) -> Iterator[tuple[str, Tally]]:
        """Move submitted messages on. Yields the counts of whatever work this process does itself."""

    @abstractmethod
    def backlog(self) -> int:
        """How many messages are still on their way to the ledger."""

    def dependencies(self) -> dict[str, bool]:
        """Whether each dependency besides the database answers."""
        return {}

    def close(self) -> None:
        self.engine.dispose()
