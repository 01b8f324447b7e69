"""Find what is wrong between a catalogue's entries: overlaps, gaps and names that mean nothing."""

from collections.abc import Iterator
from datetime import date
from itertools import combinations, pairwise, product

from nirkh.bills import Code
from nirkh.catalogue.document import FuelAdjustment, LateSurcharge, Tax
from nirkh.catalogue.entry import Audience, Dated, Entry, Rule, Tags
from nirkh.catalogue.lookup import Catalogue
from nirkh.catalogue.tags import FLAG_GROUPS, tariff_tags
from nirkh.days import DAY, add_months, month_of
from nirkh.errors import Refusal

# Entries of these sections add up, so they may overlap.
_CUMULATIVE = ("quarterly_adjustments", "completeness", "long_periods", "holidays")


def find_faults(catalogue: Catalogue) -> list[str]:
    """What could make a bill wrong. A catalogue with any of these is not used."""
    kinds = _kinds_of_supply(catalogue)
    faults = [*_unknown_names(catalogue, kinds), *_overlaps(catalogue, kinds)]
    try:
        faults += _missing_rules(catalogue)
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
    return found


def _kinds_of_supply(catalogue: Catalogue) -> set[Tags]:
    return {
        frozenset([*tariff_tags(code, tariff), *filter(None, [status])])
        for schedule in catalogue.document.schedules
        for code, tariff in schedule.tariffs.items()
        for status in [group.status for group in tariff.groups] or [None]
    }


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
        if (day := _first_shared_day(first, second)) and set(first.companies) & set(second.companies):
            yield f"schedules {first.id} and {second.id} both cover {day}; end the earlier one with `until`"
    for section, entries in catalogue.document.sections().items():
        if section not in (*_CUMULATIVE, "schedules"):
            for one, other in combinations(entries, 2):
                if (when := _clash(one, other)) and _share_an_account(one, other, catalogue.companies, kinds):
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
    named = {tag for entry in (one, other) for tag in (*entry.any_of, *entry.only, *entry.exempt)}
    # Only the tags that either entry names can tell two accounts apart.
    choices = [{frozenset({name}) & named for name in companies}, {kind & named for kind in kinds}]
    choices += [{frozenset(), *(frozenset({tag}) & named for tag in group)} for group in FLAG_GROUPS]
    accounts = (frozenset[str]().union(*parts) for parts in product(*choices))
    return any(one.includes(tags) and other.includes(tags) for tags in accounts)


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
