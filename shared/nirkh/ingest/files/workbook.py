"""A sheet of an xlsx workbook, with its cells as text."""

import re
import warnings
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice, takewhile
from pathlib import Path

from nirkh.ingest.bad_row import printable
from nirkh.ingest.cells.units import unit_named, unit_of_column
from nirkh.ingest.columns import IDS
from nirkh.ingest.files.limits import size_fault
from nirkh.ingest.files.workbook_cells import Book, StoredCell
from nirkh.ingest.files.workbook_zip import TooLarge
from nirkh.ingest.header import ROWS_SEARCHED, Header, likeliest_header
from nirkh.ingest.layout import Kind, Layout
from nirkh.ingest.non_data_rows import is_total
from nirkh.ingest.table import Batch, NumberCell, Row, Table
from nirkh.model.errors import Refusal

_ROWS_IN_A_BATCH = 20_000
# Cells keep their places this far to the right, and as far as any column that is read. Further ones are closed up.
_COLUMNS_IN_PLACE = 256
_EXACT_DIGITS = 15
_SHOWS_ZEROS = re.compile(r"00+")
# Text after the digits of a number format. With a comma before it, the format shows thousands of the value.
_SHOWN_AFTER = re.compile(r'(?:[0#]|General)((?:"[^"]*"|\\.| )+)(?:_.)?(?:;|$)')
_HALF_A_SECOND = timedelta(milliseconds=500)


def open_workbook(kind: Kind, path: Path, name: str, layout: Layout) -> Table:
    with _reading(name):
        book = Book(path)
    sheets = list(book.sheets)
    headers = {}
    for sheet in sheets:
        with closing(_rows(book, name, sheet)) as rows:
            first_rows = islice(takewhile(lambda row: row[0] <= ROWS_SEARCHED, rows), ROWS_SEARCHED)
            head = [(line, _texts(cells, cells[-1].at + 1)) for line, cells in first_rows]
        if any(any(texts) for _, texts in head):
            headers[sheet] = likeliest_header(kind, head, layout)
    if not headers:
        raise Refusal(f"{name}: the workbook is empty; it needs at least a header")
    fitting = [sheet for sheet, header in headers.items() if not header.missing]
    if layout.sheet in fitting:
        sheet = layout.sheet
    elif len(fitting) > 1:
        raise Refusal(f"{name}: the sheets {printable(', '.join(fitting), 200)} all hold {kind}; give --sheet NAME")
    elif layout.sheet and len(sheets) > 1 and layout.sheet not in sheets:
        raise Refusal(f'{name}: there is no sheet "{layout.sheet}" among {printable(", ".join(sheets), 200)}')
    else:
        sheet = max(headers, key=lambda sheet: headers[sheet].fit)
    if len(sheets) > 1:
        name = f"{name}[{printable(sheet, 20)}]"
    batches = partial(_batches, book, name, sheet, headers[sheet], layout)
    return Table(name, headers[sheet], batches, text_bytes=path.stat().st_size * 2, epoch=book.epoch)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which do not concern values.
            warnings.simplefilter("ignore")
            yield
    except TooLarge as limit:
        raise Refusal(f"{name}: the workbook is too large: {limit}; mend or split it, or save it as CSV") from None
    except Exception:
        # A damaged workbook fails in zip, zlib, XML or openpyxl code, each with errors of its own.
        raise Refusal(f"{name}: this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV") from None


def _rows(book: Book, name: str, sheet: str) -> Generator[tuple[int, list[StoredCell]], None, None]:
    with closing(book.rows(sheet)) as rows:
        while True:
            with _reading(name):
                row = next(rows, None)
            if not row:
                return
            yield row


def _batches(book: Book, name: str, sheet: str, header: Header, layout: Layout) -> Iterator[Batch]:
    columns = {at: column for column, at in header.positions.items()}
    ids = {at: column for at, column in columns.items() if column in IDS and column not in layout.digits}
    measured = {at for at, column in columns.items() if unit_of_column(column)}
    width = max(_COLUMNS_IN_PLACE, max(columns, default=0) + 1)

    def row(line: int, cells: list[StoredCell]) -> Row:
        texts = _texts(cells, width)
        for cell in cells:
            if cell.at in ids and isinstance(texts[cell.at], NumberCell) and not is_total(header, texts):
                texts[cell.at] = _id(f"{name}:{line}", ids[cell.at], texts[cell.at], cell.number_format)
            elif cell.at in measured and isinstance(texts[cell.at], NumberCell):
                texts[cell.at] = NumberCell(texts[cell.at] + _unit_shown(cell.number_format))
        fault = size_fault(texts)
        return Row(line, [text[:1000] for text in texts] if fault else texts, fault)

    def is_stray(cells: list[StoredCell]) -> bool:
        return len(cells) == 1 and cells[0].at >= len(header.titles)

    with closing(_rows(book, name, sheet)) as sheet_rows:
        data = (row(line, cells) for line, cells in sheet_rows if line > header.line and not is_stray(cells))
        while rows := list(islice(data, _ROWS_IN_A_BATCH * _COLUMNS_IN_PLACE // width)):
            yield Batch(iter(rows))


def _texts(cells: list[StoredCell], width: int) -> list[str]:
    """The first `width` cells in their places, and then the rest."""
    texts = [""] * min(width, max(cell.at for cell in cells) + 1)
    for cell in cells:
        if cell.at < width:
            texts[cell.at] = _text(cell)
        else:
            texts.append(_text(cell))
    return texts


def _id(origin: str, column: str, digits: str, number_format: str) -> str:
    if not _SHOWS_ZEROS.fullmatch(number_format):
        raise Refusal(
            f"{origin}: {column} {digits} is stored as a number, which drops leading zeros; "
            f"store the column as text, or give its length with --digits {column}=N (1 if it has no zeros)"
        )
    return digits.zfill(len(number_format))


@lru_cache(maxsize=1024)
def _unit_shown(number_format: str) -> str:
    """The unit that a format such as 0 "Wh" shows beside the number, with a space before it."""
    match = _SHOWN_AFTER.search(number_format)
    unit = unit_named(re.sub(r'["\\]', "", match[1])) if match else None
    return f" {unit.name}" if unit else ""


def _text(cell: StoredCell) -> str:
    match cell.value:
        case bool() as flag:
            return str(flag)
        case int() | float() as number:
            return _number(number)
        case datetime() as at if at.year < datetime.max.year:
            # Times are fractions of a day, so half past may be stored a hair early.
            return (at + _HALF_A_SECOND).isoformat(timespec="seconds").removesuffix("T00:00:00")
        case time() as at:
            return _time_of_day(datetime.combine(datetime.min, at) - datetime.min)
        case timedelta() as span:
            return _time_of_day(span)
    return str(cell.value)


def _time_of_day(span: timedelta) -> str:
    minutes, seconds = divmod(round(span.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _number(number: float) -> NumberCell:
    if not abs(number) < 10**_EXACT_DIGITS:
        return NumberCell(f"{Decimal(number):.14E}")
    text = f"{Decimal(f'{number:.{_EXACT_DIGITS}g}'):.20f}".rstrip("0").removesuffix(".")
    # A fourth decimal keeps 1.234 from being taken for thousands.
    return NumberCell(text + "0" if text[-4:-3] == "." else text)
