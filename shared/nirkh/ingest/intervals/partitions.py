"""Brings each account's slots together through a temporary file, so that memory does not grow with the input."""

from array import array
from collections.abc import Iterator
from io import BytesIO
from tempfile import SpooledTemporaryFile

import polars as pl

from nirkh.ingest.intervals.parsing import DAY_US

TEXT_BYTES_IN_A_PART = 12 << 20
_KEPT_IN_MEMORY = 32 << 20
# One account's long history is cut into spans, so that it cannot fill a part by itself.
_SPAN_US = 366 * DAY_US


class Partitions:
    """Every slot of one account and day goes to the same part."""

    def __init__(self, text_bytes: int) -> None:
        self._file = SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115
        self._empty: pl.DataFrame | None = None
        self._extents = [array("q") for _ in range(text_bytes // TEXT_BYTES_IN_A_PART + 1)]

    def add(self, slots: pl.DataFrame) -> None:
        self._empty = slots.clear()
        span = (pl.col("start") // _SPAN_US).hash(1)
        numbered = slots.with_columns(part=pl.col("account").hash().xor(span) % len(self._extents))
        for (part,), piece in numbered.partition_by("part", as_dict=True, include_key=False).items():
            data = piece.write_ipc_stream(None, compat_level=pl.CompatLevel.oldest()).getbuffer()
            self._extents[int(part)].extend((self._file.tell(), self._file.write(data)))

    def parts(self) -> Iterator[pl.DataFrame]:
        """Each part's slots, in the order in which they were added. Two of one size have the same parts."""
        if self._empty is not None:
            for extents in self._extents:
                yield pl.concat([self._empty, *map(self._piece, extents[::2], extents[1::2])], rechunk=True)

    def close(self) -> None:
        self._file.close()

    def _piece(self, offset: int, length: int) -> pl.DataFrame:
        self._file.seek(offset)
        return pl.read_ipc_stream(BytesIO(self._file.read(length)))
