"""A file as a header and batches of rows, whether it is text or a workbook."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from nirkh.ingest.bad_row import UNSPLIT, BadRow, make_bad_row
from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.serial_dates import EXCEL_EPOCH
from nirkh.ingest.columns import TIME
from nirkh.ingest.header import Header, title_key


class Row(NamedTuple):
    line: int
    cells: list[str]
    fault: str | None = None


class RawText(NamedTuple):
    """The lines behind a batch of rows, for a reader that can split them in bulk."""

    first_line: int
    lines: int
    text: str
    delimiter: str
    width: int


class Batch(NamedTuple):
    rows: Iterator[Row]
    raw: RawText | None = None


class NumberCell(str):
    """The text of a workbook's number. It says nothing about how the cells that hold text write decimals."""


@dataclass(frozen=True)
class Table:
    name: str
    header: Header
    batches: Callable[[], Iterator[Batch]]
    text_bytes: int
    delimiter: str | None = None
    code_page_unknown: bool = False
    epoch: datetime = EXCEL_EPOCH

    def rows(self) -> Iterator[Row]:
        for batch in self.batches():
            yield from batch.rows

    def origin(self, line: int) -> str:
        return f"{self.name}:{line}"

    def pick(self, cells: list[str]) -> dict[str, str]:
        """A row's cells under our column names. Cells left off the end of the row are blank."""
        header = self.header
        raw = {column: cells[at] if at < len(cells) else "" for column, at in header.positions.items()}
        if TIME in raw and header.form.clock:
            raw[header.form.clock] = f"{raw[header.form.clock]} {raw.pop(TIME).strip() or '(no time)'}"
        return header.fixed | raw if header.fixed else raw

    def holds_no_data(self, cells: list[str]) -> bool:
        """Whether a row is blank, or is the header again, as where two files were joined."""
        titles = [title_key(title) for title in cells if title_key(title)]
        if titles:
            return titles == [title_key(title) for title in self.header.titles if title_key(title)]
        return not any(tidy(cell).strip("\x1a") for cell in cells)

    def unsplit(self, row: Row, kept: dict[str, str] | None = None) -> BadRow:
        """The BadRow for a row whose cells may not be under their headers. `kept` is how they are to be kept."""
        kept = kept or {column: tidy(text) for column, text in self.pick(row.cells).items()}
        kept[UNSPLIT] = (self.delimiter or ",").replace("\t", " | ").join(row.cells)
        return make_bad_row(self.header.form.kind, self.origin(row.line), row.fault or "", kept)
