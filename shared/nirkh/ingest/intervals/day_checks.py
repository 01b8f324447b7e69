"""Finds the slots that do not fit with the rest of their day. A pair of frames is those kept and those refused."""

import polars as pl

from nirkh.ingest.intervals.parsing import DAY_US, EPOCH, LENGTH_US, MICROSECOND
from nirkh.ingest.table import Table
from nirkh.model.days import MINUTES_A_DAY
from nirkh.model.errors import Refusal

# The slots of one account's day, at one interval length and version.
DAY_KEY = ("owner", "day", "minutes", "version")
# One row between the intervals is a stray; more show that the declared length is wrong.
_SEVERAL = 2


def check_midnights(slots: pl.DataFrame, table: Table, shift_us: int) -> None:
    """Refuse an export that runs 23:30, 23:45, 00:00 under one date: each midnight would land a day early."""
    start = pl.col("start")
    # Midnight is that of the file's own clock, and an interval may have a row for each direction.
    slots = slots.with_columns(start - shift_us).filter(start.ne_missing(start.shift(1).over("account")))
    before = start.shift(1).over("account")
    misdated = slots.filter(
        pl.col("minutes") < MINUTES_A_DAY,
        (start + LENGTH_US) % DAY_US == 0,
        before == start + DAY_US - LENGTH_US,
        start.shift(2).over("account") == before - LENGTH_US,
    )
    if misdated.height:
        day = (EPOCH + (misdated["start"][0] + DAY_US) * MICROSECOND).date()
        raise Refusal(
            f"{table.origin(misdated['line'][0])}: the last interval of {day} is stamped 00:00 of that same day, "
            "though it ends at the next midnight; if every midnight is dated so, give --midnight-ends-day"
        )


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
    marked = slots.with_columns(off_grid=pl.col("start") % LENGTH_US != 0)
    if not marked["off_grid"].any():
        return slots, None
    gap = pl.col("start").diff().over("group")
    inside = (pl.col("off_grid") & (gap > 0) & (gap < LENGTH_US)).fill_null(False)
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
        first = value.filter(value.is_not_null()).first().over("slot")
        first_line = pl.col("line").filter(value.is_not_null()).first().over("slot")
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
