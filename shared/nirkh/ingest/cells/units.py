"""Units of measure, as they are typed in cells, in headers and in a row under the header."""

import re
from decimal import Decimal
from typing import NamedTuple

from nirkh.ingest.columns import AMOUNTS, GENERATION


class Measure(NamedTuple):
    """A unit: ten to the `power` of its `base`. Only units of one base are converted to each other."""

    name: str
    base: str
    power: int = 0


_PREFIXES = {"": 0, "k": 3, "M": 6, "G": 9}
_ELECTRICAL = {
    (prefix + base).lower(): Measure(prefix + base, base, power)
    for base in ("Wh", "W", "varh", "var", "VAh", "VA")
    for prefix, power in _PREFIXES.items()
} | {"hp": Measure("hp", "hp")}
_KWH = _ELECTRICAL["kwh"]
_RUPEES = Measure("Rs", "Rs")
_MINUTES = Measure("min", "min")
_MONEY = dict.fromkeys(("rs", "pkr", "rupee", "rupees", "₨", "روپے"), _RUPEES) | {
    name.lower(): Measure(name, name) for name in ("paisa", "USD", "EUR", "GBP", "$", "€", "£")
}
_TIME = (
    dict.fromkeys(("min", "mins", "minute", "minutes"), _MINUTES)
    | dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), Measure("hours", "hours"))
    | dict.fromkeys(("s", "sec", "seconds"), Measure("seconds", "seconds"))
)
_NAMED = _ELECTRICAL | _MONEY | _TIME | dict.fromkeys(("unit", "units", "یونٹ", "kwhr", "kwhrs", "kwhs"), _KWH)
_OF_COLUMNS = {GENERATION: _KWH, "minutes": _MINUTES} | dict.fromkeys(AMOUNTS, _RUPEES)
# What `--unit` makes of the energy and the reactive energy of an interval file.
_OF_OPTION = {"Wh": {"Wh": "wh", "varh": "varh"}, "kW": {"Wh": "kw", "varh": "kvar"}}
_PUNCTUATION = re.compile(r"^in |[\s.·\-()\[\]]")
_BESIDE_A_NUMBER = re.compile(r"(?P<before>[^\d(+\-−–.,]*(?:(?<=[sS])\. ?)?)(?P<number>.*\d\.?[)-]?)(?P<after>\D*)")
_WORD = re.compile(r"[kKMG]?Wh(?![a-z])|(?:(?![kKMG]?Wh(?![a-z]))[^\W\d_])+|[$€£₨]")
_HOURS_APART = re.compile(r"(?<=w)[ .·-](?=h\b)", re.IGNORECASE)


def unit_named(text: str) -> Measure | None:
    """The unit that the whole of a text names, such as "kWh" or "(Rs.)"."""
    name = _PUNCTUATION.sub("", text[:40])
    # A small m before a capital is milli, which no meter counts in.
    return None if name.startswith(("mW", "mV")) else _NAMED.get(name.lower())


def unit_of_column(column: str, option: str = "kWh") -> Measure | None:
    """The unit in which a column is read. `option` is `--unit`, for a column of an interval file."""
    own = _OF_COLUMNS.get(column) or _ELECTRICAL.get(column.rpartition("_")[2])
    if own and (name := _OF_OPTION.get(option, {}).get(own.base)):
        return _ELECTRICAL[name]
    return own


def unit_in_title(title: str, own: Measure) -> Measure | None:
    """The last unit that a header names, of those that could be meant for a column whose unit is `own`."""
    family = {_RUPEES: _MONEY, _MINUTES: _TIME}.get(own, _ELECTRICAL)
    # A small w is short for "with".
    words = [word.lower() for word in _WORD.findall(_HOURS_APART.sub("", title[:200])) if word != "w"]
    return next((family[word] for word in reversed(words) if word in family), None)


def without_unit(title: str) -> str:
    """A header without the unit at its end: "Amount (Rs)" is the column amount."""
    words = list(_WORD.finditer(title[:200]))
    return title[: words[-1].start()] if words and unit_named(words[-1][0]) else title


def split_unit(text: str) -> tuple[str, Measure | None]:
    """A cell's number and the unit typed beside it. Text that is not of that form comes back whole."""
    match = _BESIDE_A_NUMBER.fullmatch(text) if len(text) <= 80 else None
    if match and not (match["before"] and match["after"]) and (unit := unit_named(match["before"] or match["after"])):
        return match["number"], unit
    return text, None


def converted(number: str, unit: Measure, wanted: Measure | None) -> str:
    """Raise a ValueError with the cause if the unit does not measure what the column holds."""
    if not wanted:
        raise ValueError(f"is in {unit.name}, but the column has no unit")
    if unit.base != wanted.base:
        raise ValueError(f"is in {unit.name}, which cannot be converted to {wanted.name}")
    if unit.power == wanted.power:
        return number
    return f"{Decimal(number).scaleb(unit.power - wanted.power).normalize():f}"
