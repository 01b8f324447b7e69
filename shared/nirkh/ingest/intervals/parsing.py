"""Reads interval rows in bulk, into frames of slots.

A slot has `line, account, start, minutes, version, reason` and a column for each channel. `start` counts microseconds
of Pakistan time from 1970. A channel is in Wh, or in hundred-millionths of a kW where the file gives average power.
"""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

import polars as pl
from pydantic import TypeAdapter

from nirkh.ingest.bad_row import BadRow
from nirkh.ingest.cells import CellReader
from nirkh.ingest.cells.conventions import Ambiguous
from nirkh.ingest.cells.directions import EXPORT, IMPORT
from nirkh.ingest.columns import CHANNELS, GENERATION, TIME, TYPE
from nirkh.ingest.intervals.bad_rows import as_written, refuse_row
from nirkh.ingest.intervals.cell_frame import cell_frame
from nirkh.ingest.layout import Layout
from nirkh.ingest.messages import MAX_INTERVAL_KWH, REASONS_FOR_NO_VALUE
from nirkh.ingest.non_data_rows import is_non_data
from nirkh.ingest.table import Batch, Table
from nirkh.model.fields import Identifier, Version
from nirkh.model.inputs import INTERVAL_MINUTES, Reason

EPOCH = datetime(1970, 1, 1)
MICROSECOND = timedelta(microseconds=1)
MINUTE_US = 60 * 10**6
DAY_US = 86_400 * 10**6
LENGTH_US = pl.col("minutes").cast(pl.Int64) * MINUTE_US
PARTS_OF_A_KW = 10**8
# Values are read in billionths of a kWh or kW, and the rest is cut off, which cannot change a rounding to the Wh.
_PLACES = 9
_BLANK = -1
_BAD = -2
_BAD_TEXT = "\0"
_TEXTS = ("account", "reason", TYPE)
_ACCOUNT, _REASON, _VERSION = (TypeAdapter[Any](field) for field in (Identifier, Reason, Version))


class SlotReader:
    """Plain values are converted by polars. Any other goes through `CellReader`, once for each distinct text."""

    def __init__(self, table: Table, cells: CellReader, layout: Layout) -> None:
        self._table = table
        self._cells = cells
        self._layout = layout
        self._places = _PLACES - (3 if layout.unit == "Wh" else 0)
        positions = table.header.positions
        self._energies = [column for column in (*CHANNELS, GENERATION) if column in positions]
        splits_kwh = GENERATION in positions or TYPE in positions or layout.signed
        self.channels = [c for c in CHANNELS if c in positions or (c == "export_kwh" and splits_kwh)]
        self.shift_us = cells.notation.shift("start") // MICROSECOND
        # A signed column is read twice: once for what is above zero, and once for what is below.
        self._signs: dict[str, int] = {}
        if layout.signed:
            sign = 1 if layout.signed == IMPORT else -1
            self._signs = {"kwh": sign, "export_kwh": -sign}
            self._energies.append("export_kwh")
        converters: dict[str, Callable[[str], int | str | None]] = {
            "account": _ACCOUNT.validate_python,
            "start": lambda text: (datetime.fromisoformat(text) - EPOCH) // MICROSECOND,
            "minutes": _minutes,
            "version": lambda text: _VERSION.validate_python(text or 1),
            "reason": lambda text: _REASON.validate_python(text) if text else "",
            **{column: partial(self._energy, self._signs.get(column)) for column in self._energies},
        }
        if TYPE in positions:
            converters[TYPE] = str
        self._convert = {c: lru_cache(1 << 16)(partial(self._value, c, to)) for c, to in converters.items()}

    def read(self, batch: Batch) -> tuple[pl.DataFrame, list[BadRow]]:
        """Several threads may call this at once."""
        table = self._table
        frame, misshapen = cell_frame(batch, table.header)
        bad = [
            table.unsplit(row, as_written(table.pick(row.cells), self._cells, self._layout))
            for row in misshapen
            if not is_non_data(table, self._cells.notation, row)
        ]
        slots = self._slots(frame.texts)
        if not slots["good"].all():
            for row in frame.rows_at((~slots["good"]).arg_true().to_list()):
                if not is_non_data(table, self._cells.notation, row):
                    bad.append(refuse_row(table.pick(row.cells), table.origin(row.line), self._cells, self._layout))
            slots = slots.filter("good")
        return slots.drop("good"), bad

    def _slots(self, texts: pl.DataFrame) -> pl.DataFrame:
        if TIME in texts.columns:
            texts = texts.with_columns(start=pl.col("start") + " " + pl.col(TIME).str.strip_chars().replace("", "?"))
        if self._signs:
            texts = texts.with_columns(export_kwh="kwh")
        frame = texts.select("line").with_columns(self._column(texts, column).alias(column) for column in self._convert)
        if TYPE in texts.columns and "kvarh" in texts.columns:
            frame = frame.with_columns(kvarh=pl.when(pl.col(TYPE) == EXPORT).then(_BLANK).otherwise("kvarh"))
        energies = [pl.col(column) for column in self._energies]
        good = pl.all_horizontal(
            *(pl.col(column) != _BAD_TEXT for column in _TEXTS if column in self._convert),
            *(pl.col(column) != _BAD for column in ("start", "minutes", "version", *self._energies)),
            pl.any_horizontal(*(energy != _BLANK for energy in energies), pl.col("reason").is_in(REASONS_FOR_NO_VALUE)),
        )
        values: dict[str, pl.Expr] = {column: pl.when(pl.col(column) >= 0).then(column) for column in self._energies}
        if GENERATION in values:
            net = values["kwh"] - values.pop(GENERATION)
            values.update(kwh=net.clip(0), export_kwh=(-net).clip(0))
            good &= (pl.col("kwh") == _BLANK) == (pl.col(GENERATION) == _BLANK)
        if TYPE in texts.columns:
            values["export_kwh"] = pl.when(pl.col(TYPE) == EXPORT).then(values["kwh"])
            values["kwh"] = pl.when(pl.col(TYPE) == IMPORT).then(values["kwh"])
        step = 10**_PLACES // (PARTS_OF_A_KW if self._layout.unit == "kW" else 1000)
        return frame.select(
            "line",
            "account",
            "reason",
            pl.col("minutes", "version").cast(pl.Int32),
            start=self._start(),
            good=good,
            **{column: (values[column] + step // 2) // step for column in self.channels},
        )

    def _start(self) -> pl.Expr:
        stamp = pl.col("start")
        if self._layout.stamp == "start":
            return stamp
        if self._layout.midnight_ends_day:
            stamp = pl.when((stamp - self.shift_us) % DAY_US == 0).then(stamp + DAY_US).otherwise(stamp)
        return stamp - pl.col("minutes") * MINUTE_US

    def _column(self, texts: pl.DataFrame, column: str) -> pl.Expr:
        convert = self._convert[column]
        dtype = pl.String if column in _TEXTS else pl.Int64
        if column not in texts.columns:
            return pl.lit(convert(self._table.header.fixed.get(column, "")), dtype)
        series = texts[column]
        if series.is_empty() or (series == series[0]).all():
            return pl.lit(convert(series[0] if len(series) else ""), dtype)
        values = self._plain_values(series)
        if values.has_nulls():
            others = series.filter(values.is_null()).unique()
            converted = pl.Series([convert(text) for text in others], dtype=dtype)
            found = series.replace_strict(others, converted, default=None, return_dtype=dtype)
            values = values.cast(dtype).fill_null(found)
        return pl.lit(values)

    def _plain_values(self, series: pl.Series) -> pl.Series:
        text = pl.col(series.name)
        notation = self._cells.notation
        has_own_unit = self._source(series.name) not in notation.units
        value: pl.Expr
        if series.name == "account" and "account" not in self._layout.digits:
            value = pl.when(text.str.contains(r"^[0-9A-Za-z]{5,64}$")).then(text)
        elif series.name == "start" and not notation.zone_doubt and (iso := _iso_like(series[len(series) // 2])):
            moment = text.str.to_datetime(iso[1], strict=False, cache=False)
            value = pl.when(text.str.contains(iso[0])).then(moment.dt.epoch("us") + self.shift_us)
        elif series.name in self._energies and has_own_unit and self._cells.mark.choice == "point":
            sign = self._signs.get(series.name)
            plain = text.str.contains(rf"^{'-?' if sign else ''}[0-9]{{1,6}}(?:\.[0-9]{{1,{self._places}}})?$")
            # Fifteen digits at most, so the nearest float, scaled and rounded, is the exact integer.
            scaled = (text.cast(pl.Float64, strict=False) * 10**self._places).round().cast(pl.Int64, strict=False)
            value = pl.when(plain).then((scaled * sign).clip(0) if sign else scaled)
        else:
            value = pl.repeat(None, pl.len())
        return series.to_frame().select(value).to_series()

    def _value(self, column: str, convert: Callable[[str], int | str | None], text: str) -> int | str | None:
        # An ambiguous value is refused by the row's own path, which knows its line.
        with suppress(ValueError, Ambiguous):
            return convert(self._cells.readers[self._source(column)](text))
        return _BAD_TEXT if column in _TEXTS else _BAD

    def _source(self, column: str) -> str:
        """The column of the file that holds this one's values."""
        return "kwh" if column in self._signs else column

    def _energy(self, sign: int | None, text: str) -> int:
        if not text:
            return _BLANK
        whole, _, fraction = text.partition(".")
        value = int(whole + fraction[: self._places].ljust(self._places, "0"))
        if abs(value) > MAX_INTERVAL_KWH * 10**_PLACES:
            return _BAD
        if sign:
            return max(value * sign, 0)
        return _BAD if text.startswith("-") else value


def _minutes(text: str) -> int:
    return int(Decimal(text)) if text and Decimal(text) in INTERVAL_MINUTES else _BAD


def _iso_like(sample: str) -> tuple[str, str] | None:
    """A pattern and a format for ISO times written like the sample."""
    if len(sample) not in (16, 19) or (gap := sample[10]) not in "T ":
        return None
    pattern = rf"^20[0-9]{{2}}-[0-9]{{2}}-[0-9]{{2}}{gap}[0-9]{{2}}:[0-9]{{2}}"
    to_the_minute = f"%Y-%m-%d{gap}%H:%M"
    return (pattern + "$", to_the_minute) if len(sample) == 16 else (pattern + ":[0-5][0-9]$", to_the_minute + ":%S")
