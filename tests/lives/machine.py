"""The state machine: many households on one calendar, billed by the real services."""

import os
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Annotated, NamedTuple

from hypothesis import HealthCheck, Phase, assume, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from pydantic import Field, TypeAdapter, ValidationError
from sqlalchemy import event

from nirkh.model.inputs import Input
from nirkh.runtime import intake
from nirkh.runtime.holds import held_accounts
from nirkh.runtime.store.database import reading
from nirkh_app.audit import audit
from nirkh_surcharge import queries, views
from tests.lives import money, units
from tests.lives.household import CALM, DAY, FIRST_DAY, LAST_DAY, TURNS, Household, day_in, days
from tests.office import Office

INPUT = TypeAdapter(Annotated[Input, Field(discriminator="type")])
WEEKS = (CALM - FIRST_DAY).days // 7
# Hypothesis mixes larger numbers with those that it finds in the source, so a seed would not repeat a run.
SEEDS = st.integers(0, 99)
EVERY_TURN = sorted({turn for family in TURNS.values() for turn in family})


class Line(NamedTuple):
    code: str
    words: str
    quantity: Decimal
    amount: Decimal


def read_bill(data):
    """A bill as the model sees it, from the event that other systems get."""

    def number(name):
        return int(Decimal(data.get(name) or 0))

    return SimpleNamespace(
        **{name: data.get(name) for name in ("id", "revision", "cancelled", "reason", "final", "supplement", "status")},
        month=data["bill_month"],
        start=date.fromisoformat(data["period_start"]),
        end=date.fromisoformat(data["period_end"]),
        issued=date.fromisoformat(data["issue_date"]),
        due_date=date.fromisoformat(data["due_date"]),
        kwh=number("kwh"),
        peak=number("peak_kwh"),
        estimated=data.get("estimated_kwh") is not None,
        exported=number("export_peak_kwh") + number("export_off_peak_kwh"),
        current=Decimal(data["current"]),
        payable=number("payable"),
        lines=[Line(x["code"], x["description"], Decimal(x["quantity"]), Decimal(x["amount"])) for x in data["lines"]],
    )


@dataclass
class Life:
    home: Household
    sent: list = field(default_factory=list)
    issued: list = field(default_factory=list)
    latest: dict = field(default_factory=dict)
    faults: dict = field(default_factory=dict)

    def standing(self, *, supplements=False):
        bills = (bill for bill in self.latest.values() if not bill.cancelled and bool(bill.supplement) == supplements)
        return sorted(bills, key=lambda bill: bill.start)

    def note(self, faults):
        for kind, text in faults:
            self.faults.setdefault(kind, text)

    def story(self):
        """Its faults, its messages on the days when they came, and its bills. Intervals are only counted."""
        lines = [f"{kind}: {text}" for kind, text in self.faults.items()]
        run, row = [], {}
        for day, message in self.sent:
            if message["type"] == "intervals":
                run.append(message["start"][:10])
                continue
            if run:
                lines.append(f"  ...        intervals of {len(run)} days, {min(run)} to {max(run)}")
                run = []
            fields = {name: value for name, value in message.items() if name not in ("type", "account", "months")}
            if message["type"] == "account":
                fields, row = (
                    {k: v for k, v in fields.items() if k in ("until", "effective_from") or row.get(k) != v},
                    fields,
                )
            told = " ".join(f"{name}={value}" for name, value in fields.items() if value is not None)
            lines.append(f"  {day} {message['type']} {told}")
        for bill in self.issued:
            what = "cancelled" if bill.cancelled else f"{bill.kwh} units, {bill.exported} exported, Rs {bill.current}"
            what += ", estimated" * bill.estimated + ", supplementary" * bool(bill.supplement)
            period = f"{bill.month} r{bill.revision} {bill.start} to {bill.end}"
            lines.append(f"  {bill.issued} bill {period}: {what}; due {bill.due_date}")
        return "\n".join(lines)


@dataclass
class Run:
    """One office's lives. With `only`, that account lives alone, and just as it does among the others."""

    seed: int
    lives: int
    only: str | None = None
    stop_at_a_fault: bool = True
    turns: Counter = field(default_factory=Counter)
    failed: list = field(default_factory=list)

    def play(self):
        once = settings(
            max_examples=1,
            stateful_step_count=WEEKS + 1,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        run_state_machine_as_test(seed(self.seed)(lambda: Lives(self)), settings=once)
        return self

    def told(self, life):
        again = f"make lives LIVES=1 SEED={self.seed} ONLY={life.home.account}"
        return f"Account {life.home.account} (again: {again})\n{life.story()}"


class Lives(RuleBasedStateMachine):
    """Each rule is a week in which one family of turns is common. The last week runs on until all is calm."""

    def __init__(self, run):
        super().__init__()
        self.run, self.lives, self.office = run, {}, None
        self.today, self.positions = FIRST_DAY - DAY, {}

    @initialize(chance=SEEDS)
    def accounts_are_opened(self, chance):
        # Hypothesis tries the plainest example first, which would be the same in every run.
        assume(chance)
        self.folder = TemporaryDirectory(dir="/dev/shm" if os.access("/dev/shm", os.W_OK) else None)
        self.office = Office(Path(self.folder.name))
        engine = self.office.system.engine
        event.listen(engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous=OFF"))
        engine.dispose()
        accounts = [self.run.only] if self.run.only else [f"L{index}" for index in range(self.run.lives)]
        self.lives = {account: Life(Household(account, f"{self.run.seed} {chance}")) for account in accounts}

    @rule(chance=SEEDS)
    def meters_fail_and_are_exchanged(self, chance):
        self._week(TURNS["meters"], chance)

    @rule(chance=SEEDS)
    def supplies_end_and_start_again(self, chance):
        self._week(TURNS["supplies"], chance)

    @rule(chance=SEEDS)
    def records_are_wrong_and_are_corrected(self, chance):
        self._week(TURNS["records"], chance)

    @invariant()
    def the_bills_agree_with_the_model(self):
        self.run.failed = [life for life in self.lives.values() if life.faults]
        if self.run.stop_at_a_fault:
            assert not self.run.failed, self.run.told(self.run.failed[0])

    def teardown(self):
        if self.office:
            self.office.system.close()
            self.folder.cleanup()

    def _week(self, family, chance):
        if self.today == LAST_DAY:
            return
        for account, life in self.lives.items():
            random = Random(f"{self.run.seed} {chance} {self.today} {account}")
            if random.random() < 0.1:
                life.home.expect(random.choice(family))
            if random.random() < 0.12:
                life.home.expect(random.choice(EVERY_TURN))
        self._pass(7)
        if self.today + DAY >= CALM:
            while self.today < LAST_DAY:
                self._pass(min(7, (LAST_DAY - self.today).days))
            self._close_the_books()

    def _pass(self, count):
        system = self.office.system
        with system.engine.begin() as connection:
            for today in days(self.today + DAY, self.today + (count + 1) * DAY):
                self.today = today
                intake.tick(connection, [today])
                intake.submit(connection, self._post(), 1)
        list(system.push())
        self._deliver_bills()

    def _post(self):
        for life in self.lives.values():
            for message in life.home.live(self.today):
                life.sent.append((self.today, message))
                try:
                    yield INPUT.validate_python(message)
                except ValidationError as error:
                    life.note([("message refused", error.errors()[0]["msg"])])

    def _deliver_bills(self):
        changed = {}
        with reading(self.office.system.engine) as connection:
            events, self.positions = views.events_after(connection, self.positions, 10**9)
        for data in (each["data"] for each in events if "lines" in each["data"]):
            life = changed[data["account"]] = self.lives[data["account"]]
            bill = read_bill(data)
            life.issued.append(bill)
            life.latest[bill.id] = bill
            if not bill.reason:
                life.home.receive(bill.payable, bill.due_date, self.today)
        for life in changed.values():
            life.note(units.always(life.home, life.standing()))

    def _close_the_books(self):
        system = self.office.system
        self.office.until(LAST_DAY)
        self._deliver_bills()
        listed = {account: [] for account in self.lives}
        for item in self.office.set_aside():
            listed[item.account].append(item.reason)
        with reading(system.engine) as connection:
            held = {hold.account: hold.reason for hold in held_accounts(connection, system.services)}
            for account, life in self.lives.items():
                home, bills, supplements = life.home, life.standing(), life.standing(supplements=True)
                found = {"barred": _barred(life), "held": held.get(account), "listed": listed[account]}
                life.note(units.in_the_end(home, bills, supplements, **found))
                statement = queries.statement(connection, account)
                entries = [(entry.kind, entry.reference, entry.amount) for entry in statement.entries]
                life.note(money.in_the_end(home, life.issued, life.sent, entries=entries, balance=statement.balance))
                self.run.turns += home.turns
                self.run.turns.update(_outcomes(life, found["barred"]))
        for fault in audit(system).faults:
            account, _, text = fault.removeprefix("account ").partition(": ")
            assert account in self.lives, fault
            self.lives[account].note([("audit", text)])
        self.run.turns["lives"] += len(self.lives)


def _barred(life):
    """The bills, as they stood, that were over six months old when the multiplier was corrected."""
    if not (day := life.home.corrected_on):
        return []
    then = {bill.id: bill for bill in life.issued if bill.issued <= day}
    old = (bill for bill in then.values() if not (bill.cancelled or bill.supplement))
    return sorted((bill for bill in old if bill.end <= day_in(day, day.day, later=-6)), key=lambda bill: bill.start)


def _outcomes(life, barred):
    yield from ["bill beyond the back-billing limit"] * len(barred)
    for bill in life.issued:
        if bill.supplement or bill.cancelled:
            yield "supplementary bill" if bill.supplement else "bill cancelled or moved"
        else:
            yield "bill revised" if bill.reason else "bill"
