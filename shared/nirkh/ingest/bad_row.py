"""A row that gave no message, kept so that an operator can mend it."""

from dataclasses import dataclass

from nirkh.ingest.layout import Kind
from nirkh.model.text import UNPRINTABLE

UNREADABLE = "\ufffd"
# A row that could not be split into columns keeps its text under this key. It is not retried until that is cleared.
UNSPLIT = "unsplit"
_LONGEST_CELL = 1000


@dataclass(frozen=True)
class BadRow:
    kind: Kind
    origin: str
    reason: str
    account: str | None
    row: dict[str, str]


def make_bad_row(kind: Kind, origin: str, reason: str, row: dict[str, str]) -> BadRow:
    """Make a BadRow whose text is safe to store and to print."""
    kept = {column: printable(text, _LONGEST_CELL) for column, text in row.items()}
    account = kept.get("account", "")
    known = 0 < len(account) <= 64 and UNREADABLE not in account
    return BadRow(kind, origin, printable(reason, _LONGEST_CELL), account if known else None, kept)


def printable(text: str, longest: int = 60) -> str:
    return UNPRINTABLE.sub(UNREADABLE, text if len(text) <= longest else text[:longest] + "…")
