"""Works out how a text file's bytes are encoded."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from nirkh.ingest.bad_row import UNREADABLE
from nirkh.model.errors import Refusal

# UTF-32's marks come first, because one of them begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?")
_URDU_WORD = re.compile("[\u0600-\u06ff\u200c-\u200f]{2,}")
# No-break space, curly quotes and dashes, which every Windows code page has in the same places.
_COMMON_PUNCTUATION = bytes.maketrans(b"\xa0\x91\x92\x93\x94\x96\x97", b" " * 7)


def encoding_of(path: Path, given: str | None) -> str | None:
    """The file's encoding, or None for a code page that cannot be told. Unicode is recognised whatever is given."""
    with path.open("rb") as file:
        head = file.read(256)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even = head[::2].count(0)
    odd = head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    damaged = whole = 0
    for block in _blocks_beyond_ascii(path):
        text = block.decode(errors="replace")
        lost = text.count(UNREADABLE) - block.count(UNREADABLE.encode())
        damaged += lost
        whole += len(text) - len(text.encode("ascii", "ignore")) - lost
    if not damaged:
        return "utf-8"
    if given:
        return given
    if whole > damaged:
        return "utf-8"
    return "cp1256" if all(map(_is_urdu, _blocks_beyond_ascii(path))) else None


def check_encoding(name: str) -> None:
    try:
        b"a\xff".decode(name, "replace")
    except (LookupError, ValueError):
        raise Refusal(f'--encoding "{name}" is not an encoding; Urdu is cp1256 and Western European cp1252') from None


def _blocks_beyond_ascii(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(1 << 20) + file.readline(1 << 16):
            if not block.isascii():
                yield block


def _is_urdu(block: bytes) -> bool:
    # Accented Latin, read as cp1256, puts a stray Arabic letter inside an ASCII word; Urdu gives whole words.
    # Statistical detectors need far more text than a column of names holds.
    words = _WORD_BEYOND_ASCII.findall(block.translate(_COMMON_PUNCTUATION))
    return all(_URDU_WORD.fullmatch(word.decode("cp1256")) for word in set(words))
