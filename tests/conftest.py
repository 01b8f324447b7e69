import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.office import Office


@pytest.fixture(autouse=True)
def _no_live_system(monkeypatch):
    for name in [name for name in os.environ if name.upper().startswith("NIRKH_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def office(tmp_path):
    made = Office(tmp_path / "data")
    yield made
    made.system.close()


@pytest.fixture
def nirkh(tmp_path):
    """Run the installed command in an empty folder. It must exit with `status`, or one of them, and no traceback."""

    def run(*arguments, status=0, env=None, stdin=None):
        command = [Path(sys.executable).with_name("nirkh"), *map(str, arguments)]
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | (env or {}),
            input=stdin,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode in (status if isinstance(status, tuple) else [status]), done.stderr
        return done

    return run
