"""Migrate a folder or a PostgreSQL URL in a process of its own: `python -m tests.formats.migrating PLACE WHEN`.

WHEN is the number of writes after which the process is killed, or `together` to wait for a line on stdin after it
has found the old format.
"""

import os
import signal
import sys
from itertools import count
from pathlib import Path

from sqlalchemy import event

from nirkh.runtime.store import database


def engine_for(place):
    return database.sqlite_engine(Path(place)) if Path(place).is_dir() else database.postgres_engine(place)


def die_after(engine, last_write):
    writes = count(1)

    @event.listens_for(engine, "after_cursor_execute")
    def die(connection, cursor, statement, *_):
        if statement.startswith("BEGIN"):
            # As with a large database, what is not yet committed must reach the disk.
            cursor.execute("PRAGMA cache_size=1")
        elif not statement.lstrip().startswith(("SELECT", "PRAGMA")) and next(writes) == last_write:
            os.kill(os.getpid(), signal.SIGKILL)


def wait_after_looking():
    look = database.schema_version

    def look_and_wait(engine):
        database.schema_version = look
        print(version := look(engine), flush=True)
        sys.stdin.readline()
        return version

    database.schema_version = look_and_wait


if __name__ == "__main__":
    place, when = sys.argv[1:]
    engine = engine_for(place)
    if when == "together":
        wait_after_looking()
    else:
        die_after(engine, int(when))
    database.migrate(engine)
