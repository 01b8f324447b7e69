import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests import forked
from tests.office import Office

# Fixtures that start Kafka, Redis, PostgreSQL, Prometheus or a browser. Other such tests are marked `server`.
SERVERS = {"kafka", "redis_server", "postgres", "chaos", "prometheus", "browser"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Leave out slow tests and servers; fork commands.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=list(filter(_is_not_quick, items)))
        items[:] = [item for item in items if not _is_not_quick(item)]


def _is_not_quick(item):
    return (
        item.get_closest_marker("server") or item.get_closest_marker("slow") or SERVERS.intersection(item.fixturenames)
    )


@pytest.fixture(scope="session")
def empty_books(tmp_path_factory):
    """Copying a data folder is quicker than making one."""
    made = Office(tmp_path_factory.mktemp("empty") / "data")
    made.system.close()
    return made.folder


@pytest.fixture(autouse=True)
def _no_live_system(monkeypatch):
    for name in [name for name in os.environ if name.upper().startswith("NIRKH_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def office(tmp_path, empty_books):
    made = Office(shutil.copytree(empty_books, tmp_path / "data"))
    yield made
    made.system.close()


@pytest.fixture
def nirkh(tmp_path, pytestconfig):
    """Run the installed command in an empty folder. It must exit with `status`, or one of them, and no traceback."""

    def run(*arguments, status=0, env=None, stdin=None):
        command = [Path(sys.executable).with_name("nirkh"), *map(str, arguments)]
        done = (forked if pytestconfig.getoption("quick") else subprocess).run(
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
