"""The open period so far: its units, what they would cost, and whether a home's status is at risk."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

from nirkh.billing.basis import NO_BALANCES, Basis, Usage
from nirkh.billing.pricing import Priced
from nirkh.billing.supply import supply_on
from nirkh.catalogue.lookup import Catalogue
from nirkh.metering.advances import exports_by_scheme
from nirkh.metering.cycles import first_position
from nirkh.metering.interval_cycle import profile_of
from nirkh.metering.intervals import measure
from nirkh.metering.periods import Metering, Position
from nirkh.metering.quantities import Measured, whole_units
from nirkh.metering.register_cycle import across_gap
from nirkh.metering.registers import Walk
from nirkh.metering.timeline import Timeline
from nirkh.model.days import DAY
from nirkh.model.errors import Refusal
from nirkh.model.money import nearest
from nirkh.runtime.service import Work
from nirkh.runtime.store.account_states import AccountStates
from nirkh.runtime.views import UsageSoFar
from nirkh_rating import tables
from nirkh_rating.period_pricing import priced_period
from nirkh_rating.state import ClosedPeriod, RatingState
from nirkh_rating.stored_accounts import documents_on
from nirkh_rating.stored_readings import StoredReadings

_NEAR = Decimal("0.9")


def usage_to_date(work: Work, account: str) -> tuple[UsageSoFar, Priced | None]:
    state = AccountStates(work.connection, tables.accounts, RatingState, work.lane.partition)[account].state
    if not state.terms:
        raise Refusal(f"There is no account {account}")
    readings = StoredReadings(account, state, documents_on(work.connection))
    timeline = Timeline(state.terms)
    past = state.past if state.checkpoint else state.inherited()
    metering = Metering(timeline, readings, past, work.catalogue(), work.today)
    position = state.checkpoint.position if state.checkpoint else first_position(metering)
    since = timeline.since
    position = position or Position(start=since, cycle_end=metering.cycle_after(since), read_through=datetime.min)
    if (opened := metering.reconnected(position)) is None:
        raise Refusal(f"The supply to account {account} ended on {timeline.until}")
    if opened is not position:
        position = across_gap(timeline, opened, metering.readings.registers(opened.read_through), opened.start)[0]
    period = metering.period(position.start, max(position.cycle_end, position.start + DAY), position.cycle_end)
    measured, measured_to = _measured(metering, position, period.end)
    usage = Usage(kwh=0, peak_kwh=0, max_demand_kw=Decimal(0))
    projected = None
    if measured and measured_to:
        usage = whole_units(measured, position.carried)[0]
        elapsed = int((measured_to - datetime.combine(period.start, time.min)).total_seconds())
        projected = nearest(Decimal(usage.kwh) * period.days * 86400 / elapsed) if elapsed >= 86400 else None
    brought = state.checkpoint.balances if state.checkpoint else NO_BALANCES
    exports = measured.exports if measured else ()
    usage.exports_by_scheme = exports_by_scheme(period, usage, exports, timeline, position.carried.exported_kwh)
    state.past = list(past)
    priced = None
    earlier = [bill for bill in past if bill.month < period.bill_month]
    basis = Basis(period, timeline.during(period.start, period.end), usage, earlier, brought)
    try:
        open_period = ClosedPeriod(period=period, usage=usage, brought=brought)
        priced = priced_period(open_period, readings, timeline, metering.catalogue)[0]
        warnings = _status_at_risk(basis, priced.levied_kwh, projected, metering.catalogue)
    except Refusal as refusal:
        warnings = [f"No estimate can be made: {refusal}."]
    if state.heeds_until == datetime.max:
        warnings.append("The last bill was an estimate, and will be trued up at the next reading.")
    shown = UsageSoFar(
        account=account,
        period_start=period.start,
        period_end=period.end,
        measured_to=measured_to,
        kwh=Decimal(usage.kwh),
        projected_kwh=None if projected is None else Decimal(projected),
        warnings=warnings,
    )
    return shown, priced


def _measured(metering: Metering, position: Position, end: date) -> tuple[Measured | None, datetime | None]:
    """From whichever kind of reading reaches further."""
    found: list[tuple[Measured, datetime]] = []
    if (profile := profile_of(metering, position.start, end)) and profile.missing < profile.wh.size:
        slots = int((profile.wh.ravel() >= 0).nonzero()[0][-1]) + 1
        to = datetime.combine(position.start, time.min) + timedelta(minutes=slots * profile.minutes)
        found.append((measure(profile, metering.timeline, metering.catalogue), to))
    walk = Walk(position.meters, position.defective, metering.timeline)
    readings = metering.readings.registers(position.read_through)
    taken = [each.at for each in readings if not metering.too_early_for(each.at.date()) and walk.take(each)]
    if taken and taken[-1].date() >= position.start:
        found.append((walk.measured(metering.timeline.time_of_use(position.start, end, metering.catalogue)), taken[-1]))
    return max(found, key=lambda each: each[1]) if found else (None, None)


def _status_at_risk(basis: Basis, kwh: int, projected: int | None, catalogue: Catalogue) -> list[str]:
    day = basis.period.last_day
    supply = supply_on(basis.terms_on(day), day, catalogue)
    best = supply.slab_group(0, basis.past)
    now = supply.slab_group(kwh, basis.past)
    if best and now and now.slabs[-1].up_to is None and now is not best:
        lost = supply.tariff.groups[-2]
        return [f"At {kwh} units this home is over the {lost.status} limit of {lost.slabs[-1].up_to}."]
    limit = now.slabs[-1].up_to if now else None
    if not (now and limit and (kwh >= limit * _NEAR or (projected or 0) > limit)):
        return []
    heading = f", and is heading for {projected}" if projected and projected > limit else ""
    after = f" for this bill and the next {now.bills_before}" if now.measure == "each" else ""
    return [f"This home has used {kwh} units{heading}. Above {limit} it loses its {now.status} rates{after}."]
