"""An embedded Nirkh to send inputs to and read results from, with short ways to write those inputs."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import yaml

from nirkh.catalogue.loader import load
from nirkh.model.bills import Bill, totals_by_code
from nirkh.model.days import add_months
from nirkh.model.inputs import Account, History, Intervals, Payment, Register
from nirkh.runtime import intake, pending_rows
from nirkh.runtime.holds import held_accounts
from nirkh.runtime.store import dead_letters
from nirkh.runtime.store.database import reading
from nirkh_app.wiring import open_embedded
from nirkh_surcharge import queries

SHIPPED = load()
ID = "0100"


def day(text):
    return date.fromisoformat(text)


def account(since, tariff="A-1(a)", **terms):
    usual = {"account": ID, "disco": "LESCO", "phase": 1, "sanctioned_load_kw": 2, "cycle_day": int(since[8:])}
    return Account(since=since, tariff=tariff, **(usual | terms))


def register(read_at, kwh=None, **fields):
    return Register(read_at=read_at, register_kwh=kwh, **({"account": ID} | fields))


def monthly(first, *values, **fields):
    """Register readings on the same day of successive months."""
    return [register(add_months(first[:7], index) + first[7:], kwh, **fields) for index, kwh in enumerate(values)]


def days_of(first, count, wh=100, minutes=30, **fields):
    """Whole days of intervals, each of `wh`, or of the list given."""
    values = wh if isinstance(wh, list) else [wh] * (1440 // minutes)
    starts = [datetime.fromisoformat(first) + timedelta(index) for index in range(count)]
    return [Intervals(start=start, minutes=minutes, wh=values, **({"account": ID} | fields)) for start in starts]


def history(last_month, *units, **fields):
    months = [{"month": add_months(last_month, i + 1 - len(units)), "kwh": kwh} for i, kwh in enumerate(units)]
    return History(months=months, **({"account": ID} | fields))


def payment(paid_on, amount, payment_id="P1", **fields):
    return Payment(paid_on=paid_on, amount=amount, payment_id=payment_id, **({"account": ID} | fields))


def line(bill, code):
    return totals_by_code(bill.lines).get(code, Decimal(0))


def fuel_notice(consumption_month, bill_month, rate, **fields):
    cited = {"id": f"fca-{consumption_month}", "source": "Made up for a test", "confidence": "gazette"}
    return cited | {"consumption_month": consumption_month, "bill_month": bill_month, "rate": rate} | fields


class Office:
    def __init__(self, folder):
        self.folder = folder
        self.system = open_embedded(folder, create=True, catalogue=SHIPPED)

    def send(self, *messages):
        self.system.submit(m for each in messages for m in (each if isinstance(each, list) else [each]))
        list(self.system.push())

    def until(self, last):
        """Tick every day up to this one, or this one again."""
        last, today = day(str(last)), self.system.clock().today
        days = [today + timedelta(step + 1) for step in range((last - today).days)] if today else []
        with self.system.engine.begin() as connection:
            intake.tick(connection, days or [last])
        list(self.system.push())

    def live(self, *messages, until=None):
        """Send each message on its own day."""
        flat = [m for each in messages for m in (each if isinstance(each, list) else [each])]
        with self.system.engine.begin() as connection:
            pending_rows.add(connection, flat)
        for _ in pending_rows.submit_day_by_day(self.system.engine, day(until)):
            list(self.system.push())

    def publish(self, **sections):
        path = self.folder / "own.yaml"
        path.write_text(yaml.safe_dump(sections))
        with self.system.engine.begin() as connection:
            intake.activate(connection, load([path]), self.system.tariffs)
        list(self.system.push())

    def bills(self, **which):
        with reading(self.system.engine) as connection:
            return [Bill.model_validate_json(text) for text in queries.bill_documents(connection, **which)]

    def units(self):
        return [bill.kwh for bill in self.bills()]

    def statement(self, account=ID):
        with reading(self.system.engine) as connection:
            return queries.statement(connection, account)

    def entries(self, *kinds):
        return [(str(entry.date), entry.amount) for entry in self.statement().entries if entry.kind in kinds]

    def set_aside(self):
        with reading(self.system.engine) as connection:
            return list(dead_letters.listed(connection))

    def reasons(self):
        return [item.reason for item in self.set_aside()]

    def holds(self):
        with reading(self.system.engine) as connection:
            return [hold.reason for hold in held_accounts(connection, self.system.services)]
