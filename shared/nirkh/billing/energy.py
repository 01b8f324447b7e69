"""The variable charge: one rate, peak and off-peak, or slabs."""

from nirkh.billing.charge import Charge
from nirkh.billing.supply import Supply
from nirkh.catalogue.schedule import Slab, SlabGroup
from nirkh.model.bills import Code


def slab_reached(group: SlabGroup, kwh: int) -> Slab:
    return group.slabs[_reached(group, kwh)]


def _reached(group: SlabGroup, kwh: int) -> int:
    return next(index for index, slab in enumerate(group.slabs) if slab.up_to is None or kwh <= slab.up_to)


def energy_charges(*, supply: Supply, group: SlabGroup | None, peak_kwh: int, off_peak_kwh: int) -> list[Charge]:
    tariff = supply.tariff
    kwh = peak_kwh + off_peak_kwh
    if group:
        return _slab_charges(supply, group, kwh)
    bands = (
        ("Energy", kwh, tariff.rate, "all"),
        ("Energy, peak", peak_kwh, tariff.peak, "peak"),
        ("Energy, off-peak", off_peak_kwh, tariff.off_peak, "off_peak"),
    )
    cited = supply.cite()
    return [
        Charge(Code.ENERGY, name, units, "kWh", supply.scaled(rate), cited, supply.code, band)
        for name, units, rate, band in bands
        if rate is not None
    ]


def _slab_charges(supply: Supply, group: SlabGroup, kwh: int) -> list[Charge]:
    """With the benefit of one previous slab, units up to that slab's top pay its rate and the rest pay their own."""
    index = _reached(group, kwh)
    below = group.slabs[index - 1].up_to if index and group.previous_slab_benefit else None
    shares = [(index - 1, below), (index, kwh - below)] if below else [(index, kwh)]
    charges = []
    for at, units in shares:
        slab = group.slabs[at]
        band = group.band(at)
        name = f"Energy, {band} slab"
        charges.append(Charge(Code.ENERGY, name, units, "kWh", slab.rate, supply.cite(slab), supply.code, band))
    return charges
