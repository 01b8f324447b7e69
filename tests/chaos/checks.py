"""What must hold after the faults. Each check gives a line for every difference."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from nirkh.model.events import BILL_CORRECTED, BILL_ISSUED
from tests.chaos.books import Books, bill_name
from tests.chaos.outsider import Record


def differences(*, expected: Books, found: Books, events: Sequence[Record], poison: Sequence[bytes]) -> list[str]:
    return [
        *_bills(expected, found),
        *_ledger(expected, found),
        *_unequal("The balance", expected.balances, found.balances),
        *_unequal("The hold", expected.held, found.held),
        *_unequal("The count of events", expected.event_counts, found.event_counts),
        *_events(found, events),
        *_set_aside(found, set(poison)),
        *([f"The outbox still holds {found.unsent} messages"] if found.unsent else []),
    ]


def _bills(expected: Books, found: Books) -> Iterator[str]:
    for name in sorted(expected.bills.keys() - found.bills.keys()):
        yield f"Bill {name} is lost"
    for name, text in found.bills.items():
        if name not in expected.bills:
            yield f"Bill {name} should not have been issued"
        elif text != expected.bills[name]:
            right, wrong = json.loads(expected.bills[name]), json.loads(text)
            fields = [key for key in right | wrong if right.get(key) != wrong.get(key)]
            yield f"Bill {name} differs in {', '.join(fields)}"


def _ledger(expected: Books, found: Books) -> Iterator[str]:
    for account in sorted(expected.entries | found.entries):
        pairs = zip_longest(expected.entries.get(account, ()), found.entries.get(account, ()))
        if first := next((pair for pair in pairs if pair[0] != pair[1]), None):
            yield f"The ledger of {account} has {_entry(first[1])} in place of {_entry(first[0])}"


def _entry(entry: Mapping[str, Any] | None) -> str:
    return "{kind} {reference} of {paisa} paisa on {date}".format_map(entry) if entry else "nothing"


def _unequal(what: str, expected: Mapping[str, object], found: Mapping[str, object]) -> Iterator[str]:
    for account in sorted({*expected, *found}):
        if expected.get(account) != found.get(account):
            yield f"{what} of {account} is {found.get(account)}, not {expected.get(account)}"


def _events(found: Books, events: Sequence[Record]) -> Iterator[str]:
    firsts: dict[str, Record] = {}
    numbers, published = defaultdict(list), {}
    for event in events:
        headers = {name: value.decode() for name, value in event.headers}
        if (identity := headers["ce_id"]) in firsts:
            if event != firsts[identity]:
                yield f"Event {identity} has two contents"
            continue
        firsts[identity] = event
        account, _, number = identity.rpartition(":")
        numbers[account].append(int(number))
        if headers["ce_type"] in (BILL_ISSUED, BILL_CORRECTED):
            bill = json.loads(event.value or b"")
            if bill_name(bill) in published:
                yield f"Bill {bill_name(bill)} is on the bills topic under two ids"
            published[bill_name(bill)] = bill
    for account in sorted({*numbers, *found.event_counts}):
        if numbers[account] != list(range(1, (count := found.event_counts.get(account, 0)) + 1)):
            yield f"The {count} events of {account} first appear as {numbers[account]}"
    for name, text in found.bills.items():
        if published.get(name) != json.loads(text):
            yield f"Bill {name} is not on the bills topic as it was issued"


def _set_aside(found: Books, poison: set[bytes]) -> Iterator[str]:
    for value in sorted(poison - found.set_aside.keys()):
        yield f"{value[:120]!r} was not set aside"
    for value in sorted(found.set_aside.keys() - poison):
        yield f"{value[:120]!r} was set aside: {found.set_aside[value]}"
