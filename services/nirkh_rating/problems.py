"""Tell operators what stands in an account's way: why it is held, and which stored readings are not used."""

from datetime import date, datetime

from nirkh.metering.interval_cycle import before_midnight
from nirkh.metering.periods import REGISTER_GRACE
from nirkh.metering.readings import reading_key
from nirkh.metering.timeline import Timeline
from nirkh.model.inputs import Rework
from nirkh.runtime.service import Work
from nirkh_rating.closing import Progress
from nirkh_rating.state import RatingState
from nirkh_rating.stored_readings import StoredReadings

_REASONS_SHOWN = 3
_WITHDRAW = "withdraw them with `nirkh record withdrawal`"


def hold_reason(state: RatingState, waiting: str | None, readings: StoredReadings | None = None) -> str | None:
    """With `readings`, those that were withdrawn hold nothing."""
    if not state.terms:
        stray = state.history or readings is None or readings.interval_days or readings.registers(datetime.min)
        return (
            f"Its readings or history have come, but not its account record; send it, or {_WITHDRAW}" if stray else None
        )
    unbilled = state.checkpoint.unbilled if state.checkpoint else None
    reasons = [
        *filter(None, [waiting]),
        *([f"From {unbilled[0]}: {unbilled[1]}"] if unbilled else []),
        *_outside_supply(state, readings),
        *(why for _, why in sorted(state.held_periods.items())),
    ]
    more = len(reasons) - _REASONS_SHOWN
    return ". ".join(reasons[:_REASONS_SHOWN] + ([f"And {more} more"] if more > 0 else [])) or None


def _outside_supply(state: RatingState, readings: StoredReadings | None) -> list[str]:
    """Such readings stay stored, and are billed if the dates are corrected."""
    timeline = Timeline(state.terms)
    days = state.interval_days
    read_between = state.read_between
    if readings and state.withdrawals:
        days = readings.interval_days
        registers = readings.registers(datetime.min)
        read_between = (registers[0].at, registers[-1].at) if registers else None
    first, last = days or (date.max, date.min)
    if read_between and read_between[0] != state.opened_at:
        first = min(first, read_between[0].date())
    # The reading that closes the final bill may be taken after the supply has ended.
    position = state.checkpoint.position if state.checkpoint else None
    ended = position and position.start >= timeline.until
    read_later = ended and position and read_between and read_between[1] > position.read_through
    if read_later and readings and read_between and read_between[1].date() - timeline.until <= REGISTER_GRACE:
        # That reading is expected even where intervals or an estimate have closed the bill without it.
        read_later = len({each.at for each in readings.registers(before_midnight(timeline.until))}) > 1
    reasons = []
    if first < timeline.since:
        early = f"Readings from {first} are before the supply starts on {timeline.since}, and are not billed"
        reasons.append(f"{early}; correct the account's since, or {_WITHDRAW}")
    if last >= timeline.until or read_later:
        late = f"Readings after the supply ended on {timeline.until} are not billed"
        reasons.append(f"{late}; correct the account's until, send a row that reconnects it, or {_WITHDRAW}")
    return reasons


def report_notices(account: str, before: dict[date, str], now: dict[date, str], work: Work) -> None:
    """List what is new, and take off the list what a correction has put right."""
    for start in before.keys() - now.keys():
        work.withdraw(f"{account} notice {start}")
    for start, text in now.items():
        if before.get(start) != text:
            work.set_aside(
                Rework(account=account, command_id=f"notice {start}"), text, identity=f"{account} notice {start}"
            )


def report(readings: StoredReadings, progress: Progress, work: Work) -> None:
    """Set aside each register reading newly refused, and withdraw any that now fits."""
    state = readings.state
    account = readings.account
    if not (progress.refused or state.refused):
        return
    refused = {reading_key(reading.at, reading.meter): (reading, why) for reading, why in progress.refused}
    judged_from = reading_key(progress.judged_after, "\U0010ffff")
    for key in state.refused:
        if key > judged_from and key not in refused:
            work.withdraw(f"{account} {key}")
    for key, (reading, why) in refused.items():
        if key not in state.refused:
            work.set_aside(reading.as_message(account), why, identity=f"{account} {key}")
    state.refused = sorted({*(key for key in state.refused if key <= judged_from), *refused})
