"""`nirkh audit`, `nirkh backup` and `nirkh recover`."""

import json
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from nirkh_cli import options

app = typer.Typer()


@app.command()
def audit(data: options.Data = None, format: options.TableOrJson = "table") -> None:
    """Reconcile readings with bills, bills with the ledger, and debits with credits. Exits 1 on any fault."""
    from nirkh_app import audit
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import Status, output, table

    with opened(data) as system, Status() as status:
        report = audit.audit(system, status)
    count = report.sums["faults"]
    if format == "json":
        named = {name: figure for name, _, figure in audit.figures(report)}
        print(json.dumps(named | {"fault_count": count, "faults": report.faults}, default=str))
    else:
        rows = table("", ">")
        rows.show_header = False
        for _, label, figure in audit.figures(report):
            rows.add_row(label, f"{figure:,}")
        output.print(rows, *report.faults, sep="\n")
        cut = f" Only the first {len(report.faults):,} are listed." if count > len(report.faults) else ""
        output.print(f"Faults: {count:,}.{cut}" if count else "It all reconciles.")
    raise typer.Exit(1 if count else 0)


@app.command()
def backup(
    to: Annotated[Path, typer.Argument(metavar="NEW_DIR", help="It becomes a data folder of its own.")],
    data: options.Folder = options.DEFAULT_DATA,
) -> None:
    """Copy an embedded data folder as it is at one moment, even while it is being served."""
    from nirkh_app.copies import back_up

    back_up(data, to)


@app.command(rich_help_panel="Cluster")
def recover() -> None:
    """After Kafka has lost messages: send them again, and restart the lanes. See docs/backup.md first."""
    from nirkh_app.recovery import restart_lanes
    from nirkh_app.wiring import open_cluster

    with closing(open_cluster()) as cluster:
        restart_lanes(cluster)
    print("Start the workers, have outside producers send their latest inputs again, and run `nirkh audit`.")
