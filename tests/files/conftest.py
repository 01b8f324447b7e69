from pathlib import Path

import pytest

from nirkh_cli.files import BadRow, Layout, read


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
