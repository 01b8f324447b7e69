"""Made-up input files, the same on every run."""

import random
from datetime import datetime, timedelta
from itertools import product
from pathlib import Path

from nirkh.model.days import add_months

_HEADER = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since\n"
_COMPANIES = ("LESCO", "MEPCO", "FESCO", "IESCO", "PESCO")
CYCLE_DAYS = 20


def register_accounts(folder: Path, count: int, first_month: str) -> Path:
    """Nine homes to a shop, read on twenty different days of the month."""
    with (path := folder / "accounts.csv").open("w") as file:
        file.write(_HEADER)
        for n in range(count):
            day, tariff = 1 + n % CYCLE_DAYS, "A-2(a)" if n % 11 == 0 else "A-1(a)"
            file.write(f"{n:010},{_COMPANIES[n % 7 % 5]},{tariff},1,{1 + n % 3},{day},{first_month}-{day:02}\n")
    return path


def registers(folder: Path, count: int, first_month: str, months: range) -> Path:
    """The readings of these months, counted from the opening one."""
    with (path := folder / "readings.csv").open("w") as file:
        file.write("account,read_at,register_kwh\n")
        for index in months:
            month = add_months(first_month, index)
            for n in range(count):
                kwh = 1000 + index * (60 + n * 37 % 400) + (n * 7 + index * 13) % 50
                file.write(f"{n:010},{month}-{1 + n % CYCLE_DAYS:02},{kwh}\n")
    return path


def intervals(folder: Path, meters: int, days: int, *, by_time: bool) -> tuple[Path, Path]:
    """Half hours from the start of 2019, meter by meter or time by time."""
    accounts, readings, chance = folder / "accounts.csv", folder / "readings.csv", random.Random(1)
    accounts.write_text(_HEADER + "".join(f"{n:010},LESCO,B-2(b),3,100,1,2019-01-01\n" for n in range(meters)))
    starts = [f"{datetime(2019, 1, 1) + timedelta(minutes=30 * slot):%Y-%m-%dT%H:%M}" for slot in range(days * 48)]
    with readings.open("w") as file:
        file.write("account,start,minutes,kwh\n")
        rows = (
            ((n, start) for start, n in product(starts, range(meters))) if by_time else product(range(meters), starts)
        )
        file.writelines(f"{n:010},{start},30,{chance.randrange(2_000, 45_000) / 1000}\n" for n, start in rows)
    return accounts, readings
