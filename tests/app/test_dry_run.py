"""`nirkh run --dry-run` says what a run would do, and stores nothing."""

import os
import signal
import subprocess
import sys
from datetime import timedelta
from functools import partial
from pathlib import Path

import pytest

from nirkh_app.clock import today
from tests.formats.stored import unpack
from tests.office import account, monthly
from tests.runtime.cluster.running import eventually

ACCOUNTS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since\n007,LESCO,A-1(a),1,2,1,2019-03-01\n"
READINGS = "account,read_at,register_kwh\n007,2019-03-01,0\n007,2019-04-01,100\n"


@pytest.fixture
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.fixture
def dry_run(nirkh, tmp_path, scratch):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*") if path.suffix != ".db-shm"}

    def run(*arguments, status=0):
        before = contents()
        done = nirkh("run", "--dry-run", *arguments, status=status, env={"TMPDIR": str(scratch)})
        assert contents() == before
        assert list(scratch.iterdir()) == []
        return done

    return run


def test_it_lists_the_bills_and_makes_no_folder(dry_run, tmp_path):
    """A hundred units in March 2019 cost Rs 783: see tests/services/test_ledger.py."""
    (tmp_path / "a.csv").write_text(ACCOUNTS)
    (tmp_path / "r.csv").write_text(READINGS)
    done = dry_run("--accounts", "a.csv", "--readings", "r.csv", "--as-of", "2019-04-02")
    row = done.stdout.splitlines()[-1].split()
    assert (row[:4], row[-1]) == (["007", "2019-03", "1", "100"], "783")
    assert "1 bills issued, 0 corrected, 0 set aside, 0 held" in done.stderr


def test_it_names_what_would_be_held_or_set_aside_and_exits_as_the_run_would(dry_run, tmp_path):
    (tmp_path / "r.csv").write_text(READINGS + "007,2019-04-31,150\n")
    done = dry_run("--readings", "r.csv", "--as-of", "2019-04-02", status=1)
    assert "account 007 would be held" in done.stderr
    assert 'r.csv:4: read_at "2019-04-31" is not a date' in done.stderr
    assert "no such file" in dry_run("--readings", "absent.csv", "--as-of", "2019-04-02", status=2).stderr


def test_it_goes_on_from_a_folder_that_is_in_use_and_lists_only_new_bills(dry_run, office):
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100, 250), until="2019-04-10")
    done = dry_run("--as-of", "2019-05-02", "--data", office.folder)
    assert [row.split()[:4] for row in done.stdout.splitlines()[2:]] == [["0100", "2019-04", "1", "150"]]
    assert "has reached 2019-04-10" in dry_run("--as-of", "2019-04-01", "--data", office.folder, status=2).stderr


def test_it_does_not_migrate_an_earlier_format(dry_run, tmp_path):
    done = dry_run("--as-of", "2026-05-02", "--data", unpack("0001", tmp_path / "old"), status=1)
    assert ["home", "2026-04", "1", "120"] in [row.split()[:4] for row in done.stdout.splitlines()]


def test_past_today_it_keeps_no_copy(dry_run, office):
    assert "restore" not in dry_run("--as-of", today() + timedelta(2), "--data", office.folder).stderr


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_when_it_is_stopped_it_leaves_no_copy_behind(number, status, office, scratch, tmp_path):
    # Nobody writes to this pipe, so the command waits for its catalogue until it is stopped.
    (tmp_path / "own").mkdir()
    os.mkfifo(tmp_path / "own" / "own.yaml")
    command = [Path(sys.executable).with_name("nirkh"), "run", "--dry-run", "--as-of", "2019-04-02"]
    with subprocess.Popen(
        [*command, "--data", office.folder, "--catalogue", tmp_path / "own"],
        env=os.environ | {"TMPDIR": str(scratch)},
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    ) as process:
        eventually(lambda: list(scratch.glob("*/nirkh.db")))
        process.send_signal(number)
    assert (process.returncode, list(scratch.iterdir())) == (status, [])
