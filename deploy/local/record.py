"""A record on disk of a cluster's processes, so that another terminal can stop them and no others."""

import json
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import psutil

# Start times are worked out from the boot time, which moves a little as the clock is adjusted.
_SAME_START_S = 2.0


class ProcessRecord:
    def __init__(self, path: Path) -> None:
        self._path = path

    def write(self, pids: Iterable[int]) -> None:
        started = {}
        for pid in pids:
            with suppress(psutil.NoSuchProcess):
                started[pid] = psutil.Process(pid).create_time()
        draft = self._path.with_suffix(".new")
        draft.write_text(json.dumps(started))
        draft.replace(self._path)

    def living(self) -> list[psutil.Process]:
        """Ids are reused, so a process counts only if it also started when the record says."""
        try:
            started: dict[str, float] = json.loads(self._path.read_text())
        except FileNotFoundError:
            return []
        found = []
        for pid, start in started.items():
            with suppress(psutil.NoSuchProcess):
                process = psutil.Process(int(pid))
                if abs(process.create_time() - start) < _SAME_START_S and _is_alive(process):
                    found.append(process)
        return found

    def clear(self) -> None:
        self._path.unlink(missing_ok=True)


def end(process: psutil.Process, *, timeout_s: float) -> None:
    """Ask a process that is not our child to stop, and kill it if it has not in time."""
    deadline = time.monotonic() + timeout_s
    with suppress(psutil.NoSuchProcess):
        process.terminate()
        while _is_alive(process):
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.1)


def _is_alive(process: psutil.Process) -> bool:
    return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
