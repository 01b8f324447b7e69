"""Read and write many rows in one statement.

SQLAlchemy's handling of each parameter cost more than the database's work, so these go to the driver directly.
"""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Column, Connection, Dialect, Table

T = TypeVar("T")
Rows = Sequence[Mapping[str, Any]]
_MOST_PARAMETERS = 2000


class _Write(NamedTuple):
    sql: str
    values: Callable[[Mapping[str, Any]], Any]
    converters: list[tuple[int, Callable[[Any], Any]]]


def _array(column: Column[Any], dialect: Dialect) -> str:
    return f"%b::{column.type.compile(dialect).partition(' COLLATE')[0]}[]"


@cache
def _write(table: Table, dialect: Dialect, names: tuple[str, ...], keep: tuple[str, ...] | None) -> _Write:
    columns = [table.c[name] for name in names]
    quoted = [f'"{name}"' for name in names]
    converters: list[tuple[int, Any]] = []
    if dialect.name == "sqlite":
        source = f"VALUES ({', '.join('?' * len(names))})"
        for index, column in enumerate(columns):
            if column.type.python_type is date:
                converters.append((index, date.isoformat))
            elif issubclass(column.type.python_type, date):
                converters.append((index, column.type.dialect_impl(dialect).bind_processor(dialect)))
    else:
        source = f"SELECT * FROM unnest({', '.join(_array(column, dialect) for column in columns)})"
    sql = f"INSERT INTO {table.name} ({', '.join(quoted)}) {source}"
    if keep is not None:
        keys = ", ".join(f'"{column.name}"' for column in table.primary_key)
        changed = [f'"{c.name}" = excluded."{c.name}"' for c in columns if not c.primary_key and c.name not in keep]
        sql += f" ON CONFLICT ({keys}) DO " + (f"UPDATE SET {', '.join(changed)}" if changed else "NOTHING")
    return _Write(sql, itemgetter(*names), converters)


def _execute(connection: Connection, table: Table, rows: Rows, keep: tuple[str, ...] | None) -> None:
    if not rows:
        return
    write = _write(table, connection.dialect, tuple(rows[0]), keep)
    columns = [list(column) for column in zip(*map(write.values, rows), strict=True)]
    if connection.dialect.name != "sqlite":
        connection.exec_driver_sql(write.sql, tuple(columns))
        return
    for index, convert in write.converters:
        columns[index] = [value and convert(value) for value in columns[index]]
    connection.exec_driver_sql(write.sql, list(zip(*columns, strict=True)))


def insert_all(connection: Connection, table: Table, rows: Rows) -> None:
    _execute(connection, table, rows, None)


def upsert(connection: Connection, table: Table, rows: Rows, keep: tuple[str, ...] = ()) -> None:
    """Insert the rows, or replace all but the `keep` columns of those that exist. No key may come twice."""
    _execute(connection, table, rows, keep)


def rows_for(
    connection: Connection, table: Table, columns: str, keys: Sequence[Sequence[str]], *conditions: str
) -> Sequence[Any]:
    """For each key, the rows that meet the conditions, each of which ends in one part of the key, as in "key >=".

    It is a join against a list, which both databases answer with one index probe a key.
    """
    if not keys:
        return []
    parts = range(len(conditions))
    if connection.dialect.name == "sqlite":
        on = " AND ".join(f"t.{conditions[part]} json_extract(k.value, '$[{part}]')" for part in parts)
        sql = f"SELECT {columns} FROM json_each(?) k CROSS JOIN {table.name} t ON {on}"
        return connection.exec_driver_sql(sql, (json.dumps(keys, ensure_ascii=False),)).all()
    on = " AND ".join(f"t.{conditions[part]} k.k{part}" for part in parts)
    listed = f"unnest({', '.join('%b::text[]' for _ in parts)}) k({', '.join(f'k{part}' for part in parts)})"
    # OFFSET 0 keeps the planner from scanning the table instead while its statistics are stale.
    sql = f"SELECT {columns} FROM {listed}, LATERAL (SELECT * FROM {table.name} t WHERE {on} OFFSET 0) t"
    return connection.exec_driver_sql(sql, tuple(map(list, zip(*keys, strict=True)))).all()


def in_chunks(values: Sequence[T]) -> Iterator[Sequence[T]]:
    for start in range(0, len(values), _MOST_PARAMETERS):
        yield values[start : start + _MOST_PARAMETERS]
