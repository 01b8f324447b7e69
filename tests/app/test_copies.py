"""A mistyped --as-of must not ruin the books."""

import os
import pty
import re
import shlex
import signal
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

from deploy.local import Gateway
from nirkh.ingest import Layout
from nirkh.model.errors import Refusal
from nirkh_app import clock, copies
from nirkh_cli.outcome import bill_and_report
from tests.office import Office, account, payment

NIRKH = Path(sys.executable).with_name("nirkh")
TODAY = clock.today()


def ahead(days):
    return TODAY + timedelta(days)


@pytest.fixture
def books(tmp_path):
    """A closed folder whose billing reached yesterday."""
    office = Office(tmp_path / "my data")
    office.live(account(str(ahead(-3))), until=str(ahead(-1)))
    office.system.close()
    return office.folder


def ways_back(done):
    return [shlex.split(command)[1:] for command in re.findall(r"nirkh restore .*", done.stderr)]


def kept(folder):
    return {path.name: copies.day_reached(path) for path in (folder / "copies").iterdir()}


def at_a_terminal(*arguments, answer):
    keyboard, terminal = pty.openpty()
    try:
        os.write(keyboard, answer)
        return subprocess.run(
            [NIRKH, *map(str, arguments)], stdin=terminal, capture_output=True, text=True, timeout=300
        )
    finally:
        os.close(keyboard)
        os.close(terminal)


@pytest.mark.parametrize("command", ["run", "run --yes", "run --dry-run", "serve", "send", "gateway"])
def test_a_date_more_than_five_years_ahead_is_refused_before_anything_is_made(command, nirkh, tmp_path):
    done = nirkh(*command.split(), "--as-of", ahead(5 * 366 + 2), status=2)
    assert "more than 5 years past today" in done.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("today", "last"), [("2026-08-03", "2031-08-03"), ("2028-02-29", "2033-02-28")])
def test_five_years_to_the_day_is_the_limit(today, last, monkeypatch, office):
    monkeypatch.setattr(clock, "today", lambda: date.fromisoformat(today))
    clock.refuse_far_future(date.fromisoformat(last))
    with pytest.raises(Refusal, match="check the year"):
        bill_and_report(office.system, [], Layout(), date.fromisoformat(last) + timedelta(1), None)
    assert office.system.clock().today is None


def test_a_run_up_to_today_asks_nothing_and_keeps_no_copy(books):
    assert at_a_terminal("run", "--as-of", TODAY, "--data", books, answer=b"n\n").returncode == 0
    assert not (books / "copies").exists()


def test_the_printed_command_returns_to_the_books_as_they_were_before_the_runs_files(books, nirkh, tmp_path):
    def statement():
        return nirkh("statement", "0100", "--data", books, "--format", "json").stdout

    # A process that dies leaves its last commits in the WAL file alone.
    dying = (
        "import os, sys, pathlib; from tests.office import Office, payment; "
        f"Office(pathlib.Path(sys.argv[1])).send(payment('{ahead(-1)}', 70, sys.argv[2])); os._exit(0)"
    )
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-c", dying, books, "before"], cwd=root, check=True)
    assert (books / "nirkh.db-wal").stat().st_size
    (tmp_path / "payments.csv").write_text(f"account,payment_id,paid_on,amount\n0100,in-file,{ahead(-1)},5\n")
    (way_back,) = ways_back(nirkh("run", "--payments", "payments.csv", "--as-of", ahead(9), "--data", books))
    subprocess.run([sys.executable, "-c", dying, books, "after"], cwd=root, check=True)

    assert f"is back at {ahead(-1)}" in nirkh(*way_back).stdout
    assert re.findall(r'"reference":"([^"]+)', statement()) == ["before"]
    nirkh("run", "--as-of", TODAY, "--data", books)
    nirkh("audit", "--data", books)
    replaced = nirkh("statement", "0100", "--data", books / "copies" / "2-replaced", "--format", "json").stdout
    assert re.findall(r'"reference":"([^"]+)', replaced) == ["before", "in-file", "after"]


def test_further_runs_keep_two_copies_of_which_one_is_from_before_the_first(books, nirkh):
    for days in (2, 3, 4):
        done = nirkh("run", "--as-of", ahead(days), "--data", books)
    assert ways_back(nirkh("run", "--as-of", ahead(4), "--data", books)) == []
    assert kept(books) == {f"1-before-{ahead(2)}": ahead(-1), f"3-before-{ahead(4)}": ahead(3)}
    nirkh(*ways_back(done)[1])
    nirkh("run", "--as-of", ahead(5), "--data", books)
    assert kept(books) == {"4-replaced": ahead(4), f"5-before-{ahead(5)}": ahead(-1)}


def test_a_copy_that_was_billed_in_is_never_deleted_and_a_half_made_one_is(books):
    (used,) = copies.keep_copy(books, before=ahead(2))
    office = Office(used)
    office.send(payment(str(ahead(-1)), 70))
    office.system.close()
    (books / "copies" / "2-before-a-kill").mkdir()
    (books / "copies" / "2-before-a-kill" / "nirkh.db.partial").write_bytes(b"half")
    copies.keep_copy(books, before=ahead(3))
    assert set(kept(books)) == {used.name, f"2-before-{ahead(3)}"}


def test_a_run_whose_copy_cannot_be_made_does_not_move(books, nirkh):
    (books / "copies").write_text("in the way")
    assert "copies" in nirkh("run", "--as-of", ahead(2), "--data", books, status=2).stderr
    assert copies.day_reached(books) == ahead(-1)


@pytest.mark.parametrize("answer", [b"n\n", b"\n", b"\x04"])
def test_on_a_terminal_anything_but_yes_stops_it_before_a_folder_is_made(answer, tmp_path):
    done = at_a_terminal("run", "--as-of", ahead(2), "--data", tmp_path / "new", answer=answer)
    assert (done.returncode, "Go on? [y/N]" in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("flags", "answer"), [((), b"y\n"), (("--yes",), b"n\n")])
def test_on_a_terminal_yes_goes_on_and_still_keeps_a_copy(flags, answer, books):
    done = at_a_terminal("run", "--as-of", ahead(2), "--data", books, *flags, answer=answer)
    assert (done.returncode, "Go on?" in done.stderr) == (0, not flags)
    assert (copies.day_reached(books), list(kept(books).values())) == (ahead(2), [ahead(-1)])


def test_serving_a_later_day_keeps_a_copy_which_is_restored_only_once_serving_stops(books, nirkh, tmp_path):
    way_back = "restore", books / "copies" / f"1-before-{ahead(2)}", "--data", books
    with Gateway({}, tmp_path, "--data", books, "--as-of", str(ahead(2)), command="serve") as server:
        assert "Another process has" in nirkh(*way_back, status=2).stderr
        assert copies.day_reached(books) == ahead(2)
        os.kill(server.pid, signal.SIGKILL)
    nirkh(*way_back)
    assert copies.day_reached(books) == ahead(-1)


def test_only_a_database_of_nirkh_is_restored(books, tmp_path):
    with pytest.raises(Refusal, match="holds no Nirkh data"):
        copies.restore(tmp_path, books)
    with pytest.raises(Refusal, match="the data folder itself"):
        copies.restore(books, books)
    (tmp_path / "nirkh.db").write_text("Some other file")
    with pytest.raises(Refusal, match="cannot be read"):
        copies.restore(tmp_path, books)
    assert copies.day_reached(books) == ahead(-1)
