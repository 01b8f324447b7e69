"""`nirkh setup` and `nirkh worker`."""

from contextlib import closing
from typing import Annotated, Literal

import typer

from nirkh_cli import options

app = typer.Typer()


@app.command(rich_help_panel="Cluster")
def setup(catalogue: options.Extra = None) -> None:
    """Create the topics, migrate the database and load the first catalogue. Running it again is harmless."""
    from nirkh.catalogue.loader import load
    from nirkh_app.recovery import make_topics
    from nirkh_app.wiring import open_cluster
    from nirkh_cli.terminal import errors

    own = load(catalogue) if catalogue else None
    with closing(open_cluster(set_up=True, catalogue=own)) as cluster:
        lost_topics = make_topics(cluster)
        version = cluster.catalogue().version
        losses = cluster.losses()
    if lost_topics:
        errors.print(f"Missing from Kafka, and made anew: {', '.join(lost_topics)}.")
    if own and own.version != version:
        errors.print("Another catalogue is already in force; replace it with `nirkh tariffs publish`.")
    if losses:
        # The status stays 0, so that whatever waits for this still starts the gateway and the other lanes.
        errors.print(*losses, "These lanes have stopped until `nirkh recover`. See docs/backup.md first.", sep="\n")
    print(f"{'Not ready' if losses else 'Ready'}: {cluster.partitions} partitions, catalogue {version}.")


@app.command(rich_help_panel="Cluster")
def worker(
    service: Annotated[Literal["rating", "fca", "surcharge"], typer.Argument()],
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="For /metrics, /healthz and /readyz; 9101 to 9103 by service.")
    ] = None,
) -> None:
    """Run one service on Kafka until it is stopped. Start as many of each as there is work for."""
    from nirkh_app.processes import work

    stopped_cleanly = work(service, port)
    raise typer.Exit(0 if stopped_cleanly else 1)
