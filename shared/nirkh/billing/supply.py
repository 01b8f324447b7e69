"""Which tariff, and for a home which slabs, an account is priced on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nirkh.billing.charge import Source
from nirkh.catalogue.entry import Tags
from nirkh.catalogue.lookup import Catalogue
from nirkh.catalogue.schedule import Schedule, Slab, SlabGroup, Tariff
from nirkh.catalogue.tags import account_tags, tariff_tags
from nirkh.model.accounts import PastBill, Terms
from nirkh.model.errors import Refusal


@dataclass(frozen=True, slots=True)
class Supply:
    """Terms under one schedule. For a seasonal supply `tariff` is the underlying one."""

    terms: Terms
    schedule: Schedule
    code: str
    tariff: Tariff
    seasonal: Tariff | None

    def scaled(self, rate: Decimal) -> Decimal:
        return rate * self.seasonal.times_underlying if self.seasonal and self.seasonal.times_underlying else rate

    def cite(self, slab: Slab | None = None) -> Source:
        source = self.tariff.source or self.schedule.source
        confidence = (slab and slab.confidence) or self.tariff.confidence or self.schedule.confidence
        if self.seasonal:
            seasonal = f"tariff {self.terms.tariff} is {self.seasonal.times_underlying} × {self.code}"
            return Source(f"{source}; {seasonal}", self.seasonal.confidence or confidence)
        return Source(source, confidence)

    def tags(self, group: SlabGroup | None = None) -> Tags:
        status = [group.status] if group and group.status else []
        return frozenset([*account_tags(self.terms), *tariff_tags(self.code, self.tariff), self.terms.tariff, *status])

    def slab_group(self, kwh: int, past: Sequence[PastBill]) -> SlabGroup | None:
        """The first group whose conditions the home meets."""
        return next((group for group in self.tariff.groups if self._qualifies(group, kwh, past)), None)

    def _qualifies(self, group: SlabGroup, kwh: int, past: Sequence[PastBill]) -> bool:
        if group.single_phase and self.terms.phase != 1:
            return False
        if group.max_load_kw is not None and self.terms.sanctioned_load_kw > group.max_load_kw:
            return False
        limit = group.slabs[-1].up_to
        if limit is None:
            return True
        before = [bill.kwh for bill in past[-group.bills_before :]] if group.bills_before else []
        if group.measure == "average":
            return kwh <= limit and sum(before) <= limit * len(before)
        return max([kwh, *before]) <= limit


def supply_on(terms: Terms, day: date, catalogue: Catalogue) -> Supply:
    schedule = catalogue.schedule(terms.disco, day)
    tariff = _tariff(schedule, terms.tariff, day)
    if tariff.times_underlying is None:
        return Supply(terms, schedule, terms.tariff, tariff, None)
    if terms.underlying_tariff is None:
        raise Refusal(f"Tariff {terms.tariff} needs the account's underlying_tariff and season_start")
    underlying = _tariff(schedule, terms.underlying_tariff, day)
    if underlying.category != tariff.category or underlying.times_underlying:
        raise Refusal(f"underlying_tariff {terms.underlying_tariff} is not a regular {tariff.category} tariff")
    return Supply(terms, schedule, terms.underlying_tariff, underlying, tariff)


def _tariff(schedule: Schedule, code: str, day: date) -> Tariff:
    if code not in schedule.tariffs:
        raise Refusal(f"The schedule for {day} ({schedule.id}) has no tariff {code}; add it with --catalogue")
    return schedule.tariffs[code]
