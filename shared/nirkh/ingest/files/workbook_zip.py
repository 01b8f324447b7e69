"""A workbook's zip, which refuses to unpack more than the limits allow."""

import re
from io import RawIOBase
from typing import IO, Any
from zipfile import ZipFile

from nirkh.ingest.files import limits
from nirkh.ingest.files.limits import MIB

_ROW_OR_TEXT = re.compile(rb"<(?:\w{1,20}:)?(?:row|si)[\s/>]")
_END_OF_ROWS = re.compile(rb"</(?:\w{1,20}:)?sheetData>")


class TooLarge(Exception):
    """Its text says which limit a workbook is over."""


class Archive(ZipFile):
    """A zip never gives more of a part than the size that it declares, so those sizes can be relied on."""

    def check_size(self) -> None:
        _check_size("it", sum(part.file_size for part in self.infolist()), limits.WORKBOOK_BYTES)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        _check_size(f"its part {name}", self.getinfo(name).file_size, limits.OTHER_PART_BYTES)
        return _without_entities(super().read(name, pwd))

    def stream(self, name: str, limit: int) -> "_Rows":
        """A sheet or the shared text, which are parsed a row or a text at a time."""
        _check_size(f"its part {name}", self.getinfo(name).file_size, limit)
        return _Rows(self.open(name))


class _Rows(RawIOBase):
    """Stops at an endless row, before the XML parser has gathered it in memory."""

    def __init__(self, part: IO[bytes]) -> None:
        self._part = part
        self._in_this_row = 0
        self._limit = limits.WORKBOOK_ROW_BYTES

    def read(self, size: int = -1) -> bytes:
        data = _without_entities(self._part.read(size))
        self._in_this_row = 0 if _ROW_OR_TEXT.search(data) else self._in_this_row + len(data)
        if _END_OF_ROWS.search(data):
            self._limit = limits.OTHER_PART_BYTES
        if self._in_this_row > self._limit:
            raise TooLarge(f"one row or cell unpacks to more than the limit of {self._limit // MIB} MiB")
        return data

    def close(self) -> None:
        self._part.close()
        super().close()


def _without_entities(xml: bytes) -> bytes:
    # The format forbids them, and they would unpack to more than is counted here.
    if b"<!ENTITY" in xml:
        raise ValueError("a workbook cannot define XML entities")
    return xml


def _check_size(what: str, unpacked: int, limit: int) -> None:
    if unpacked > limit:
        raise TooLarge(f"{what} unpacks to {-(-unpacked // MIB):,} MiB, and the limit is {limit // MIB:,} MiB")
