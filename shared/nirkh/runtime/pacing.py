"""Faust's Kafka transport, made to fetch less often. Faust has no setting for a fetch's least size."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

from faust.transport.drivers import aiokafka

# Under aiokafka's 0.1 s, after which it would leave a partition with unread messages out of its next long poll.
_PAUSE_SECONDS = 0.05
_A_BACKLOG = 200


class _PacedConsumer(aiokafka.Consumer):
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
