"""The stored databases, which no change may alter, and what any later release must make of them."""

import gzip
import json
from decimal import Decimal
from pathlib import Path

from nirkh.runtime.store.database import DATABASE_FILE

FOLDER = Path(__file__).parent
VERSIONS = sorted(path.stem for path in FOLDER.glob("*.json"))


def unpack(version, folder):
    folder.mkdir()
    (folder / DATABASE_FILE).write_bytes(gzip.decompress((FOLDER / f"{version}.db.gz").read_bytes()))
    return folder


def opens_whole_and_goes_on(version, nirkh, go_on):
    """`nirkh` runs a command on the opened system, and `go_on` is the one that bills up to a day."""

    def rows(*command):
        return [json.loads(row) for row in nirkh(*command, "--format", "jsonl").stdout.splitlines()]

    then = json.loads((FOLDER / f"{version}.json").read_text())
    assert rows("bills", "--all-revisions") == then["bills"]
    assert json.loads(nirkh("statement", "home", "--format", "json").stdout) == then["statement"]
    assert sorted(row["problem"] for row in rows("problems", "list")) == ["held"] * 2 + ["set_aside"] * 2
    assert "revoked" in nirkh("keys", "list").stdout

    nirkh(go_on, "--as-of", "2026-05-02", status=1)
    latest = [(bill["account"], bill["bill_month"], bill["revision"], bill["kwh"]) for bill in rows("bills")]
    assert latest[2:] == [
        ("home", "2026-03", 2, "150"),
        ("works", "2026-03", 1, "148"),
        ("home", "2026-04", 1, "120"),
        ("works", "2026-04", 1, "144"),
    ]
    entries = json.loads(nirkh("statement", "home", "--format", "json").stdout)["entries"]
    assert [Decimal(entry["amount"]) for entry in entries if entry["kind"] == "payment"] == [-900, -700]
    nirkh("audit")
