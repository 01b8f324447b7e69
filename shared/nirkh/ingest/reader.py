"""Opens a file and hands it to the reader of its form."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from nirkh.ingest.bad_row import BadRow, printable
from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.directions import EXPORT, EXPORT_COLUMNS, IMPORT, direction_of
from nirkh.ingest.columns import GENERATION, HISTORY, IDS, INTERVALS, REGISTERS, TYPE
from nirkh.ingest.files import limits
from nirkh.ingest.files.delimited import open_delimited
from nirkh.ingest.files.encoding import check_encoding
from nirkh.ingest.header import check_header
from nirkh.ingest.inference import cell_reader_for
from nirkh.ingest.layout import Kind, Layout
from nirkh.ingest.records import join_history, read_records
from nirkh.ingest.table import Table
from nirkh.ingest.units_row import notation_of
from nirkh.model.errors import Refusal
from nirkh.model.inputs import INTERVAL_MINUTES, Input
from nirkh.model.interval_runs import IntervalRun

# An origin must fit a text field along with its line numbers.
_LONGEST_NAME = 250
_ZIP, _OLD_OR_LOCKED_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_file(kind: Kind, path: Path, layout: Layout, runs_before: date) -> Iterator[Input | IntervalRun | BadRow]:
    name = str(path) if len(str(path)) <= _LONGEST_NAME else "…" + str(path)[-_LONGEST_NAME:]
    name = printable(name, _LONGEST_NAME + 1)
    _check_options(layout)
    try:
        table = _open(kind, path, name, layout)
        check_header(table.header, name, layout)
        table = replace(table, notation=notation_of(table.header, name, layout))
        if kind == "readings":
            _check_directions(table, layout)
        yield from _messages(table, layout, runs_before)
    except OSError as error:
        raise Refusal(f"{name}: it cannot be read: {error.strerror or error}") from None
    except UnicodeError:
        raise Refusal(f"{name}: it is not in {layout.encoding}; give another --encoding") from None


def _check_options(layout: Layout) -> None:
    if layout.encoding:
        check_encoding(layout.encoding)
    if layout.minutes is not None and layout.minutes not in INTERVAL_MINUTES:
        raise Refusal(f"--minutes {layout.minutes} must divide an hour, or be a whole day, 1440")
    if unknown := layout.digits.keys() - IDS:
        raise Refusal(f"--digits names {min(unknown)}, but the ids are {', '.join(IDS)}")
    if unknown := layout.types.keys() - {IMPORT, EXPORT}:
        raise Refusal(f"--type names {min(unknown)}, but the directions are import and export")
    if len({word.casefold() for word in layout.types.values()}) < len(layout.types):
        raise Refusal("--type gives import and export the same word")
    if layout.types and TYPE not in layout.columns:
        raise Refusal("--type needs the column that holds those words; give --column type=HEADER")


def _check_directions(table: Table, layout: Layout) -> None:
    """Refuse a file whose export would be worked out in two ways, or would pass for import."""
    header = table.header
    where = table.origin(max(header.line, 1))
    if layout.signed and header.form is REGISTERS:
        raise Refusal(f"{table.name}: --signed describes intervals, but this file holds register readings")
    options = ["--signed"] if layout.signed else []
    options += [f"--column {column}" for column in (TYPE, GENERATION) if column in header.positions]
    columns = [column for column in EXPORT_COLUMNS.values() if column in header.positions]
    if len(options) > 1:
        raise Refusal(f"{where}: {' and '.join(options)} each work out the export; give only one")
    if options and columns and GENERATION not in header.positions:
        raise Refusal(
            f"{where}: {options[0]} works out the export, but the file has {columns[0]} too; "
            f"leave out the option, or give --ignore-column {columns[0]}"
        )
    if options or columns:
        return
    for at in header.unread(layout):
        if any(direction_of(text, {}) for text in header.first_values(at)):
            for line, cells, _ in table.rows():
                if at < len(cells) and direction_of(tidy(cells[at]), {}) == EXPORT:
                    raise Refusal(
                        f'{table.origin(line)}: column {at + 1} says "{tidy(cells[at])}", but the row would be billed '
                        f"as import; give --column type={at + 1}, or --ignore-column {at + 1} if it is import"
                    )


def _open(kind: Kind, path: Path, name: str, layout: Layout) -> Table:
    if not path.exists():
        raise Refusal(f"{name}: there is no such file")
    if not path.is_file():
        raise Refusal(f"{name}: this is {'a folder' if path.is_dir() else 'a pipe or device'}; give a file")
    if path.stat().st_size > limits.FILE_BYTES:
        raise Refusal(f"{name}: it is larger than the limit of {limits.FILE_BYTES // limits.GIB} GiB; split it")
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == _OLD_OR_LOCKED_WORKBOOK:
        raise Refusal(f"{name}: this is an xls workbook, or one with a password; save it as plain xlsx or CSV")
    if signature == _ZIP:
        from nirkh.ingest.files.workbook import open_workbook

        return open_workbook(kind, path, name, layout)
    return open_delimited(kind, path, name, layout)


def _messages(table: Table, layout: Layout, runs_before: date) -> Iterator[Input | IntervalRun | BadRow]:
    form, cells = table.header.form, cell_reader_for(table, layout)
    if form is INTERVALS:
        # Only this form needs polars, which is slow to import.
        from nirkh.ingest.intervals import read_intervals

        return read_intervals(table, cells, layout, runs_before)
    if form is REGISTERS and (layout.unit != "kWh" or layout.stamp != "start"):
        raise Refusal(f"{table.name}: --unit and --stamp describe intervals, but this file holds register readings")
    records = read_records(table, cells)
    return join_history(records) if form is HISTORY else records
