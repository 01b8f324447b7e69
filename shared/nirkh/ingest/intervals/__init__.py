"""Reads an interval file in bulk, in two passes. A *slot* is one account's values for one interval.

1. Each batch of rows is split by `cell_frame` and made slots by `parsing`. `whole_days` folds the tidy days, and
   `partitions` brings each account's days together.
2. Each partition goes through `day_checks`. `blocks` makes a message of each day, or `consecutive_days` one of many.

A row refused in either pass gets its cause from `bad_rows`.
"""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from itertools import chain

import polars as pl

from nirkh.ingest.bad_row import BadRow
from nirkh.ingest.cells import CellReader
from nirkh.ingest.columns import GENERATION
from nirkh.ingest.intervals.blocks import in_blocks, refuse_slots
from nirkh.ingest.intervals.day_checks import check_midnights, merge_repeats, refuse_misaligned, sorted_by_day
from nirkh.ingest.intervals.parsing import SlotReader
from nirkh.ingest.intervals.partitions import Partitions
from nirkh.ingest.intervals.read_ahead import map_ahead
from nirkh.ingest.intervals.whole_days import fold, unfold_shared
from nirkh.ingest.layout import Layout
from nirkh.ingest.table import Batch, Table
from nirkh.model.errors import Refusal
from nirkh.model.inputs import Intervals
from nirkh.model.interval_runs import IntervalRun

__all__ = ["read_intervals"]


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

    def first_pass(batch: Batch) -> tuple[list[BadRow], pl.DataFrame, pl.DataFrame]:
        slots, bad = reader.read(batch)
        if layout.stamp == "end" and not layout.midnight_ends_day:
            check_midnights(slots, table, reader.shift_us)
        if layout.unit == "kW":
            # Power is turned into energy slot by slot, later on, so none of its days is folded.
            return bad, fold(slots.clear(), reader.channels)[0], slots
        return bad, *fold(slots, reader.channels)

    def second_pass(part: tuple[pl.DataFrame, pl.DataFrame]) -> Iterator[Intervals | IntervalRun | BadRow]:
        """The frames are worked out at once, and the messages as they are asked for."""
        days, slots = unfold_shared(*part, reader.channels)
        slots, misplaced = refuse_misaligned(sorted_by_day(slots))
        slots, contradicting = merge_repeats(slots, reader.channels)
        refused = (refuse_slots(rows, table, layout) for rows in (misplaced, contradicting) if rows is not None)
        return chain(*refused, in_blocks(days, slots, reader.channels, table, layout, runs_before))

    with closing(Partitions(table.text_bytes)) as days, closing(Partitions(table.text_bytes)) as slots:
        for bad, whole, others in map_ahead(first_pass, table.batches()):
            yield from bad
            days.add(whole)
            slots.add(others)
        for found in map_ahead(second_pass, zip(days.parts(), slots.parts(), strict=True)):
            yield from found
