"""The model of money: its own allocation of payments, and the late surcharge that follows."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from itertools import groupby
from operator import itemgetter

from tests.lives.household import DAY, LAST_DAY

SURCHARGED = {"energy", "fixed", "minimum", "meter_rent", "qta", "fc_surcharge"}
STEP, RAISED, LOWERED, BILL, CASH = range(5)
GOOD = "good money"


@dataclass(eq=False)
class Demand:
    """A bill as it was first issued, and what stood for it after each day's corrections."""

    first: object
    last: object = None
    merged_into: object = None
    ids: set = field(default_factory=set)
    standing: dict = field(default_factory=dict)
    # By day: its amount and the base of its surcharge.
    versions: dict = field(default_factory=dict)


@dataclass(eq=False)
class Debt:
    unpaid: Decimal
    # What cheques that will bounce have paid of it.
    by_cheque: Counter = field(default_factory=Counter)
    # Of a bill's own debt: the day of its last step, and how far it is above what the bill now comes to.
    last_step: date = date.min
    excess: Decimal = Decimal(0)


def working_day(day):
    return day + (7 - day.weekday()) * DAY if day.weekday() > 4 else day


def base_of(bill):
    return sum(line.amount for line in bill.lines if line.code in SURCHARGED)


def steps(due_date, base):
    """Half of the rounded tenth, rounded up, from the day after the due date; the rest three days later."""
    full = max((base / Decimal(10)).quantize(Decimal("0.01"), ROUND_HALF_UP).quantize(1, ROUND_HALF_UP), 0)
    half = (Decimal(full) / 2).quantize(1, ROUND_CEILING)
    return [(due_date + DAY, half), (working_day(due_date + 3 * DAY) + DAY, full - half)]


def demands_of(issued):
    """A bill that a correction issues for days that had been billed is the same bill, with the same due date."""
    demands, by_id = [], {}
    for day, bills in groupby(issued, key=lambda bill: bill.issued):
        for bill in bills:
            demand = by_id.get(bill.id)
            if demand is None or (bill.id not in demand.standing and demand.first.due_date != bill.due_date):
                same_date = [each for each in demands if each.first.due_date == bill.due_date]
                replaces = bill.reason and same_date and (bill.revision == 1 or bill.due_date < day + 14 * DAY)
                demand = _replaced(same_date, bill) if replaces else Demand(bill)
                demands += [] if replaces else [demand]
            by_id[bill.id] = demand
            demand.ids.add(bill.id)
            demand.standing[bill.id] = demand.last = bill
            demand.merged_into = None
            if bill.cancelled:
                del demand.standing[bill.id]
        _note_versions(demands, day)
    return demands, by_id


def _replaced(demands, bill):
    """That of its own bill month first, and then that with most of its days."""
    return max(demands, key=lambda each: (each.last.month == bill.month, _common_days(each.first, bill)))


def _note_versions(demands, day):
    """Where bills merge, each older one keeps up to what it was, and the newest is the rest."""
    for demand in demands:
        if not demand.standing and (demand.last.issued == day or demand.merged_into):
            bills = [(_common_days(bill, demand.last), each) for each in demands for bill in each.standing.values()]
            days, survivor = max(bills, key=itemgetter(0), default=(0, None))
            demand.merged_into = survivor if days > 0 and survivor.first.issued < day else None
    for demand in (each for each in demands if not each.merged_into):
        standing = demand.standing.values()
        rest = sum(bill.current for bill in standing), sum(map(base_of, standing))
        *older, newest = (each for each in demands if demand in (each, each.merged_into))
        for each in older:
            was = next(reversed(each.versions.values()), (0, 0))
            each.versions[day] = min(was[0], max(rest[0], 0)), min(was[1], max(rest[1], 0))
            rest = rest[0] - each.versions[day][0], rest[1] - each.versions[day][1]
        newest.versions[day] = rest


def _common_days(one, other):
    return (min(one.end, other.end) - max(one.start, other.start)).days


class Books:
    """Money goes to the oldest debt. A cheque that will bounce holds its place, but pays nothing in time."""

    def __init__(self):
        self.debts, self.free, self.own = [], Counter(), {}
        self.surcharge, self.on_bounce, self.added = Counter(), [], []
        self.today = date.min

    def charge(self, amount):
        self.debts.append(Debt(max(amount, 0)))
        self.free[GOOD] += max(-amount, 0)

    def bill(self, amount, demand, last_step):
        self.charge(amount)
        self.own[demand] = self.debts[-1]
        self.own[demand].last_step = last_step

    def correct(self, difference, demand):
        self._change(difference, self.own[demand])

    def relieve(self, amount, levy):
        """A correction lowers a step of surcharge, which may not have been charged yet."""
        if levy in self.debts:
            self._change(-amount, levy)
        else:
            levy.unpaid -= amount

    def _change(self, difference, changed):
        """What is added is a new debt. What is taken off comes off such debts first, and then off bills' own.

        No bill's own debt is taken below what the bill now comes to.
        """
        changed.excess -= difference
        if difference < 0:
            for debt in reversed(self.added):
                difference += self._take_off(debt, -difference)
            for debt in [changed, *self.own.values()]:
                taken = self._take_off(debt, min(-difference, max(debt.excess, 0)))
                debt.excess -= taken
                difference += taken
        self.charge(difference)
        self.added.append(self.debts[-1])

    def _take_off(self, debt, most):
        taken = min(debt.unpaid, most)
        debt.unpaid -= taken
        for name, covered in debt.by_cheque.items():
            freed = min(covered, most - taken)
            debt.by_cheque[name] -= freed
            self.free[name] += freed
            taken += freed
        return taken

    def pay(self, name, amount):
        self.free[name] += amount

    def bounce(self, name):
        del self.free[name]
        for debt in self.debts:
            debt.unpaid += debt.by_cheque.pop(name, 0)
        self.allocate()
        # A surcharge arises only once the cheques that came in time no longer cover its bill.
        for waiting in self.on_bounce.copy():
            debt, in_time, relied_on, levy = waiting
            covering = set(+debt.by_cheque)
            if name in relied_on and covering and covering <= in_time and not debt.unpaid:
                relied_on |= covering
            elif name in relied_on:
                self.on_bounce.remove(waiting)
                self.debts.append(levy)

    def step(self, demand, levy, amount):
        """`levy` is the debt that it is on the day, and `amount` is what corrections leave of that in the end."""
        debt = self.own[demand]
        if debt.unpaid or +debt.by_cheque:
            self.surcharge[demand] += amount
            if debt.unpaid:
                self.debts.append(levy)
            else:
                self.on_bounce.append((debt, set(self.free), set(+debt.by_cheque), levy))

    def allocate(self):
        for name in sorted(+self.free, key=lambda name: name != GOOD):
            for debt in self.debts:
                paid = min(debt.unpaid, self.free[name])
                debt.unpaid -= paid
                self.free[name] -= paid
                if paid and name != GOOD:
                    debt.by_cheque[name] += paid
        # Good money that is left over takes the place of a cheque where it is in time to save surcharge.
        for debt in (debt for debt in self.debts if self.free[GOOD] and debt.last_step > self.today):
            for name, covered in debt.by_cheque.items():
                swapped = min(covered, self.free[GOOD])
                debt.by_cheque[name] -= swapped
                self.free[GOOD] -= swapped
                self.free[name] += swapped


def surcharges(demands, payments, *, lowest):
    """With each correction as a debt or credit of its own day, or else with every bill at the `lowest` it ever was.

    Either way a bill's surcharge is on the lowest base that it ever had.
    """
    books, events = Books(), []
    for demand in demands:
        bill = demand.first
        least, base = map(min, zip((bill.current, base_of(bill)), *demand.versions.values(), strict=True))
        amount = least if lowest else bill.current
        late = steps(bill.due_date, base)
        last_step = max((day for day, step in late if step), default=date.min)
        events.append((bill.issued, BILL, books.bill, amount, demand, last_step))
        for day, (now, _) in () if lowest else demand.versions.items():
            if now != amount:
                order = BILL if day == bill.issued else RAISED if now > amount else LOWERED
                events.append((day, order, books.correct, now - amount, demand))
            amount = now
        for index, (starts, step) in enumerate(late):
            first = base if lowest else base_of(bill)
            levy = Debt(steps(bill.due_date, first)[index][1])
            events += [(starts, STEP, books.step, demand, levy, step)] * (starts <= LAST_DAY)
            was = levy.unpaid
            for day, (_, now) in demand.versions.items():
                if (less := was - steps(bill.due_date, now)[index][1]) > 0:
                    events.append((day, LOWERED, books.relieve, less, levy))
                    was -= less
    for order, (kind, name, day, amount, bounces) in enumerate(payments):
        if kind == "payment":
            events.append((day, CASH + order, books.pay, name if bounces else GOOD, amount))
        else:
            events.append((day, CASH + order, books.bounce, name))
    for day, _, happen, *arguments in sorted(events, key=lambda event: event[:2]):
        books.today = day
        happen(*arguments)
        books.allocate()
    return books.surcharge


def _sharing_ids(demands):
    """The statement cannot tell apart the surcharges of bills that merged, or that had one id in turn."""
    groups = []
    for demand in demands:
        ids = demand.ids | (demand.merged_into.ids if demand.merged_into else set())
        joined = [group for group in groups if group[0] & ids]
        groups = [group for group in groups if group not in joined]
        groups.append(
            (ids.union(*(group[0] for group in joined)), [each for group in joined for each in group[1]] + [demand])
        )
    return [members for _, members in groups]


def in_the_end(home, issued, sent, *, entries, balance):
    """`issued` is every revision of every bill in order, and `entries` are the statement's."""
    demands, by_id = demands_of(issued)
    known = {name: (paid_on, amount, bounced) for name, paid_on, amount, bounced in home.payments}
    payments = []
    for day, message in sent:
        if name := message.get("payment_id"):
            paid_on, amount, bounced = known[name]
            payments.append((message["type"], name, paid_on if message["type"] == "payment" else day, amount, bounced))
    levied = Counter()
    for kind, reference, amount in entries:
        if kind in ("late_surcharge", "reversal") and reference not in known:
            levied[by_id[reference]] += amount

    billed = sum(bill.current for demand in demands for bill in demand.standing.values())
    paid = sum(amount for _, amount, bounced in known.values() if not bounced)
    if balance != billed + levied.total() - paid:
        yield "balance", f"it is {balance}, with {billed} billed, {levied.total()} surcharged and {paid} paid"
    for demand in demands:
        bill = demand.first
        if bill.due_date != working_day(bill.issued + 14 * DAY):
            yield "due date", f"{bill.id} was issued on {bill.issued}, and is due on {bill.due_date}"

    # A correction can lower a surcharge, but never raises it. Without corrections, the two are one figure.
    most = surcharges(demands, payments, lowest=False)
    corrected = len(issued) > len(demands)
    least = surcharges(demands, payments, lowest=True) if corrected else most
    for group in _sharing_ids(demands):
        low, posted, high = (sum(sums[demand] for demand in group) for sums in (least, levied, most))
        # A smaller debt can leave part of a cheque to cover the next bill, which the bounce then reopens.
        low = min(low, high)
        home.turns["surcharge checked to the rupee"] += low == high > 0
        if not low <= posted <= high:
            right = low if low == high else f"{low} to {high}"
            yield "late surcharge", f"{group[0].first.id} bears Rs {posted}, not {right}"
