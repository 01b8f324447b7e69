"""Turns slots into blocks: one for each account, day, interval length, version and reason."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

import polars as pl
from pydantic import ValidationError

from nirkh.ingest.bad_row import BadRow, make_bad_row
from nirkh.ingest.columns import CHANNELS
from nirkh.ingest.intervals.bad_rows import cause_of
from nirkh.ingest.intervals.consecutive_days import join_days
from nirkh.ingest.intervals.day_checks import changes
from nirkh.ingest.intervals.parsing import DAY_US, EPOCH, MICROSECOND, MINUTE_US, PARTS_OF_A_KW
from nirkh.ingest.layout import Layout
from nirkh.ingest.table import Table
from nirkh.model.errors import explain
from nirkh.model.inputs import Intervals
from nirkh.model.interval_runs import IntervalRun

_BLOCKS_AT_ONCE = 1000
_KW_MINUTE_PARTS_IN_A_WH = 60 * PARTS_OF_A_KW // 1000


def in_blocks(
    days: pl.DataFrame, slots: pl.DataFrame, channels: list[str], table: Table, layout: Layout, runs_before: date
) -> Iterator[Intervals | IntervalRun | BadRow]:
    """`days` are folded, and so are blocks already."""
    values = slots.select(_running_wh(channel) if layout.unit == "kW" else channel for channel in channels)
    slots = slots.with_columns(values.rename(CHANNELS, strict=False))
    if (slots["reason"] != "").any():
        slots = slots.sort("group", "reason", maintain_order=True)
    slots = slots.with_columns(block=changes("group", "reason").cum_sum().set_sorted())
    names = [CHANNELS[channel] for channel in channels]
    blocks = slots.group_by("block", maintain_order=True).agg(
        pl.col("account", "minutes", "version", "reason", "start").first(),
        pl.col("line").min(),
        pl.col("last_line").max(),
        *names,
        starts="start",
        gaps=(pl.col("start").last() - pl.col("start").first()) // MINUTE_US // pl.col("minutes").first() >= pl.len(),
    )
    folded = days.rename(CHANNELS, strict=False).with_columns(last_line=pl.col("line") + pl.col("wh").list.len() - 1)
    order = pl.col("line").min().over("account"), pl.col("start") // DAY_US, "minutes", "version"
    blocks = pl.concat([blocks, folded], how="diagonal").sort(*order, maintain_order=True)
    lines = pl.when(pl.col("line") == pl.col("last_line")).then(pl.format("{}", "line"))
    blocks = blocks.with_columns(
        pl.col("start").cast(pl.Datetime("us")),
        pl.col("reason").replace("", None),
        *(pl.when(pl.col(name).list.max().is_not_null()).then(name) for name in names if name != "wh"),
        starts=pl.when("gaps").then("starts"),
        origin=pl.lit(f"{table.name}:") + lines.otherwise(pl.format("{}-{}", "line", "last_line")),
    )
    runs, blocks = join_days(blocks, names, runs_before)
    return chain(runs, _messages(blocks, slots, names, table, layout))


def _messages(
    blocks: pl.DataFrame, slots: pl.DataFrame, names: list[str], table: Table, layout: Layout
) -> Iterator[Intervals | BadRow]:
    fields = ["account", "origin", "start", "minutes", "version", "reason", *names]
    for some in blocks.iter_slices(_BLOCKS_AT_ONCE):
        columns = (some[name].to_list() for name in ("block", "starts", *fields))
        for number, starts, *found in zip(*columns, strict=True):
            block = dict(zip(fields, found, strict=True))
            if starts:
                _open_gaps(block, starts, names)
            try:
                yield Intervals.model_validate(block)
            except ValidationError as error:
                if number is None:
                    raise AssertionError("a folded day's cells have all been checked") from error
                refused = slots.filter(pl.col("block") == number).with_columns(cause=pl.lit(explain(error)))
                yield from refuse_slots(refused, table, layout)


def _running_wh(channel: str) -> pl.Expr:
    """Round the day's running total and take differences, so that the roundings do not add up."""
    energy = pl.col(channel) * pl.col("minutes")
    half = _KW_MINUTE_PARTS_IN_A_WH // 2
    total = energy.cum_sum().over("group")
    return (total + half) // _KW_MINUTE_PARTS_IN_A_WH - (total - energy + half) // _KW_MINUTE_PARTS_IN_A_WH


def _open_gaps(block: dict[str, Any], starts: list[int], names: list[str]) -> None:
    places = [(start - starts[0]) // (block["minutes"] * MINUTE_US) for start in starts]
    for name in names:
        if block[name] is not None:
            present = dict(zip(places, block[name], strict=True))
            block[name] = [present.get(place) for place in range(places[-1] + 1)]


def refuse_slots(slots: pl.DataFrame, table: Table, layout: Layout) -> Iterator[BadRow]:
    for slot in slots.sort("line").iter_rows(named=True):
        row = {
            "account": slot["account"],
            "start": (EPOCH + slot["start"] * MICROSECOND).isoformat(),
            "minutes": str(slot["minutes"]),
            **{channel: _kwh(slot[channel], slot["minutes"], layout) for channel in CHANNELS if channel in slot},
            "version": str(slot["version"]),
            "reason": slot["reason"],
        }
        origin = table.origin(slot["line"])
        yield make_bad_row("readings", origin, slot["cause"] or cause_of(row, origin), row)


def _kwh(value: int | None, minutes: int, layout: Layout) -> str:
    if value is None:
        return ""
    wh = Decimal(value * minutes) / _KW_MINUTE_PARTS_IN_A_WH if layout.unit == "kW" else Decimal(value)
    return f"{round(wh / 1000, 9).normalize():f}"
