"""What every catalogue entry has: an id, a source, and for rules, dates and an audience."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.model.fields import Day, Identifier, Record, Text

Confidence = Literal["gazette", "bill", "manual", "ours", "secondary", "approximate", "proposed"]
Rate = Annotated[Decimal, Field(gt=-(10**7), lt=10**7, decimal_places=8)]
Price = Annotated[Rate, Field(ge=0)]
Share = Annotated[Decimal, Field(ge=0, le=1, decimal_places=8)]
SignedUnitRate = Annotated[Decimal, Field(gt=-(10**4), lt=10**4, decimal_places=8)]
UnitRate = Annotated[Decimal, Field(ge=0, lt=10**4, decimal_places=8)]
Tags = frozenset[str]


class Cited(Record):
    source: Text
    confidence: Confidence


class Entry(Cited):
    id: Identifier


class Dated(Entry):
    start: Day = Field(validation_alias="from", serialization_alias="from")
    until: Day | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until and self.until <= self.start:
            raise ValueError(f"until ({self.until}) must be after from ({self.start})")
        return self

    def covers(self, day: date) -> bool:
        return self.start <= day < (self.until or date.max)


class Audience(Record):
    """Who an entry is for. An account's tags are its company, tariff, category, status and flags."""

    any_of: tuple[str, ...] = Field((), validation_alias="for", serialization_alias="for")
    only: tuple[str, ...] = ()
    exempt: tuple[str, ...] = ()

    def includes(self, tags: Tags) -> bool:
        named = not self.any_of or not tags.isdisjoint(self.any_of)
        return named and tags.issuperset(self.only) and tags.isdisjoint(self.exempt)


class Rule(Dated, Audience):
    pass
