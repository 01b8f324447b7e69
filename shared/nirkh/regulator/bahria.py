"""Bahria Town's consumer-end tariff: what it pays for power, grossed up for losses, and its own costs."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field

from nirkh.catalogue.entry import Share, UnitRate
from nirkh.model.fields import Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount, Loss
from nirkh.regulator.working import Row, Working, shown

_HOURS_A_MONTH = 730
_PEAK_SHARE = Decimal("0.20")


class OtherSource(Record):
    """Power that is generated, or bought from anyone but a DISCO."""

    share: Share
    energy_rs_per_kwh: UnitRate
    capacity_rs_per_kw_month: Amount


class BahriaCosts(Record):
    """The two defaults are the figures that the mechanism states."""

    peak_rs_per_kwh: UnitRate
    off_peak_rs_per_kwh: UnitRate
    peak_surcharge_rs_per_kwh: UnitRate
    off_peak_surcharge_rs_per_kwh: UnitRate
    fixed_rs_per_kw_month: Amount = Decimal(360)
    load_factor: Annotated[Decimal, Field(ge=Decimal("0.001"), le=1, decimal_places=8)]
    om_rs_per_kwh: UnitRate
    loss_share: Loss = Decimal("0.0345")
    other_source: OtherSource | None = None


def consumer_end_tariff(costs: BahriaCosts) -> Working:
    kwh_per_kw = _HOURS_A_MONTH * costs.load_factor
    other = costs.other_source
    disco_share = 1 - (other.share if other else ZERO)
    parts = [
        ("DISCO energy", _blended(costs.peak_rs_per_kwh, costs.off_peak_rs_per_kwh), disco_share),
        ("DISCO fixed charge", costs.fixed_rs_per_kw_month / kwh_per_kw, disco_share),
        ("surcharge", _blended(costs.peak_surcharge_rs_per_kwh, costs.off_peak_surcharge_rs_per_kwh), disco_share),
    ]
    if other:
        parts.append(("other energy", other.energy_rs_per_kwh, other.share))
        parts.append(("other capacity", other.capacity_rs_per_kw_month / kwh_per_kw, other.share))
    purchase = sum((rate * share for _, rate, share in parts), ZERO)
    delivered = purchase / (1 - costs.loss_share)
    rows: list[Row] = [
        {"part": name, "rs_per_kwh": shown(rate, 4), "share": share, "weighted_rs_per_kwh": shown(rate * share, 4)}
        for name, rate, share in parts
    ]
    results = {
        "purchase_rs_per_kwh": shown(purchase, 4),
        "losses_rs_per_kwh": shown(delivered - purchase, 4),
        "om_rs_per_kwh": costs.om_rs_per_kwh,
        "rs_per_kwh": shown(delivered + costs.om_rs_per_kwh, 4),
        "with_om_grossed_up_rs_per_kwh": shown((purchase + costs.om_rs_per_kwh) / (1 - costs.loss_share), 4),
    }
    note = "The printed formula's brackets leave open whether losses gross up O&M, so both readings are given."
    return Working("Bahria Town's consumer-end tariff", results, {"purchase": rows}, [note])


def _blended(peak: Decimal, off_peak: Decimal) -> Decimal:
    return peak * _PEAK_SHARE + off_peak * (1 - _PEAK_SHARE)
