"""What an open-access account pays to use the network, and who each part is owed to."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nirkh.catalogue.entry import Rate, Rule, Share
from nirkh.model.fields import Identifier, Record
from nirkh.model.money import ZERO

ComponentName = Literal[
    "energy_losses", "capacity", "transmission", "market_operator", "distribution", "network_losses", "cross_subsidy"
]
Payee = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_-]{0,31}$")]


class Component(Record):
    """Its rates under the three options: `mdi` and `hybrid_kw` are a kW a month, and the others a unit."""

    name: ComponentName
    payee: Payee
    mdi: Rate | None = None
    volumetric: Rate | None = None
    hybrid_kw: Rate | None = None
    hybrid_kwh: Rate | None = None
    captive_exempt: bool = False

    @property
    def options(self) -> set[str]:
        hybrid = self.hybrid_kwh if self.hybrid_kw is None else self.hybrid_kw
        rates = {"mdi": self.mdi, "volumetric": self.volumetric, "hybrid": hybrid}
        return {option for option, rate in rates.items() if rate is not None}


class WheelingRates(Rule):
    """Accounts choose these by `code`, which entries for other tariffs and other dates may share."""

    code: Identifier
    components: Annotated[tuple[Component, ...], Field(min_length=1)]
    hybrid_share_of_load: Share = ZERO

    @model_validator(mode="after")
    def _each_option_is_whole(self) -> Self:
        if len({(part.name, part.payee) for part in self.components}) != len(self.components):
            raise ValueError("name each component once for a payee")
        if not all(part.options and part.options == self.components[0].options for part in self.components):
            raise ValueError("every component needs a rate for the same options, of mdi, volumetric and hybrid")
        return self
