"""The minimum charge, which tops up energy, fixed charge and quarterly adjustment."""

from decimal import Decimal

from nirkh.billing.basis import Basis, Period
from nirkh.billing.charge import Charge
from nirkh.billing.fixed import share_of_cycle
from nirkh.catalogue.document import Minimum
from nirkh.model.accounts import Terms
from nirkh.model.bills import Code
from nirkh.model.days import months_after
from nirkh.model.money import ONE, plain, to_paisa

# Public lighting counts a part of a month only when it is longer than this.
_HALF_MONTH_DAYS = 15


def minimum_charge(basis: Basis, terms: Terms, rule: Minimum, charged: Decimal, warnings: list[str]) -> list[Charge]:
    least = rule.three_phase if terms.phase == 3 and rule.three_phase is not None else rule.amount
    if rule.per == "day":
        least *= basis.period.days
    elif rule.per == "month":
        least *= share_of_cycle(basis)[0]
    elif rule.per == "lamp_kw_month":
        if terms.lamp_kw is None:
            warnings.append("The account has no lamp_kw, so the minimum charge goes by the sanctioned load.")
        least *= (terms.lamp_kw or terms.sanctioned_load_kw) * _lighting_months(basis.period)
    # A quote that knows of no other bill stands for the whole supply.
    ends_supply = basis.period.final or (terms.since is None and not basis.past)
    if rule.whole_supply and ends_supply:
        least = max(least, rule.whole_supply - _charged_earlier(basis, terms, rule))
    if charged >= least:
        return []
    name = f"Top-up to the minimum charge of Rs {plain(to_paisa(least)):,}"
    return [Charge(Code.MINIMUM, name, ONE, "bill", to_paisa(least) - to_paisa(charged), rule)]


def _charged_earlier(basis: Basis, terms: Terms, rule: Minimum) -> Decimal:
    """Bills known only by their units are taken to have charged the daily minimum, the least that they could."""
    known = basis.brought.toward_supply_minimum
    if known or not basis.past or terms.since is None or rule.per != "day":
        return known
    return rule.amount * max((basis.period.start - terms.since).days, 0)


def _lighting_months(period: Period) -> int:
    whole = 0
    while months_after(period.start, whole + 1) <= period.end:
        whole += 1
    return whole + ((period.end - months_after(period.start, whole)).days > _HALF_MONTH_DAYS)
