"""`nirkh poll`."""

from functools import partial
from typing import Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options

app = typer.Typer()
_LONGEST_WAIT_SECONDS = 86_400


@app.command()
def poll(
    data: options.Data = None,
    url: Annotated[
        str | None,
        typer.Option(
            envvar="NIRKH_UDIL_URL",
            help="The head-end's database, as a SQLAlchemy URL. Prefer the variable: an option shows in `ps`.",
        ),
    ] = None,
    once: Annotated[bool, typer.Option("--once", help="Make one pass, and exit 1 if it refused rows.")] = False,
    every: Annotated[
        int, typer.Option(min=1, max=_LONGEST_WAIT_SECONDS, metavar="SECONDS", help="The wait between passes.")
    ] = 30,
    peak_rate: options.PeakRate = "t1",
) -> None:
    """Take readings and events from a head-end's UDIL tables until stopped."""
    from nirkh_app.processes import poller_of
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import errors

    if not url:
        raise Refusal("Name the head-end's database in NIRKH_UDIL_URL, such as mysql://user:password@host/database")
    with poller_of(url, peak_rate) as poller:
        if not once:
            poller.run(partial(opened, data), every)
            return
        counts = poller.run_once(partial(opened, data))
    print(f"Rows taken: {counts.taken}. Refused: {counts.refused}.")
    if counts.refused:
        errors.print("Refused rows stay unsynced; `nirkh problems list` says why.")
        raise typer.Exit(1)
