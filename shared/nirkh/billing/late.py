"""Due dates and the late payment surcharge."""

from collections.abc import Container, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.taxes import rounded
from nirkh.catalogue.document import LateSurcharge
from nirkh.model.bills import Line, total
from nirkh.model.days import DAY
from nirkh.model.money import to_paisa, up_to_rupee

_SATURDAY = 5


class SurchargeStep(NamedTuple):
    """A bill that is unpaid when `start` begins bears `surcharge` in all."""

    start: date
    surcharge: Decimal


def working_day(day: date, holidays: Container[date] = ()) -> date:
    while day.weekday() >= _SATURDAY or day in holidays:
        day += DAY
    return day


def last_day_to_pay(*, due_date: date, delivered_on: date | None, rule: LateSurcharge) -> date:
    """A bill delivered late still leaves its consumer the full days after delivery."""
    return max(due_date, delivered_on + timedelta(rule.days_after_delivery)) if delivered_on else due_date


def surcharge_base(lines: Sequence[Line], rule: LateSurcharge) -> Decimal:
    return total([line for line in lines if line.code in rule.base])


def late_steps(*, base: Decimal, last_day: date, rule: LateSurcharge) -> list[SurchargeStep]:
    """An earlier step is a fraction of the full surcharge after rounding, itself rounded up."""
    top = rule.steps[-1].share
    full = rounded(base * top, rule.rounding)
    if full <= 0:
        return []
    steps: list[SurchargeStep] = []
    for step in rule.steps:
        window_end = last_day + timedelta(step.days_late - 1)
        if steps and rule.window_runs_past_weekend:
            window_end = working_day(window_end)
        part = full
        if step.share != top:
            part = (up_to_rupee if rule.rounding == "rupee" else to_paisa)(full * step.share / top)
        steps.append(SurchargeStep(window_end + DAY, part))
    return steps
