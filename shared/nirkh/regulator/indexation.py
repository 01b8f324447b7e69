"""How the 2024 draft carries a supplier's allowed costs from a reference year into the current one."""

from decimal import Decimal

from nirkh.model.errors import Refusal
from nirkh.model.fields import Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount, Change, Divisor
from nirkh.regulator.working import Row, Working, shown


class AssetLinked(Record):
    """Return follows the asset base, and depreciation the gross fixed assets in operation."""

    reference_rs_m: Amount
    reference_assets_rs_m: Divisor
    revised_assets_rs_m: Amount

    @property
    def revised_rs_m(self) -> Decimal:
        return self.reference_rs_m * self.revised_assets_rs_m / self.reference_assets_rs_m


class Maintenance(Record):
    reference_rs_m: Amount
    cpi_change: Change
    efficiency_factor: Change

    @property
    def revised_rs_m(self) -> Decimal:
        return self.reference_rs_m * (1 + self.cpi_change - self.efficiency_factor)


class Salaries(Record):
    """`increase` is the government's while the supplier is public; otherwise CPI, or what NEPRA decides."""

    reference_rs_m: Amount
    increase: Change

    @property
    def revised_rs_m(self) -> Decimal:
        return self.reference_rs_m * (1 + self.increase)


class OtherIncome(Record):
    """`reference_rs_m` is the figure used last year, and `latest_rs_m` the one in the latest accounts."""

    reference_rs_m: Amount
    latest_rs_m: Amount

    @property
    def revised_rs_m(self) -> Decimal:
        return self.latest_rs_m + (self.latest_rs_m - self.reference_rs_m)


class Allowances(Record):
    return_on_rate_base: AssetLinked | None = None
    operation_and_maintenance: Maintenance | None = None
    salaries: Salaries | None = None
    depreciation: AssetLinked | None = None
    other_income: OtherIncome | None = None


def indexation(allowances: Allowances) -> Working:
    rows: list[Row] = []
    reference = revised = ZERO
    for name, item in allowances:
        if item is not None:
            sign = -1 if isinstance(item, OtherIncome) else 1
            reference += sign * item.reference_rs_m
            revised += sign * item.revised_rs_m
            rows.append({"item": name, **_compared(item.reference_rs_m, item.revised_rs_m)})
    if not rows:
        raise Refusal(f"There is nothing to index; give any of {', '.join(Allowances.model_fields)}")
    notes = ["The results are the costs less other income."] if allowances.other_income else []
    return Working("Indexation of allowed costs", _compared(reference, revised), {"items": rows}, notes)


def _compared(reference: Decimal, revised: Decimal) -> Row:
    return {
        "reference_rs_m": shown(reference, 2),
        "revised_rs_m": shown(revised, 2),
        "change_rs_m": shown(revised - reference, 2),
    }
