"""The life of one child process: start it, wait until it serves, stop it, start it again."""

import signal
import subprocess
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psutil

from deploy.local.ports import HOST, free_port, is_free

START_TIMEOUT_S = 120.0
STOP_TIMEOUT_S = 30.0
_POLL_S = 0.05
_TAIL_LINES = 30


class StartError(Exception):
    """Something could not be started. The message says why."""


class Child(ABC):
    """A server with a port and a log. Both, and its data, stay the same from one start to the next."""

    _stop_signal = signal.SIGTERM

    def __init__(self, name: str, dir: Path, *, port: int | None = None) -> None:
        self.name = name
        self.dir = dir.absolute()
        self.port = port or free_port()
        self.log = self.dir / f"{name}.log"
        self._process: subprocess.Popen[bytes] | None = None
        self._log_start = 0

    @abstractmethod
    def _prepare(self) -> Sequence[str | Path]:
        """Write what the server needs on disk, and give its command line."""

    @abstractmethod
    def _serves(self) -> bool: ...

    def _process_options(self) -> dict[str, Any]:
        return {}

    @property
    def pid(self) -> int:
        if self._process is None:
            raise RuntimeError(f"{self.name} has not been started")
        return self._process.pid

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def exit_status(self) -> int | None:
        """How the last run ended: negative for a signal, None if none has ended."""
        return self._process.poll() if self._process else None

    def start(self) -> Self:
        start_all([self])
        return self

    def launch(self, *, own_session: bool = False) -> None:
        """Start without waiting. In its own session, the child does not get the terminal's Ctrl-C."""
        if self.running:
            return
        if not is_free(self.port):
            raise StartError(f"{self.name} cannot start: {HOST}:{self.port} is in use")
        self.dir.mkdir(parents=True, exist_ok=True)
        command = self._prepare()
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=own_session,
                **self._process_options(),
            )

    def wait_until_ready(self, *, timeout_s: float = START_TIMEOUT_S) -> None:
        deadline = time.monotonic() + timeout_s
        while self.running:
            if self._serves():
                return
            if time.monotonic() > deadline:
                raise StartError(f"{self.name} was not ready after {timeout_s:.0f} s. {self.log_tail()}")
            time.sleep(_POLL_S)
        raise StartError(f"{self.name} exited with status {self.exit_status}. {self.log_tail()}")

    def stop(self, *, timeout_s: float = STOP_TIMEOUT_S) -> int | None:
        """Ask it to stop, kill it if it has not in time, and give its exit status."""
        if self._process is not None:
            self._process.send_signal(self._stop_signal)
            self.thaw()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout_s)
        self.kill()
        return self.exit_status

    def kill(self) -> None:
        """SIGKILL it and whatever it forked, as a crash would."""
        if self._process is None or not self.running:
            return
        self.freeze()  # so that it forks nothing more
        forked = psutil.Process(self.pid).children(recursive=True)
        self._process.kill()
        for process in forked:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self._process.wait()
        for process in forked:
            with suppress(psutil.NoSuchProcess):
                while process.status() != psutil.STATUS_ZOMBIE:
                    time.sleep(_POLL_S)

    def freeze(self) -> None:
        if self._process is not None:
            self._process.send_signal(signal.SIGSTOP)

    def thaw(self) -> None:
        if self._process is not None:
            self._process.send_signal(signal.SIGCONT)

    def output(self) -> str:
        """What it has logged since its last start."""
        with self.log.open("rb") as log:
            log.seek(self._log_start)
            return log.read().decode(errors="replace")

    def log_tail(self) -> str:
        return "\n".join([f"The end of {self.log}:", *self.output().splitlines()[-_TAIL_LINES:]])

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()


def start_all(children: Sequence[Child]) -> None:
    """Start them side by side and wait for all. If one fails, none is left running."""
    try:
        for child in children:
            child.launch()
        for child in children:
            child.wait_until_ready()
    except BaseException:
        for child in children:
            child.kill()
        raise


def run_step(what: str, command: Sequence[str | Path], **options: Any) -> str:
    """Run a command that a start depends on, and give its output."""
    done: subprocess.CompletedProcess[str] = subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )
    if done.returncode != 0:
        tail = "\n".join(done.stdout.splitlines()[-_TAIL_LINES:])
        raise StartError(f"{what} failed with status {done.returncode}:\n{tail}")
    return done.stdout
