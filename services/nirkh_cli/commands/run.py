"""`nirkh run` and `nirkh send`: the same files, into the embedded system or into Kafka."""

from contextlib import closing, nullcontext
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from nirkh.ingest import Kind, Layout
from nirkh_app.clock import refuse_far_future
from nirkh_app.dry_run import scratch_copy
from nirkh_app.second_process import SecondProcess
from nirkh_cli import options
from nirkh_cli.file_options import with_layout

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
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would be billed and held; store nothing.")
    ] = False,
    yes: options.Yes = False,
    layout: Layout,
) -> None:
    """Bill files in time order. Exits 1 if rows were set aside or accounts are held."""
    refuse_far_future(as_of)
    files = _files(accounts=accounts, readings=readings, payments=payments, history=history)
    place = scratch_copy(data) if dry_run else nullcontext(data)
    with place as folder, closing(SecondProcess(folder, [path for _, path in files])) as second_process:
        from nirkh.catalogue.loader import load
        from nirkh_app.wiring import open_embedded
        from nirkh_cli.confirmation import open_embedded_for
        from nirkh_cli.outcome import bill_and_report

        own = load(catalogue) if catalogue else None
        if dry_run:
            system = open_embedded(folder, create=True, catalogue=own)
        else:
            system = open_embedded_for(as_of, folder, yes=yes, catalogue=own)
        with closing(system), second_process.working():
            raise typer.Exit(bill_and_report(system, files, layout, as_of, own, data=data, dry_run=dry_run))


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
    yes: options.Yes = False,
    layout: Layout,
) -> None:
    """Send the files that `run` takes into Kafka, with their day ticks."""
    from nirkh_app.wiring import open_cluster
    from nirkh_cli.confirmation import confirm_for_cluster
    from nirkh_cli.outcome import bill_and_report

    refuse_far_future(as_of)
    files = _files(accounts=accounts, readings=readings, payments=payments, history=history)
    with closing(open_cluster()) as system:
        confirm_for_cluster(as_of, system, yes=yes)
        raise typer.Exit(bill_and_report(system, files, layout, as_of, None, wait=wait))


@app.command()
def restore(
    copy: Annotated[Path, typer.Argument(metavar="COPY", help="A copy that `run` kept, or a backup.")],
    data: options.Folder = options.DEFAULT_DATA,
) -> None:
    """Return an embedded data folder to a copy of it. The database that this replaces is kept."""
    from nirkh_app import copies

    replaced = copies.restore(copy, data)
    reached = copies.day_reached(data)
    print(f"{data} is back at {reached}." if reached else f"{data} is back to before its first run.")
    print(f"What it held until now is in {replaced}; delete that when it is no longer needed.")
