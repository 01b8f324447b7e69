"""Random lives for the surcharge service alone: bills, payments, bounces and corrections, a day at a time."""

from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random

from nirkh.model.inputs import ExtendDueDate, Payment, PayOutCredit, ReversePayment
from nirkh.runtime.messages import AccountOpened, Adjusted, Revision
from nirkh.runtime.service import Work
from nirkh.runtime.store.lane import Lane
from nirkh_surcharge.handler import Surcharge
from tests.receivables.ledger import charges

START = date(2026, 3, 1)


@contextmanager
def service(connection, system, today):
    """One batch."""
    lane = Lane.locked(connection, "surcharge", 0)
    lane.today = today
    work = Work(connection, lane, None, system.tariffs)
    handler = Surcharge(work)
    yield handler
    handler.flush()
    work.flush()


def step(handler, name, today, messages):
    handler.work.lane.today = today
    slot = handler.accounts[name]
    if slot.wake_on and slot.wake_on <= today:
        handler.wake(slot)
    for message in messages:
        handler.handle(slot, message)


class Life:
    """It yields each day's messages, and is told the balance so that it can pay what is asked."""

    def __init__(self, seed, *, troubles=("bounce", "revise", "opening", "extend", "payout")):
        self.name, self.draw, self.troubles = f"L{seed}", Random(seed), troubles
        self.disco = self.draw.choice(["LESCO", "LESCO", "KE"])
        self.cuts, self.amounts, self.paid, self.count = [START], {}, [], 0

    def days(self, months=6):
        today = START
        while today < START + timedelta(30 * months):
            yield today
            today += timedelta(self.draw.choice([1, 2, 3, 5, 8]))

    def messages(self, today, balance):
        draw = self.draw
        if today == START:
            yield self._opened()
        if (today - self.cuts[-1]).days > draw.choice([6, 25, 25, 25, 25, 25, 25, 25]):
            self.cuts.append(today)
            self.amounts[self.cuts[-2]] = draw.choice([1000, 800, 1500, 40, -300])
            yield Adjusted(account=self.name, bills=self._bills(len(self.cuts) - 2))
        elif draw.random() < 0.3:
            amount = draw.choice([round(balance), round(balance), 1000, 800, 300, 2500])
            paid_on = today - timedelta(draw.choice([0, 0, 0, 0, 4, 40]))
            self.paid.append(self._id())
            yield Payment(account=self.name, payment_id=self.paid[-1], paid_on=paid_on, amount=max(amount, 1))
        elif self.troubles and draw.random() < 0.3:
            yield from self._trouble(draw.choice(self.troubles), today, balance)

    def _trouble(self, kind, today, balance):
        by = {"account": self.name, "command_id": self._id(), "by": "An officer", "why": "A reason"}
        if kind == "bounce" and self.paid:
            yield ReversePayment(payment_id=self.paid.pop(-self.draw.randint(1, min(len(self.paid), 3))), **by)
        elif kind == "opening":
            yield self._opened()
        elif kind == "payout" and balance < 0:
            yield PayOutCredit(amount=-balance, **by)
        elif kind == "extend" and self.amounts:
            yield ExtendDueDate(bill_month=f"{self.cuts[-1] - timedelta(1):%Y-%m}", due_date=today + timedelta(9), **by)
        elif kind == "revise" and self.amounts:
            yield self._revision()

    def _revision(self):
        draw, cuts = self.draw, self.cuts
        first = draw.randrange(len(cuts) - 1)
        start, end = cuts[first : first + 2]
        how = draw.choice(["amount", "move", "merge", "split"])
        later = first + 2 < len(cuts)
        if how == "move" and later and (end - start).days > 3:
            cuts[first + 1] -= timedelta(2)
            self.amounts[cuts[first + 1]] = self.amounts.pop(end) + 100
            self.amounts[start] -= 100
        elif how == "merge" and later:
            self.amounts[start] += self.amounts.pop(cuts.pop(first + 1))
        elif how == "split" and (end - start).days > 3:
            cuts.insert(first + 1, start + (end - start) // 2)
            self.amounts[cuts[first + 1]] = 400
            self.amounts[start] -= 400
        else:
            self.amounts[start] += draw.choice([-700, -100, 100, 700])
        revision = Revision(start=start, kept=[], reason="A reading came")
        return Adjusted(account=self.name, bills=self._bills(first), revision=revision)

    def _bills(self, first):
        periods = pairwise(self.cuts[first:])
        return [charges(str(start), str(end), self.amounts[start], disco=self.disco) for start, end in periods]

    def _opened(self):
        opening = Decimal(self.draw.choice(["0", "0", "500.40", "120.70", "-900"]))
        return AccountOpened(account=self.name, since=START, opening_balance=opening)

    def _id(self):
        self.count += 1
        return f"N{self.count}"
