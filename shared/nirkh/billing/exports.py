"""Net metering and net billing: which units are charged, which are paid for, and which are banked."""

from typing import NamedTuple

from nirkh.billing.basis import Basis
from nirkh.billing.supply import Supply
from nirkh.catalogue.document import ExportRate
from nirkh.errors import Refusal


class Netted(NamedTuple):
    """`levied` is what per-unit levies, the fuel adjustment and a home's status go by."""

    peak: int
    off_peak: int
    levied: int
    credited: int = 0
    banked_peak: int = 0
    banked_off_peak: int = 0


def imported(basis: Basis, supply: Supply) -> Netted:
    """The units as if nothing were exported. Without time of use, all count as off-peak."""
    usage = basis.usage
    if supply.tariff.peak is None:
        return Netted(0, usage.kwh, usage.kwh)
    if usage.peak_kwh is None:
        raise Refusal(f"{supply.code} is a time-of-use tariff, and the readings do not give peak and off-peak units")
    return Netted(usage.peak_kwh, usage.kwh - usage.peak_kwh, usage.kwh)


def netted(basis: Basis, supply: Supply, rule: ExportRate | None) -> Netted:
    usage, brought, gross = basis.usage, basis.brought, imported(basis, supply)
    if not (supply.terms.export_scheme or brought.banked_peak_kwh or brought.banked_off_peak_kwh):
        return gross
    peak_offset, off_peak_offset, sold = brought.banked_peak_kwh, brought.banked_off_peak_kwh, 0
    if supply.terms.export_scheme == "net_metering":
        peak_offset += usage.export_peak_kwh
        off_peak_offset += usage.export_off_peak_kwh
    elif supply.terms.export_scheme == "net_billing":
        sold = usage.export_peak_kwh + usage.export_off_peak_kwh
    if supply.tariff.peak is None:
        peak_offset, off_peak_offset = 0, peak_offset + off_peak_offset
    peak, off_peak = gross.peak - peak_offset, gross.off_peak - off_peak_offset
    charged = Netted(max(peak, 0), max(off_peak, 0), max(peak + off_peak, 0), sold)
    if rule is None or supply.terms.export_scheme != "net_metering":
        # Units banked under an earlier agreement go on offsetting imports until they are used up.
        left = charged._replace(banked_peak=max(-peak, 0), banked_off_peak=max(-off_peak, 0))
        return left._replace(levied=left.peak + left.off_peak)
    settles = not rule.settle_in or int(basis.period.bill_month[5:]) in rule.settle_in or basis.period.final
    if peak + off_peak < 0 and not settles:
        return Netted(0, 0, 0, 0, -peak, -off_peak)
    return charged._replace(credited=max(-peak, 0) + max(-off_peak, 0))
