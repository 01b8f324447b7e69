"""`nirkh serve`, `nirkh gateway` and `nirkh receipts`."""

from contextlib import closing
from datetime import date
from typing import Annotated

import typer

from nirkh_app.clock import refuse_far_future
from nirkh_cli import options

app = typer.Typer()
Port = Annotated[int, typer.Option(min=1, max=65535)]
Host = Annotated[str, typer.Option(envvar="NIRKH_HOST", help="Beyond loopback, put a TLS proxy in front.")]
AsOf = Annotated[date | None, typer.Option(parser=options.day, metavar="DATE", help="Hold the clock on this day.")]
TickSeconds = Annotated[int, typer.Option(min=0, help="How often gathered corrections are issued; 0 sends no ticks.")]


@app.command()
def serve(
    data: options.Folder = options.DEFAULT_DATA,
    port: Port = 8000,
    host: Host = "127.0.0.1",
    as_of: AsOf = None,
    tick_seconds: TickSeconds = 300,
    peak_rate: options.PeakRate = "t1",
    yes: options.Yes = False,
) -> None:
    """Run the gateway and all three services in one process. Without --as-of, billing moves on to today."""
    from nirkh_app import processes
    from nirkh_app.wiring import open_embedded
    from nirkh_cli.confirmation import open_embedded_for

    if as_of:
        refuse_far_future(as_of)
    system = open_embedded_for(as_of, data, yes=yes) if as_of and tick_seconds else open_embedded(data, create=True)
    with closing(system):
        processes.serve(system, host, port, as_of, tick_seconds, peak_rate)


@app.command(rich_help_panel="Cluster")
def gateway(
    port: Port = 8000,
    host: Host = "127.0.0.1",
    as_of: AsOf = None,
    tick_seconds: TickSeconds = 300,
    peak_rate: options.PeakRate = "t1",
    yes: options.Yes = False,
) -> None:
    """Run the gateway of a cluster. It sends the day tick, so without --as-of billing moves on to today."""
    from nirkh_app import processes
    from nirkh_app.wiring import open_cluster
    from nirkh_cli.confirmation import confirm_for_cluster

    if as_of:
        refuse_far_future(as_of)
    with closing(open_cluster(serving=True)) as system:
        if as_of and tick_seconds:
            confirm_for_cluster(as_of, system, yes=yes)
        processes.serve(system, host, port, as_of, tick_seconds, peak_rate)


@app.command()
def receipts(
    day: Annotated[date, typer.Option(parser=options.day, metavar="DATE", help="The day on which they were paid.")],
    bank: Annotated[str | None, typer.Option(metavar="MNEMONIC", help="Only this bank's.")] = None,
    data: options.Data = None,
) -> None:
    """Export a day's 1BILL payments as CSV, for reconciliation."""
    from nirkh_app.books import bank_receipts
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import write_csv

    with opened(data) as system, bank_receipts(system, day, bank=bank) as (headers, rows):
        write_csv(headers, rows)
