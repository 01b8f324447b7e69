"""One immutable version of the catalogue, and the questions that the rules ask of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from functools import lru_cache
from hashlib import sha256
from typing import Self, TypeVar

from nirkh.catalogue import document as kinds
from nirkh.catalogue.entry import Dated, Rule, Tags
from nirkh.catalogue.schedule import Schedule
from nirkh.model.errors import Refusal

R = TypeVar("R", bound=Rule)


@dataclass(frozen=True, slots=True)
class Rules:
    """Everything in force for one kind of account on one day."""

    billing_demand: kinds.BillingDemand | None
    minimum: kinds.Minimum | None
    proration: kinds.Proration | None
    power_factor: kinds.PowerFactor | None
    quarterly_adjustments: list[kinds.QuarterlyAdjustment]
    levies: list[kinds.Levy]
    relief: kinds.Relief | None
    export_rate: kinds.ExportRate | None
    fuel_loss: kinds.FuelLoss | None
    taxes: list[kinds.Tax]
    late_surcharge: kinds.LateSurcharge | None
    conventions: kinds.Conventions | None
    prorates_long_periods: bool
    back_billing: kinds.BackBilling | None
    completeness: list[kinds.Completeness]


def version_of(stored: bytes) -> str:
    return sha256(stored).hexdigest()[:12]


class Catalogue:
    """Its version is a hash of its stored form, so a copy from any cache can be verified."""

    def __init__(self, document: kinds.Document, stored: bytes | None = None) -> None:
        self.document = document
        self.stored = stored or document.model_dump_json(by_alias=True, exclude_defaults=True).encode()
        self.version = version_of(self.stored)
        self.companies = sorted({name for schedule in document.schedules for name in schedule.companies})
        tariffs = [pair for schedule in document.schedules for pair in schedule.tariffs.items()]
        self.tariff_codes = sorted({code for code, _ in tariffs})
        self.time_of_use_codes = {code for code, rates in tariffs if rates.peak is not None}
        self.holidays = frozenset(day for entry in document.holidays for day in entry.days)
        self.dollar_rates = {entry.month: entry for entry in document.dollar_rates}
        # Wheeling rates are left out, so that their dates split no other account's period.
        sections = [entries for name, entries in document.sections().items() if name != "wheeling_rates"]
        dated = [entry for section in sections for entry in section if isinstance(entry, Dated)]
        self.boundaries = sorted({day for entry in dated for day in (entry.start, entry.until) if day})
        self._rules = lru_cache(maxsize=4096)(self._find_rules)

    @classmethod
    def from_stored(cls, stored: bytes) -> Self:
        return cls(kinds.Document.model_validate_json(stored), stored)

    def find_schedule(self, disco: str, day: date) -> Schedule | None:
        for schedule in self.document.schedules:
            if schedule.covers(day) and disco in schedule.companies:
                return schedule
        return None

    def schedule(self, disco: str, day: date) -> Schedule:
        if schedule := self.find_schedule(disco, day):
            return schedule
        raise Refusal(f"No schedule covers {day} for {disco}; add one with --catalogue")

    def require_known(self, disco: str, *tariffs: str | None) -> None:
        if disco not in self.companies:
            raise Refusal(f'disco "{disco}" is not a company in the catalogue: {", ".join(self.companies)}')
        for code in tariffs:
            if code and code not in self.tariff_codes:
                near = [known for known in self.tariff_codes if known.startswith(code)]
                near = near or get_close_matches(code, self.tariff_codes)
                hint = f"did you mean {' or '.join(near)}?" if near else "see `nirkh tariffs show`"
                raise Refusal(f'tariff "{code}" is in no schedule; {hint}')

    def boundaries_within(self, start: date, end: date) -> list[date]:
        """The days inside a period on which any entry starts or ends."""
        return self.boundaries[bisect_right(self.boundaries, start) : bisect_left(self.boundaries, end)]

    def wheeling_boundaries_within(self, start: date, end: date) -> list[date]:
        days = {day for rates in self.document.wheeling_rates for day in (rates.start, rates.until) if day}
        return [day for day in days if start < day < end]

    def rules(self, tags: Tags, day: date) -> Rules:
        # Nothing changes between two boundaries, so all those days share one answer.
        index = bisect_right(self.boundaries, day)
        return self._rules(tags, self.boundaries[index - 1] if index else date.min)

    def _find_rules(self, tags: Tags, day: date) -> Rules:
        def every(section: Iterable[R]) -> list[R]:
            return [rule for rule in section if rule.covers(day) and rule.includes(tags)]

        def one(section: Iterable[R]) -> R | None:
            return next(iter(every(section)), None)

        document = self.document
        return Rules(
            billing_demand=one(document.billing_demand),
            minimum=one(document.minimum_charges),
            proration=one(document.proration),
            power_factor=one(document.power_factor),
            quarterly_adjustments=every(document.quarterly_adjustments),
            levies=every(document.levies),
            relief=one(document.reliefs),
            export_rate=one(document.export_rates),
            fuel_loss=one(document.fuel_losses),
            taxes=_in_order_of_dependence(every(document.taxes)),
            late_surcharge=one(document.late_surcharges),
            conventions=one(document.conventions),
            prorates_long_periods=bool(one(document.long_periods)),
            back_billing=one(document.back_billing),
            completeness=every(document.completeness),
        )


def _in_order_of_dependence(taxes: list[kinds.Tax]) -> list[kinds.Tax]:
    """Put each tax after those in its base, wherever a user's file added it."""
    ordered: list[kinds.Tax] = []
    while taxes:
        waiting = {tax.code for tax in taxes}
        ready = next((tax for tax in taxes if waiting.isdisjoint(tax.base)), None)
        if ready is None:
            raise Refusal(f"These taxes are each in another's base: {', '.join(tax.id for tax in taxes)}")
        ordered.append(ready)
        taxes = [tax for tax in taxes if tax is not ready]
    return ordered


def required(rule: R | None, section: str, day: date) -> R:
    if rule is None:
        raise Refusal(f"No entry under `{section}` covers this account on {day}; add one with --catalogue")
    return rule


class HeldOnDay(Catalogue):
    """A catalogue in which one day's rates and rules stand for every day."""

    def __init__(self, catalogue: Catalogue, day: date) -> None:
        super().__init__(catalogue.document, catalogue.stored)
        self._day = day

    def find_schedule(self, disco: str, day: date) -> Schedule | None:
        return super().find_schedule(disco, self._day)

    def boundaries_within(self, start: date, end: date) -> list[date]:
        return []

    def rules(self, tags: Tags, day: date) -> Rules:
        return super().rules(tags, self._day)
