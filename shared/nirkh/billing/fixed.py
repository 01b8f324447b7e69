"""Fixed charges: billing demand, a moved reading date, idle months of a season, and low power factor."""

from decimal import Decimal

from nirkh.billing.basis import Basis, Period
from nirkh.billing.charge import Charge
from nirkh.billing.supply import Supply
from nirkh.catalogue.document import BillingDemand
from nirkh.catalogue.lookup import Rules, required
from nirkh.catalogue.schedule import Slab
from nirkh.model.accounts import PastBill
from nirkh.model.bills import Code
from nirkh.model.days import add_months, month_of
from nirkh.model.errors import Refusal
from nirkh.model.money import ONE, plain


def power_factor(*, wh: int, varh: int) -> Decimal | None:
    if not wh:
        return None
    return (wh / Decimal(wh * wh + varh * varh).sqrt()).quantize(Decimal("0.01"), "ROUND_HALF_UP")


def fixed_charges(basis: Basis, supply: Supply, slab: Slab | None, rules: Rules, warnings: list[str]) -> list[Charge]:
    rates = slab or supply.tariff
    if rates.fixed_per_consumer is None and rates.fixed_per_kw is None:
        return []
    period = basis.period
    cited = supply.cite(slab)
    charges = []
    months, note = share_of_cycle(basis) if basis.shares_cycle else months_charged(period, rules)
    if rates.fixed_per_consumer is not None:
        rate = supply.scaled(rates.fixed_per_consumer)
        charges.append(Charge(Code.FIXED, f"Fixed charge{note}", months, "month", rate, cited))
    if rates.fixed_per_kw is not None:
        rate = supply.scaled(rates.fixed_per_kw)
        recorded = _recorded_demand(basis, supply)
        rule = required(rules.billing_demand, "billing_demand", period.last_day)
        demand, why = _billing_demand(basis, supply, recorded, rule, warnings)
        charges.append(Charge(Code.FIXED, f"Fixed charge on {why}{note}", demand * months, "kW", rate, cited))
        # The gazette ties the penalty to the month's maximum demand, whatever the billing demand is.
        charges += power_factor_penalty(basis, (demand if recorded is None else recorded) * months * rate, rules)
    return charges


def share_of_cycle(basis: Basis) -> tuple[Decimal, str]:
    """The part of a monthly charge that falls on a period, and the words that say so."""
    days = basis.period.days
    whole = basis.period.cycle_days
    return (Decimal(days) / whole, f", {days}/{whole} days") if basis.shares_cycle else (ONE, "")


def months_charged(period: Period, rules: Rules) -> tuple[Decimal, str]:
    """How many months of a monthly charge the period bears, and the words that say so."""
    rule = rules.proration
    if rule and abs(period.days - period.cycle_days) > rule.tolerance_days:
        return Decimal(period.days) / rule.month_days, f", {period.days}/{rule.month_days} days"
    return ONE, ""


def _billing_demand(
    basis: Basis, supply: Supply, recorded: Decimal | None, rule: BillingDemand, warnings: list[str]
) -> tuple[Decimal, str]:
    load = supply.terms.sanctioned_load_kw
    candidates = []
    if rule.recorded and recorded is not None:
        candidates.append((recorded, "maximum demand"))
    elif rule.recorded and not rule.share_of_load:
        raise Refusal(f"{supply.code} is charged on maximum demand, and the readings give none; send max_demand_kw")
    elif rule.recorded:
        warnings.append("No maximum demand was recorded, so the fixed charge goes by the sanctioned load.")
    if rule.share_of_load:
        candidates.append((load * rule.share_of_load, _share(rule.share_of_load, "sanctioned load")))
    if rule.share_of_highest:
        oldest = add_months(basis.period.bill_month, -rule.months_back)
        earlier = [bill.max_demand_kw for bill in basis.past if bill.max_demand_kw is not None and bill.month >= oldest]
        if earlier and not supply.terms.export_scheme:
            highest = max(earlier)
            name = f"the highest demand in {rule.months_back} months"
        else:
            highest = load
            name = "sanctioned load"
        candidates.append((highest * rule.share_of_highest, _share(rule.share_of_highest, name)))
    if not candidates:
        raise Refusal(f"billing_demand {rule.id} names nothing to charge on")
    return max(candidates, key=lambda candidate: candidate[0])


def _share(share: Decimal, name: str) -> str:
    return name if share == 1 else f"{plain(share * 100)}% of {name}"


def power_factor_penalty(basis: Basis, demand_charge: Decimal, rules: Rules) -> list[Charge]:
    """Charge a share of the demand charge for each point below the floor."""
    rule = rules.power_factor
    factor = basis.usage.power_factor
    if rule is None or factor is None or factor >= rule.floor:
        return []
    rate = plain((rule.floor - factor) * 100 * rule.share_per_point)
    return [Charge(Code.POWER_FACTOR, f"Power factor {factor}, below {rule.floor}", demand_charge, "Rs", rate, rule)]


def _recorded_demand(basis: Basis, supply: Supply) -> Decimal | None:
    """An idle month that a season must still pay for is charged on the last running month's demand."""
    if supply.seasonal and not basis.usage.kwh and (ran := _months_run(basis, supply)):
        return ran[-1].max_demand_kw
    return basis.usage.max_demand_kw


def out_of_season(basis: Basis, supply: Supply) -> bool:
    """Whether a seasonal supply is idle and has paid its least run of months. A first season has no least run."""
    if not supply.seasonal or basis.usage.kwh:
        return False
    ran = _months_run(basis, supply)
    since = supply.terms.since
    if not ran or (since and month_of(since) >= _season_start(basis, supply)):
        return True
    return basis.period.bill_month >= add_months(ran[0].month, supply.seasonal.least_months_a_season)


def _season_start(basis: Basis, supply: Supply) -> str:
    month = basis.period.bill_month
    return add_months(month, -((int(month[5:]) - (supply.terms.season_start or 1)) % 12))


def _months_run(basis: Basis, supply: Supply) -> list[PastBill]:
    start = _season_start(basis, supply)
    return [bill for bill in basis.past if bill.month >= start and bill.kwh]
