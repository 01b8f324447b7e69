"""Set-aside input and held accounts: list them, retry them and dismiss them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from nirkh.model.errors import Refusal
from nirkh.model.inputs import Rework
from nirkh.runtime import intake
from nirkh.runtime.holds import Held, count_held, held_accounts
from nirkh.runtime.retry import RowReader
from nirkh.runtime.retry import retry as retry_one
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import now_ms, reading
from nirkh.runtime.system import System
from nirkh_gateway.operations import ProblemPage as ProblemPage
from nirkh_gateway.operations import Retried


def page(system: System, *, limit: int, offset: int = 0, since_ms: int = 0, holds: bool = True) -> ProblemPage:
    services = system.services if holds else ()
    with reading(system.engine) as connection:
        return ProblemPage(
            set_aside_count=dead_letters.count(connection, since_ms=since_ms),
            held_count=count_held(connection, *services),
            set_aside=list(dead_letters.listed(connection, since_ms=since_ms, limit=limit, offset=offset)),
            held=list(held_accounts(connection, services, limit=limit, offset=offset)),
        )


@contextmanager
def every_problem(system: System) -> Iterator[tuple[Iterator[dead_letters.DeadLetter], Iterator[Held]]]:
    """They are read as they are asked for, since a bad file can leave millions."""
    with reading(system.engine) as connection:
        yield dead_letters.listed(connection), held_accounts(connection, system.services)


def retry(
    system: System, ids: Sequence[str], changes: Mapping[str, str], accounts: Sequence[str], read: RowReader
) -> Retried:
    """Submit set-aside input again, work the accounts' bills out again, and have the corrections issued."""
    retried = Retried(now_ms(), [])
    for wanted in ids:
        try:
            with system.engine.begin() as connection:
                retry_one(connection, wanted, changes, read)
        except Refusal as refusal:
            retried.refusals.append(str(refusal))
    system.submit(map(Rework.of, accounts))
    with system.engine.begin() as connection:
        intake.tick_again(connection)
    return retried


def dismiss(system: System, ids: Sequence[str], why: str) -> None:
    with system.engine.begin() as connection:
        dead_letters.dismiss(connection, ids, why)
