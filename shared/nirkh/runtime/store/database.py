"""Open the database: SQLite in a folder, or PostgreSQL. The SQL is the same for both."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError

from nirkh.model.errors import Refusal

SCHEMA_VERSION = "0002"
DATABASE_FILE = "nirkh.db"
_BEGIN_WRITING = "BEGIN IMMEDIATE"
# In seconds, and the last in milliseconds. Left alone, Linux waits from fifteen minutes to two hours.
_NOTICE_A_DEAD_SERVER = {
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 4,
    "tcp_user_timeout": 30_000,
}
_PRAGMAS = ("page_size=16384", "journal_mode=WAL", "synchronous=FULL", "cache_size=-65536", "wal_autocheckpoint=8000")
_MIGRATIONS = Path(__file__).with_name("migrations")


def now_ms() -> int:
    """For metrics and operators. No rule reads it."""
    return time.time_ns() // 1_000_000


def sqlite_warning(version: tuple[int, int, int] = sqlite3.sqlite_version_info) -> str | None:
    """In these versions, a checkpoint that races another connection's write can lose a commit."""
    has_backported_fix = (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45)
    if version >= (3, 51, 3) or has_backported_fix:
        return None
    return f"SQLite {'.'.join(map(str, version))} has the rare WAL-reset bug; see docs/operations.md#sqlite"


def sqlite_engine(folder: Path) -> Engine:
    url = make_url("sqlite://").set(database=str(folder / DATABASE_FILE))
    engine = create_engine(url, connect_args={"timeout": 60})

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.isolation_level = None
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes the lock before it reads, as SELECT FOR UPDATE does on PostgreSQL.
        if statement := connection.get_execution_options().get("begin", _BEGIN_WRITING):
            connection.exec_driver_sql(statement)

    return engine


def copy_sqlite(engine: Engine, folder: Path) -> None:
    """The copy gets its name only when it is whole."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    partial = folder / f"{DATABASE_FILE}.partial"
    partial.unlink(missing_ok=True)
    try:
        with closing(engine.raw_connection()) as source, closing(sqlite3.connect(partial)) as copy:
            source.backup(copy)
    except sqlite3.Error as error:
        partial.unlink(missing_ok=True)
        raise Refusal(f"The copy in {folder} failed: {error}") from None
    partial.rename(folder / DATABASE_FILE)


def postgres_engine(url: str, *, stall_seconds: int = 0) -> Engine:
    """With `stall_seconds`, the server ends a transaction whose client froze, and so frees its locks."""
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = None
    if parsed is None or parsed.get_backend_name() not in ("postgresql", "postgres"):
        raise Refusal("NIRKH_DATABASE_URL must look like postgresql://user:password@host:5432/database")
    own = f"-c datestyle=ISO -c idle_in_transaction_session_timeout={stall_seconds * 1000}"
    options = f"{parsed.query.get('options', '')} {own}"
    waits = {name: value for name, value in _NOTICE_A_DEAD_SERVER.items() if name not in parsed.query}
    arguments = {"connect_timeout": 5, "options": options.strip(), **waits}
    return create_engine(parsed.set(drivername="postgresql+psycopg"), connect_args=arguments, pool_pre_ping=True)


@contextmanager
def reading(engine: Engine) -> Iterator[Connection]:
    """One consistent snapshot, which blocks no writer."""
    with engine.connect() as connection:
        connection.execution_options(begin="BEGIN")
        if engine.dialect.name == "postgresql":
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


@contextmanager
def locking_late(engine: Engine) -> Iterator[Connection]:
    """A SQLite transaction that begins at its first write. The caller keeps others from changing what it reads."""
    with engine.connect().execution_options(begin=None) as connection, connection.begin():
        event.listen(connection, "before_cursor_execute", _begin_before_writing)
        yield connection


def _begin_before_writing(_: Connection, cursor: sqlite3.Cursor, statement: str, *__: object) -> None:
    if not (cursor.connection.in_transaction or statement.startswith("SELECT")):
        cursor.execute(_BEGIN_WRITING)


def schema_version(engine: Engine) -> str | None:
    with reading(engine) as connection:
        if not inspect(connection).has_table("alembic_version"):
            return None
        version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if version and version > SCHEMA_VERSION:
        raise Refusal(f"The data is of format {version}, from a later Nirkh; this one reads up to {SCHEMA_VERSION}")
    return version


def migrate(engine: Engine, version: str = SCHEMA_VERSION) -> None:
    if schema_version(engine) == version:
        return
    from alembic import command
    from alembic.config import Config

    with engine.begin() as connection:
        if engine.dialect.name == "postgresql":
            connection.execute(text("SELECT pg_advisory_xact_lock(hashtext('nirkh migrations'))"))
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        command.upgrade(config, version)
