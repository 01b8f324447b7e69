"""The catalogue on one day, as tables of text for people."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from nirkh.catalogue.entry import Audience, Dated, Entry, Rule
from nirkh.catalogue.lookup import Catalogue
from nirkh.catalogue.schedule import Fixed, Schedule, Tariff
from nirkh.catalogue.wheeling import WheelingRates
from nirkh.model.days import add_months, month_of
from nirkh.model.errors import Refusal


class Listing(NamedTuple):
    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]


def in_force(catalogue: Catalogue, day: date, tariff: str | None = None) -> list[Listing]:
    schedules = [schedule for schedule in catalogue.document.schedules if schedule.covers(day)]
    if not schedules:
        raise Refusal(f"No schedule covers {day}; add one with --catalogue")
    listings = [_rates(schedule, tariff) for schedule in schedules if tariff is None or tariff in schedule.tariffs]
    if tariff:
        if not listings:
            raise Refusal(f"No schedule for {day} has tariff {tariff}")
        return listings
    month = month_of(day)
    for section, entries in catalogue.document.sections().items():
        rows: list[tuple[str, ...]] = [
            (entry.id, _audience(entry), _figures(entry), f"{entry.source} ({entry.confidence})")
            for entry in entries
            if section != "schedules" and _is_current(entry, day, month)
        ]
        if rows:
            listings.append(Listing(section.replace("_", " ").capitalize(), ("Id", "For", "Figures", "Source"), rows))
    return listings


def _is_current(entry: Entry, day: date, month: str) -> bool:
    if isinstance(entry, Dated):
        return entry.covers(day)
    return add_months(month, -2) <= getattr(entry, "bill_month", getattr(entry, "month", month)) <= month


def _rates(schedule: Schedule, only: str | None) -> Listing:
    rows: list[tuple[str, ...]] = [
        (code, band, rate, _fixed(fixed), fixed.confidence or tariff.confidence or schedule.confidence)
        for code, tariff in schedule.tariffs.items()
        if only in (None, code)
        for band, rate, fixed in _bands(tariff)
    ]
    title = f"{schedule.source}, from {schedule.start}: {', '.join(schedule.companies)}"
    return Listing(title, ("Tariff", "Band", "Rs a unit", "Fixed, a month", "Confidence"), rows)


def _bands(tariff: Tariff) -> Iterator[tuple[str, str, Fixed]]:
    for group in tariff.groups:
        for index, slab in enumerate(group.slabs):
            yield group.band(index), str(slab.rate), slab
    if tariff.peak is not None:
        yield "peak / off-peak", f"{tariff.peak} / {tariff.off_peak}", tariff
    elif not tariff.groups:
        yield "", f"{tariff.times_underlying} × its B tariff" if tariff.rate is None else str(tariff.rate), tariff


def _fixed(rates: Fixed) -> str:
    parts = ((rates.fixed_per_consumer, ""), (rates.fixed_per_kw, " a kW"))
    return " + ".join(f"Rs {rate}{unit}" for rate, unit in parts if rate is not None)


def _audience(entry: Entry) -> str:
    if not isinstance(entry, Audience):
        return ""
    named = " and ".join(filter(None, (" or ".join(entry.any_of), *entry.only))) or "all"
    return named + (f", except {', '.join(entry.exempt)}" if entry.exempt else "")


def _figures(entry: Entry) -> str:
    left_out = {*Rule.model_fields, "name", "base", "warning"}
    if not isinstance(entry, WheelingRates):
        left_out.add("code")
    return _words(entry.model_dump(mode="json", exclude=left_out, exclude_defaults=True))


def _words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name.replace('_', ' ')} {_words(part)}" for name, part in value.items()) or "nil"
    return "; ".join(map(_words, value)) if isinstance(value, list) else str(value)
