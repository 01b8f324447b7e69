"""`make chaos`. Exits 0 if the faults changed nothing, 1 with the differences, and 2 if it could not start."""

import argparse
import logging
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from deploy.local import StartError, missing_for_kafka
from tests.chaos.run import run

_DIFFERENCES_SHOWN = 40


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.chaos", description="Break a cluster, and check its books.")
    parser.add_argument("--seed", type=int, default=1, help="decides the inputs and the faults (default: 1)")
    parser.add_argument("--faults", type=int, default=56, help="every 14 hold each kind once (default: 56)")
    parser.add_argument("--accounts", type=int, default=2000, help="(default: 2000)")
    parser.add_argument("--ack-early", action="store_true", help="use workers that acknowledge before they commit")
    arguments = parser.parse_args()
    if arguments.accounts < 1 or arguments.faults < 0:
        parser.error("--accounts must be at least 1, and --faults at least 0")
    if problem := missing_for_kafka():
        print(problem, file=sys.stderr)
        return 2
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, _leave)
    folder = Path(tempfile.mkdtemp(prefix="nirkh-chaos-"))
    # This process's own clients report every outage that it causes.
    logging.basicConfig(filename=folder / "feeder.log", format="%(asctime)s %(name)s %(message)s")
    print(f"Seed {arguments.seed}. The data and logs are in {folder}, and stay if the run fails.", file=sys.stderr)
    try:
        figures, differences = run(folder, **vars(arguments))
    except StartError as error:
        print(error, file=sys.stderr)
        return 2
    for name, figure in (figures | {"Differences": f"{len(differences):,}"}).items():
        print(f"{name:<22} {figure}")
    for line in differences[:_DIFFERENCES_SHOWN]:
        print(line)
    if not differences:
        shutil.rmtree(folder)
    return 1 if differences else 0


def _leave(number: int, _: object) -> None:
    """By an exception, so that the servers and workers are stopped on the way out."""
    signal.signal(number, signal.SIG_IGN)
    sys.exit(128 + number)


if __name__ == "__main__":
    sys.exit(main())
