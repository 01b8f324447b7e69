"""A batch of rows as a frame of texts: `line`, and a column for each of ours that the file has."""

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from nirkh.ingest.files.limits import CELL_CHARACTERS
from nirkh.ingest.header import Header
from nirkh.ingest.table import Batch, RawText, Row


class CellFrame(NamedTuple):
    texts: pl.DataFrame
    rows_at: Callable[[list[int]], list[Row]]


def cell_frame(batch: Batch, header: Header) -> tuple[CellFrame, list[Row]]:
    """The frame, and the rows left out of it because they could not be split."""
    if batch.raw and (frame := _split_in_bulk(batch.raw, header)):
        return frame, []
    every_row = list(batch.rows)
    rows = [row for row in every_row if not row.fault]
    columns = [
        pl.Series(column, [cells[at] if at < len(cells) else "" for _, cells, _ in rows], pl.String)
        for column, at in header.positions.items()
    ]
    texts = pl.DataFrame([pl.Series("line", [row.line for row in rows], pl.Int64), *columns])
    return CellFrame(texts, lambda places: [rows[at] for at in places]), [row for row in every_row if row.fault]


def _split_in_bulk(raw: RawText, header: Header) -> CellFrame | None:
    """None unless it is certain that each line has become one whole row."""
    text = raw.text
    if not raw.delimiter.isascii() or text.count(raw.delimiter) != raw.lines * (raw.width - 1):
        return None
    if '"' in text:
        if not _quotes_are_needless(raw):
            return None
        text = text.replace('"', "")
    schema = dict.fromkeys(map(str, range(raw.width)), pl.String)
    try:
        frame = pl.read_csv(text.encode(), has_header=False, separator=raw.delimiter, quote_char=None, schema=schema)
    except pl.exceptions.PolarsError:
        return None
    if frame.height != raw.lines:
        return None
    longest_row = frame.select(pl.sum_horizontal(pl.all().str.len_bytes()).max()).item() + raw.width
    if longest_row > CELL_CHARACTERS:
        return None
    texts = frame.select(
        line=pl.int_range(raw.first_line, raw.first_line + raw.lines),
        **{column: pl.col(str(at)).fill_null("") for column, at in header.positions.items()},
    )

    def rows_at(places: list[int]) -> list[Row]:
        found = frame[places].fill_null("").rows()
        return [Row(raw.first_line + at, list(cells)) for at, cells in zip(places, found, strict=True)]

    return CellFrame(texts, rows_at)


def _quotes_are_needless(raw: RawText) -> bool:
    """Whether every quote wraps a whole cell that would split the same without it."""
    ends = rf"\x{ord(raw.delimiter):02x}\n"
    cell = f'(?:"[^"{ends}]*"|[^"{ends}]*)'
    return bool(pl.Series([raw.text]).str.contains(rf"\A{cell}(?:[{ends}]{cell})*\z").item())
