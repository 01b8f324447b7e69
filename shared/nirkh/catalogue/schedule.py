"""A schedule of tariffs: the rate card of one notification."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import Confidence, Dated, Price
from nirkh.model.fields import Identifier, Record, Text

Category = Literal["residential", "commercial", "general", "industrial", "bulk", "agricultural", "other"]
Status = Literal["lifeline", "protected", "unprotected"]
Hour = Annotated[int, Field(ge=0, le=24)]


class Fixed(Record):
    """Monthly fixed charges, and a confidence where it differs from the schedule's."""

    fixed_per_consumer: Price | None = None
    fixed_per_kw: Price | None = None
    confidence: Confidence | None = None


class Slab(Fixed):
    up_to: Annotated[int, Field(gt=0)] | None = None
    rate: Price


class SlabGroup(Record):
    """Slabs for homes that stay within the top slab in this bill and, by `measure`, the `bills_before`."""

    status: Status | None = None
    slabs: Annotated[tuple[Slab, ...], Field(min_length=1)]
    previous_slab_benefit: bool = False
    bills_before: Annotated[int, Field(ge=0, le=60)] = 0
    measure: Literal["each", "average"] = "each"
    single_phase: bool = False
    max_load_kw: Price | None = None

    @model_validator(mode="after")
    def _slabs_rise(self) -> Self:
        tops = [slab.up_to or float("inf") for slab in self.slabs]
        if tops != sorted(set(tops)):
            raise ValueError("each slab's up_to must be above the one before; only the last may have none")
        return self

    def band(self, index: int) -> str:
        """A slab's name, such as "protected 101-200"."""
        first = (self.slabs[index - 1].up_to or 0) + 1 if index else 1
        last = self.slabs[index].up_to
        return " ".join(filter(None, (self.status, f"{first}-{last}" if last else f"{first}+")))


class Tariff(Fixed):
    """Priced in one way: a flat `rate`, `peak` and `off_peak`, slab `groups`, or as a multiple of another tariff."""

    category: Category
    tags: tuple[Identifier, ...] = ()
    rate: Price | None = None
    peak: Price | None = None
    off_peak: Price | None = None
    groups: tuple[SlabGroup, ...] = ()
    times_underlying: Price | None = None
    least_months_a_season: Annotated[int, Field(ge=0, le=12)] = 0
    source: Text | None = None

    @model_validator(mode="after")
    def _is_priced_in_one_way(self) -> Self:
        ways = [self.rate is not None, self.peak is not None, bool(self.groups), self.times_underlying is not None]
        if sum(ways) != 1 or (self.peak is None) != (self.off_peak is None):
            raise ValueError("give exactly one of: rate; peak and off_peak; groups; times_underlying")
        last = self.groups[-1] if self.groups else None
        leaves_homes_out = last and (last.slabs[-1].up_to or last.single_phase or last.max_load_kw)
        if leaves_homes_out:
            raise ValueError("the last group of slabs must take every home and any number of units")
        return self


class PeakHours(Record):
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...]
    hours: tuple[Hour, Hour]


class Schedule(Dated):
    companies: Annotated[tuple[Identifier, ...], Field(min_length=1)]
    peak_hours: tuple[PeakHours, ...]
    tariffs: dict[Identifier, Tariff]

    @model_validator(mode="after")
    def _every_month_has_a_peak(self) -> Self:
        if sorted(month for season in self.peak_hours for month in season.months) != list(range(1, 13)):
            raise ValueError("peak_hours must name each month once")
        if any(season.hours[0] >= season.hours[1] for season in self.peak_hours):
            raise ValueError("peak hours must end after they start")
        return self

    def peak_in(self, month: int) -> tuple[int, int]:
        return next(season.hours for season in self.peak_hours if month in season.months)
