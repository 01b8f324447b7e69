"""Series of whole numbers as bytes: little-endian and signed, in the fewest of 2, 4 or 8 bytes each that hold them all.

The width is not stored. It follows from the length, because the reader always knows the count.
"""

import struct
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict

WIDTHS = (2, 4, 8)
IN_BASE64 = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")
_TYPES = {width: np.dtype(f"<i{width}") for width in WIDTHS}


def pack(values: Sequence[int]) -> bytes:
    for code in "hi":
        with suppress(struct.error):
            return struct.pack(f"<{len(values)}{code}", *values)
    return struct.pack(f"<{len(values)}q", *values)


def pack_array(values: NDArray[np.int64]) -> bytes:
    """The same bytes as `pack`, for values that are not negative."""
    most = int(values.max())
    return values.astype(_TYPES[next(width for width in WIDTHS if most < 2 ** (8 * width - 1))]).tobytes()


def unpack(data: bytes, count: int) -> NDArray[np.signedinteger]:
    return np.frombuffer(data, _TYPES[len(data) // count])


def share(data: bytes, first: int, end: int, *, of: int) -> bytes:
    """From one to another of so many equal parts."""
    return data[first * len(data) // of : end * len(data) // of]
