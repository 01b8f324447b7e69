"""Results go to stdout; progress and problems go to stderr. Users' text is never read as markup."""

import csv
import sys
import time
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from nirkh.model.text import inert

if TYPE_CHECKING:
    from nirkh.model.bills import Bill

_WIDTH_IN_A_PIPE = 120
_SECONDS_A_LINE = 5

output = Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE)
errors = Console(markup=False, highlight=False, emoji=False, stderr=True, soft_wrap=True)


def table(*headers: str, title: str | None = None) -> Table:
    """A header that starts with > is of a column of figures."""
    made = Table(box=box.SIMPLE_HEAD, title=title, title_justify="left", pad_edge=False, show_edge=False)
    for header in headers:
        figures = header.startswith(">")
        made.add_column(header.lstrip(">"), justify="right" if figures else "left", no_wrap=figures, overflow="fold")
    return made


def units_of(bill: "Bill") -> str:
    return "cancelled" if bill.cancelled else f"{bill.kwh:,}" + (" est." if bill.estimated_kwh else "")


def write_csv(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(headers)
    writer.writerows([inert(cell) for cell in row] for row in rows)


class Status:
    """A progress bar on a terminal. In a log, a line every few seconds. It serves as a `ShowProgress`."""

    def __init__(self) -> None:
        columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
        self._bar = Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal)
        self._task = self._bar.add_task("Starting", total=None)
        self._printed_at = time.monotonic()

    def __enter__(self) -> Self:
        if errors.is_terminal:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if errors.is_terminal:
            self._bar.stop()

    def show(self, text: str, done: float | None = None) -> None:
        if errors.is_terminal:
            self._bar.update(self._task, description=text, total=None if done is None else 1, completed=done)
        elif time.monotonic() - self._printed_at >= _SECONDS_A_LINE:
            self._printed_at = time.monotonic()
            errors.print(text)

    __call__ = show
