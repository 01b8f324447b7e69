"""`nirkh keys add|list|revoke|rotate-links`."""

from datetime import datetime
from typing import Annotated, Literal

import typer

from nirkh.model.days import PAKISTAN
from nirkh_cli import options

app = typer.Typer(name="keys", help="Keys for the gateway.")


@app.command()
def add(
    name: str, role: Annotated[Literal["meter", "bank", "operator"], typer.Option()], data: options.Data = None
) -> None:
    """Make a key and print its secret. Only a hash is kept, so it cannot be shown again."""
    from nirkh_app import administration, wiring

    with wiring.opened(data, create=True) as system:
        secret = administration.add_key(system, name, role)
    print(secret)


@app.command("list")
def list_keys(data: options.Data = None) -> None:
    """List the keys, without their secrets."""
    from nirkh_app import administration, wiring
    from nirkh_cli.terminal import output, table

    def when(ms: int | None) -> str:
        return f"{datetime.fromtimestamp(ms / 1000, PAKISTAN):%Y-%m-%d %H:%M}" if ms else ""

    rows = table("Name", "Role", "Added", "Revoked")
    with wiring.opened(data) as system:
        for key in administration.list_keys(system):
            rows.add_row(key.name, key.role, when(key.added_ms), when(key.revoked_ms))
    output.print(rows)


@app.command()
def revoke(name: str, data: options.Data = None) -> None:
    """End a key and its console sessions, at once."""
    from nirkh_app import administration, wiring

    with wiring.opened(data) as system:
        administration.revoke_key(system, name)


@app.command()
def rotate_links(data: options.Data = None) -> None:
    """End every bill link and console session made so far."""
    from nirkh_app import administration, wiring

    with wiring.opened(data) as system:
        administration.rotate_links(system)
