"""The use-of-system charge in NEPRA's Orders of 2019, for 132 kV, 11 kV and both."""

from collections.abc import Sequence

from nirkh.model.accounts import Company
from nirkh.model.fields import Identifier, Record
from nirkh.regulator.voltages import LossPercent, Percent, StudyAmount
from nirkh.regulator.working import Row, Working, shown


class Order(Record):
    """One company's figures. AFI is the adjustment factor for investment at a level."""

    disco: Company
    fiscal_year: Identifier
    gross_margin_rs_per_kwh: StudyAmount
    loss_target_pct: LossPercent
    loss_132kv_pct: LossPercent
    loss_11kv_pct: LossPercent
    loss_both_pct: LossPercent
    afi_132kv_pct: Percent
    afi_11kv_pct: Percent
    afi_both_pct: Percent


def use_of_system(orders: Sequence[Order]) -> Working:
    rows: list[Row] = []
    notes = ["The Orders label the charge paisa a unit, but their margin is in rupees, so the charge is too."]
    for order in orders:
        levels = {
            "132 kV": (order.loss_132kv_pct, order.afi_132kv_pct),
            "11 kV": (order.loss_11kv_pct, order.afi_11kv_pct),
            "both": (order.loss_both_pct, order.afi_both_pct),
        }
        for level, (loss, afi) in levels.items():
            charge = order.gross_margin_rs_per_kwh * (100 - order.loss_target_pct) / (100 - loss) * afi / 100
            rows.append(
                {
                    "disco": order.disco,
                    "fiscal_year": order.fiscal_year,
                    "level": level,
                    "margin_rs_per_kwh": order.gross_margin_rs_per_kwh,
                    "loss_target_pct": order.loss_target_pct,
                    "level_loss_pct": loss,
                    "afi_pct": afi,
                    "charge_rs_per_kwh": shown(charge, 4),
                }
            )
        if (parts := order.afi_132kv_pct + order.afi_11kv_pct) != order.afi_both_pct:
            both = f"the AFI for both levels is {order.afi_both_pct}%, though its parts add up to {parts}%"
            notes.append(f"{order.disco} {order.fiscal_year}: {both}. It is used as given.")
    title = "Use-of-system charge = gross margin × (1 − loss target) ÷ (1 − level loss) × AFI"
    return Working(title, {"orders": len(orders)}, {"charges": rows}, notes)
