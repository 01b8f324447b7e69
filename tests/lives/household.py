"""What really happens at one connection, day by day, and the messages by which the billing office hears of it."""

from calendar import monthrange
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

DAY = timedelta(1)
FIRST_DAY = date(2025, 12, 1)
# Nothing goes wrong from this day on, and two cycles later the books are checked.
CALM = FIRST_DAY + 35 * 7 * DAY
LAST_NEWS = CALM + 25 * DAY
LAST_DAY = CALM + 75 * DAY
NET_BILLING_STARTS = date(2026, 2, 9)
PEAK_STARTS = dict(zip(range(1, 13), (17, 17, 18, 18, 18, 19, 19, 19, 18, 18, 18, 17), strict=True))
OPERATOR = {"by": "clerk", "why": "checked"}
TURNS = {
    "meters": ("exchange", "break_meter", "stop_intervals", "read_between"),
    "supplies": ("close", "reconnect", "change_scheme", "raise_load"),
    "records": ("misread", "correct_multiplier", "read_between", "reconnect"),
}


def day_in(month, number, *, later=0):
    year, index = divmod(month.year * 12 + month.month - 1 + later, 12)
    return date(year, index + 1, min(number, monthrange(year, index + 1)[1]))


def days(start, end):
    return [start + index * DAY for index in range((end - start).days)]


@dataclass
class Meter:
    """The dials are peak, off-peak, and the same for export, in tenths of a unit."""

    number: str
    dials: list[int]
    broken: bool = False


class Household:
    def __init__(self, account, seed):
        self.account = account
        self.random = random = Random(f"{seed} {account}")
        self.turns = Counter()
        self.post = defaultdict(list)
        self.cash_post = defaultdict(list)
        self.today = self.since = FIRST_DAY + random.randrange(180) * DAY
        self.cycle_day = random.choice([self.since.day, self.since.day, random.randint(1, 31)])
        self.time_of_use = random.random() < 0.35
        self.solar = random.random() < 0.35
        self.smart = random.random() < 0.12
        self.visited = not self.smart or random.random() < 0.8
        self.multiplier = 2 if random.random() < 0.15 else 1
        self.appetite = random.randint(20, 110)
        self.sunshine = random.randint(20, 200)
        self.terms = {
            "disco": random.choice(["PESCO", "LESCO"]),
            "tariff": "A-1(b)" if self.time_of_use else "A-1(a)",
            "phase": 3 if self.time_of_use else 1,
            "sanctioned_load_kw": 10 if self.time_of_use else 4,
            "cycle_day": self.cycle_day,
            "meter_rent": 25,
            "dials": 5,
            "multiplier": random.choice([1, self.multiplier]),
            "export_scheme": "net_metering" if self.solar and random.random() < 0.7 else None,
        }
        self.rows = {}
        self.supply = [[self.since, date.max]]
        # By day: the four registers' use in tenths of a unit, after the multiplier.
        self.used = {}
        # What the office is told in the end: (day, meter, whether it was working), and the days with intervals.
        self.readings = set()
        self.interval_days = set()
        self.history = {}
        # Each is its id, the day from which it counts, its amount, and the day on which it bounced.
        self.payments = []
        self.corrected_on = None
        self.rows_in_post_until = self.since
        self.used_in_gap = False
        self._meters = 0
        self._meter = None
        self._visit = None
        self._silent_until = self._resend_on = date.min
        self._read_on = None
        self._waiting = []
        self._open()

    @property
    def supplied(self):
        return self.supply[-1][1] == date.max

    def cycle_after(self, day):
        this = day_in(day, self.cycle_day)
        return this if this > day else day_in(day, self.cycle_day, later=1)

    def terms_on(self, day):
        return self.rows[max(start for start in self.rows if start <= day)]

    def expect(self, turn):
        """The turn comes on one of the next seven days, if it can."""
        self._waiting.append((self.random.randrange(7), turn))

    def live(self, today):
        """The messages that reach the office on this day."""
        if today < self.since:
            self._waiting = []
            return []
        self.today = today
        if self._waiting:
            due = [turn for wait, turn in self._waiting if not wait]
            self._waiting = [(wait - 1, turn) for wait, turn in self._waiting if wait]
            if due and self.since < today < CALM:
                getattr(self, due[0])()
        if today == CALM and self._meter.broken and self.supplied:
            self.exchange()
        if self.supplied and self.visited and today >= self._visit[0]:
            self._make_visit()
        if self.supplied or self.used_in_gap:
            self._use()
        return self.post.pop(today, []) + self.cash_post.pop(today, [])

    def _chance(self, share, turn):
        happens = self.today < CALM and self.random.random() < share
        self.turns[turn] += happens
        return happens

    def _after(self, most):
        return max(min(self.today + self.random.randint(1, most) * DAY, LAST_NEWS), self.today)

    def _send(self, kind, on=None, **fields):
        post = self.cash_post if "payment" in kind else self.post
        post[on or self.today].append({"type": kind, "account": self.account, **fields})

    def _open(self):
        kind = "solar" if self.solar else "ordinary"
        self.turns.update([kind, "time of use" if self.time_of_use else "slabs"])
        self.turns["interval meter" if self.smart else "register meter"] += 1
        self._fit_meter()
        self._new_row(on=self.today)
        if not self._chance(0.15, "no history"):
            last = day_in(self.cycle_after(self.since), self.cycle_day, later=-1) - DAY
            usual = self.appetite * self.multiplier * 3
            months = [f"{day_in(last, 1, later=-back):%Y-%m}" for back in range(12)]
            self.history = {month: self.random.randint(usual * 3 // 4, usual * 5 // 4) for month in months}
            listed = [{"month": month, "kwh": kwh} for month, kwh in self.history.items()]
            self._send("history", self._after(90) if self._chance(0.05, "late history") else None, months=listed)
        if self.visited:
            self._read(on=self._after(80) if self._chance(0.08, "late first reading") else None)
        self._plan_visit(self.cycle_after(self.since))

    def _use(self):
        random, dials = self.random, self._meter.dials
        off_peak = int(self.appetite * (0.4 + 0.8 * random.random()))
        exporting = self.supplied and self.terms["export_scheme"]
        sun = int(self.sunshine * 2 * random.random()) if exporting else 0
        use = (off_peak // 4, off_peak, sun // 30, sun)
        self.used[self.today] = tuple(each * self.multiplier for each in use)
        if not self._meter.broken:
            dials[:] = map(sum, zip(dials, use, strict=True))
        if self.smart and self.supplied:
            self._send_intervals(use)

    def _send_intervals(self, use):
        on = self.today + DAY
        if self.today < self._silent_until:
            if self._resend_on is None:
                return
            on = max(on, self._resend_on)
        first = PEAK_STARTS[self.today.month]

        def hours(peak, off_peak):
            return [off_peak * 5] * first + [peak * 25] * 4 + [off_peak * 5] * (20 - first)

        exports = {"export_wh": hours(*use[2:])} if self.solar else {}
        self._send("intervals", on, start=f"{self.today}T00:00", minutes=60, wh=hours(*use[:2]), **exports)
        self.interval_days.add(self.today)

    # Readings

    def _shown(self, error=0):
        peak, off_peak, export_peak, export_off_peak = self._meter.dials
        if self.time_of_use:
            shown = {"peak_kwh": peak, "off_peak_kwh": off_peak + error}
            exports = {"export_peak_kwh": export_peak, "export_off_peak_kwh": export_off_peak}
        else:
            shown = {"kwh": peak + off_peak + error}
            exports = {"export_kwh": export_peak + export_off_peak}
        shown |= exports if self.solar else {}
        return {f"register_{name}": str(Decimal(tenths % 10**6) / 10) for name, tenths in shown.items()}

    def _read(self, *, on=None, dated=None, error=0, **fields):
        """False if the meter has been read today already."""
        meter, dated = self._meter, dated or self.today
        if self._read_on == (dated, meter.number):
            return False
        self._read_on = dated, meter.number
        self.readings.add((dated, meter.number, not meter.broken))
        values = {"reason": "defective"} if meter.broken else self._shown(error)
        self._send("register", on, read_at=f"{dated}T00:00", meter=meter.number, **values, **fields)
        return True

    def _plan_visit(self, cycle_end):
        off = 0
        if cycle_end < CALM:
            if self._chance(0.1, "early reading"):
                off = -self.random.randint(1, 9)
            elif self._chance(0.2, "late reading"):
                off = self.random.randint(1, self.random.choice([9, 20]))
        self._visit = cycle_end + off * DAY, cycle_end

    def _make_visit(self):
        cycle_end = self._visit[1]
        if not self._chance(0.12, "missed reading"):
            if self._chance(0.12, "reading arrives late"):
                self._read(on=self._after(70), closing=self.today < cycle_end or None)
                if self.random.random() < 0.6:
                    # Another visit closes the bill meanwhile, so the late reading moves its dates.
                    self._waiting.append((self.random.randrange(8), "_read_again"))
            else:
                self._read(closing=self.today < cycle_end or None)
        self._plan_visit(self.cycle_after(cycle_end))

    def _read_again(self):
        if self.supplied and self._read():
            self.turns["second visit"] += 1

    def read_between(self):
        closing = self.random.random() < 0.6
        if self.supplied and self.visited and self._read(closing=closing or None):
            self.turns["closing reading within a cycle" if closing else "reading within a cycle"] += 1

    def misread(self):
        if not (self.supplied and self.visited) or self._meter.broken:
            return
        error = self.random.choice([-5000, -300, 300, 5000, 400_000])
        if not self._read(error=error, closing=self.random.choice([True, None])):
            return
        at, number, on = f"{self.today}T00:00", self._meter.number, self._after(60)
        if self.random.random() < 0.5:
            self.turns["corrected reading"] += 1
            self._send("register", on, read_at=at, meter=number, version=2, **self._shown())
        else:
            self.turns["withdrawn reading"] += 1
            self._send("withdraw_reading", on, at=at, meter=number, command_id=f"W{self.today}", **OPERATOR)
            self.readings.remove((self.today, number, True))

    # Meters

    def _fit_meter(self):
        self._meters += 1
        start = self.random.choice([0, self.random.randrange(500_000), 10**6 - self.random.randint(1, 9000)])
        self._meter = Meter(f"M{self._meters}", [0, start, 0, 0])
        self.terms["meter"] = self._meter.number

    def exchange(self):
        if not (self.supplied and self.visited):
            return
        repair = self._meter.broken
        old_read, new_read = self.random.choice([(True, True)] * 3 + [(True, False), (False, True), (False, False)])
        if old_read and not repair:
            self._read()
        self._fit_meter()
        self._new_row()
        if new_read or self.today == CALM:
            self._read()
        whole = "exchange" if old_read and new_read else "exchange without change-day readings"
        self.turns["defective meter replaced" if repair else whole] += 1

    def break_meter(self):
        if self._meter.broken:
            self.exchange()
        elif self.supplied and not self.smart and self.random.random() < 0.6:
            self.turns["defective meter"] += 1
            self._meter.broken = True

    def stop_intervals(self):
        if self.smart and self.supplied and self.today >= self._silent_until:
            length = self.random.choice([2, 6, 20, 50, 400])
            self._silent_until = self.today + length * DAY
            late = length < 400 and self._chance(0.3, "intervals arrive late")
            self._resend_on = min(self._silent_until + 20 * DAY, LAST_NEWS) if late else None
            self.turns["intervals stop"] += 1

    # The account's rows

    def _send_row(self, start, on=None):
        on = on or (self._after(45) if self._chance(0.25, "row arrives late") else self.today)
        self.rows_in_post_until = max(self.rows_in_post_until, on)
        starts = {"effective_from": str(start)} if start > self.since else {}
        self._send("account", on, since=str(self.since), **starts, **self.rows[start])

    def _new_row(self, on=None, **fields):
        self.rows[self.today] = self.terms | fields | {"version": 1}
        self._send_row(self.today, on)

    def _correct_row(self, start, on=None, **fields):
        self.rows[start] |= fields | {"version": self.rows[start]["version"] + 1}
        self._send_row(start, on)

    def raise_load(self):
        if self.supplied and self.random.random() < 0.4:
            self.turns["load raised"] += 1
            self.terms["sanctioned_load_kw"] += 1
            self._new_row()

    def change_scheme(self):
        if not (self.solar and self.supplied and self.visited):
            return
        schemes = [None, "net_metering"] + ["net_billing"] * 2 * (self.today >= NET_BILLING_STARTS)
        scheme = self.random.choice(schemes)
        if scheme != self.terms["export_scheme"]:
            self.turns["scheme changed"] += 1
            self.terms["export_scheme"] = scheme
            self._new_row()
            self._read()

    def correct_multiplier(self):
        wrong = self.terms["multiplier"] != self.multiplier
        if wrong and self.today > self.rows_in_post_until:
            self.turns["multiplier corrected"] += 1
            self.corrected_on = self.today
            self.terms["multiplier"] = self.multiplier
            for start in self.rows:
                self._correct_row(start, self.today, multiplier=self.multiplier)

    def close(self):
        if not self.supplied:
            self.reconnect()
            return
        self.turns["closure"] += 1
        start = self.supply[-1][0]
        self.supply[-1][1] = self.today
        if self.random.random() < 0.3:
            self._new_row(until=str(self.today))
        else:
            self._correct_row(self.random.choice([day for day in self.rows if day >= start]), until=str(self.today))
        if not self.visited or self._chance(0.25, "closure unread"):
            return
        if self._chance(0.25, "closure read late"):
            on = self.today + self.random.randint(1, 10) * DAY
            self._waiting.append(((on - self.today).days - 1, "_read_after_closure"))
        else:
            self._read(on=self._after(40) if self._chance(0.1, "reading arrives late") else None)
            self.used_in_gap = not self._meter.broken and self._chance(0.2, "use without supply")

    def _read_after_closure(self):
        if not self.supplied and self.today - self.supply[-1][1] <= 10 * DAY and not self.used_in_gap:
            self._read()

    def reconnect(self):
        if self.supplied:
            return
        self.turns["reconnection"] += 1
        self.supply.append([self.today, date.max])
        self._new_row()
        if self.visited and (self.used_in_gap or not self._chance(0.3, "reconnection unread")):
            self._read()
        self.used_in_gap = False
        self._plan_visit(self.cycle_after(self.today))

    # Paying

    def receive(self, payable, due_date, today):
        """Decide what to do about a bill."""
        random = self.random
        self.today = max(self.today, today)
        if payable <= 0 or self._chance(0.08, "bill not paid"):
            return
        paid_on = due_date - random.choice([0, 0, 1, 5]) * DAY
        if self._chance(0.2, "late payment"):
            paid_on = due_date + random.choice([1, 2, 3, 4, 5, 6, 25]) * DAY
        if self._chance(0.12, "part payment"):
            part = random.choice([payable - 1, payable // 2])
            self._pay(paid_on, part)
            if random.random() < 0.5:
                self._pay(paid_on + random.randint(0, 6) * DAY, payable - part)
        else:
            self._pay(paid_on, payable + (random.randint(1, 9000) if self._chance(0.05, "overpayment") else 0))

    def _pay(self, paid_on, amount):
        paid_on = reported = dated = max(paid_on, self.today + DAY)
        if self._chance(0.12, "payment reported late"):
            reported += self.random.randint(1, 60) * DAY
        elif self._chance(0.03, "payment dated in the future"):
            dated += 30 * DAY
        if amount <= 0 or reported > LAST_DAY:
            return
        name = f"P{len(self.payments) + 1}"
        self._send("payment", reported, payment_id=name, paid_on=str(dated), amount=str(amount))
        bounced = None
        if reported < LAST_NEWS and self._chance(0.08, "bounced payment"):
            bounced = reported + self.random.randint(1, 40) * DAY
            self._send("reverse_payment", bounced, payment_id=name, command_id=f"B{name}", **OPERATOR)
        self.payments.append((name, paid_on, amount, bounced))
        if bounced and self.random.random() < 0.6:
            self._pay(bounced + self.random.randint(0, 5) * DAY, amount)
