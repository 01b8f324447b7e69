"""An account's terms through time, and the spans of days on which it has a supply."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from nirkh.catalogue.lookup import Catalogue
from nirkh.model.days import DAY
from nirkh.model.inputs import Account, same_meter


class Span(NamedTuple):
    """Days from `start` up to, but not including, `end`."""

    start: date
    end: date

    def days_shared(self, other: "Span") -> int:
        return max((min(self.end, other.end) - max(self.start, other.start)).days, 0)


class Timeline:
    """`records` are in date order. The first also stands for any day before it."""

    def __init__(self, records: Sequence[Account]) -> None:
        self.records = records
        self.since = records[0].since
        self.supply = _supply(records)
        self.until = self.supply[-1].end

    def supplied_on(self, day: date) -> bool:
        return self.supply[-1].start <= day < self.until or any(each.start <= day < each.end for each in self.supply)

    def end_of_supply(self, day: date) -> date:
        """The first day without supply after this one, or `date.max`."""
        for span in self.supply:
            if day < span.end:
                return span.end
        return self.until

    def reconnection(self, day: date) -> date | None:
        """The next day, from this one on, on which a supply that had ended starts again."""
        return next((span.start for span in self.supply[1:] if span.start >= day), None)

    def on(self, day: date) -> Account:
        for record in self.records[:0:-1]:
            if record.starts <= day:
                return record
        return self.records[0]

    def of(self, meter: str, day: date) -> Account:
        """The terms that give a meter its multiplier and dials: it may be read either side of its days on record."""
        terms = self.on(day)
        if same_meter(terms.meter or "", meter):
            return terms
        own = [record for record in self.records if record.meter and same_meter(record.meter, meter)]
        return Timeline(own).on(day) if own else terms

    def has_meter(self, meter: str, *, by: date = date.max) -> bool:
        return any(each.meter and each.starts <= by and same_meter(each.meter, meter) for each in self.records)

    def during(self, start: date, end: date) -> list[tuple[date, Account]]:
        changes = [(record.starts, record) for record in self.records[1:] if start < record.starts < end]
        return [(start, self.on(start)), *changes]

    def time_of_use(self, start: date, end: date, catalogue: Catalogue) -> bool:
        codes = {code for _, terms in self.during(start, end) for code in (terms.tariff, terms.underlying_tariff)}
        return not codes.isdisjoint(catalogue.time_of_use_codes)


def _supply(records: Sequence[Account]) -> list[Span]:
    """An `until` stands until a later row states another, or starts on or after it and so reconnects."""
    if len(records) == 1:
        return [Span(records[0].since, records[0].until or date.max)]
    spans = [Span(records[0].since, date.max)]
    for record in sorted(records, key=lambda each: min(each.starts, (each.until or date.max) - DAY)):
        start, end = spans[-1]
        until = record.until or date.max
        reconnects = end <= record.starts < until
        if reconnects and end < record.starts:
            spans.append(Span(record.starts, until))
        elif reconnects or start < until < date.max:
            spans[-1] = Span(start, until)
    return spans
