"""Check an account's whole life: each period by the checks that precede a bill, and each bill by rating it again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from nirkh.billing.pricing import Priced
from nirkh.metering.checks import tiling_fault, usage_fault
from nirkh.metering.timeline import Timeline
from nirkh.model.bills import Bill, Code, Line, totals_by_code
from nirkh.runtime.messages import Closure
from nirkh.runtime.service import Work
from nirkh.runtime.store.documents import dump, load
from nirkh_rating.closing import Closing, closure_of
from nirkh_rating.state import PendingRework, RatingState
from nirkh_rating.stored_accounts import StoredAccount, documents_on, stored_accounts
from nirkh_rating.stored_readings import StoredReadings

_RATED_CODES = set(Code) - {Code.FCA, Code.ROUNDING}


def audit_lives(
    work: Work, accounts: Sequence[str], bills: Mapping[str, Mapping[date, Bill]]
) -> Iterator[tuple[str, str | Closure]]:
    """Each account's first fault, and its closure if the next service has not been told of it. Nothing is written."""
    documents = documents_on(work.connection)
    documents.registers.prefetch_from(dict.fromkeys(accounts, ""))
    documents.periods.prefetch_from(dict.fromkeys(accounts, ""))
    for held in stored_accounts(work.connection, accounts):
        if held.state.rework or not held.state.checkpoint:
            continue
        # Intervals are many, so only one account's are kept at a time.
        own = replace(documents, intervals=documents_on(work.connection).intervals)
        issued = {start: bill for start, bill in bills.get(held.account, {}).items() if not bill.cancelled}
        readings = StoredReadings(held.account, load(RatingState, dump(held.state)), own)
        if fault := next(_failed_checks(held), None) or next(_differences(held, readings, issued, work), None):
            yield held.account, fault
        elif not held.state.closed_on and (closure := closure_of(held.state)):
            yield held.account, closure


def _failed_checks(held: StoredAccount) -> Iterator[str]:
    timeline = Timeline(held.state.terms)
    previous_end = None
    brought = 0
    for closed in held.periods:
        period = closed.period
        brought = closed.before.position.carried.whole_kwh if closed.before else brought
        if not closed.barred and (fault := tiling_fault(period, previous_end, timeline)):
            yield fault
        priced = closed.billed and closed.past and not closed.barred
        if priced and closed.usage and (fault := usage_fault(period, closed.usage, timeline, brought_kwh=brought)):
            yield f"the bill from {period.start} fails a check: {fault.partition(';')[0]}"
        previous_end = None if closed.barred else period.end
    last = held.periods[-1] if held.periods else None
    checkpoint = held.state.checkpoint
    if checkpoint and last and last.period.final and last.billed and last.period.start not in held.state.held_periods:
        if kwh := checkpoint.position.carried.whole_kwh:
            yield f"its final bill leaves {kwh} units carried"
        bank = checkpoint.balances
        if kwh := bank.banked_peak_kwh + bank.banked_off_peak_kwh:
            yield f"its final bill leaves {kwh} units banked"


def _differences(
    held: StoredAccount, readings: StoredReadings, bills: Mapping[date, Bill], work: Work
) -> Iterator[str]:
    """What `problems retry --account` would change."""
    state = readings.state
    billed_until = held.state.closed_until
    state.rework = PendingRework(from_day=date.min)
    rated = Closing(readings, work.catalogue(state.catalogue), work.today).run().rated
    again = {each.period.start: each for each in rated.periods} if rated else {}
    kept = rated.revision.kept if rated and rated.revision else []
    for start in sorted({*bills, *again} - {*kept}):
        bill = bills.get(start)
        priced = again.get(start)
        if bill and priced is None:
            yield f"its readings no longer give the bill from {start}, of {bill.kwh} units"
        elif bill and priced and (difference := _difference(bill, priced)):
            yield f"the bill from {start} {difference}"
        elif priced and not bill and priced.period.end <= billed_until:
            yield f"the period from {start} can be billed, but is not"
    for start in held.state.held_periods.keys() - state.held_periods.keys():
        yield f"the period from {start} is held, though the cause has ended"


def _difference(bill: Bill, priced: Priced) -> str | None:
    if bill.period_end != priced.period.end:
        return f"ends on {bill.period_end}, but should end on {priced.period.end}"
    if bill.kwh != priced.usage.kwh:
        return f"is for {bill.kwh} units, but its readings give {priced.usage.kwh}"
    charged = _rated(bill.lines)
    right = _rated(priced.lines)
    for code in sorted(charged.keys() | right.keys()):
        if charged.get(code, 0) != right.get(code, 0):
            return f"has Rs {charged.get(code, 0)} under {code}, but its readings give Rs {right.get(code, 0)}"
    return None


def _rated(lines: Sequence[Line]) -> Mapping[str, object]:
    return totals_by_code(line for line in lines if line.code in _RATED_CODES)
