"""List the accounts that a service is holding."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from nirkh.runtime.service import Service


class Held(NamedTuple):
    service: str
    account: str
    reason: str


def count_held(connection: Connection, *services: type[Service[Any]]) -> int:
    return sum(connection.scalar(select(func.count()).where(s.table.c.held.is_not(None))) or 0 for s in services)


def held_accounts(
    connection: Connection,
    services: Sequence[type[Service[Any]]],
    *,
    account: str | None = None,
    limit: int | None = None,
    offset: int = 0,
) -> Iterator[Held]:
    """`limit` and `offset` apply to each service."""
    for service in services:
        columns = service.table.c
        query = select(columns.account, columns.held).where(columns.held.is_not(None))
        query = query if account is None else query.where(columns.account == account)
        query = query.order_by(columns.account).limit(limit).offset(offset)
        for row in connection.execute(query.execution_options(yield_per=1000)):
            yield Held(service.name, *row)
