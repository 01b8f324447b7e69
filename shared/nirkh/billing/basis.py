"""What a period's price is worked out from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from nirkh.accounts import PastBill, Terms
from nirkh.days import DAY
from nirkh.money import ZERO


@dataclass(slots=True, kw_only=True, unsafe_hash=True)
class Period:
    """Days from `start` up to, but not including, `end`. `cycle_days` is how long it would usually be."""

    bill_month: str
    start: date
    end: date
    cycle_days: int
    final: bool = False

    @property
    def days(self) -> int:
        return (self.end - self.start).days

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


@dataclass(slots=True, kw_only=True, unsafe_hash=True)
class Balances:
    """What pricing hands from one bill to the next."""

    banked_peak_kwh: int = 0
    banked_off_peak_kwh: int = 0
    toward_supply_minimum: Decimal = ZERO


NO_BALANCES = Balances()


@dataclass(frozen=True, slots=True)
class Basis:
    """`terms` are in date order, each with its first day. `past` is the earlier bills, oldest first."""

    period: Period
    terms: Sequence[tuple[date, Terms]]
    usage: Usage
    past: Sequence[PastBill] = ()
    brought: Balances = NO_BALANCES

    def terms_on(self, day: date) -> Terms:
        return next((terms for start, terms in reversed(self.terms) if start <= day), self.terms[0][1])
