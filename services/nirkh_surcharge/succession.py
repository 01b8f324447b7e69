"""Find which dues revised bills stand for, when their dates move, or they merge or split."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from nirkh.model.money import ZERO
from nirkh_surcharge.state import Due, Share


class _Withdrawn(NamedTuple):
    due: Due
    share: Share


class _Sums(NamedTuple):
    amount: Decimal
    base: Decimal


def succeed(dues: Sequence[Due], withdrawn: Collection[date], sent: Sequence[Share]) -> dict[date, list[Due]]:
    """Replace the bills that start on the `withdrawn` days with those `sent`, and change the dues to match.

    Returns each sent bill's dues, oldest first. One that is left out is for days that had not been billed.
    """
    old = [
        _Withdrawn(due, share) for due in dues if not due.supplement for share in due.shares if share.start in withdrawn
    ]
    predecessors = {bill.start: each for bill in sent if (each := _predecessor(bill, old))}
    found = {start: [each.due] for start, each in predecessors.items()}
    changed = {each.due.entry: each.due for each in old}
    had = {entry: _sums(due) for entry, due in changed.items()}
    for due in changed.values():
        due.shares = [share for share in due.shares if share.start not in withdrawn]
    continued = {due.entry for (due,) in found.values()}
    for due, share in old:
        if due.entry in continued or due.shares:
            # Its part of a merged bill stays there, though another bill stands for it too.
            taken_over = (due, share) in predecessors.values()
            if not taken_over and share.start in found and due not in found[share.start]:
                found[share.start].append(due)
            continue
        if covering := [bill for bill in sent if _common_days(bill, share.start, share.end)]:
            merged_into = max(covering, key=lambda bill: _common_days(bill, share.start, share.end))
            found.setdefault(merged_into.start, []).append(due)
            continued.add(due.entry)
    # Merged bills come last, since what a due keeps of one depends on its other bills.
    for bill in sorted((bill for bill in sent if bill.start in found), key=lambda bill: len(found[bill.start]) > 1):
        found[bill.start].sort(key=lambda due: due.entry)
        _share_out(bill, found[bill.start], had)
    for due in changed.values():
        due.shares.sort(key=lambda share: share.start)
        due.cancelled = not due.shares
        now = _sums(due)
        due.own_changes = now.amount - due.current
        due.base = min(due.base, now.base)
    return found


def _predecessor(bill: Share, old: Sequence[_Withdrawn]) -> _Withdrawn | None:
    """That of the bill with the same start. Or else, if most of its days had been billed, that of the bill for its
    month, or with most of its days.
    """
    candidates = [each for each in old if each.share.start == bill.start]
    if not candidates:
        periods = {(each.share.start, each.share.end) for each in old}
        if 2 * sum(_common_days(bill, *period) for period in periods) <= (bill.end - bill.start).days:
            return None
        candidates = [each for each in old if each.share.bill_month == bill.bill_month] or list(old)

    def likeness(each: _Withdrawn) -> tuple[int, int]:
        # Bills that merged have the same days now, so their first ones tell them apart.
        now = _common_days(bill, each.share.start, each.share.end)
        return now, _common_days(bill, each.due.period_start, each.due.period_end)

    return max(candidates, key=likeness)


def _share_out(bill: Share, dues: Sequence[Due], had: Mapping[int, _Sums]) -> None:
    """Each older due keeps no more than it `had`, its other bills included, and the newest takes the rest."""
    amount = bill.amount
    base = bill.base
    for due in dues[:-1]:
        before = had[due.entry]
        others = _sums(due)
        share = replace(
            bill,
            amount=min(_room(before.amount, others.amount), max(amount, ZERO)),
            base=min(_room(before.base, others.base), max(base, ZERO)),
        )
        due.shares.append(share)
        amount -= share.amount
        base -= share.base
    dues[-1].shares.append(replace(bill, amount=amount, base=base))


def _sums(due: Due) -> _Sums:
    return _Sums(sum((share.amount for share in due.shares), ZERO), sum((share.base for share in due.shares), ZERO))


def _room(had: Decimal, taken: Decimal) -> Decimal:
    """Only a due that was itself a credit keeps less than nothing."""
    return max(had - taken, min(had, ZERO))


def _common_days(bill: Share, start: date, end: date) -> int:
    return max((min(bill.end, end) - max(bill.start, start)).days, 0)
