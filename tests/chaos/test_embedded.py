"""The embedded runner, killed at every step and run on a full disk."""

import resource
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from nirkh_app.wiring import open_embedded
from tests import examples
from tests.chaos.books import read_books

pytestmark = pytest.mark.slow
FILES = {
    "accounts": """account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since,opening_balance
0100,LESCO,A-1(a),1,2,1,2019-03-01,250
0200,IESCO,A-2(a),1,3,1,2019-03-01,
""",
    "readings": """account,read_at,register_kwh
0100,2019-03-01,0
0200,2019-03-01,500
0100,2019-04-01,350
0200,2019-04-01,620
""",
    "payments": """account,payment_id,paid_on,amount
0100,P1,2019-04-05,9000
""",
}
NIRKH = Path(sys.executable).with_name("nirkh")
EXAMPLE_RUN = ["run", *examples.FILES, "--as-of", examples.AS_OF]


def books(folder):
    with closing(open_embedded(folder)) as system:
        return read_books(system)


def test_a_run_killed_between_any_two_steps_and_run_again_gives_the_same_books(tmp_path):
    command = [sys.executable, "-m", "tests.chaos.crashing", tmp_path, "run", "--as-of", "2019-04-25"]
    for kind, text in FILES.items():
        (tmp_path / f"{kind}.csv").write_text(text)
        command += [f"--{kind}", tmp_path / f"{kind}.csv"]
    done = subprocess.run(command, cwd=examples.ROOT, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr[-3000:]

    steps, expected = done.stdout.splitlines(), books(tmp_path / "undisturbed")
    assert {"INSERT INTO surcharge_ledger", "DELETE FROM outbox", "before COMMIT", "after COMMIT"} <= set(steps)
    kinds = {entry["kind"] for entries in expected.entries.values() for entry in entries}
    assert kinds == {"opening", "bill", "payment", "late_surcharge"}
    for number, step in enumerate(steps):
        assert books(tmp_path / str(number)) == expected, f"killed at step {number}, {step}"


SWALLOWING_CTRL_C = """
import contextlib, signal
from nirkh.runtime.store import account_states
from nirkh_cli.main import main

def dump(state):
    with contextlib.suppress(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
    return "<unprintable Decimal object>"

account_states.dump = dump
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""


def test_ctrl_c_commits_nothing_more_even_where_a_library_would_swallow_it(example_books, nirkh, tmp_path):
    run = [*EXAMPLE_RUN, "--data", tmp_path / "data"]
    done = subprocess.run([sys.executable, "-c", SWALLOWING_CTRL_C, *run], capture_output=True, timeout=300)
    assert (done.returncode, b"Traceback" in done.stderr) == (130, False)
    nirkh(*run)
    assert books(tmp_path / "data") == example_books


@contextmanager
def full_tmpfs(folder, room):
    """A small file system, filled but for `room` bytes. It has room again once the filler is removed."""
    mount = ["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        yield None
        return
    try:
        (filler := folder / "filler").write_bytes(bytes(shutil.disk_usage(folder).free - room))
        yield filler
    finally:
        subprocess.run(["umount", folder], check=True)


@pytest.fixture(scope="module")
def example_books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    subprocess.run([NIRKH, *EXAMPLE_RUN, "--data", folder], check=True, capture_output=True, timeout=300)
    return books(folder)


@pytest.mark.parametrize("room_kib", [0, 200, 500, 800])
def test_a_full_disk_is_reported_and_the_same_bills_come_once_there_is_room(
    room_kib, example_books, nirkh, tmp_path, record_property
):
    """Where mounting is not allowed, a limit on the size of a file stands in for the disk."""
    (disk := tmp_path / "disk").mkdir()
    run, room = [*EXAMPLE_RUN, "--data", disk / "data"], room_kib * 1024
    with full_tmpfs(disk, room) as filler:
        record_property("disk", "tmpfs" if filler else "RLIMIT_FSIZE")
        limit = None if filler else lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        done = subprocess.run([NIRKH, *run], preexec_fn=limit, capture_output=True, text=True, timeout=300)
        assert done.returncode == 2, done.stderr
        assert "Traceback" not in done.stderr
        assert ("disk is full" if filler else "disk I/O error") in done.stderr
        if filler:
            filler.unlink()
        nirkh(*run)
        assert books(disk / "data") == example_books
