"""Where two files of one run contradict each other, the first named stands and the other is listed."""

import json
from datetime import date, timedelta
from itertools import permutations

import pytest

from nirkh.ingest import Layout
from nirkh_app import second_process
from nirkh_cli.outcome import bill_and_report
from tests.office import account, day, monthly

TERMS = "account,disco,tariff,phase,sanctioned_load_kw,cycle_day,since,effective_from\n"
PAYMENTS = "account,payment_id,paid_on,amount\n"
INTERVALS = "account,start,minutes,kwh\n"
either_way = pytest.mark.parametrize("order", ["ab", "ba"])


@pytest.fixture
def run(office, tmp_path):
    def run(kind, order, as_of="2019-04-02", **contents):
        for name, content in contents.items():
            (tmp_path / name).write_text(content)
        return bill_and_report(office.system, [(kind, tmp_path / name) for name in order], Layout(), day(as_of), None)

    return run


def listed(office):
    """The files whose rows are set aside."""
    return {item.origin.rpartition("/")[2].partition(":")[0] for item in office.set_aside()}


def hours(first, last, kwh, *, of_a_day=range(24), account="0100"):
    days = [date(2019, 3, first) + timedelta(step) for step in range(last - first + 1)]
    return "".join(f"{account},{each} {hour:02}:00,60,{kwh}\n" for each in days for hour in of_a_day)


@either_way
def test_accounts_that_open_on_different_days(order, run, office):
    since = {"a": "2019-03-01", "b": "2019-03-05"}
    rows = {name: f"{TERMS}0100,LESCO,A-1(a),1,2,1,{first},\n" for name, first in since.items()}
    assert run("accounts", order, as_of="2019-03-06", **rows) == 1
    office.live(monthly(since[order[0]], 0), monthly("2019-04-01", 100), until="2019-04-02")
    assert ([str(bill.period_start) for bill in office.bills()], listed(office)) == ([since[order[0]]], {order[1]})


@either_way
@pytest.mark.parametrize("closure", ["", "0100,LESCO,A-1(a),1,3,1,2019-01-01,2019-01-15,2019-02-01\n"])
def test_a_reconnection_in_another_file_is_left_for_rating_to_judge(order, closure, run, office):
    head = TERMS.replace("\n", ",until\n")
    first = f"{head}0100,LESCO,A-1(a),1,2,1,2019-01-01,,{'' if closure else '2019-02-01'}\n{closure}"
    assert run("accounts", order, "2019-01-20", a=first, b=f"{head}0100,LESCO,A-1(a),1,2,1,2019-03-01,,\n") == 0
    assert office.statement().account == "0100"


@either_way
def test_changes_of_terms_on_one_day(order, run, office):
    office.live(account("2019-02-01"), monthly("2019-02-01", 0, 100, 200), until="2019-02-02")
    tariffs = {"a": "A-2(a)", "b": "A-3"}
    run("accounts", order, **{n: f"{TERMS}0100,LESCO,{t},1,2,1,2019-02-01,2019-03-01\n" for n, t in tariffs.items()})
    assert (office.bills()[-1].tariff, listed(office)) == (tariffs[order[0]], {order[1]})


@either_way
def test_history(order, run, office):
    office.send(account("2019-03-01"))
    units = {"a": 100, "b": 900}
    run("history", order, "2019-03-02", **{n: f"account,month,kwh\n0100,2019-02,{kwh}\n" for n, kwh in units.items()})
    assert listed(office) == {order[1]}
    assert f"{units[order[0]]} units is already on record" in office.reasons()[0]


@either_way
def test_registers(order, run, office):
    office.send(account("2019-03-01"))
    units = {"a": 100, "b": 150}
    head = "account,read_at,register_kwh\n0100,2019-03-01,0\n"
    run("readings", order, **{name: f"{head}0100,2019-04-01,{kwh}\n" for name, kwh in units.items()})
    assert (office.units(), listed(office)) == ([units[order[0]]], {order[1]})


@either_way
@pytest.mark.parametrize(
    ("other", "more"),
    [
        (hours(1, 31, "0.5"), 186),
        (hours(11, 20, "0.5"), 60),
        (hours(15, 15, "0.5"), 6),
        (hours(15, 15, "0.5", of_a_day=range(8)), 2),
        (hours(1, 1, "0.5", of_a_day=range(8)), 2),
        ("0100,2019-03-31 00:00,1440,12\n", 6),
    ],
    ids=["month", "ten days", "day", "part of a day", "part of the first day", "daily total"],
)
def test_intervals_against_a_whole_month(order, other, more, run, office):
    """A quarter of a unit in each of March's 744 hours is 186 units. The other file has twice that in its hours."""
    office.send(account("2019-03-01"))
    assert run("readings", order, a=INTERVALS + hours(1, 31, "0.25"), b=INTERVALS + other) == 1
    assert (office.units(), listed(office)) == ([186 + (more if order == "ba" else 0)], {order[1]})
    assert len(office.bills(all_revisions=True)) == 1


@pytest.mark.parametrize("order", ["".join(each) for each in permutations("abc")])
def test_three_interval_files_that_overlap(order, run, office):
    office.send(account("2019-03-01"))
    spans = {"a": (1, 20, 0.25), "b": (8, 31, 0.5), "c": (4, 25, 0.75)}
    run("readings", order, **{name: INTERVALS + hours(*span) for name, span in spans.items()})
    named = [spans[name] for name in order]
    units = sum(24 * next(kwh for first, last, kwh in named if first <= number <= last) for number in range(1, 32))
    assert (office.units(), listed(office)) == ([units], set(order[1:]))


@either_way
@pytest.mark.parametrize("other_day", ["2019-03-05", "2019-03-20", "2019-04-20"])
def test_payments_with_one_id(order, other_day, run, office):
    office.send(account("2019-03-01"))
    paid = {"a": ("2019-03-05", 100), "b": (other_day, 200)}
    rows = {name: f"{PAYMENTS}0100,P1,{on},{rupees}\n" for name, (on, rupees) in paid.items()}
    run("payments", order, "2019-03-25", **rows)
    assert listed(office) == {order[1]}
    run("payments", order, "2019-04-25")
    on, rupees = paid[order[0]]
    assert (office.entries("payment"), len(office.set_aside())) == ([(on, -rupees)], 1)


def test_files_that_only_repeat_each_other_list_nothing(run, office):
    terms = f"{TERMS}0100,LESCO,A-1(a),1,2,1,2019-03-01,\n"
    paid = f"{PAYMENTS}0100,P1,2019-03-05,100\n"
    assert run("accounts", "ab", "2019-03-01", a=terms, b=terms) == 0
    assert run("payments", "ab", "2019-03-01", a=paid, b=paid) == 0
    assert run("readings", "ab", a=INTERVALS + hours(9, 31, "0.25"), b=INTERVALS + hours(1, 20, "0.25")) == 0
    assert (office.units(), office.entries("payment")) == ([186], [("2019-03-05", -100)])


def test_a_higher_version_in_a_later_file_is_a_correction(run, office):
    office.send(account("2019-03-01"))
    corrected = "account,start,minutes,kwh,version\n0100,2019-03-15 09:00,60,1.25,2\n"
    assert run("readings", "ab", a=INTERVALS + hours(1, 31, "0.25"), b=corrected) == 0
    assert office.units() == [187]


def test_a_run_large_enough_to_be_shared_between_two_processes(nirkh, tmp_path):
    ids = [f"{number:04}" for number in range(20)]
    (tmp_path / "terms").write_text(TERMS + "".join(f"{each},LESCO,A-1(a),1,2,1,2019-03-01,\n" for each in ids))
    (tmp_path / "a").write_text(INTERVALS + "".join(hours(11, 20, "0.5", account=each) for each in ids))
    (tmp_path / "b").write_text(INTERVALS + "".join(hours(1, 31, "0.25", account=each) for each in ids))
    assert (tmp_path / "b").stat().st_size > second_process.LEAST_BYTES
    nirkh("run", "--accounts", "terms", "--readings", "a", "--readings", "b", "--as-of", "2019-04-02", status=1)
    assert [json.loads(row)["kwh"] for row in nirkh("bills", "--format", "jsonl").stdout.splitlines()] == ["246"] * 20
