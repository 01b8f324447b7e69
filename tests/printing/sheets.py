"""Bills to render: an ordinary one, and variations on it."""

from dataclasses import replace
from decimal import Decimal

from nirkh.billing.quote import QuoteRequest, quote
from nirkh.model.bills import MeterRead
from nirkh.model.days import add_months
from nirkh.printing import Sheet
from tests.office import SHIPPED

UNITS = (170, 120, 105, 118, 112, 140, 182, 236, 288, 328, 312, 271)
HISTORY = [(add_months("2025-10", index), units) for index, units in enumerate(UNITS)]
BILL = quote(
    QuoteRequest(
        account={"account": "0110000001", "disco": "LESCO", "tariff": "A-1(a)", "phase": 1, "sanctioned_load_kw": 2},
        bill_month="2026-09",
        period_start="2026-08-15",
        period_end="2026-09-15",
        kwh=271,
        history=[{"month": month, "kwh": units} for month, units in HISTORY[:-1]],
    ),
    SHIPPED,
)
READ = MeterRead(meter="5001", name="kwh", previous=8640, present=8911, multiplier=1, read_at="2026-09-15T00:00")
HOME = Sheet(
    BILL.model_copy(update={"readings": [READ]}), "Example home", "11110000001", "5001", Decimal(2), HISTORY, False
)


def home(**changes):
    """Each change goes to the sheet if it has that field, and otherwise to the bill."""
    own = {name: changes.pop(name) for name in list(changes) if hasattr(HOME, name)}
    return replace(HOME, **({"bill": HOME.bill.model_copy(update=changes)} | own))


def long_bill(*, lines=30, warnings=8, name="Example home " * 23):
    charged = [BILL.lines[index % len(BILL.lines)] for index in range(lines)]
    return home(
        name=name,
        lines=[replace(line, amount=Decimal(7000 + index)) for index, line in enumerate(charged)],
        warnings=[
            f"Warning {index}: this rate was reported by a third party and is not confirmed."
            for index in range(warnings)
        ],
    )
