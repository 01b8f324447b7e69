from pathlib import Path

import pytest

from nirkh.ingest import BadRow, Layout, read
from tests.ingest.workbooks import workbook


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Save text or bytes as KIND.csv and read it. Gives the messages and the bad rows."""
    monkeypatch.chdir(tmp_path)

    def load(kind, content, **options):
        path = Path(f"{kind}.csv")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = list(read(kind, path, Layout(**options)))
        return [m for m in found if not isinstance(m, BadRow)], [m for m in found if isinstance(m, BadRow)]

    return load


@pytest.fixture(params=["in bulk", "row by row", "xlsx"])
def load_table(request, load):
    """Like `load`, for lines of cells between commas, on each of the paths by which a table is read."""

    def load_table(kind, *lines, **options):
        rows = [line.split(",") for line in lines]
        if request.param == "xlsx":
            return load(kind, workbook(Sheet=rows), **options)
        # A blank line keeps the text from being split in bulk.
        return load(kind, "\n".join(lines) + ("\n" if request.param == "in bulk" else "\n\n"), **options)

    return load_table
