"""Feed the script to the cluster from a thread: each step once and in order, whatever is down."""

import threading
from collections.abc import Sequence
from contextlib import suppress

from sqlalchemy.exc import DBAPIError

from nirkh.runtime.cluster.client import Cluster
from nirkh.runtime.errors import KafkaUnavailable
from nirkh.runtime.intake import read_clock
from nirkh.runtime.store.lane import INTAKE, lanes_of
from tests.chaos.script import Step

_PAUSE_S = 0.05


class Feeder:
    """It goes no further than `allowed`, so that some of the script is left for every fault."""

    def __init__(self, cluster: Cluster, script: Sequence[Step]) -> None:
        self.fed = self.allowed = 0
        self.error: Exception | None = None
        self._cluster, self._script = cluster, script
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="feeder", daemon=True)

    @property
    def left(self) -> int:
        return len(self._script) - self.allowed

    @property
    def idle(self) -> bool:
        return self.fed == self.allowed

    def allow(self, steps: int) -> None:
        self.allowed += min(steps, self.left)

    def __enter__(self) -> "Feeder":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join(timeout=30)

    def _run(self) -> None:
        try:
            while not self._stopping.wait(_PAUSE_S):
                if not self.idle and self._submit(self._script[self.fed]):
                    # What is not relayed now stays in the outbox, for the next push or a rating worker.
                    with suppress(DBAPIError, KafkaUnavailable):
                        self._cluster.push()
                    self.fed += 1
        except Exception as error:
            self.error = error

    def _submit(self, step: Step) -> bool:
        """A commit that was cut off may have happened. The intake's count of messages says whether it did."""
        before = None
        while not self._stopping.is_set():
            try:
                with self._cluster.engine.begin() as connection:
                    read_clock(connection, lock=True)
                    written = sum(lane.last_written for lane in lanes_of(connection, INTAKE))
                    if before in (None, written):
                        before = written
                        step.submit(connection, self._cluster)
                return True
            except DBAPIError:
                self._stopping.wait(_PAUSE_S)
        return False
