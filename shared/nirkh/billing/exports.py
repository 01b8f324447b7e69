"""Net metering and net billing: which units are charged, which are paid for, and which are banked."""

from datetime import date
from typing import NamedTuple

from nirkh.billing.basis import Basis
from nirkh.billing.charge import Charge
from nirkh.billing.supply import Supply
from nirkh.catalogue.document import ExportRate
from nirkh.catalogue.lookup import Catalogue, required
from nirkh.model.bills import Code
from nirkh.model.errors import Refusal

NET_METERING = "net_metering"
NET_BILLING = "net_billing"


class Netted(NamedTuple):
    """`levied` is what per-unit levies, the fuel adjustment and a home's status go by. Of `credited`, `sold` are
    under net billing.
    """

    peak: int
    off_peak: int
    levied: int
    credited: int = 0
    banked_peak: int = 0
    banked_off_peak: int = 0
    sold: int = 0


def imported(basis: Basis, supply: Supply) -> Netted:
    """The units as if nothing were exported. Without time of use, all count as off-peak."""
    usage = basis.usage
    if supply.tariff.peak is None:
        return Netted(0, usage.kwh, usage.kwh)
    if usage.peak_kwh is None:
        raise Refusal(
            f"{supply.code} is a time-of-use tariff, and the readings do not give peak and off-peak units; "
            "send the peak register's readings, or intervals of an hour or less with a higher version"
        )
    return Netted(usage.peak_kwh, usage.kwh - usage.peak_kwh, usage.kwh)


def netted(basis: Basis, supply: Supply, rule: ExportRate | None) -> Netted:
    """`rule` is net metering's. Its exports, and the bank, are set against the whole period's imports."""
    brought = basis.brought
    gross = imported(basis, supply)
    exports = basis.exports_by_scheme(supply.terms)
    if not (exports or brought.banked_peak_kwh or brought.banked_off_peak_kwh):
        return gross
    peak_offset, off_peak_offset = exports.get(NET_METERING, (0, 0))
    peak_offset += brought.banked_peak_kwh
    off_peak_offset += brought.banked_off_peak_kwh
    if supply.tariff.peak is None:
        off_peak_offset += peak_offset
        peak_offset = 0
    peak = gross.peak - peak_offset
    off_peak = gross.off_peak - off_peak_offset
    sold = sum(exports.get(NET_BILLING, ()))
    if peak + off_peak < 0 and rule and not _settles(basis, rule):
        return Netted(0, 0, 0, sold, -peak, -off_peak, sold)
    surplus = max(-peak, 0) + max(-off_peak, 0)
    return Netted(max(peak, 0), max(off_peak, 0), max(peak + off_peak, 0), surplus + sold, sold=sold)


def _settles(basis: Basis, rule: ExportRate) -> bool:
    """Nothing stays in the bank once net metering, or the supply, has ended."""
    period = basis.period
    ended = period.final or basis.terms_on(period.last_day).export_scheme != NET_METERING
    return ended or not rule.settle_in or int(period.bill_month[5:]) in rule.settle_in


def export_rates(basis: Basis, supply: Supply, day: date, catalogue: Catalogue) -> dict[str, ExportRate]:
    """By scheme, for each that has exports or banked units: that day's rate, or the one of the scheme's own days."""
    schemes = set(basis.exports_by_scheme(supply.terms))
    if basis.brought.banked_peak_kwh or basis.brought.banked_off_peak_kwh:
        schemes.add(NET_METERING)
    rates = {}
    for scheme in sorted(schemes):
        own_days = (start for start, terms in basis.terms if terms.export_scheme == scheme)
        on = day if supply.terms.export_scheme == scheme else next(own_days, basis.period.start)
        tags = supply.tags() - {NET_METERING, NET_BILLING} | {scheme}
        rates[scheme] = required(catalogue.rules(tags, on).export_rate, "export_rates", on)
    return rates


def export_credits(units: Netted, rates: dict[str, ExportRate]) -> list[Charge]:
    paid_for = {NET_METERING: units.credited - units.sold, NET_BILLING: units.sold}
    return [
        Charge(Code.ENERGY, "Energy exported", -paid_for[scheme], "kWh", rule.rate, rule, band="export")
        for scheme, rule in rates.items()
        if paid_for[scheme]
    ]
