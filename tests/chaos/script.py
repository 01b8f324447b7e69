"""What a run is fed: three months of a small company's inputs. They and their order depend only on the seed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

from sqlalchemy import Connection

from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.days import DAY, months_after
from nirkh.model.inputs import Input, input_reader
from nirkh.runtime import intake
from nirkh.runtime.system import System

FIRST_DAY, NOTIFIED_ON, LAST_DAY = date(2019, 3, 1), date(2019, 4, 20), date(2019, 7, 5)
_NOTIFICATION = Path(__file__).with_name("notification.yaml")
_MONTHS = 3
_MESSAGES_A_STEP = 50
_ONE_INTERVAL_METER_IN = 25
_REGISTER_TARIFFS = ("A-1(a)", "A-1(a)", "A-1(a)", "A-2(a)", "A-3", "B-1")
_COMPANIES = ("LESCO", "IESCO", "MEPCO", "FESCO")
# More than any tariff asks, so that whoever pays this much has paid in full.
_AMPLE_RS_PER_KWH = 40

Dated = Iterator[tuple[date, dict[str, Any]]]


@dataclass(frozen=True)
class Step:
    """One transaction of the intake."""

    tick: date | None = None
    catalogue: Catalogue | None = None
    messages: Sequence[Input] = ()

    def submit(self, connection: Connection, system: System) -> None:
        if self.tick:
            intake.tick(connection, [self.tick])
        if self.catalogue:
            intake.activate(connection, self.catalogue, system.tariffs)
        intake.submit(connection, self.messages, system.partitions)


def write_script(*, seed: int, accounts: int) -> list[Step]:
    draw, reader = Random(seed), input_reader()
    by_day: dict[date, list[Input]] = defaultdict(list)
    for number in range(accounts):
        for day, fields in _consumer(draw, intervals=number % _ONE_INTERVAL_METER_IN == 0):
            by_day[day].append(reader.validate_python(fields | {"account": f"{number:010}"}))
    steps = []
    for day in _days(FIRST_DAY, LAST_DAY + DAY):
        catalogue = load([_NOTIFICATION]) if day == NOTIFIED_ON else None
        messages = by_day[day]
        steps.append(Step(day, catalogue, messages[:_MESSAGES_A_STEP]))
        for start in range(_MESSAGES_A_STEP, len(messages), _MESSAGES_A_STEP):
            steps.append(Step(messages=messages[start : start + _MESSAGES_A_STEP]))
    return steps


def _consumer(draw: Random, *, intervals: bool) -> Dated:
    """One account's inputs, each with the day on which it arrives."""
    since = FIRST_DAY + timedelta(draw.randrange(28))
    closings = [months_after(since, month + 1) for month in range(_MONTHS)]
    usual_kwh = draw.randrange(3000, 9000) if intervals else draw.randrange(40, 800)
    terms = {"type": "account", "disco": draw.choice(_COMPANIES), "since": since, "cycle_day": since.day}
    if draw.random() < 0.1:
        terms["opening_balance"] = draw.randrange(100, 3000)
    if intervals:
        yield since, terms | {"tariff": draw.choice(("B-2(b)", "A-2(c)")), "phase": 3, "sanctioned_load_kw": 40}
        yield from _intervals(draw, since, closings[-1], usual_kwh)
    else:
        yield since, terms | {"tariff": draw.choice(_REGISTER_TARIFFS), "phase": 1, "sanctioned_load_kw": 3}
        yield from _registers(draw, since, closings, usual_kwh)
    if draw.random() < 0.03:
        yield since, {"type": "payment", "payment_id": "advance", "paid_on": since, "amount": 5000}
        yield since + DAY, _command("pay_out_credit", since, amount=1000)
    for closing in closings:
        yield from _paying(draw, closing, usual_kwh)


def _registers(draw: Random, since: date, closings: Sequence[date], usual_kwh: int) -> Dated:
    shown = draw.randrange(50_000)
    yield since, {"type": "register", "read_at": f"{since}T00:00", "register_kwh": shown}
    for closing in closings:
        shown += usual_kwh * draw.randrange(80, 121) // 100
        reading = {"type": "register", "read_at": f"{closing}T00:00", "register_kwh": shown}
        # A few come so late that the bill has been estimated.
        yield closing + timedelta(9 if draw.random() < 0.02 else 0), reading
        if draw.random() < 0.06:
            correction = {"register_kwh": shown + draw.choice((-9, 7, 15)), "version": 2}
            yield closing + timedelta(draw.randrange(10, 25)), reading | correction


def _intervals(draw: Random, since: date, end: date, usual_kwh: int) -> Dated:
    mean_wh = usual_kwh * 1000 // (30 * 48)
    for day in _days(since, end):
        wh = [draw.randrange(mean_wh // 2, mean_wh * 3 // 2) for _ in range(48)]
        block = {"type": "intervals", "start": f"{day}T00:00", "minutes": 30, "wh": wh}
        yield day + DAY, block
        if draw.random() < 0.01:
            yield day + timedelta(20), block | {"wh": [value + 200 for value in wh], "version": 2}


def _paying(draw: Random, closing: date, usual_kwh: int) -> Dated:
    """On time or late, in full or in part, or not at all. Every command is one that the ledger accepts."""
    if draw.random() < 0.1:
        return
    paid_on = closing + timedelta(draw.choice((3, 6, 9, 12, 18, 24)))
    # A bank's late file reverses a surcharge that has been levied meanwhile.
    arrives = paid_on + timedelta(draw.choice((0, 0, 0, 1, 12)))
    amount, payment_id = usual_kwh * draw.choice((5, 15, _AMPLE_RS_PER_KWH)), f"paid-{closing}"
    yield arrives, {"type": "payment", "payment_id": payment_id, "paid_on": paid_on, "amount": amount}
    chance, month = draw.random(), f"{closing - DAY:%Y-%m}"
    if chance < 0.02:
        yield arrives + 2 * DAY, _command("reverse_payment", closing, payment_id=payment_id)
    elif chance < 0.04:
        yield closing + 12 * DAY, _command("extend_due_date", closing, bill_month=month, due_date=closing + 40 * DAY)
    elif chance < 0.06:
        yield (
            closing + 12 * DAY,
            _command("record_delivery", closing, bill_month=month, delivered_on=closing + 11 * DAY),
        )


def _command(kind: str, day: date, **fields: object) -> dict[str, Any]:
    return {"type": kind, "command_id": f"{kind}-{day}", "by": "operator", "why": "the fault run", **fields}


def _days(first: date, end: date) -> Iterator[date]:
    return (first + timedelta(index) for index in range((end - first).days))
