"""Refuses options that contradict each other or the file."""

from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.directions import EXPORT, EXPORT_COLUMNS, IMPORT, direction_of
from nirkh.ingest.columns import GENERATION, IDS, REGISTERS, TYPE
from nirkh.ingest.files.encoding import check_encoding
from nirkh.ingest.layout import Layout
from nirkh.ingest.table import Table
from nirkh.model.errors import Refusal
from nirkh.model.inputs import INTERVAL_MINUTES


def check_options(layout: Layout) -> None:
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


def check_readings_options(table: Table, layout: Layout) -> None:
    """Refuse interval options for registers, and export that would be worked out twice or pass for import."""
    header = table.header
    where = table.origin(max(header.line, 1))
    if layout.signed and header.form is REGISTERS:
        raise Refusal(f"{table.name}: --signed describes intervals, but this file holds register readings")
    describes_intervals = layout.unit != "kWh" or layout.stamp != "start"
    if describes_intervals and header.form is REGISTERS:
        raise Refusal(f"{table.name}: --unit and --stamp describe intervals, but this file holds register readings")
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
