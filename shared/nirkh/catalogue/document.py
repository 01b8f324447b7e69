"""The kinds of catalogue entry besides schedules, and the document that holds them all."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import Audience, Entry, Price, Rate, Rule, Share
from nirkh.catalogue.schedule import Schedule
from nirkh.catalogue.wheeling import WheelingRates
from nirkh.model.fields import Day, Month, Record, Text
from nirkh.model.money import ZERO

Count = Annotated[int, Field(ge=0, le=1000)]
LineCode = Annotated[str, Field(pattern=r"^[a-z][a-z_]{1,30}$")]
Rounding = Literal["paisa", "rupee"]


class BillingDemand(Rule):
    """The greatest of: recorded demand, a share of the load, and a share of the highest earlier demand."""

    recorded: bool = True
    share_of_load: Share = ZERO
    share_of_highest: Share = ZERO
    months_back: Annotated[int, Field(ge=0, le=60)] = 0


class Minimum(Rule):
    amount: Price
    three_phase: Price | None = None
    per: Literal["month", "day", "lamp_kw_month"] = "month"
    whole_supply: Price | None = None
    only_without_fixed: bool = False


class Proration(Rule):
    """Fixed charges scale when a period is further than `tolerance_days` from its usual length."""

    tolerance_days: Count
    month_days: Annotated[int, Field(ge=28, le=31)]


class PowerFactor(Rule):
    floor: Share
    share_per_point: Share


class QuarterlyAdjustment(Rule):
    rate: Rate


class Levy(Rule):
    code: Literal["fc_surcharge", "nj_surcharge"]
    name: Text
    rate: Rate


class Relief(Rule):
    rate: Price
    zero_rated_cap_usd: Price | None = None


class ExportRate(Rule):
    """With `settle_in`, a surplus is banked until those bill months."""

    rate: Price
    taxed_on: Literal["net", "import"]
    settle_in: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()


class Band(Record):
    """`amount` + `share` × (the base − `over`), for a base of up to `up_to`."""

    up_to: Price | None = None
    share: Share = ZERO
    amount: Price = ZERO
    over: Price = ZERO


class Tax(Rule):
    """A tax on the lines named in `base`, which may include earlier taxes. Without a base, units choose the band."""

    code: LineCode
    name: Text
    base: tuple[LineCode, ...] = ()
    bands: Annotated[tuple[Band, ...], Field(min_length=1)]
    rounding: Rounding = "paisa"
    warning: Text | None = None

    @model_validator(mode="after")
    def _bands_rise(self) -> Self:
        tops: list[Decimal] = [Decimal("Infinity") if band.up_to is None else band.up_to for band in self.bands]
        if tops != sorted(set(tops)) or self.bands[-1].up_to is not None:
            raise ValueError("each band's up_to must be above the one before, and the last must have none")
        return self


class SurchargeShare(Record):
    days_late: Annotated[int, Field(ge=1, le=365)]
    share: Annotated[Share, Field(gt=0)]


class LateSurcharge(Rule):
    base: tuple[LineCode, ...]
    steps: Annotated[tuple[SurchargeShare, ...], Field(min_length=1)]
    rounding: Rounding
    days_after_delivery: Count
    window_runs_past_weekend: bool = False

    @model_validator(mode="after")
    def _steps_rise(self) -> Self:
        if any(one.days_late >= then.days_late or one.share >= then.share for one, then in pairwise(self.steps)):
            raise ValueError("each step must be later and larger than the one before")
        return self


class Conventions(Rule):
    """How a company lays out its arithmetic."""

    days_to_pay: Count
    fca_taxed_with: Literal["its_month", "this_bill"]
    payable: Literal["nearest", "up"]
    reading_day_closes: bool = False
    # How many months in a row are estimated before an unread account is held.
    unread_months: Count = 12


class BackBilling(Rule):
    meter_cycles: Count
    record_months: Count


class FuelAdjustment(Entry, Audience):
    consumption_month: Month
    bill_month: Month
    rate: Rate

    @model_validator(mode="after")
    def _is_billed_later(self) -> Self:
        if self.bill_month <= self.consumption_month:
            raise ValueError("bill_month must be after consumption_month")
        return self


class FuelLoss(Rule):
    """A licensee that resells a company's power passes the fuel adjustment on divided by (1 − `share`)."""

    share: Annotated[Share, Field(le=Decimal("0.5"))]


class Completeness(Rule):
    """All quarterly adjustments are held for these dates, and all fuel adjustments up to a bill month."""

    fuel_through: Month


class DollarRate(Entry):
    """Rupees to the dollar on the last working day of `month`."""

    month: Month
    rate: Price


class Holidays(Entry):
    days: tuple[Day, ...]


class Document(Record):
    schedules: tuple[Schedule, ...] = ()
    billing_demand: tuple[BillingDemand, ...] = ()
    minimum_charges: tuple[Minimum, ...] = ()
    proration: tuple[Proration, ...] = ()
    power_factor: tuple[PowerFactor, ...] = ()
    quarterly_adjustments: tuple[QuarterlyAdjustment, ...] = ()
    levies: tuple[Levy, ...] = ()
    reliefs: tuple[Relief, ...] = ()
    export_rates: tuple[ExportRate, ...] = ()
    fuel_adjustments: tuple[FuelAdjustment, ...] = ()
    fuel_losses: tuple[FuelLoss, ...] = ()
    wheeling_rates: tuple[WheelingRates, ...] = ()
    taxes: tuple[Tax, ...] = ()
    late_surcharges: tuple[LateSurcharge, ...] = ()
    conventions: tuple[Conventions, ...] = ()
    long_periods: tuple[Rule, ...] = ()
    back_billing: tuple[BackBilling, ...] = ()
    completeness: tuple[Completeness, ...] = ()
    dollar_rates: tuple[DollarRate, ...] = ()
    holidays: tuple[Holidays, ...] = ()

    def sections(self) -> dict[str, tuple[Entry, ...]]:
        return {name: getattr(self, name) for name in Document.model_fields}
