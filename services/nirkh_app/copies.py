"""Copies of an embedded data folder: to return to after a mistyped date, and for a dry run to work on."""

import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path

from filelock import FileLock

from nirkh.model.errors import Refusal
from nirkh.runtime.store.database import DATABASE_FILE, SCHEMA_VERSION
from nirkh_app.clock import today

_COPIES = "copies"
_NUMBERED = re.compile(r"(\d+)-")
_WAL = f"{DATABASE_FILE}-wal"
# Written once a copy is whole. Only a copy that has it is ever deleted.
_NOTE = "note"
_IN_STEP = "Billing was not past today.\n"
_AHEAD = "Billing was already past today.\n"
_SECONDS_FOR_OTHERS_TO_CLOSE = 2


def day_reached(folder: Path) -> date | None:
    """The day that a folder's billing has reached, found without making or migrating anything."""
    if not (folder / DATABASE_FILE).is_file():
        return None
    with _opened_unchanged(folder) as database:
        if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'clock'").fetchone():
            return None
        row = database.execute("SELECT today FROM clock").fetchone()
    return date.fromisoformat(row[0]) if row and row[0] else None


def copy_database(folder: Path, to: Path) -> None:
    """Copy the database as it is at one moment, in whatever format it has."""
    with _opened_unchanged(folder) as database:
        _write_copy(database, to)


def back_up(folder: Path, to: Path) -> None:
    if not (folder / DATABASE_FILE).is_file():
        raise Refusal(f"{folder} holds no Nirkh data; name the folder with --data")
    if (to / DATABASE_FILE).exists():
        raise Refusal(f"{to} already holds Nirkh data; name a new folder")
    copy_database(folder, to)


def keep_copy(folder: Path, *, before: date) -> list[Path]:
    """Copy the folder into itself, and delete the copies that this one outdates. Returns the rest, newest first."""
    with _copies_locked(folder):
        made = _next_copy(folder, f"before-{before}")
        copy_database(folder, made)
        ahead = (day_reached(made) or date.min) > today()
        (made / _NOTE).write_text(_AHEAD if ahead else _IN_STEP)
        earlier = [path for _, path in reversed(_numbered(folder)) if path != made and _is_as_kept(path)]
        # Running ahead again must not cost the way back to the present.
        in_step = [path for path in earlier if (path / _NOTE).read_text() == _IN_STEP]
        spared = in_step[:1] if ahead else []
        for path in earlier:
            if path not in spared:
                shutil.rmtree(path)
    return [made, *spared]


def restore(copy: Path, folder: Path) -> Path:
    """Put a copy's database in place of the folder's, in one transaction. Returns where the replaced one is kept."""
    for each in (copy, folder):
        if not (each / DATABASE_FILE).is_file():
            raise Refusal(f"{each} holds no Nirkh data")
    if (copy / DATABASE_FILE).samefile(folder / DATABASE_FILE):
        raise Refusal(f"{copy} is the data folder itself; name the copy to return to")
    _check_format(copy)
    with _copies_locked(folder), _opened_unchanged(copy) as source, _opened_exclusively(folder) as target:
        replaced = _next_copy(folder, "replaced")
        _write_copy(target, replaced)
        source.backup(target)
    return replaced


def _check_format(folder: Path) -> None:
    with _opened_unchanged(folder) as database:
        (version,) = database.execute("SELECT version_num FROM alembic_version").fetchone()
    if version > SCHEMA_VERSION:
        raise Refusal(f"{folder} is of format {version}, from a later Nirkh; this one reads up to {SCHEMA_VERSION}")


@contextmanager
def _opened_unchanged(folder: Path) -> Iterator[sqlite3.Connection]:
    """A writer would fold a WAL file into the database on closing, and a reader would leave a new one behind."""
    mode = "ro" if (folder / _WAL).exists() else "rw"
    address = f"{(folder / DATABASE_FILE).absolute().as_uri()}?mode={mode}"
    try:
        with closing(sqlite3.connect(address, uri=True, timeout=60)) as database:
            yield database
    except sqlite3.Error as error:
        raise Refusal(f"The database in {folder} cannot be read: {error}") from None


@contextmanager
def _opened_exclusively(folder: Path) -> Iterator[sqlite3.Connection]:
    """SQLite grants this lock only while no other process has the database open."""
    try:
        with closing(sqlite3.connect(folder / DATABASE_FILE, timeout=_SECONDS_FOR_OTHERS_TO_CLOSE)) as database:
            database.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
            yield database
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise Refusal(f"Another process has {folder} open; stop it, and run this again") from None
        raise Refusal(f"The database in {folder} was not replaced: {error}") from None


def _write_copy(database: sqlite3.Connection, to: Path) -> None:
    """The copy gets its name only when it is whole."""
    to.mkdir(mode=0o700, parents=True, exist_ok=True)
    partial = to / f"{DATABASE_FILE}.partial"
    partial.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(partial)) as copy:
            database.backup(copy)
    except sqlite3.Error as error:
        partial.unlink(missing_ok=True)
        raise Refusal(f"The copy in {to} failed: {error}") from None
    partial.rename(to / DATABASE_FILE)


@contextmanager
def _copies_locked(folder: Path) -> Iterator[None]:
    """One process at a time numbers and deletes copies. It first clears away any that was left half made."""
    (folder / _COPIES).mkdir(mode=0o700, exist_ok=True)
    with FileLock(folder / f"{_COPIES}.lock"):
        for _, path in _numbered(folder):
            if all(file.name.startswith(f"{DATABASE_FILE}.partial") for file in path.iterdir()):
                shutil.rmtree(path)
        yield


def _numbered(folder: Path) -> list[tuple[int, Path]]:
    paths = (path for path in (folder / _COPIES).iterdir() if path.is_dir())
    return sorted((int(found[1]), path) for path in paths if (found := _NUMBERED.match(path.name)))


def _next_copy(folder: Path, name: str) -> Path:
    last = max((number for number, _ in _numbered(folder)), default=0)
    return folder / _COPIES / f"{last + 1}-{name}"


def _is_as_kept(copy: Path) -> bool:
    """A copy that somebody has billed in, or has open, is a data folder in its own right."""
    note = copy / _NOTE
    database = copy / DATABASE_FILE
    whole_and_closed = note.exists() and database.exists() and not (copy / _WAL).exists()
    return whole_and_closed and database.stat().st_mtime_ns <= note.stat().st_mtime_ns
