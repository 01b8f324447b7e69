"""Faust's Kafka transport, made to fetch less often and only what is committed. It has a setting for neither."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

from faust.transport.drivers import aiokafka

# Under aiokafka's 0.1 s, after which it would leave a partition with unread messages out of its next long poll.
_PAUSE_SECONDS = 0.05
_A_BACKLOG = 200


class _CommittedOnly(aiokafka.AIOKafkaConsumerThread):
    def _create_worker_consumer(self, transport: aiokafka.Transport) -> Any:
        """Faust itself leaves out aborted transactions only in its `exactly_once` mode."""
        consumer = super()._create_worker_consumer(transport)
        consumer._isolation_level = "read_committed"
        return consumer


class _PacedConsumer(aiokafka.Consumer):
    def _new_consumer_thread(self) -> aiokafka.AIOKafkaConsumerThread:
        return _CommittedOnly(self, loop=self.loop, beacon=self.beacon)

    async def getmany(self, timeout: float) -> AsyncIterator[Any]:
        """Under a steady trickle, fetching every few messages took so much CPU that bills queued."""
        count = 0
        async for message in super().getmany(timeout):
            count += 1
            yield message
        if 0 < count < _A_BACKLOG:
            await asyncio.sleep(_PAUSE_SECONDS)


class PacedTransport(aiokafka.Transport):
    Consumer = _PacedConsumer
