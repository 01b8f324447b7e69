"""The government's relief to industry, and its cap for zero-rated exporters."""

from collections.abc import Sequence

from nirkh.billing.charge import Charge, Source
from nirkh.catalogue.document import Relief
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.bills import Code
from nirkh.model.days import add_months
from nirkh.model.errors import Refusal
from nirkh.model.money import plain


def relief_charges(
    *, energy: Sequence[Charge], rule: Relief, zero_rated: bool, bill_month: str, catalogue: Catalogue
) -> list[Charge]:
    units = sum(charge.quantity for charge in energy)
    charges = [Charge(Code.RELIEF, "Industrial relief", units, "kWh", -rule.rate, rule, band="industrial")]
    if not zero_rated or rule.zero_rated_cap_usd is None:
        return charges
    month = add_months(bill_month, -1)
    dollar = catalogue.dollar_rates.get(month)
    if dollar is None:
        raise Refusal(f"The zero-rated cap needs the dollar rate at the end of {month}; add it with --catalogue")
    cap = rule.zero_rated_cap_usd * dollar.rate
    cited = Source(f"{rule.source}; {dollar.source}", dollar.confidence)
    for charge in energy:
        # The cap includes the relief above, so only what is still over it comes off.
        if (excess := charge.rate - rule.rate - cap) > 0:
            name = f"Zero-rated cap of Rs {plain(cap)} a unit{charge.description.removeprefix('Energy')}"
            charges.append(Charge(Code.RELIEF, name, charge.quantity, "kWh", -plain(excess), cited, band="zero_rated"))
    return charges
