"""Before billing moves past today: ask whoever is at the terminal, and say how to return to the present."""

import os
import shlex
import sys
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path

from nirkh.catalogue.lookup import Catalogue
from nirkh.model.errors import Refusal
from nirkh.runtime.embedded.runner import Embedded
from nirkh.runtime.system import System
from nirkh_app.clock import moves_past_today, today
from nirkh_app.wiring import open_to_bill
from nirkh_cli.terminal import errors


def open_embedded_for(as_of: date, folder: Path, *, yes: bool, catalogue: Catalogue | None = None) -> Embedded:
    """Open a folder, or make it, in order to bill up to that day."""
    confirm = partial(_confirm, as_of, "A copy of the database is kept first.", yes=yes)
    system, copies = open_to_bill(folder, as_of, confirm=confirm, catalogue=catalogue)
    for copy, when in zip(copies, ("the books as they are now", "before they first went past today"), strict=False):
        errors.print(f"To return to {when}: {shlex.join(['nirkh', 'restore', str(copy), '--data', str(folder)])}")
    return system


def confirm_for_cluster(as_of: date, system: System, *, yes: bool) -> None:
    if moves_past_today(as_of, reached=system.clock().today):
        no_copy = (
            f"Nirkh keeps no copy of a cluster's database: the way back is a backup from before "
            f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC, such as pg_dump makes. See docs/backup.md."
        )
        _confirm(as_of, no_copy, yes=yes)


def _confirm(as_of: date, way_back: str, *, yes: bool) -> None:
    warning = f"--as-of {as_of} is past today, {today()}, and billing cannot go back. {way_back}"
    at_a_terminal = sys.stdin is not None and sys.stdin.isatty()
    if yes or not at_a_terminal:
        errors.print(warning)
        return
    question = f"{warning}\nGo on? [y/N] "
    print(question, end="", file=sys.stderr, flush=True)
    if not sys.stderr.isatty():
        # A question that only went to a log would look like a hang.
        os.write(sys.stdin.fileno(), question.encode())
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise Refusal("Stopped, and nothing was stored. --dry-run shows what `run` would do; --yes skips the question")
