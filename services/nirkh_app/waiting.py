"""Wait for a system to finish what it was given."""

import time

from nirkh.model.errors import Refusal
from nirkh.runtime.system import System
from nirkh_app import ShowProgress, no_progress

_PATIENCE_SECONDS = 120


def wait_until_idle(system: System, status: ShowProgress = no_progress) -> None:
    for _ in system.push():
        status("Billing")
    last_backlog = None
    moved_at = time.monotonic()
    while backlog := system.backlog():
        status(f"Waiting for the workers: {backlog:,} messages to go")
        if backlog != last_backlog:
            last_backlog = backlog
            moved_at = time.monotonic()
        elif time.monotonic() - moved_at > _PATIENCE_SECONDS:
            raise Refusal(f"{backlog:,} messages are stored, but no worker is taking them; are all three running?")
        time.sleep(0.1)
        list(system.push())
