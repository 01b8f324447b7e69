"""Store a database of the present format, until that is released: `python -m tests.formats.freeze`."""

import gzip
import json
import tempfile
from pathlib import Path

from nirkh.model.inputs import ExtendDueDate, PayOutCredit
from nirkh.model.interval_runs import IntervalRun
from nirkh.model.packing import pack
from nirkh.runtime import pending_rows
from nirkh.runtime.store.database import DATABASE_FILE, SCHEMA_VERSION
from nirkh_gateway import keys
from tests.office import Office, account, days_of, history, monthly, payment, register

# What a release wrote must never be written again.
RELEASED = ("0001",)


def run_of(first, days, **each_half_hour):
    series = {name: pack([value] * 48 * days) for name, value in each_half_hour.items()}
    return IntervalRun(account="works", first=first, minutes=30, origins=[None] * days, series=series)


def fill(office):
    """Something of every kind, and work left undone at every stage."""
    home, works, held = ({"account": name} for name in ("home", "works", "held"))
    by = {"by": "Revenue office", "why": "A complaint", **home}
    office.live(
        [account("2026-01-01", reference="11", opening_balance=50, **home), history("2025-12", 150, 150, **home)],
        [*monthly("2026-01-01", 0, 100, 250, 380, **home), register("2026-03-15", 0, **home)],
        [account("2026-03-01", "B-2(b)", **works), run_of("2026-03-01", 31, wh=100, varh=60)],
        days_of("2026-04-01", 19, varh=[60] * 48, **works),
        [
            account("2026-01-01", **held),
            payment("2026-02-10", 900, **home),
            payment("2026-02-10", 5, account="unknown"),
        ],
        until="2026-04-21",
    )
    office.send(ExtendDueDate(command_id="1", bill_month="2026-03", due_date="2026-04-30", **by))
    office.send(PayOutCredit(command_id="2", amount=10**6, **by), register("2026-04-01", 400, version=2, **home))
    with office.system.engine.begin() as connection:
        keys.add(connection, "revoked", "bank")
        keys.revoke(connection, "revoked")
        pending_rows.add(connection, [register("2026-05-01", 520, **home), run_of("2026-04-20", 10, wh=100)])
        pending_rows.add(connection, days_of("2026-04-30", 1, **works))
    office.system.submit([payment("2026-04-20", 700, "P2", **home)])


if __name__ == "__main__":
    if SCHEMA_VERSION in RELEASED:
        raise SystemExit(f"Format {SCHEMA_VERSION} is released, so its stored database stays as it is")
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        fill(office)
        issued = [json.loads(bill.to_json()) for bill in office.bills(all_revisions=True)]
        then = {"bills": issued, "statement": json.loads(office.statement("home").to_json())}
        office.system.close()
        stem = Path(__file__).with_name(SCHEMA_VERSION)
        stem.with_suffix(".db.gz").write_bytes(gzip.compress(Path(folder, DATABASE_FILE).read_bytes(), mtime=0))
        stem.with_suffix(".json").write_text(json.dumps(then) + "\n")
