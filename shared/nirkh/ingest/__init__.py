"""Reads accounts, readings, payments and history from files as people save them. Of Nirkh it imports only the model.

`reader.read_file` takes a file down these steps, once and in this order:

1. `files` opens text or a workbook as a `table`: rows of text under the likeliest `header`.
2. `header` checks the titles, `units_row` reads the stated units and time zone, and `option_checks` checks options.
3. `inference` sets up the `cells` reader, which rewrites any date, number or id in Nirkh's own notation.
4. `records` takes the rows one by one, leaves out `non_data_rows`, and has `messages` make each input message.
   Interval files have millions of rows, so `intervals` does this step for them in bulk.

Every step shares `layout` (the user's options), `columns` (a *form* is the columns of one sort of file) and `bad_row`.
The steps are imported on first use, so that declaring a command's options costs nothing.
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

_NO_OPTIONS = Layout()


def read(
    kind: Kind, path: Path, layout: Layout = _NO_OPTIONS, *, runs_before: date = date.min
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
