"""The user's options: what a file cannot say about itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["accounts", "readings", "payments", "history"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
Unit = Literal["kWh", "Wh", "kW"]
Stamp = Literal["start", "end"]
TimeZone = Literal["UTC", "PKT"]
Direction = Literal["import", "export"]


@dataclass(frozen=True)
class Layout:
    """The defaults read Nirkh's own files. Each field is an option of `nirkh run`."""

    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    sheet: str | None = None
    ignore: tuple[str, ...] = ()
    digits: Mapping[str, int] = field(default_factory=dict)

    # The rest describe a foreign export, and apply only to readings.
    columns: Mapping[str, str] = field(default_factory=dict)
    account: str | None = None
    minutes: int | None = None
    unit: Unit = "kWh"
    stamp: Stamp = "start"
    midnight_ends_day: bool = False
    time_zone: TimeZone | None = None
    types: Mapping[str, str] = field(default_factory=dict)
    signed: Direction | None = None
