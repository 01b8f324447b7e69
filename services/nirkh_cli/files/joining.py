"""Joins a meter's neighbouring whole days into runs, without making a message for each day first."""

from collections.abc import Iterator
from datetime import date

import polars as pl

from nirkh.days import MINUTES_A_DAY
from nirkh.inputs import MAX_INTERVAL_WH
from nirkh.runs import MOST_VALUES, Run
from nirkh_cli.files.screening import changes

_RUNS_AT_ONCE = 50


def joined(blocks: pl.DataFrame, names: list[str], before: date) -> tuple[Iterator[Run], pl.DataFrame]:
    """The runs, and the blocks that are in none. `names` are the channels, and the blocks are in order of day."""
    count, day = MINUTES_A_DAY // pl.col("minutes"), pl.col("start").dt.date()

    def whole(name: str) -> pl.Expr:
        values = pl.col(name).list
        return ((values.drop_nulls().list.len() == count) & (values.max() <= MAX_INTERVAL_WH)).fill_null(False)

    channels = [whole(name) if name == "wh" else whole(name) | pl.col(name).is_null() for name in names]
    ordinary = (pl.col("version") == 1) & pl.col("reason").is_null() & (day < before)
    marked = blocks.with_columns(clean=pl.all_horizontal(ordinary, *channels), day=day)
    # A run lies within a month, and within a part of one where intervals are short.
    part = (pl.col("day").dt.day() - 1) // (MOST_VALUES // count)
    clean = marked.filter("clean").with_columns(month=pl.col("day").dt.month(), part=part)
    breaks = changes("account", "minutes", "month", "part") | (pl.col("day").diff().dt.total_days() != 1)
    runs = clean.group_by(breaks.cum_sum().alias("run"), maintain_order=True).agg(
        pl.col("account", "minutes", "day").first(), "origin", *names
    )
    return _messages(runs.drop("run"), names), marked.filter(~pl.col("clean"))


def _messages(runs: pl.DataFrame, names: list[str]) -> Iterator[Run]:
    for some in runs.iter_slices(_RUNS_AT_ONCE):
        for account, minutes, first, origins, *channels in zip(*(column.to_list() for column in some), strict=True):
            days = [
                {n: values for n, values in zip(names, day, strict=True) if values}
                for day in zip(*channels, strict=True)
            ]
            # The cells have been checked, and the rating service checks the message again.
            yield Run.model_construct(account=account, first=first, minutes=minutes, days=days, origins=origins)
