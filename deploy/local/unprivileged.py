"""Lets root run PostgreSQL, which refuses root, as `nobody`. Linux only.

The checkout and the data may lie under folders that `nobody` cannot enter, and those stay as they are:
the programs are copied to a temporary folder, and the data folder is handed over as an open descriptor.
"""

import os
import pwd
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any


class Unprivileged:
    def __init__(self, *, install: Path, data: Path) -> None:
        self._user = pwd.getpwnam("nobody")
        # Not TMPDIR, which may be private too.
        self._copy = TemporaryDirectory(prefix="nirkh-postgres-", dir="/tmp")
        self.install = _copy_server(install, into=Path(self._copy.name))
        os.chown(data, self._user.pw_uid, self._user.pw_gid)
        self._descriptor = os.open(data, os.O_RDONLY | os.O_DIRECTORY)
        self.data = Path(f"/proc/self/fd/{self._descriptor}")

    def process_options(self) -> dict[str, Any]:
        return {
            "user": self._user.pw_uid,
            "group": self._user.pw_gid,
            "extra_groups": [],
            "pass_fds": [self._descriptor],
            "cwd": "/",
        }

    def close(self) -> None:
        os.close(self._descriptor)
        self._copy.cleanup()


def _copy_server(install: Path, *, into: Path) -> Path:
    """Keep the wheel's layout: the programs find their libraries by relative paths."""
    site_packages = install.parents[1]
    copy = into / install.relative_to(site_packages)
    shutil.copytree(install, copy, ignore=shutil.ignore_patterns("include", "*.a"))
    for libraries in site_packages.glob(f"{install.parent.name}.libs"):
        shutil.copytree(libraries, into / libraries.name)
    for path in (into, *into.rglob("*")):
        path.chmod(0o755)
    return copy
