"""An open-access account buys its energy elsewhere, and pays for the network under the rates that it has chosen."""

from datetime import date

from nirkh.billing.basis import Basis
from nirkh.billing.charge import Charge
from nirkh.billing.fixed import months_charged, power_factor_penalty
from nirkh.billing.supply import Supply
from nirkh.catalogue.lookup import Catalogue, Rules
from nirkh.catalogue.wheeling import WheelingRates
from nirkh.model.bills import OWN_PAYEES, Code
from nirkh.model.errors import Refusal
from nirkh.model.money import ZERO


def wheeling_charges(
    basis: Basis, supply: Supply, rules: Rules, day: date, catalogue: Catalogue, warnings: list[str]
) -> list[Charge]:
    terms = supply.terms
    usage = basis.usage
    option = supply.terms.wheeling_option
    rates = _chosen(supply, day, catalogue)
    if rates.confidence == "proposed":
        warnings.append(f"The wheeling rates {rates.code} are a proposal, which NEPRA has not determined.")
    months, note = months_charged(basis.period, rules)
    recorded = usage.max_demand_kw or ZERO
    least = terms.sanctioned_load_kw * rates.hybrid_share_of_load if option == "hybrid" else ZERO
    on = f"on {'maximum' if recorded >= least else 'minimum'} demand{note}"
    charges = []
    for part in rates.components:
        if terms.captive_use and part.captive_exempt:
            continue
        per_kw = {"mdi": part.mdi, "hybrid": part.hybrid_kw}.get(option or "")
        per_kwh = {"volumetric": part.volumetric, "hybrid": part.hybrid_kwh}.get(option or "")
        payee = f"{terms.disco} as {part.payee.replace('_', ' ')}" if part.payee in OWN_PAYEES else part.payee
        name = f"Wheeling, {part.name.replace('_', ' ')}"
        by_unit = Charge(
            Code.WHEELING, f"{name}, for {payee}", usage.kwh, "kWh", ZERO, rates, None, part.name, part.payee
        )
        if per_kw:
            demand = max(recorded, least) * months
            charges.append(
                by_unit._replace(description=f"{name} {on}, for {payee}", quantity=demand, unit="kW", rate=per_kw)
            )
        if per_kwh:
            charges.append(by_unit._replace(rate=per_kwh))
    # The penalty stays what it is under the tariff, so the choice of option does not change it.
    charges += power_factor_penalty(basis, recorded * months * (supply.tariff.fixed_per_kw or ZERO), rules)
    if usage.max_demand_kw is None and any(charge.unit != "kWh" for charge in charges):
        raise Refusal("This open-access bill goes by maximum demand, and the readings give none; send max_demand_kw")
    return charges


def _chosen(supply: Supply, day: date, catalogue: Catalogue) -> WheelingRates:
    terms = supply.terms
    held = catalogue.document.wheeling_rates
    named = [rates for rates in held if rates.code == terms.wheeling_rates]
    if not named:
        known = ", ".join(sorted({rates.code for rates in held})) or "none"
        raise Refusal(f'wheeling_rates "{terms.wheeling_rates}" are not in the catalogue, which has {known}')
    found = next((rates for rates in named if rates.covers(day) and rates.includes(supply.tags())), None)
    if found is None:
        whom = f"{terms.tariff} in {terms.disco} on {day}"
        raise Refusal(f"The wheeling rates {terms.wheeling_rates} do not cover {whom}; add them with --catalogue")
    if terms.wheeling_option not in found.components[0].options:
        raise Refusal(f"The wheeling rates {found.id} have no {terms.wheeling_option} option")
    return found
