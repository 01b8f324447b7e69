"""Whole days of one meter in one message. The cost of a file is per message, and most files are long clean runs."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.days import DAY, MINUTES_A_DAY
from nirkh.fields import Day, Text
from nirkh.inputs import INTERVAL_MINUTES, MAX_INTERVAL_WH, AccountMessage, Intervals

CHANNELS = ("wh", "export_wh", "varh")
MOST_VALUES = 3000
Channel = Annotated[str, Field(pattern=f"^({'|'.join(CHANNELS)})$")]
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
