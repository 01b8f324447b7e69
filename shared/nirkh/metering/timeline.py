"""An account's terms through time."""

from collections.abc import Sequence
from datetime import date

from nirkh.catalogue.lookup import Catalogue
from nirkh.inputs import Account


class Timeline:
    """`records` are in date order. The first also stands for any day before it."""

    def __init__(self, records: Sequence[Account]) -> None:
        self.records = records
        self.since = records[0].since
        self.until = records[-1].until or date.max

    def on(self, day: date) -> Account:
        for record in self.records[:0:-1]:
            if record.starts <= day:
                return record
        return self.records[0]

    def of(self, meter: str, day: date) -> Account:
        """The terms that give a meter its multiplier and dials: it may be read either side of its days on record."""
        terms = self.on(day)
        if (terms.meter or "") == meter:
            return terms
        own = [record for record in self.records if record.meter == meter]
        return Timeline(own).on(day) if own else terms

    def during(self, start: date, end: date) -> list[tuple[date, Account]]:
        changes = [(record.starts, record) for record in self.records[1:] if start < record.starts < end]
        return [(start, self.on(start)), *changes]

    def time_of_use(self, start: date, end: date, catalogue: Catalogue) -> bool:
        codes = {code for _, terms in self.during(start, end) for code in (terms.tariff, terms.underlying_tariff)}
        return not codes.isdisjoint(catalogue.time_of_use_codes)
