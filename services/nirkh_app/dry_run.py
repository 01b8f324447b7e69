"""The folder that a dry run works in."""

import shutil
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FrameType


@contextmanager
def scratch_copy(data: Path) -> Iterator[Path]:
    """A temporary folder with a copy of the data folder's database, if it has one."""
    from nirkh.runtime.store.database import DATABASE_FILE
    from nirkh_app.copies import copy_database

    with TemporaryDirectory(prefix="nirkh-dry-run-") as name, ExitStack() as handlers:
        for number in (signal.SIGINT, signal.SIGTERM):
            handlers.enter_context(_removed_on(number, Path(name)))
        if (data / DATABASE_FILE).is_file():
            copy_database(data, Path(name))
        yield Path(name)


@contextmanager
def _removed_on(number: signal.Signals, folder: Path) -> Iterator[None]:
    """These signals end the command at once, which would leave a copy of the books behind."""
    usual = signal.getsignal(number)

    def remove(_: int, __: FrameType | None) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        signal.signal(number, usual)
        signal.raise_signal(number)

    if usual is not signal.SIG_IGN:
        signal.signal(number, remove)
    try:
        yield
    finally:
        signal.signal(number, usual)
