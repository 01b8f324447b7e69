"""Reads an interval file in two passes: its rows into slots, and then each part of those into messages."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from itertools import chain

import polars as pl

from nirkh.ingest.bad_row import BadRow
from nirkh.ingest.cells import CellReader
from nirkh.ingest.columns import GENERATION
from nirkh.ingest.intervals.blocks import in_blocks, refuse_slots
from nirkh.ingest.intervals.day_checks import merge_repeats, refuse_misaligned, sorted_by_day
from nirkh.ingest.intervals.parsing import DAY_US, EPOCH, MICROSECOND, MINUTE_US, SlotReader
from nirkh.ingest.intervals.partitions import Partitions
from nirkh.ingest.intervals.read_ahead import map_ahead
from nirkh.ingest.intervals.whole_days import fold, unfold_shared
from nirkh.ingest.layout import Layout
from nirkh.ingest.table import Batch, Table
from nirkh.model.days import MINUTES_A_DAY
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Intervals
from nirkh.model.interval_runs import IntervalRun


def read_intervals(
    table: Table, cells: CellReader, layout: Layout, runs_before: date
) -> Iterator[Intervals | IntervalRun | BadRow]:
    """The whole file is read before the first block is made, so a Refusal comes before any."""
    if {GENERATION, "export_kwh"} <= table.header.positions.keys():
        raise Refusal(
            f"{table.origin(table.header.line)}: netting generation works out the export, but the file has "
            "export_kwh too; leave out --column generation, or give --ignore-column export_kwh"
        )
    reader = SlotReader(table, cells, layout)

    def read(batch: Batch) -> tuple[list[BadRow], pl.DataFrame, pl.DataFrame]:
        slots, bad = reader.read(batch)
        if layout.stamp == "end" and not layout.midnight_ends_day:
            _check_midnights(slots, table, reader.shift_us)
        if layout.unit == "kW":
            # Power is turned into energy slot by slot, later on, so none of its days is folded.
            return bad, fold(slots.clear(), reader.channels)[0], slots
        return bad, *fold(slots, reader.channels)

    def messages(part: tuple[pl.DataFrame, pl.DataFrame]) -> Iterator[Intervals | IntervalRun | BadRow]:
        """The frames are worked out at once, and the messages as they are asked for."""
        days, slots = unfold_shared(*part, reader.channels)
        slots, misplaced = refuse_misaligned(sorted_by_day(slots))
        slots, contradicting = merge_repeats(slots, reader.channels)
        refused = (refuse_slots(rows, table, layout) for rows in (misplaced, contradicting) if rows is not None)
        return chain(*refused, in_blocks(days, slots, reader.channels, table, layout, runs_before))

    with closing(Partitions(table.text_bytes)) as days, closing(Partitions(table.text_bytes)) as slots:
        for bad, whole, others in map_ahead(read, table.batches()):
            yield from bad
            days.add(whole)
            slots.add(others)
        for found in map_ahead(messages, zip(days.parts(), slots.parts(), strict=True)):
            yield from found


def _check_midnights(slots: pl.DataFrame, table: Table, shift_us: int) -> None:
    """Refuse an export that runs 23:30, 23:45, 00:00 under one date: each midnight would land a day early."""
    start, length = pl.col("start"), pl.col("minutes").cast(pl.Int64) * MINUTE_US
    # Midnight is that of the file's own clock, and an interval may have a row for each direction.
    slots = slots.with_columns(start - shift_us).filter(start.ne_missing(start.shift(1).over("account")))
    before, two_before = start.shift(1).over("account"), start.shift(2).over("account")
    misdated = slots.filter(
        pl.col("minutes") < MINUTES_A_DAY,
        (start + length) % DAY_US == 0,
        before == start + DAY_US - length,
        two_before == before - length,
    )
    if misdated.height:
        day = (EPOCH + (misdated["start"][0] + DAY_US) * MICROSECOND).date()
        raise Refusal(
            f"{table.origin(misdated['line'][0])}: the last interval of {day} is stamped 00:00 of that same day, "
            "though it ends at the next midnight; if every midnight is dated so, give --midnight-ends-day"
        )
