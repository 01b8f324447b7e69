"""A cycle that is billed in parts. Each later part pays what the cycle costs so far, less what the earlier ones did."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nirkh.billing.basis import Balances, Basis, Usage
from nirkh.billing.difference import less
from nirkh.billing.fixed import power_factor
from nirkh.billing.pricing import CycleSoFar, Priced, price
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.money import ZERO


def price_part(parts: Sequence[Basis], catalogue: Catalogue) -> tuple[Priced, Balances]:
    """Price the last of a cycle's parts. The first one's history and balances stand for the whole."""
    whole, balances = price(joined(parts), catalogue)
    earlier = price(joined(parts[:-1]), catalogue)[0]
    own = parts[-1]
    return replace(
        whole,
        period=own.period,
        usage=own.usage,
        lines=less(whole.lines, earlier.lines),
        warnings=[
            f"The cycle from {whole.period.start} is priced as one, on {whole.usage.kwh} units, less what was billed.",
            *whole.warnings,
        ],
        cycle=CycleSoFar(whole=whole, earlier=earlier),
    ), balances


def joined(parts: Sequence[Basis]) -> Basis:
    first = parts[0]
    periods = [part.period for part in parts]
    if len(parts) == 1:
        return first
    breaks = tuple((one.end, then.start) for one, then in pairwise(periods) if one.end < then.start)
    period = replace(periods[-1], start=first.period.start, breaks=breaks or None)
    return replace(first, period=period, terms=[each for part in parts for each in part.terms], usage=_added(parts))


def _added(parts: Sequence[Basis]) -> Usage:
    usages = [part.usage for part in parts]
    kwh = sum(each.kwh for each in usages)
    peaks = [each.peak_kwh for each in usages]
    kvarh = [each.kwh * each.kvarh_per_kwh for each in usages if each.kvarh_per_kwh is not None]
    with_kvarh = sum(each.kwh for each in usages if each.kvarh_per_kwh is not None)
    by_scheme: dict[str, tuple[int, int]] = {}
    for part in parts:
        for scheme, (peak, off_peak) in part.exports_by_scheme().items():
            held = by_scheme.get(scheme, (0, 0))
            by_scheme[scheme] = held[0] + peak, held[1] + off_peak
    return Usage(
        kwh=kwh,
        peak_kwh=None if None in peaks else sum(filter(None, peaks)),
        export_peak_kwh=sum(each.export_peak_kwh for each in usages),
        export_off_peak_kwh=sum(each.export_off_peak_kwh for each in usages),
        max_demand_kw=max((each.max_demand_kw for each in usages if each.max_demand_kw is not None), default=None),
        power_factor=power_factor(wh=with_kvarh * 1000, varh=int(sum(kvarh, ZERO) * 1000)),
        exports_by_scheme=by_scheme,
    )
