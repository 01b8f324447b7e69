"""Whole days of one meter in one message. The cost of a file is per message, and most files are long clean runs."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.model.days import DAY, MINUTES_A_DAY
from nirkh.model.fields import Day, Text
from nirkh.model.inputs import INTERVAL_MINUTES, MAX_INTERVAL_WH, AccountMessage, Intervals
from nirkh.model.packing import IN_BASE64, WIDTHS, unpack

CHANNELS = ("wh", "export_wh", "varh")
MOST_VALUES = 3000
Channel = Annotated[str, Field(pattern=f"^({'|'.join(CHANNELS)})$")]


class IntervalRun(AccountMessage):
    """Days in a row within a month, none with a gap, at version 1. Sent on its first day: early readings wait."""

    model_config = IN_BASE64

    type: Literal["run"] = "run"
    first: Day
    minutes: int
    origins: Annotated[list[Text | None], Field(min_length=1, max_length=31, description="One for each day.")]
    series: dict[Channel, bytes] = Field(description="Each channel's values for all the days, packed.")

    @model_validator(mode="after")
    def _has_whole_days(self) -> Self:
        if self.minutes not in INTERVAL_MINUTES or "wh" not in self.series:
            raise ValueError("a run needs wh, at an interval that divides an hour")
        if self.last.month != self.first.month:
            raise ValueError("a run lies within a month")
        for name, data in self.series.items():
            if len(data) / self.count not in WIDTHS:
                raise ValueError(f"{name} does not hold a whole day for each origin")
            values = unpack(data, self.count)
            if int(values.min()) < 0 or int(values.max()) > MAX_INTERVAL_WH:
                raise ValueError(f"{name} holds a value that is negative or above {MAX_INTERVAL_WH}")
        return self

    @property
    def count(self) -> int:
        return len(self.origins) * MINUTES_A_DAY // self.minutes

    @property
    def last(self) -> date:
        return self.first + timedelta(len(self.origins) - 1)

    def blocks(self) -> Iterator[Intervals]:
        rows = {name: unpack(data, self.count).reshape(len(self.origins), -1) for name, data in self.series.items()}
        for index, origin in enumerate(self.origins):
            start = datetime.combine(self.first + index * DAY, time.min)
            common = {"account": self.account, "origin": origin, "minutes": self.minutes, "start": start}
            yield Intervals.model_validate(common | {name: values[index].tolist() for name, values in rows.items()})
