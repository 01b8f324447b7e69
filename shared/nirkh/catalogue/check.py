"""Find what is wrong between a catalogue's entries: overlaps, gaps and names that mean nothing."""

from collections.abc import Iterator, Sequence
from datetime import date
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, product

from nirkh.catalogue.document import FuelAdjustment, LateSurcharge, Levy, Tax
from nirkh.catalogue.entry import Audience, Dated, Entry, Rule, Tags
from nirkh.catalogue.lookup import Catalogue
from nirkh.catalogue.tags import FLAG_GROUPS, tariff_tags
from nirkh.model.bills import Code
from nirkh.model.days import DAY, add_months, month_of
from nirkh.model.errors import Refusal

# Entries of these sections add up, so they may overlap.
_CUMULATIVE = ("quarterly_adjustments", "completeness", "long_periods", "holidays")


def find_faults(catalogue: Catalogue) -> list[str]:
    """What could make a bill wrong. A catalogue with any of these is not used."""
    kinds = _kinds_of_supply(catalogue)
    faults = [*_unknown_names(catalogue, kinds), *_overlaps(catalogue, kinds)]
    try:
        faults += _missing_rules(catalogue)
        _order_every_accounts_taxes(catalogue, kinds)
    except Refusal as refusal:
        faults.append(str(refusal))
    return list(dict.fromkeys(faults))


def find_gaps(catalogue: Catalogue) -> list[str]:
    """What is absent. Bills that it touches are held or carry a warning, so the catalogue can still be used."""
    gaps: dict[str, list[str]] = {}
    for company in catalogue.companies:
        own = sorted((s for s in catalogue.document.schedules if company in s.companies), key=lambda s: s.start)
        for before, after in pairwise(own):
            if before.until and before.until < after.start:
                gaps.setdefault(f"No schedule from {before.until} to {after.start - DAY}", []).append(company)
    found = [f"{gap} for {', '.join(companies)}" for gap, companies in gaps.items()]
    billed_in = {entry.bill_month for entry in catalogue.document.fuel_adjustments}
    for span in catalogue.document.completeness:
        month = month_of(span.start)
        while month <= span.fuel_through:
            if month not in billed_in:
                found.append(f"No fuel adjustment for bill month {month}, which {span.id} counts as complete")
            month = add_months(month, 1)
    return [*found, *_lapsed_charges(catalogue)]


def _lapsed_charges(catalogue: Catalogue) -> Iterator[str]:
    """A schedule added for years that are not held would otherwise bill without GST, and nothing would say so."""
    charges: list[Levy | Tax] = [*catalogue.document.levies, *catalogue.document.taxes]
    for schedule, code in product(catalogue.document.schedules, sorted({charge.code for charge in charges})):
        own = [charge for charge in charges if charge.code == code]
        first = min(charge.start for charge in own)
        last = max(charge.start for charge in own)
        for day in [schedule.start, *catalogue.boundaries_within(schedule.start, schedule.until or date.max)]:
            if first < day < last and not any(charge.covers(day) for charge in own):
                yield f"No {code} on {day} under {schedule.id}, though it is charged before and after"
                break


def _kinds_of_supply(catalogue: Catalogue) -> set[Tags]:
    kinds: set[Tags] = set()
    for schedule in catalogue.document.schedules:
        for code, tariff in schedule.tariffs.items():
            tags = frozenset(tariff_tags(code, tariff))
            kinds |= {tags | {group.status} if group.status else tags for group in tariff.groups} or {tags}
            if tariff.times_underlying is not None:
                # A seasonal supply also bears the tags of the tariff under it.
                under = [(name, other) for name, other in schedule.tariffs.items() if other.category == tariff.category]
                kinds |= {tags.union(tariff_tags(name, other)) for name, other in under}
    return kinds


def _unknown_names(catalogue: Catalogue, kinds: set[Tags]) -> Iterator[str]:
    tags = {*catalogue.companies, *(tag for group in (*kinds, *FLAG_GROUPS) for tag in group)}
    codes = {*Code, *(tax.code for tax in catalogue.document.taxes)}
    for section, entries in catalogue.document.sections().items():
        for entry in entries:
            if isinstance(entry, Audience):
                for tag in sorted({*entry.any_of, *entry.only, *entry.exempt} - tags):
                    yield f'{section} {entry.id}: "{tag}" is not a company, tariff, category, status or flag'
            if isinstance(entry, Tax | LateSurcharge):
                for code in sorted(set(entry.base) - codes):
                    yield f'{section} {entry.id}: "{code}" in its base is not the code of a line'
            if isinstance(entry, Tax) and entry.code in set(Code):
                yield f'{section} {entry.id}: "{entry.code}" is the code of a charge; a tax needs its own'


def _overlaps(catalogue: Catalogue, kinds: set[Tags]) -> Iterator[str]:
    for first, second in combinations(catalogue.document.schedules, 2):
        day = _first_shared_day(first, second)
        if day and set(first.companies) & set(second.companies):
            yield f"schedules {first.id} and {second.id} both cover {day}; end the earlier one with `until`"
    for section, entries in catalogue.document.sections().items():
        if section not in (*_CUMULATIVE, "schedules"):
            for one, other in combinations(entries, 2):
                when = _clash(one, other)
                if when and _share_an_account(one, other, catalogue.companies, kinds):
                    yield f"{section} {one.id} and {other.id} both cover {when}; end one, or give them the same id"


def _first_shared_day(one: Dated, other: Dated) -> date | None:
    day = max(one.start, other.start)
    return day if one.covers(day) and other.covers(day) else None


def _clash(one: Entry, other: Entry) -> date | str | None:
    if isinstance(one, Rule) and isinstance(other, Rule):
        return _first_shared_day(one, other) if getattr(one, "code", None) == getattr(other, "code", None) else None
    field = "consumption_month" if isinstance(one, FuelAdjustment) else "month"
    month: str = getattr(one, field)
    return month if month == getattr(other, field) else None


def _share_an_account(one: Entry, other: Entry, companies: list[str], kinds: set[Tags]) -> bool:
    if not (isinstance(one, Audience) and isinstance(other, Audience)):
        return True
    return any(one.includes(tags) and other.includes(tags) for tags in _accounts((one, other), companies, kinds))


def _accounts(entries: Sequence[Audience], companies: list[str], kinds: set[Tags]) -> Iterator[Tags]:
    """One account of each sort that these entries can tell apart, which is only by the tags that they name."""
    named = {tag for entry in entries for tag in (*entry.any_of, *entry.only, *entry.exempt)}
    choices = [{frozenset({name}) & named for name in companies}, {kind & named for kind in kinds}]
    choices += [{frozenset(), *(frozenset({tag}) & named for tag in group)} for group in FLAG_GROUPS]
    return (frozenset[str]().union(*parts) for parts in product(*choices))


def _order_every_accounts_taxes(catalogue: Catalogue, kinds: set[Tags]) -> None:
    """Raises `Refusal` where some account's taxes are each in another's base."""
    taxes = catalogue.document.taxes
    graph = TopologicalSorter[str]()
    for tax in taxes:
        graph.add(tax.code, *tax.base)
    try:
        graph.prepare()
    except CycleError:
        # The circle matters only if one account meets all of it on one day.
        for day, tags in product(sorted({tax.start for tax in taxes}), _accounts(taxes, catalogue.companies, kinds)):
            catalogue.rules(tags, day)


def _missing_rules(catalogue: Catalogue) -> Iterator[str]:
    """A schedule is of no use on a day without the rules that finish its bills."""
    for schedule in catalogue.document.schedules:
        days = [schedule.start, *catalogue.boundaries_within(schedule.start, schedule.until or date.max)]
        missing: dict[str, str] = {}
        for day, company in product(days, schedule.companies):
            rules = catalogue.rules(frozenset({company}), day)
            for section, rule in {"conventions": rules.conventions, "late_surcharges": rules.late_surcharge}.items():
                if rule is None:
                    missing.setdefault(section, f"{company} on {day}")
        for section, where in missing.items():
            yield f"schedules {schedule.id}: nothing under {section} covers {where}"
