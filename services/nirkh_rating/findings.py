"""Tell operators what stands in an account's way: why it is held, and which stored readings are not used."""

from datetime import date

from nirkh.metering.readings import reading_key
from nirkh.runtime.service import Work
from nirkh_rating.closing import Progress
from nirkh_rating.state import RatingState
from nirkh_rating.stored import StoredReadings

_REASONS_SHOWN = 3


def hold_reason(state: RatingState, waiting: str | None) -> str | None:
    if not state.terms:
        return "Its readings or history have come, but not its account record"
    reasons = [
        *filter(None, [waiting]),
        *_outside_supply(state),
        *(why for _, why in sorted(state.held_periods.items())),
    ]
    more = len(reasons) - _REASONS_SHOWN
    return ". ".join(reasons[:_REASONS_SHOWN] + ([f"And {more} more"] if more > 0 else [])) or None


def _outside_supply(state: RatingState) -> list[str]:
    """Such readings stay stored, and are billed if the dates are corrected."""
    since, until = state.terms[0].since, state.terms[-1].until or date.max
    first, last = state.interval_days or (date.max, date.min)
    first_read = state.read_between[0] if state.read_between else None
    early = min(first, first_read.date() if first_read and first_read != state.opened_at else date.max)
    # The reading that closes the final bill may be taken after the supply has ended.
    ended = state.checkpoint and state.checkpoint.position.start >= until
    late = last >= until or bool(
        state.checkpoint
        and ended
        and state.read_between
        and state.read_between[1] > state.checkpoint.position.read_through
    )
    reasons = (
        [f"Readings from {early} are before the supply starts on {since}, and are not billed"] if early < since else []
    )
    return reasons + ([f"Readings after the supply ended on {until} are not billed"] if late else [])


def report(readings: StoredReadings, progress: Progress, work: Work) -> None:
    """Set aside each register reading newly refused, and withdraw any that now fits."""
    state, account = readings.state, readings.account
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
