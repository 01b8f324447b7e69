"""Bill a closed account the fuel adjustments that come after its final bill."""

from datetime import date

from nirkh.billing.basis import Period, Usage
from nirkh.billing.difference import less
from nirkh.billing.fuel import Carrier
from nirkh.billing.supplement import supplement, supplement_lines
from nirkh.catalogue.document import FuelAdjustment
from nirkh.model.days import DAY, add_months, day_in, month_of, next_cycle_day, previous_cycle_day
from nirkh.runtime.messages import Closure, Completed
from nirkh_fca.months import BilledMonths
from nirkh_fca.state import Supplements


def unbilled_after(months: BilledMonths, closure: Closure) -> list[FuelAdjustment]:
    """The notifications that no bill has carried, for months in which a closed account has units."""
    state = months.state
    # Without a schedule for its last day, its final bill is held too.
    if state.first_month is None or not months.catalogue.find_schedule(closure.terms.disco, closure.day - DAY):
        return []
    last_month = add_months(month_of(closure.day), 1)
    return [
        notice
        for notice in months.catalogue.document.fuel_adjustments
        if state.first_month <= notice.bill_month and notice.consumption_month <= last_month
        if notice.id not in state.applied and months.billed_in(notice.consumption_month, _next_bill(closure))
    ]


def bill_supplements(months: BilledMonths, today: date, *, revised: bool) -> tuple[list[Completed], date | None]:
    """Any supplementary bill that is due, and the day on which the next will be."""
    state = months.state
    waiting = unbilled_after(months, state.closure) if state.closure else []
    due_on = {notice.id: day_in(notice.bill_month, 1) for notice in waiting}
    due = [name for name, day in due_on.items() if day <= today]
    if due and state.closure:
        state.supplements = state.supplements or Supplements(closure=state.closure)
        state.supplements.closure = state.closure
        state.supplements.carries += due
        state.applied += due
    bills = _difference(months, state.supplements, today) if state.supplements and (due or revised) else []
    return bills, min((day for day in due_on.values() if day > today), default=None)


def _difference(months: BilledMonths, supplements: Supplements, today: date) -> list[Completed]:
    """What the supplementary bills should add up to now, less what they did."""
    closure = supplements.closure
    owed = supplement_lines(months.carried(supplements.carries, _next_bill(closure)), closure.day, months.catalogue)
    lines = less(owed, supplements.lines)
    supplements.lines = owed
    if not lines:
        return []
    supplements.count += 1
    charges, tags = supplement(
        lines,
        number=supplements.count,
        bill_month=month_of(max(today, closure.day)),
        terms=closure.terms,
        ended_on=closure.day,
        catalogue=months.catalogue,
    )
    return [Completed(charges=charges, tags=tags)]


def _next_bill(closure: Closure) -> Carrier:
    """Stands for the bill that the account would have had next."""
    end = next_cycle_day(closure.day - DAY, closure.terms.cycle_day)
    start = previous_cycle_day(end, closure.terms.cycle_day)
    period = Period(bill_month=month_of(end - DAY), start=start, end=end, cycle_days=(end - start).days)
    return Carrier(period, Usage(kwh=0))
