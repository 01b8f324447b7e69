"""Most files list a meter's day on neighbouring lines. Such a day is folded into one row, and spared the sorting."""

import polars as pl

from nirkh.ingest.intervals.day_checks import changes
from nirkh.ingest.intervals.parsing import DAY_US, LENGTH_US
from nirkh.model.days import MINUTES_A_DAY

_SAME = ("account", "minutes", "version", "reason")
_COUNT = MINUTES_A_DAY // pl.col("minutes")


def fold(slots: pl.DataFrame, channels: list[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The whole days, each as its first slot with a list for each channel, and the other slots."""
    start = pl.col("start")
    follows = (start.diff() == LENGTH_US) & (pl.col("line").diff() == 1) & (start % DAY_US != 0)
    marked = slots.with_columns(stretch=(changes(*_SAME) | ~follows).cum_sum().set_sorted())
    whole = (pl.len().over("stretch") == _COUNT) & (start % LENGTH_US == 0) & (_COUNT > 1)
    marked = marked.with_columns(whole=whole)
    days = marked.filter("whole").group_by("stretch", maintain_order=True)
    firsts = pl.col(name for name in slots.columns if name not in channels).first()
    return days.agg(firsts, *channels).select(slots.columns), marked.filter(~pl.col("whole")).select(slots.columns)


def unfold_shared(days: pl.DataFrame, slots: pl.DataFrame, channels: list[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Put back among the slots each day of which other rows speak too, to be checked with them."""
    if days.is_empty():
        return days, slots
    key = pl.struct("account", day=pl.col("start") // DAY_US)
    others = slots.select(key.unique()).to_series().implode()
    shared = days.select(key.is_duplicated() | key.is_in(others)).to_series()
    if not shared.any():
        return days, slots
    opened = days.filter(shared).with_columns(place=pl.int_ranges(_COUNT)).explode("place", *channels)
    opened = opened.with_columns(
        line=pl.col("line") + pl.col("place"), start=pl.col("start") + pl.col("place") * LENGTH_US
    )
    return days.filter(~shared), pl.concat([slots, opened.drop("place")]).sort("line")
