"""Text with a row to a line: commas, tabs, semicolons or bars."""

import csv
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from nirkh.ingest.bad_row import UNREADABLE
from nirkh.ingest.files.encoding import encoding_of
from nirkh.ingest.files.limits import CELL_CHARACTERS, ROW_CHARACTERS, size_fault
from nirkh.ingest.header import ROWS_SEARCHED, Header, likeliest_header
from nirkh.ingest.layout import Kind, Layout
from nirkh.ingest.table import Batch, RawText, Row, Table
from nirkh.model.errors import Refusal

BATCH_CHARACTERS = 4 << 20
_LINES_IN_A_ROW = 20
_DELIMITERS = ",\t;|"
_DECLARED = re.compile(r'"?sep=(.)"?\W*', re.IGNORECASE)


def open_delimited(kind: Kind, path: Path, name: str, layout: Layout) -> Table:
    encoding = encoding_of(path, layout.encoding)
    open_text = partial(path.open, encoding=encoding or "utf-8", errors="replace")
    with open_text() as file:
        head = [line.removesuffix("\n") for line in islice(iter(partial(_line, file), ""), ROWS_SEARCHED)]
    if not any(line.strip() for line in head):
        raise Refusal(f"{name}: the file is empty; it needs at least a header")
    declared = _DECLARED.fullmatch(head[0])
    headers = {}
    for delimiter in declared[1] if declared and declared[1] != '"' else _DELIMITERS:
        rows = list(_split(head, 1, delimiter, width=None))
        # A row that spans lines ends just before the next begins.
        ends = [row.line - 1 for row in rows[1:]] + [len(head)]
        headers[delimiter] = likeliest_header(kind, list(zip(ends, (row.cells for row in rows), strict=True)), layout)
    delimiter = max(headers, key=lambda delimiter: (headers[delimiter].fit, len(headers[delimiter].titles)))
    header = headers[delimiter]
    if not header.positions and sum(line.count(UNREADABLE) for line in head) > sum(map(len, head)) / 10:
        raise Refusal(f"{name}: this is not text or a workbook; save it as CSV or xlsx, or give --encoding")
    batches = partial(_batches, open_text, header.line, delimiter, _width(header, head, delimiter))
    return Table(name, header, batches, path.stat().st_size, delimiter, code_page_unknown=encoding is None)


def _line(file: TextIO) -> str:
    """The next line. An endless one is cut, and marked so that it cannot pass for a whole row."""
    line = rest = file.readline(ROW_CHARACTERS)
    while len(rest) == ROW_CHARACTERS and not rest.endswith("\n"):
        rest = file.readline(ROW_CHARACTERS)
    return (line if rest is line else line + UNREADABLE + "\n").replace("\0", UNREADABLE)


def _width(header: Header, head: list[str], delimiter: str) -> int:
    """How many cells a row may have: the header's, or more if every row ends with a delimiter that it lacks."""
    rows = [row.cells for row in _split(head[header.line :], 1, delimiter, width=None) if "".join(row.cells).strip()]
    named = len(header.titles)
    if len(rows) > 1 and all(len(cells) > named and not "".join(cells[named:]).strip() for cells in rows):
        return min(map(len, rows))
    return named


def _batches(open_text: Callable[[], TextIO], skip: int, delimiter: str, width: int) -> Iterator[Batch]:
    with open_text() as file:
        for _ in range(skip):
            _line(file)
        first_line = skip + 1
        while text := file.read(BATCH_CHARACTERS).replace("\0", UNREADABLE) + _line(file):
            quotes = text.count('"') if '"' in text else 0
            for _ in range(_LINES_IN_A_ROW):
                if quotes % 2:
                    text += (more := _line(file))
                    quotes += more.count('"')
            lines = text.count("\n") + (not text.endswith("\n"))
            raw = RawText(first_line, lines, text, delimiter, width)
            yield Batch(_rows(text, first_line, delimiter, width), raw)
            first_line += lines


def _rows(text: str, first_line: int, delimiter: str, width: int) -> Iterator[Row]:
    lines = text.removesuffix("\n").split("\n")
    may_be_too_long = max(map(len, lines)) * _LINES_IN_A_ROW > CELL_CHARACTERS
    for row in _split(lines, first_line, delimiter, width):
        if len(row.cells) > width and not row.fault:
            fault = f"the row has {len(row.cells)} cells for {width} columns; quote a value that holds the delimiter"
            yield row._replace(fault=fault)
        elif may_be_too_long and not row.fault:
            yield row._replace(fault=size_fault(row.cells))
        else:
            yield row


def _split(lines: list[str], first_line: int, delimiter: str, width: int | None) -> Iterator[Row]:
    resume = 0
    for at, line in enumerate(lines):
        if at < resume:
            continue
        if len(line) > ROW_CHARACTERS:
            fault = f"the line is too long to be a row: the limit is {ROW_CHARACTERS:,} characters"
            yield Row(first_line + at, line[:1000].split(delimiter), fault)
        elif '"' not in line:
            yield Row(first_line + at, line.split(delimiter))
        elif (cells := _unquote(line, delimiter)) is not None:
            yield Row(first_line + at, cells)
        elif spanning := _row_over_lines(lines[at : at + _LINES_IN_A_ROW], delimiter, width):
            yield Row(first_line + at, spanning[0])
            resume = at + spanning[1]
        else:
            yield Row(first_line + at, line.split(delimiter), "the row has a quotation mark that is not closed")


def _row_over_lines(lines: list[str], delimiter: str, width: int | None) -> tuple[list[str], int] | None:
    """The cells of a row with a line break inside quotes, and the number of lines that it takes."""
    for count in range(2, len(lines) + 1):
        if '"' in lines[count - 1] and (cells := _unquote("\n".join(lines[:count]), delimiter)):
            # Two stray quotes would swallow the rows between them, which then look like whole rows by themselves.
            whole = sum(line.count(delimiter) >= len(cells) - 1 for line in lines[:count])
            return (cells, count) if whole < 2 and width in (None, len(cells)) else None
    return None


def _unquote(text: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader((text,), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True))
    except (csv.Error, ValueError):
        unpadded = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text)
        return _unquote(unpadded, delimiter) if unpadded != text else None
