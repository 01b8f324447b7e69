"""Sets up a file's cell reader. Where a date or a number has two meanings, the file's other values decide."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice

from nirkh.ingest.cells import CellReader, tidy
from nirkh.ingest.cells.conventions import Convention, Witness
from nirkh.ingest.cells.dates import possible_moments
from nirkh.ingest.cells.notation import OWN_NOTATION, Notation
from nirkh.ingest.cells.numbers import possible_numbers
from nirkh.ingest.cells.serial_dates import is_surely_serial
from nirkh.ingest.cells.units import split_unit
from nirkh.ingest.columns import DATES, NUMBERS, CellType
from nirkh.ingest.layout import Layout
from nirkh.ingest.non_data_rows import is_total
from nirkh.ingest.table import NumberCell, Table

_ROWS_FOR_A_FIRST_LOOK = 2000
# Nearly every number with decimals shows its mark, so the first of them are evidence enough.
_NUMBERS_SAMPLED = 10_000


def cell_reader_for(table: Table, layout: Layout, notation: Notation = OWN_NOTATION) -> CellReader:
    order = Convention("--date-order", layout.date_order, partial(_telling_dates, table, layout))
    mark = Convention("--decimal-mark", layout.decimal_mark, lambda: islice(_telling_numbers(table), _NUMBERS_SAMPLED))
    # The point is our own mark. Only a comma in a number, or the semicolons that go with one, put it in doubt.
    if not layout.decimal_mark and table.delimiter != ";":
        first_numbers = _texts(table, NUMBERS, rows=_ROWS_FOR_A_FIRST_LOOK)
        if not any("," in text for _, text in first_numbers):
            mark = Convention(mark.option, "point")
    return CellReader(
        table.header.form,
        order=order,
        mark=mark,
        digits=layout.digits,
        notation=notation,
        types=layout.types,
        epoch=table.epoch,
        has_serials=partial(_has_serials, table),
    )


def _has_serials(table: Table) -> bool:
    header = table.header
    dated = [column for column in header.positions if header.form.columns.get(column) in DATES]
    rows = (table.pick(row.cells) for row in table.rows() if not row.fault)
    return any(is_surely_serial(tidy(row[column])) for row in rows for column in dated)


def _texts(table: Table, types: tuple[CellType, ...], *, rows: int | None = None) -> Iterator[tuple[int, str]]:
    header = table.header
    places = [at for column, at in header.positions.items() if header.form.columns.get(column) in types]
    for line, cells, fault in islice(table.rows(), rows):
        for at in places:
            is_text = not fault and at < len(cells) and not isinstance(cells[at], NumberCell)
            # A total is often formatted unlike the values above it.
            if is_text and not ("," in cells[at] and is_total(header, cells)):
                yield line, cells[at]


def _telling_dates(table: Table, layout: Layout) -> Iterator[Witness]:
    @lru_cache(maxsize=1 << 16)
    def orders(text: str) -> list[str]:
        possible = list(possible_moments(tidy(text)))
        # Every 15/01/19 could be year first, but only dashes are written so unless the option says otherwise.
        may_be_year_first = layout.date_order == "ymd" or "-" in text[:8]
        if len(possible) == 2 and "ymd" in possible and not may_be_year_first:
            possible.remove("ymd")
        return possible

    for line, text in _texts(table, DATES):
        if len(possible := orders(text)) == 1:
            yield line, tidy(text), possible[0]


def _telling_numbers(table: Table) -> Iterator[Witness]:
    for line, text in _texts(table, NUMBERS):
        if not text.isdecimal() and len(marks := possible_numbers(split_unit(tidy(text))[0], rupees=True)) == 1:
            yield line, tidy(text), next(iter(marks))
