"""`nirkh run` as a user starts it, by the wall clock, to bills that are synced to disk."""

import compileall
import os
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import files
from benchmarks.result import Result
from benchmarks.sam import SLOTS_A_YEAR, Sam
from nirkh.model.days import add_months

_NIRKH = Path(sys.executable).with_name("nirkh")
_ROUNDS, _ROUNDS_BESIDE_SAM = 3, 7


class Ran(NamedTuple):
    seconds: float
    bills: int
    mebibytes: float


def nirkh_run(data: Path, as_of: str, *, bills: int, **named: Path) -> Ran:
    """Fails unless exactly that many bills are issued."""
    options = [part for kind, path in named.items() for part in (f"--{kind}", str(path))]
    started = time.perf_counter()
    with subprocess.Popen(
        [_NIRKH, "run", *options, "--as-of", as_of, "--data", data], stderr=subprocess.PIPE, text=True
    ) as process:
        said = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
    issued = re.search(r"([0-9,]+) bills issued", said)
    if process.returncode or not issued or int(issued[1].replace(",", "")) != bills:
        raise SystemExit(f"Expected {bills} bills, but `nirkh run` said:\n{said[-2000:]}")
    return Ran(seconds, bills, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def month_of_registers(folder: Path, accounts: int) -> Ran:
    """New accounts, an opening and a closing reading each: the most input there can be for one bill."""
    shutil.rmtree(folder / "data", ignore_errors=True)
    opened, read = (
        files.register_accounts(folder, accounts, "2026-03"),
        files.registers(folder, accounts, "2026-03", range(2)),
    )
    return nirkh_run(folder / "data", "2026-04-21", bills=accounts, accounts=opened, readings=read)


def run(sam: Sam, folder: Path) -> Iterator[Result]:
    _compile_as_an_install_does()
    ran, years = _beside(sam, lambda: month_of_registers(folder, 20_000))
    rate, sams = ran.bills / ran.seconds, years * 12
    measured = f"{ran.seconds:.1f} s, {rate:,.0f} bills/s; SAM {sams:,.0f}"
    yield Result("`nirkh run`: 20,000 accounts' monthly registers", measured, rate / sams, 0.3)
    for by_time in (False, True):
        yield _intervals(sam, folder, by_time=by_time)


def _intervals(sam: Sam, folder: Path, *, by_time: bool, meters: int = 172) -> Result:
    accounts, readings = files.intervals(folder, meters, 365, by_time=by_time)

    def a_year() -> Ran:
        shutil.rmtree(folder / "data")
        return nirkh_run(folder / "data", "2020-01-01", bills=12 * meters, accounts=accounts, readings=readings)

    ran, years = _beside(sam, a_year)
    rate, sams = meters * SLOTS_A_YEAR / ran.seconds, years * SLOTS_A_YEAR
    measured = f"{ran.seconds:.1f} s, {rate:,.0f} readings/s, {ran.mebibytes:.0f} MiB; SAM {sams:,.0f}"
    order = "time" if by_time else "meter"
    return Result(f"`nirkh run`: a 3,013,440-row interval CSV, in order of {order}", measured, rate / sams, 0.1)


def _compile_as_an_install_does() -> None:
    """A checkout may have no bytecode, and PYTHONDONTWRITEBYTECODE would then have every run compile it."""
    for source in ("shared", "services"):
        compileall.compile_dir(Path(__file__).parents[1] / source, quiet=1)


def _beside(sam: Sam, work: Callable[[], Ran]) -> tuple[Ran, float]:
    """The round with the median ratio, and SAM's years a second just before and after it, as speed drifts."""
    rounds, before = [], sam.years_a_second()
    for _ in range(_ROUNDS_BESIDE_SAM):
        ran, after = work(), sam.years_a_second()
        rounds.append((ran, (before + after) / 2))
        before = after
    return sorted(rounds, key=lambda each: each[0].seconds * each[1])[len(rounds) // 2]


def scaling(folder: Path) -> Iterator[Result]:
    """Starting the process is taken off, or it would flatter the larger run."""
    nirkh_run(folder / "idle", "2026-01-01", bills=0)
    idle = statistics.median(nirkh_run(folder / "idle", "2026-01-01", bills=0).seconds for _ in range(3))

    def compared(work: str, small: list[Ran], large: list[Ran]) -> Result:
        few, many = (
            statistics.median(1000 * (ran.seconds - idle) / ran.bills for ran in runs) for runs in (small, large)
        )
        return Result(work, f"{few:.2f} ms a bill, then {many:.2f}", many / few, 1.3, at_most=True)

    before, large, after = (month_of_registers(folder, count) for count in (10_000, 100_000, 10_000))
    yield compared("Ten times the accounts: 10,000 to 100,000", [before, after], [large])
    short, long = (_with_history(folder, months) for months in (2, 20))
    rounds = [(next(short), next(long)) for _ in range(_ROUNDS)]
    yield compared("Ten times the history: 2 stored bills to 20", *map(list, zip(*rounds, strict=True)))
    most = max(ran.mebibytes for ran in (large, *(pair[1] for pair in rounds)))
    yield Result("Peak memory of the larger runs", "", most, 1024, "MiB", at_most=True)


def _with_history(folder: Path, months: int, accounts: int = 4000) -> Iterator[Ran]:
    """Bill November 2020, again and again, on a copy of a store that has that many earlier bills for each account."""
    first, base = add_months("2020-10", -months), folder / f"history-{months}"
    opened, read = (
        files.register_accounts(folder, accounts, first),
        files.registers(folder, accounts, first, range(months + 1)),
    )
    nirkh_run(base, "2020-10-21", bills=accounts * months, accounts=opened, readings=read)
    while True:
        shutil.rmtree(folder / "data")
        shutil.copytree(base, folder / "data")
        read = files.registers(folder, accounts, first, range(months + 1, months + 2))
        yield nirkh_run(folder / "data", "2020-11-21", bills=accounts, readings=read)


def million(folder: Path) -> Iterator[Result]:
    ran = month_of_registers(folder, 1_000_000)
    stored = sum(path.stat().st_size for path in (folder / "data").iterdir())
    measured = f"{ran.seconds:.0f} s, {1000 * ran.seconds / ran.bills:.2f} ms a bill, {stored / 2**30:.1f} GiB on disk"
    yield Result("`nirkh run`: a million accounts", measured, ran.mebibytes, 1024, "MiB", at_most=True)
