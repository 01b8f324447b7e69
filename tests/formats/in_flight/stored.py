"""Books that release 5606446 left with messages at every stage, and with accounts that its faults touched.

make.py says how they were written, and what happened to each account.
"""

import gzip
import json
import subprocess
from pathlib import Path

from deploy.local import Postgres
from nirkh.runtime.store.database import DATABASE_FILE

REACHED = "2026-08-15"
PARTITIONS = 2
ON_THE_WAY = ("at-adjusted", "at-rated", "at-inputs", "in-outbox", "in-spool")
CORRECTED = "corrected-in-flight"
HEALTHY = ("paid-in-full", "part-paid", "unpaid", "half-hourly", CORRECTED, *ON_THE_WAY)
TOUCHED = (
    "closure-ignored",
    "gap-billed",
    "solar-estimate",
    "split-cycle",
    "closed-without-fuel",
    "bank-lost",
    "carried-dropped",
    "surcharge-levied",
    "surcharge-reversed",
    "bounce-covers-next",
)


def _read(name):
    return gzip.decompress(Path(__file__).with_name(f"{name}.gz").read_bytes())


def then(system="embedded"):
    """The `bills` and `statements` that the release printed for the `embedded` system or the `cluster`."""
    return json.loads(_read("then.json"))[system]


def unpack(folder):
    folder.mkdir()
    (folder / DATABASE_FILE).write_bytes(_read("embedded.db"))
    return folder


def load_postgresql(url):
    command = [
        Postgres.program("psql"),
        "--no-psqlrc",
        "--set=ON_ERROR_STOP=1",
        "--single-transaction",
        "--file=-",
        url,
    ]
    subprocess.run(command, input=_read("cluster.sql"), stdout=subprocess.DEVNULL, check=True)


def topics():
    """Each topic's records. Written to an empty topic, they get the offsets that the database knows them by."""
    return {
        topic: [(key, value.encode(), partition, headers) for key, value, partition, headers in records]
        for topic, records in json.loads(_read("topics.json")).items()
    }
