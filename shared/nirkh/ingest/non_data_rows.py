"""Recognises the rows that were never meant to give a message: blanks, totals, repeated headers and units."""

import re
from collections.abc import Sequence

from nirkh.ingest.cells import tidy
from nirkh.ingest.cells.notation import Notation
from nirkh.ingest.columns import DATES, NUMBERS, TYPE
from nirkh.ingest.header import Header
from nirkh.ingest.table import Row, Table
from nirkh.ingest.units_row import check_unchanged, is_units_row, names_only_units

_LABEL = re.compile(
    r"\W*(?:(?:(?:grand|sub|net)[ -]?)?totals?|sum|کل|میزان|کل میزان|ٹوٹل)"
    r"(?: (?:units|kwh|amount|rs|paid|payments|accounts|readings|for .*|of .*)| ?\(.*\))?\W*",
    re.IGNORECASE,
)
# A spreadsheet adds up any column of digits.
_SUMMED_IDS = ("meter", "reference")


def is_non_data(table: Table, notation: Notation, row: Row) -> bool:
    if table.holds_no_data(row.cells) or is_total(table.header, row.cells):
        return True
    check_unchanged(table.header, notation, row.cells, table.origin(row.line))
    return not row.fault and is_units_row(table.header, row.cells) and names_only_units(table.header, row.cells)


def is_total(header: Header, cells: Sequence[str]) -> bool:
    """Whether a row has a label such as "Total", numbers, and nothing else.

    Every kind of row needs a date, so the row of an account that is called Total is never taken for one.
    """
    if not any(_is_label(tidy(cell)) for cell in cells):
        return False
    types = header.form.columns
    texts = {column: header.cell(cells, column) for column in header.positions}
    # One account's own total names the account, and has the label in place of the date.
    of_one_account = any(types.get(column) in DATES and _is_label(text) for column, text in texts.items())
    for column, text in texts.items():
        is_sum = types.get(column) in NUMBERS or (column in _SUMMED_IDS and text.isdecimal())
        says_whose = column == TYPE or (column == "account" and of_one_account)
        if text and not (is_sum or says_whose or _is_label(text)):
            return False
    return True


def _is_label(text: str) -> bool:
    return len(text) <= 80 and bool(_LABEL.fullmatch(text))
