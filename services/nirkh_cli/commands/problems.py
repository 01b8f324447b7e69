"""`nirkh problems list|retry|dismiss`: what was set aside, and which accounts are held."""

import json
from itertools import chain
from typing import TYPE_CHECKING, Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options

if TYPE_CHECKING:
    from nirkh.runtime.system import System

app = typer.Typer(name="problems", help="Set-aside input and held accounts.")
Ids = Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="As `problems list` shows them.")]
Everything = Annotated[bool, typer.Option("--all", help="Everything that is set aside.")]


@app.command("list")
def list_problems(data: options.Data = None, format: options.Rows = "table") -> None:
    """List set-aside rows and messages, and held accounts, each with its reason."""
    from nirkh_app import problems
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import output, table, write_csv

    columns = ("problem", "id", "service", "account", "origin", "reason", "content")
    with opened(data) as system, problems.every_problem(system) as (dead_letters, holds):
        set_aside = (
            ("set_aside", d.id, d.service, d.account, d.origin, d.reason, d.value.decode(errors="backslashreplace"))
            for d in dead_letters
        )
        held = (("held", None, hold.service, hold.account, None, hold.reason, None) for hold in holds)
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
    from nirkh_app import problems
    from nirkh_app.wiring import opened, read_kept_row
    from nirkh_cli.outcome import finish
    from nirkh_cli.terminal import errors

    fields = options.pairs(changes, "--set", "kwh=1.5")
    only_accounts = account and not (ids or everything)
    with opened(data) as system:
        chosen = [] if only_accounts else _chosen(system, ids, everything)
        retried = problems.retry(system, chosen, fields, account or (), read_kept_row)
        for refusal in retried.refusals:
            errors.print(refusal)
        exit_status = finish(system, retried.started_ms, data)
    raise typer.Exit(1 if retried.refusals else exit_status)


@app.command()
def dismiss(
    *,
    ids: Ids = None,
    everything: Everything = False,
    why: Annotated[str, typer.Option(help="Kept with the input, which is not deleted.")],
    data: options.Data = None,
) -> None:
    """Take set-aside input off the list."""
    from nirkh_app import problems
    from nirkh_app.wiring import opened

    with opened(data) as system:
        problems.dismiss(system, _chosen(system, ids, everything), why)


def _chosen(system: "System", ids: list[str] | None, everything: bool) -> list[str]:
    from nirkh_app import problems

    if bool(ids) == everything:
        raise Refusal("Name the ids from `nirkh problems list`, or give --all")
    if ids:
        return ids
    with problems.every_problem(system) as (dead_letters, _):
        return [item.id for item in dead_letters]
