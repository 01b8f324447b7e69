"""One fault run, from the seed to its figures and differences."""

import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from random import Random
from typing import NamedTuple

from deploy.local import StartError, run_nirkh
from nirkh.runtime.store.lane import BILLS
from nirkh_app.wiring import open_embedded
from tests.chaos import outsider
from tests.chaos.books import Books, read_books
from tests.chaos.checks import differences
from tests.chaos.faults import Fault, plan
from tests.chaos.rig import Broken, Rig
from tests.chaos.script import Step, write_script

# The other faults strike a cluster that is still recovering from the one before.
_SHARE_AFTER_RECOVERY = 0.6


class Result(NamedTuple):
    figures: dict[str, str]
    differences: list[str]


def run(folder: Path, *, seed: int, faults: int, accounts: int, ack_early: bool) -> Result:
    started = time.monotonic()
    script, planned = write_script(seed=seed, accounts=accounts), plan(faults, Random(seed))
    expected = undisturbed(folder / "undisturbed", script)
    # Two runs that fail alike would be equal.
    if refused := [*expected.set_aside.values(), *expected.held.values()]:
        return Result({}, [f"Even the undisturbed run did not bill everything: {reason}" for reason in refused])
    with ExitStack() as stack:
        rig = Rig(stack, folder, script, ack_early=ack_early)
        try:
            backlogs = _disturb(rig, planned, seed)
        except (Broken, StartError) as error:
            return Result({}, [str(error)])
        found, events = read_books(rig.cluster), outsider.read(rig.cluster.settings, BILLS)
        wrong = [*differences(expected=expected, found=found, events=events, poison=rig.poison), *_audit(rig)]
    kinds = Counter(entry["kind"] for entries in found.entries.values() for entry in entries)
    figures = {
        "Accounts": f"{len(found.balances):,}",
        "Inputs": f"{sum(len(step.messages) for step in script):,}",
        "Faults": f"{len(planned)}, of {len({fault for fault, _ in planned})} kinds",
        "Struck with a backlog": f"{sum(map(bool, backlogs))}",
        "Bills, with revisions": f"{len(found.bills):,}",
        "Ledger entries": f"{kinds.total():,} ({', '.join(f'{n:,} {kind}' for kind, n in kinds.most_common())})",
        "Owed": f"Rs {sum(found.balances.values()):,}, against Rs {sum(expected.balances.values()):,} undisturbed",
        "Events on Kafka": f"{len(events):,}, for {sum(found.event_counts.values()):,} ids",
        "Poison set aside": f"{sum(value in found.set_aside for value in rig.poison)} of {len(rig.poison)}",
        "Seconds": f"{time.monotonic() - started:.0f}",
    }
    return Result(figures, wrong)


def undisturbed(folder: Path, script: Sequence[Step]) -> Books:
    with closing(open_embedded(folder, create=True)) as system:
        with system.engine.begin() as connection:
            for step in script:
                step.submit(connection, system)
        list(system.push())
        return read_books(system)


def _disturb(rig: Rig, planned: Sequence[tuple[Fault, str]], seed: int) -> list[int | None]:
    """Gives the backlog at the moment of each fault."""
    feeder, backlogs, started = rig.feeder, [], time.monotonic()
    feeder.allow(feeder.left // (len(planned) + 1))
    rig.drain()
    for index, (fault, service) in enumerate(planned):
        draw = Random(f"{seed}:{index}")
        # A share more than there are faults left, because one that waits for a write may use up some.
        share = max(feeder.left // (len(planned) - index + 1), 1)
        under_way = feeder.allowed + min(draw.randint(1, max(share // 2, 1)), feeder.left)
        feeder.allow(share)
        rig.wait_until("the feeder", lambda: feeder.fed >= under_way)  # noqa: B023
        for _ in fault(rig, service, draw):
            backlogs.append(backlog := rig.backlog())
            name = fault.__name__.replace("_", " ")
            print(f"{time.monotonic() - started:4.0f} s  {index + 1:3}  {name} (backlog {backlog})", file=sys.stderr)
        rig.require_life()
        if draw.random() < _SHARE_AFTER_RECOVERY:
            rig.drain()
    feeder.allow(feeder.left)
    rig.drain()
    rig.require_life()
    return backlogs


def _audit(rig: Rig) -> list[str]:
    try:
        run_nirkh("audit", env=rig.env)
    except StartError as error:
        return [str(error)]
    return []
