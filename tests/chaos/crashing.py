"""Crash `nirkh ARGUMENTS --data FOLDER/N` at its Nth step and run it again, for every N. Prints each step crashed at.

It is a process of its own because forking pytest, with its threads, is not safe.
"""

import os
import signal
import sys
from itertools import count
from pathlib import Path
from unittest.mock import patch

from sqlalchemy import Engine, event
from sqlalchemy.pool import Pool

from nirkh.catalogue import loader
from nirkh_cli.main import main


def nirkh(arguments):
    sys.argv = ["nirkh", *map(str, arguments)]
    try:
        main()
    except SystemExit as ended:
        return ended.code or 0
    return 0


def die_at(step):
    """The steps are: before each statement that writes, before each commit, and after it."""
    steps, committed = count(), []

    def take(name):
        if next(steps) == step:
            print(name, flush=True)
            os.kill(os.getpid(), signal.SIGKILL)

    @event.listens_for(Engine, "before_cursor_execute")
    def before_statement(connection, cursor, statement, *_):
        if not statement.lstrip().startswith(("SELECT", "BEGIN", "PRAGMA")):
            take(" ".join(statement.split()[:3]))

    @event.listens_for(Engine, "commit")
    def before_commit(connection):
        take("before COMMIT")
        committed.append(connection)

    @event.listens_for(Pool, "checkin")
    def after_commit(*_):
        if committed:
            committed.clear()
            take("after COMMIT")


def forked(arguments, *, dying_at=None):
    if pid := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    status = 70
    try:
        if dying_at is not None:
            die_at(dying_at)
        status = nirkh(arguments)
    finally:
        os._exit(status)


def crash_everywhere(folder, arguments):
    # This also imports all that a run needs, so that the children start at once.
    assert nirkh([*arguments, "--data", folder / "undisturbed"]) == 0
    for step in range(1000):
        command = [*arguments, "--data", folder / str(step)]
        if (status := forked(command, dying_at=step)) == 0:
            return
        assert status == -signal.SIGKILL, f"step {step} ended with {status}"
        assert forked(command) == 0, f"it could not run again after step {step}"
    raise AssertionError("the run never finished")


if __name__ == "__main__":
    # Reading the catalogue's YAML would take most of each run.
    with patch.object(loader, "load", return_value=loader.load()):
        crash_everywhere(Path(sys.argv[1]), sys.argv[2:])
