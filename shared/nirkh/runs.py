"""Whole days of one meter in one message. The cost of a file is per message, and most files are long clean runs."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.days import DAY, MINUTES_A_DAY
from nirkh.fields import Day, Text
from nirkh.inputs import INTERVAL_MINUTES, MAX_INTERVAL_WH, AccountMessage, Input, Intervals

Channel = Literal["wh", "export_wh", "varh"]
CHANNELS: tuple[Channel, ...] = ("wh", "export_wh", "varh")
_MOST_VALUES = 3000
Values = list[Annotated[int, Field(ge=0, le=MAX_INTERVAL_WH)]]


class Run(AccountMessage):
    """Consecutive days with no value missing, at version 1. It is played on its first day: early readings wait."""

    type: Literal["run"] = "run"
    first: Day
    minutes: int
    days: Annotated[list[dict[Channel, Values]], Field(min_length=1, max_length=31)]
    origins: list[Text | None]

    @model_validator(mode="after")
    def _has_whole_days(self) -> Self:
        lengths = {len(values) * self.minutes for day in self.days for values in day.values()}
        if self.minutes not in INTERVAL_MINUTES or lengths != {MINUTES_A_DAY} or len(self.origins) != len(self.days):
            raise ValueError("a run holds whole days, and an origin for each")
        return self

    @property
    def last(self) -> date:
        return self.first + timedelta(len(self.days) - 1)

    def blocks(self) -> Iterator[Intervals]:
        for index, (series, origin) in enumerate(zip(self.days, self.origins, strict=True)):
            common = {"account": self.account, "origin": origin, "minutes": self.minutes}
            yield Intervals.model_validate(
                common | series | {"start": datetime.combine(self.first + index * DAY, time.min)}
            )


def in_runs(messages: Iterable[Input], before: date) -> Iterator[Input | Run]:
    """Join neighbouring blocks of one month. Days from `before` on stay apart, since they must wait their turn."""
    held: list[Intervals] = []
    for message in messages:
        clean = isinstance(message, Intervals) and message.start.date() < before and _is_clean(message)
        if held and not (isinstance(message, Intervals) and clean and _follows(message, held)):
            yield _joined(held)
            held = []
        if isinstance(message, Intervals) and clean:
            held.append(message)
        else:
            yield message
    if held:
        yield _joined(held)


def _is_clean(block: Intervals) -> bool:
    whole = len(block.wh) * block.minutes == MINUTES_A_DAY and block.version == 1 and block.reason is None
    return whole and None not in block.wh and None not in (block.export_wh or ()) and None not in (block.varh or ())


def _follows(block: Intervals, held: list[Intervals]) -> bool:
    last = held[-1]
    same = block.account == last.account and block.minutes == last.minutes
    return same and block.start - last.start == DAY and block.start.day > 1 and len(held) * len(block.wh) < _MOST_VALUES


def _joined(blocks: list[Intervals]) -> Intervals | Run:
    first = blocks[0]
    if len(blocks) == 1:
        return first
    return Run.model_construct(
        account=first.account,
        first=first.start.date(),
        minutes=first.minutes,
        days=[{name: values for name in CHANNELS if (values := getattr(block, name))} for block in blocks],
        origins=[block.origin for block in blocks],
    )
