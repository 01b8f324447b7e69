"""How large a file and its pieces may be. Each limit is far above real use, and keeps memory bounded."""

from collections.abc import Sequence

MIB = 1 << 20
GIB = 1 << 30
FILE_BYTES = 64 * GIB
ROW_CHARACTERS = 1 << 16
# Excel's own limit.
CELL_CHARACTERS = 32_767
# A workbook is a zip of XML parts. These are unpacked sizes.
WORKBOOK_BYTES = 2 * GIB
SHARED_TEXT_BYTES = 256 * MIB
OTHER_PART_BYTES = 32 * MIB
WORKBOOK_ROW_BYTES = 4 * MIB


def size_fault(cells: Sequence[str]) -> str | None:
    """Why a row is too large to read, if it is."""
    characters = sum(map(len, cells))
    if characters > CELL_CHARACTERS and max(map(len, cells)) > CELL_CHARACTERS:
        return f"a cell is too long: the limit is {CELL_CHARACTERS:,} characters"
    if characters > ROW_CHARACTERS:
        return f"the row is too long: the limit is {ROW_CHARACTERS:,} characters"
    return None
