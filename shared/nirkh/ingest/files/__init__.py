"""Opens a file as a table. Text goes through `encoding` and `delimited`, and xlsx through the `workbook` modules."""

from pathlib import Path

from nirkh.ingest.files import limits
from nirkh.ingest.files.delimited import open_delimited
from nirkh.ingest.layout import Kind, Layout
from nirkh.ingest.table import Table
from nirkh.model.errors import Refusal

__all__ = ["open_table"]

_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"


def open_table(kind: Kind, path: Path, name: str, layout: Layout) -> Table:
    if not path.exists():
        raise Refusal(f"{name}: there is no such file")
    if not path.is_file():
        raise Refusal(f"{name}: this is {'a folder' if path.is_dir() else 'a pipe or device'}; give a file")
    if path.stat().st_size > limits.FILE_BYTES:
        raise Refusal(f"{name}: it is larger than the limit of {limits.FILE_BYTES // limits.GIB} GiB; split it")
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == _OLD_OR_LOCKED_WORKBOOK:
        raise Refusal(f"{name}: this is an xls workbook, or one with a password; save it as plain xlsx or CSV")
    if signature == _ZIP:
        from nirkh.ingest.files.workbook import open_workbook

        return open_workbook(kind, path, name, layout)
    return open_delimited(kind, path, name, layout)
