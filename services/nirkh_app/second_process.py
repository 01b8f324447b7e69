"""A second process that shares a large run's batches. The run does not depend on it: it does whatever is left."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from nirkh_app.gc_settings import collect_seldom

# Smaller files are billed before another interpreter has started.
LEAST_BYTES = 256 * 2**10
_IDLE_SECONDS = 0.02


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class SecondProcess:
    """Make it early, so that its imports overlap ours."""

    def __init__(self, folder: Path, files: Sequence[Path]) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        if cores() > 1 and sum(path.stat().st_size for path in files if path.is_file()) >= LEAST_BYTES:
            # In a group of its own, it is spared the terminal's Ctrl-C and the traceback that would follow.
            command = [sys.executable, "-P", "-m", __name__, os.fspath(folder)]
            with suppress(OSError):
                self._process = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, process_group=0)

    @contextmanager
    def working(self) -> Iterator[None]:
        """While the database is open. It must end first, because the last to close folds the WAL into the file."""
        if self._process and self._process.stdin:
            with suppress(BrokenPipeError):
                self._process.stdin.write(b"\n")
        with closing(self):
            yield

    def close(self) -> None:
        if process := self._process:
            self._process = None
            with process:
                process.kill()


def _end_with_the_run() -> None:
    sys.stdin.read()
    os._exit(0)


def _share_the_run(folder: Path) -> None:
    from nirkh_app.wiring import open_embedded

    if not sys.stdin.readline():
        return
    threading.Thread(target=_end_with_the_run, daemon=True).start()
    with suppress(Exception), closing(open_embedded(folder)) as system:
        while True:
            list(system.push())
            time.sleep(_IDLE_SECONDS)
    # Whatever stopped this process, the run meets on the same batch, and reports.
    os._exit(1)


if __name__ == "__main__":
    collect_seldom()
    _share_the_run(Path(sys.argv[1]))
