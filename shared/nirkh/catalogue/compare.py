"""Where two versions of the catalogue start to give different bills."""

from datetime import date
from functools import lru_cache

from nirkh.catalogue.document import DollarRate, FuelAdjustment
from nirkh.catalogue.entry import Dated, Entry
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.days import add_months, day_in


@lru_cache(maxsize=64)
def first_difference(old: Catalogue, new: Catalogue) -> date | None:
    """The earliest day that an issued bill could be affected by, if any."""
    days = []
    for section, entries in old.document.sections().items():
        if section not in ("completeness", "back_billing"):
            before = {entry.id: entry for entry in entries}
            after = {entry.id: entry for entry in new.document.sections()[section]}
            days += [_affects(before.get(name), after.get(name)) for name in before.keys() | after.keys()]
    return min(filter(None, days), default=None)


def _affects(before: Entry | None, after: Entry | None) -> date | None:
    if before == after:
        return None
    if isinstance(before, Dated) and isinstance(after, Dated):
        only_the_end_moved = before.model_copy(update={"until": after.until}) == after
        if only_the_end_moved:
            return min(before.until or date.max, after.until or date.max)
    if before is None and isinstance(after, FuelAdjustment):
        # A late notification goes on the next bill; it reopens none.
        return None
    return min(filter(None, map(_start, (before, after))), default=None)


def _start(entry: Entry | None) -> date | None:
    match entry:
        case Dated():
            return entry.start
        case FuelAdjustment():
            return day_in(entry.consumption_month, 1)
        case DollarRate():
            return day_in(add_months(entry.month, 1), 1)
    return None


def dropped_entries(old: Catalogue, new: Catalogue) -> list[str]:
    kept = {(section, entry.id) for section, entries in new.document.sections().items() for entry in entries}
    had = [(section, entry.id) for section, entries in old.document.sections().items() for entry in entries]
    return [name for section, name in had if (section, name) not in kept]
