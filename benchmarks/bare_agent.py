"""The yardstick on Kafka: a Faust agent that takes one reading a message and only adds it up. It prints its rate."""

import asyncio
import os
import sys
import tempfile
import time
from typing import Any

import faust


async def main(brokers: str, topic: str, expected: int) -> None:
    app = faust.App(
        f"{topic}.agent",
        broker=f"kafka://{brokers}",
        datadir=tempfile.gettempdir(),
        topic_allow_declare=False,
        topic_disable_leader=True,
        web_enabled=False,
    )

    @app.agent(app.topic(topic))
    async def add_up(stream: Any) -> None:
        count, wh, started = 0, 0, 0.0
        async for reading in stream:
            started = started or time.perf_counter()
            count, wh = count + 1, wh + reading["wh"]
            if count == expected:
                print(count / (time.perf_counter() - started), flush=True)
                os._exit(0)

    await app.start()
    await asyncio.sleep(300)


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1], sys.argv[2], int(sys.argv[3])))
