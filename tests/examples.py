"""The example files, as options to `nirkh run` or `nirkh send`."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "examples"
KINDS = {
    "accounts": "accounts",
    "history": "history",
    "readings": "readings",
    "intervals": "readings",
    "payments": "payments",
}
FILES = [part for name, kind in KINDS.items() for part in (f"--{kind}", FOLDER / f"{name}.csv")]
AS_OF = "2026-09-25"
