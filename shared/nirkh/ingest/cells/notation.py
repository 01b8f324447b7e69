"""What a file's bare numbers and times mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta, timezone

from nirkh.ingest.cells.units import Measure, split_unit, unit_of_column
from nirkh.ingest.cells.zones import zone_in
from nirkh.model.days import PAKISTAN


@dataclass(frozen=True)
class Notation:
    """The default is Nirkh's own: each column in the unit of its name, and Pakistan time."""

    # `--unit`, in an interval file.
    option: str = "kWh"
    # The columns written in another unit than `wanted`, and in another zone than Pakistan's.
    units: Mapping[str, Measure] = field(default_factory=dict)
    zones: Mapping[str, timezone] = field(default_factory=dict)
    # Where the file mentions another zone without saying that its times are in it.
    zone_doubt: str | None = None

    def wanted(self, column: str) -> Measure | None:
        return unit_of_column(column, self.option)

    def written(self, column: str) -> Measure | None:
        return self.units.get(column) or self.wanted(column)

    def zone(self, column: str) -> timezone:
        return self.zones.get(column, PAKISTAN)

    def shift(self, column: str) -> timedelta:
        """What is added to the column's times to give Pakistan time."""
        return PAKISTAN.utcoffset(None) - self.zone(column).utcoffset(None)

    def labelled(self, column: str, text: str) -> str:
        """A cell that is kept unread, with its unit or zone, so that a retry does not take it for ours."""
        if text and column in self.units and not split_unit(text)[1]:
            return f"{text} {self.units[column].name}"
        if text and column in self.zones and not zone_in(text):
            return f"{text} {self.zones[column]}"
        return text


OWN_NOTATION = Notation()
