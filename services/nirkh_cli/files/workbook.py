"""A sheet of an xlsx workbook, with its cells as text."""

import re
import warnings
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook

from nirkh.errors import Refusal
from nirkh_cli.files.bad_row import printable
from nirkh_cli.files.forms import IDS
from nirkh_cli.files.header import ROWS_SEARCHED, Header, likeliest_header
from nirkh_cli.files.layout import Kind, Layout
from nirkh_cli.files.table import Batch, NumberCell, Row, Table

_ROWS_IN_A_BATCH = 20_000
_EXACT_DIGITS = 15
_SHOWS_ZEROS = re.compile(r"00+")
_HALF_A_SECOND = timedelta(milliseconds=500)
_UNCALCULATED = "#UNCALCULATED"


def open_workbook(kind: Kind, path: Path, name: str, layout: Layout) -> Table:
    with _reading(name), _loaded(path, values=False) as workbook:
        sheets = [sheet.title for sheet in workbook.worksheets]
    headers = {}
    for sheet in sheets:
        with closing(_cells(path, name, sheet)) as rows:
            head = [(line, [_text(cell) for cell in cells]) for line, cells in islice(rows, ROWS_SEARCHED)]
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
    batches = partial(_batches, path, name, sheet, headers[sheet], layout)
    return Table(name, headers[sheet], batches, text_bytes=path.stat().st_size * 2)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which do not concern values.
            warnings.simplefilter("ignore")
            yield
    except Exception:
        # A damaged workbook fails in zip, zlib, XML or openpyxl code, each with errors of its own.
        raise Refusal(f"{name}: this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV") from None


@contextmanager
def _loaded(path: Path, *, values: bool) -> Iterator[Workbook]:
    # Given an open file, openpyxl does not insist on the extension.
    with path.open("rb") as file, closing(load_workbook(file, read_only=True, data_only=values)) as workbook:
        yield workbook


def _sheet_rows(workbook: Workbook, sheet: str) -> Iterator[tuple[int, Sequence[Any]]]:
    worksheet: Any = workbook[sheet]
    # Some programs declare a smaller size than they write, which would cut the sheet short.
    worksheet.reset_dimensions()
    return enumerate(worksheet.iter_rows(), 1)


def _cells(path: Path, name: str, sheet: str) -> Generator[tuple[int, Sequence[Any]], None, None]:
    """Each row's cells. A formula gives way to its saved result, unless it has none."""
    with ExitStack() as open_books:
        with _reading(name):
            rows = _sheet_rows(open_books.enter_context(_loaded(path, values=False)), sheet)
        results = None
        while True:
            with _reading(name):
                line, cells = next(rows, (0, ()))
                if any(cell.data_type == "f" for cell in cells):
                    results = results or _sheet_rows(open_books.enter_context(_loaded(path, values=True)), sheet)
                    saved = next(found for at, found in results if at == line)
                    cells = [
                        cell if result.value is None and result.data_type == "n" else result
                        for cell, result in zip(cells, saved, strict=True)
                    ]
            if not line:
                return
            yield line, cells


def _batches(path: Path, name: str, sheet: str, header: Header, layout: Layout) -> Iterator[Batch]:
    ids = {at: column for column, at in header.positions.items() if column in IDS and column not in layout.digits}
    with closing(_cells(path, name, sheet)) as sheet_rows:
        data = islice(sheet_rows, header.line, None)
        while rows := [_row(name, line, cells, ids) for line, cells in islice(data, _ROWS_IN_A_BATCH)]:
            yield Batch(iter(rows))


def _row(name: str, line: int, cells: Sequence[Any], ids: dict[int, str]) -> Row:
    texts = [_text(cell) for cell in cells]
    for at, column in ids.items():
        if at < len(texts) and isinstance(texts[at], NumberCell):
            if not _SHOWS_ZEROS.fullmatch(_number_format(cells[at])):
                raise Refusal(
                    f"{name}:{line}: {column} {texts[at]} is stored as a number, which drops leading zeros; "
                    f"store the column as text, or give its length with --digits {column}=N (1 if it has no zeros)"
                )
            texts[at] = texts[at].zfill(len(_number_format(cells[at])))
    return Row(line, texts)


def _number_format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:
        return ""


def _text(cell: Any) -> str:
    match cell.value:
        case None:
            return ""
        case _ if cell.data_type == "f":
            return _UNCALCULATED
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
