"""Wait for a system to finish what it was given, and tell the user what needs attention."""

import shlex
import time
from pathlib import Path

from nirkh.model.errors import Refusal
from nirkh.runtime.holds import count_held, held_accounts
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import reading
from nirkh.runtime.system import System
from nirkh_cli.terminal import Status, errors

_PROBLEMS_SHOWN = 20
_PATIENCE_SECONDS = 120


def settle(system: System, status: Status) -> None:
    for _ in system.push():
        status.show("Billing")
    last, moved_at = None, time.monotonic()
    while backlog := system.backlog():
        status.show(f"Waiting for the workers: {backlog:,} messages to go")
        if backlog != last:
            last, moved_at = backlog, time.monotonic()
        elif time.monotonic() - moved_at > _PATIENCE_SECONDS:
            raise Refusal(f"{backlog:,} messages are stored, but no worker is taking them; are all three running?")
        time.sleep(0.1)
        list(system.push())


def report(system: System, since_ms: int, data: Path | None, *, holds: bool = True) -> int:
    """Print what was set aside since then, and the held accounts. Returns the exit status."""
    with reading(system.engine) as connection:
        set_aside = dead_letters.count(connection, since_ms=since_ms)
        held = count_held(connection, *system.services) if holds else 0
        for item in dead_letters.listed(connection, since_ms=since_ms, limit=_PROBLEMS_SHOWN):
            errors.print(str(item))
        for hold in held_accounts(connection, system.services if holds else (), limit=_PROBLEMS_SHOWN):
            errors.print(f"account {hold.account} is held: {hold.reason}")
    if not (set_aside or held):
        return 0
    where = f" --data {shlex.quote(str(data))}" if data else ""
    errors.print(f"{set_aside:,} set aside, {held:,} held. See them with: nirkh problems list{where}")
    return 1


def finish(system: System, since_ms: int, data: Path | None) -> int:
    """For a command that submitted a few messages: wait for them, and report any that were refused."""
    with Status() as status:
        settle(system, status)
    return report(system, since_ms, data, holds=False)
