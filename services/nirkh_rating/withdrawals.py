"""Take stray readings out of billing. They stay stored, so that the same reading sent again is known."""

from datetime import date, datetime, time, timedelta
from math import ceil

from nirkh.metering.interval_days import withdrawn
from nirkh.metering.merging import Merged
from nirkh.metering.readings import reading_key
from nirkh.model.days import DAY, day_in
from nirkh.model.errors import Refusal
from nirkh.model.inputs import WithdrawReading, same_meter
from nirkh_rating.reopening import first_in_doubt, refuse_at_limit
from nirkh_rating.stored_readings import StoredReadings


def withdraw(readings: StoredReadings, command: WithdrawReading) -> Merged:
    state = readings.state
    if earlier := next((each for each in state.withdrawals or () if each.command_id == command.command_id), None):
        same = earlier.model_dump(exclude={"origin"}) == command.model_dump(exclude={"origin"})
        return Merged(conflict=None if same else f"command_id {command.command_id} was used for another command")
    why = f"a reading was withdrawn by {command.by} ({command.why})"
    until = command.until or command.at + timedelta.resolution
    found = _withdraw_registers(readings, command, until, why)
    if not command.meter:
        found |= _withdraw_intervals(readings, command.at, until, why)
    if not state.terms:
        # It has no bills, so a history under a mistyped account number can go too.
        months = [month for month in state.history if command.at.date() <= day_in(month, 1) < until.date()]
        state.history = {month: past for month, past in state.history.items() if month not in months}
        found |= bool(months)
    if not found:
        when = f"from {command.at} to {command.until}" if command.until else f"at {command.at}"
        raise Refusal(f"The account has no reading {when} to withdraw; give the time that it was sent with")
    state.withdrawals = [*(state.withdrawals or ()), command]
    return Merged(changed=True)


def _withdraw_registers(readings: StoredReadings, command: WithdrawReading, until: datetime, why: str) -> bool:
    registers = readings.shelves.registers
    checkpoint = readings.state.checkpoint
    # A later reading can have decided how an exchange was billed.
    exchanged = checkpoint and len(checkpoint.position.meters) > 1
    later = registers.between(command.account, reading_key(command.at, None))
    chosen = {
        key: stored
        for key, stored in later.items()
        if stored.at < until and not stored.withdrawn
        if not command.meter or same_meter(command.meter, stored.meter or "")
    }
    for stored in chosen.values():
        refuse_at_limit(readings, stored.at)
    for key, stored in chosen.items():
        stored.withdrawn = True
        registers.put(command.account, key, stored)
        readings.state.note_change(why, reading=stored.at, day=date.min if exchanged else None)
    if chosen:
        readings.state.note_change(why, reading=first_in_doubt(readings, command.at, None))
    return bool(chosen)


def _withdraw_intervals(readings: StoredReadings, start: datetime, until: datetime, why: str) -> bool:
    first, last = readings.state.interval_days or (date.max, date.min)
    first = max(first, start.date())
    found = False
    for index in range((min(last, until.date()) - first).days + 1):
        day = first + index * DAY
        minutes = [ceil((at - datetime.combine(day, time.min)) / timedelta(minutes=1)) for at in (start, until)]
        stored = readings.day(day)
        if stored and (without := withdrawn(stored, *minutes)):
            readings.put_day(day, without)
            readings.state.note_change(why, day=day)
            found = True
    return found
