"""Assemble the commands, and turn a user's mistake or an outage into one message."""

import gc
import io
import os
import signal
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from nirkh_app.gc_settings import collect_seldom
from nirkh_cli.commands import (
    cluster,
    gateway,
    keys,
    maintenance,
    poll,
    problems,
    quote,
    record,
    regulator,
    reports,
    run,
    tariffs,
)

COULD_NOT_START = 2
INTERRUPTED = 130
_SHOW_CURSOR = b"\x1b[?25h\n"

app = typer.Typer(
    help="Electricity billing under NEPRA's tariffs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for commands in (run, reports, quote, gateway, poll, maintenance, cluster):
    app.add_typer(commands.app)
for group in (tariffs, problems, record, keys, regulator):
    app.add_typer(group.app, no_args_is_help=True)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(version("nirkh"))
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")


@app.callback()
def options(_: Annotated[bool, _VERSION] = False) -> None:
    pass


def main() -> None:
    collect_seldom()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop_at_once)
    for stream in (sys.stdout, sys.stderr):
        # JSON and CSV are UTF-8 whatever the locale, and a name in Urdu must not end the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="nirkh")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        from nirkh_app.failures import message_for

        if (message := message_for(error)) is None:
            raise
        print(f"nirkh: {message}", file=sys.stderr)
        sys.exit(COULD_NOT_START)
    finally:
        # The interpreter would otherwise search every object for cycles on its way out.
        gc.freeze()


def _stop_at_once(*_: object) -> None:
    """Pydantic swallows a KeyboardInterrupt that comes while it writes a Decimal, and writes nonsense in its place."""
    if sys.stderr.isatty():
        os.write(sys.stderr.fileno(), _SHOW_CURSOR)
    os._exit(INTERRUPTED)
