"""Joins a meter's neighbouring whole days into runs, without making a message for each day first."""

from collections.abc import Iterator
from datetime import date
from itertools import compress

import numpy as np
import polars as pl
from numpy.typing import NDArray

from nirkh.ingest.intervals.day_checks import changes
from nirkh.model.days import MINUTES_A_DAY
from nirkh.model.inputs import MAX_INTERVAL_WH
from nirkh.model.interval_runs import MOST_VALUES, IntervalRun
from nirkh.model.packing import pack_array


def join_days(blocks: pl.DataFrame, names: list[str], before: date) -> tuple[Iterator[IntervalRun], pl.DataFrame]:
    """The runs, and the blocks that are in none. `names` are the channels, and the blocks are in order of day."""
    count = MINUTES_A_DAY // pl.col("minutes")
    day = pl.col("start").dt.date()

    def whole(name: str) -> pl.Expr:
        values = pl.col(name).list
        return ((values.drop_nulls().list.len() == count) & (values.max() <= MAX_INTERVAL_WH)).fill_null(False)

    channels = [whole(name) if name == "wh" else whole(name) | pl.col(name).is_null() for name in names]
    ordinary = (pl.col("version") == 1) & pl.col("reason").is_null() & (day < before)
    marked = blocks.with_columns(clean=pl.all_horizontal(ordinary, *channels), day=day)
    # A run lies within a month, and within a part of one where intervals are short.
    part = (pl.col("day").dt.day() - 1) // (MOST_VALUES // count)
    clean = marked.filter("clean").with_columns(month=pl.col("day").dt.month(), part=part)
    has = {f"has_{name}": pl.col(name).is_not_null() for name in names}
    breaks = changes("account", "minutes", "month", "part", *has) | (pl.col("day").diff().dt.total_days() != 1)
    runs = clean.with_columns(**has).group_by(breaks.cum_sum().alias("run"), maintain_order=True)
    heads = runs.agg(pl.col("account", "minutes", "day", *has).first(), "origin").drop("run")
    values = {name: clean[name].drop_nulls().explode().to_numpy() for name in names}
    return _messages(heads, values), marked.filter(~pl.col("clean"))


def _messages(heads: pl.DataFrame, values: dict[str, NDArray[np.int64]]) -> Iterator[IntervalRun]:
    """Each channel's `values` are those of all the runs that have it, end to end."""
    for account, minutes, first, *has, origins in heads.iter_rows():
        count = len(origins) * MINUTES_A_DAY // minutes
        series = {}
        for name in compress(values, has):
            series[name] = pack_array(values[name][:count])
            values[name] = values[name][count:]
        # The cells have been checked, and the rating service checks the message again.
        yield IntervalRun.model_construct(account=account, first=first, minutes=minutes, origins=origins, series=series)
