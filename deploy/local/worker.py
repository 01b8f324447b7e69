"""The product's own processes: the workers, the gateway, and one-off `nirkh` commands."""

import os
import sys
from collections.abc import Mapping
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

from deploy.local.child import Child, run_step
from deploy.local.ports import HOST

SERVICES = ("rating", "fca", "surcharge")
_NIRKH = Path(sys.executable).with_name("nirkh")


class Worker(Child):
    def __init__(self, name: str, env: Mapping[str, str], dir: Path, *, port: int | None = None) -> None:
        super().__init__(name, dir, port=port)
        self.env = dict(env)
        self.url = f"http://{HOST}:{self.port}"
        self.log = self.dir / f"{name}-{self.port}.log"  # a service may have several workers

    def _prepare(self) -> list[str | Path]:
        return [_NIRKH, "worker", self.name, "--port", str(self.port)]

    def _process_options(self) -> dict[str, Any]:
        return {"env": _environment(self.env), "cwd": self.dir}

    def _serves(self) -> bool:
        try:
            with closing(HTTPConnection(HOST, self.port, timeout=2)) as connection:
                connection.request("GET", "/readyz")
                return connection.getresponse().status == HTTPStatus.OK
        except (OSError, HTTPException):
            return False


class Gateway(Worker):
    """`nirkh gateway`, or with `command="serve"` the embedded system."""

    def __init__(
        self, env: Mapping[str, str], dir: Path, *options: str | Path, command: str = "gateway", port: int | None = None
    ) -> None:
        super().__init__(command, env, dir, port=port)
        self._options = options

    def _prepare(self) -> list[str | Path]:
        return [_NIRKH, self.name, "--port", str(self.port), *self._options]


def run_nirkh(*arguments: str | Path, env: Mapping[str, str]) -> str:
    """Run a command that must succeed, such as `setup`. Gives stdout and stderr together."""
    return run_step(f"`nirkh {arguments[0]}`", [_NIRKH, *arguments], env=_environment(env))


def _environment(settings: Mapping[str, str]) -> dict[str, str]:
    """The caller's own NIRKH_ variables are left out: they may name a live system."""
    inherited = {key: value for key, value in os.environ.items() if not key.upper().startswith("NIRKH_")}
    return {**inherited, "PYTHONUNBUFFERED": "1", **settings}
