"""Run the command in a fork of a process that has imported it already, which spares each call a second of imports."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

# Polars is left out, because its threads do not survive a fork.
_IMPORTED = [
    "alembic.command",
    "nirkh.catalogue.loader",
    "nirkh_app.wiring",
    "nirkh_cli.main",
    "rich.console",
    "rich.table",
    "sqlalchemy.dialects.sqlite",
    __name__,
]
_context = multiprocessing.get_context("forkserver")
_context.set_forkserver_preload(_IMPORTED)


def run(command, *, cwd, env, input, timeout, **_):
    """As `subprocess.run` with captured text."""
    with tempfile.TemporaryDirectory() as folder:
        streams = [Path(folder, name) for name in ("in", "out", "err")]
        streams[0].write_text(input or "")
        child = _context.Process(target=_as_the_command, args=(list(map(str, command)), cwd, env, streams))
        child.start()
        child.join(timeout)
        child.kill()
        return subprocess.CompletedProcess(command, child.exitcode, *(path.read_text() for path in streams[1:]))


def _as_the_command(arguments, cwd, env, streams):
    from nirkh_cli.main import main

    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    for number, path in enumerate(streams):
        os.dup2(os.open(path, os.O_RDWR | os.O_CREAT), number)
    sys.argv = arguments
    sys.stdin = open(0, closefd=False)  # noqa: SIM115
    main()
