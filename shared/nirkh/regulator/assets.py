"""A supplier's regulatory asset base, by Annexure-IV of the 2024 draft."""

from decimal import Decimal

from nirkh.model.errors import Refusal
from nirkh.model.fields import Record
from nirkh.model.money import ZERO
from nirkh.regulator.quantities import Amount
from nirkh.regulator.working import Row, Working, shown


class AssetYear(Record):
    """At historical cost. All but the transfers are closing balances; work in progress leaves out interest."""

    transferred_rs_m: Amount
    accumulated_depreciation_rs_m: Amount
    work_in_progress_rs_m: Amount
    deferred_credit_rs_m: Amount
    disallowed_rs_m: Amount = ZERO


class Assets(Record):
    opening_rs_m: Amount
    actual: AssetYear
    forward: AssetYear


def asset_base(assets: Assets) -> Working:
    actual = _steps(assets.opening_rs_m, assets.actual)
    forward = _steps(actual["closing fixed assets"], assets.forward)
    rows: list[Row] = [
        {"item": name, "actual_rs_m": shown(actual[name], 2), "forward_rs_m": shown(forward[name], 2)}
        for name in actual
    ]
    average = (actual["asset base"] + forward["asset base"]) / 2
    return Working("Regulatory asset base", {"average_asset_base_rs_m": shown(average, 2)}, {"assets": rows})


def _steps(opening: Decimal, year: AssetYear) -> dict[str, Decimal]:
    closing = opening + year.transferred_rs_m
    net = closing - year.accumulated_depreciation_rs_m
    if net < 0:
        raise Refusal(f"Depreciation of {year.accumulated_depreciation_rs_m} is more than the assets' cost, {closing}")
    total = net + year.work_in_progress_rs_m
    return {
        "opening fixed assets": opening,
        "transferred in the year": year.transferred_rs_m,
        "closing fixed assets": closing,
        "accumulated depreciation": -year.accumulated_depreciation_rs_m,
        "net fixed assets": net,
        "work in progress": year.work_in_progress_rs_m,
        "total fixed assets": total,
        "deferred credit": -year.deferred_credit_rs_m,
        "investment not allowed": -year.disallowed_rs_m,
        "asset base": total - year.deferred_credit_rs_m - year.disallowed_rs_m,
    }
