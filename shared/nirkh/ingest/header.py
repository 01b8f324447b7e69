"""Finds the header among a file's first rows, and our columns in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache

from nirkh.ingest.bad_row import printable
from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.dates import possible_moments
from nirkh.ingest.cells.units import unit_of_column, without_unit
from nirkh.ingest.cells.zones import without_zone
from nirkh.ingest.columns import DATES, FORMS, GENERATION, TIME, TYPE, Form
from nirkh.ingest.layout import Kind, Layout
from nirkh.model.errors import Refusal

ROWS_SEARCHED = 100
_TIME_OF_DAY = re.compile(r"\d:\d\d")
_PUNCTUATION = re.compile(r"[\W_]+")


@dataclass(frozen=True)
class Header:
    """A row taken as the header of one form. `line` is the last line before the data.

    `above` and `below` are the rest of the file's first rows.
    """

    form: Form
    line: int
    titles: Sequence[str]
    positions: dict[str, int]
    fixed: dict[str, str]
    missing: list[str]
    above: Sequence[Sequence[str]] = ()
    below: Sequence[Sequence[str]] = ()

    @property
    def fit(self) -> tuple[bool, int]:
        return not self.missing, sum(at < len(self.titles) for at in self.positions.values())

    def cell(self, cells: Sequence[str], column: str) -> str:
        at = self.positions[column]
        return tidy(cells[at]) if at < len(cells) else ""

    def unread(self, layout: Layout) -> list[int]:
        """The places of the columns that are neither ours nor named by `--ignore-column`."""
        return [at for at in _not_ignored(self.titles, layout) if at not in self.positions.values()]

    def first_values(self, at: int) -> list[str]:
        """What a column holds in the file's first rows, each value once."""
        return list(dict.fromkeys(tidy(cells[at]) for cells in self.below if at < len(cells) and cells[at]))


def likeliest_header(kind: Kind, rows: Sequence[tuple[int, Sequence[str]]], layout: Layout) -> Header:
    """The first row that names every required column, or else the one that comes nearest. `rows` is not empty."""
    candidates = []
    for line, titles in rows:
        header = max((_match(form, line, titles, layout) for form in FORMS[kind]), key=_likelihood)
        if not header.missing:
            mapped = _mapped(header.form, layout)
            by_position_alone = all(mapped.get(column, "").isdecimal() for column in header.positions)
            if by_position_alone:
                header = _above_first_date(header, rows)
            return _with_neighbouring_rows(header, rows, layout)
        candidates.append(header)
    return max(candidates, key=lambda header: (header.fit, len(header.titles) > 1))


def check_header(header: Header, name: str, layout: Layout) -> None:
    """Refuse a header that lacks a column, repeats one or seems to misspell one."""
    where = f"{name}:{max(header.line, 1)}"
    form = header.form
    mapped = _mapped(form, layout)
    if unknown := [column for column in mapped if column not in (*form.columns, TIME, TYPE)]:
        known = ", ".join((*form.columns, TIME, TYPE))
        raise Refusal(f"{where}: --column names {unknown[0]}, but the columns are {known}")
    if header.missing:
        raise Refusal(f"{where}: {_lacking(header, layout)}")
    used = {
        title_key(header.titles[at])
        for column, at in header.positions.items()
        if not mapped.get(column, "").isdecimal()
    }
    absent = {title_key(column): column for column in form.columns if column not in (*header.positions, GENERATION)}
    for at in header.unread(layout):
        title = header.titles[at]
        shown = printable(tidy(title))
        if title_key(title) in used:
            raise Refusal(f'{where}: two columns are headed "{shown}"; remove one, or give --ignore-column {at + 1}')
        if near := get_close_matches(title_key(title), absent, n=1, cutoff=0.8):
            raise Refusal(
                f'{where}: "{shown}" is not a column, but looks like {absent[near[0]]}; '
                f'rename it, or give --ignore-column "{shown}"'
            )
    for other in FORMS[form.kind]:
        if other is not form and not _match(other, header.line, header.titles, layout).missing:
            raise Refusal(
                f"{where}: it has the columns of both interval and register readings; "
                "give --ignore-column start or --ignore-column read_at"
            )


@lru_cache(maxsize=1024)
def title_key(title: str) -> str:
    """A title without its case, spacing or punctuation: "Sanctioned Load (kW)" matches sanctioned_load_kw."""
    return _PUNCTUATION.sub("", title[:200]).casefold()


def _likelihood(header: Header) -> tuple[bool, bool, int]:
    return not header.missing, header.form.clock in header.positions, len(header.positions)


def _not_ignored(titles: Sequence[str], layout: Layout) -> list[int]:
    ignored = {title_key(title) for title in layout.ignore}
    return [at for at, title in enumerate(titles) if ignored.isdisjoint((title_key(title), str(at + 1)))]


def _mapped(form: Form, layout: Layout) -> dict[str, str]:
    return dict(layout.columns) if form.kind == "readings" else {}


def _match(form: Form, line: int, titles: Sequence[str], layout: Layout) -> Header:
    found: dict[str, int] = {}
    for at in _not_ignored(titles, layout):
        if title := title_key(titles[at]):
            found.setdefault(title, at)
    known = (*form.columns, TIME, TYPE) if form.clock else tuple(form.columns)
    mapped = _mapped(form, layout)
    positions = {}
    for column, theirs in mapped.items():
        place = int(theirs[:9]) - 1 if theirs.isdecimal() else found.get(title_key(theirs), -1)
        if column in known and 0 <= place < len(titles):
            positions[column] = place
    taken = set(positions.values())
    for column in known:
        # Generation and type are read only on request: a column of that name may be there for information.
        if column not in (*mapped, GENERATION, TYPE):
            place = (
                found[title_key(column)]
                if title_key(column) in found
                else _with_unit_or_zone(form, column, titles, found)
            )
            if place >= 0 and place not in taken:
                positions[column] = place
    offered = {"account": layout.account, "minutes": layout.minutes} if form.kind == "readings" else {}
    fixed = {c: str(value) for c, value in offered.items() if value is not None and c in known and c not in positions}
    missing = [column for column in form.required if column not in (*positions, *fixed, *mapped)]
    missing += [column for column in mapped if column not in positions]
    if form.one_of and not any(column in positions or column in missing for column in form.one_of):
        missing.append(form.one_of[0])
    return Header(form, line, titles, positions, fixed, missing)


def _with_unit_or_zone(form: Form, column: str, titles: Sequence[str], found: dict[str, int]) -> int:
    """The place of a title such as "Amount (Rs)" or "start_utc", or -1."""
    is_timed = column == TIME or form.columns[column] in DATES
    if not is_timed and not unit_of_column(column):
        return -1
    bare = without_zone if is_timed else without_unit
    name = title_key(column)
    return next((at for title, at in found.items() if name in title and title_key(bare(titles[at])) == name), -1)


def _with_neighbouring_rows(header: Header, rows: Sequence[tuple[int, Sequence[str]]], layout: Layout) -> Header:
    above = [cells for line, cells in rows if line <= header.line and cells is not header.titles]
    header = replace(header, above=above, below=[cells for line, cells in rows if line > header.line])
    if TIME in header.positions and TIME not in layout.columns and title_key(header.cell(header.titles, TIME)) != TIME:
        # Beside a column that has the time of day already, "time_utc" is only there for information.
        clocks = header.first_values(header.positions[header.form.clock or ""])
        if any(_TIME_OF_DAY.search(text) for text in clocks):
            return replace(header, positions={name: at for name, at in header.positions.items() if name != TIME})
    return header


def _above_first_date(header: Header, rows: Sequence[tuple[int, Sequence[str]]]) -> Header:
    # With no title to look for, the file may have no header at all, and its first row must not be lost.
    at = header.positions[header.form.clock or ""]
    for line, cells in rows:
        if at < len(cells) and (tidy(cells[at])[:1].isdigit() or possible_moments(tidy(cells[at]))):
            return Header(header.form, line - 1, [""] * len(cells), header.positions, header.fixed, [])
    return header


def _lacking(header: Header, layout: Layout) -> str:
    mapped = _mapped(header.form, layout)
    titles = ", ".join(f'"{printable(tidy(title), 40)}"' for title in header.titles[:20])
    for column in header.missing:
        if column in mapped:
            return f"--column {column}={mapped[column]} matches none of {titles}"
    remedy = "add or rename what is missing"
    if header.form.kind == "readings":
        options = {"account": "--account ID or --column account=HEADER", "minutes": "--minutes N"}
        remedy += ", or give " + ", ".join(options.get(name, f"--column {name}=HEADER") for name in header.missing)
    return f"there is no {' or '.join(header.missing)} column among {titles}; {remedy}"
