"""A cluster as its clients see it: write to the outbox, relay to Kafka, and let the workers do the rest."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from sqlalchemy import Engine

from nirkh.model.errors import Refusal
from nirkh.runtime.cluster.broker import Broker
from nirkh.runtime.cluster.losses import stop_broken_lanes
from nirkh.runtime.cluster.relay import relay
from nirkh.runtime.cluster.settings import Settings
from nirkh.runtime.errors import KafkaUnavailable
from nirkh.runtime.service import Service, Tally
from nirkh.runtime.store.database import reading
from nirkh.runtime.store.lane import INPUTS, count_unsent, lanes_of, partitions_with_unsent, written_to
from nirkh.runtime.store.tariff_cache import TariffCache
from nirkh.runtime.system import System


class Cluster(System):
    def __init__(
        self, services: Sequence[type[Service[Any]]], engine: Engine, tariffs: TariffCache, settings: Settings
    ) -> None:
        super().__init__(services, engine, tariffs)
        self.settings = settings

    @cached_property
    def broker(self) -> Broker:
        return Broker(self.settings)

    def push(self) -> Iterator[tuple[str, Tally]]:
        with reading(self.engine) as connection:
            partitions = partitions_with_unsent(connection, INPUTS)
        relay(self.engine, self.broker, INPUTS, partitions)
        return iter(())

    def backlog(self) -> int:
        """Counted along the flow, so that a message cannot slip from a part not yet counted to one that has been."""
        waiting = 0
        for service in self.services:
            with reading(self.engine) as connection:
                waiting += count_unsent(connection, service.reads)
            ends = self.broker.end_offsets(service.reads, range(self.partitions))
            with reading(self.engine) as connection:
                lanes = lanes_of(connection, service.name)
                written = written_to(connection, service.reads)
            for lane, sent in zip(lanes, written, strict=True):
                if lane.stopped:
                    raise Refusal(f"{lane.stopped}. The {service.name} service waits for `nirkh recover`.")
                unread = sent.last_sent - sent.first_kept + 1
                waiting += max(ends[lane.partition] - lane.last_offset - 1, unread) + lane.sweeping
        with reading(self.engine) as connection:
            return waiting + count_unsent(connection, self.services[-1].writes)

    def losses(self) -> list[str]:
        """Stop each lane whose messages Kafka has lost. Returns why each stopped lane is so."""
        for service in self.services:
            stop_broken_lanes(self.engine, self.broker, service, range(self.partitions))
        with reading(self.engine) as connection:
            lanes = [lane for service in self.services for lane in lanes_of(connection, service.name)]
        return [lane.stopped for lane in lanes if lane.stopped]

    def dependencies(self) -> dict[str, bool]:
        try:
            kafka = bool(self.broker.end_offsets(INPUTS, [0]))
        except KafkaUnavailable:
            kafka = False
        return {"kafka": kafka, "redis": bool(self.tariffs.shared and self.tariffs.shared.reachable())}

    def close(self) -> None:
        if "broker" in self.__dict__:
            self.broker.close()
        super().close()
