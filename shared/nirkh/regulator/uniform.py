"""The uniform tariff and each company's estimated revenue, from its sales and determined rates."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from nirkh.catalogue.determined_rates import DeterminedRate, DeterminedRates, TariffRow
from nirkh.model.errors import Refusal
from nirkh.model.money import ONE, ZERO
from nirkh.regulator.quantities import Amount
from nirkh.regulator.working import Row, Working, shown


class Sales(TariffRow):
    """A year's sales. Fixed revenue is an input, because the published tables do not give the demand behind it."""

    sales_gwh: Amount
    fixed_revenue_rs_m: Amount = ZERO
    variable_revenue_rs_m: Amount | None = None


def uniform_tariff(sales: Sequence[Sales], *, rates: DeterminedRates, day: date, from_revenue: bool = False) -> Working:
    """The mean of the companies' rates, weighted by sales, so that together they earn what their own rates would."""
    alike = defaultdict[tuple[str, str], list[tuple[Decimal, Decimal]]](list)
    for row, rate in _rated(sales, rates, day):
        gwh = _sales_from_revenue(row, rate) if from_revenue else row.sales_gwh
        alike[row.tariff, row.band].append((gwh, rate.total_on(day)))
    rows: list[Row] = []
    all_gwh = all_rs_m = ZERO
    for (tariff, band), companies in alike.items():
        gwh = sum((sold for sold, _ in companies), ZERO)
        weighted = companies if gwh else [(ONE, rate) for _, rate in companies]
        uniform = sum((weight * rate for weight, rate in weighted), ZERO) / sum(weight for weight, _ in weighted)
        all_gwh += gwh
        all_rs_m += gwh * uniform
        mean: Row = {
            "tariff": tariff,
            "band": band,
            "companies": len(companies),
            "sales_gwh": shown(gwh, 2),
            "mean": "weighted" if gwh else "plain",
            "uniform_rs_per_kwh": shown(uniform, 4),
        }
        rows.append(mean)
    results = {
        "sales_gwh": shown(all_gwh, 2),
        "variable_revenue_rs_m": shown(all_rs_m, 2),
        "average_rs_per_kwh": shown(all_rs_m / all_gwh, 4) if all_gwh else None,
    }
    return Working(f"Uniform tariff on {day}", results, {"rates": rows})


def estimated_revenue(sales: Sequence[Sales], *, rates: DeterminedRates, day: date) -> Working:
    """As in the published tables, `revenue_rs_m` is at base rates and the prior year adjustment is shown beside it."""
    rows: list[Row] = []
    companies = defaultdict[str, dict[str, Decimal]](lambda: defaultdict(Decimal))
    totals = defaultdict[str, Decimal](Decimal)
    for row, rate in _rated(sales, rates, day):
        variable = row.sales_gwh * rate.base_rs_per_kwh
        amounts = {
            "sales_gwh": row.sales_gwh,
            "variable_rs_m": variable,
            "fixed_rs_m": row.fixed_revenue_rs_m,
            "revenue_rs_m": variable + row.fixed_revenue_rs_m,
            "pya_rs_m": row.sales_gwh * rate.pya_on(day),
        }
        for name, amount in amounts.items():
            companies[row.disco][name] += amount
            totals[name] += amount
        named: Row = {"disco": row.disco, "tariff": row.tariff, "band": row.band}
        rows.append({**named, "base_rs_per_kwh": rate.base_rs_per_kwh, **_rounded(amounts)})
    by_company: list[Row] = [{"disco": disco, **_rounded(amounts)} for disco, amounts in companies.items()]
    tables = {"rates": rows, "companies": by_company}
    return Working(f"Estimated revenue at the rates of {day}", _rounded(totals), tables)


def _rated(sales: Sequence[Sales], rates: DeterminedRates, day: date) -> list[tuple[Sales, DeterminedRate]]:
    for key, count in Counter(row.key for row in sales).items():
        if count > 1:
            raise Refusal(f"The sales of {' '.join(key)} are given {count} times")
    return [(row, rates.on(day, *row.key)) for row in sales]


def _sales_from_revenue(row: Sales, rate: DeterminedRate) -> Decimal:
    """Printed sales are whole GWh. Printed revenue gives a small category's sales some fifteen times more finely."""
    if row.variable_revenue_rs_m is None and not row.sales_gwh:
        return ZERO
    if row.variable_revenue_rs_m is None or not rate.base_rs_per_kwh:
        raise Refusal(f"To find its sales, {' '.join(row.key)} needs variable_revenue_rs_m and a base rate above 0")
    return row.variable_revenue_rs_m / rate.base_rs_per_kwh


def _rounded(amounts: dict[str, Decimal]) -> Row:
    return {name: shown(amount, 2) for name, amount in amounts.items()}
