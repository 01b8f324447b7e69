"""Where two files of one run contradict each other, the first named stands.

A service keeps the value that reaches it first and sets a contradicting one aside. Rows of one day reach it in the
order of their files, so only rivals that would be released on different days are dealt with here.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from nirkh.model.days import month_of
from nirkh.model.inputs import Account, Input, Intervals, Payment
from nirkh.model.interval_runs import IntervalRun
from nirkh.runtime.store.dead_letters import INPUT, DeadLetter, dead_letter_id
from nirkh.runtime.store.lane import INTAKE
from nirkh_rating.views import listings

Item = Input | IntervalRun | DeadLetter


class _Rival(NamedTuple):
    day: date
    origin: str | None


class Precedence:
    """Give it the files of one kind, in the order in which they were named."""

    def __init__(self, connection: Connection, files: int) -> None:
        self._connection = connection
        self._files = files
        self._current = 0
        # A database without a name spills to disk, as files may be larger than memory.
        self._seen = sqlite3.connect("")
        self._seen.execute("CREATE TABLE seen (account, key, day, file, origin, PRIMARY KEY (account, key, file))")

    def close(self) -> None:
        self._seen.close()

    def next_file(self, messages: Iterable[Item]) -> Iterable[Item]:
        """The file's messages, in a form that cannot overtake an earlier file's."""
        self._current += 1
        return self._screened(messages) if self._files > 1 else messages

    def _screened(self, messages: Iterable[Item]) -> Iterator[Item]:
        contested = []
        for message in messages:
            match message:
                case IntervalRun() if self._would_overtake(message):
                    self._note_intervals(message.account, message.last)
                    yield from message.blocks()
                case IntervalRun():
                    self._note_intervals(message.account, message.first)
                    yield message
                case Intervals():
                    self._note_intervals(message.account, message.start.date())
                    yield message
                case Payment():
                    yield self._payment(message)
                case Account() if rival := self._earlier_opening_rival(message):
                    contested.append((message, rival))
                case _:
                    yield message
        # A closure further down the file can show that the two rows are of different spans of supply.
        yield from (self._opening(row, rival) for row, rival in contested)

    def _would_overtake(self, run: IntervalRun) -> bool:
        """A run is released whole on its first day, ahead of what an earlier file has for its later days."""
        query = "SELECT 1 FROM seen WHERE account = ? AND key = ? AND file < ? AND day > ?"
        values = run.account, month_of(run.first), self._current, run.first.isoformat()
        return self._seen.execute(query, values).fetchone() is not None

    def _note_intervals(self, account: str, released_on: date) -> None:
        if self._current < self._files:
            latest = "INSERT INTO seen VALUES (?, ?, ?, ?, NULL) ON CONFLICT DO UPDATE SET day = max(day, excluded.day)"
            self._seen.execute(latest, (account, month_of(released_on), released_on.isoformat(), self._current))

    def _payment(self, payment: Payment) -> Payment | DeadLetter:
        key = f"payment_id {payment.payment_id}"
        rival = self._rival(payment.account, key, payment.paid_on, payment.origin)
        return _dead_letter(payment, key, payment.paid_on, rival) if rival else payment

    def _earlier_opening_rival(self, row: Account) -> _Rival | None:
        """The opening row of an earlier file that this one would be released ahead of."""
        if row.until:
            self._note(row.account, f"until {row.until}", row.until, row.origin)
        if row.starts != row.since:
            return None
        rival = self._rival(row.account, f"opening {row.version}", row.since, row.origin)
        return rival if rival and row.since < rival.day else None

    def _opening(self, row: Account, rival: _Rival) -> Account | DeadLetter:
        """Rating can judge the two if the rival may be a reconnection, or if the account is already on record."""
        closures = "SELECT 1 FROM seen WHERE account = ? AND key LIKE 'until %' AND day <= ?"
        closed = self._seen.execute(closures, (row.account, rival.day.isoformat())).fetchone()
        if row.version == 1 and (closed or listings(self._connection, "account", [row.account])):
            return row
        return _dead_letter(row, "the start of supply", row.since, rival)

    def _rival(self, account: str, key: str, day: date, origin: str | None) -> _Rival | None:
        """What an earlier file has under this key, if that is for another day."""
        query = "SELECT day, origin FROM seen WHERE account = ? AND key = ? AND file < ?"
        first = self._seen.execute(query, (account, key, self._current)).fetchone()
        if first is None:
            self._note(account, key, day, origin)
            return None
        rival = _Rival(date.fromisoformat(first[0]), first[1])
        return rival if rival.day != day else None

    def _note(self, account: str, key: str, day: date, origin: str | None) -> None:
        """Within one file, the earliest day is released first and so stands."""
        earliest = (
            "INSERT INTO seen VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET day = excluded.day, origin = excluded.origin WHERE excluded.day < day"
        )
        self._seen.execute(earliest, (account, key, day.isoformat(), self._current, origin))


def _dead_letter(message: Account | Payment, what: str, day: date, rival: _Rival) -> DeadLetter:
    reason = f"{what} is dated {day} here, but {rival.day} in {rival.origin}, which was named first"
    value = message.to_json()
    return DeadLetter(dead_letter_id(INTAKE, value), INTAKE, message.account, message.origin, reason, INPUT, value)
