"""Compare the same usage priced two ways: revenue by category, who pays more and who less, and protected status."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.completion import complete
from nirkh.billing.pricing import Priced
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.bills import total
from nirkh.model.errors import Refusal
from nirkh.model.money import ZERO
from nirkh.regulator.working import Row, Working, shown

_PROTECTED = ("lifeline", "protected")
_EDGES = (0, 2, 5, 10, 20)
_SIZES = ("up to 2%", "2 to 5%", "5 to 10%", "10 to 20%", "over 20%")
BANDS = (*(f"{size} less" for size in reversed(_SIZES)), "the same", *(f"{size} more" for size in _SIZES))
_LARGEST = 10


class RepricedAccount(NamedTuple):
    account: str
    now: Sequence[Priced]
    proposed: Sequence[Priced]


@dataclass
class _Revenue:
    bills: int = 0
    kwh: int = 0
    now: Decimal = ZERO
    proposed: Decimal = ZERO


def compare(trials: Iterable[RepricedAccount], now: Catalogue, proposed: Catalogue) -> Working:
    """Revenue is before taxes, and what an account pays is after them. Neither has fuel adjustments."""
    revenue = defaultdict[str, _Revenue](_Revenue)
    counts = Counter[str]()
    bands = Counter[str]()
    changes: list[tuple[Decimal, str, Decimal]] = []
    for repriced in trials:
        later = {each.period: each for each in repriced.proposed}
        pairs = [(each, later[each.period]) for each in repriced.now if each.period in later]
        counts["unmatched"] += len(repriced.now) + len(later) - 2 * len(pairs)
        if not pairs:
            continue
        for old, new in pairs:
            category = revenue[" ".join(filter(None, (old.category, old.status)))]
            category.bills += 1
            category.kwh += old.usage.kwh
            category.now += total(old.lines)
            category.proposed += total(new.lines)
        pays = sum((complete(old, (), now).current for old, _ in pairs), ZERO)
        change = sum((complete(new, (), proposed).current for _, new in pairs), ZERO) - pays
        bands[_band(change, pays)] += 1
        changes = sorted([*changes, (change, repriced.account, pays)]) if change else changes
        changes = changes if len(changes) <= 2 * _LARGEST else changes[:_LARGEST] + changes[-_LARGEST:]
        counts["more" if change > 0 else "less" if change < 0 else "same"] += 1
        statuses = {(old.status in _PROTECTED, new.status in _PROTECTED) for old, new in pairs}
        counts["losing"] += (True, False) in statuses
        counts["gaining"] += (False, True) in statuses
    if not revenue:
        raise Refusal("No stored period could be priced under both catalogues; check the months and --on")
    return _working(revenue, counts, bands, changes)


def _band(change: Decimal, pays: Decimal) -> str:
    size = bisect_left(_EDGES, abs(change * 100 / pays)) if pays else len(_EDGES) * bool(change)
    return BANDS[len(_SIZES) + (size if change > 0 else -size)]


def _percent(change: Decimal, of: Decimal) -> Decimal | None:
    return shown(change * 100 / abs(of), 2) if of else None


def _working(
    revenue: dict[str, _Revenue], counts: Counter[str], bands: Counter[str], changes: list[tuple[Decimal, str, Decimal]]
) -> Working:
    now = sum((r.now for r in revenue.values()), ZERO)
    proposed = sum((r.proposed for r in revenue.values()), ZERO)
    by_category: list[Row] = [
        {
            "category": name,
            "bills": r.bills,
            "kwh": r.kwh,
            "now_rs": r.now,
            "proposed_rs": r.proposed,
            "change_rs": r.proposed - r.now,
            "change_percent": _percent(r.proposed - r.now, r.now),
        }
        for name, r in sorted(revenue.items())
    ]
    largest: list[Row] = [
        {"account": account, "now_rs": pays, "change_rs": change, "change_percent": _percent(change, pays)}
        for change, account, pays in reversed(changes)
    ]
    notes = ["Revenue is before taxes, and what accounts pay is after them. Fuel adjustments are left out of both."]
    if counts["unmatched"]:
        notes.append(f"{counts['unmatched']} periods can be priced under only one catalogue, and are left out.")
    return Working(
        title="Stored usage under a proposed catalogue",
        results={
            "revenue_now_rs": now,
            "revenue_proposed_rs": proposed,
            "revenue_change_rs": proposed - now,
            "accounts_paying_more": counts["more"],
            "accounts_paying_less": counts["less"],
            "accounts_unchanged": counts["same"],
            "homes_losing_protection": counts["losing"],
            "homes_gaining_protection": counts["gaining"],
        },
        tables={
            "revenue": by_category,
            "accounts": [{"pays": band, "accounts": bands[band]} for band in BANDS],
            "largest_changes": largest,
        },
        notes=notes,
    )
