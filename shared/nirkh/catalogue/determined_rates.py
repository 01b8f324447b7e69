"""The rates that NEPRA determines for each company, which differ from the ones that consumers pay."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Literal, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import SignedUnitRate, UnitRate
from nirkh.model.accounts import Company, TariffCode
from nirkh.model.days import months_after
from nirkh.model.errors import Refusal
from nirkh.model.fields import Day, Identifier, Record
from nirkh.model.money import ZERO


class TariffRow(Record):
    """One row of one company's schedule."""

    disco: Company
    tariff: TariffCode
    slab: Identifier | None = None
    period: Literal["all", "peak", "off_peak"] = "all"

    @model_validator(mode="after")
    def _has_one_band(self) -> Self:
        if self.slab and self.period != "all":
            raise ValueError("a row has a slab or a time-of-use period, not both")
        return self

    @property
    def band(self) -> str:
        return self.slab or self.period

    @property
    def key(self) -> tuple[str, str, str]:
        return self.disco, self.tariff, self.band


class DeterminedRate(TariffRow):
    start: Day = Field(validation_alias="from")
    until: Day | None = None
    base_rs_per_kwh: UnitRate
    pya_rs_per_kwh: SignedUnitRate = ZERO

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.until and self.until <= self.start:
            raise ValueError(f"until ({self.until}) must be after from ({self.start})")
        return self

    def overlaps(self, start: date, until: date | None) -> bool:
        return self.start < (until or date.max) and start < (self.until or date.max)

    def pya_on(self, day: date) -> Decimal:
        """The prior year adjustment lapses a year after it is notified."""
        return self.pya_rs_per_kwh if day < months_after(self.start, 12) else ZERO

    def total_on(self, day: date) -> Decimal:
        return self.base_rs_per_kwh + self.pya_on(day)


class DeterminedRates:
    """Where two layers both give a rate for a day, the later layer wins."""

    def __init__(self, *layers: Iterable[DeterminedRate]) -> None:
        self._rates: dict[tuple[str, str, str], list[DeterminedRate]] = {}
        for layer in reversed(layers):
            alike: dict[tuple[str, str, str], list[DeterminedRate]] = {}
            for rate in layer:
                alike.setdefault(rate.key, []).append(rate)
            for key, rates in alike.items():
                if any(one.overlaps(other.start, other.until) for one, other in combinations(rates, 2)):
                    raise Refusal(f"{' '.join(key)} has two determined rates for the same day")
                self._rates.setdefault(key, []).extend(rates)

    def any_for(self, disco: str, start: date, until: date) -> bool:
        rates = (rate for rates in self._rates.values() for rate in rates)
        return any(rate.disco == disco and rate.overlaps(start, until) for rate in rates)

    def on(self, day: date, disco: str, tariff: str, band: str) -> DeterminedRate:
        # A bill's "lifeline 1-50" is a schedule's "lifeline".
        for name in (band, band.partition(" ")[0]):
            for rate in self._rates.get((disco, tariff, name), ()):
                if rate.start <= day < (rate.until or date.max):
                    return rate
        raise Refusal(f"{disco} has no determined rate for {tariff} ({band}) on {day}; give one with --rates")
