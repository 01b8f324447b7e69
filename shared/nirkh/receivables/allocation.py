"""Go through an account's life in order of time: allocate each payment, and levy on each bill that is late."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import Any

from nirkh.billing.late import SurchargeStep
from nirkh.model.money import ZERO
from nirkh.receivables.debts import Dishonoured, OpenDebts
from nirkh.receivables.items import Allocation, Debt, Demand, DemandStatus, LedgerTime, PlainCharge, Remittance

# A step of surcharge begins with its day, ahead of every entry.
_START_OF_DAY = -1


def allocate(
    *, demands: Sequence[Demand], charges: Iterable[PlainCharge], payments: Iterable[Remittance], today: date
) -> Allocation:
    """The result depends on when things happened, not on when they became known. No step after `today` is levied."""
    life = _Life()
    bills = [_Bill(demand) for demand in demands]
    events: list[tuple[LedgerTime, Callable[[LedgerTime, Any], None], object]] = []
    events += [(charge.at, life.charge, charge) for charge in charges if charge.amount]
    for bill in bills:
        events.append((bill.demand.at, life.issue, bill))
        for step in bill.demand.steps:
            if step.start <= today:
                events.append((LedgerTime(step.start, _START_OF_DAY), life.begin_step, (bill, step)))
    for payment in payments:
        if payment.bounced_at is None:
            events.append((payment.at, life.pay, payment))
        else:
            dishonoured = Dishonoured(payment.amount, payment.bounced_at)
            events += [(payment.at, life.present, dishonoured), (payment.bounced_at, life.bounce, dishonoured)]
    for at, happen, subject in sorted(events, key=itemgetter(0)):
        happen(at, subject)
        life.allocate(at.day)
    for bill in life.unsettled:
        if bill.status.settled_on is None:
            bill.status.short = life.short(bill)
            bill.status.next_step = next((step.start for step in bill.demand.steps if step.start > today), None)
    return Allocation([bill.status for bill in bills], life.debts, life.open.credit)


class _Bill:
    def __init__(self, demand: Demand) -> None:
        self.demand = demand
        self.debt = Debt(demand.reference, demand.at, demand.amount, max(demand.amount, ZERO))
        self.status = DemandStatus(self.debt, ZERO, demand.settled_on)
        # How much of it and of the debts ahead of it may stay unpaid.
        self.leeway = ZERO
        # What payments that will bounce seemed to pay of it as it was asked for, before corrections added to the debts.
        self.relies_on: dict[Dishonoured, Decimal] = {}


class _Life:
    def __init__(self) -> None:
        self.debts: list[Debt] = []
        self.open = OpenDebts()
        self.unsettled: list[_Bill] = []
        self._charged = ZERO
        # Steps that wait for a bounce, each with the payments that were in time for it and will bounce.
        self._on_bounce: dict[Dishonoured, list[tuple[_Bill, Decimal, set[Dishonoured]]]] = {}

    def charge(self, at: LedgerTime, charge: PlainCharge) -> None:
        self._add(Debt(charge.reference, at, charge.amount, max(charge.amount, ZERO)))

    def issue(self, at: LedgerTime, bill: _Bill) -> None:
        self._add(bill.debt)
        if bill.demand.steps:
            self.open.last_steps[bill.debt] = bill.demand.steps[-1].start
        bill.status.charged = self._charged
        bill.leeway = max(self._charged - bill.demand.asked, ZERO) + bill.demand.rounding
        self.unsettled.append(bill)
        if bill.leeway and self.open.dishonoured:
            self.open.allocate(at.day)
            self._rely(bill, self.open.dishonoured[-1], short_before=bill.debt.amount)

    def pay(self, _: LedgerTime, payment: Remittance) -> None:
        self.open.add_credit(payment.reference, payment.amount)

    def present(self, at: LedgerTime, payment: Dishonoured) -> None:
        before = [(bill, self.short(bill, believing=True)) for bill in self.unsettled if bill.leeway]
        self.open.dishonoured.append(payment)
        self.open.allocate(at.day)
        for bill, short in before:
            self._rely(bill, payment, short_before=short)

    def _rely(self, bill: _Bill, payment: Dishonoured, *, short_before: Decimal) -> None:
        own = bill.debt.amount - bill.demand.added
        if (amount := min(short_before, own) - self.short(bill, believing=True)) > 0:
            bill.relies_on[payment] = amount

    def bounce(self, at: LedgerTime, payment: Dishonoured) -> None:
        self.open.dishonoured.remove(payment)
        for bill, amount, in_time in self._on_bounce.pop(payment, ()):
            covering = []
            if not in_time.isdisjoint(self.open.dishonoured):
                self.open.allocate(at.day)
                covering = [other for other in self.open.dishonoured if other.covers.get(bill.debt)]
            if covering and in_time.issuperset(covering) and self._seems_paid(bill):
                first = min(covering, key=lambda other: other.bounces_at)
                self._on_bounce.setdefault(first, []).append((bill, amount, in_time))
            else:
                self._levy(at, bill, amount)

    def begin_step(self, at: LedgerTime, subject: tuple[_Bill, SurchargeStep]) -> None:
        bill, step = subject
        status = bill.status
        if status.settled_on and status.settled_on < step.start:
            return
        amount = step.surcharge - status.surcharge
        status.reached = step
        covering = [
            payment for payment in self.open.dishonoured if payment.covers.get(bill.debt) or payment in bill.relies_on
        ]
        if covering and self._seems_paid(bill):
            # Nobody knew that it was late, so payments made before the bounce were not for this surcharge.
            first = min(covering, key=lambda payment: payment.bounces_at)
            self._on_bounce.setdefault(first, []).append((bill, amount, set(self.open.dishonoured)))
        else:
            self._levy(at, bill, amount)

    def allocate(self, day: date) -> None:
        self.open.allocate(day)
        for bill in self.unsettled.copy():
            if self._is_paid(bill):
                bill.status.settled_on = min(bill.status.settled_on or day, day)
                self.unsettled.remove(bill)

    def short(self, bill: _Bill, *, believing: bool = False) -> Decimal:
        """What must yet be paid of a bill and the debts ahead of it, `believing` payments that will bounce or not."""
        short = -bill.leeway
        for debt in self.open.debts:
            short += debt.unpaid - self.open.covered(debt) if believing else debt.unpaid
            if debt is bill.debt:
                break
        return short

    def _is_paid(self, bill: _Bill) -> bool:
        if not bill.debt.unpaid:
            return True
        if bill.debt.unpaid <= bill.demand.added and self._seems_paid(bill):
            # A payment that will bounce covers only what a correction added.
            return True
        if not bill.leeway:
            return False
        # A payment that bounces reopens only the debts that it covered.
        if self.short(bill) <= 0:
            return True
        relied_on = sum((bill.relies_on.get(payment, ZERO) for payment in self.open.dishonoured), ZERO)
        return self.short(bill, believing=True) + max(relied_on, self.open.covered(bill.debt)) <= 0

    def _seems_paid(self, bill: _Bill) -> bool:
        return self.open.covered(bill.debt) == bill.debt.unpaid or self.short(bill, believing=True) <= 0

    def _levy(self, at: LedgerTime, bill: _Bill, amount: Decimal) -> None:
        debt = Debt(bill.demand.reference, at, amount, max(amount, ZERO))
        bill.status.surcharges.append(debt)
        self._add(debt)

    def _add(self, debt: Debt) -> None:
        self.debts.append(debt)
        self._charged += debt.amount
        if debt.amount > 0:
            self.open.debts.append(debt)
        elif debt.amount:
            self.open.add_credit(debt.reference, -debt.amount)
