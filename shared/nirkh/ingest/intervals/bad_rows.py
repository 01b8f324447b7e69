"""Reads a refused interval row again, cell by cell, to give its cause and to keep it for a retry."""

from collections.abc import Set
from datetime import datetime, time, timedelta
from decimal import Decimal

from nirkh.ingest.bad_row import BadRow, make_bad_row
from nirkh.ingest.cells import CellReader
from nirkh.ingest.cells.directions import IMPORT, move_by_type
from nirkh.ingest.columns import CHANNELS, GENERATION, INTERVALS
from nirkh.ingest.layout import Layout
from nirkh.ingest.messages import from_row
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import INTERVAL_MINUTES


def refuse_row(raw: dict[str, str], origin: str, cells: CellReader, layout: Layout) -> BadRow:
    row, causes = cells.rewrite(raw, origin)
    if GENERATION in row and not causes:
        if bool(row[GENERATION]) != bool(row["kwh"]):
            causes[GENERATION] = "netting needs both load and generation, and a blank is not a zero"
        elif "-" in row[GENERATION] + row["kwh"]:
            causes[GENERATION] = "load and generation cannot be negative"
    _to_our_terms(row, causes.keys(), cells, layout)
    return make_bad_row("readings", origin, "; ".join(causes.values()) or cause_of(row, origin), row)


def as_written(raw: dict[str, str], cells: CellReader, layout: Layout) -> dict[str, str]:
    """A row that could not be split, with every value labelled as the layout describes it."""
    row = {column: cells.as_written(column, text) for column, text in raw.items()}
    _to_our_terms(row, set(row), cells, layout)
    return row


def cause_of(row: dict[str, str], origin: str) -> str:
    """Why a row in our own notation makes no message."""
    if not row["minutes"]:
        return "minutes is missing"
    if Decimal(row["minutes"]) not in INTERVAL_MINUTES:
        return f'minutes "{row["minutes"]}" must divide an hour, or be a whole day, 1440'
    try:
        from_row(INTERVALS, row, origin)
    except Refusal as cause:
        return str(cause)
    return "a value is too large, or the time is out of range"


def _to_our_terms(row: dict[str, str], unread: Set[str], cells: CellReader, layout: Layout) -> None:
    """Apply the layout. What it cannot be applied to is labelled, so that a retry does not take it for ours."""
    known = "minutes" not in unread and row["minutes"] and Decimal(row["minutes"]) in INTERVAL_MINUTES
    minutes = int(Decimal(row["minutes"])) if known else None
    if layout.stamp == "end" and row["start"]:
        if minutes and "start" not in unread:
            end = datetime.fromisoformat(row["start"])
            at_midnight = (end - cells.notation.shift("start")).time() == time.min
            end += DAY if layout.midnight_ends_day and at_midnight else timedelta()
            row["start"] = (end - timedelta(minutes=minutes)).isoformat()
        else:
            row["start"] += " (end)"
    if layout.signed and row["kwh"]:
        if "kwh" in unread:
            row["kwh"] += f" (positive is {layout.signed})"
        else:
            net_import = Decimal(row["kwh"]) if layout.signed == IMPORT else -Decimal(row["kwh"])
            row["kwh"] = f"{max(Decimal(0), net_import):f}"
            row["export_kwh"] = f"{max(Decimal(0), -net_import):f}"
    for column in (*CHANNELS, GENERATION):
        if layout.unit == "kWh" or not row.get(column):
            continue
        if column in unread or (layout.unit == "kW" and not minutes):
            row[column] += f" {layout.unit}"
        else:
            value = Decimal(row[column])
            row[column] = f"{value * (minutes or 0) / 60 if layout.unit == 'kW' else value / 1000:f}"
    move_by_type(row)
    if GENERATION in row:
        try:
            load = Decimal(row["kwh"])
            generation = Decimal(row[GENERATION])
        except ArithmeticError:
            # Without both, the load alone must not pass for import.
            row[GENERATION] = row[GENERATION] or ("unknown" if row["kwh"] else "")
            return
        if not {"kwh", GENERATION} & unread:
            row["kwh"] = f"{max(load - generation, Decimal(0)):f}"
            row["export_kwh"] = f"{max(generation - load, Decimal(0)):f}"
            del row[GENERATION]
