"""Reads the units and the time zone that a file states in its header, or in a row of units under it."""

import re
from collections.abc import Sequence
from datetime import timezone

from nirkh.ingest.bad_row import printable
from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.notation import Notation
from nirkh.ingest.cells.numbers import possible_numbers
from nirkh.ingest.cells.units import Measure, split_unit, unit_in_title, unit_named, unit_of_column
from nirkh.ingest.cells.zones import ZONES, names_foreign_zone, without_zone, zone_in
from nirkh.ingest.columns import INTERVALS, NUMBERS, TIME, CellType
from nirkh.ingest.header import Header, title_key
from nirkh.ingest.layout import Layout
from nirkh.model.days import PAKISTAN
from nirkh.model.errors import Refusal

_TITLES_OF_UNITS = ("unit", "units", "uom", "unitofmeasure")
_DIGIT = re.compile(r"\d")
_DATE_FORMAT = re.compile(r"yyyy|\bdd\b|\bhh\b|iso ?8601", re.IGNORECASE)


def notation_of(header: Header, name: str, layout: Layout) -> Notation:
    """Refuse a unit that cannot be converted, and statements that contradict each other or the options."""
    where = f"{name}:{max(header.line, 1)}"
    titles, units_row = _titles_and_units(header)
    option = layout.unit if header.form is INTERVALS else "kWh"
    units = {}
    for column in header.positions:
        unit = _stated_unit(column, header.cell(titles, column), header.cell(units_row, column), where)
        if unit and unit != unit_of_column(column, option):
            _check_convertible(column, unit, option, header, where)
            units[column] = unit
    given = ZONES[layout.time_zone] if layout.time_zone else None
    mention = _mention_of_another_zone(header, titles, units_row, layout)
    # The option describes readings. It reaches another kind of file only where that raises the question itself.
    if header.form.kind != "readings" and not mention:
        given = None
    zones = _stated_zones(header, (titles, units_row), given, where)
    doubt = None if zones else mention
    notation = Notation(option, units, {column: zone for column, zone in zones.items() if zone != PAKISTAN}, doubt)
    _check_column_of_units(header, notation, layout, where)
    return notation


def is_units_row(header: Header, cells: Sequence[str]) -> bool:
    """Whether a row describes the columns. It has no id, date or number, so it cannot be a row of data."""
    if not _holds_only_words(header, cells):
        return False
    texts = [tidy(cell) for cell in cells]
    if any(unit_named(text) or zone_in(text) or _DATE_FORMAT.search(text) for text in texts if text):
        return True
    # An unknown word under a measured column may be a unit too, and must not pass for one bad row.
    others = [header.cell(cells, column) for column in header.positions if not unit_of_column(column)]
    return not any(others) and any(header.cell(cells, column) for column in header.positions)


def check_unchanged(header: Header, notation: Notation, cells: Sequence[str], origin: str) -> None:
    """Refuse a later header or row of units that says otherwise than the first, as where two files were joined."""
    if not _holds_only_words(header, cells):
        return
    for column in header.positions:
        text = header.cell(cells, column)
        own = unit_of_column(column)
        is_title = not split_unit(text)[1]
        unit = own and is_title and (unit_named(text) or unit_in_title(text, own))
        zone = zone_in(text) if column in _timed(header) else None
        other_unit = unit and unit != notation.written(column)
        other_zone = zone and zone != notation.zone(_zoned_column(header, column))
        if other_unit or other_zone:
            raise Refusal(
                f'{origin}: {column} changes here to "{printable(text)}"; '
                "put the rows from here on in a file of their own, under their own header"
            )


def _holds_only_words(header: Header, cells: Sequence[str]) -> bool:
    for column in header.positions:
        text = header.cell(cells, column)
        if header.form.columns.get(column) in NUMBERS:
            if possible_numbers(text, rupees=True):
                return False
        elif _DIGIT.search(_DATE_FORMAT.sub("", without_zone(text))):
            return False
    return True


def _titles_and_units(header: Header) -> tuple[Sequence[str], Sequence[str]]:
    """The titles and the row of units. Either may be empty."""
    if any(header.titles):
        first = next((cells for cells in header.below if any(map(tidy, cells))), ())
        is_header_again = list(map(title_key, first)) == list(map(title_key, header.titles))
        return header.titles, first if not is_header_again and is_units_row(header, first) else ()
    # Columns found by position have whatever titles stand just above the data.
    above = [cells for cells in header.above if any(map(tidy, cells))]
    has_both = len(above) > 1 and is_units_row(header, above[-1]) and names_only_units(header, above[-1])
    units_row = above.pop() if has_both else ()
    # A lone cell at the start of a row is the file's title.
    has_titles = above and any(map(tidy, above[-1][1:]))
    return above[-1] if has_titles else (), units_row


def names_only_units(header: Header, cells: Sequence[str]) -> bool:
    texts = (header.cell(cells, column) for column in header.positions if unit_of_column(column))
    return all(unit_named(text) for text in texts if text)


def _stated_unit(column: str, title: str, under: str, where: str) -> Measure | None:
    own = unit_of_column(column)
    if not own:
        return None
    # A title with the column's own unit is only its name, which `--unit` or the row of units may qualify.
    in_title = unit_in_title(title, own)
    in_title = None if in_title == own else in_title
    if not under:
        return in_title
    unit = unit_named(under)
    if not unit:
        raise Refusal(
            f'{where}: the row of units has "{printable(under)}" under {column}, which is not a known unit; '
            f"give the values in {own.name}, and say so there"
        )
    if in_title and in_title != unit:
        raise Refusal(f"{where}: the header has {column} in {in_title.name}, but the row of units says {unit.name}")
    return unit


def _check_convertible(column: str, unit: Measure, option: str, header: Header, where: str) -> None:
    wanted = unit_of_column(column, option)
    assert wanted
    if unit.base == wanted.base and option != "Wh":
        return
    as_power = unit_of_column(column, "kW")
    if option != "kWh" and wanted != unit_of_column(column):
        remedy = f"that contradicts --unit {option}"
    elif header.form is INTERVALS and as_power and unit.base == as_power.base:
        remedy = "if the values are each interval's average power, give --unit kW"
    else:
        remedy = f"that cannot be converted to {wanted.name}"
    raise Refusal(f"{where}: the file has {column} in {unit.name}; {remedy}")


def _check_column_of_units(header: Header, notation: Notation, layout: Layout, where: str) -> None:
    """Refuse a file that keeps the unit in a column of its own, unless that is the unit being read."""
    read = {notation.written(column) for column in header.positions}
    for at in header.unread(layout):
        title = tidy(header.titles[at])
        if title_key(title) in _TITLES_OF_UNITS:
            for text in header.first_values(at):
                unit = unit_named(text)
                if unit and unit not in read:
                    raise Refusal(
                        f'{where}: the column "{printable(title)}" says {unit.name}; give --unit for intervals, or '
                        f"type the unit in each cell, or give --ignore-column {at + 1} if it is about something else"
                    )


def _timed(header: Header) -> list[str]:
    types = header.form.columns
    return [
        column for column in header.positions if column == TIME or types.get(column) in (CellType.DAY, CellType.MOMENT)
    ]


def _zoned_column(header: Header, column: str) -> str:
    return header.form.clock or column if column == TIME else column


def _stated_zones(
    header: Header, rows: Sequence[Sequence[str]], given: timezone | None, where: str
) -> dict[str, timezone]:
    zones = {_zoned_column(header, column): given for column in _timed(header) if given}
    for column in _timed(header):
        for text in (header.cell(cells, column) for cells in rows):
            if names_foreign_zone(text):
                raise Refusal(
                    f'{where}: "{printable(text)}" names a time zone that cannot be read; '
                    "export the times in UTC or Pakistan time"
                )
            zone = zone_in(text)
            if zone and zones.setdefault(_zoned_column(header, column), zone) != zone:
                against = "--time-zone" if given else "another heading"
                raise Refusal(f'{where}: "{printable(text)}" names another time zone than {against} does')
    return zones


def _mention_of_another_zone(
    header: Header, titles: Sequence[str], units_row: Sequence[str], layout: Layout
) -> str | None:
    """A title above the header may only say when the file was made, so it raises the question without settling it."""
    notes = [cell for cells in header.above if cells is not titles and cells is not units_row for cell in cells]
    for at in header.unread(layout):
        notes += [text for text in header.first_values(at) if not title_key(without_zone(text))]
    return next((printable(tidy(text)) for text in notes if zone_in(text) not in (None, PAKISTAN)), None)
