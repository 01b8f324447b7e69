"""Add up the stored readings afresh, and hold them against the units that were rated."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import Connection

from nirkh.metering.interval_cycle import before_midnight
from nirkh.metering.periods import Position
from nirkh.metering.register_cycle import across_gap
from nirkh.metering.registers import Walk
from nirkh.metering.timeline import Timeline
from nirkh.model.audit_report import AuditReport
from nirkh.model.money import nearest
from nirkh_rating.state import ClosedPeriod
from nirkh_rating.stored_accounts import StoredAccount, readings_of, stored_accounts
from nirkh_rating.stored_readings import StoredReadings

# By period start, the units that its bill must show. None where the bill stands as it was issued.
Expected = dict[date, int | None]


def audit_energy(connection: Connection, accounts: Sequence[str], findings: AuditReport) -> dict[str, Expected]:
    """An account with a correction waiting for the next tick is counted, and left out."""
    expected = {}
    for held in stored_accounts(connection, accounts):
        findings.sums["accounts"] += 1
        if held.state.rework:
            findings.sums["accounts_awaiting_correction"] += 1
            continue
        readings = readings_of(connection, held)
        for before, periods, after in _closings(held):
            _audit_closing(readings, before, periods, after, findings)
        stands = held.state.held_periods
        expected[held.account] = {
            each.period.start: each.usage.kwh
            if each.usage and not (each.barred or each.billed_terms) and each.period.start not in stands
            else None
            for each in held.periods
            if each.billed
        }
    return expected


def _closings(held: StoredAccount) -> Iterator[tuple[Position, list[ClosedPeriod], Position]]:
    """Periods that were closed together, with where metering stood before and after them."""
    marks = [(index, each.before.position) for index, each in enumerate(held.periods) if each.before]
    if held.state.checkpoint:
        ends = [*marks[1:], (len(held.periods), held.state.checkpoint.position)]
        for (first, before), (last, after) in zip(marks, ends, strict=False):
            yield before, held.periods[first:last], after


def _audit_closing(
    readings: StoredReadings, before: Position, periods: list[ClosedPeriod], after: Position, findings: AuditReport
) -> None:
    received, slack = _received_wh(readings, before, periods[0].period.start, after)
    received += sum(each.trued_up_wh or 0 for each in periods)
    carried = sum(after.carried[:2]) - sum(before.carried[:2])
    usages = [each.usage for each in periods if each.usage]
    rated, estimated = (1000 * sum(kwh) for kwh in ([u.kwh for u in usages], [u.estimated_kwh or 0 for u in usages]))
    sums = findings.sums
    sums["wh_received"] += received
    sums["wh_estimated"] += estimated
    sums["wh_carried"] += carried
    sums["wh_held"] += 1000 * sum(each.usage.kwh for each in periods if each.usage and not each.billed)
    gap = received + estimated - carried - rated
    if len(usages) < len(periods):
        sums["wh_held"] += gap
    # A filled gap's units are reported to the nearest whole one.
    elif abs(gap) > slack + 500 * sum(usage.estimated_kwh is not None for usage in usages):
        findings.fault(
            readings.account, f"{Decimal(gap) / 1000} units from {before.start} are neither billed nor carried"
        )


def _received_wh(readings: StoredReadings, before: Position, start: date, after: Position) -> tuple[int, int]:
    """The energy imported between two positions, and how far the billed registers may honestly differ from it."""
    timeline = Timeline(readings.state.terms)
    if after.read_through == before_midnight(after.start):
        stored = readings.days(start, after.start).items()
        days = [day for first, held in stored for day in held.each_day(first)]
        raw = [sum(wh for wh in held.values("wh") if wh > 0) * timeline.on(day).multiplier for day, held in days]
        return nearest(sum(raw, Decimal(0))), 2
    if before.start < start:
        before = across_gap(timeline, before, readings.registers(before.read_through), start)[0]
    ahead = readings.registers(before.read_through)
    walk = Walk(before.meters, before.defective, timeline, ahead)
    for reading in ahead:
        if reading.at <= after.read_through:
            walk.take(reading)
    total = walk.measured(time_of_use=False)
    by_rate = walk.measured(time_of_use=True)
    return total.energy.off_peak, abs(sum(by_rate.energy[:2]) - total.energy.off_peak)
