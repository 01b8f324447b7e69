"""Measured energy, and how it becomes whole units with the rest carried."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from nirkh.billing.basis import Usage
from nirkh.metering.advances import Advance
from nirkh.model.bills import MeterRead
from nirkh.model.money import nearest

# Use above this many times the sanctioned load is not believed of a rollover, and is worth a warning otherwise.
IMPLAUSIBLE_LOAD = 3


class Energy(NamedTuple):
    """Watt-hours by register. A meter without time of use has everything under off-peak."""

    peak: int = 0
    off_peak: int = 0
    export_peak: int = 0
    export_off_peak: int = 0

    @property
    def whole_kwh(self) -> int:
        """The whole units on its import registers."""
        return self.peak // 1000 + self.off_peak // 1000

    @property
    def exported_kwh(self) -> tuple[int, int]:
        """The whole units on its peak and off-peak export registers."""
        return self.export_peak // 1000, self.export_off_peak // 1000


@dataclass(slots=True)
class Measured:
    """After the multiplier. `split` says whether peak was told from off-peak. With `faults`, it is not billed."""

    energy: Energy
    split: bool
    max_demand_kw: Decimal | None = None
    power_factor: Decimal | None = None
    estimated_wh: int | None = None
    readings: list[MeterRead] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    exports: list[Advance] = field(default_factory=list)
    kvarh_per_kwh: Decimal | None = None


def reactive_ratio(*, wh: int, varh: int) -> Decimal | None:
    return round(Decimal(varh) / wh, 6) if wh else None


def whole_units(
    measured: Measured, carried: Energy, share: Decimal | None = None, *, all_exports: bool = False, final: bool = False
) -> tuple[Usage, Energy]:
    """Bill whole units, or only a `share` of the measured ones, and carry the rest on each register.

    A `final` bill takes the unit that the registers' fractions add up to, and so do `all_exports`.
    """
    if not measured.split:
        carried = Energy(0, carried.peak + carried.off_peak, 0, carried.export_peak + carried.export_off_peak)
    units = []
    rest = []
    export_share = None if all_exports else share
    for own, brought, part in zip(measured.energy, carried, (share, share, export_share, export_share), strict=True):
        billed = (own + brought) // 1000
        if part is not None:
            billed = min(billed, nearest(own * part / 1000) + brought // 1000)
        units.append(billed)
        rest.append(own + brought - billed * 1000)
    for peak in (0, 2) if final else (2,) if all_exports else ():
        whole, rest[peak + 1] = divmod(rest[peak] + rest[peak + 1], 1000)
        units[peak + 1] += whole
        rest[peak] = 0
    usage = Usage(
        kwh=units[0] + units[1],
        peak_kwh=units[0] if measured.split else None,
        export_peak_kwh=units[2],
        export_off_peak_kwh=units[3],
        estimated_kwh=None if measured.estimated_wh is None else nearest(Decimal(measured.estimated_wh) / 1000),
        max_demand_kw=measured.max_demand_kw,
        power_factor=measured.power_factor,
        kvarh_per_kwh=measured.kvarh_per_kwh,
    )
    return usage, Energy(*rest)
