"""The gateway's chores: moving submitted messages on, sending the day tick, and watching its dependencies."""

import logging
import threading
import time

from sqlalchemy.exc import SQLAlchemyError

from nirkh.runtime import pending_rows
from nirkh.runtime.errors import KafkaUnavailable
from nirkh_gateway.context import Gateway

_IDLE_SECONDS = 1
log = logging.getLogger(__name__)


class Background:
    """Ticks come with each new day, and every `tick_seconds` so that gathered corrections are issued."""

    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="background", daemon=True)
        self._ticked_at: float | None = None
        self.working = False
        self.dependencies: dict[str, bool] | None = None

    def start(self) -> None:
        self._thread.start()
        threading.Thread(target=self._watch, name="watch", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()
        self._gateway.submitted.set()
        self._thread.join(timeout=10)

    def _watch(self) -> None:
        """A dead broker takes seconds to time out, which a probe must not wait for."""
        while not self._stopping.is_set():
            self.dependencies = self._gateway.system.dependencies()
            self._stopping.wait(_IDLE_SECONDS)

    def _run(self) -> None:
        while not self._stopping.is_set():
            self._gateway.submitted.clear()
            try:
                self._push()
                self._tick()
                self.working = True
            except Exception as error:
                self.working = False
                outage = isinstance(error, SQLAlchemyError | KafkaUnavailable)
                log.warning("Will try again", extra={"cause": str(getattr(error, "orig", error))}, exc_info=not outage)
                self._gateway.metrics.retries.labels("gateway").inc()
                self._stopping.wait(_IDLE_SECONDS)
            self._gateway.submitted.wait(_IDLE_SECONDS)

    def _push(self) -> None:
        for service, tally in self._gateway.system.push():
            self._gateway.metrics.count(service, tally)
            self._gateway.metrics.observe_latency(tally)
            if self._stopping.is_set():
                return

    def _tick(self) -> None:
        system = self._gateway.system
        today = self._gateway.today()
        recently = self._ticked_at is not None and time.monotonic() - self._ticked_at < self._gateway.tick_seconds
        up_to_date = recently and system.clock().today == today
        if up_to_date or not self._gateway.tick_seconds:
            return
        for _ in pending_rows.submit_day_by_day(system.engine, today):
            self._push()
            if self._stopping.is_set():
                return
        self._ticked_at = time.monotonic()
