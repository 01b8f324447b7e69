"""`nirkh serve`, `nirkh gateway` and `nirkh receipts`."""

from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from nirkh_app.clock import refuse_far_future
from nirkh_cli import options

if TYPE_CHECKING:
    from nirkh.runtime.system import System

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
    from nirkh_app.wiring import open_embedded
    from nirkh_cli.future import open_embedded_for

    if as_of:
        refuse_far_future(as_of)
    system = open_embedded_for(as_of, data, yes=yes) if as_of and tick_seconds else open_embedded(data, create=True)
    _serve(system, host, port, as_of, tick_seconds, peak_rate, embedded=True)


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
    from nirkh_app.wiring import open_cluster
    from nirkh_cli.future import confirm_for_cluster

    if as_of:
        refuse_far_future(as_of)
    system = open_cluster(serving=True)
    if as_of and tick_seconds:
        confirm_for_cluster(as_of, system, yes=yes)
    _serve(system, host, port, as_of, tick_seconds, peak_rate, embedded=False)


def _serve(
    system: "System",
    host: str,
    port: int,
    as_of: date | None,
    tick_seconds: int,
    peak_rate: options.PeakRate,
    *,
    embedded: bool,
) -> None:
    from nirkh.runtime.monitoring.logs import log_as_json
    from nirkh.runtime.monitoring.metrics import Metrics
    from nirkh_app.wiring import read_kept_row, views
    from nirkh_gateway import server
    from nirkh_gateway.context import Gateway

    log_as_json("gateway")
    with closing(system):
        metrics = Metrics(system.services if embedded else (), system.engine, system.tariffs)
        made = Gateway(system, views(), metrics, read_kept_row, as_of, peak_rate, tick_seconds)
        server.serve(made, host=host, port=port)


@app.command()
def receipts(
    day: Annotated[date, typer.Option(parser=options.day, metavar="DATE", help="The day on which they were paid.")],
    bank: Annotated[str | None, typer.Option(metavar="MNEMONIC", help="Only this bank's.")] = None,
    data: options.Data = None,
) -> None:
    """Export a day's 1BILL payments as CSV, for reconciliation."""
    from nirkh.runtime.store.database import reading
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import write_csv
    from nirkh_gateway.receipts import EXPORTED, of_day

    with opened(data) as system, reading(system.engine) as connection:
        write_csv(EXPORTED, of_day(connection, day, bank=bank))
