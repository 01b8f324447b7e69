"""What `make run` does: bill the made-up files beside this one at the real tariffs, and print a bill."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
NIRKH = Path(sys.executable).with_name("nirkh")
FILES = [
    *("--accounts", HERE / "accounts.csv"),
    *("--history", HERE / "history.csv"),
    *("--readings", HERE / "readings.csv"),
    *("--readings", HERE / "intervals.csv"),
    *("--payments", HERE / "payments.csv"),
]


def nirkh(*arguments: str | Path) -> None:
    subprocess.run([NIRKH, *arguments], check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as data:
        nirkh("run", *FILES, "--as-of", "2026-09-25", "--data", data)
        nirkh("bills", "--data", data)
        print(flush=True)
        nirkh("bills", "--data", data, "--account", "0110000001", "--month", "2026-09", "--lines")
    command = os.path.relpath(NIRKH)
    print("To bill your own files (docs/files.md has the columns):")
    print(f"  {command} run --accounts accounts.csv --readings readings.csv --as-of 2026-10-01 --data nirkh-data")
    print(f"  {command} bills --data nirkh-data")
    print("To check one bill:")
    print(f"  {command} quote --disco LESCO --tariff A-1a --load 2 --units 250 --month 2026-09")


if __name__ == "__main__":
    main()
