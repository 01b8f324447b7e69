"""Compare the same usage priced two ways: revenue by category, who pays more and who less, and protected status."""

from bisect import bisect_left
from collections import Counter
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

_SHELTERED = ("lifeline", "protected")
_EDGES = (0, 2, 5, 10, 20)
_SIZES = ("up to 2%", "2 to 5%", "5 to 10%", "10 to 20%", "over 20%")
BANDS = (*(f"{size} less" for size in reversed(_SIZES)), "the same", *(f"{size} more" for size in _SIZES))
_LARGEST = 10


class Trial(NamedTuple):
    account: str
    now: Sequence[Priced]
    proposed: Sequence[Priced]


@dataclass
class _Revenue:
    bills: int = 0
    kwh: int = 0
    now: Decimal = ZERO
    proposed: Decimal = ZERO


def compare(trials: Iterable[Trial], now: Catalogue, proposed: Catalogue) -> Working:
    """Revenue is before taxes, and what an account pays is after them. Neither has fuel adjustments."""
    revenue, counts, bands = dict[str, _Revenue](), Counter[str](), Counter[str]()
    changes: list[tuple[Decimal, str, Decimal]] = []
    for trial in trials:
        later = {each.period: each for each in trial.proposed}
        pairs = [(each, later[each.period]) for each in trial.now if each.period in later]
        counts["unmatched"] += len(trial.now) + len(later) - 2 * len(pairs)
        if not pairs:
            continue
        for old, new in pairs:
            held = revenue.setdefault(" ".join(filter(None, (old.category, old.status))), _Revenue())
            held.bills, held.kwh = held.bills + 1, held.kwh + old.usage.kwh
            held.now, held.proposed = held.now + total(old.lines), held.proposed + total(new.lines)
        pays = sum((complete(old, (), now).current for old, _ in pairs), ZERO)
        change = sum((complete(new, (), proposed).current for _, new in pairs), ZERO) - pays
        bands[_band(change, pays)] += 1
        changes = sorted([*changes, (change, trial.account, pays)]) if change else changes
        changes = changes if len(changes) <= 2 * _LARGEST else changes[:_LARGEST] + changes[-_LARGEST:]
        counts["more" if change > 0 else "less" if change < 0 else "same"] += 1
        statuses = {(old.status in _SHELTERED, new.status in _SHELTERED) for old, new in pairs}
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
    now, proposed = sum((r.now for r in revenue.values()), ZERO), sum((r.proposed for r in revenue.values()), ZERO)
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
    unmatched = [f"{counts['unmatched']} periods can be priced under only one catalogue, and are left out."]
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
        notes=[
            "Revenue is before taxes, and what accounts pay is after them. Fuel adjustments are left out of both.",
            *(unmatched if counts["unmatched"] else []),
        ],
    )
