"""One service as a Faust app. Faust shares out the partitions and delivers; the store decides what has happened."""

import asyncio
import logging
import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import faust
from sqlalchemy.exc import SQLAlchemyError

from nirkh.runtime.cluster.broker import Broker, delivery_of, tls_context
from nirkh.runtime.cluster.faust_transport import PacedTransport
from nirkh.runtime.cluster.partitions import Partitions
from nirkh.runtime.cluster.settings import Settings
from nirkh.runtime.errors import BrokenLane, KafkaUnavailable
from nirkh.runtime.monitoring.health import database_answers, serve_health
from nirkh.runtime.monitoring.metrics import Metrics
from nirkh.runtime.stage import Stage
from nirkh.runtime.store.lane import Delivery

_MESSAGES_A_BATCH = 2000
_BATCH_SECONDS = 0.05
_TEND_SECONDS = 2
_LONGEST_PAUSE_SECONDS = 4
_STOP_SECONDS = 10
_QUIET_SECONDS = 10
log = logging.getLogger(__name__)


class Worker:
    def __init__(self, stage: Stage, broker: Broker, settings: Settings) -> None:
        self._stage = stage
        self._settings = settings
        self._name = stage.service.name
        self._topic = settings.topic(stage.service.reads)
        self._metrics = Metrics([stage.service], stage.engine, stage.tariffs)
        self._partitions = Partitions(stage, broker, self._metrics)
        self._session_seconds = broker.session_seconds()
        # One thread, so that a partition's work is done in the order it was asked for.
        self._executor = ThreadPoolExecutor(1, "lanes")
        self._stopping = threading.Event()
        self._up = {"kafka": False, "group": False, "lanes": True}
        self._quiet_until = 0.0

    def run(self, port: int) -> bool:
        """Until SIGTERM or SIGINT. False if Faust crashed, in which case the process should be started again."""
        server = serve_health(self._settings.host, port, self._metrics, self._dependencies)
        try:
            with tempfile.TemporaryDirectory() as unused:
                return asyncio.run(self._serve(unused))
        finally:
            self._stopping.set()
            self._executor.shutdown()
            server.shutdown()

    def _dependencies(self) -> dict[str, bool]:
        shared = self._stage.tariffs.shared
        redis_answers = bool(shared and shared.reachable())
        return {"database": database_answers(self._stage.engine), "redis": redis_answers, **self._up}

    async def _serve(self, folder: str) -> bool:
        stop = asyncio.Event()
        app = self._app(folder)
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        asked = asyncio.create_task(stop.wait())
        running = asyncio.create_task(self._run_app(app))
        await asyncio.wait([asked, running], return_when=asyncio.FIRST_COMPLETED)
        self._stopping.set()
        self._up["group"] = False
        # Faust cannot stop while Kafka is down. Nothing is lost by leaving: uncommitted work is delivered again.
        deadline = threading.Timer(_STOP_SECONDS, os._exit, [0 if stop.is_set() else 1])
        deadline.daemon = True
        deadline.start()
        if running.done():
            log.error("Faust stopped", exc_info=running.exception() or app.crash_reason)
        running.cancel()
        await app.stop()
        log.info("Stopped")
        return stop.is_set()

    async def _run_app(self, app: Any) -> None:
        await app.start()
        log.info("Started")
        while not app.should_stop:
            assigned = {where.partition for where in app.consumer.assignment() if where.topic == self._topic}
            self._up["group"] = not app.rebalancing
            await self._off_loop(partial(self._attempt, partial(self._tend, assigned)))
            await asyncio.sleep(_TEND_SECONDS if self._up["group"] else 0.1)

    def _tend(self, assigned: set[int]) -> Iterator[None]:
        yield from self._partitions.tend(assigned)
        self._up.update(kafka=True, lanes=True)

    def _app(self, folder: str) -> Any:
        settings = self._settings
        session_seconds = self._session_seconds
        if session_seconds != settings.session_seconds:
            log.warning("The brokers allow no session under %g s, so the consumer group uses that", session_seconds)
        app = faust.App(
            f"{settings.prefix}.{self._name}",
            broker=[f"kafka://{address.strip()}" for address in settings.kafka.split(",")],
            broker_credentials=_credentials(settings),
            broker_session_timeout=session_seconds,
            broker_heartbeat_interval=min(session_seconds / 4, 1),
            broker_rebalance_timeout=session_seconds + 10,
            broker_request_timeout=session_seconds + 20,
            broker_max_poll_records=_MESSAGES_A_BATCH,
            consumer_auto_offset_reset="earliest",
            datadir=folder,
            stream_buffer_maxsize=2 * _MESSAGES_A_BATCH,
            stream_recovery_delay=0,
            # A rebalance need not wait for acknowledgements: the lane's lock and stored offset keep the order.
            stream_wait_empty=False,
            table_standby_replicas=0,
            topic_allow_declare=False,
            topic_disable_leader=True,
            web_enabled=False,
        )
        app.transport = PacedTransport(app.conf.broker_consumer, app)
        topic = app.topic(self._topic, key_serializer="raw", value_serializer="raw", allow_empty=True)

        @app.agent(topic, name=self._name)
        async def consume(stream: Any) -> None:
            # Faust's other ways of reading acknowledge a message even when its handler raised.
            async for events in stream.noack_take(_MESSAGES_A_BATCH, within=_BATCH_SECONDS):
                if await self._off_loop(partial(self._take, [event.message for event in events])):
                    for event in events:
                        event.ack()

        return app

    async def _off_loop(self, work: Callable[[], bool]) -> bool:
        return await asyncio.get_running_loop().run_in_executor(self._executor, work)

    def _take(self, messages: list[Any]) -> bool:
        """Retry in place until it is all committed or its lane has stopped. False only when the worker is stopping."""
        batches: dict[int, list[Delivery]] = {}
        for m in messages:
            delivery = delivery_of(m.offset, m.key, m.value, m.headers, int(m.timestamp * 1000))
            batches.setdefault(m.partition, []).append(delivery)
        for partition, deliveries in batches.items():
            pause = 0.25
            while not self._attempt(partial(self._partitions.take, partition, deliveries)):
                if self._stopping.wait(pause):
                    return False
                pause = min(pause * 2, _LONGEST_PAUSE_SECONDS)
        return True

    def _attempt(self, work: Callable[[], Iterator[None]]) -> bool:
        try:
            return not self._stopping.is_set() and not any(self._stopping.is_set() for _ in work())
        except BrokenLane as loss:
            # Trying again would only hold up the other lanes. The messages stay on Kafka.
            self._up.update(kafka=True, lanes=False)
            if time.monotonic() >= self._quiet_until:
                self._quiet_until = time.monotonic() + _QUIET_SECONDS
                log.error("A lane has stopped until `nirkh recover`", extra={"cause": str(loss)})
            return True
        except (KafkaUnavailable, SQLAlchemyError) as error:
            if isinstance(error, KafkaUnavailable):
                self._up["kafka"] = False
            log.warning("Will try again", extra={"cause": str(getattr(error, "orig", error))})
        except Exception:
            log.exception("Will try again")
        self._metrics.retries.labels(self._name).inc()
        return False


def _credentials(settings: Settings) -> Any:
    context = tls_context(settings)
    if settings.kafka_password is None:
        return context
    return faust.SASLCredentials(
        username=settings.kafka_username,
        password=settings.kafka_password.get_secret_value(),
        ssl_context=context,
        mechanism=settings.kafka_sasl_mechanism,
    )
