"""Where two files of one run contradict each other, the first named stands.

A service keeps the value that reaches it first and sets a contradicting one aside. Rows of one day reach it in the
order of their files, so only rivals that would be played on different days need care here.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from datetime import date

from nirkh.days import month_of
from nirkh.inputs import Account, Input, Intervals, Payment, playing_day
from nirkh.runs import Run
from nirkh.runtime.aside import INPUT, Aside, aside_id
from nirkh.runtime.lane import INTAKE

__all__ = ["Precedence"]

_Item = Input | Run | Aside


class Precedence:
    """Give it the files of one kind, in the order in which they were named."""

    def __init__(self, files: int) -> None:
        self._files = files
        self._current = 0
        # A database without a name spills to disk, as files may be larger than memory.
        self._seen = sqlite3.connect("")
        self._seen.execute("CREATE TABLE seen (account, key, day, file, origin, PRIMARY KEY (account, key, file))")

    def close(self) -> None:
        self._seen.close()

    def next_file(self, messages: Iterable[_Item]) -> Iterable[_Item]:
        """The file's messages, in a form that cannot overtake an earlier file's."""
        self._current += 1
        return self._screened(messages) if self._files > 1 else messages

    def _screened(self, messages: Iterable[_Item]) -> Iterator[_Item]:
        for message in messages:
            match message:
                case Run() if self._would_overtake(message):
                    self._note_intervals(message.account, message.last)
                    yield from message.blocks()
                case Run():
                    self._note_intervals(message.account, message.first)
                    yield message
                case Intervals():
                    self._note_intervals(message.account, message.start.date())
                    yield message
                case Payment():
                    yield self._unless_dated_otherwise(message, f"payment_id {message.payment_id}")
                case Account() if message.starts == message.since:
                    yield self._unless_dated_otherwise(message, f"the opening row of version {message.version}")
                case _:
                    yield message

    def _would_overtake(self, run: Run) -> bool:
        """A run is played whole on its first day, ahead of what an earlier file has for its later days."""
        query = "SELECT 1 FROM seen WHERE account = ? AND key = ? AND file < ? AND day > ?"
        values = run.account, month_of(run.first), self._current, run.first.isoformat()
        return self._seen.execute(query, values).fetchone() is not None

    def _note_intervals(self, account: str, played_on: date) -> None:
        if self._current < self._files:
            latest = "INSERT INTO seen VALUES (?, ?, ?, ?, NULL) ON CONFLICT DO UPDATE SET day = max(day, excluded.day)"
            self._seen.execute(latest, (account, month_of(played_on), played_on.isoformat(), self._current))

    def _unless_dated_otherwise(self, message: Account | Payment, key: str) -> Input | Aside:
        day = str(playing_day(message)[0])
        query = "SELECT day, origin FROM seen WHERE account = ? AND key = ? AND file < ?"
        first = self._seen.execute(query, (message.account, key, self._current)).fetchone()
        if first is None:
            # Within one file, the earliest day is played first and so stands.
            earliest = (
                "INSERT INTO seen VALUES (?, ?, ?, ?, ?) "
                "ON CONFLICT DO UPDATE SET day = excluded.day, origin = excluded.origin WHERE excluded.day < day"
            )
            self._seen.execute(earliest, (message.account, key, day, self._current, message.origin))
        if first is None or first[0] == day:
            return message
        reason = f"{key} is dated {day} here, but {first[0]} in {first[1]}, which was named first"
        value = message.to_json()
        return Aside(aside_id(INTAKE, value), INTAKE, message.account, message.origin, reason, INPUT, value)
