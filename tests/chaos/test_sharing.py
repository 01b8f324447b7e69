"""Several processes at work on one embedded folder: a large run's second process, and commands that overlap."""

import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial

import psutil
import pytest
from filelock import FileLock

from benchmarks import files
from nirkh.runtime import intake, stage
from nirkh.runtime.embedded import runner
from nirkh.runtime.store.database import DATABASE_FILE
from nirkh_app import second_process
from nirkh_app.wiring import open_embedded
from nirkh_cli.main import app
from tests.chaos.books import read_books
from tests.chaos.test_embedded import NIRKH, books
from tests.office import Office, account, day, days_of, monthly, payment, register

pytestmark = pytest.mark.slow
ACCOUNTS = 3000
two_cores = pytest.mark.skipif(second_process.cores() < 2, reason="a second process needs a second core")


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


@pytest.fixture(scope="module")
def large_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    given = files.register_accounts(folder, ACCOUNTS, "2026-03"), files.registers(folder, ACCOUNTS, "2026-03", range(3))
    assert sum(path.stat().st_size for path in given) >= second_process.LEAST_BYTES
    return ["run", "--accounts", str(given[0]), "--readings", str(given[1]), "--as-of", "2026-05-21", "--data"]


@pytest.fixture(scope="module")
def alone(large_run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(second_process, "cores", lambda: 1)
        assert app([*large_run, str(folder)], standalone_mode=False) == 0
    expected = books(folder)
    assert len(expected.bills) == 2 * ACCOUNTS
    return expected


@contextmanager
def caught_at_work(large_run, folder):
    """The run and its second process, with the second process stopped in the middle of a transaction."""
    # A shell starts a background job, such as these tests may be, with SIGINT ignored.
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([NIRKH, *large_run, folder], stderr=subprocess.PIPE, text=True, preexec_fn=heeding) as run:
        try:
            (second,) = until(psutil.Process(run.pid).children)

            def holds_a_lock():
                second.suspend()
                until(lambda: second.status() == psutil.STATUS_STOPPED)
                if any(file.path.endswith("surcharge.lock") for file in second.open_files()):
                    return True
                second.resume()
                return False

            until(holds_a_lock)
            yield run, second
        finally:
            run.kill()


@two_cores
def test_a_run_with_a_second_process_gives_the_books_of_one_without_and_leaves_one_whole_file(
    large_run, alone, nirkh, tmp_path
):
    assert f"{2 * ACCOUNTS:,} bills issued" in nirkh(*large_run, tmp_path / "data").stderr
    assert [path.name for path in (tmp_path / "data").iterdir() if path.stat().st_size] == [DATABASE_FILE]
    assert books(tmp_path / "data") == alone


@two_cores
def test_the_run_finishes_what_a_killed_second_process_left(large_run, alone, tmp_path):
    with caught_at_work(large_run, tmp_path) as (run, second):
        second.kill()
        said = run.communicate(timeout=300)[1]
    assert (run.returncode, "Traceback" in said) == (0, False)
    assert books(tmp_path) == alone


@two_cores
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_the_second_process_ends_with_the_run_and_the_next_run_goes_on(how, large_run, alone, nirkh, tmp_path):
    with caught_at_work(large_run, tmp_path / "data") as (run, second):
        second.resume()
        os.kill(run.pid, how)
        # The pipe closes only when both have ended.
        assert "Traceback" not in run.communicate(timeout=120)[1]
    assert books(tmp_path / "data") != alone
    nirkh(*large_run, tmp_path / "data")
    assert books(tmp_path / "data") == alone


def test_runners_that_race_over_small_batches_give_the_books_of_one(tmp_path, monkeypatch):
    def worked_by(runners):
        office = Office(folder := tmp_path / str(runners))
        names = [{"account": f"A{number}"} for number in range(20)]
        for messages, today in [
            ([account("2026-03-01", **own) for own in names], "2026-03-01"),
            ([each for own in names[::2] for each in days_of("2026-03-01", 30, **own)], "2026-03-31"),
            ([each for own in names[1::2] for each in monthly("2026-03-01", 0, 100, **own)], "2026-04-05"),
            ([payment("2026-04-06", 500, **own) for own in names], "2026-04-25"),
            ([register("2026-04-01", 150, version=2, **own) for own in names[1::2]], "2026-04-26"),
        ]:
            office.system.submit(messages)
            with office.system.engine.begin() as connection:
                intake.tick(connection, [day(today)])

        def work(_):
            with closing(open_embedded(folder)) as system:
                commits = len(list(system.push()))
                return commits, system.backlog()

        with closing(office.system), ThreadPoolExecutor(runners) as pool:
            commits, left = zip(*pool.map(work, range(runners)), strict=True)
            assert all(commits)
            assert not any(left)
            return read_books(office.system)

    expected = worked_by(1)
    monkeypatch.setattr(runner, "_MESSAGES_A_BATCH", 3)
    monkeypatch.setattr(stage, "WAKES_A_TRANSACTION", 2)
    assert len(expected.bills) == 30
    assert worked_by(3) == expected


def test_a_runner_says_whom_it_waits_for_and_goes_on_once_the_lock_is_free(office, monkeypatch, caplog):
    monkeypatch.setattr(runner, "_SECONDS_IN_SILENCE", 0.05)
    with ThreadPoolExecutor(1) as pool:
        with FileLock(office.folder / "fca.lock"):
            sending = pool.submit(office.send, account("2019-03-01"), monthly("2019-03-01", 0, 100))
            until(lambda: "fca.lock" in caplog.text)
            assert office.bills() == []
        sending.result()
    assert office.units() == [100]
