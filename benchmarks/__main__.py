"""Print the report as a Markdown table. Exits 1 if a target is missed."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import in_memory, on_kafka, whole_process
from benchmarks.result import Result
from benchmarks.sam import Sam

PARTS: dict[str, Callable[[Path], Iterator[Result]]] = {
    "memory": lambda _: in_memory.run(Sam()),
    "run": lambda folder: whole_process.run(Sam(), folder),
    "kafka": on_kafka.run,
    "scaling": whole_process.scaling,
    "million": whole_process.million,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; without any, all but the last")
    chosen, met = parser.parse_args().parts or list(PARTS)[:-1], True
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Result | Target |\n|---|---|---|---|")
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for result in PARTS[name](Path(folder)):
                print(result, flush=True)
                met &= result.met
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
