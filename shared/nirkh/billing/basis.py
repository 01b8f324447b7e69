"""What a period's price is worked out from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nirkh.model.accounts import PastBill, Terms
from nirkh.model.days import DAY
from nirkh.model.money import ZERO


@dataclass(slots=True, kw_only=True, unsafe_hash=True)
class Period:
    """Days from `start` up to, but not including, `end`. `cycle_days` is how long it would usually be.

    A whole cycle that was billed in parts has `breaks`: the days between them that had no supply.
    """

    bill_month: str
    start: date
    end: date
    cycle_days: int
    final: bool = False
    cycle_end: date | None = None
    breaks: tuple[tuple[date, date], ...] | None = None

    @property
    def days(self) -> int:
        days = (self.end - self.start).days
        return days - sum((end - start).days for start, end in self.breaks) if self.breaks else days

    @property
    def last_day(self) -> date:
        return self.end - DAY


@dataclass(slots=True, kw_only=True)
class Usage:
    """Whole units, after the multiplier. `peak_kwh` is None where the meter does not tell peak from off-peak."""

    kwh: int
    peak_kwh: int | None = None
    export_peak_kwh: int = 0
    export_off_peak_kwh: int = 0
    estimated_kwh: int | None = None
    max_demand_kw: Decimal | None = None
    power_factor: Decimal | None = None
    kvarh_per_kwh: Decimal | None = None
    # Where the export scheme changes within the period: the peak and off-peak exports that fell under each.
    exports_by_scheme: dict[str, tuple[int, int]] | None = None


@dataclass(slots=True, kw_only=True, unsafe_hash=True)
class Balances:
    """What pricing hands from one bill to the next."""

    banked_peak_kwh: int = 0
    banked_off_peak_kwh: int = 0
    toward_supply_minimum: Decimal = ZERO


NO_BALANCES = Balances()


@dataclass(frozen=True, slots=True)
class Basis:
    """`terms` are in date order, each with its first day. `past` is the earlier bills, oldest first.

    A period that `shares_cycle` with one on another tariff bears monthly charges only for its own days.
    """

    period: Period
    terms: Sequence[tuple[date, Terms]]
    usage: Usage
    past: Sequence[PastBill] = ()
    brought: Balances = NO_BALANCES
    shares_cycle: bool = False

    def exports_by_scheme(self, terms: Terms | None = None) -> Mapping[str, tuple[int, int]]:
        """Where metering has not told them apart, all fall under the scheme of these terms, or else the last."""
        usage = self.usage
        if usage.exports_by_scheme is not None:
            return usage.exports_by_scheme
        scheme = (terms or self.terms_on(self.period.last_day)).export_scheme
        return {scheme: (usage.export_peak_kwh, usage.export_off_peak_kwh)} if scheme else {}

    def terms_on(self, day: date) -> Terms:
        return next((terms for start, terms in reversed(self.terms) if start <= day), self.terms[0][1])
