"""The steps from a file to its messages."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from nirkh.ingest.bad_row import BadRow, printable
from nirkh.ingest.columns import HISTORY, INTERVALS
from nirkh.ingest.files import open_table
from nirkh.ingest.header import check_header
from nirkh.ingest.inference import cell_reader_for
from nirkh.ingest.layout import Kind, Layout
from nirkh.ingest.option_checks import check_options, check_readings_options
from nirkh.ingest.records import join_history, read_records
from nirkh.ingest.units_row import notation_of
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Input
from nirkh.model.interval_runs import IntervalRun

# An origin must fit a text field along with its line numbers.
_LONGEST_NAME = 250


def read_file(kind: Kind, path: Path, layout: Layout, runs_before: date) -> Iterator[Input | IntervalRun | BadRow]:
    name = str(path) if len(str(path)) <= _LONGEST_NAME else "…" + str(path)[-_LONGEST_NAME:]
    name = printable(name, _LONGEST_NAME + 1)
    check_options(layout)
    try:
        table = open_table(kind, path, name, layout)
        check_header(table.header, name, layout)
        notation = notation_of(table.header, name, layout)
        if kind == "readings":
            check_readings_options(table, layout)
        cells = cell_reader_for(table, layout, notation)
        if table.header.form is INTERVALS:
            # Only this form needs polars, which is slow to import.
            from nirkh.ingest.intervals import read_intervals

            yield from read_intervals(table, cells, layout, runs_before)
        elif table.header.form is HISTORY:
            yield from join_history(read_records(table, cells))
        else:
            yield from read_records(table, cells)
    except OSError as error:
        raise Refusal(f"{name}: it cannot be read: {error.strerror or error}") from None
    except UnicodeError:
        raise Refusal(f"{name}: it is not in {layout.encoding}; give another --encoding") from None
