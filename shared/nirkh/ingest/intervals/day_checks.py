"""Finds the slots that do not fit with the rest of their day. Each step gives the slots kept and those refused."""

import polars as pl

from nirkh.ingest.intervals.parsing import DAY_US, MINUTE_US

# The slots of one account's day, at one interval length and version.
DAY_KEY = ("owner", "day", "minutes", "version")
# One row between the intervals is a stray; more show that the declared length is wrong.
_SEVERAL = 2


def sorted_by_day(slots: pl.DataFrame) -> pl.DataFrame:
    """Sort by day and time, accounts as they first appear, and number the days in `group`."""
    keyed = slots.with_columns(owner=pl.col("line").first().over("account"), day=pl.col("start") // DAY_US)
    ordered = keyed.sort(*DAY_KEY, "start", maintain_order=True)
    return ordered.with_columns(group=changes(*DAY_KEY).cum_sum())


def changes(*columns: str) -> pl.Expr:
    """True on each row that differs from the one above in any of the columns."""
    return pl.any_horizontal(pl.col(column).ne_missing(pl.col(column).shift()) for column in columns)


def refuse_misaligned(slots: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    """Refuse rows that start between intervals. `cause` is null for a stray, whose message explains itself."""
    length = pl.col("minutes").cast(pl.Int64) * MINUTE_US
    marked = slots.with_columns(off_grid=pl.col("start") % length != 0)
    if not marked["off_grid"].any():
        return slots, None
    gap = pl.col("start").diff().over("group")
    inside = (pl.col("off_grid") & (gap > 0) & (gap < length)).fill_null(False)
    marked = marked.with_columns(inside=inside).with_columns(pl.col("inside").sum().over("group"))
    crowded = pl.col("inside") >= _SEVERAL
    cause = pl.format(
        "the day is refused whole: it is declared as {}-minute intervals, but {} of its {} rows start inside "
        "another row's interval; check minutes",
        "minutes",
        "inside",
        pl.len().over("group"),
    )
    marked = marked.with_columns(cause=pl.when(crowded).then(cause))
    refused = crowded | pl.col("off_grid")
    return marked.filter(~refused).select(slots.columns), marked.filter(refused)


def merge_repeats(slots: pl.DataFrame, channels: list[str]) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    """Merge the rows of a slot. One that contradicts an earlier row is refused, and `last_line` keeps the extent."""
    numbered = slots.with_columns(slot=changes("group", "start").cum_sum(), last_line="line")
    if numbered.is_empty() or numbered["slot"][-1] == numbered.height:
        return numbered, None
    causes = []
    for channel in channels:
        value = pl.col(channel)
        first, first_line = (
            column.filter(value.is_not_null()).first().over("slot") for column in (value, pl.col("line"))
        )
        cause = pl.format(
            f"line {{}} gives another {channel} than line {{}} for the same interval, and the first stands; "
            "if this row corrects it, give it a higher version",
            "line",
            first_line,
        )
        causes.append(pl.when(value != first).then(cause))
    marked = numbered.with_columns(cause=pl.coalesce(causes))
    keys = ("slot", "reason")
    merged = (
        marked.filter(pl.col("cause").is_null())
        .group_by(keys, maintain_order=True)
        .agg(pl.exclude(*keys, *channels, "last_line").first(), pl.col(channels).max(), pl.col("last_line").max())
    )
    return merged, marked.filter(pl.col("cause").is_not_null())
