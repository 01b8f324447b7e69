"""`nirkh problems list|retry|dismiss`: what was set aside, and which accounts are held."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options

if TYPE_CHECKING:
    from nirkh.runtime.system import System

app = typer.Typer(help="Set-aside input and held accounts.")
Ids = Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="As `problems list` shows them.")]
Everything = Annotated[bool, typer.Option("--all", help="Everything that is set aside.")]


@app.command("list")
def list_problems(data: options.Data = None, format: options.Rows = "table") -> None:
    """List set-aside rows and messages, and held accounts, each with its reason."""
    from itertools import chain

    from nirkh.runtime.holds import held_accounts
    from nirkh.runtime.store import dead_letters
    from nirkh.runtime.store.database import reading
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import output, table, write_csv

    columns = ("problem", "id", "service", "account", "origin", "reason", "content")
    with opened(data) as system, reading(system.engine) as connection:
        held = [
            ("held", None, h.service, h.account, None, h.reason, None)
            for h in held_accounts(connection, system.services)
        ]
        set_aside = (
            ("set_aside", i.id, i.service, i.account, i.origin, i.reason, i.value.decode(errors="backslashreplace"))
            for i in dead_letters.listed(connection)
        )
        found = chain(set_aside, held)
        if format == "csv":
            write_csv(columns, found)
        elif format == "jsonl":
            for row in found:
                print(json.dumps(dict(zip(columns, row, strict=True))))
        else:
            rows = table(">Id", ">Account", "From", "Reason")
            for _, name, _, account, origin, reason, _ in found:
                rows.add_row(name or "held", account, origin, reason)
            output.print(rows if rows.row_count else "Nothing is set aside, and no account is held.")


@app.command()
def retry(
    ids: Ids = None,
    everything: Everything = False,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="FIELD=VALUE", help="Change a field first. Repeatable.")
    ] = None,
    account: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Work this account's bills out again. Repeatable.")
    ] = None,
    data: options.Data = None,
) -> None:
    """Submit set-aside input again, and issue any corrections. Exits 1 if some of it is still refused."""
    from nirkh.model.inputs import Rework
    from nirkh.runtime import intake
    from nirkh.runtime.retry import retry as retry_one
    from nirkh.runtime.store.database import now_ms
    from nirkh_app.wiring import opened, read_kept_row
    from nirkh_cli.outcome import finish
    from nirkh_cli.terminal import errors

    fields, started_ms, refused = options.pairs(changes, "--set", "kwh=1.5"), now_ms(), False
    with opened(data) as system:
        for name in _chosen(system, ids, everything) if ids or everything or not account else ():
            try:
                with system.engine.begin() as connection:
                    retry_one(connection, name, fields, read_kept_row)
            except Refusal as refusal:
                errors.print(str(refusal))
                refused = True
        system.submit(Rework.of(name) for name in account or ())
        with system.engine.begin() as connection:
            intake.tick_again(connection)
        raise typer.Exit(finish(system, started_ms, data) or int(refused))


@app.command()
def dismiss(
    *,
    ids: Ids = None,
    everything: Everything = False,
    why: Annotated[str, typer.Option(help="Kept with the input, which is not deleted.")],
    data: options.Data = None,
) -> None:
    """Take set-aside input off the list."""
    from nirkh.runtime.store import dead_letters
    from nirkh_app.wiring import opened

    with opened(data) as system:
        chosen = _chosen(system, ids, everything)
        with system.engine.begin() as connection:
            dead_letters.dismiss(connection, chosen, why)


def _chosen(system: "System", ids: list[str] | None, everything: bool) -> list[str]:
    from nirkh.runtime.store import dead_letters
    from nirkh.runtime.store.database import reading

    if bool(ids) == everything:
        raise Refusal("Name the ids from `nirkh problems list`, or give --all")
    with reading(system.engine) as connection:
        return ids or [item.id for item in dead_letters.listed(connection)]
