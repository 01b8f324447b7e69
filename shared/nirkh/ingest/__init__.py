"""Reads accounts, readings, payments and history from files as people save them.

It owns everything between a file's bytes and the input messages. Of Nirkh it imports only the model.
The readers are imported on first use, so that declaring a command's options costs nothing.
"""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from nirkh.ingest.bad_row import BadRow
from nirkh.ingest.layout import Kind, Layout

if TYPE_CHECKING:
    from nirkh.model.inputs import Input
    from nirkh.model.interval_runs import IntervalRun

__all__ = ["BadRow", "Kind", "Layout", "read", "read_row"]

_OUR_OWN = Layout()


def read(
    kind: Kind, path: Path, layout: Layout = _OUR_OWN, *, runs_before: date = date.min
) -> "Iterator[Input | IntervalRun | BadRow]":
    """Yield a file's messages, and a BadRow for each row that gives none. A fault of the whole file is a Refusal.

    Whole days of intervals before `runs_before` are joined into runs. Later ones must each wait for their own day.
    """
    from nirkh.ingest.reader import read_file

    return read_file(kind, path, layout, runs_before)


def read_row(kind: Kind, row: dict[str, str], origin: str) -> "Input":
    """Read a BadRow's `row` again, or raise a Refusal with the cause."""
    from nirkh.ingest.messages import from_kept_row

    return from_kept_row(kind, row, origin)
