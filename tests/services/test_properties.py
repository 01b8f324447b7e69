"""What must hold for any readings, payments and corrections. The examples are the same on every run."""

import json
import tempfile
from collections import Counter
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from sqlalchemy import select

from nirkh.model.days import months_after
from nirkh_app.audit import audit
from nirkh_cli.terminal import Status
from nirkh_surcharge.tables import ledger
from tests.office import Office, account, day, days_of, history, payment, register

pytestmark = pytest.mark.slow
# Each example bills months, so shrinking a failure would take minutes.
seeded = settings(
    max_examples=25,
    phases=[Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
KINDS = [
    ("2019-04-10", {}),
    ("2019-04-30", {"tariff": "B-2(b)", "sanctioned_load_kw": 40}),
    ("2025-12-05", {"sanctioned_load_kw": 1}),
    ("2025-12-31", {"disco": "KE"}),
    ("2026-03-20", {"tariff": "A-1(b)", "sanctioned_load_kw": 8, "disco": "PESCO", "export_scheme": "net_metering"}),
    ("2026-04-01", {"tariff": "A-2(c)", "sanctioned_load_kw": 20, "gst_registered": False}),
]
MONTHS = 5


@contextmanager
def new_office():
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        yield office
        office.system.close()


@st.composite
def register_accounts(draw):
    """Terms, history, readings with late, skipped and mid-cycle ones among them, and the day all is closed by."""
    since, terms = draw(st.sampled_from(KINDS))
    days = [day(since)]
    for month in range(1, MONTHS + 1):
        due = months_after(day(since), month)
        if draw(st.booleans()):
            days.append(due - timedelta(12))
        if month == MONTHS or draw(st.integers(0, 4)):
            days.append(due + timedelta(0 if month == MONTHS else draw(st.sampled_from([0, 0, 2, 5, 12]))))
    peak = off_peak = exported = 0
    readings = []
    for read_on in days:
        values = {"register_peak_kwh": f"{peak / 10}", "register_off_peak_kwh": f"{off_peak / 10}"}
        values |= {"register_export_off_peak_kwh": exported, "max_demand_kw": draw(st.integers(1, 30))}
        readings.append(register(read_on.isoformat(), **values))
        peak, off_peak = peak + draw(st.integers(0, 500)), off_peak + draw(st.integers(0, 2000))
        exported += draw(st.integers(0, 300)) if "export_scheme" in terms else 0
    past = history(
        months_after(day(since), -1).isoformat()[:7], *draw(st.lists(st.integers(0, 260), min_size=1, max_size=7))
    )
    return account(since, **terms), past, readings, days[-1] + timedelta(1)


@st.composite
def interval_accounts(draw):
    since, terms = draw(st.sampled_from(KINDS))
    end = months_after(day(since), 2)
    shape = draw(st.lists(st.integers(0, 900), min_size=24, max_size=24))
    blocks = days_of(since, (end - day(since)).days, shape, minutes=60)
    lost = draw(st.sets(st.integers(0, len(blocks) - 1), max_size=5))
    past = history(months_after(day(since), -1).isoformat()[:7], 120)
    return account(since, **terms), past, [b for i, b in enumerate(blocks) if i not in lost], end + timedelta(4)


def latest_charges(office):
    return [
        (bill.period_start, bill.period_end, bill.kwh, [(line.code, line.amount) for line in bill.lines])
        for bill in office.bills()
    ]


def charged(office):
    return sum(amount for _, amount in office.entries("bill", "correction"))


def assert_the_books_balance(office):
    for bill in office.bills(all_revisions=True):
        assert sum(line.amount for line in bill.lines) == bill.current
        assert abs(bill.payable - bill.current - bill.arrears) < 1
        assert bill.payable == int(bill.payable)
    assert charged(office) == sum(bill.current for bill in office.bills())
    with office.system.engine.connect() as connection:
        entries = [json.loads(postings) for postings in connection.scalars(select(ledger.c.postings))]
    assert all(sum(entry.values()) == 0 for entry in entries)
    assert audit(office.system, Status()).faults == []
    assert sum(entry["receivable"] for entry in entries) == office.statement().balance * 100


@seeded
@given(register_accounts(), st.lists(st.tuples(st.integers(0, 150), st.integers(1, 9000)), max_size=6))
def test_lines_add_up_the_ledger_balances_and_all_metered_energy_is_billed_or_carried(case, paid):
    terms, past, readings, end = case
    payments = [
        payment((terms.since + timedelta(after)).isoformat(), rs, f"P{n}") for n, (after, rs) in enumerate(paid)
    ]
    with new_office() as office:
        office.live(terms, past, readings, payments, until=end.isoformat())
        assert_the_books_balance(office)
        bills, metered = office.bills(), readings[-1].register_peak_kwh + readings[-1].register_off_peak_kwh
        # Only each register's fraction of a unit is still carried after a reading that came on time.
        assert 0 <= metered - sum(bill.kwh for bill in bills) < 2
        assert [bill.period_start for bill in bills[1:]] == [bill.period_end for bill in bills[:-1]]
        assert (len(bills), office.holds(), office.set_aside()) == (MONTHS, [], [])
        fuel_months = Counter(line.description for bill in bills for line in bill.lines if line.code == "fca")
        assert set(fuel_months.values()) <= {1}


@seeded
@given(register_accounts() | interval_accounts(), st.data())
def test_any_order_and_duplication_of_the_same_readings_ends_in_the_same_latest_charges(case, data):
    terms, past, readings, end = case
    messages = [terms, past, *readings]
    shuffled = data.draw(st.permutations(messages + data.draw(st.lists(st.sampled_from(messages), max_size=6))))
    cuts = sorted(data.draw(st.lists(st.integers(0, len(shuffled)), min_size=4, max_size=4)))
    span = (end - terms.since).days
    ticks = sorted(data.draw(st.lists(st.integers(0, span), min_size=4, max_size=4)))
    with new_office() as orderly, new_office() as unruly:
        orderly.live(messages, until=end.isoformat())
        for start, stop, after in zip([0, *cuts], [*cuts, None], [*ticks, span], strict=True):
            unruly.send(shuffled[start:stop])
            unruly.until(terms.since + timedelta(after))
        assert latest_charges(unruly) == latest_charges(orderly) != []
        assert_the_books_balance(unruly)


@seeded
@given(register_accounts(), st.sampled_from(["reading", "multiplier", "tariff", "history", "demand"]), st.data())
def test_a_corrected_account_owes_what_one_that_was_right_from_the_start_would(case, mistake, data):
    terms, past, readings, end = case
    reading = data.draw(st.sampled_from(readings))
    right, change = {
        "reading": (reading, {"register_off_peak_kwh": reading.register_off_peak_kwh + data.draw(st.integers(1, 400))}),
        "demand": (reading, {"max_demand_kw": reading.max_demand_kw * 10}),
        "multiplier": (terms, {"multiplier": terms.multiplier * 3}),
        "tariff": (terms, {"tariff": "A-3"}),
        "history": (past, {"months": [month.model_copy(update={"kwh": 900}) for month in past.months]}),
    }[mistake]
    messages = [terms, past, *readings]
    with new_office() as always_right, new_office() as corrected:
        always_right.live(messages, until=end.isoformat())
        corrected.live([m.model_copy(update=change) if m is right else m for m in messages], until=end.isoformat())
        corrected.live(right.model_copy(update={"version": 2}), until=end.isoformat())
        assert charged(corrected) == charged(always_right)
        assert latest_charges(corrected) == latest_charges(always_right)
        assert_the_books_balance(corrected)
        assert corrected.set_aside() == []
