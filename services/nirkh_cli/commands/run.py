"""`nirkh run` and `nirkh send`: the same files, into the embedded system or into Kafka."""

from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from nirkh_cli import options
from nirkh_cli.files import Kind, Layout
from nirkh_cli.files.options import with_layout
from nirkh_cli.helper import Helper

app = typer.Typer()

AsOf = Annotated[
    date, typer.Option(parser=options.day, metavar="DATE", help="Bill up to the start of this day; later rows wait.")
]
Accounts = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Accounts and their terms.")]
Readings = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Interval or register readings. Repeatable.")]
Payments = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Payments received.")]
History = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Months billed by the previous system.")]


def _files(**by_kind: list[Path] | None) -> list[tuple[Kind, Path]]:
    kinds: tuple[Kind, ...] = ("accounts", "history", "readings", "payments")
    return [(kind, path) for kind in kinds for path in by_kind[kind] or ()]


@app.command()
@with_layout
def run(
    *,
    accounts: Accounts = None,
    readings: Readings = None,
    payments: Payments = None,
    history: History = None,
    as_of: AsOf,
    data: options.Folder = options.DEFAULT_DATA,
    catalogue: options.Extra = None,
    layout: Layout,
) -> None:
    """Bill files in time order. Exits 1 if rows were set aside or accounts are held."""
    files = _files(accounts=accounts, readings=readings, payments=payments, history=history)
    with closing(Helper(data, [path for _, path in files])) as helper:
        from nirkh.catalogue.loader import load
        from nirkh_cli.playing import play_files
        from nirkh_cli.wiring import open_embedded

        own = load(catalogue) if catalogue else None
        with closing(open_embedded(data, create=True, catalogue=own)) as system, helper.working():
            raise typer.Exit(play_files(system, files, layout, as_of, own, data=data))


@app.command(rich_help_panel="Cluster")
@with_layout
def send(
    *,
    accounts: Accounts = None,
    readings: Readings = None,
    payments: Payments = None,
    history: History = None,
    as_of: AsOf,
    wait: Annotated[bool, typer.Option(help="Wait for the workers, and report as `run` does.")] = True,
    layout: Layout,
) -> None:
    """Send the files that `run` takes into Kafka, with their day ticks."""
    from nirkh_cli.playing import play_files
    from nirkh_cli.wiring import open_cluster

    files = _files(accounts=accounts, readings=readings, payments=payments, history=history)
    with closing(open_cluster()) as system:
        raise typer.Exit(play_files(system, files, layout, as_of, None, wait=wait))
