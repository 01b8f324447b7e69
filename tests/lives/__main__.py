"""`make lives`: run many lives, and print each kind of turn's count and the shortest life with each kind of fault."""

import sys
import time
from argparse import ArgumentParser
from collections import Counter, defaultdict

from nirkh_app.gc_settings import collect_seldom
from tests.lives.machine import Run

LIVES_AN_OFFICE = 500


def main():
    parser = ArgumentParser(prog="python -m tests.lives", description=__doc__)
    parser.add_argument("--lives", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1, help="that of the first office; each next one has one more")
    parser.add_argument("--only", help="one account of the first office, to live alone")
    options = parser.parse_args()
    collect_seldom()
    turns, failed, started = Counter(), defaultdict(list), time.process_time()
    for index, done in enumerate(range(0, 1 if options.only else options.lives, LIVES_AN_OFFICE)):
        lives = min(LIVES_AN_OFFICE, options.lives - done)
        run = Run(options.seed + index, lives, options.only, stop_at_a_fault=False).play()
        turns += run.turns
        for life in run.failed:
            print(*run.told(life).splitlines()[:2], sep=": ")
            for kind in life.faults:
                failed[kind].append((len(life.sent) + len(life.issued), run.told(life)))
        print(f"Seed {run.seed}: {len(run.failed)} of {run.turns['lives']} lives have faults", flush=True)
    seconds = time.process_time() - started
    for turn, count in sorted(turns.items()):
        print(f"{count:9,} {turn}")
    for kind, stories in failed.items():
        print(f"\n{kind}, in {len(stories)} lives. The shortest:\n{min(stories)[1]}")
    print(f"\n{turns['lives']:,} lives in {seconds:.0f} s of one core, with {len(failed) or 'no'} kinds of fault")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
