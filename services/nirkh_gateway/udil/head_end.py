"""A head-end's own database: find its UDIL tables, read what is unsynced, and mark what has been taken."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from sqlalchemy import URL, Boolean, Engine, String, TableClause, column, create_engine, func, inspect, make_url, select
from sqlalchemy import table as table_clause
from sqlalchemy.exc import ArgumentError, NoSuchModuleError

from nirkh.model.errors import Refusal
from nirkh_gateway.udil.rows import TableName

# The fullest reading of a moment goes first, so that a bill is seldom issued from a lesser one and then revised.
_ORDER: tuple[TableName, ...] = ("monthly_billing_data", "billing_data", "events", "load_profile_data")
_DRIVERS = {"mysql": "mysql+pymysql", "mariadb": "mariadb+pymysql", "postgres": "postgresql+psycopg"}
_TIMEOUTS = {
    "pymysql": {"connect_timeout": 5, "read_timeout": 120, "write_timeout": 120},
    "psycopg": {"connect_timeout": 5},
}


class PolledTable(NamedTuple):
    """One table, with its own spelling of two columns and of `is_synced`'s two values."""

    name: TableName
    table: TableClause
    id: str
    is_synced: str
    waiting: object
    taken: object


class HeadEnd:
    def __init__(self, url: str) -> None:
        self._url = _parsed(url)
        self._engine = _engine(self._url)
        self.address = f"{self._url.host or ''}/{self._url.database or ''}"

    def sources(self) -> list[PolledTable]:
        with self._engine.connect() as connection:
            inspector = inspect(connection)
            names = {name.lower(): name for name in (*inspector.get_view_names(), *inspector.get_table_names())}
            types = {
                name: {each["name"]: each["type"] for each in inspector.get_columns(names[name])}
                for name in _ORDER
                if name in names
            }
        if not types:
            raise Refusal(f"The head-end's database shows this user none of the tables {', '.join(_ORDER)}")
        return [_source(name, names[name], columns) for name, columns in types.items()]

    def unsynced(self, source: PolledTable, size: int) -> Iterator[list[dict[str, Any]]]:
        """Pages in order of id. Rows added meanwhile wait for the next pass, so that a busy table holds up no other."""
        key = source.table.c[source.id]
        waiting = source.table.c[source.is_synced] == source.waiting
        with self._engine.connect() as connection:
            last = connection.scalar(select(func.max(key)).where(waiting))
        if last is None:
            return
        page = first_page = select(source.table).where(waiting, key <= last).order_by(key).limit(size)
        while True:
            with self._engine.connect() as connection:
                rows = [dict(row) for row in connection.execute(page).mappings()]
            if not rows:
                return
            yield rows
            page = first_page.where(key > rows[-1][source.id])

    def mark_synced(self, source: PolledTable, ids: Sequence[object]) -> None:
        if ids:
            update = source.table.update().where(source.table.c[source.id].in_(ids))
            with self._engine.begin() as connection:
                connection.execute(update.values({source.is_synced: source.taken}))

    def without_password(self, text: str) -> str:
        for secret in (self._url.password, *self._url.normalized_query.get("password", ())):
            if secret:
                text = text.replace(secret, "***").replace(quote(secret, safe=""), "***")
        return text

    def close(self) -> None:
        self._engine.dispose()


def _parsed(url: str) -> URL:
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = None
    # A bare @ in the password would make the rest of it the host, which errors then quote.
    if parsed is None or "@" in f"{parsed.host}{parsed.database}":
        raise Refusal("The head-end's URL must look like mysql://user:password@host/database, with any other @ as %40")
    return parsed.set(drivername=_DRIVERS.get(parsed.drivername, parsed.drivername))


def _engine(url: URL) -> Engine:
    try:
        timeouts = _TIMEOUTS.get(url.get_driver_name(), {})
        arguments = {name: seconds for name, seconds in timeouts.items() if name not in url.query}
        return create_engine(url, connect_args=arguments, pool_pre_ping=True)
    except NoSuchModuleError:
        raise Refusal(f"SQLAlchemy knows no database called {url.drivername}; try mysql or postgresql") from None
    except ImportError as error:
        advice = "install Nirkh with its `mysql` extra" if error.name == "pymysql" else f"install {error.name}"
        raise Refusal(f"The driver for {url.drivername} is missing; {advice}") from None
    except (ArgumentError, ValueError):
        raise Refusal(f"The head-end's URL has a part or an option that {url.drivername} does not take") from None


def _source(name: TableName, spelt: str, types: dict[str, Any]) -> PolledTable:
    columns = {each.strip().lower(): each for each in types}
    if missing := [each for each in ("id", "is_synced") if each not in columns]:
        raise Refusal(f"The head-end's table {spelt} has no column {' or '.join(missing)}, so it cannot be polled")
    flag = types[columns["is_synced"]]
    values = (False, True) if isinstance(flag, Boolean) else ("0", "1") if isinstance(flag, String) else (0, 1)
    # The columns are left untyped, so that a bad value refuses its own row and not the whole page.
    return PolledTable(name, table_clause(spelt, *map(column, types)), columns["id"], columns["is_synced"], *values)
