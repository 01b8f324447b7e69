"""`nirkh keys add|list|revoke|rotate-links`."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from nirkh.model.days import PAKISTAN
from nirkh_cli import options

if TYPE_CHECKING:
    from sqlalchemy import Connection

app = typer.Typer(help="Keys for the gateway.")


@contextmanager
def _store(data: Path | None, *, create: bool = False) -> "Iterator[Connection]":
    from nirkh_app.wiring import opened

    with opened(data, create=create) as system, system.engine.begin() as connection:
        yield connection


@app.command()
def add(
    name: str, role: Annotated[Literal["meter", "bank", "operator"], typer.Option()], data: options.Data = None
) -> None:
    """Make a key and print its secret. Only a hash is kept, so it cannot be shown again."""
    from nirkh_gateway import keys

    with _store(data, create=True) as connection:
        secret = keys.add(connection, name, role)
    print(secret)


@app.command("list")
def list_keys(data: options.Data = None) -> None:
    """List the keys, without their secrets."""
    from nirkh_cli.terminal import output, table
    from nirkh_gateway import keys

    def when(ms: int | None) -> str:
        return f"{datetime.fromtimestamp(ms / 1000, PAKISTAN):%Y-%m-%d %H:%M}" if ms else ""

    rows = table("Name", "Role", "Added", "Revoked")
    with _store(data) as connection:
        for key in keys.listed(connection):
            rows.add_row(key.name, key.role, when(key.added_ms), when(key.revoked_ms))
    output.print(rows)


@app.command()
def revoke(name: str, data: options.Data = None) -> None:
    """End a key and its console sessions, at once."""
    from nirkh_gateway import keys

    with _store(data) as connection:
        keys.revoke(connection, name)


@app.command()
def rotate_links(data: options.Data = None) -> None:
    """End every bill link and console session made so far."""
    from nirkh_gateway import signing

    with _store(data) as connection:
        signing.rotate(connection)
